"""Matching a pattern, by joins that are ordered as they go.

Each join is the one that makes the fewest rows, counted exactly from the rows at hand. Rows are
taken through the rest of the joins a portion at a time, so memory does not grow with the answer.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    distinct,
    ints,
    joined,
    longs,
    offsets_of,
    ranges,
    run_starts,
)
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.relations.pairs import Pairs, portions
from semanta.relations.patterns import Pattern, PatternEdge

_MOST_WAITING_CELLS = 60_000_000


@dataclass(frozen=True)
class Rows:
    """A value for each node that is bound. Rows are in order of the first column."""

    columns: dict[str, Array]
    cost: Array

    @classmethod
    def concatenate(cls, parts: list["Rows"]) -> "Rows":
        columns = {name: joined(part.columns[name] for part in parts) for name in parts[0].columns}
        return cls(columns, joined(part.cost for part in parts))

    def __len__(self) -> int:
        return len(self.cost)

    def __getitem__(self, rows: Array | slice) -> "Rows":
        return Rows({name: column[rows] for name, column in self.columns.items()}, self.cost[rows])

    def keys(self, names: list[str]) -> Array:
        """Equal for the rows that agree in these columns."""
        keys, bits = np.zeros(len(self), np.int64), 0
        for column in map(self.columns.__getitem__, names):
            width = int(column.max(initial=0)).bit_length()
            if bits + width > 63:
                keys, bits = longs(np.unique(keys, return_inverse=True)[1]), len(self).bit_length()
            keys, bits = keys << width | column, bits + width
        return keys


@dataclass(frozen=True)
class Matches:
    """Rows in runs. A run is one match: its rows differ only in the nodes with several values."""

    rows: Rows
    offsets: Array

    @classmethod
    def concatenate(cls, parts: list["Matches"]) -> "Matches":
        sizes = joined(part.sizes for part in parts)
        return cls(Rows.concatenate([part.rows for part in parts]), offsets_of(sizes))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    @property
    def sizes(self) -> Array:
        return np.diff(self.offsets)

    @property
    def firsts(self) -> Rows:
        return self.rows if len(self) == len(self.rows) else self.rows[self.offsets[:-1]]

    def __getitem__(self, numbers: Array) -> "Matches":
        sizes = self.offsets[numbers + 1] - self.offsets[numbers]
        return Matches(self.rows[ranges(self.offsets[numbers], sizes)], offsets_of(sizes))

    def run(self, number: int) -> Rows:
        return self.rows[self.offsets[number] : self.offsets[number + 1]]


def matches_of(pattern: Pattern, budget: Budget) -> Iterator[Matches]:
    """Each match once, in the same order on every run. Raises `SearchStopped`."""
    if len(pattern.singles) == len(pattern.slots):
        yield from (
            Matches(rows, np.arange(len(rows) + 1)) for rows in _Join(pattern, budget).rows()
        )
        return
    # A match's rows may come in several portions, but not once the first column has moved on.
    waiting: list[Rows] = []
    for rows in _Join(pattern, budget).rows():
        name, lead = next(iter(rows.columns.items()))
        if cut := int(lead.searchsorted(lead[-1])) * (name in pattern.singles):
            yield from _grouped(pattern, [*waiting, rows[:cut]])
            waiting = []
        waiting.append(rows[cut:])
        if sum(map(len, waiting)) * len(pattern.slots) > _MOST_WAITING_CELLS:
            raise SearchStopped("cap")
    yield from _grouped(pattern, waiting)


def _grouped(pattern: Pattern, parts: list[Rows]) -> Iterator[Matches]:
    if not parts:
        return
    rows = Rows.concatenate(parts)
    order = np.argsort(keys := rows.keys(pattern.singles), kind="stable")
    offsets = np.append(run_starts(keys[order]), len(rows))
    several = [slot for slot in pattern.slots.values() if slot.at_least]
    sizes = np.diff(offsets)
    kept = sizes >= max(slot.at_least for slot in several)
    for slot in several if len(several) > 1 else ():  # one alone has a value for each row
        values = distinct(
            np.repeat(np.arange(len(sizes)), sizes) << 32 | rows.columns[slot.name][order]
        )
        kept &= np.bincount(values >> 32) >= slot.at_least
    if kept.any():
        yield Matches(rows[order[np.repeat(kept, sizes)]], offsets_of(sizes[kept]))


class _Way(NamedTuple):
    """An edge by which one more node can be bound, and each row's pairs in its table."""

    edge: PatternEdge
    name: str
    table: Pairs
    first: Array
    counts: Array


_Tables = dict[tuple[PatternEdge, bool], Pairs]


class _Join:
    def __init__(self, pattern: Pattern, budget: Budget) -> None:
        self._pattern, self._slots, self._budget = pattern, pattern.slots, budget

    def rows(self) -> Iterator[Rows]:
        name, nodes = self._beginning()
        nodes = nodes[self._slots[name].admits(nodes)]
        rows = Rows({name: nodes}, np.zeros(len(nodes), np.int32))
        for slot in self._slots.values():  # a node with one value turns its edges into tests
            if slot.name != name and slot.domain is not None and len(slot.domain) <= 1:
                rows = self._bound(
                    rows[: len(rows) * len(slot.domain)],
                    slot.name,
                    np.repeat(slot.domain, len(rows)),
                )
        return self._finish(rows, list(self._pattern.edges), {})

    def _beginning(self) -> tuple[str, Array]:
        """The node with the fewest values, as far as can be told. Rather one that has one value."""
        best: list[tuple[bool, int, int, str, PatternEdge | None]] = []
        for slot in self._slots.values():
            if slot.domain is not None:
                best.append((bool(slot.at_least), len(slot.domain), len(best), slot.name, None))
            for edge in (each for each in self._pattern.edges if slot.name in each.names):
                best.append((bool(slot.at_least), edge.relation.size, len(best), slot.name, edge))
        *_, name, along = min(best)
        if along is None:
            return name, ints(self._slots[name].domain)  # type: ignore[arg-type]
        return name, along.relation.leaving(None, self._budget, backward=name != along.start).starts

    def _bound(self, rows: Rows, name: str, values: Array) -> Rows:
        kept = self._slots[name].admits(values)
        for column in () if self._pattern.loose else rows.columns.values():
            kept &= values != column
        rows = Rows(rows.columns | {name: values}, rows.cost)
        return rows if kept.all() else rows[kept]

    def _table(self, edge: PatternEdge, backward: bool, rows: Rows, tables: _Tables) -> Pairs:
        """It serves all later rows too, since a bound node gains no values."""
        if (edge, backward) not in tables:
            nodes = rows.columns[edge.end if backward and edge.end else edge.start]
            tables[edge, backward] = edge.relation.leaving(nodes, self._budget, backward=backward)
        return tables[edge, backward]

    def _tested(self, rows: Rows, edge: PatternEdge, tables: _Tables) -> Rows:
        start = rows.columns[edge.start]
        if edge.end is None:
            cost = ints(self._table(edge, False, rows, tables).places(start)[1] > 0)
        elif (edge, True) in tables or self._slots[edge.end].pinned is not None:
            cost = self._table(edge, True, rows, tables).cost_of(rows.columns[edge.end], start)
        else:
            cost = self._table(edge, False, rows, tables).cost_of(start, rows.columns[edge.end])
        return Rows(rows.columns, rows.cost + cost)[cost > 0]

    def _finish(self, rows: Rows, edges: list[PatternEdge], tables: _Tables) -> Iterator[Rows]:
        self._budget.check()
        tests = [edge for edge in edges if edge.names <= rows.columns.keys()]
        for edge in sorted(tests, key=lambda each: each.relation.size):
            rows = self._tested(rows, edge, tables) if len(rows) else rows
        edges = [edge for edge in edges if edge not in tests]
        if not (len(rows) and edges):
            yield from [rows] * bool(len(rows))
            return

        ways, viable = [], np.ones(len(rows), bool)
        for edge in (each for each in edges if each.end and each.names & rows.columns.keys()):
            backward = edge.start not in rows.columns
            bound, name = (str(edge.end), edge.start) if backward else (edge.start, str(edge.end))
            table = self._table(edge, backward, rows, tables)
            ways.append(_Way(edge, name, table, *table.places(rows.columns[bound])))
            # Where the bound node has several values too, they may reach the number together.
            viable &= ways[-1].counts >= (
                1 if self._slots[bound].at_least else max(self._slots[name].at_least, 1)
            )
        edge, name, table, first, counts = min(ways, key=lambda way: way.counts[viable].sum())
        counts, rest = counts * viable, [each for each in edges if each is not edge]
        for part in portions(counts):
            pairs, longer = (
                ranges(first[part], counts[part]),
                rows[np.repeat(np.arange(part.start, part.stop), counts[part])],
            )
            longer = Rows(longer.columns, longer.cost + table.cost[pairs])
            yield from self._finish(self._bound(longer, name, table.end[pairs]), rest, dict(tables))
