"""The undirected graph that searches run on, with the ties behind each of its steps."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from semanta.index.ties import COST_UNIT, NAMING_A_CLASS, Tie, TieKind, Ties, units
from semanta.model.tables import Array, ints, offsets_of, pairs, ranges, run_starts

IMPASSABLE = np.iinfo(np.int32).max
"""The inner cost of a node that may end a link but not lie inside one."""
ALONG, AGAINST = 1, 2
_LOW = 0xFFFFFFFF


@dataclass(frozen=True)
class Steps:
    """Node `v`'s steps are at `offsets[v]:offsets[v + 1]`, in rising order of neighbour.

    Each step is listed at both its nodes, and each such entry is an edge.
    """

    offsets: Array
    neighbours: Array
    step_cost: Array
    inner_cost: Array

    @property
    def node_count(self) -> int:
        return len(self.inner_cost)

    def degrees(self, nodes: Array) -> Array:
        found: Array = self.offsets[nodes + 1] - self.offsets[nodes]
        return found

    def edges_of(self, nodes: Array) -> Array:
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
        edges = self.edges_of(nodes)
        others = number[self.neighbours[edges]]
        inside = others > 0
        return Steps(
            offsets=offsets_of(inside)[offsets_of(self.degrees(nodes))],
            neighbours=others[inside] - 1,
            step_cost=self.step_cost[edges[inside]],
            inner_cost=self.inner_cost[nodes],
        )


@dataclass(frozen=True)
class Graph(Steps):
    pair_keys: Array
    ties: Ties
    """In order of `pair_keys`."""

    @classmethod
    def of(cls, ties: Ties, node_count: int) -> Self:
        """A step costs as much as its cheapest tie; an inner node, log2(1 + degree).

        Steps to segments repeat those to their values, and steps to classes only say what a node
        is, so neither adds to its degree. A class that has no other step can only end a link.
        """
        keys = ties.pair_keys()
        order = np.argsort(keys, kind="stable")
        order = order[(ties.start != ties.end)[order]]
        ties, keys = ties[order], keys[order]
        starts = run_starts(keys)
        costs = np.minimum.reduceat(ties.cost, starts) if len(starts) else ints([])
        low, high = ints(keys[starts] >> 32), ints(keys[starts] & _LOW)
        nodes, steps = _edges(keys[starts])
        degrees = np.bincount(nodes, minlength=node_count)
        inner_cost = units(np.log2(1 + degrees))
        if (is_aside := np.isin(ties.kind, (TieKind.SEGMENT, *NAMING_A_CLASS))).any():
            asides = ties[starts[np.logical_and.reduceat(is_aside, starts)]]
            counted = degrees - np.bincount(asides.start, minlength=node_count)
            inner_cost = units(np.log2(1 + counted))
            classes = asides.end[asides.kind != TieKind.SEGMENT]
            inner_cost[np.bincount(classes, minlength=node_count) == np.maximum(degrees, 1)] = (
                IMPASSABLE
            )
        return cls(
            offsets=offsets_of(degrees),
            neighbours=(low ^ high)[steps] ^ nodes,
            step_cost=costs[steps],
            inner_cost=inner_cost,
            pair_keys=keys,
            ties=ties,
        )

    @cached_property
    def linked_nodes(self) -> int:
        """How many nodes have a step."""
        return int(np.count_nonzero(np.diff(self.offsets)))

    def resting_on(self, usable: Array) -> Steps:
        """The steps that have one of the ties flagged as usable. All costs stay as they are."""
        starts = run_starts(self.pair_keys)
        if not len(starts):
            return self
        stays = np.logical_or.reduceat(usable, starts)[self._step_of_edge]
        return Steps(
            offsets=offsets_of(stays)[self.offsets],
            neighbours=self.neighbours[stays],
            step_cost=self.step_cost[stays],
            inner_cost=self.inner_cost,
        )

    def surcharged(self, more: Array) -> Self:
        """The same graph, where each tie costs so much more."""
        if not len(more):
            return self
        ties = replace(self.ties, cost=self.ties.cost + more)
        costs = np.minimum.reduceat(ties.cost, run_starts(self.pair_keys))
        return replace(self, ties=ties, step_cost=costs[self._step_of_edge])

    def directions(self, usable: Array | None) -> Array:
        """For each edge: `ALONG` if a usable tie leaves its node, and `AGAINST` if one enters."""
        if not len(self.ties):
            return np.empty(0, np.uint8)
        rising = np.where(self.ties.start < self.ties.end, ALONG, AGAINST).astype(np.uint8)
        rising = rising if usable is None else rising * usable
        ways = np.bitwise_or.reduceat(rising, run_starts(self.pair_keys))[self._step_of_edge]
        nodes = np.repeat(np.arange(self.node_count), np.diff(self.offsets))
        swapped = (ways & ALONG) << 1 | ways >> 1
        return np.where(nodes < self.neighbours, ways, swapped)

    @cached_property
    def _step_of_edge(self) -> Array:
        return _edges(self.pair_keys[run_starts(self.pair_keys)])[1]

    def ties_at(self, node: int) -> Ties:
        """The ties of all the node's steps."""
        others = self.neighbours[self.offsets[node] : self.offsets[node + 1]]
        keys = pairs(np.minimum(others, node), np.maximum(others, node))
        starts = self.pair_keys.searchsorted(keys)
        return self.ties[ranges(starts, self.pair_keys.searchsorted(keys + 1) - starts)]

    def ties_between(self, one: int, other: int) -> list[Tie]:
        key = min(one, other) << 32 | max(one, other)
        return list(map(self.ties.at, range(*self.pair_keys.searchsorted((key, key + 1)).tolist())))

    def by_hops(self) -> "Graph":
        """The same graph, where every step costs 1 and inner nodes nothing."""
        return replace(
            self,
            step_cost=np.full_like(self.step_cost, COST_UNIT),
            inner_cost=ints(np.where(self.inner_cost == IMPASSABLE, IMPASSABLE, 0)),
        )


def _edges(keys: Array) -> tuple[Array, Array]:
    """The node and the step of each edge, for steps with these pair keys."""
    # Steps are in order of (low, high), so sorting a node's steps also sorts its neighbours.
    numbers = np.arange(len(keys))
    entries = np.sort(np.concatenate([pairs(keys >> 32, numbers), pairs(keys & _LOW, numbers)]))
    return ints(entries >> 32), ints(entries & _LOW)
