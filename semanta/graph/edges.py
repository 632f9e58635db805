"""An edge is one piece of evidence that joins two nodes. A step is all the edges of a pair."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from semanta.base.arrays.columnar import Array, Columns, changes, ints, joined, order_by, pairs
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.remote_degrees import WholeSizes

COST_UNIT = 1_000_000
"""Costs are whole millionths, so that sums are exact and equal costs are really equal."""
DOUBT_UNIT = COST_UNIT // 4


_KINDS = tuple(EdgeKind)


class Edge(NamedTuple):
    start: int
    end: int
    kind: EdgeKind
    row: int
    cost: int
    doubt: int = 0
    """The part of the cost that recognition has added, in `DOUBT_UNIT`s."""


@dataclass(frozen=True)
class Edges(Columns):
    start: Array
    end: Array
    kind: Array
    row: Array
    cost: Array
    doubt: Array

    @classmethod
    def of(
        cls,
        start: ArrayLike,
        end: ArrayLike,
        kind: ArrayLike,
        row: ArrayLike,
        cost: ArrayLike = 0,
        doubt: ArrayLike = 0,
    ) -> Self:
        """Any column but `start` may be one value for all."""
        starts = ints(start)

        def column(values: ArrayLike, dtype: type = np.int32) -> Array:
            return np.broadcast_to(np.asarray(values, dtype), starts.shape)

        small = column(kind, np.uint8), column(doubt, np.uint8)
        return cls(starts, column(end), small[0], column(row), column(cost), small[1])

    @classmethod
    def listed(cls, edges: Sequence[Edge]) -> Self:
        return cls.of(*ints(edges).reshape(-1, len(Edge._fields)).T)

    @classmethod
    def concatenate(cls, parts: Sequence["Edges"]) -> Self:
        return cls(
            joined(part.start for part in parts),
            joined(part.end for part in parts),
            joined((part.kind for part in parts), np.uint8),
            joined(part.row for part in parts),
            joined(part.cost for part in parts),
            joined((part.doubt for part in parts), np.uint8),
        )

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, rows: Array | slice) -> "Edges":
        return Edges(
            self.start[rows],
            self.end[rows],
            self.kind[rows],
            self.row[rows],
            self.cost[rows],
            self.doubt[rows],
        )

    def at(self, row: int) -> Edge:
        """For a few rows, this is quicker than a slice."""
        start, end, kind, rows, cost, doubt = self._views
        return Edge(start[row], end[row], _KINDS[kind[row]], rows[row], cost[row], doubt[row])

    def __iter__(self) -> Iterator[Edge]:
        columns = (self.start, self.end, self.kind, self.row, self.cost, self.doubt)
        for start, end, kind, row, cost, doubt in zip(*(c.tolist() for c in columns), strict=True):
            yield Edge(start, end, _KINDS[kind], row, cost, doubt)

    def pair_keys(self) -> Array:
        """The same number for all edges of one pair of nodes, whichever way they point."""
        return pairs(np.minimum(self.start, self.end), np.maximum(self.start, self.end))


def units(cost: ArrayLike) -> Array:
    return ints(np.rint(np.asarray(cost) * COST_UNIT))


def log_units(counts: Array) -> Array:
    """The `units` of log2 of each count, which is at least 1."""
    if (largest := int(counts.max(initial=0))) > len(counts):
        return units(np.log2(counts))
    found: Array = units(np.log2(np.arange(1, largest + 1)))[counts - 1]
    return found


def step_costs(start: Array, relation: Array, end: Array, whole: WholeSizes | None = None) -> Array:
    """1 + log2(count(s p *) + count(* p o) - 1): the more alternatives, the less an edge tells.

    An edge that is repeated, in one source or several, counts once. No count is taken as less
    than it is in the `whole` graph.

    >>> (step_costs(ints([1, 2, 2]), ints([0, 0, 0]), ints([9, 9, 9])) / COST_UNIT).tolist()
    [2.0, 2.0, 2.0]
    """
    order = order_by(start, relation, end)
    start, relation, end = start[order], relation[order], end[order]
    is_first = changes(start, relation, end)
    start, relation, end = start[is_first], relation[is_first], end[is_first]
    objects, subjects = _run_lengths(start, relation), np.empty(len(start), np.int32)
    arriving = order_by(end, relation)
    subjects[arriving] = _run_lengths(end[arriving], relation[arriving])
    if whole and len(whole.degree):
        objects = np.maximum(objects, whole.objects.first(pairs(start, relation)))
        subjects = np.maximum(subjects, whole.subjects.first(pairs(end, relation)))
    costs = np.empty(len(order), np.int32)
    costs[order] = (
        COST_UNIT + log_units(objects + subjects - 1)[np.cumsum(is_first, dtype=np.int32) - 1]
    )
    return costs


def _run_lengths(*columns: Array) -> Array:
    """For each row, how many in its run are equal to it."""
    lengths = np.diff(np.flatnonzero(changes(*columns)), append=len(columns[0]))
    return np.repeat(ints(lengths), lengths)
