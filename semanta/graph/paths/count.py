"""How many links of up to four steps there are, without listing them.

Let a(v) and b(v) be the numbers of sources and of targets next to an inner node v. The links of
two steps are the sum of a(v) b(v), and those of three the sum of a(u) b(w) over the arcs (u, w).
Those of four are the sum of a(u) b(w) over the walks (u, m, w), less the walks on which u is w.
"""

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.jit import kernel
from semanta.graph.csr import IMPASSABLE, Steps
from semanta.graph.paths.buffer_pool import Spares
from semanta.graph.paths.lower_bounds import is_hub, probe

COUNTED_SPAN = 4
# The columns of `marks`, and the rows of `lists`. a and b come first.
_TWO_STEPS, _ROLE = 2, 3
_SOURCE, _TARGET, _BLOCKED = 1, 2, 3


@kernel
def _count(
    offsets: Array, neighbours: Array, inner_cost: Array, sources: Array, targets: Array,
    blocked: Array, span: int, marks: Array, lists: Array, sizes: Array, counts: Array,
) -> None:  # fmt: skip
    """Write the number of links of each span. `marks` is blank before and after."""
    for role, nodes in ((_BLOCKED, blocked), (_SOURCE, sources), (_TARGET, targets)):
        for node in nodes:
            marks[node, _ROLE] = role
    for side, ends in enumerate((sources, targets)):
        for node in ends:
            for other in neighbours[offsets[node] : offsets[node + 1]]:
                counts[1] += side == 0 and marks[other, _ROLE] == _TARGET
                if marks[other, _ROLE] == 0 and inner_cost[other] != IMPASSABLE:
                    counts[2] += marks[other, 0] * side
                    _raise(marks, lists, sizes, other, side, 1)
    near = int(_arcs(offsets, lists[1, : sizes[1]]) < _arcs(offsets, lists[0, : sizes[0]]))
    far = 1 - near
    for node in lists[near, : sizes[near] if span > 2 else 0]:
        ways = marks[node, near] + 0  # in 64 bits
        for other in neighbours[offsets[node] : offsets[node + 1]]:
            if marks[other, _ROLE] == 0 and inner_cost[other] != IMPASSABLE:
                counts[3] += ways * marks[other, far]
                counts[4] -= ways * marks[node, far]
                _raise(marks, lists, sizes, other, _TWO_STEPS, ways)
    middle = lists[_TWO_STEPS, : sizes[_TWO_STEPS]]
    for node in lists[far, : sizes[far] if span > 3 else 0]:
        first, end, ways = offsets[node], offsets[node + 1], 0
        if is_hub(end - first, len(middle)):
            for other in middle:
                ways += marks[other, _TWO_STEPS] * (probe(neighbours, first, end, other) >= 0)
        else:
            for other in neighbours[first:end]:
                ways += marks[other, _TWO_STEPS]
        counts[4] += ways * marks[node, far]
    for column in range(3):
        for node in lists[column, : sizes[column]]:
            marks[node, column] = 0
    for nodes in (blocked, sources, targets):
        for node in nodes:
            marks[node, _ROLE] = 0


@kernel
def _raise(marks: Array, lists: Array, sizes: Array, node: int, column: int, more: int) -> None:
    if marks[node, column] == 0:
        lists[column, sizes[column]] = node
        sizes[column] += 1
    marks[node, column] += more


@kernel
def _arcs(offsets: Array, nodes: Array) -> int:
    total = 0
    for node in nodes:
        total += offsets[node + 1] - offsets[node]
    return total


_spares = Spares(lambda size: (np.zeros((size, 4), np.int32), np.empty((3, size), np.int32)))


def count_paths(graph: Steps, sources: Array, targets: Array, spans: range, blocked: Array) -> int:
    """The number of `cheapest_paths` with these spans, if no node is both source and target.

    It scans the arcs of the ends and of their neighbours, once at most.
    """
    offsets, neighbours, _, inner_cost = graph.arrays
    size, scratch = _spares.take(graph.node_count)
    sizes, counts = np.zeros(3, np.int64), np.zeros(COUNTED_SPAN + 1, np.int64)
    question = (sources, targets, blocked, spans.stop - 1)
    _count(offsets, neighbours, inner_cost, *question, *scratch, sizes, counts)
    _spares.give_back(size, scratch)
    return sum(counts.tolist()[spans.start : spans.stop])
