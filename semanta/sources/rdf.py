"""From an RDF file to its statements, as numbers into a table of its terms."""

import codecs
import io
import re
from array import array
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from operator import attrgetter
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyoxigraph as ox
from lxml import etree

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem
from semanta.model.tables import Array, Strings, ints, joined, keys_of
from semanta.model.words import key
from semanta.sources.decoding import opened, read_text, wide_encoding
from semanta.sources.pulled import Sizes, read_sizes
from semanta.sources.xml import base_iri, parse_xml, without_declaration

IRI, BLANK = 0, 1
"""The forms of terms that are not literals. A literal's form is its datatype or `@language`."""
RESOURCE_FORMS = ("iri", "blank")
DEFAULT_GRAPH = -1

_REPORT_EVERY = 1 << 18
_BY_LINES = (ox.RdfFormat.N_TRIPLES, ox.RdfFormat.N_QUADS)
_LEAST_SCANNED = 1 << 24
_TERMS_AT_ONCE = 100_000
_ENDING_A_STATEMENT = re.compile(r'(<[^>]*>|_:\S*|"([^"\\]|\\.)*"\S*)\.#')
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
    sizes: Sizes | None = None


def read_rdf(
    folder: Path, name: str, syntax: ox.RdfFormat, advance: Callable[[int], None]
) -> tuple[ParsedRdf, tuple[Problem, ...]]:
    """Read a whole file or none of it. `advance` is told how many bytes have been read."""
    parsed, problems = _read(folder, name, syntax, advance)
    sizes, about_pull = read_sizes(folder / name) if syntax in _BY_LINES else (None, ())
    return replace(parsed, sizes=sizes), problems + about_pull


def _read(
    folder: Path, name: str, syntax: ox.RdfFormat, advance: Callable[[int], None]
) -> tuple[ParsedRdf, tuple[Problem, ...]]:
    if syntax not in (ox.RdfFormat.RDF_XML, ox.RdfFormat.JSON_LD):
        with opened(folder / name) as (stream, position):
            head = stream.read(3)
            if not wide_encoding(head):
                start = 3 if head == codecs.BOM_UTF8 else 0
                if syntax in _BY_LINES and _is_large(stream):
                    stream.seek(start)
                    if scanned := _scanned(stream, name, syntax, lambda: advance(position())):
                        return scanned, ()
                stream.seek(start)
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


def _is_large(stream: IO[bytes]) -> bool:
    """Whether scanning repays the time to load its kernels. The file may be compressed."""
    return len(stream.read(_LEAST_SCANNED)) == _LEAST_SCANNED


def _scanned(
    stream: IO[bytes], name: str, syntax: ox.RdfFormat, report: Callable[[], None]
) -> ParsedRdf | None:
    """None unless it is sure to equal `_collect`, which then reads the file or finds its fault."""
    from semanta.sources.line_scanning import scan

    if not (scanned := scan(stream, report)):
        return None
    tokens, quads = scanned
    try:
        parsed = _tabulate(_terms_of(tokens), name, quads, {})
    except (SyntaxError, ValueError):
        return None
    subject, predicate, _, graph = quads.T
    graph = graph[graph != DEFAULT_GRAPH]
    forms = np.minimum(parsed.forms, BLANK + 1).astype(np.uint8)
    is_valid = (
        len(forms) == len(tokens)
        and (syntax == ox.RdfFormat.N_QUADS or not len(graph))
        and all(forms[each].max(initial=IRI) <= BLANK for each in (subject, graph))
        and forms[predicate].max(initial=IRI) == IRI
    )
    return parsed if is_valid else None


def _terms_of(tokens: Strings) -> Iterator[Any]:
    """The parser reads each token, as the object of a statement of its own."""
    for start in range(0, len(tokens), _TERMS_AT_ONCE):
        block = tokens.part(start, start + _TERMS_AT_ONCE).tolist()
        lines = "<a:> <a:> " + " .\n<a:> <a:> ".join(block) + " ."
        if ".#" in lines and any(map(_ENDING_A_STATEMENT.match, block)):
            raise ValueError("A token has a comment in it.")
        yield from map(attrgetter("object"), ox.parse(lines, ox.RdfFormat.N_TRIPLES))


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
    blocks, forms, keys, rest = list[Strings](), list[int](), [], iter(terms)
    while block := list(islice(rest, _TERMS_AT_ONCE)):
        texts, keyed = [], []
        for term in block:
            if type(term) is ox.NamedNode:
                text = whole = term.value
                form = IRI
            elif type(term) is ox.BlankNode:
                text = whole = f"{scope}{len(forms)}"
                form = BLANK
            else:
                if type(term) is ox.Literal:
                    text = term.value
                    form_name = f"@{term.language}" if term.language else term.datatype.value
                else:
                    text, form_name = f"<<( {term} )>>", "triple"
                form = form_numbers.setdefault(form_name, len(form_numbers))
                whole = f'"{form_name}"{text}'
            texts.append(text)
            keyed.append(whole)
            forms.append(form)
        blocks.append(Strings.of(texts))
        keys.append(keys_of(keyed))
    texts_of_all, form_names = Strings.concatenate(blocks), list(form_numbers)
    return ParsedRdf(texts_of_all, ints(forms), form_names, joined(keys, np.int64), quads, prefixes)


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
