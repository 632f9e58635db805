import shutil
from datetime import UTC, datetime

import pytest
import rdflib
from rdflib.namespace import PROV, RDF, RDFS

import semanta
from tests.workspaces import EX, evidence_of, write

DATA = ":a :p :m, :n . :m :q :b . :n :r :b, :x ."
CV = """<person><name>Ilse Varn</name>{}
    <job><employer>http://example.org/m</employer><since>1999</since></job>
    <job><employer>http://example.org/n</employer><since>2004</since></job></person>"""


def flags(result):
    return [link.accepted for link in result.links]


def test_an_accepted_link_shows_in_later_answers_until_it_is_withdrawn(workspace):
    ws = workspace(DATA)
    before = ws.link("a", "b")
    stored = ws.accept(before.links[1], note="Checked")
    again = semanta.open(ws.folder)
    assert flags(ws.link("a", "b")) == flags(again.link("b", "a")) == [False, True]
    assert [link.cost for link in ws.link("a", "b").links] == [link.cost for link in before.links]
    assert again.accepted().links == (stored,)
    assert again.withdraw(again.link("b", "a").links[1].id) == stored
    assert (ws.link("a", "b"), ws.accepted().links) == (before, ())


def test_the_file_is_rdf_with_the_evidence_and_the_date_in_prov(workspace):
    ws = workspace(DATA, CV.format(""))
    link = ws.link("Ilse Varn", "b").links[0]
    stored = ws.accept(link.id, note='a "note"\nof two lines')
    graph = rdflib.Graph().parse(ws.folder / stored.source)
    (subject,) = graph.subjects(RDF.type, PROV.Entity)
    assert (
        abs(datetime.now(UTC) - graph.value(subject, PROV.generatedAtTime).value).total_seconds()
        < 600
    )
    assert str(graph.value(subject, RDFS.comment)) == 'a "note"\nof two lines' == stored.note
    pieces = list(graph.objects(None, PROV.wasDerivedFrom))
    sources = sorted(str(graph.value(each, PROV.hadPrimarySource)) for each in pieces)
    assert sources == sorted(f"file:///{each.source}" for each in evidence_of(link))
    assert set(graph.objects(None, RDF.predicate)) == {rdflib.URIRef(EX + "q")}
    xpaths = set(map(str, graph.objects(None, rdflib.URIRef("urn:semanta:xpath"))))
    assert xpaths == {"/person/job[1]", "/person/job[1]/employer"}


QUESTIONS = [
    ("Oswin", "Yunhe", {}),
    ("Nadia Ferrant", "Jory Maddock", {}),
    ("Judiciary", "Person", {}),
    ("Judge", "Person", {}),
    ("Energy", "Lantern League", {}),
    ("tenant", "Person", {}),
    ("Anders Corrin", "Esk Inshore Fishers", {}),
    ("Gannet Holdings", "Ivo Karsenne", {}),
    ("HC-204817", "Norpet", {}),
    ("Oswin", "Oswin Hallam", {}),
    ("Brinmoor Power", "Zelvarra Crude", {"through_classes": True}),
]


@pytest.mark.slow
@pytest.mark.parametrize(("a", "b", "options"), QUESTIONS)
def test_every_kind_of_link_is_found_again_by_its_id(sample, tmp_path, a, b, options):
    ws = semanta.open(shutil.copytree(sample.folder, tmp_path / "copy"))
    links = ws.link(a, b, **options).links
    for link in links:
        assert [node.id for node in ws.accept(link.id).nodes] == [node.id for node in link.nodes]
    assert set(flags(ws.link(a, b, **options))) == {True}
    assert [each.holds for each in ws.accepted().links] == [True] * len(links)


def test_accepting_again_keeps_one_file_and_the_note(workspace):
    ws = workspace(DATA)
    first = ws.accept(ws.link("a", "b").links[0], note="one")
    assert ws.accept(ws.link("b", "a").links[0].to_dict()) == first
    ws.accept(ws.link("b", "a").links[0], note="two")
    assert [each.note for each in ws.accepted().links] == ["two"]
    assert ws.accept(first.id, note="").note == ""
    assert len(list((ws.folder / "accepted").iterdir())) == 1


def test_an_accepted_link_is_found_again_after_its_document_is_edited(workspace):
    ws = workspace(DATA, CV.format(""))
    ws.accept(next(k for k in ws.link("Ilse Varn", "b").links if k.nodes[1].label == "m"))
    write(
        ws.folder,
        "documents/1.xml",
        CV.format(f"\n<job><employer>{EX}x</employer><since>1</since></job>"),
    )
    accepted = [link.nodes[1].label for link in ws.link("Ilse Varn", "b").links if link.accepted]
    assert (accepted, ws.accepted().links[0].holds) == (["m"], True)


def test_a_link_that_is_gone_stays_stored_and_can_be_withdrawn(workspace):
    ws = workspace(DATA)
    link = ws.link("a", "b").links[0]
    ws.accept(link)
    write(ws.folder, "ontologies/data.ttl", DATA.replace(":m :q :b .", ""))
    assert [each.holds for each in ws.accepted().links] == [False]
    with pytest.raises(semanta.InvalidQuery, match="may have changed"):
        ws.accept(link)
    assert ws.withdraw(link.id).explanation == link.explanation


@pytest.mark.parametrize(
    ("changed", "holds"),
    [
        (":a :knows :b .", False),
        (":b :bribed :a .", False),
        (':a :bribed :b . :bribed rdfs:label "paid off" .', True),
    ],
)
def test_an_acceptance_never_passes_to_another_claim(workspace, changed, holds):
    ws = workspace(":a :bribed :b .")
    first = ws.accept(ws.link("a", "b").links[0], note="Proven")
    write(ws.folder, "ontologies/data.ttl", changed)
    assert flags(ws.link("a", "b")) == [each.holds for each in ws.accepted().links] == [holds]
    ws.accept(ws.link("a", "b").links[0].id)
    assert len(ws.accepted().links) == 2 - holds
    assert (first.explanation, "Proven") in [(k.explanation, k.note) for k in ws.accepted().links]


def test_accepted_facts_may_move_and_be_added_to_but_not_change(workspace):
    def is_accepted_with(*amounts):
        rows = "".join(f"{EX}a,{EX}x,{amount}\n" for amount in amounts)
        write(ws.folder, "documents/paid.csv", f"payer,payee,amount\n{rows}")
        return paid().accepted

    def paid():
        return ws.link("a", "x", span=1, layers="document").links[0]

    ws = workspace(DATA)
    assert not is_accepted_with(90000, 3)
    ws.accept(paid())
    assert is_accepted_with(7, 3, 90000)
    assert not is_accepted_with(90001, 3)
    assert [each.holds for each in ws.accepted().links] == [False]


def test_an_acceptance_follows_a_node_that_turns_out_to_be_another(workspace):
    ws = workspace(DATA)
    ws.accept(ws.link("a", "b").links[0])
    write(ws.folder, "ontologies/more.ttl", ":big owl:sameAs :m ; :x 1, 2, 3, 4 .")
    assert [link.nodes[1].id for link in ws.link("a", "b").links if link.accepted] == [EX + "big"]


# The stored format. Files like this one must open in every later version.
STORED = """@prefix sem: <urn:semanta:> . @prefix prov: <http://www.w3.org/ns/prov#> .
<urn:semanta-link:0123456789abcdef01234567> a sem:AcceptedLink, sem:Link, prov:Entity ;
    prov:generatedAtTime "2026-12-20T10:00:00Z"^^xsd:dateTime ; rdfs:comment "Seen" ;
    rdfs:label "Ilse Varn lists m." ; sem:passes
    [ sem:position 3 ; sem:at :m ; sem:shownAs "m" ; sem:kind "instance" ],
    [ sem:position 1 ; sem:at <urn:semanta-node:record:documents/1.xml%230> ;
      sem:shownAs "Ilse Varn" ; sem:kind "instance" ],
    [ sem:position 2 ; sem:at <urn:semanta-node:record:documents/1.xml%232> ;
      sem:shownAs "job (1.xml:2)" ; sem:kind "record" ; sem:checksum "f3ca1b661beb" ] ;
    sem:step [ sem:position 1 ; sem:shownAs "job" ; sem:forward true ],
    [ sem:position 2 ; sem:shownAs "employer" ; sem:forward true ] ."""


def test_the_stored_format_opens(workspace):
    ws = workspace(DATA, CV.format(""), **{"accepted/renamed.ttl": STORED})
    (stored,) = ws.accepted().links
    assert (stored.date, stored.note, stored.holds) == ("2026-12-20T10:00:00Z", "Seen", True)
    assert flags(ws.link("Ilse Varn", "m", span=2)) == [True]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (":a :b", "line 1: Not valid Turtle"),
        (":a :b :c .", "no sem:Acc"),
        (STORED.replace("n 3", "n 9"), "Node 3"),
    ],
)
def test_a_damaged_file_is_named_in_every_answer_and_spoils_no_other(workspace, content, words):
    ws = workspace(DATA, **{"accepted/bad.ttl": content})
    ws.accept(ws.link("a", "b").links[0])
    result = ws.link("a", "b")
    assert (flags(result), len(result.warnings)) == ([True, False], 1)
    assert result.warnings[0].startswith("accepted/bad.ttl")
    assert words in result.warnings[0]


def test_withdrawing_never_deletes_another_link_or_follows_a_symbolic_link(workspace, tmp_path):
    ws = workspace(DATA)
    one, other = (ws.folder / ws.accept(link).source for link in ws.link("a", "b").links)
    one.write_text(one.read_text() + other.read_text())
    other.unlink()
    with pytest.raises(semanta.InvalidQuery, match="holds other links too"):
        ws.withdraw(one.stem)
    (ws.folder / "accepted").rename(tmp_path / "outside")
    (ws.folder / "accepted").symlink_to(tmp_path / "outside")
    with pytest.raises(semanta.WorkspaceError, match="symbolic link"):
        ws.accept(ws.link("a", "m").links[0])
    assert len(list((tmp_path / "outside").iterdir())) == 1


@pytest.mark.parametrize(
    ("id_", "words"), [("1", "not the id"), ("../x", "not the id"), ("0" * 18, "no link")]
)
def test_a_wrong_id_is_refused(workspace, id_, words):
    with pytest.raises(semanta.InvalidQuery, match=words):
        workspace(DATA).accept(id_)
