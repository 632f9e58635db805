"""The few cheapest links, by growing branches from both ends in order of cost until they meet.

A link that is not found yet runs from an open branch of one side, by at least one step, to an open
branch of the other. So the tops of two levels whose steps fit within the span bound its cost from
below. The search works on the pair of levels with the lowest bound, and ends when that is above
the last of the links that are wanted. Hubs are dear, so most are met but never scanned.

A link is found once: when its two branches first reach the same node, both still open.
"""

from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, common
from semanta.base.arrays.jit import kernel
from semanta.base.limits import MAX_SPAN
from semanta.graph.csr import IMPASSABLE, Steps
from semanta.graph.paths.best_first import Path
from semanta.graph.paths.buffer_pool import Spares
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.lower_bounds import is_hub, probe
from semanta.graph.paths.path_tree import (
    CLOSED,
    COLUMNS,
    COST,
    DONE,
    LEAST,
    NODE,
    OLDER,
    PARENT,
    SIBLING,
    STEPS,
    TOP,
    WAITING,
    close_top,
    gives_way,
    keep_link,
    open_branch,
    passes,
    root_of,
)
from semanta.graph.paths.state import NONE, UNREACHED, Adjacency
from semanta.model.queries.deadline import Budget

_BRANCHES = (1 << 18, 1 << 21)
"""The room that is kept between searches, and the most that one may ask for: 8 and 64 MB."""
_MOST_WORK = 20_000_000
"""In arcs. It is about a tenth of a second, which is how late a deadline may be noticed."""
_PATIENCE = 4
_BLOCKED = -1
_NO_ROOM, _TOO_LONG = -1, -2
# Positions in `counts`. The open branches of the two sides come first.
_ROWS, _KEPT, _WORK = range(2, 5)


class _Search(NamedTuple):
    graph: Adjacency
    least_step: int
    least_span: int
    span: int
    ends: int
    """How many there are. They are the first branches."""
    one_each: bool
    """Whether a node needs only its best branch."""
    tree: Array
    newest: Array
    """For each node and side, the newest branch that ends there."""
    levels: Array
    counts: Array
    best: Array


@kernel
def _add(search: _Search, side: int, parent: int, node: int, cost: int) -> None:
    tree, offsets, row = search.tree, search.graph.offsets, search.counts[_ROWS]
    older = max(search.newest[node, side], NONE)
    steps = tree[parent, STEPS] + 1 if parent != NONE else 0
    tree[row, NODE], tree[row, PARENT], tree[row, OLDER] = node, parent, older
    tree[row, COST], tree[row, STEPS] = cost, steps
    tree[row, LEAST] = min(cost, tree[older, LEAST]) if older != NONE else cost
    open_branch(tree, search.levels[side, steps], row, offsets[node + 1] - offsets[node])
    search.newest[node, side] = row
    search.counts[_ROWS] += 1
    search.counts[side] += 1


@kernel
def _ceiling(search: _Search) -> int:
    """What a link may cost at most, to be among those that are wanted."""
    is_full = search.counts[_KEPT] == len(search.best) - 1
    ceiling: int = search.best[-2, 0] if is_full else UNREACHED
    return ceiling


@kernel
def _is_end(search: _Search, node: int, side: int) -> bool:
    return bool(NONE < search.newest[node, side] <= search.ends)


@kernel
def _meet(search: _Search, side: int, row: int, node: int, cost: int) -> None:
    """Join a branch, by a step that brings its cost to `cost`, to the other side's at `node`."""
    tree, counts, other = search.tree, search.counts, search.newest[node, 1 - side]
    while other > NONE and cost + tree[other, LEAST] <= _ceiling(search):
        steps, total = tree[row, STEPS] + 1 + tree[other, STEPS], cost + tree[other, COST]
        fits = search.least_span <= steps <= search.span and total <= _ceiling(search)
        if fits and tree[other, SIBLING] != CLOSED:
            forward, backward = (other, row) if side else (row, other)
            start, end = root_of(tree, forward), root_of(tree, backward)
            # A link between two nodes that are in both sets would be found in both directions.
            if not (start > end and _is_end(search, start, 1) and _is_end(search, end, 0)):
                kept = counts[_KEPT]
                counts[_KEPT] = keep_link(tree, forward, backward, total, search.best, kept)
            counts[_WORK] += steps
        counts[_WORK] += 1
        other = tree[other, OLDER]


@kernel
def _scan(search: _Search, side: int, row: int) -> None:
    """Meet the other side at each neighbour, and branch to those that leave it in reach."""
    offsets, neighbours, step_cost, inner_cost = search.graph
    tree, newest, rows = search.tree, search.newest, search.counts[_ROWS]
    first, end, spent = offsets[tree[row, NODE]], offsets[tree[row, NODE] + 1], tree[row, COST]
    rest, ceiling = UNREACHED + 1, _ceiling(search)
    for steps in range(search.span - tree[row, STEPS] - 1):
        top = search.levels[1 - side, steps, TOP]
        if top != NONE:
            rest = min(rest, tree[top, COST] + search.least_step)
    probing = spent + search.least_step + rest > ceiling and is_hub(end - first, rows)
    search.counts[_WORK] += rows if probing else end - first
    for number in range(rows - 1 if probing else end - first):
        arc = first + number
        if probing:
            node = tree[number + 1, NODE]
            is_met = newest[node, 1 - side] == number + 1
            arc = probe(neighbours, first, end, node) if is_met else -1
            if arc < 0:
                continue
        node, cost = neighbours[arc], spent + step_cost[arc]
        if newest[node, 1 - side] > NONE:
            _meet(search, side, row, node, cost)
            ceiling = _ceiling(search)
        if cost + rest > ceiling or inner_cost[node] == IMPASSABLE:
            continue
        cost += inner_cost[node]
        if cost + rest > ceiling or offsets[node + 1] - offsets[node] < 2:
            continue
        is_end = _is_end(search, node, 0) or _is_end(search, node, 1)
        if is_end or newest[node, 0] == _BLOCKED or passes(tree, row, node):
            continue
        if not (search.one_each and gives_way(tree, side, row, cost, newest[node, side])):
            _add(search, side, row, node, cost)


@kernel
def _effort(search: _Search, level: Array) -> int:
    """The sides take turns by the work that they have done, unless one is nearly through."""
    offsets, node = search.graph.offsets, search.tree[level[TOP], NODE]
    effort: int = min(level[WAITING], _PATIENCE * (level[DONE] + offsets[node + 1] - offsets[node]))
    return effort


@kernel
def _grow(search: _Search) -> int:
    tree, levels, counts, offsets = search.tree, search.levels, search.counts, search.graph.offsets
    # Past this much work, the search that labels nodes rather than paths is surely quicker.
    while counts[_WORK] <= min(2 * len(search.graph.neighbours) + 10_000, _MOST_WORK):
        bound, ahead, behind = _ceiling(search) - search.least_step + 1, -1, -1
        for steps in range(search.span):
            for others in range(search.span - steps if levels[0, steps, TOP] != NONE else 0):
                one, other = levels[0, steps, TOP], levels[1, others, TOP]
                if other != NONE and tree[one, COST] + tree[other, COST] < bound:
                    bound, ahead, behind = tree[one, COST] + tree[other, COST], steps, others
        if ahead < 0:
            return int(counts[_KEPT])
        side = int(_effort(search, levels[1, behind]) < _effort(search, levels[0, ahead]))
        level = levels[side, behind if side else ahead]
        row, node = level[TOP], tree[level[TOP], NODE]
        degree, other = offsets[node + 1] - offsets[node], search.newest[node, 1 - side]
        if counts[_ROWS] + degree > len(tree):
            return _NO_ROOM
        close_top(tree, level, degree)
        counts[side] -= 1
        counts[_WORK] += search.span
        # If the other side has no way on but through this node, a link would pass it twice.
        if not (counts[1 - side] == 1 and other > NONE and tree[other, SIBLING] != CLOSED):
            _scan(search, side, row)
    return _TOO_LONG


@kernel
def _run(
    offsets: Array, neighbours: Array, step_cost: Array, inner_cost: Array, least_step: int,
    sources: Array, targets: Array, one_each: bool, blocked: Array, least_span: int, span: int,
    tree: Array, newest: Array, levels: Array, counts: Array, best: Array,
) -> int:  # fmt: skip
    """How many rows of `best` it has filled, or why it gave up. `newest` is blank before and after.

    The arguments are loose, since Numba is slow to find the type of a tuple.
    """
    graph, ends = Adjacency(offsets, neighbours, step_cost, inner_cost), len(sources) + len(targets)
    search = _Search(
        graph, least_step, least_span, span, ends, one_each, tree, newest, levels, counts, best
    )
    counts[:], levels[:, :span] = 0, 0
    counts[_ROWS] = 1
    if ends >= len(tree):
        return _NO_ROOM
    for node in blocked:
        newest[node, 0] = _BLOCKED
    for side, nodes in enumerate((sources, targets)):
        for node in nodes:
            _add(search, side, NONE, node, 0)
    outcome = _grow(search)
    for node in blocked:
        newest[node, 0] = NONE
    for row in range(1, counts[_ROWS]):
        newest[tree[row, NODE], 0] = newest[tree[row, NODE], 1] = NONE
    return outcome


def _scratch(nodes: int) -> tuple[Array, Array, Array, Array]:
    tree, newest = np.empty((_BRANCHES[0], COLUMNS), np.int32), np.zeros((nodes, 2), np.int32)
    return tree, newest, np.zeros((2, MAX_SPAN + 1, 3), np.int64), np.zeros(_WORK + 1, np.int64)


_spares = Spares(_scratch)


def cheapest_few(
    graph: Steps, sources: Array, targets: Array, span: int, most: int, budget: Budget, rules: Rules
) -> list[Path] | None:
    """The first of `cheapest_paths` under plain rules, or None if that takes too many branches."""
    size, scratch = _spares.take(graph.node_count)
    best = np.empty((most + 1, span + 3), np.int32)
    # Were a node's best branch to cross the rest of the best link, cutting out the loop would give
    # a better link still.
    one_each = most == 1 and rules.least_span == 1 and not len(common(sources, targets))
    offsets, neighbours, step_cost, inner_cost = graph.arrays
    steps = (offsets, neighbours, step_cost, inner_cost, graph.least_step)
    question = (*steps, sources, targets, one_each, rules.blocked, rules.least_span, span)
    found = _run(*question, *scratch, best)
    if found == _NO_ROOM and not budget.is_spent():
        found = _run(*question, np.empty((_BRANCHES[1], COLUMNS), np.int32), *scratch[1:], best)
    budget.scanned += scratch[-1].item(_WORK)
    _spares.give_back(size, scratch)
    if found < 0:
        return None
    return [Path(row[0], tuple(row[2 : row[1] + 2])) for row in best[:found].tolist()]
