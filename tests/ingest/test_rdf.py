import bz2
import gzip
import lzma

import pytest
import rdflib

import semanta
from tests.workspaces import EX, PREFIXES, evidence_of, routes

STORY = PREFIXES + ':ada :knows [ rdfs:label "Bø"@no ; :knows :cy ] .'
SYNTAXES = {
    "ttl": "turtle",
    "nt": "nt",
    "nq": "nt",
    "trig": "turtle",
    "n3": "n3",
    "rdf": "xml",
    "rdfs": "pretty-xml",
    "owl": "xml",
    "jsonld": "json-ld",
}
PACKERS = {"": bytes, ".gz": gzip.compress, ".bz2": bz2.compress, ".xz": lzma.compress}


@pytest.mark.slow
@pytest.mark.parametrize("packing", PACKERS)
@pytest.mark.parametrize("suffix", SYNTAXES)
def test_every_syntax_gives_the_same_link(workspace, suffix, packing):
    data = rdflib.Graph().parse(data=STORY).serialize(format=SYNTAXES[suffix], encoding="utf-8")
    name = f"ontologies/story.{suffix}{packing}"
    result = workspace(**{name: PACKERS[packing](data)}).link("ada", "cy")
    assert (routes(result), result.warnings) == ([["ada", "Bø", "cy"]], ())
    assert {each.source for each in evidence_of(result.links[0])} == {name}


def test_blank_nodes_belong_to_their_file(workspace):
    ws = workspace(
        ":ada :knows _:x .", **{"ontologies/b.ttl": ":bob :knows _:x . :cy :knows _:x ."}
    )
    assert (len(ws.link("ada", "bob").links), len(ws.link("bob", "cy").links)) == (0, 1)


def test_relative_iris_are_resolved_against_their_file(workspace):
    ws = workspace("<ada> :knows <#me> .", **{"ontologies/b.ttl": "<bob> :knows <data.ttl#me> ."})
    assert ws.link("ada", "bob").links[0].nodes[1].id == "file:///ontologies/data.ttl#me"


def test_literals_keep_their_spelling_type_and_language(workspace):
    facts = workspace(':a :n "01"^^xsd:integer, 1.50, "Hei"@nb .').entity("a").facts
    cited = [(e.object, e.datatype, e.language) for fact in facts for e in fact.evidence]
    xsd = str(rdflib.XSD)
    assert cited == [
        ("01", xsd + "integer", None),
        ("1.50", xsd + "decimal", None),
        ("Hei", None, "nb"),
    ]


def test_a_statement_knows_its_named_graphs(workspace):
    ws = workspace(**{"ontologies/a.trig": ":a :p :b . :g1 { :a :p :b } :g2 { :a :p :b }"})
    assert [e.graph for e in evidence_of(ws.link("a", "b").links[0])] == [
        None,
        EX + "g1",
        EX + "g2",
    ]


def test_a_statement_has_its_layer_by_what_it_says(workspace):
    facts = workspace(":Dog rdfs:subClassOf :Pet . :rex a :Dog .").entity("Dog").facts
    assert [fact.evidence[0].layer for fact in facts] == ["class", "object"]


def test_a_cycle_in_the_hierarchy_does_no_harm(workspace):
    ws = workspace(":A rdfs:subClassOf :B . :B rdfs:subClassOf :A . :x a :B ; :p :y .")
    assert routes(ws.link(":A", "y")) == [["x", "y"]]


RDF_OPEN = '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">\n'


@pytest.mark.parametrize(
    ("name", "content", "line", "cause"),
    [
        ("ontologies/bad.ttl", ":lost :p :b .\n:c :d .\n", 2, "Turtle"),
        ("ontologies/bad.nt", "<urn:a> <urn:b> <urn:c> .\n\n<urn:a> oops .\n", 3, "N-Triples"),
        ("ontologies/bad.jsonld", '{\n"@id": "urn:a",\n oops}', 3, "JSON"),
        ("ontologies/bad.rdf", RDF_OPEN + "<a>\n</rdf:RDF>", 3, "mismatch"),
        ("ontologies/bad.rdf", RDF_OPEN + '<rdf:Seq rdf:about="urn:a b"/>\n</rdf:RDF>', 2, "IRI"),
        ("ontologies/bad.ttl.gz", gzip.compress(STORY.encode())[:-20], None, "cut short"),
        ("documents/bad.xml", "<r>\n<name>lost</name>\n<b></r>", 3, "mismatch"),
        ("documents/bad.xml", "", 1, "empty"),
        ("documents/bad.pdf", b"%PDF-1.7\n\xff\x00", None, "a PDF"),
    ],
)
def test_a_bad_file_is_named_with_line_and_cause_and_the_rest_loads(
    workspace, name, content, line, cause
):
    ws = workspace(":ada :knows :bob .", **{name: content})
    (bad,) = [source for source in ws.status().sources if not source.loaded]
    assert (bad.source, bad.statements, bad.problems[0].line) == (name, 0, line)
    assert cause in bad.problems[0].message
    result = ws.link("ada", "bob")
    assert len(result.links) == 1
    assert result.warnings[0].startswith(f"{name}, line {line}:" if line else f"{name}:")
    assert ws.entity("ada").warnings == result.warnings
    with pytest.raises(semanta.UnknownEntity) as error:
        ws.entity("lost")
    assert error.value.warnings == result.warnings


@pytest.mark.parametrize(
    ("settings", "fault"),
    [("same_as = 3", "same_as"), ("sameas = true", "no such setting"), ("\n= 1", "line 2")],
)
def test_bad_settings_are_refused_with_their_place(workspace, settings, fault):
    with pytest.raises(semanta.WorkspaceError, match=rf"semanta\.toml.*{fault}"):
        workspace(":a :p :b .", **{"semanta.toml": settings}).status()
