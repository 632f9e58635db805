"""The lines of statements, which the parser does not give."""

import io
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice, pairwise
from typing import IO, Any

import pyoxigraph as ox

Parse = Callable[[Any], Iterable[ox.Quad]]


class _LineByLine(io.RawIOBase):
    """Hands a parser no more than a line at a time, and so knows which it has come to."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self._is_at_start, self.line = stream, True, 0

    def read(self, size: int = -1, /) -> bytes:
        if data := self._stream.readline(size):
            self.line, self._is_at_start = self.line + self._is_at_start, data[-1:] == b"\n"
        return data


def lines_of_rows(parse: Parse, stream: IO[bytes], rows: list[int]) -> list[int]:
    """Where the statements with these rising numbers end."""
    lines, found = _LineByLine(stream), []
    with suppress(SyntaxError):  # RDF/XML may need a DTD, which this parser does not read
        quads = iter(parse(lines))
        for before, row in pairwise([-1, *rows]):
            found += [lines.line for _ in islice(quads, row - before - 1, row - before)]
    return found


def failing_line(parse: Parse, stream: IO[bytes]) -> int | None:
    lines = _LineByLine(stream)
    try:
        for _ in parse(lines):
            pass
    except SyntaxError:
        return lines.line
    return None


def lines_in_json(text: str, values: Iterable[str]) -> list[int]:
    """Where each first stands. The parser reads a whole object before it gives a statement."""
    found = []
    for value in values:
        last = value.rpartition("/")[2] or value
        spellings = (json.dumps(value), json.dumps(value, ensure_ascii=False), f'{last}"')
        places = [at for each in spellings if (at := text.find(each)) >= 0]
        found += [text.count("\n", 0, at) + 1 for at in places[:1]]
    return found
