"""Seeing how files are read, saving that, correcting it and going back."""

import json
import re
import shutil

import pytest
from typer.testing import CliRunner

import semanta
from semanta.cli.app import app
from semanta.ingest.mapping.spec import FACT_KINDS, MEANINGS
from semanta.ingest.mapping.writing import HEADER
from tests.mappings.tables import OPAQUE, OWNERS, meanings, stated
from tests.workspaces import REPOSITORY, write

PAIR = ("Aurum Trust", "Nordlys Holding AS")
SWAPPED = {"facts": [{"kind": "ownership", "subject": "Company", "object": "Owner"}]}


@pytest.fixture
def ws(workspace):
    return workspace(**{"documents/owners.csv": OWNERS, "documents/k7.csv": OPAQUE})


def owners(ws):
    (shape,) = ws.mapping("owners").shapes
    return shape


def reading(ws):
    return [
        (each.id, each.record, each.facts, each.total_facts, [f.format for f in each.fields])
        for each in ws.mapping().shapes
    ]


def test_a_table_is_shown_with_its_reasons_and_sentences_and_without_its_root(ws):
    shape = owners(ws)
    assert (shape.sources, shape.records, shape.origin) == (("documents/owners.csv",), 2, None)
    assert list(meanings(shape).values()) == ["party", "party", "share", "start"]
    assert all(each.why for each in (shape, *shape.fields, *shape.rules))
    assert shape.fields[2].examples == ("100%", "60%")
    assert [(r.kind, r.subject, r.object) for r in shape.rules] == [
        ("ownership", "Owner", "Company")
    ]
    assert "60% of Nordlys Holding AS" in shape.facts[1].sentence
    with pytest.raises(semanta.InvalidQuery, match=r"Did you mean “documents/owners\.csv”"):
        ws.mapping("owner.csv")


def test_a_source_narrows_the_records_and_facts_of_a_shape(workspace):
    firm = "<company><name>{} Ltd</name><director>{}</director></company>"
    ws = workspace("", firm.format("Tern", "Ada Quill"), firm.format("Auk", "Bo Marsh"))
    (shape,) = ws.mapping("2.xml").shapes
    assert (shape.records, shape.sources) == (1, ("documents/2.xml",))
    assert ["Bo Marsh" in each.sentence for each in shape.facts] == [True]


def test_the_saved_sample_reads_as_the_guess_did(sample, tmp_path):
    shutil.copytree(sample.folder, tmp_path, dirs_exist_ok=True)
    ws = semanta.open(tmp_path)
    before = reading(ws), ws.status().steps
    assert ws.save_mapping().warnings == ()
    assert all(each.origin for each in ws.mapping().shapes)
    assert (reading(ws), ws.status().steps) == before


def test_odd_headings_survive_saving(workspace):
    table = 'Owner,Company,"a ""b""\nc",x.y = #,\\e\x7f\nAda Quill,Tern Ltd,p,q,r\n'
    ws = workspace(**{"documents/[odd] é.csv": table})
    before = reading(ws)
    assert (ws.save_mapping().warnings, reading(ws)) == ((), before)
    assert ws.mapping().shapes[0].origin


def test_a_saved_mapping_fits_the_next_edition_but_not_another_table(workspace):
    def table(*headings):
        return f"{','.join(headings)},Company,Share,Since,City,Sector\n"

    row = "{},{} Ltd,5%,2020-01-02,Oslo,Fish\n"
    ws = workspace(**{"documents/owners.csv": table("Owner") + row.format("Ada Quill", "Tern")})
    ws.correct_mapping(owners(ws).id, SWAPPED)
    ws.save_mapping(replace=True)
    later = table("Notes", "Owner") + row.format("new,Bo Marsh", "Auk")
    write(ws.folder, "documents/export (2).csv", later)
    write(ws.folder, "documents/board.csv", table("Director") + row.format("Cy Reed", "Gull"))
    assert ws.refresh().warnings == ()
    assert stated(ws, "Bo Marsh", "Auk Ltd") == [("ownership", "Auk Ltd")]
    assert stated(ws, "Cy Reed", "Gull Ltd") == [("directorship", "Cy Reed")]


def test_saved_keys_follow_each_edition_to_its_own_table_or_say_that_it_is_gone(workspace):
    edges = "Source,Target,Label\n1,2,mentors\n"
    ws = workspace(
        **{
            "documents/nodes-May.csv": "Id,Label\n1,Ada Quill\n2,Bo Marsh\n",
            "documents/edges-May.csv": edges,
        }
    )
    ws.save_mapping()
    later = write(ws.folder, "documents/nodes-June.csv", "Id,Label\n1,Cy Reed\n2,Di Vance\n")
    write(ws.folder, "documents/edges-June.csv", edges)
    assert ws.refresh().warnings == ()
    assert stated(ws, "Cy Reed", "Di Vance") == [("other", "Cy Reed")]
    assert ws.link("Cy Reed", "Bo Marsh").links == ()
    later.rename(later.with_name("ships.csv"))
    later.with_name("nodes-May.csv").unlink()
    assert "Correct “tables”" in ws.refresh().warnings[0]


def test_a_correction_takes_in_other_editions_and_leaves_other_files(workspace):
    names = ("k-2024-01", "k-2024-02", "other")
    ws = workspace(**{f"documents/{name}.csv": OPAQUE for name in names})
    ws.correct_mapping(ws.mapping(names[0]).shapes[0].id, {"fields": {"QN": "amount"}})
    write(ws.folder, "documents/k March 2024.csv", OPAQUE)
    ws.refresh()
    assert [each.name for each in ws.mapping().shapes if not each.origin] == ["other"]


def test_an_edited_file_is_replaced_only_if_asked_and_is_then_kept(ws):
    assert ws.save_mapping("owners").files == ("mappings/owners.toml",)
    path = ws.folder / "mappings/owners.toml"
    assert "# Its values are percentages.\nShare = " in path.read_text()
    path.write_text(edited := path.read_text().replace('"start"', '"end"') + "# mine\n")
    with pytest.raises(semanta.SemantaError, match="is there already"):
        ws.save_mapping("owners")
    saved = ws.save_mapping()
    assert (saved.files, len(saved.warnings), path.read_text()) == (("mappings/k.toml",), 1, edited)
    (kept,) = ws.save_mapping("owners", replace=True).kept
    assert (kept, (ws.folder / kept).read_text()) == ("removed/mappings/owners.toml", edited)
    assert meanings(owners(ws))["Since"] == "end"


def test_corrections_add_up_and_a_reset_goes_back_to_the_guess(ws):
    guess = owners(ws)
    ws.correct_mapping(guess.id, SWAPPED)
    ws.correct_mapping(guess.id, {"fields": {"Since": "end"}})
    assert stated(ws, *PAIR, "end") == [("ownership", PAIR[1], "2016-07-15")]
    (kept,) = ws.reset_mapping(guess.id).kept
    assert 'Since = "end"' in (ws.folder / kept).read_text()
    assert (owners(ws), list((ws.folder / "mappings").iterdir())) == (guess, [])


def test_a_correction_keeps_the_comments_and_other_mappings_of_its_file(ws):
    other = '# The second\n[[records]]\nfiles = "k7.csv"\nfields.QN = "amount"  # sums\n'
    first = '[[records]]\n[records.fields]\n# Ask Jo\nSince = "end"\n'
    path = write(ws.folder, "mappings/all.toml", f"# Mine\n\n{first}\n{other}")
    ws.refresh()
    for change in (SWAPPED, {"fields": {"since": "start"}}, {"facts": []}, SWAPPED):
        assert ws.correct_mapping(owners(ws).id, change).warnings == ()
        assert other in path.read_text()
        assert "# Ask Jo" in path.read_text()
    assert stated(ws, *PAIR, "start") == [("ownership", PAIR[1], "2016-07-15")]
    ws.reset_mapping(owners(ws).id)
    assert path.read_text() == f"# Mine\n\n{other}"


def test_a_mapping_that_was_found_by_its_facts_still_fits_without_them(ws):
    fact = '[[records.facts]]\nkind = "debt"\nsubject = "Owner"\nobject = "Company"'
    write(ws.folder, "mappings/my.toml", f"[[records]]\n{fact}")
    ws.refresh()
    assert ws.correct_mapping(owners(ws).id, {"facts": []}).warnings == ()
    assert (owners(ws).origin, owners(ws).rules) == ("mappings/my.toml", ())


def test_a_format_is_added_to_what_was_said_of_its_field(ws):
    for key in ({"currency": "CHF"}, {"decimal": ","}):
        ws.correct_mapping(
            ws.mapping("k7").shapes[0].id, {"fields": {"QN": {"is": "amount"} | key}}
        )
    assert ws.mapping("k7").shapes[0].fields[3].format == {"currency": "CHF", "decimal": ","}


def test_a_fact_goes_with_its_party_and_comes_back_with_it(ws):
    ws.save_mapping()
    assert ws.correct_mapping(owners(ws).id, {"fields": {"Owner": "property"}}).warnings == ()
    assert owners(ws).rules == ()
    ws.correct_mapping(owners(ws).id, {"fields": {"Owner": "party"}})
    assert stated(ws, *PAIR, "share") == [("ownership", PAIR[0], 0.6)]


def test_a_faulty_or_linked_file_is_not_written_over(ws, tmp_path):
    path = write(ws.folder, "mappings/owners.toml", "[[records]\n")
    with pytest.raises(semanta.SemantaError, match=r"owners\.toml, line 1: Not valid TOML"):
        ws.correct_mapping(owners(ws).id, SWAPPED)
    assert path.read_text() == "[[records]\n"
    shutil.rmtree(path.parent)
    (outside := tmp_path / "outside").mkdir()
    path.parent.symlink_to(outside)
    with pytest.raises(semanta.WorkspaceError, match="symbolic link"):
        ws.save_mapping()
    assert list(outside.iterdir()) == []


@pytest.mark.slow
@pytest.mark.parametrize("label", ["name", "since", "officer"])
def test_any_field_can_be_given_any_meaning(workspace, label):
    officer = "<officer><name>{}</name><role>Director</role></officer>"
    officers = officer.format("Ada Quill") + officer.format("Bo Marsh")
    ws = workspace("", f"<company><name>Tern Ltd</name><since>2020</since>{officers}</company>")
    for meaning in MEANINGS:
        ws.correct_mapping(ws.mapping().shapes[0].id, {"fields": {label: meaning}})
        assert meanings(ws.mapping().shapes[0])[label] == meaning


def test_the_command_shows_saves_and_resets(ws):
    def run(*arguments):
        return CliRunner().invoke(app, ["-w", str(ws.folder), "mapping", *arguments])

    shown = run("owners.csv").stdout
    assert "ownership: “Owner” owns “Company”" in shown
    assert owners(ws).facts[0].sentence in shown
    assert json.loads(run("--format", "json").stdout) == ws.mapping().to_dict()
    assert len(run("--format", "csv").stdout.splitlines()) == 1 + 8
    assert "Wrote mappings/owners.toml." in run("--save").stdout
    failing = (["--save"], ["--replace"], ["nothing.csv"], ["--reset", "x"])
    assert [run(*each).exit_code for each in failing] == [1, 2, 2, 2]
    assert "removed/mappings/owners.toml" in run("--reset", owners(ws).id).stdout


def test_the_manual_and_the_saved_file_name_every_meaning_and_kind(ws):
    page = (REPOSITORY / "docs/mappings.md").read_text()
    assert [e for e in (*MEANINGS, *FACT_KINDS) if f"`{e}`" not in page or e not in HEADER] == []
    write(ws.folder, "mappings/owners.toml", re.search(r"```toml\n(.*?)```", page, re.DOTALL)[1])
    assert (ws.refresh().warnings, owners(ws).origin) == ((), "mappings/owners.toml")
