"""A set of pairs of nodes, and the few operations that every relation is made of."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise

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

MOST_PAIRS = 30_000_000  # about 1 GB while they are being sorted
_AT_A_TIME = 1_000_000
_NODE_BITS, _COST_BITS = 27, 9
_START, _NODE, _COST = _NODE_BITS + _COST_BITS, (1 << _NODE_BITS) - 1, (1 << _COST_BITS) - 1


class Pairs:
    """Each pair once, in order, with its least cost: the steps that it takes, and more for doubt.

    A pair and its cost are one 64-bit number, so that sorting is all it takes to merge them.
    """

    def __init__(self, packed: Array) -> None:
        self._packed = packed

    @classmethod
    def of(cls, start: Array, end: Array, cost: Array | int) -> "Pairs":
        return cls._sorted(
            longs(start) << _START | longs(end) << _COST_BITS | np.minimum(cost, _COST)
        )

    @classmethod
    def union(cls, parts: Iterable["Pairs"]) -> "Pairs":
        return cls._sorted(joined((part._packed for part in parts), np.int64))

    @classmethod
    def _sorted(cls, packed: Array) -> "Pairs":
        packed.sort()
        if len(firsts := run_starts(packed >> _COST_BITS)) > MOST_PAIRS:
            raise SearchStopped("cap")
        return cls(packed[firsts])

    def __len__(self) -> int:
        return len(self._packed)

    def __getitem__(self, rows: Array | slice) -> "Pairs":
        """The rows must stay in order."""
        return Pairs(self._packed[rows])

    @cached_property
    def start(self) -> Array:
        return ints(self._packed >> _START)

    @cached_property
    def end(self) -> Array:
        return ints(self._packed >> _COST_BITS & _NODE)

    @cached_property
    def cost(self) -> Array:
        return ints(self._packed & _COST)

    @cached_property
    def starts(self) -> Array:
        """Each once."""
        found: Array = self.start[run_starts(self.start)]
        return found

    @cached_property
    def reversed(self) -> "Pairs":
        return Pairs.of(self.end, self.start, self.cost)

    @cached_property
    def _offsets(self) -> Array:
        return np.append(offsets_of(np.bincount(self.start)), len(self))

    def places(self, nodes: Array) -> tuple[Array, Array]:
        """Where the pairs that start at each node begin, and how many they are."""
        if len(self) and 20 * len(nodes) > self.start[-1]:  # a table is quicker than searching
            nodes = np.minimum(nodes, len(self._offsets) - 2)
            first = self._offsets[nodes]
            return first, self._offsets[nodes + 1] - first
        first = self._packed.searchsorted(longs(nodes) << _START)
        return first, self._packed.searchsorted(longs(nodes) + 1 << _START) - first

    def starting_at(self, nodes: Array | None) -> "Pairs":
        return self if nodes is None else self[ranges(*self.places(distinct(nodes)))]

    def cost_of(self, start: Array, end: Array) -> Array:
        """0 for a pair that is not there."""
        if not len(self):
            return np.zeros(len(start), np.int32)
        wanted = longs(start) << _NODE_BITS | end
        found = self._packed[
            np.minimum(self._packed.searchsorted(wanted << _COST_BITS), len(self) - 1)
        ]
        return ints(np.where(found >> _COST_BITS == wanted, found & _COST, 0))

    def has(self, start: int, end: int) -> bool:
        wanted = start << _NODE_BITS | end
        at = self._packed.searchsorted(wanted << _COST_BITS)
        return bool(at < len(self) and self._packed.item(at) >> _COST_BITS == wanted)

    def without(self, other: "Pairs") -> "Pairs":
        return self[other.cost_of(self.start, self.end) == 0]

    def then(self, other: "Pairs", budget: Budget) -> "Pairs":
        """From each start to wherever the other pairs lead from its ends."""
        first, counts = other.places(self.end)
        parts: list[Pairs] = []
        for part in portions(counts):
            budget.check()
            rows, times = ranges(first[part], counts[part]), counts[part]
            cost = np.repeat(self.cost[part], times) + other.cost[rows]
            parts.append(Pairs.of(np.repeat(self.start[part], times), other.end[rows], cost))
            if sum(map(len, parts)) > MOST_PAIRS:
                raise SearchStopped("cap")
        return Pairs.union(parts)


def portions(counts: Array) -> Iterator[slice]:
    """Runs of rows whose counts add up to about as much as is worked on at a time."""
    totals = np.cumsum(counts)
    cuts = totals.searchsorted(np.arange(_AT_A_TIME, totals[-1] if len(totals) else 0, _AT_A_TIME))
    return (slice(*each) for each in pairwise(sorted({0, *cuts.tolist(), len(counts)})))
