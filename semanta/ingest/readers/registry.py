"""The formats that are read. A new document format is a module with a `Reader`, listed here."""

from pyoxigraph import RdfFormat

from semanta.ingest.readers.json_reader import JSON, JSON_LINES
from semanta.ingest.readers.reader import Reader
from semanta.ingest.readers.tabular.reader import TABLE
from semanta.ingest.readers.xml_reader import XML

READERS = [
    XML,
    TABLE,
    JSON,
    JSON_LINES,
]

RDF_SUFFIXES = {
    ".ttl": RdfFormat.TURTLE,
    ".turtle": RdfFormat.TURTLE,
    ".nt": RdfFormat.N_TRIPLES,
    ".nq": RdfFormat.N_QUADS,
    ".trig": RdfFormat.TRIG,
    ".n3": RdfFormat.N3,
    ".jsonld": RdfFormat.JSON_LD,
    ".rdf": RdfFormat.RDF_XML,
    ".rdfs": RdfFormat.RDF_XML,
    ".owl": RdfFormat.RDF_XML,
}


def reader_of(syntax: str) -> Reader:
    return next(reader for reader in READERS if reader.syntax == syntax)


def reader_for_suffix(suffix: str) -> Reader | None:
    return next((reader for reader in READERS if suffix in reader.suffixes), None)


def known_suffixes() -> list[str]:
    return [*(suffix for reader in READERS for suffix in reader.suffixes), *RDF_SUFFIXES]
