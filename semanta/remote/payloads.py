"""The statements in the body of a reply."""

import re
import tempfile
from pathlib import Path

import pyoxigraph as ox
from lxml import etree

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.discovery import suffix_of
from semanta.ingest.files.encoding import decode
from semanta.ingest.readers.detect import is_xml
from semanta.ingest.readers.json_reader import check_json
from semanta.ingest.readers.rdf.depth_limit import refuse_deep_terms
from semanta.ingest.readers.xml.parser import parse_xml
from semanta.remote.http_client import Reply

_VAGUE = ("", "text/plain", "application/octet-stream", "application/xml", "text/xml")
_TURTLE_START = re.compile(r"\s*(?:[<@#]|_:|(?i:prefix|base)\s|$)")


class NoRdf(UnreadableSource):
    """It does not claim to be."""


def statements_in(reply: Reply) -> list[ox.Triple]:
    """Its own graph names are dropped, and its blank nodes are like no others."""
    kind = reply.headers.get("Content-Type", "").partition(";")[0].strip().lower()
    text = decode(reply.body).text
    syntax = (
        _guessed(reply.url.path, text) if kind in _VAGUE else ox.RdfFormat.from_media_type(kind)
    )
    if syntax is None or (kind == "application/json" and '"@' not in text):
        raise NoRdf(f"It is {kind or 'of no type':.80}, not RDF.")
    if syntax == ox.RdfFormat.RDF_XML:
        # Our XML reader bounds the expansion of entities, and finds no file in an empty folder.
        with tempfile.TemporaryDirectory() as empty:
            text = etree.tostring(parse_xml(text, Path(empty), "reply").root, encoding="unicode")
    elif syntax == ox.RdfFormat.JSON_LD:
        check_json(text)
    else:
        refuse_deep_terms([text.encode()])
    try:
        quads = ox.parse(text, syntax, base_iri=str(reply.url), rename_blank_nodes=True)
        is_quoting = syntax == ox.RdfFormat.N3
        return [q.triple for q in quads if not is_quoting or q.graph_name == ox.DefaultGraph()]
    except (SyntaxError, ValueError) as error:
        if "LoadDocumentCallback" in str(error):
            raise UnreadableSource(
                "Its JSON-LD context is elsewhere, and is not fetched."
            ) from None
        raise UnreadableSource(f"Not valid {syntax.name}: {error}") from None


def _guessed(path: str, text: str) -> ox.RdfFormat | None:
    if (suffix := suffix_of(path)) in (".ttl", ".nt", ".nq", ".trig", ".n3", ".jsonld"):
        return ox.RdfFormat.from_extension(suffix[1:])
    if is_xml(text):
        return ox.RdfFormat.RDF_XML if "RDF" in text[:8192] else None
    return ox.RdfFormat.TURTLE if _TURTLE_START.match(text) else None
