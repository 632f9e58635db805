"""Mappings that a user writes by hand."""

import pytest

from tests.mappings.tables import OPAQUE, OWNERS, meanings, stated

PAIR = ("Tamsin Orrell", "Brightwater Marine Ltd")
PAYS = '[[records.facts]]\nkind = "payment"\nsubject = "QA1"\nobject = "QA2"\n'


@pytest.fixture
def mapped(workspace):
    def make(mapping, **documents):
        files = {f"documents/{name}": text for name, text in documents.items()}
        files = files or {"documents/k7.csv": OPAQUE, "documents/owners.csv": OWNERS}
        return workspace(**files, **{"mappings/my.toml": mapping})

    return make


def test_the_short_form_gives_a_meaning_and_the_facts_follow(mapped):
    table = "Owner,Company,QX\nAda Quill,Tern Ltd,40\nBo Marsh,Auk Ltd,7.5\n"
    ws = mapped('[[records]]\n[records.fields]\nQX = "share"\n', **{"t.csv": table})
    assert stated(ws, "Bo Marsh", "Auk Ltd", "share") == [("ownership", "Bo Marsh", 0.075)]
    (shape,) = ws.mapping().shapes
    assert shape.origin == "mappings/my.toml"
    assert ["Your mapping" in each.why for each in shape.fields] == [False, False, True]


def test_a_meaning_that_was_guessed_anyway_keeps_its_units(mapped):
    table = "Payer,Payee,Amount (EUR thousands)\nTern Ltd,Auk Ltd,12\n"
    ws = mapped('[[records]]\nfields."Amount (EUR thousands)" = "amount"', **{"t.csv": table})
    assert stated(ws, "Tern Ltd", "Auk Ltd", "amount", "currency") == [
        ("payment", "Tern Ltd", "12000", "EUR")
    ]


def test_a_swapped_direction_keeps_the_guessed_share(mapped):
    ws = mapped(
        '[[records]]\n[[records.facts]]\nkind = "ownership"\nsubject = "Company"\nobject = "Owner"'
    )
    assert stated(ws, "Aurum Trust", "Nordlys Holding AS", "share") == [
        ("ownership", "Nordlys Holding AS", 0.6)
    ]
    assert ws.status().warnings == ()


@pytest.mark.parametrize(
    ("order", "decimal", "date", "amount"),
    [("DMY", ".", "2020-04-03", 1250), ("MDY", ",", "2020-03-04", 1.25)],
)
def test_order_and_decimal_settle_what_is_ambiguous(mapped, order, decimal, date, amount):
    ws = mapped(
        f'[[records]]\n[records.fields]\nQD = {{ is = "date", order = "{order}" }}\n'
        f'QN = {{ is = "amount", decimal = "{decimal}", currency = "CHF" }}\n{PAYS}'
    )
    ((*said, written),) = stated(ws, *PAIR, "date", "currency", "amount")
    assert (said, float(written)) == (["payment", PAIR[0], date, "CHF"], amount)


def test_a_key_is_followed_to_another_table(mapped):
    ws = mapped(
        '[[records]]\nfields.QK = "id"\n'
        '[[records]]\nfields.QR = { is = "key", refers_to = "QK" }\n'
        'facts = [{ kind = "employment", subject = ".", object = "QR" }]',
        **{
            "a.csv": "QK,Name\n1,Tern Ltd\n2,Auk Ltd\n",
            "b.csv": "Name,QR\nAda Quill,2\nBo Marsh,1\n",
        },
    )
    assert stated(ws, "Ada Quill", "Auk Ltd") == [("employment", "Ada Quill")]
    assert ws.link("Ada Quill", "Tern Ltd").links == ()


@pytest.mark.parametrize("aim", ['files = "loans*.csv"', 'tag = "loans"'])
def test_files_or_tag_tell_tables_with_the_same_headings_apart(mapped, aim):
    ws = mapped(f"[[records]]\n{aim}\n{PAYS}", **{"loans-2024-03.csv": OPAQUE, "k7.csv": OPAQUE})
    assert {each.sources[0]: each.origin for each in ws.mapping().shapes} == {
        "documents/loans-2024-03.csv": "mappings/my.toml",
        "documents/k7.csv": None,
    }
    assert ws.status().warnings == ()


def test_elements_are_mapped_by_their_tag(mapped):
    xml = (
        "<x><zz><p>Ada Quill</p><q>Tern Ltd</q><w>2019-05-06</w></zz>"
        "<zz><p>Bo Marsh</p><q>Auk Ltd</q><w>2020-01-02</w></zz></x>"
    )
    ws = mapped(
        '[[records]]\ntag = "zz"\nfields.w = "end"\n'
        'facts = [{ kind = "directorship", subject = "p", object = "q" }]',
        **{"x.xml": xml},
    )
    assert stated(ws, "Ada Quill", "Tern Ltd", "end") == [
        ("directorship", "Ada Quill", "2019-05-06")
    ]
    assert ws.link("Ada Quill", "Bo Marsh").links == ()


def test_no_facts_means_no_links(mapped):
    ws = mapped('[[records]]\nfiles = "owners.csv"\nfacts = []')
    assert ws.mapping("owners").shapes[0].facts == ()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ('[[records]]\nfiles = "k7.csv\n', 2, "Not valid TOML"),
        ('[[records]]\n[records.fields]\nQA1 = "boss"\nQD = { is = "date" }', 3, "“QA1” cannot be"),
        ('[[records]]\n\nfile = "k7.csv"', 3, "There is no key “file”. Known: files"),
        ('[[records]]\n[records.fields]\nQD = { is = "date", order = "dd" }', 3, "'DMY'"),
        (f'[[records]]\n{PAYS}[[records.facts]]\nsubject = "QA1"', 6, "“object” is missing"),
        (f"[[records]]\n{PAYS}[[records]]\n{PAYS.replace('payment', 'pay')}", 8, "'payment'"),
        ('[[records]]\ntag = "k7"\n[fields]\nQA1 = "party"', 3, "“fields” is out of place"),
        ("\n[[records]]\n", 2, "Say what it is for"),
        ('[[records]]\nheadings = ["A", "B"]', 1, "No file has this shape"),
        ('[[records]]\ntag = "k7"\nfields.QDD = "date"\nfields.QN = "text"', 1, "under “QDD”"),
        ('[[records]]\nfields.QN = { is = "key", refers_to = "No" }', 1, "No file has “No”"),
    ],
)
def test_a_bad_mapping_gives_its_file_line_and_cause_and_the_rest_loads(mapped, text, line, cause):
    ws = mapped(text)
    (warning,) = ws.status().warnings
    assert warning.startswith(f"mappings/my.toml, line {line}: ")
    assert cause in warning
    assert ws.mapping().warnings == (warning,)
    assert stated(ws, "Aurum Trust", "Nordlys Holding AS") == [("ownership", "Aurum Trust")]


def test_a_cell_that_cannot_be_read_loses_only_itself_and_is_counted(workspace):
    rows = "Ada Quill,Tern Ltd,5%,2011-01-02\nBo Marsh,Auk Ltd,most,2012-03-04\n"
    ws = workspace(**{"documents/owners.csv": OWNERS + rows})
    assert stated(ws, "Bo Marsh", "Auk Ltd", "share", "start") == [
        ("ownership", "Bo Marsh", None, "2012-03-04")
    ]
    (problem,) = ws.status().sources[0].problems
    assert (problem.line, problem.message[:21]) == (5, "1 value under “Share”")
    assert ws.mapping().shapes[0].notes == (problem.describe("documents/owners.csv"),)


def test_the_record_rules_of_the_settings_still_name_things(workspace):
    ws = workspace(
        **{
            "documents/t.csv": "QZ,Employer\nzorro,Tern Ltd\nbat,Auk Ltd\n",
            "semanta.toml": '[[formats]]\n[[formats.records]]\nname = "QZ"',
        }
    )
    assert meanings(ws.mapping().shapes[0])["QZ"] == "name"
    assert stated(ws, "zorro", "Tern Ltd") == [("employment", "zorro")]
