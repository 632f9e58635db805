"""Reading one file, whatever it holds."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from pyoxigraph import RdfFormat

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.model.vocabulary import RDF
from semanta.sources.decoding import opened, read_text, wide_encoding
from semanta.sources.listing import File
from semanta.sources.rdf import ParsedRdf, read_rdf
from semanta.sources.records import ParsedDocument, read_records
from semanta.sources.xml import parse_xml

_SYNTAXES = {
    ".ttl": RdfFormat.TURTLE,
    ".turtle": RdfFormat.TURTLE,
    ".nt": RdfFormat.N_TRIPLES,
    ".nq": RdfFormat.N_QUADS,
    ".trig": RdfFormat.TRIG,
    ".n3": RdfFormat.N3,
    ".jsonld": RdfFormat.JSON_LD,
}
_RDF_XML_SUFFIXES = (".rdf", ".rdfs", ".owl")
_COMPRESSED = re.compile(r"\.(gz|bz2|xz)$")
_XML_START = re.compile(r"\s*<(\?|!|[^\W\d][\w.-]*(:[\w.-]+)?(\s|/?>))")
_RDF_ROOT = re.compile(r"<([\w.-]+:)?RDF[\s>]")


@dataclass(frozen=True)
class Parsed:
    """What a file holds: statements, a document, or neither if it could not be read."""

    rdf: ParsedRdf | None
    document: ParsedDocument | None
    problems: tuple[Problem, ...]


def read_source(folder: Path, file: File, advance: Callable[[int], None]) -> Parsed:
    try:
        if file.refusal:
            raise UnreadableSource(file.refusal)
        syntax = _rdf_syntax(folder, file.name)
        if syntax is not None:
            rdf, problems = read_rdf(folder, file.name, syntax, advance)
            return Parsed(rdf, None, problems)
        decoded = read_text(folder / file.name)
        tree = parse_xml(decoded.text, folder, file.name)
        return Parsed(None, read_records(tree), decoded.problems + tree.problems)
    except UnreadableSource as error:
        return Parsed(None, None, (Problem("error", error.line, error.cause),))


def _suffix(name: str) -> str:
    return PurePosixPath(_COMPRESSED.sub("", name.lower())).suffix


def is_plain_rdf(name: str) -> bool:
    """Whether the name promises RDF in a syntax that is not XML."""
    return _suffix(name) in _SYNTAXES


def _rdf_syntax(folder: Path, name: str) -> RdfFormat | None:
    """The file's RDF syntax, or None for a document. Where suffixes mislead, content decides."""
    suffix = _suffix(name)
    with opened(folder / name) as (stream, _):
        start = stream.read(8192)
    head = start.decode(wide_encoding(start) or "utf-8-sig", "ignore")
    is_xml = bool(_XML_START.match(head))
    if is_xml and RDF in head and _root_is_rdf(head):
        return RdfFormat.RDF_XML
    if suffix in _SYNTAXES:
        return _SYNTAXES[suffix]
    if suffix in _RDF_XML_SUFFIXES:
        if is_xml and "<Ontology" in head and "ontologyIRI" in head:
            raise UnreadableSource("OWL/XML is not an RDF syntax. Save it as RDF/XML or Turtle.", 1)
        return RdfFormat.RDF_XML if is_xml else RdfFormat.TURTLE
    if suffix == ".json" and (
        (name.startswith("ontologies/") and '"@' in head) or "@context" in head
    ):
        return RdfFormat.JSON_LD
    if suffix == ".xml" or is_xml:
        return None
    raise UnreadableSource(
        "This is neither XML nor RDF with a known suffix "
        f"({', '.join([*_SYNTAXES, *_RDF_XML_SUFFIXES])}). Rename it, convert it or move it out."
    )


def _root_is_rdf(head: str) -> bool:
    root = re.search(r"<[^\W\d]", re.sub(r"<!--.*?-->", "", head, flags=re.DOTALL))
    return bool(root and _RDF_ROOT.match(root.string, root.start()))
