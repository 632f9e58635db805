"""Graphs of networkx and rdflib. Each takes long to import, so that waits until it is asked for."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.base.errors import SemantaError
from semanta.export.content import Content, edge_attributes, node_attributes
from semanta.export.rdf_terms import usable_prefixes

if TYPE_CHECKING:
    import networkx
    import rdflib


def to_networkx(content: Content) -> "networkx.MultiDiGraph[str]":
    import networkx

    graph: networkx.MultiDiGraph[str] = networkx.MultiDiGraph()
    graph.add_nodes_from((node.id, node_attributes(node)) for node in content.nodes())
    graph.add_edges_from((edge.start, edge.end, edge_attributes(edge)) for edge in content.edges())
    return graph


def to_rdflib(content: Content) -> "rdflib.Graph":
    graph = graph_of(content.quads())
    for prefix, namespace in content.prefixes().items():
        graph.bind(prefix, namespace)
    return graph


def graph_of(quads: Iterable[ox.Quad]) -> "rdflib.Graph":
    """Literals keep their spelling. Named graphs are merged."""
    import rdflib

    def term(given: Any) -> "rdflib.term.Identifier":
        if isinstance(given, ox.NamedNode):
            return rdflib.URIRef(given.value)
        if isinstance(given, ox.BlankNode):
            return rdflib.BNode(given.value)
        is_plain = given.language or given.datatype.value == v.XSD + "string"
        datatype = None if is_plain else given.datatype.value
        return rdflib.Literal(given.value, given.language, datatype, normalize=False)

    graph = rdflib.Graph(bind_namespaces="core")
    for quad in quads:
        graph.add((term(quad.subject), term(quad.predicate), term(quad.object)))
    return graph


def from_rdflib(graph: "rdflib.Graph") -> tuple[bytes, str]:
    """The graph as a file, and that file's suffix. rdflib's own Turtle would respell numbers."""
    import rdflib

    if not isinstance(graph, rdflib.Graph):
        raise SemantaError(f"Give a path or an rdflib graph, not a {type(graph).__name__}.")
    blanks: dict[Any, ox.BlankNode] = {}

    def term(given: Any) -> Any:
        if isinstance(given, rdflib.Literal):
            datatype = ox.NamedNode(str(given.datatype)) if given.datatype else None
            return ox.Literal(str(given), datatype=datatype, language=given.language)
        if isinstance(given, rdflib.BNode):
            return blanks.setdefault(given, ox.BlankNode(f"b{len(blanks)}"))
        if isinstance(given, rdflib.URIRef):
            return ox.NamedNode(str(given))
        raise TypeError(f"{given!r} is not an RDF term")

    def quads() -> Iterator[ox.Quad]:
        parts = graph.store.contexts() if graph.context_aware else [graph]
        for part in parts:
            is_named = graph.context_aware and isinstance(part.identifier, rdflib.URIRef)
            is_named &= part.identifier != rdflib.graph.DATASET_DEFAULT_GRAPH_ID
            for triple in part:
                try:
                    subject, predicate, object_ = map(term, triple)
                    if isinstance(subject, ox.Literal) or not isinstance(predicate, ox.NamedNode):
                        raise TypeError("its subject is a literal, or its property is no IRI")
                    name = term(part.identifier) if is_named else None
                    yield ox.Quad(subject, predicate, object_, name)
                except (ValueError, TypeError) as error:
                    said = " ".join(map(str, triple))
                    raise SemantaError(
                        f"The statement “{said:.300}” is not valid RDF: {error}. Nothing was added."
                    ) from None

    ordered = sorted(quads(), key=str)
    is_dataset = any(not isinstance(quad.graph_name, ox.DefaultGraph) for quad in ordered)
    syntax = ox.RdfFormat.TRIG if is_dataset else ox.RdfFormat.TURTLE
    body = ox.serialize(ordered, format=syntax) or b""
    prefixes = {p: str(iri) for p, iri in graph.namespaces() if f"<{iri}".encode() in body}
    data = ox.serialize(ordered, format=syntax, prefixes=usable_prefixes(prefixes)) or b""
    return data, f".{syntax.file_extension}"
