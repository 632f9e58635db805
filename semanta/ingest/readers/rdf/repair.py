"""Taking what is faulty out of Turtle and its relatives. Lines keep their numbers.

A bad IRI or language tag costs only the statements that have it. A syntax error costs its line,
or in Turtle all that lies between two full stops, and only a few are borne.
"""

import re
import secrets
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import accumulate, islice

import pyoxigraph as ox

from semanta.ingest.readers.rdf.problems import Faults, bad_terms, broken, cause_of
from semanta.ingest.readers.rdf.turtle_spans import STRING, passages

MOST_BROKEN = 0.02
"""Of a file. With more, it is more likely of another syntax."""
_MARK = f"bad-{secrets.token_hex(8)}:"
_MARKED = re.compile(rf"<{_MARK}//(\d+)")
_TERM = re.compile(
    rf"""\#[^\n]* | \\. | << | <(?P<iri>[^<>\n]*)>
    | (?P<string>{STRING})(?:@(?P<tag>[^\s,;.()\[\]{{}}<\#]*))?""",
    re.VERBOSE | re.DOTALL,
)
_DIRECTIVE = re.compile(r"@(prefix|base)|^\s*(prefix|base)\s", re.IGNORECASE | re.MULTILINE)
_LINES_AT_ONCE = 500
_MOST_ROUNDS = 20


class Mending:
    def __init__(self, syntax: ox.RdfFormat, base: str) -> None:
        self._syntax, self._base = syntax, base
        self._is_by_lines = syntax in (ox.RdfFormat.N_TRIPLES, ox.RdfFormat.N_QUADS)
        self._marked: list[tuple[str, int]] = []
        self._bad, self._broken = bad_terms(), broken("line" if self._is_by_lines else "passage")
        self._size = self._broken_size = 0
        self._lost_a_directive = False
        """If so, what follows could be read with an earlier prefix or base."""

    @property
    def faults(self) -> list[Faults]:
        return [each for each in (self._broken, self._bad) if each.count]

    @property
    def is_bearable(self) -> bool:
        return self._broken_size <= MOST_BROKEN * self._size and not self._lost_a_directive

    def sound_lines(self, lines: Iterable[str]) -> Iterator[str]:
        """Of N-Triples or N-Quads, in blocks. A faulty line becomes an empty one."""
        rest, before = iter(lines), 0
        while block := list(islice(rest, _LINES_AT_ONCE)):
            if next(self._errors(text := "".join(block)), None):
                text = "".join(self._line(each, n) for n, each in enumerate(block, before + 1))
            before = self._size = before + len(block)
            yield text

    def _line(self, line: str, number: int) -> str:
        if not (error := next(self._errors(line), None)):
            return line
        self._marked.clear()
        if next(self._errors(self.with_marks(line)), None):
            self._broken.add(cause_of(error), number)
            self._broken_size += 1
        else:
            self._bad.add(self._marked[0][0], number)
        return "\n"

    def with_marks(self, text: str) -> str:
        """A bad term becomes a valid IRI or datatype that `unmarked` knows."""
        line, counted_to = 1, 0

        def marked(found: re.Match[str]) -> str:
            nonlocal line, counted_to
            if (iri := found["iri"]) is not None:
                cause = _fault_in(f"<{iri}>", None if self._is_by_lines else self._base)
            else:
                cause = "" if found["tag"] is None else _fault_in(f'""@{found["tag"]}', None)
            if not cause:
                return found[0]
            line, counted_to = line + text.count("\n", counted_to, found.end()), found.end()
            self._marked.append((cause, line))
            mark = f"<{_MARK}//{len(self._marked) - 1}/>"
            return mark if iri is not None else f"{found['string']}^^{mark}"

        return _TERM.sub(marked, text)

    def unmarked(self, quads: Iterable[ox.Quad]) -> Iterator[ox.Quad]:
        for quad in quads:
            if mark := self._mark_in(quad):
                self._bad.add(*mark)
            else:
                yield quad

    def is_unmarked(self, quad: ox.Quad) -> bool:
        return not self._mark_in(quad)

    def _mark_in(self, quad: ox.Quad) -> tuple[str, int] | None:
        found = _MARKED.search(str(quad)) if self._marked else None
        return self._marked[int(found[1])] if found else None

    @staticmethod
    def sound_prefixes(prefixes: dict[str, str]) -> dict[str, str]:
        return {name: iri for name, iri in prefixes.items() if not iri.startswith(_MARK)}

    def without_broken_passages(self, text: str) -> str:
        """Of Turtle. The parser's own recovery does not say what it passes over."""
        self._size, starts = len(text), None
        for _ in range(_MOST_ROUNDS):
            if not self.is_bearable or not (errors := list(self._errors(text))):
                break
            starts = starts or [0, *(each.end for each in passages(text)), len(text) + 1]
            lines = [0, *accumulate(len(line) + 1 for line in text.split("\n"))]
            causes: dict[int, str] = {}
            for error in errors:
                at = lines[min(error.lineno or 1, len(lines)) - 1] + (error.offset or 1) - 1
                cause = f"{cause_of(error)}, at line {error.lineno}"
                causes.setdefault(bisect_right(starts, min(at, len(text))), cause)
            kept, done = list[str](), 0
            for number, cause in sorted(causes.items()):
                passage = text[(start := starts[number - 1]) : (end := starts[number])]
                first = start + len(passage) - len(passage.lstrip())
                last = start + len(passage.rstrip()) - 1
                self._broken.add(cause, bisect_right(lines, first), bisect_right(lines, last))
                self._broken_size += len(passage.strip())
                self._lost_a_directive |= bool(_DIRECTIVE.search(passage))
                kept += text[done:start], re.sub(r"[^\n]", " ", passage)
                done = end
            text = "".join((*kept, text[done:]))
        return text

    def _errors(self, text: str) -> Iterator[SyntaxError]:
        parser = ox.parse(text.encode(errors="surrogateescape"), self._syntax, base_iri=self._base)
        while True:
            try:
                for _ in parser:
                    pass
                return
            except SyntaxError as error:
                yield error


@lru_cache(maxsize=1 << 16)
def _fault_in(term: str, base: str | None) -> str:
    """The parser judges it. Without a base, an IRI must be absolute."""
    try:
        statement = f"<a:> <a:> {term} .".encode(errors="surrogateescape")
        list(ox.parse(statement, ox.RdfFormat.TURTLE, base_iri=base))
    except SyntaxError as error:
        shown = term.encode(errors="backslashreplace").decode().removeprefix('""')
        return f"{shown:.120}: {cause_of(error)}"
    return ""
