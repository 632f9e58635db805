"""From an RDF file to its statements. What is left out is always told, with its lines."""

import codecs
import io
import tempfile
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO, Any

import numpy as np
import pyoxigraph as ox
from lxml import etree

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.compression import chunks_of, opened, read_start
from semanta.ingest.files.encoding import Decoding, read_text, wide_encoding
from semanta.ingest.files.settings import Format
from semanta.ingest.readers.rdf import ntriples_fast
from semanta.ingest.readers.rdf.datatypes import ill_typed
from semanta.ingest.readers.rdf.depth_limit import refuse_deep_terms
from semanta.ingest.readers.rdf.json_ld import with_contexts
from semanta.ingest.readers.rdf.lenient import Sifting
from semanta.ingest.readers.rdf.line_numbers import failing_line, lines_in_json, lines_of_rows
from semanta.ingest.readers.rdf.problems import MOST_LINES, Faults, cause_of
from semanta.ingest.readers.rdf.pull_header import read_sizes
from semanta.ingest.readers.rdf.repair import Mending
from semanta.ingest.readers.rdf.term_table import DEFAULT_GRAPH, ParsedRdf, collect
from semanta.ingest.readers.xml.parser import (
    SeveralDocuments,
    base_iri,
    parse_xml,
    without_declaration,
)
from semanta.model.results import Problem

Rdf = ox.RdfFormat
_BY_LINES = (Rdf.N_TRIPLES, Rdf.N_QUADS)
_WIDER = {
    Rdf.N_TRIPLES: (Rdf.N_QUADS, Rdf.TRIG),
    Rdf.N_QUADS: (Rdf.TRIG,),
    Rdf.TURTLE: (Rdf.TRIG, Rdf.N_QUADS),
    Rdf.TRIG: (Rdf.N_QUADS,),
}
"""What a file may be if it is not what its suffix says."""
_BLOCK = 1 << 22


def read_rdf(
    folder: Path, name: str, syntax: Rdf, format_: Format, advance: Callable[[int], None]
) -> tuple[ParsedRdf, tuple[Problem, ...]]:
    """`advance` is told how many bytes have been read."""
    reading = _Reading(folder, name, syntax, format_, advance)
    parsed = reading.read()
    if reading.faults and (format_.strict or not len(parsed.quads)):
        raise reading.faults[0].refusal("reading is strict" if format_.strict else "that is all")
    if not (len(parsed.quads) or parsed.prefixes):
        reading.problems.append(Problem("warning", None, "It has no statements."))
    if syntax == Rdf.N3:  # a formula is quoted, not asserted
        parsed = replace(parsed, quads=parsed.quads[parsed.quads[:, 3] == DEFAULT_GRAPH])
    sizes, about_pull = read_sizes(folder / name) if syntax in _BY_LINES else (None, ())
    told = (*reading.problems, *(each.problem() for each in reading.faults), *about_pull)
    return replace(parsed, sizes=sizes), told


class _Reading:
    def __init__(
        self, folder: Path, name: str, syntax: Rdf, format_: Format, advance: Callable[[int], None]
    ) -> None:
        self._folder, self._name, self._path = folder, name, folder / name
        self._syntax, self._format, self._advance = syntax, format_, advance
        self._base = base_iri(name)
        self.problems: list[Problem] = []
        self.faults: list[Faults] = []

    def read(self) -> ParsedRdf:
        if self._syntax == Rdf.RDF_XML:
            return self._xml()
        if self._syntax == Rdf.JSON_LD:
            return self._json()
        with opened(self._path) as (stream, position):
            if not wide_encoding(head := stream.read(3)):
                start = 3 if head == codecs.BOM_UTF8 else 0
                with suppress(SyntaxError):
                    return self._sound(stream, start, lambda: self._advance(position()))
        with tempfile.TemporaryFile() as copy:
            copy.writelines(piece.encode(errors="surrogateescape") for piece in self._text())
            try:
                return self._sound(copy)
            except SyntaxError as error:
                refusal = self._refusal(error, error.lineno)
            with suppress(SyntaxError):
                other = None if self._format.strict else self._as_another_syntax(copy)
                if parsed := other or self._mended(copy):
                    return parsed
        raise refusal

    def _text(self) -> Iterator[str]:
        chunks = partial(chunks_of, self._path, _BLOCK)
        try:
            decoding = Decoding(read_start(str(self._path), _BLOCK), chunks, self._format.encoding)
        except UnreadableSource:
            if self._syntax not in _BY_LINES:
                raise
            # Stray bytes in a dump cost only their lines.
            yield from codecs.iterdecode(chunks(), "utf-8-sig", "surrogateescape")
        else:
            self.problems += decoding.problems
            yield from decoding.pieces(chunks())

    def _sound(
        self, stream: IO[bytes], start: int = 0, report: Callable[[], None] = lambda: None
    ) -> ParsedRdf:
        """Raises `SyntaxError` at any fault in the syntax."""

        def rewound() -> IO[bytes]:
            stream.seek(start)
            return stream

        parsed = None
        if is_large := self._syntax in _BY_LINES and ntriples_fast.is_large(rewound()):
            parsed = ntriples_fast.scanned(rewound(), self._name, self._syntax, report)
        if not parsed:
            rewound()
            refuse_deep_terms(iter(lambda: stream.read(_BLOCK) + stream.readline(), b""))
            if is_large:  # it most likely has a fault, and parsing alone finds that sooner
                deque(self._parse(rewound()), 0)
            parsed = collect(self._parse(rewound()), self._name, report)
        self._check_types(parsed, lambda rows: lines_of_rows(self._parse, rewound(), rows))
        return parsed

    def _as_another_syntax(self, stream: IO[bytes]) -> ParsedRdf | None:
        named = self._syntax
        for self._syntax in _WIDER.get(named, ()):
            with suppress(SyntaxError):
                stream.seek(0)
                deque(self._parse(stream), 0)
                parsed = self._sound(stream)
                self.problems.append(Problem("note", None, f"It is read as {self._syntax.name}."))
                return parsed
        self._syntax = named
        return None

    def _mended(self, stream: IO[bytes]) -> ParsedRdf | None:
        mending = Mending(self._syntax, self._base)
        stream.seek(0)
        if self._syntax in _BY_LINES:
            lines = (line.decode(errors="surrogateescape") for line in stream)
            with tempfile.TemporaryFile() as mended:
                mended.writelines(map(str.encode, mending.sound_lines(lines)))
                parsed = self._sound(mended) if mending.is_bearable else None
        else:
            text = mending.with_marks(stream.read().decode())
            if self._syntax == Rdf.TURTLE:
                text = mending.without_broken_passages(text)
            if not mending.is_bearable:
                return None
            parser, data = self._parse(text), text.encode()
            parsed = collect(mending.unmarked(parser), self._name)
            parsed = replace(parsed, prefixes=mending.sound_prefixes(parser.prefixes))

            def parse(stream: IO[bytes]) -> Iterable[ox.Quad]:
                return filter(mending.is_unmarked, self._parse(stream))

            self._check_types(parsed, partial(lines_of_rows, parse, io.BytesIO(data)))
        self.faults[:0] = mending.faults
        return parsed if mending.faults or not self._format.strict else None

    def _xml(self) -> ParsedRdf:
        decoded = read_text(self._path, self._format.encoding)
        try:
            # Our own XML reader vouches for well-formedness and bounds the expansion of entities.
            tree = parse_xml(decoded.text, self._folder, self._name)
        except SeveralDocuments as error:
            advice = "Give each RDF/XML document a file of its own."
            raise UnreadableSource(f"{error.cause} {advice}", error.line) from None
        self.problems += decoded.problems + tree.problems
        checked, written = etree.tostring(tree.root), without_declaration(decoded.text).encode()

        def lines(rows: list[int]) -> list[int]:
            return lines_of_rows(partial(self._parse, lenient=True), io.BytesIO(written), rows)

        try:
            parsed = collect(self._parse(checked), self._name)
        except SyntaxError as error:
            sifting = Sifting()
            try:
                parsed = collect(sifting.sound(self._parse(checked, lenient=True)), self._name)
                if not sifting.found_a_cause:
                    raise error
            except SyntaxError as other:
                raise self._refusal(
                    other, self._failing_line(written, other is not error)
                ) from None
            self.faults += sifting.faults(lines(sifting.first_rows))
            self._check_types(parsed, lambda rows: lines(sifting.as_parsed(rows)))
            return parsed
        self._check_types(parsed, lines)
        return parsed

    def _json(self) -> ParsedRdf:
        decoded, sifting = read_text(self._path, self._format.encoding), Sifting()
        self.problems += decoded.problems
        text = with_contexts(decoded.text, self._folder, self._format.contexts)
        try:
            # Unless it is lenient, the parser drops what is invalid without a word.
            parser = self._parse(text, lenient=True)
            parsed = collect(sifting.sound(parser), self._name)
        except SyntaxError as error:
            raise self._refusal(error, error.lineno if text is decoded.text else None) from None
        parsed = replace(parsed, prefixes=dict(parser.prefixes))
        self.faults += sifting.faults(lines_in_json(decoded.text, sifting.first_texts))

        def lines(rows: list[int]) -> list[int]:
            return lines_in_json(decoded.text, [parsed.texts[parsed.quads[row, 2]] for row in rows])

        self._check_types(parsed, lines)
        return parsed

    def _check_types(self, parsed: ParsedRdf, lines_of: Callable[[list[int]], list[int]]) -> None:
        if not len(terms := ill_typed(parsed)):
            return
        rows = np.flatnonzero(np.isin(parsed.quads[:, 2], terms))
        first = parsed.quads[rows[0], 2]
        datatype = parsed.form_names[parsed.forms[first]].rpartition("#")[2]
        faults = Faults("statement", "with an ill-typed literal", "loaded as written", "note")
        faults.add(f"“{parsed.texts[first]:.80}” is no xsd:{datatype}", None, count=len(rows))
        faults.place(lines_of(rows[: MOST_LINES + 1].tolist()))
        self.faults.append(faults)

    def _parse(self, source: Any, *, lenient: bool = False) -> ox.QuadParser:
        return ox.parse(source, self._syntax, base_iri=self._base, lenient=lenient)

    def _failing_line(self, data: bytes, lenient: bool) -> int | None:
        return failing_line(partial(self._parse, lenient=lenient), io.BytesIO(data))

    def _refusal(self, error: SyntaxError, line: int | None) -> UnreadableSource:
        return UnreadableSource(f"Not valid {self._syntax.name}: {cause_of(error)}", line)
