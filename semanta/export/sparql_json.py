"""RDF terms as the W3C's JSON for SPARQL results has them, and back."""

from collections.abc import Iterator
from typing import Any

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.model.results import SparqlResult, SparqlTerm

TRIPLE = ("subject", "predicate", "object")
_TYPES = {ox.NamedNode: "uri", ox.BlankNode: "bnode", ox.Variable: "variable"}


def as_json(term: Any) -> SparqlTerm:
    if isinstance(term, ox.Triple):
        return {"type": "triple", "value": dict(zip(TRIPLE, map(as_json, term), strict=True))}
    if not isinstance(term, ox.Literal):
        return {"type": _TYPES[type(term)], "value": term.value}
    plain = {"type": "literal", "value": term.value}
    if term.language:
        return plain | {"xml:lang": term.language}
    datatype = term.datatype.value
    return plain if datatype == v.XSD + "string" else plain | {"datatype": datatype}


def from_json(term: SparqlTerm) -> Any:
    kind, value = term["type"], term["value"]
    if kind == "literal":
        datatype = ox.NamedNode(term["datatype"]) if "datatype" in term else None
        return ox.Literal(value, datatype=datatype, language=term.get("xml:lang"))
    if kind == "triple":
        return ox.Triple(*(from_json(value[part]) for part in TRIPLE))
    return ox.NamedNode(value) if kind == "uri" else ox.BlankNode(value)


def as_text(term: SparqlTerm | None) -> str:
    """As a cell shows it: an IRI without brackets, and a literal without quotes."""
    if term is None:
        return ""
    return term["value"] if term["type"] in ("uri", "literal") else str(from_json(term))


def quads_of(result: SparqlResult) -> Iterator[ox.Quad]:
    """Of a CONSTRUCT or DESCRIBE."""
    return (ox.Quad(*(from_json(row[part]) for part in TRIPLE)) for row in result)
