"""The least cost from a node to the targets in exactly r steps, where a link could need it.

A ball grows around the sources and layers of labels grow from the targets, each time on the side
with fewer arcs to scan. Once the two depths add up to the span, a layer can only matter inside
the ball, so the remaining layers are confined to it.
"""

from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

import numpy as np

from semanta.base.arrays.columnar import Array, joined, with_room
from semanta.base.arrays.jit import kernel
from semanta.graph.csr import IMPASSABLE
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.state import (
    BLOCKED,
    NONE,
    SOURCE,
    TARGET,
    UNREACHED,
    Adjacency,
    Labels,
    Marks,
    with_rows,
)

_PROBE_COST = 8
"""About how many arcs can be scanned in the time of one binary search."""
_ANYWHERE = -1


@kernel
def is_hub(degree: int, others: int) -> bool:
    """Whether probing for each of some other nodes is faster than scanning the node's arcs."""
    return others * _PROBE_COST < degree


@kernel
def probe(neighbours: Array, first: int, end: int, wanted: int) -> int:
    """The arc to a node among the arcs `first:end`, or -1."""
    low, high = first, end
    while low < high:
        middle = (low + high) >> 1
        if neighbours[middle] < wanted:
            low = middle + 1
        else:
            high = middle
    return low if low < end and neighbours[low] == wanted else -1


@kernel
def label_of(newest: Array, steps: Array, older: Array, node: int, wanted: int) -> int:
    """The node's label for exactly this many steps, or `NONE`."""
    label: int = newest[node]
    while label != NONE and steps[label] > wanted:
        label = older[label]
    return label if label != NONE and steps[label] == wanted else NONE


@kernel
def _work(offsets: Array, nodes: Array, others: int) -> int:
    """The time to find the arcs from these nodes to some others, in arcs scanned."""
    total = 0
    for node in nodes:
        total += min(offsets[node + 1] - offsets[node], others * _PROBE_COST)
    return total


@kernel
def _grow_ball(graph: Adjacency, marks: Marks, ball: Array, start: int, size: int) -> int:
    """Add the level after `ball[start:size]`, and give the new size."""
    offsets, neighbours, _, inner_cost = graph
    role, depth, _, _ = marks
    for node in ball[start:size]:
        for other in neighbours[offsets[node] : offsets[node + 1]]:
            if depth[other] == 0 and role[other] == 0 and inner_cost[other] != IMPASSABLE:
                depth[other] = depth[node] + 1
                ball[size] = other
                size += 1
    return size


@kernel
def _add_layer(
    graph: Adjacency,
    marks: Marks,
    labels: Labels,
    start: int,
    count: int,
    ball: Array,
    deepest: int,
    from_ball: bool,
) -> tuple[int, int]:
    """Label the nodes next to the layer `start:count`. Gives the labels' count and arcs scanned.

    Only `ball`, the nodes within `deepest` steps of a source, is labelled, unless `deepest` is
    `_ANYWHERE`. The arcs between layer and ball are looked for from either side.
    """
    offsets, neighbours, step_cost, inner_cost = graph
    role, depth, newest, meets = marks
    nodes, steps, older, cost, _, end_choice = labels
    layer, layer_end, previous = nodes[start:count], count, steps[start]
    near, far = (ball, layer) if from_ball else (layer, ball)
    scanned = 0
    for position, node in enumerate(near):
        if not from_ball and previous > 0 and role[node] != 0:
            continue
        first, end = offsets[node], offsets[node + 1]
        probing = deepest >= 0 and is_hub(end - first, len(far))
        scanned += len(far) if probing else end - first
        for number in range(len(far) if probing else end - first):
            arc = probe(neighbours, first, end, far[number]) if probing else first + number
            if arc < 0:
                continue
            if from_ball:
                new, via = node, label_of(newest, steps, older, neighbours[arc], previous)
                if via == NONE or (previous > 0 and role[neighbours[arc]] != 0):
                    continue
            else:
                new, via = neighbours[arc], start + position
                if deepest >= 0 and not 0 < depth[new] <= deepest + 1:
                    continue
            own = 0 if role[new] & SOURCE else inner_cost[new]
            if role[new] == TARGET or role[new] == BLOCKED or own == IMPASSABLE:
                continue
            label = newest[new]
            if label < layer_end:
                nodes[count], steps[count], older[count] = new, previous + 1, label
                newest[new] = label = count
                count += 1
                for need in range(cost.shape[1]):
                    cost[label, need], end_choice[label, need] = UNREACHED, 0
            for need in range(cost.shape[1]):
                onward = cost[via, need ^ (need & meets[new])]
                if onward != UNREACHED:
                    cost[label, need] = min(cost[label, need], onward + step_cost[arc] + own)
    return count, scanned


class Bounds:
    """Writes into `marks`; `erase` must be called when the search is over."""

    def __init__(
        self, graph: Adjacency, marks: Marks, sources: Array, targets: Array, rules: Rules
    ) -> None:
        self.graph, self.marks, self.rules = graph, marks, rules
        self.scanned = 0
        """Edges looked at so far. Probing for one node counts as one."""
        levels = [sources, *(rules.levels or ())]
        self._ball = joined(levels)
        self._level_ends = [0, *accumulate(map(len, levels))]
        count = 1 + len(targets)
        self.labels = Labels.zeros(count, 1 << len(rules.via))
        self.labels.node[1:] = targets
        self.labels.cost[:, 1:] = UNREACHED
        self.layer_ends = [1, count]
        """Layer r is the labels `layer_ends[r]:layer_ends[r + 1]`."""
        marks.role[rules.blocked] = BLOCKED
        marks.role[targets] = 0
        marks.role[sources] = SOURCE
        marks.role[targets] |= TARGET
        marks.label[targets] = np.arange(1, count)
        for depth, level in enumerate(levels, 1):
            marks.depth[level] = depth
        for bit, nodes in enumerate(rules.via):
            marks.meets[nodes[marks.role[nodes] == 0]] |= 1 << bit

    def compute(self, span: int, out_of_time: Callable[[], bool]) -> bool:
        """Add the layers up to the span. False if the time ran out first."""
        offsets, everything = self.graph.offsets, len(self.graph.inner_cost)
        while (steps := len(self.layer_ends) - 1) <= span:
            if out_of_time():
                return False
            start, count = self.layer_ends[-2:]
            layer = self.labels.node[start:count]
            if not len(layer):
                break
            deepest, radius = span - steps, len(self._level_ends) - 2
            if deepest <= radius or self.rules.levels is not None:
                ball = self._ball[: self._level_ends[min(deepest, radius) + 1]]
                from_ball = _work(offsets, ball, len(layer)) < _work(offsets, layer, len(ball))
                self._add_layer(len(ball), ball, deepest, from_ball)
                continue
            level_start, size = self._level_ends[-2:]
            forward = _work(offsets, self._ball[level_start:size], everything)
            backward = _work(offsets, layer, everything)
            if backward <= forward:
                self._add_layer(min(backward, everything), layer, _ANYWHERE, False)
            else:
                self._ball = with_room(self._ball, min(size + forward, everything))
                size = _grow_ball(self.graph, self.marks, self._ball, level_start, size)
                self._level_ends.append(size)
                self.scanned += forward
        return True

    def _add_layer(self, most: int, ball: Array, deepest: int, from_ball: bool) -> None:
        start, count = self.layer_ends[-2:]
        self.labels = with_rows(self.labels, count + most)
        count, scanned = _add_layer(
            self.graph, self.marks, self.labels, start, count, ball, deepest, from_ball
        )
        self.layer_ends.append(count)
        self.scanned += scanned

    def starts(self) -> Iterator[tuple[int, Array, Array]]:
        """For each number of steps: the sources with a walk of that many, and its least cost."""
        for steps, (start, end) in enumerate(pairwise(self.layer_ends[1:]), 1):
            nodes, cost = self.labels.node[start:end], self.labels.cost[start:end, -1]
            rows = np.flatnonzero((self.marks.role[nodes] & SOURCE > 0) & (cost != UNREACHED))
            if len(rows) and steps >= self.rules.least_span:
                yield steps, nodes[rows], cost[rows]

    def erase(self) -> None:
        ball, labelled = self._ball[: self._level_ends[-1]], self.labels.node[: self.layer_ends[-1]]
        self.marks.role[ball[: self._level_ends[1]]] = 0
        self.marks.role[labelled[: self.layer_ends[1]]] = 0
        self.marks.role[self.rules.blocked] = 0
        self.marks.depth[ball] = 0
        self.marks.label[labelled] = 0
        for nodes in self.rules.via:
            self.marks.meets[nodes] = 0
