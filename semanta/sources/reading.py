"""Reading files, whatever they hold."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pyoxigraph import RdfFormat

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.model.vocabulary import RDF
from semanta.sources.batches import Batch
from semanta.sources.decoding import decode, read_start, read_text, wide_encoding
from semanta.sources.listing import File, suffix_of
from semanta.sources.merging import Run
from semanta.sources.rdf import ParsedRdf, read_rdf
from semanta.sources.records import read_records
from semanta.sources.settings import Format
from semanta.sources.streaming import stream_outline
from semanta.sources.texts import Readings
from semanta.sources.trees import JSON_SUFFIXES, TABLE_SUFFIXES, tree_of
from semanta.sources.validation import Schemas
from semanta.sources.xml import XmlParser

Advance = Callable[[int], None]
"""Is told how many of a file's bytes have been read."""

PIECE = 1 << 18
"""A longer XML file is read in pieces of this many bytes, whose trees fit a processor's cache."""
_HEAD = 8192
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
    document: Run | None
    problems: tuple[Problem, ...]
    valid: bool | None = None


class _Begun(NamedTuple):
    file: File
    problems: tuple[Problem, ...]
    faults: list[Problem]
    valid: bool | None


_Batches = dict[tuple[str, str], Batch[_Begun]]
"""By syntax and rules."""


class Reader:
    """Reads many files together, since most work costs the same for one as for a thousand."""

    def __init__(self, folder: Path, schemas: Schemas, piece: int = PIECE) -> None:
        self._folder, self._schemas, self._piece = folder, schemas, piece
        self._xml, self._readings = XmlParser(folder), Readings()

    def read(self, tasks: Iterable[tuple[File, Format, Advance]]) -> Iterator[tuple[File, Parsed]]:
        """Each file with what it holds, in any order."""
        batches: _Batches = {}
        for file, format_, advance in tasks:
            try:
                if parsed := self._begin(file, format_, advance, batches):
                    yield file, parsed
            except UnreadableSource as error:
                yield file, Parsed(None, None, (Problem("error", error.line, error.cause),))
        while batches:
            for (file, problems, faults, valid), run, notes in batches.popitem()[1].finish():
                yield file, Parsed(None, run, (*problems, *notes, *faults), valid)

    def _begin(
        self, file: File, format_: Format, advance: Advance, batches: _Batches
    ) -> Parsed | None:
        """Nothing, if the file has joined a batch."""
        if file.refusal:
            raise UnreadableSource(file.refusal)
        folder, name, suffix = self._folder, file.name, _suffix(file.name)
        start = read_start(f"{folder}/{name}", most := max(self._piece, _HEAD) + 1)
        if (syntax := _syntax(name, suffix, start[:_HEAD])) is not None:
            rdf, problems = read_rdf(folder, name, syntax, advance)
            return Parsed(rdf, None, problems)
        # Validation needs the whole tree.
        is_streamed = not format_.xsd and suffix not in (*TABLE_SUFFIXES, *JSON_SUFFIXES)
        if is_streamed and len(start) > self._piece:
            outline, problems = stream_outline(
                folder, name, format_.encoding, self._readings, self._piece, advance
            )
            document, (notes,) = read_records(outline, format_.records, "xml")
            return Parsed(None, Run(document, 0, 1), (*problems, *notes))
        if len(start) < most:
            decoded = decode(start, format_.encoding)
        else:
            decoded = read_text(folder / name, format_.encoding)
        tree = tree_of(decoded, name, suffix, format_, self._xml)
        valid, faults = None, list[Problem]()
        if format_.xsd and tree.syntax == "xml":
            valid, faults = self._schemas.validate(tree, format_.xsd)
        sort = tree.syntax, repr([each.model_dump(exclude_unset=True) for each in format_.records])
        if sort not in batches:
            batches[sort] = Batch(format_.records, tree.syntax, self._readings)
        batches[sort].add(_Begun(file, tree.problems, faults, valid), tree)
        return None


def read_source(
    folder: Path, file: File, format_: Format, schemas: Schemas, advance: Advance
) -> Parsed:
    ((_, parsed),) = Reader(folder, schemas).read([(file, format_, advance)])
    return parsed


def _suffix(name: str) -> str:
    return ".xml" if name.endswith(".xml") else suffix_of(name)


def is_xml(text: str) -> bool:
    return bool(_XML_START.match(text))


def is_plain_rdf(name: str) -> bool:
    """Whether the name promises RDF in a syntax that is not XML."""
    return _suffix(name) in _SYNTAXES


def rdf_syntax(folder: Path, name: str) -> RdfFormat | None:
    """The file's RDF syntax, or None for a document. Where suffixes mislead, content decides."""
    return _syntax(name, suffix_of(name), read_start(str(folder / name), _HEAD))


def _syntax(name: str, suffix: str, start: bytes) -> RdfFormat | None:
    head = start.decode(wide_encoding(start) or "utf-8", "ignore").removeprefix("\ufeff")
    if RDF in head and is_xml(head) and _root_is_rdf(head):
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
    if suffix in (".xml", *TABLE_SUFFIXES, *JSON_SUFFIXES) or is_xml(head):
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
