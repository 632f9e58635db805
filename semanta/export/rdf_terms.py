"""Nodes and evidence as RDF terms and statements."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from urllib.parse import quote, unquote

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.model.results import Node, StatementEvidence

Resource = ox.NamedNode | ox.BlankNode
Term = Resource | ox.Literal
Said = dict[str, Term | str | int | float | bool | None]

PREFIXES = {"rdf": v.RDF, "rdfs": v.RDFS, "xsd": v.XSD, "prov": v.PROV, "sem": v.SEM}
FIELDS = f"{v.SEM}field:"
TYPE, LABEL = ox.NamedNode(v.TYPE), ox.NamedNode(v.RDFS + "label")

_OWN_ID = re.compile(r"(record|value|name|segment|tag):")
NODES = "urn:semanta-node:"
_PREFIX = re.compile(r"([A-Za-z]([\w-]*[A-Za-z0-9])?)?", re.ASCII)


def resource(id_: str) -> Resource:
    """An id that is no IRI is put under `urn:semanta-node:`.

    >>> resource("record:documents/a b.xml#3").value
    'urn:semanta-node:record:documents/a%20b.xml%233'
    """
    with suppress(ValueError):
        if id_.startswith("_:"):
            return ox.BlankNode(f"b{id_[2:]}")
        if not _OWN_ID.match(id_):
            return ox.NamedNode(id_)
    return named(id_)


def named(id_: str) -> ox.NamedNode:
    return ox.NamedNode(NODES + quote(id_, safe=":/"))


def id_of(iri: str) -> str:
    """The id that `resource` or `named` made this IRI of."""
    return unquote(iri.removeprefix(NODES)) if iri.startswith(NODES) else iri


def value(text: str, datatype: str | None, language: str | None) -> Term:
    if datatype or language:
        return ox.Literal(
            text, datatype=ox.NamedNode(datatype) if datatype else None, language=language
        )
    return ox.Literal(text) if text.startswith("<<(") else resource(text)


def file_iri(source: str) -> ox.NamedNode:
    return ox.NamedNode(f"file:///{quote(source)}")


def said_of(subject: Resource, said: Said) -> Iterator[ox.Quad]:
    """Properties are given by their IRIs, or by their names in Semanta's own namespace."""
    for name, given in said.items():
        if given is not None:
            object_ = ox.Literal(given) if isinstance(given, str | int | float) else given
            yield ox.Quad(subject, ox.NamedNode(name if ":" in name else v.SEM + name), object_)


def statement(cited: StatementEvidence) -> ox.Quad:
    return ox.Quad(
        resource(cited.subject),
        ox.NamedNode(cited.predicate),
        value(cited.object, cited.datatype, cited.language),
        resource(cited.graph) if cited.graph else None,
    )


def field_property(label: str) -> str:
    """The IRI for the label of a document's step, in a spelling that RDF/XML can write."""
    name = "_".join(re.findall(r"[\w-]+", label))
    return FIELDS + (name if name[:1].isalpha() else f"_{name}")


def field_statement(start: Node, label: str, end: Node) -> ox.Quad:
    predicate = ox.NamedNode(field_property(label))
    object_ = ox.Literal(end.label) if end.kind == "value" else resource(end.id)
    return ox.Quad(resource(start.id), predicate, object_)


def description(node: Node) -> Iterator[ox.Quad]:
    subject = resource(node.id)
    yield ox.Quad(subject, LABEL, ox.Literal(node.label))
    yield from (ox.Quad(subject, TYPE, resource(each)) for each in node.types)


def usable_prefixes(prefixes: Mapping[str, str]) -> dict[str, str]:
    """Those that every syntax can declare."""
    usable = {}
    for prefix, namespace in prefixes.items():
        with suppress(ValueError):
            if _PREFIX.fullmatch(prefix) and not prefix.lower().startswith("xml"):
                usable[prefix] = ox.NamedNode(namespace).value
    return usable
