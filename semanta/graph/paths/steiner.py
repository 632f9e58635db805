"""The cheapest tree that joins several sets of nodes, by Dreyfus and Wagner's recurrence.

For each subset of the sets and each node, the table has the least cost of a tree that joins the
node to those sets, without the node's own inner cost. Two trees at one node merge, and a tree
spreads along a branch of at most `span` steps. Every tree has a centre with at most half the sets
on each side, so only subsets up to that size need to spread.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, joined
from semanta.base.arrays.jit import kernel
from semanta.graph.csr import Graph, Steps
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.graph.paths.bfs_levels import Ball
from semanta.graph.paths.state import Adjacency
from semanta.model.queries.deadline import Budget, SearchStopped

_NO_TREE = 1 << 60
_MOST_ENTRIES = 25_000_000  # about 300 MB
_MOST_MERGES = 3_000_000_000


class SteinerTree(NamedTuple):
    touches: dict[int, int]
    """For each set that it joins, the node at which it does."""
    branches: list[tuple[int, int]]
    """The two end nodes of each. The branch itself is the cheapest path between them."""


@kernel
def _step(
    graph: Adjacency, nodes: Array, leaving: Array, began: Array, cost: Array, origin: Array
) -> None:
    offsets, neighbours, step_cost, inner_cost = graph
    for number, node in enumerate(nodes):
        base = leaving[number] + inner_cost[node]
        for arc in range(offsets[node], offsets[node + 1]):
            other = neighbours[arc]
            if base + step_cost[arc] < cost[other]:
                cost[other], origin[other] = base + step_cost[arc], began[number]


def _spread(graph: Adjacency, is_end: Array, cost: Array, origin: Array, span: int) -> int:
    """Lower each cost by paths of up to `span` steps, and note where each began. Gives the work.

    A round reads only what the one before left, so after r rounds no path has more than r steps.
    """
    nodes, scanned = np.flatnonzero(cost < _NO_TREE), 0
    for _ in range(span):
        if not len(nodes):
            break
        before = cost.copy()
        _step(graph, nodes, cost[nodes], origin[nodes], cost, origin)
        scanned += int((graph.offsets[nodes + 1] - graph.offsets[nodes]).sum())
        nodes = np.flatnonzero((cost < before) & ~is_end)
    return scanned


def cheapest_trees(
    graph: Steps, sets: Sequence[Array], span: int, budget: Budget, blocked: Array
) -> list[SteinerTree]:
    """The cheapest tree among those that join the most sets, then likewise for the sets left.

    It costs its steps, and the inner cost of each node that is in no set. Such a node must be at
    most `span` steps from two of the sets, counted together. For k sets, n such nodes and m steps
    between them, the time is 3^k n + 2^k m span. Raises `SearchStopped` if that is too much.

    >>> star = Graph.of(Edges.of([0, 1, 2], 3, EdgeKind.STATEMENT, 0, 1), 4)
    >>> cheapest_trees(star, [ints([0]), ints([1]), ints([2])], 4, Budget(), ints([]))[0].branches
    [(0, 3), (1, 3), (2, 3)]
    """
    ends = distinct(joined(sets))
    nodes = distinct(joined([ends, _between(graph, sets, span, budget, joined([ends, blocked]))]))
    if len(nodes) << len(sets) > _MOST_ENTRIES or len(nodes) * 3 ** len(sets) > _MOST_MERGES:
        raise SearchStopped("cap")
    table = _Table(graph.among(nodes), [nodes.searchsorted(each) for each in sets], span, budget)
    trees, left = [], (1 << len(sets)) - 1
    while subset := table.best_within(left):
        touches, branches = table.tree(subset)
        trees.append(
            SteinerTree(
                {number: nodes.item(node) for number, node in sorted(touches.items())},
                sorted((nodes.item(one), nodes.item(other)) for one, other in branches),
            )
        )
        left ^= subset
    return trees


def _between(
    graph: Steps, sets: Sequence[Array], span: int, budget: Budget, closed: Array
) -> Array:
    nearest, second = np.full((2, graph.node_count), span, np.uint8)
    for each in sets:
        ball = Ball(graph, each, closed, budget)
        for depth in range(1, span):
            level = ball.grow().nodes
            second[level] = np.minimum(second[level], np.maximum(nearest[level], depth))
            nearest[level] = np.minimum(nearest[level], depth)
    return np.flatnonzero(nearest + second <= span)


def _halves(subset: int) -> Iterator[tuple[int, int]]:
    """Each way to cut it in two, once."""
    part = (subset - 1) & subset
    while part > subset ^ part:
        yield part, subset ^ part
        part = (part - 1) & subset


class _Table:
    def __init__(self, graph: Steps, sets: list[Array], span: int, budget: Budget) -> None:
        is_end = np.zeros(graph.node_count, bool)
        is_end[joined(sets)] = True
        self._inner_cost = ints(np.where(is_end, 0, graph.inner_cost))
        adjacency = Adjacency(*replace(graph, inner_cost=self._inner_cost).arrays)
        self._cost = np.full((1 << len(sets), graph.node_count), _NO_TREE)
        self._origin = np.tile(np.arange(graph.node_count, dtype=np.int32), (len(self._cost), 1))
        for number, nodes in enumerate(sets):
            self._cost[1 << number, nodes] = 0
        for subset in range(1, len(self._cost)):
            cost, origin = self._cost[subset], self._origin[subset]
            for one, other in _halves(subset):
                budget.check()
                np.minimum(cost, self._cost[one] + self._cost[other], out=cost)
            if 2 * subset.bit_count() <= len(sets):
                budget.scanned += _spread(adjacency, is_end, cost, origin, span)
        self._least = [int((cost + self._inner_cost).min(initial=_NO_TREE)) for cost in self._cost]

    def best_within(self, allowed: int) -> int:
        """The largest subset that has a tree, and of those the cheapest; 0 if no two have one."""
        joinable = (
            subset
            for subset, cost in enumerate(self._least)
            if cost < _NO_TREE and subset.bit_count() > 1 and subset & allowed == subset
        )
        return min(joinable, key=lambda each: (-each.bit_count(), self._least[each]), default=0)

    def tree(self, whole: int) -> SteinerTree:
        tree = SteinerTree({}, [])
        parts = [(whole, int(np.argmin(self._cost[whole] + self._inner_cost)))]
        for subset, node in parts:
            origin = self._origin.item(subset, node)
            if origin != node:
                tree.branches.append((origin, node))
            if subset.bit_count() == 1:
                tree.touches[subset.bit_length() - 1] = origin
            else:
                halves = min(_halves(subset), key=lambda two: self._cost[list(two), origin].sum())
                parts += [(half, origin) for half in halves]
        return tree


@cache
def prepare_trees() -> None:
    """Load or compile the kernel, so that no search's time limit is spent on it."""
    pair = Graph.of(Edges.of([0], [1], EdgeKind.STATEMENT, 0, 1), 2)
    cheapest_trees(pair, [ints([0]), ints([1])], 1, Budget(), ints([]))
