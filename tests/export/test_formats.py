"""Every export is read back by another library."""

import csv
import io
import json

import networkx as nx
import pytest
import rdflib
from rdflib.compare import isomorphic

import semanta
from semanta.model.queries.option_help import FORMATS
from tests import oracles
from tests.workspaces import EX, evidence_of

RDFLIB_NAMES = {
    "turtle": "turtle", "ntriples": "nt", "nquads": "nquads", "trig": "trig", "n3": "n3",
    "rdfxml": "xml", "jsonld": "json-ld",
}  # fmt: skip
ANSWERS = {
    "links": lambda ws: ws.link("Judiciary", "Person", summary=True),
    "documents": lambda ws: ws.link("Oswin", "Yunhe"),
    "network": lambda ws: ws.link("Oswin", "Yunhe", "Carrow"),
    "no link": lambda ws: ws.link("Oswin", "Ivo Karsenne", span=1),
    "deepening": lambda ws: ws.deepen("Oswin", "Ivo Karsenne"),
    "screening": lambda ws: ws.screen(["Oswin", "Qqq"], ["Yunhe"]),
    "related": lambda ws: ws.related("Eskhaven", "locatedIn"),
    "matches": lambda ws: ws.match("money-laundering", near=True),
    "why not": lambda ws: ws.why_not("Colm Pettifer", "money-laundering"),
    "relations": lambda ws: ws.relations(),
    "entity": lambda ws: ws.entity("Amber Tide"),
    "hints": lambda ws: ws.hints("Energy"),
    "xpath": lambda ws: ws.xpath("//tenant/*"),
    "doubts": lambda ws: ws.doubts(),
    "status": lambda ws: ws.status(),
    "accepted": lambda ws: ws.accepted(),
    "lookup": lambda ws: ws.lookup("classes.relations", "Person", "Court"),
    "truth": lambda ws: ws.lookup("classes.has_class", "Person"),
    "workspace": lambda ws: ws,
}
pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning:rdflib")


def exported(what, format_):
    what.export(stream := io.BytesIO(), format_)
    return stream.getvalue()


def read_rdf(what, format_):
    dataset, graph = rdflib.Dataset(), rdflib.Graph()
    dataset.parse(data=exported(what, format_), format=RDFLIB_NAMES[format_])
    graph += (quad[:3] for quad in dataset.quads())
    return graph


def plain(graph):
    """Blank nodes as one, since `isomorphic` is slow on thousands of statements."""
    return sorted(
        tuple("_" if isinstance(term, rdflib.BNode) else term.n3() for term in triple)
        for triple in graph
    )


def read_csv(what):
    return list(csv.DictReader(io.StringIO(exported(what, "csv").decode(), newline="")))


def edges(graph):
    return sorted(
        (a, b, d["label"], d["source"], d.get("cost", -1)) for a, b, d in graph.edges(data=True)
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", ANSWERS)
def test_every_result_and_the_workspace_read_back_alike_in_every_format(sample, name):
    what = ANSWERS[name](sample)
    assert {*RDFLIB_NAMES, "json", "csv", "graphml", "gexf"} == set(FORMATS)
    statements = plain(what.to_rdflib())
    for format_ in RDFLIB_NAMES:
        assert plain(read_rdf(what, format_)) == statements, format_
    graph = what.to_networkx()
    for format_, read in (("graphml", nx.read_graphml), ("gexf", nx.read_gexf)):
        again = read(io.BytesIO(exported(what, format_)))
        assert (dict(again.nodes(data="label")), edges(again)) == (
            dict(graph.nodes(data="label")),
            edges(graph),
        )
    assert None not in dict(graph.nodes(data="kind")).values()
    assert all(None not in row and None not in row.values() for row in read_csv(what))
    data = json.loads(exported(what, "json"))
    assert len(data["edges"]) == len(graph.edges) if what is sample else data == what.to_dict()


def test_a_result_as_a_graph_has_each_step_once_as_its_label_reads(workspace):
    graph = workspace(":a :p :m . :b :q :m . :m :r :n . :n :s :b .").link("a", "b").to_networkx()
    found = {(a[-1], label, b[-1]) for a, b, label in graph.edges(data="label")}
    assert (found, len(graph.edges)) == ({tuple(each) for each in ("apm", "bqm", "mrn", "nsb")}, 4)


def test_a_result_as_rdf_has_the_cited_statements_and_makes_the_same_link(sample, workspace):
    result = sample.link("Rosalind Achterby", "Casimir Dovetel", limit=1)
    graph, (link,) = result.to_rdflib(), result.links
    stated = {
        (e.subject, e.predicate, e.object) for e in evidence_of(link) if e.layer != "document"
    }
    assert stated < {tuple(map(str, triple)) for triple in graph}
    ws = workspace()
    ws.add(graph)
    again = ws.link(link.nodes[0].label, link.nodes[-1].label, skip_relations=["sem:at", "rdf:"])
    assert [node.label for node in again.links[0].nodes] == [node.label for node in link.nodes]


AWKWARD = r"""<http://g> { :a :n "01"^^xsd:integer, "1.50"^^xsd:decimal, "1E0"^^xsd:double, "é"@fr }
    :a :p [ :q ( 1 "two" ) ] ; :text "<&>\"\n\t" ; owl:sameAs :b ."""


@pytest.mark.parametrize("format_", ["nquads", "rdfxml", "jsonld", "to_rdflib"])
def test_the_workspace_as_rdf_is_its_files_unchanged(workspace, format_):
    ws = workspace(**{"ontologies/x.trig": AWKWARD})
    graph = ws.to_rdflib() if format_ == "to_rdflib" else read_rdf(ws, format_)
    texts = {tuple("_:" if isinstance(t, rdflib.BNode) else str(t) for t in each) for each in graph}
    assert texts == oracles.statements(ws.folder, "ontologies/x.trig")
    assert b'"01"^^<http://www.w3.org/2001/XMLSchema#integer> <http://g> .' in exported(ws, "nq")


def test_the_workspace_has_its_documents_and_accepted_links(workspace):
    ws = workspace(
        ":a :p :b .", f"<memo><name>Memo Eins</name><to>{EX}a</to><day>3 May 2021</day></memo>"
    )
    ws.accept(ws.link("Memo Eins", "b").links[0])
    said = {(p.rpartition(":")[2], str(o)) for _, p, o in ws.to_rdflib()}
    assert said > {("to", EX + "a"), ("day", "3 May 2021"), ("xpath", "/memo/to")}
    rows = {
        (r["start_label"], r["label"], r["end_label"], r["layer"], r["source"])
        for r in read_csv(ws)
    }
    assert rows == {
        ("a", "p", "b", "object", "ontologies/data.ttl"),
        ("Memo Eins", "connected to", "a", "document", "documents/1.xml"),
    }


@pytest.mark.parametrize(
    "name", ["=cmd|' /C x'!A0", "+1+1", "-2+3", "@SUM(A1)", "\\u0001=1", "＝1+1"]
)
def test_no_cell_becomes_a_formula(workspace, name):
    ws = workspace(f':a rdfs:label "{name}" ; :p :b . :b rdfs:label "x;=1" .')
    for what in (ws, ws.link(EX + "a", EX + "b"), ws.entity(EX + "b")):
        cells = [cell for row in read_csv(what) for cell in row.values()]
        assert any(cell.startswith("'") for cell in cells)
        assert not any(cell.lstrip("\x01").startswith(tuple("=+-@＝")) for cell in cells)
    assert b'"x;=1"' in exported(ws, "csv")


def test_control_characters_do_not_break_xml(workspace):
    ws = workspace(r':a rdfs:label "be\u0007ll" ; :p :b .')
    for format_, read in (("graphml", nx.read_graphml), ("gexf", nx.read_gexf)):
        assert read(io.BytesIO(exported(ws, format_))).nodes[EX + "a"]["label"] == "be\ufffdll"
    assert rdflib.Literal("be\ufffdll") in read_rdf(ws, "rdfxml").objects()


def test_a_failed_export_leaves_the_file_as_it_was(workspace, tmp_path):
    ws, path = workspace(":a <http://example.org/7> :b ."), tmp_path / "out" / "all.rdf"
    path.parent.mkdir()
    path.write_text("earlier")
    with pytest.raises(semanta.SemantaError, match="RDF/XML has no way to write"):
        ws.export(path)
    assert [each.read_text() for each in path.parent.iterdir()] == ["earlier"]
    with pytest.raises(semanta.InvalidQuery, match="part of what it exports"):
        ws.export(ws.folder / "ontologies/data.ttl")
    with pytest.raises(semanta.InvalidQuery, match=r"Unknown format “\.xlsx”"):
        ws.export(tmp_path / "all.xlsx")


def test_an_rdflib_graph_is_added_as_an_ordinary_file_with_its_prefixes(workspace):
    ws, graph = workspace(), rdflib.Graph()
    graph.parse(
        data=f'@prefix my: <{EX}> . my:a my:p [ my:q my:b ] ; my:n "0.10"^^<{rdflib.XSD.double}> .'
    )
    added = ws.add(graph)
    assert ws.add(graph) == added
    assert isomorphic(ws.to_rdflib(), graph)
    assert len(ws.link("my:a", "my:b").links) == 1
    assert ws.add(graph, name="mine").source == "ontologies/mine.ttl"
    graph.parse(data=f"<{EX}c> <{EX}p> <{EX}a> .")
    with pytest.raises(semanta.SemantaError, match="already there"):
        ws.add(graph, name="mine")


def test_a_dataset_keeps_its_named_graphs(workspace):
    ws, dataset = workspace(), rdflib.Dataset()
    dataset.parse(
        data=f"<{EX}g> {{ <{EX}a> <{EX}p> <{EX}b> }} <{EX}b> <{EX}p> <{EX}c> .", format="trig"
    )
    assert ws.add(dataset).source.endswith(".trig")
    assert [each.graph for each in evidence_of(ws.link("a", "c").links[0])] == [EX + "g", None]


@pytest.mark.parametrize(
    ("subject", "name", "words"),
    [
        ("no iri", None, "not valid RDF"),
        (EX + "a", "../out", "cannot be the name"),
        (None, None, "no statements"),
    ],
)
def test_a_graph_that_cannot_be_stored_adds_nothing(workspace, subject, name, words):
    ws, graph = workspace(), rdflib.Graph()
    if subject:
        graph.add((rdflib.URIRef(subject), rdflib.RDFS.label, rdflib.Literal("x")))
    with pytest.raises(semanta.SemantaError, match=words):
        ws.add(graph, name=name)
    assert ws.status().sources == ()


def test_an_iri_that_ends_in_a_dot_is_written_so_that_rdflib_reads_it(workspace):
    ws = workspace(f":a :p <{EX}Acme_Inc.> .")
    assert rdflib.URIRef(EX + "Acme_Inc.") in read_rdf(ws, "turtle").objects()


def test_a_text_stream_gets_text(sample):
    sample.status().export(stream := io.StringIO(newline=""), "csv")
    assert stream.getvalue().encode() == exported(sample.status(), "csv")


def test_a_dataset_replaces_a_graph_of_the_same_name(workspace):
    ws, dataset = workspace(":a :p :b ."), rdflib.Dataset()
    dataset.parse(data=f"<{EX}g> {{ <{EX}c> <{EX}p> <{EX}d> }}", format="trig")
    with pytest.raises(semanta.SemantaError, match="already there"):
        ws.add(dataset, name="data")
    ws.add(dataset, name="data", replace=True)
    assert [each.source for each in ws.status().sources] == ["ontologies/data.trig"]
