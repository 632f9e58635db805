"""CSV, TSV, JSON and JSON Lines as records."""

import json

import pytest

from tests.workspaces import evidence_of, routes

ROWS = [["Payer", "Paid to", "Ref"], ["Lund, Ada", "Zoë Ry", "007"], ["Al Ek", "Bo Holm", "008"]]
CLEAN = 'Payer,Paid to,Ref\n"Lund, Ada",Zoë Ry,007\nAl Ek,Bo Holm,008\n'
WORLD = ':ada rdfs:label "Ada Lund" . :zoe rdfs:label "Zoë Ry" .'


def written(delimiter, end="\n"):
    return "".join(delimiter.join(row) + end for row in ROWS)


@pytest.mark.parametrize(
    ("name", "content", "row"),
    [
        ("a.csv", CLEAN, 2),
        ("a.CSV", CLEAN.encode("utf-8-sig"), 2),
        ("a.csv", CLEAN.encode("cp1252"), 2),
        ("a.csv", CLEAN.replace("\n", "\r"), 2),
        ("a.csv", written(";", "\r\n"), 2),
        ("a.csv", written(" | "), 2),
        ("a.csv", "sep=;\n" + written(";"), 2),
        ("a.tsv", written("\t").encode("utf-16"), 2),
        ("a.csv", "Payments,,\n,,\n" + CLEAN.replace("Ref\n", "Ref\n\n"), 5),
        ("a.csv", "Payments, March\n" + written(";"), 3),
        ("a.csv", CLEAN.replace("007", '="007"'), 2),
    ],
)
def test_a_table_gives_the_same_link_however_it_was_saved(workspace, name, content, row):
    ws = workspace(WORLD, **{f"documents/{name}": content})
    cited = evidence_of(ws.link(":ada", ":zoe").links[0])
    assert [(e.row, e.column, e.text) for e in cited] == [
        (row, "Payer", "Lund, Ada"),
        (row, "Paid to", "Zoë Ry"),
    ]
    assert ws.entity("007").entity.label == "007"


def test_a_cell_of_several_lines_moves_lines_but_not_rows(workspace):
    ws = workspace(WORLD, **{"documents/a.csv": 'name,note\nAl Ek,"one\ntwo"\nAda Lund,\x00x'})
    assert [(each.row, each.line) for each in ws.entity(":ada").records] == [(3, 4)]


@pytest.mark.parametrize(
    ("name", "content", "loaded", "line", "words"),
    [
        ("a.csv", 'a,b\n1,2\n3,"open\n4,5\n', False, 3, "never closed"),
        ("a.csv", "", False, 1, "empty"),
        ("a.csv", "a,b\nx,y\nLund, Ada,z\nx,y", True, 3, "more cells"),
        ("a.csv", "Ada Lund,2021-03-04\nAl Ek,2021-03-05", True, 1, "without headings"),
        ("a.json", '{"a": 1,\n "b": }', False, 2, "Not valid JSON"),
        ("a.json", "[" * 300 + "]" * 300, False, 1, "nested"),
        ("a.jsonl", '{"a": 1}\n\n{"a":\n', False, 3, "Not valid JSON"),
        ("a.xlsx", "PK", False, None, "as CSV"),
    ],
)
def test_a_fault_is_named_with_its_line(workspace, name, content, loaded, line, words):
    (source,) = workspace(**{f"documents/{name}": content}).status().sources
    assert (source.loaded, source.problems[0].line) == (loaded, line)
    assert words in source.problems[0].message


def test_settings_say_what_a_table_does_not(workspace):
    settings = """[[formats]]
        encoding = "cp1251"
        delimiter = "~"
        heading_row = 2
        records = [{name = ["Имя", "Фамилия"]}]"""
    table = "x~y\nФамилия~Имя\nЛунд~Ада".encode("cp1251")
    ws = workspace(**{"documents/a.csv": table, "semanta.toml": settings})
    assert [each.row for each in ws.entity("Ада Лунд").records] == [3]


def test_tables_join_by_the_ids_that_their_names_suggest(workspace):
    ws = workspace(
        **{
            "documents/people.csv": "id,first_name,last_name\n1,Ada,Lund\n2,Al,Ek",
            "documents/companies.csv": "id,company_name\n1,Acme\n2,Zenith",
            "documents/jobs.csv": "person_id,company_id\n1,2\n2,1",
        }
    )
    assert routes(ws.link("Ada Lund", "Zenith", span=2)) == [["Ada Lund", "Zenith"]]
    assert ws.link("Ada Lund", "Acme", span=2).links == ()


def test_columns_that_name_another_party_are_a_record_of_their_own(workspace):
    table = "donor_first_name,donor_last_name,payee_first_name,payee_last_name\nAda,Lund,Zoë,Ry"
    ws = workspace(WORLD, **{"documents/gifts.csv": table})
    assert [step.label for step in ws.link(":ada", ":zoe").links[0].steps] == ["made a donation to"]


def followed(value, pointer):
    for token in pointer.split("/")[1:]:
        key = token.replace("~1", "/").replace("~0", "~")
        value = value[int(key) if isinstance(value, list) else key]
    return value


@pytest.mark.parametrize(
    "data",
    [
        {"name": "Ada Lund", "a/b~c": {"met": ["Al Ek", "Zoë Ry"]}, "x": None},
        [{"name": "Al Ek"}, {"name": "Ada Lund", "friends": [[1.50, "Zoë Ry"]]}],
        {"p1": {"name": "Ada Lund", "knows": "Zoë Ry"}, "p2": {"name": "Al Ek"}},
        {"Ada Lund": {"knows": "Zoë Ry"}, "Al Ek": {"knows": "Bo Holm"}},
    ],
)
def test_json_evidence_has_the_pointer_and_line_of_its_value(workspace, data):
    text = json.dumps(data, indent=1)
    (cited,) = evidence_of(
        workspace(WORLD, **{"documents/a.json": text}).link(":ada", ":zoe").links[0]
    )
    assert followed(data, cited.pointer) == cited.text == "Zoë Ry"
    assert json.dumps("Zoë Ry") in text.splitlines()[cited.line - 1]


@pytest.mark.parametrize("name", ["a.jsonl", "a.ndjson", "a.json"])
def test_json_lines_evidence_points_within_its_line(workspace, name):
    ws = workspace(
        WORLD,
        **{f"documents/{name}": '{"name": "Al Ek"}\n\n{"name": "Ada Lund", "met": ["Zoë Ry"]}'},
    )
    (cited,) = evidence_of(ws.link(":ada", ":zoe").links[0])
    assert (cited.line, cited.pointer) == (3, "/met/0")


def test_a_cell_may_list_several_people(workspace):
    ws = workspace(WORLD, **{"documents/a.csv": "title,authors\nSilt,Ada Lund; Al Ek | Bo Ry"})
    assert routes(ws.link(":ada", "Bo Ry")) == [["Ada Lund", "Silt", "Bo Ry"]]


BOARD = "name,company\nAda Lund,Eider Ltd\nBo Holm,Skua Ltd\n"
AWARD = "<contract><title>North Quay</title><contractor>Eider Ltd</contractor></contract>"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", BOARD.replace(",", "~")),
        ("a.csv", "Board register, exported 2 January 2024\n" + BOARD),
        ("a.csv", "Report:,Board register\nDate:,2024-01-02\n\n" + BOARD),
        ("a.csv", "Person,,Firm\nFirst name,Last name,company\nAda,Lund,Eider Ltd\nBo,Ek,Skua Ltd"),
        ("a.csv", "name;company;Town, region\nLund, Ada;Eider Ltd;\nEk, Bo;Skua Ltd;"),
        ("a.csv", "company,donor\nTern Ltd,Al Ek\n\n" + BOARD),
        ("a.json", '{"name": ["Bo Holm", "Ada Lund"], "company": ["Skua Ltd", "Eider Ltd"]}'),
        ("a.json", '{"name":{"4":"Bo Ek","7":"Ada Lund"},"company":{"4":"Skua","7":"Eider Ltd"}}'),
    ],
)
def test_an_export_keeps_each_person_with_their_own_company(workspace, name, content):
    ws = workspace("", AWARD, **{f"documents/{name}": content})
    result = ws.link("Ada Lund", "North Quay", span=2)
    assert [step.label for step in result.links[0].steps] == ["company", "contractor"]
    assert (result.warnings, ws.link("Bo", "North Quay", span=2).links) == ((), ())


@pytest.mark.parametrize(
    ("name", "content", "line", "words"),
    [
        ("a.csv", BOARD.partition("\n")[2], 1, "without headings"),
        ("a.csv", "Ada Lund,Oslo\nBo Holm,Bergen", 1, "may hold values"),
        ("a.csv", BOARD.replace(",E", ',"E').replace("Skua Ltd", '"Skua Ltd"'), 2, "stray quot"),
        ("a.csv", BOARD.replace(",", ":"), 1, "one column"),
        ("a.csv", BOARD.replace(",", "    "), 1, "one column"),
        ("a.xml", "<r><name>Al</name><at>X</at>\n<name>Bo</name><at>Y</at></r>", 2, "alternate"),
    ],
)
def test_what_may_be_misread_is_warned_of_in_every_answer(workspace, name, content, line, words):
    (warning,) = workspace(**{f"documents/{name}": content}).status().warnings
    assert (f"line {line}:" in warning, words in warning) == (True, True)


@pytest.mark.parametrize("filler", ["Not disclosed", "#REF!", "(blank)"])
def test_a_filler_joins_nobody(workspace, filler):
    ws = workspace(**{"documents/a.csv": f"name,employer\nAda Lund,{filler}\nBo Holm,{filler}"})
    assert all(filler not in route for route in routes(ws.link("Ada Lund", "Bo Holm")))
