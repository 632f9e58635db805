"""From an RDF file to its statements, as numbers into a table of its terms."""

import codecs
import io
import re
from array import array
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyoxigraph as ox
from lxml import etree

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.model.tables import Array, Strings, ints, longs
from semanta.model.words import key
from semanta.sources.decoding import opened, read_text, wide_encoding
from semanta.sources.xml import base_iri, parse_xml, without_declaration

IRI, BLANK = 0, 1
"""The forms of terms that are not literals. A literal's form is its datatype or `@language`."""
RESOURCE_FORMS = ("iri", "blank")
DEFAULT_GRAPH = -1

_REPORT_EVERY = 1 << 18
_POSITION = re.compile(r"^Parser error (at|between) line .*?: ")


@dataclass(frozen=True)
class ParsedRdf:
    texts: Strings
    forms: Array
    form_names: list[str]
    keys: Array
    """Equal across files exactly when the terms are the same."""
    quads: Array
    """Subject, predicate, object and graph of each statement."""
    prefixes: dict[str, str]


def read_rdf(
    folder: Path, name: str, syntax: ox.RdfFormat, advance: Callable[[int], None]
) -> tuple[ParsedRdf, tuple[Problem, ...]]:
    """Read a whole file or none of it. `advance` is told how many bytes have been read."""
    if syntax not in (ox.RdfFormat.RDF_XML, ox.RdfFormat.JSON_LD):
        with opened(folder / name) as (stream, position):
            head = stream.read(3)
            if not wide_encoding(head):
                stream.seek(3 if head == codecs.BOM_UTF8 else 0)
                try:
                    return _collect(stream, name, syntax, lambda: advance(position())), ()
                except SyntaxError as error:
                    if "UTF-8" not in error.msg:
                        raise _unreadable(error, syntax, error.lineno) from None
    decoded = read_text(folder / name)
    text, problems = decoded.text, decoded.problems
    checked = text
    if syntax == ox.RdfFormat.RDF_XML:
        # Our own XML reader vouches for well-formedness and bounds the expansion of entities.
        tree = parse_xml(text, folder, name)
        text = without_declaration(text)
        checked = etree.tostring(tree.root, encoding="unicode")
        problems += tree.problems
    try:
        return _collect(io.BytesIO(checked.encode()), name, syntax, lambda: None), problems
    except SyntaxError as error:
        line = error.lineno or _failing_line(text, name, syntax)
        raise _unreadable(error, syntax, line) from None


def _collect(
    stream: IO[bytes], name: str, syntax: ox.RdfFormat, report: Callable[[], None]
) -> ParsedRdf:
    parser = ox.parse(stream, syntax, base_iri=base_iri(name))
    numbers: dict[Any, int] = {ox.DefaultGraph(): DEFAULT_GRAPH}
    number, quads = numbers.setdefault, array("i")
    for quad in parser:
        for term in (quad.subject, quad.predicate, quad.object, quad.graph_name):
            quads.append(number(term, len(numbers) - 1))
        if not len(quads) % _REPORT_EVERY:
            report()
    del numbers[ox.DefaultGraph()]
    table = np.frombuffer(quads, np.int32).reshape(-1, 4)
    if syntax == ox.RdfFormat.N3:
        table = table[table[:, 3] == DEFAULT_GRAPH]  # a formula is quoted, not asserted
    return _tabulate(numbers, name, table, dict(parser.prefixes))


def _tabulate(terms: Iterable[Any], name: str, quads: Array, prefixes: dict[str, str]) -> ParsedRdf:
    # Blank nodes are numbered in order under their file's name: scoped, and stable across runs.
    scope = f"_:{key(name) & (2**64 - 1):016x}-"
    form_numbers = {form: number for number, form in enumerate(RESOURCE_FORMS)}
    texts: list[str] = []
    forms, keys = [], []
    for term in terms:
        if isinstance(term, ox.NamedNode):
            text, form = term.value, IRI
            keys.append(key(text))
        elif isinstance(term, ox.BlankNode):
            text, form = f"{scope}{len(texts)}", BLANK
            keys.append(key(text))
        else:
            if isinstance(term, ox.Literal):
                text = term.value
                form_name = f"@{term.language}" if term.language else term.datatype.value
            else:
                text, form_name = f"<<( {term} )>>", "triple"
            form = form_numbers.setdefault(form_name, len(form_numbers))
            keys.append(key(f'"{form_name}"{text}'))
        texts.append(text)
        forms.append(form)
    return ParsedRdf(
        Strings.of(texts), ints(forms), list(form_numbers), longs(keys), quads, prefixes
    )


class _LineByLine(io.BytesIO):
    """Hands a parser no more than a line at a time, so that its position shows where it failed."""

    def read(self, size: int | None = -1, /) -> bytes:
        return self.readline(size)


def _failing_line(text: str, name: str, syntax: ox.RdfFormat) -> int | None:
    data = text.encode()
    stream = _LineByLine(data)
    try:
        for _ in ox.parse(stream, syntax, base_iri=base_iri(name)):
            pass
    except SyntaxError:
        return data.count(b"\n", 0, max(stream.tell() - 1, 0)) + 1
    return None


def _unreadable(error: SyntaxError, syntax: ox.RdfFormat, line: int | None) -> UnreadableSource:
    cause = _POSITION.sub("", error.msg)
    if "remote context" in cause.lower() or "LoadDocumentCallback" in cause:
        cause = "its @context is an address, and none is ever fetched. Put the context in the file."
    return UnreadableSource(f"Not valid {syntax.name}: {cause}", line)
