"""The answer to a SPARQL query. Its JSON is the W3C's format for results, with some more fields."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

from semanta.model.results.base import Answer, Result, Stopped

SparqlTerm = dict[str, Any]
"""`type` and `value`, and for a literal perhaps `datatype` or `xml:lang`."""
SparqlRow = dict[str, SparqlTerm]
SparqlForm = Literal["select", "ask", "construct", "describe"]


@dataclass(frozen=True)
class SparqlHead(Result):
    vars: tuple[str, ...]


@dataclass(frozen=True)
class SparqlRows(Result):
    bindings: tuple[SparqlRow, ...] = field(hash=False)


@dataclass(frozen=True)
class SparqlResult(Answer):
    """A graph is rows of `subject`, `predicate` and `object`. Ranked rows each have a score.

    The JSON has `boolean` for an ASK and `results` otherwise, since clients tell them apart so.
    """

    form: SparqlForm
    head: SparqlHead
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]
    results: SparqlRows | None = None
    boolean: bool | None = None
    scores: tuple[float, ...] | None = None

    def __iter__(self) -> Iterator[SparqlRow]:
        return iter(self.results.bindings if self.results else ())

    def __len__(self) -> int:
        return len(self.results.bindings) if self.results else 0

    def __bool__(self) -> bool:
        """An ASK's answer; otherwise, whether there is a row."""
        return bool(self.boolean or len(self))

    def to_dict(self) -> dict[str, Any]:
        whole = super().to_dict()
        del whole["results" if self.form == "ask" else "boolean"]
        return whole
