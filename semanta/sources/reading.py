"""Reading one file, whatever it holds."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from pyoxigraph import RdfFormat

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.model.vocabulary import RDF
from semanta.sources.decoding import opened, wide_encoding
from semanta.sources.listing import File, suffix_of
from semanta.sources.rdf import ParsedRdf, read_rdf
from semanta.sources.records import ParsedDocument, read_records
from semanta.sources.settings import Format
from semanta.sources.trees import JSON_SUFFIXES, TABLE_SUFFIXES, read_tree
from semanta.sources.validation import Schemas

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
_SPREADSHEET_SUFFIXES = (".xlsx", ".xls", ".xlsm", ".ods", ".numbers")
_XML_START = re.compile(r"\s*<(\?|!|[^\W\d][\w.-]*(:[\w.-]+)?(\s|/?>))")
_RDF_ROOT = re.compile(r"<([\w.-]+:)?RDF[\s>]")


@dataclass(frozen=True)
class Parsed:
    """What a file holds: statements, a document, or neither if it could not be read."""

    rdf: ParsedRdf | None
    document: ParsedDocument | None
    problems: tuple[Problem, ...]
    valid: bool | None = None


def read_source(
    folder: Path, file: File, format_: Format, schemas: Schemas, advance: Callable[[int], None]
) -> Parsed:
    try:
        if file.refusal:
            raise UnreadableSource(file.refusal)
        syntax = rdf_syntax(folder, file.name)
        if syntax is not None:
            rdf, problems = read_rdf(folder, file.name, syntax, advance)
            return Parsed(rdf, None, problems)
        tree = read_tree(folder, file.name, format_)
        document, notes = read_records(tree, format_.records)
        valid = None
        if format_.xsd and tree.syntax == "xml":
            valid, faults = schemas.validate(tree, format_.xsd)
            notes += faults
        return Parsed(None, document, (*tree.problems, *notes), valid)
    except UnreadableSource as error:
        return Parsed(None, None, (Problem("error", error.line, error.cause),))


def is_xml(text: str) -> bool:
    return bool(_XML_START.match(text))


def is_plain_rdf(name: str) -> bool:
    """Whether the name promises RDF in a syntax that is not XML."""
    return suffix_of(name) in _SYNTAXES


def rdf_syntax(folder: Path, name: str) -> RdfFormat | None:
    """The file's RDF syntax, or None for a document. Where suffixes mislead, content decides."""
    suffix = suffix_of(name)
    with opened(folder / name) as (stream, _):
        start = stream.read(8192)
    head = start.decode(wide_encoding(start) or "utf-8-sig", "ignore")
    if is_xml(head) and RDF in head and _root_is_rdf(head):
        return RdfFormat.RDF_XML
    if suffix in _SYNTAXES:
        return _SYNTAXES[suffix]
    if suffix in _RDF_XML_SUFFIXES:
        if is_xml(head) and "<Ontology" in head and "ontologyIRI" in head:
            raise UnreadableSource("OWL/XML is not an RDF syntax. Save it as RDF/XML or Turtle.", 1)
        return RdfFormat.RDF_XML if is_xml(head) else RdfFormat.TURTLE
    if suffix == ".json" and (
        (name.startswith("ontologies/") and '"@' in head) or '"@context"' in head
    ):
        return RdfFormat.JSON_LD
    if is_xml(head) or suffix in (".xml", *TABLE_SUFFIXES, *JSON_SUFFIXES):
        return None
    if suffix in _SPREADSHEET_SUFFIXES:
        raise UnreadableSource("Workbooks are not read. Save each sheet as CSV (UTF-8).")
    known = ", ".join([*TABLE_SUFFIXES, *JSON_SUFFIXES, *_SYNTAXES, *_RDF_XML_SUFFIXES])
    raise UnreadableSource(
        f"This is neither XML nor a file with a known suffix ({known}). "
        "Rename it, convert it or move it out."
    )


def _root_is_rdf(head: str) -> bool:
    root = re.search(r"<[^\W\d]", re.sub(r"<!--.*?-->", "", head, flags=re.DOTALL))
    return bool(root and _RDF_ROOT.match(root.string, root.start()))
