"""Keeping the sound statements of a lenient parser, which is how RDF/XML and JSON-LD are mended."""

from array import array
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

import pyoxigraph as ox

from semanta.ingest.readers.rdf.problems import MOST_LINES, Faults, bad_terms, cause_of


class Sifting:
    def __init__(self) -> None:
        self._faults, self._has_empty_tag = bad_terms(), False
        self._kept = array("q")
        self.first_rows: list[int] = []
        """Of those that were left out."""
        self.first_texts: list[str] = []

    def sound(self, quads: Iterable[ox.Quad]) -> Iterator[ox.Quad]:
        for row, quad in enumerate(quads):
            subject, predicate, value, graph = quad
            if isinstance(value, ox.Literal) and value.language == "":  # `xml:lang=""` is valid
                quad = ox.Quad(subject, predicate, value := ox.Literal(value.value), graph)
                self._has_empty_tag = True
            if fault := next(
                filter(None, map(_fault_in, (subject, predicate, value, graph))), None
            ):
                self._faults.add(f"“{fault[0]:.120}”: {fault[1]}", None)
                if len(self.first_rows) <= MOST_LINES:
                    self.first_rows.append(row)
                    self.first_texts.append(fault[0])
            else:
                self._kept.append(row)
                yield quad

    @property
    def found_a_cause(self) -> bool:
        """For a parser that is not lenient to have failed."""
        return bool(self._faults.count or self._has_empty_tag)

    def as_parsed(self, rows: list[int]) -> list[int]:
        """The numbers that these sound statements had among all."""
        return [self._kept[row] for row in rows]

    def faults(self, lines: list[int]) -> list[Faults]:
        self._faults.place(lines)
        return [self._faults] if self._faults.count else []


def _fault_in(term: Any) -> tuple[str, str] | None:
    """The faulty text, and the cause."""
    if isinstance(term, ox.NamedNode):
        return _judged(term.value, is_tag=False)
    if isinstance(term, ox.Literal):
        return _judged(term.language or term.datatype.value, is_tag=bool(term.language))
    if isinstance(term, ox.Triple):
        return next(filter(None, map(_fault_in, term)), None)
    return None


@lru_cache(maxsize=1 << 16)
def _judged(text: str, *, is_tag: bool) -> tuple[str, str] | None:
    try:
        ox.Literal("", language=text) if is_tag else ox.NamedNode(text)
    except ValueError as error:
        is_plain_word = not is_tag and ":" not in text
        return text, "It is no IRI, and no context makes it one" if is_plain_word else cause_of(
            error
        )
    return None
