"""Confirming and rejecting matches, and keeping those decisions."""

import shutil

import pytest

import semanta
from tests.workspaces import evidence_of, write

TWINS = ':j1 rdfs:label "Jo Lund" . :j2 rdfs:label "Jo Lund" . :ada rdfs:label "Ada Brook" .'
JO = "<person><name>Jo Lund</name><phone>555 0142</phone></person>"


def records(ws, *names):
    return [[each.identified_by for each in ws.entity(name).records] for name in names]


def test_a_confirmed_match_is_certain_and_outlives_the_index(workspace):
    ws = workspace(TWINS, JO)
    (doubt,) = ws.doubts().doubts
    assert ws.confirm(doubt.place, ":j2").places == ("documents/1.xml:/person",)
    shutil.rmtree(ws.folder / ".semanta")
    ws = semanta.open(ws.folder)
    assert records(ws, ":j1", ":j2") == [[], ["confirmed"]]
    assert ws.doubts().total == 0


def test_rejecting_every_candidate_leaves_the_record_alone(workspace):
    ws = workspace(TWINS, JO)
    for twin in (":j1", ":j2"):
        ws.reject("documents/1.xml:1", twin)
    assert (records(ws, ":j1", ":j2"), ws.doubts().total) == ([[], []], 0)


def test_a_rejection_undoes_one_certain_match_and_a_later_decision_holds(workspace):
    ws = workspace(TWINS, *["<person><name>Ada Brook</name></person>"] * 3)
    ws.reject("2.xml:/person/name", ":ada")
    assert [each.source[-5:] for each in ws.entity(":ada").records] == ["1.xml", "3.xml"]
    assert ws.doubts().total == 0
    ws.confirm("2.xml:1", ":ada")
    assert records(ws, ":ada") == [["name", "confirmed", "name"]]


def test_records_are_parted_and_joined_without_rdf(workspace):
    ws = workspace("", JO, JO, JO, "<person><name>Eva Holm</name></person>")
    ws.reject("1.xml:1", "Jo Lund")
    assert sorted(len(ws.entity(n.id).records) for n in ws.entity("Jo Lund").matches) == [1, 2]
    ws.confirm("1.xml:1", "Eva Holm")
    assert records(ws, "Eva Holm") == [["confirmed", "confirmed"]]


@pytest.mark.parametrize(
    "field",
    [
        "<guest>Jo Lund</guest>",
        "<guest>J. Lund</guest>",
        "<note>She came with Jo Lund that day.</note>",
    ],
)
def test_a_name_in_a_field_is_decided_too(workspace, field):
    ws = workspace(TWINS, f"<event><name>Gala</name>{field}</event>")
    (doubt,) = ws.doubts().doubts
    ws.reject(doubt.place, ":j1")
    assert ws.link("Gala", ":j1").links == ()
    ws.confirm(doubt.place, ":j2")
    (link,) = ws.link("Gala", ":j2").links
    assert [each.identified_by for each in evidence_of(link)] == ["confirmed"]
    assert ws.doubts().total == 0


def test_a_decision_follows_its_record_when_namesakes_change_places(workspace):
    rows = ["Jo Lund,1950,Oslo", "Jo Lund,1981,Riga"]
    ws = workspace(TWINS, **{"documents/a.csv": "\n".join(["name,dob,city", *rows])})
    ws.confirm("a.csv:3", ":j2")
    write(ws.folder, "documents/a.csv", "\n".join(["name,dob,city", *reversed(rows)]))
    assert [each.row for each in ws.entity(":j2").records] == [2]
    write(ws.folder, "documents/a.csv", "name,dob,city\nJo Lund,1950,Bern\nJo Lund,1981,Rome")
    assert [each.row for each in ws.entity(":j2").records] == [3]
    write(ws.folder, "documents/a.csv", "name,dob,city\nJo Lund,1999,Bern")
    result = ws.entity(":j2")
    assert result.records == ()
    assert result.warnings[0].startswith("decisions.jsonl, line 1: This decision does not apply")


def test_the_stored_format_opens_and_a_bad_line_spoils_nothing(workspace):
    stored = (
        "oops\n"
        '{"verdict":"confirmed","place":{"source":"documents/1.xml","kind":"record",'
        '"name":"Jo Lund","xpath":"/person","fields":["855709a1"]},'
        '"entity":"http://example.org/j1","label":"Jo Lund","date":"2026-01-05","note":"Seen."}\n'
    )
    ws = workspace(TWINS, JO, **{"decisions.jsonl": stored})
    assert records(ws, ":j1") == [["confirmed"]]
    assert "line 1" in ws.reject("1.xml:1", ":j2").warnings[0]
    assert (ws.folder / "decisions.jsonl").read_text().startswith(stored)


@pytest.mark.parametrize(
    ("place", "entity", "words"),
    [
        ("1.xml:1", "Jo Lund", "matches. Give one by its id"),
        ("1.xml:9", ":j1", "no record or field"),
        ("9.xml:1", ":j1", "no loaded document"),
        (":j1", ":j2", "owl:sameAs"),
        ("1.xml:1", "rdfs:label", "is a property"),
    ],
)
def test_an_unclear_decision_is_refused_and_not_stored(workspace, place, entity, words):
    ws = workspace(TWINS, JO)
    with pytest.raises(semanta.InvalidQuery, match=words):
        ws.confirm(place, entity)
    assert not (ws.folder / "decisions.jsonl").exists()


def test_a_name_within_a_title_is_decided_apart_from_its_record(workspace):
    ws = workspace(TWINS, "<story><title>Why Ada Brook left the firm</title></story>")
    assert ws.link("why left", ":ada").links
    assert ws.reject("1.xml:1", ":ada").places == ("documents/1.xml:/story/title",)
    assert ws.link("why left", ":ada").links == ()
