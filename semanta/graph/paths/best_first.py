"""Best-first search over partial links, guided by the labels.

A partial link's key is its cost so far plus the label of its last node: the cost of its cheapest
completion if nodes could repeat. Keys never fall along a path, so whole links leave the heap
cheapest first. Each label's ways onward are sorted once, and the heap holds only the best untried
one of each partial link, so a hub is never expanded in full.
"""

from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, longs, pairs, with_room
from semanta.base.arrays.jit import kernel
from semanta.base.limits import MAX_SPAN
from semanta.graph.csr import AGAINST, ALONG
from semanta.graph.paths.constraints import Turning
from semanta.graph.paths.dead_end_check import POCKET_EDGES, seal
from semanta.graph.paths.heap import LOW, drop_least, push
from semanta.graph.paths.lower_bounds import Bounds, is_hub, label_of, probe
from semanta.graph.paths.state import (
    NONE,
    SOURCE,
    TARGET,
    UNREACHED,
    Adjacency,
    Labels,
    Marks,
    Partials,
    with_rows,
)

_WORK_PER_CALL = 500_000
# Positions in `counts`.
_HEAP, _PARTIALS, _CHOICES, _WANTED_CHOICES, _WORK, _SCANNED = range(6)


class Path(NamedTuple):
    cost: int
    nodes: tuple[int, ...]


class _Search(NamedTuple):
    graph: Adjacency
    marks: Marks
    labels: Labels
    layer_ends: Array
    partials: Partials
    heap: Array
    choices: Array
    """Sorted runs of (cost to a target, node)."""
    counts: Array
    pocket: Array
    turning: Turning


@kernel
def _sort(keys: Array) -> None:
    """Shellsort, in place. It compiles in a fraction of the time that NumPy's sort takes."""
    gap = len(keys)
    while gap > 1:
        gap = max(gap * 5 // 11, 1)
        for end in range(gap, len(keys)):
            key, at = keys[end], end
            while at >= gap and keys[at - gap] > key:
                keys[at] = keys[at - gap]
                at -= gap
            keys[at] = key


@kernel
def _list_choices(
    search: _Search, node: int, steps: int, need: int, among: Array, probing: bool, out: Array
) -> int:
    """Write (cost to a target, neighbour) for the neighbours that are `steps` from one, sorted.

    With `probing`, only the nodes `among` are tried.
    """
    offsets, neighbours, step_cost, _ = search.graph
    role, _, newest, _ = search.marks
    _, label_steps, older, cost, _, _ = search.labels
    first, end, size = offsets[node], offsets[node + 1], 0
    for number in range(len(among) if probing else end - first):
        arc = probe(neighbours, first, end, among[number]) if probing else first + number
        if arc >= 0:
            other = neighbours[arc]
            label = label_of(newest, label_steps, older, other, steps)
            if label != NONE and (steps == 0 or role[other] == 0):  # noqa: SIM102
                if cost[label, need] != UNREACHED:
                    out[size] = np.int64(cost[label, need] + step_cost[arc]) << 32 | other
                    size += 1
    _sort(out[:size])
    return size


@kernel
def _ways_onward(search: _Search, path: Array, label: int, need: int) -> tuple[int, int]:
    """Where the choices after this path are in `choices`. They are listed now if need be."""
    graph, marks, labels, layer_ends, _, _, choices, counts, pocket, _ = search
    node, steps, sealed = path[0], labels.steps[label], -1
    if steps > 2:  # with fewer steps left, a way back into the path is a dead end at once
        sealed = seal(graph, marks.role, labels.node[1 : layer_ends[1]], path, pocket)
        counts[_WORK] += POCKET_EDGES
    if sealed < 0 and labels.end_choice[label, need] > 0:
        return labels.first_choice[label, need], labels.end_choice[label, need]
    degree = graph.offsets[node + 1] - graph.offsets[node]
    among = (
        labels.node[layer_ends[steps - 1] : layer_ends[steps]] if sealed < 0 else pocket[:sealed]
    )
    probing, first = sealed >= 0 or is_hub(degree, len(among)), counts[_CHOICES]
    end = first + _list_choices(search, node, steps - 1, need, among, probing, choices[first:])
    counts[_CHOICES] = end
    counts[_WORK] += len(among) if probing else degree
    counts[_SCANNED] += len(among) if probing else degree
    if sealed < 0:
        labels.first_choice[label, need], labels.end_choice[label, need] = first, end
    return first, end


@kernel
def _turns(turning: Turning, path: Array) -> int:
    """The fewest changes of direction. It goes on one way for as long as all the steps can."""
    _, offsets, neighbours, directions = turning
    turns, open_ways = 0, ALONG | AGAINST
    for at in range(len(path) - 1):
        ways = directions[probe(neighbours, offsets[path[at]], offsets[path[at] + 1], path[at + 1])]
        if open_ways & ways:
            open_ways &= ways
        else:
            turns, open_ways = turns + 1, ways
    return turns


@kernel
def _advance(search: _Search, found: Array) -> int:
    """Fill rows of `found` (cost, length, nodes from the target back), and give their number.

    Returns early, in a state fit to go on from, when an array is full or enough work is done.
    """
    graph, marks, labels, _, partials, heap, choices, counts, _, turning = search
    parents, nodes, choice_at, end_at, remaining_of, span_of, spent_of, need_of = partials

    def enqueue(row: int, parent: int, choice: int, end: int, spent: int, need: int) -> None:
        parents[row], nodes[row] = parent, choices[choice] & LOW
        choice_at[row], end_at[row], spent_of[row], need_of[row] = choice, end, spent, need
        push(heap, counts[_HEAP], (spent + (choices[choice] >> 32)) << 32 | row, partials)
        counts[_HEAP] += 1

    counts[_WORK] = rows = 0
    while counts[_HEAP] > 0 and rows < len(found) and counts[_WORK] < _WORK_PER_CALL:
        total, partial = heap[0] >> 32, heap[0] & LOW
        parent, choice, remaining = parents[partial], choice_at[partial], remaining_of[partial]
        node = nodes[partial]
        degree = graph.offsets[node + 1] - graph.offsets[node] if remaining > 0 else 0
        counts[_WANTED_CHOICES] = counts[_CHOICES] + degree
        if counts[_WANTED_CHOICES] > len(choices) or counts[_PARTIALS] + 2 > len(parents):
            break
        drop_least(heap, counts[_HEAP], partials)
        counts[_HEAP] -= 1

        path, length, is_dead, above = found[rows, 2:], 1, False, parent
        path[0] = node
        while above != NONE:
            path[length] = nodes[above]
            is_dead |= path[length] == node
            length, above = length + 1, parents[above]
        counts[_WORK] += length
        if turning.most >= 0 and not is_dead:  # one that turns too often ends here, as a loop does
            is_dead = _turns(turning, path[:length]) > turning.most

        first = end = label = 0
        need = need_of[partial] ^ (need_of[partial] & marks.meets[node])
        if not is_dead and remaining > 0:
            label = label_of(marks.label, labels.steps, labels.older, node, remaining)
            first, end = _ways_onward(search, path[:length], label, need)
        elif not is_dead:
            # A link between two nodes that are in both sets would be found in both directions.
            start = path[length - 1]
            if not (marks.role[start] & TARGET and marks.role[node] & SOURCE and start > node):
                found[rows, 0], found[rows, 1] = total, length
                rows += 1

        if choice + 1 < end_at[partial]:
            # A partial link without children is not needed again, so its sibling takes its row.
            row = counts[_PARTIALS] if first < end else partial
            counts[_PARTIALS] += first < end
            remaining_of[row], span_of[row] = remaining, span_of[partial]
            enqueue(row, parent, choice + 1, end_at[partial], spent_of[partial], need_of[partial])
        if first < end:
            row = counts[_PARTIALS]
            counts[_PARTIALS] += 1
            spent = total - labels.cost[label, need] + (graph.inner_cost[node] if length > 1 else 0)
            remaining_of[row], span_of[row] = remaining - 1, span_of[partial]
            enqueue(row, partial, first, end, spent, need)
    return rows


class Frontier:
    """The partial links of one search."""

    def __init__(self, bounds: Bounds) -> None:
        graph, marks, labels, ends = bounds.graph, bounds.marks, bounds.labels, bounds.layer_ends
        partials, heap = with_rows(Partials.empty(), 1024), np.empty(1024, np.int64)
        starts, used, listed, need = [], 1, 1, labels.cost.shape[1] - 1
        for steps, nodes, cost in bounds.starts():
            starts.append(np.sort(pairs(cost, nodes)))
            least = int(starts[-1][0])
            row = (NONE, least & LOW, listed, listed + len(nodes), steps, steps, 0, need)
            for column, value in zip(partials, row, strict=True):
                column[used] = value
            heap[used - 1] = least >> 32 << 32 | used
            used, listed = used + 1, listed + len(nodes)
        heap[: used - 1].sort()  # rows rise with the span, so this is the heap's own order
        choices = np.concatenate([longs([0]), *starts, np.empty(4096, np.int64)])
        counts = longs([used - 1, used, listed, 0, 0, 0])
        pocket = np.empty(2 * POCKET_EDGES, np.int32)
        self._search = _Search(
            graph,
            marks,
            labels,
            longs(ends),
            partials,
            heap,
            choices,
            counts,
            pocket,
            bounds.rules.turning,
        )

    @property
    def scanned(self) -> int:
        return int(self._search.counts[_SCANNED])

    @property
    def exhausted(self) -> bool:
        return not self._search.counts[_HEAP]

    @property
    def size(self) -> int:
        """A measure of the memory in use, in partial links."""
        return int(self._search.counts[_PARTIALS] + self._search.counts[_CHOICES] // 4)

    def advance(self, most: int) -> list[Path]:
        """The next cheapest paths: at most this many, and maybe none if they take long to find."""
        search = self._search
        partials = with_rows(search.partials, search.counts[_PARTIALS] + 2)
        self._search = search._replace(
            partials=partials,
            heap=with_room(search.heap, len(partials.parent)),
            choices=with_room(search.choices, search.counts[_WANTED_CHOICES]),
        )
        found = np.empty((most, MAX_SPAN + 3), np.int32)
        count = _advance(self._search, found)
        return [Path(row[0], tuple(row[row[1] + 1 : 1 : -1])) for row in found[:count].tolist()]
