"""Which syntax a file has.

Among XML, tables, JSON and RDF, the content decides where it disagrees with the suffix. Any other
format in the registry is known by its suffix alone.
"""

import re
from contextlib import suppress
from pathlib import Path

from pyoxigraph import RdfFormat

from semanta.base.errors import UnreadableSource
from semanta.base.iris import RDF
from semanta.ingest.files.compression import read_start
from semanta.ingest.files.discovery import File, suffix_of
from semanta.ingest.files.encoding import wide_encoding
from semanta.ingest.readers.json_reader import JSON_LINES
from semanta.ingest.readers.registry import RDF_SUFFIXES, known_suffixes, reader_for_suffix
from semanta.ingest.readers.tabular.csv_rows import is_table
from semanta.ingest.readers.xml.parser import Syntax

HEAD = 1 << 16
"""So many bytes are looked at."""
_AS_CSV = "Workbooks are not read. Save each sheet as CSV (UTF-8)."
_WORKBOOK_SUFFIXES = (".xlsx", ".xls", ".xlsm", ".ods", ".numbers")
_SIGNATURES = {
    b"PK\x03\x04": "This is a zip archive or an office file. Give an archive the suffix .zip; "
    "save a workbook's sheets as CSV (UTF-8).",
    b"\xd0\xcf\x11\xe0": f"This is an office file. {_AS_CSV}",
    b"%PDF-": "This is a PDF, which is not read. Convert it or move it out.",
    b"7z\xbc\xaf": "Archives of 7-Zip are not read. Unpack it, or make a zip archive.",
    b"Rar!\x1a": "RAR archives are not read. Unpack it, or make a zip archive.",
    b"\x28\xb5\x2f\xfd": "Zstandard is not read. Unpack it, or use gzip.",
}
_SIGNED = tuple(_SIGNATURES)

_XML_START = re.compile(r"\s*<(\?|!|[^\W\d][\w.-]*(:[\w.-]+)?(\s|/?>))")
_SURE_XML = re.compile(r"\s*<(\?xml\s|!--|![dD][oO][cC]|[\w.:-]+\s+[\w.:-]+\s*=\s*[\"'])")
_WHOLE_ELEMENT = re.compile(r'^[^"]*?<([\w:.-]+)>[^<]*</\1>|^\s*<[\w:.-]+>\s*<[\w:.-]+\s+[\w:.-]+=')
_RDF_ROOT = re.compile(r"<([\w.-]+:)?RDF[\s>]|<[^<>]*\srdf:about\s*=")
_IRI = r"<[A-Za-z][\w+.-]*:[^<>\s]*>"
_TURTLE_START = re.compile(
    rf"(?:\s|#[^\r\n]*)*+(?:@?(?i:prefix\s+[\w.-]*:|base)\s*<|(?:{_IRI}|_:\S+) +(?:a\s|{_IRI}))"
)
_JSON_START = re.compile(r'\s*(?:\[\s*)*\{\s*"(?:[^"\\]|\\.)*+"\s*:')
_IRI_OR_KEYWORD = re.compile(r'"(@\w+|[\w+.-]+:[^"]*)"\s*:')
_LIKE_RDF = re.compile(r"\s*[\[{(]|[^\n]*[:<#]")
_JSON_LD_KEY = re.compile(r'"@(id|graph|type)"\s*:')


def syntax_of_file(folder: Path, name: str) -> RdfFormat | Syntax:
    return syntax_of(name, read_start(str(folder / name), HEAD))


def stands_alone(folder: Path, file: File) -> bool:
    """Whether it is RDF of a syntax that can need no DTD or context."""
    with suppress(UnreadableSource):
        if not file.refusal and not isinstance(syntax := syntax_of_file(folder, file.name), str):
            return syntax not in (RdfFormat.RDF_XML, RdfFormat.JSON_LD)
    return False


def syntax_of(name: str, start: bytes) -> RdfFormat | Syntax:
    suffix, start = ".xml" if name.endswith(".xml") else suffix_of(name), start[:HEAD]
    reader = reader_for_suffix(suffix)
    if reader and not reader.is_sniffed:
        return reader.syntax
    by_suffix = reader.syntax if reader else None
    if start.startswith(_SIGNED) or start[257:263] in (b"ustar\0", b"ustar "):
        raise UnreadableSource(_AS_CSV if suffix in _WORKBOOK_SUFFIXES else _foreign(start))
    head = start.decode(wide_encoding(start) or "utf-8", "ignore").lstrip("\ufeff")
    named = RDF_SUFFIXES.get(suffix)
    # `<a> <b> <c> .` begins as XML would, and so does a table with the heading `<id>`.
    is_claimed = by_suffix == "table" or named not in (None, RdfFormat.RDF_XML)
    is_turtle = _TURTLE_START.match(head)
    if not is_turtle and (_is_surely_xml if is_claimed else is_xml)(head):
        return _of_xml(head, named == RdfFormat.RDF_XML)
    if _JSON_START.match(head):
        return _of_json(head, name, suffix)
    if is_turtle and named in (None, RdfFormat.JSON_LD):
        return RdfFormat.TURTLE
    if named and (_LIKE_RDF.match(head.lstrip()) or not is_table(head)):
        return RdfFormat.TURTLE if named == RdfFormat.RDF_XML else named
    if by_suffix == "table" or (head.lstrip()[:1] not in "[{<" and is_table(head)):
        return "table"
    if by_suffix:
        return by_suffix
    if suffix in _WORKBOOK_SUFFIXES:
        raise UnreadableSource(_AS_CSV)
    known = ", ".join(each for each in known_suffixes() if each != ".xml")
    raise UnreadableSource(
        f"This is neither XML nor a file with a known suffix ({known}). "
        "Rename it, convert it or move it out."
    )


def is_xml(text: str) -> bool:
    return bool(_XML_START.match(text))


def _is_surely_xml(head: str) -> bool:
    return bool(_SURE_XML.match(head) or (is_xml(head) and _WHOLE_ELEMENT.search(head)))


def _foreign(start: bytes) -> str:
    return next(
        (cause for signature, cause in _SIGNATURES.items() if start.startswith(signature)),
        "Tar archives are not read. Unpack it, or make a zip archive.",
    )


def _of_xml(head: str, is_named_rdf: bool) -> RdfFormat | Syntax:
    if is_named_rdf and "<Ontology" in head and "ontologyIRI" in head:
        raise UnreadableSource("OWL/XML is not an RDF syntax. Save it as RDF/XML or Turtle.", 1)
    if is_named_rdf and (RDF in head or "rdf:" in head):
        return RdfFormat.RDF_XML
    if RDF in head:
        root = re.search(r"<[^\W\d]", re.sub(r"<!--.*?(-->|\Z)", "", head, flags=re.DOTALL))
        if root and _RDF_ROOT.match(root.string, root.start()):
            return RdfFormat.RDF_XML
    return "xml"


def _of_json(head: str, name: str, suffix: str) -> RdfFormat | Syntax:
    plain = JSON_LINES.syntax if suffix in JSON_LINES.suffixes else "json"
    is_linked = (
        '"@context"' in head
        or (name.startswith("ontologies/") and _JSON_LD_KEY.search(head))
        or (suffix in RDF_SUFFIXES and _IRI_OR_KEYWORD.search(head))
    )
    return RdfFormat.JSON_LD if is_linked and plain == "json" else plain
