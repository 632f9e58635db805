"""The undirected graph that searches run on, with the edges behind each of its steps."""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    ints,
    offsets_of,
    pairs,
    ranges,
    read_only,
    run_starts,
    sorted_above,
)
from semanta.graph.edge_index import EdgeIndex
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import COST_UNIT, Edge, Edges, log_units

IMPASSABLE = np.iinfo(np.int32).max
"""The inner cost of a node that may end a link but not lie inside one."""
ALONG, AGAINST = 1, 2
_LOW = 0xFFFFFFFF
_LONG_RUN = 500
_NO_NODES = ints([])


@dataclass(frozen=True)
class Steps:
    """Node `v`'s steps are at `offsets[v]:offsets[v + 1]`, in rising order of neighbour.

    Each step is listed at both its nodes, and each such entry is an arc.
    """

    offsets: Array
    neighbours: Array
    step_cost: Array
    inner_cost: Array
    least_step: int
    """No step costs less."""

    @property
    def node_count(self) -> int:
        return len(self.inner_cost)

    @cached_property
    def arrays(self) -> tuple[Array, ...]:
        """As kernels take them."""
        columns = (self.offsets, self.neighbours, self.step_cost, self.inner_cost)
        return tuple(map(read_only, columns))

    def degrees(self, nodes: Array) -> Array:
        found: Array = self.offsets[nodes + 1] - self.offsets[nodes]
        return found

    def arcs_of(self, nodes: Array) -> Array:
        return ranges(self.offsets[nodes], self.degrees(nodes))

    def neighbours_of(self, node: int) -> Array:
        """The nearest first."""
        steps = slice(self.offsets[node], self.offsets[node + 1])
        nearest: Array = self.neighbours[steps][np.argsort(self.step_cost[steps], kind="stable")]
        return nearest

    def among(self, nodes: Array) -> "Steps":
        """The steps between these nodes, which are in rising order, and numbered anew in it."""
        number = np.zeros(self.node_count, np.int32)
        number[nodes] = np.arange(1, len(nodes) + 1)
        arcs = self.arcs_of(nodes)
        others = number[self.neighbours[arcs]]
        inside = others > 0
        return Steps(
            offsets=offsets_of(inside)[offsets_of(self.degrees(nodes))],
            neighbours=others[inside] - 1,
            step_cost=self.step_cost[arcs[inside]],
            inner_cost=self.inner_cost[nodes],
            least_step=self.least_step,
        )


@dataclass(frozen=True)
class Graph(Steps):
    parts: tuple[EdgeIndex, ...]
    """The edges. Those that were added to another graph stay apart, so none is copied."""
    unseen: Array
    """For the first nodes, how many more neighbours they have where they were pulled from."""

    @classmethod
    def of(cls, edges: Edges, node_count: int, whole_degrees: Array = _NO_NODES) -> Self:
        """A step costs as much as its cheapest edge."""
        indexed = EdgeIndex.of(edges)
        starts = run_starts(indexed.keys)
        nodes, neighbours, steps = _arcs(indexed.keys[starts])
        degrees = np.bincount(nodes, minlength=node_count)
        costs = indexed.least_costs(starts)
        unseen = ints(np.maximum(whole_degrees - degrees[: len(whole_degrees)], 0))
        return cls(
            offsets=offsets_of(degrees),
            neighbours=neighbours,
            step_cost=costs[steps],
            inner_cost=_inner_costs(_with(degrees, unseen), indexed.asides(starts)),
            least_step=int(costs.min(initial=COST_UNIT)),
            parts=(indexed,),
            unseen=unseen,
        )

    def with_edges(self, edges: Edges, node_count: int) -> "Graph":
        """The graph of all its edges and these, at the price of one copy of its arcs.

        It must have no asides itself.
        """
        if not len(self.neighbours):
            return Graph.of(edges, node_count, self.unseen)
        indexed = EdgeIndex.of(edges)
        starts = run_starts(indexed.keys)
        nodes, others, steps = _arcs(indexed.keys[starts])
        costs = indexed.least_costs(starts)[steps]
        at, is_known = self._places(nodes, others)
        cheaper = is_known & (costs < self.step_cost.take(at, mode="clip"))
        new = ~is_known
        step_cost = _inserted(self.step_cost, at[new], costs[new], copy=bool(cheaper.any()))
        if cheaper.any():
            step_cost[(at + np.cumsum(new))[cheaper]] = costs[cheaper]
        degrees = np.bincount(nodes[new], minlength=node_count)
        degrees[: self.node_count] += np.diff(self.offsets)
        return Graph(
            offsets=offsets_of(degrees),
            neighbours=_inserted(self.neighbours, at[new], others[new]),
            step_cost=step_cost,
            inner_cost=_inner_costs(
                _with(degrees, self.unseen), indexed.asides(starts, but=steps[is_known])
            ),
            least_step=int(costs.min(initial=self.least_step)),
            parts=(*self.parts, indexed) if len(starts) else self.parts,
            unseen=self.unseen,
        )

    def true_degree(self, node: int) -> int:
        """With the neighbours that a pull has left out."""
        seen: int = self.offsets.item(node + 1) - self.offsets.item(node)
        return seen + int(self.unseen.item(node) if node < len(self.unseen) else 0)

    def true_degrees(self) -> Array:
        return _with(np.diff(self.offsets), self.unseen)

    def _places(self, nodes: Array, others: Array) -> tuple[Array, Array]:
        """Where each of these arcs is or would be, and whether it is."""
        low, end = (self.offsets.take(each, mode="clip") for each in (nodes, nodes + 1))
        high, rows = end.copy(), np.flatnonzero(low < end)
        while len(rows):
            middle = (low[rows] + high[rows]) >> 1
            is_before = self.neighbours[middle] < others[rows]
            low[rows[is_before]], high[rows[~is_before]] = middle[is_before] + 1, middle[~is_before]
            rows = rows[low[rows] < high[rows]]
        return low, (low < end) & (self.neighbours.take(low, mode="clip") == others)

    @cached_property
    def _indexed(self) -> EdgeIndex:
        return reduce(EdgeIndex.merged, self.parts)

    @property
    def edges(self) -> Edges:
        """In order of `pair_keys`."""
        return self._indexed.edges

    @property
    def pair_keys(self) -> Array:
        return self._indexed.keys

    @cached_property
    def linked_nodes(self) -> int:
        """How many nodes have a step."""
        return int(np.count_nonzero(np.diff(self.offsets)))

    def resting_on(self, usable: Array) -> Steps:
        """The steps that have one of the edges flagged as usable. All costs stay as they are."""
        starts = run_starts(self.pair_keys)
        if not len(starts):
            return self
        stays = np.logical_or.reduceat(usable, starts)[self._step_of_arc]
        return Steps(
            offsets=offsets_of(stays)[self.offsets],
            neighbours=self.neighbours[stays],
            step_cost=self.step_cost[stays],
            inner_cost=self.inner_cost,
            least_step=self.least_step,
        )

    def surcharged(self, more: Array) -> Self:
        """The same graph, where each edge costs so much more."""
        if not len(more):
            return self
        indexed = EdgeIndex(self.pair_keys, replace(self.edges, cost=self.edges.cost + more))
        costs = indexed.least_costs(run_starts(indexed.keys))
        return replace(self, parts=(indexed,), step_cost=costs[self._step_of_arc])

    def directions(self, usable: Array | None) -> Array:
        """For each arc: `ALONG` if a usable edge leaves its node, and `AGAINST` if one enters."""
        if not len(self.edges):
            return np.empty(0, np.uint8)
        rising = np.where(self.edges.start < self.edges.end, ALONG, AGAINST).astype(np.uint8)
        rising = rising if usable is None else rising * usable
        ways = np.bitwise_or.reduceat(rising, run_starts(self.pair_keys))[self._step_of_arc]
        nodes = np.repeat(np.arange(self.node_count), np.diff(self.offsets))
        swapped = (ways & ALONG) << 1 | ways >> 1
        return np.where(nodes < self.neighbours, ways, swapped)

    @cached_property
    def _step_of_arc(self) -> Array:
        return _arcs(self.pair_keys[run_starts(self.pair_keys)])[2]

    def edges_at(self, node: int) -> Edges:
        """The edges of all the node's steps."""
        others = self.neighbours[self.offsets[node] : self.offsets[node + 1]]
        keys = pairs(np.minimum(others, node), np.maximum(others, node))
        return reduce(EdgeIndex.merged, (part.under(keys) for part in self.parts)).edges

    def edges_between(self, one: int, other: int) -> list[Edge]:
        key = one << 32 | other if one < other else other << 32 | one
        edges = []
        for part in self.parts:
            edges += part.of_pair(key)
        return edges

    def by_hops(self) -> "Graph":
        """The same graph, where every step costs 1 and inner nodes nothing."""
        return replace(
            self,
            step_cost=np.full_like(self.step_cost, COST_UNIT),
            inner_cost=ints(np.where(self.inner_cost == IMPASSABLE, IMPASSABLE, 0)),
            least_step=COST_UNIT,
        )


def _arcs(keys: Array) -> tuple[Array, Array, Array]:
    """The node, the neighbour and the step of each arc, for steps with these pair keys."""
    # Steps are in order of (low, high), so sorting a node's steps also sorts its neighbours.
    low, high = ints(keys >> 32), ints(keys & _LOW)
    entries = np.concatenate([high, low], dtype=np.int64)  # a node is first a step's high end
    entries <<= 32
    entries.reshape(2, -1)[:] |= np.arange(len(keys))
    entries = sorted_above(entries, 32, int(entries.max(initial=1 << 32)).bit_length())
    steps = entries.astype(np.int32)
    entries >>= 32
    nodes = ints(entries)
    return nodes, (low ^ high)[steps] ^ nodes, steps


def _with(degrees: Array, unseen: Array) -> Array:
    return degrees + np.pad(unseen, (0, len(degrees) - len(unseen))) if len(unseen) else degrees


def _inner_costs(degrees: Array, asides: Edges) -> Array:
    """An inner node costs log2(1 + degree).

    Steps to segments repeat those to their values, and steps to classes only say what a node is,
    so neither adds to its degree. A class that has no other step can only end a link.
    """
    costs = log_units(degrees + 1)
    nodes, counts = np.unique(asides.start, return_counts=True)
    costs[nodes] = log_units(degrees[nodes] - counts + 1)
    classes, counts = np.unique(asides.end[asides.kind != EdgeKind.SEGMENT], return_counts=True)
    costs[classes[counts == degrees[classes]]] = IMPASSABLE
    return costs


def _inserted(old: Array, at: Array, new: Array, *, copy: bool = False) -> Array:
    """`np.insert` for places in rising order. Where they are few, whole runs are copied."""
    if not len(at):
        return old.copy() if copy else old
    if len(at) * _LONG_RUN > len(old):
        return np.insert(old, at, new)
    both = np.empty(len(old) + len(new), old.dtype)
    for shift, (start, end) in enumerate(pairwise([0, *at.tolist(), len(old)])):
        both[start + shift : end + shift] = old[start:end]
    both[at + np.arange(len(at))] = new
    return both
