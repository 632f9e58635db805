"""Where a matching segment is only part of a larger one that the same two nodes share.

A circle is the nodes in which one segment lies strictly within one other. A link may not pass that
lesser segment between two nodes of a circle, since the larger one says all that it does.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    Groups,
    ints,
    longs,
    offsets_of,
    order_by,
    pairs,
    ranges,
    renumbered,
    run_of,
)
from semanta.store.documents.shared_subtrees import Segments


@dataclass(frozen=True)
class SubsumedSubtrees:
    """A row is one node's place in one circle. Segments go by their numbers as nodes."""

    keys: Array
    """The pair of the node and the lesser segment, in rising order."""
    circle: Array
    members: Groups
    """The rows of each circle."""

    @classmethod
    def of(cls, segments: Segments, record_node: Array, first_segment: int) -> Self:
        node = record_node[segments.record]
        lesser, larger = _strictly_within(segments.fields, node)
        both = pairs(segments.segment[lesser], segments.segment[larger])
        numbers, _ = renumbered(both)
        rows = np.flatnonzero(np.bincount(numbers)[numbers] > 1)
        rows = rows[order_by(node[lesser[rows]], segments.segment[lesser[rows]])]
        circle, firsts = renumbered(numbers[rows])
        keys = pairs(node[lesser[rows]], first_segment + segments.segment[lesser[rows]])
        return cls(keys, circle, Groups.of(circle, len(firsts)))

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def _runs(self) -> Any:
        return self.keys.data, self.circle.data

    def rows_of(self, nodes: Array) -> Array:
        starts, ends = (self.keys.searchsorted((longs(nodes) + more) << 32) for more in (0, 1))
        return ranges(starts, ends - starts)

    def outdo(self, before: int, segment: int, after: int) -> bool:
        """Whether these two nodes share a segment that includes this one."""
        keys, circle = self._runs
        one, other = (circle[run_of(keys, node << 32 | segment)] for node in (before, after))
        return not set(one).isdisjoint(other)


def _strictly_within(fields: Groups, node: Array) -> tuple[Array, Array]:
    """The pairs of one node's holdings of which the second has all the first's fields, and more."""
    holding, sizes = fields.numbers(), np.diff(fields.offsets)
    by_field, first = Groups.of(fields.rows, 0), fields.rows[fields.offsets[:-1]]
    lesser = ints(np.repeat(np.arange(len(node)), np.diff(by_field.offsets)[first]))
    larger = holding[by_field.gather(first)]
    possible = (node[lesser] == node[larger]) & (sizes[lesser] < sizes[larger])
    lesser, larger = lesser[possible], larger[possible]

    held = np.sort(pairs(holding, fields.rows))
    wanted = pairs(np.repeat(larger, sizes[lesser]), fields.gather(lesser))
    missing = offsets_of(held.take(held.searchsorted(wanted), mode="clip") != wanted)
    is_within = np.diff(missing[offsets_of(sizes[lesser])]) == 0
    return lesser[is_within], larger[is_within]
