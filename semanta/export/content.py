"""What can be exported: one thing, seen as JSON, as a table, as a graph and as RDF."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple, Protocol

import pyoxigraph as ox

from semanta.model.results import Node, StatedFact

Cell = str | int | float | bool | None


QUALIFIERS = ("kind", "role", "start", "end", "date", "share", "share_max", "amount", "currency")


class Number(float):
    """Written with just the digits that it came with."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text


class Table(NamedTuple):
    headings: tuple[str, ...]
    rows: Iterable[Iterable[Cell]]


class ExportedEdge(NamedTuple):
    """Reads from its start to its end. Several layers or sources are joined by semicolons."""

    start: str
    end: str
    label: str
    cost: float | None
    layer: str
    source: str
    fact: StatedFact | None = None
    weak: bool = False


class Content(Protocol):
    """Each view is read once, so that a whole workspace can be written without being held."""

    def json(self) -> Iterator[str]: ...

    def table(self) -> Table: ...

    def nodes(self) -> Iterable[Node]: ...

    def edges(self) -> Iterable[ExportedEdge]: ...

    def quads(self) -> Iterable[ox.Quad]: ...

    def prefixes(self) -> Mapping[str, str]: ...


def node_attributes(node: Node) -> dict[str, str | float]:
    own = {name: getattr(node, name) for name in ("score", "distance") if hasattr(node, name)}
    return {"label": node.label, "kind": node.kind, "types": " ".join(node.types), **own}


def edge_attributes(edge: ExportedEdge) -> dict[str, str | float]:
    given = {"label": edge.label, "cost": edge.cost, "layer": edge.layer, "source": edge.source}
    given["weak"] = edge.weak or None
    if fact := edge.fact:
        given |= fact_fields(fact) | {"amount": fact.amount and float(fact.amount)}
    return {name: value for name, value in given.items() if value is not None}


def fact_fields(fact: StatedFact) -> dict[str, str | float | None]:
    """An edge points as its label reads, which may be against its fact. So it names the subject."""
    subject = fact.subject if fact.directed else None
    return {name: getattr(fact, name) for name in QUALIFIERS} | {"subject": subject}


def says_more_than_a_label(fact: StatedFact) -> bool:
    return fact.kind != "other" or any(getattr(fact, name) is not None for name in QUALIFIERS[2:])
