"""Edges in order of their pair of nodes, so that those of a step are found at once."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, ints, order_by, ranges, run_of
from semanta.graph.edge_kinds import NAMING_A_CLASS, EdgeKind
from semanta.graph.edges import Edge, Edges

_ASIDES = NAMING_A_CLASS.plus([EdgeKind.SEGMENT])


@dataclass(frozen=True)
class EdgeIndex:
    keys: Array
    edges: Edges

    @classmethod
    def of(cls, edges: Edges) -> Self:
        """An edge from a node to itself is left out."""
        order = order_by(np.minimum(edges.start, edges.end), np.maximum(edges.start, edges.end))
        if (is_loop := edges.start == edges.end).any():
            order = order[~is_loop[order]]
        edges = edges[order]
        return cls(edges.pair_keys(), edges)

    def merged(self, later: "EdgeIndex") -> "EdgeIndex":
        if not (len(self.keys) and len(later.keys)):
            return self if len(self.keys) else later
        at = self.keys.searchsorted(later.keys, "right")
        columns = (
            np.insert(getattr(self.edges, each.name), at, getattr(later.edges, each.name))
            for each in fields(Edges)
        )
        return EdgeIndex(np.insert(self.keys, at, later.keys), Edges(*columns))

    def under(self, keys: Array) -> "EdgeIndex":
        """Those of these pairs, which are in rising order."""
        starts = self.keys.searchsorted(keys)
        rows = ranges(starts, self.keys.searchsorted(keys + 1) - starts)
        return EdgeIndex(self.keys[rows], self.edges[rows])

    def of_pair(self, key: int) -> list[Edge]:
        run = run_of(self._keys, key)
        return list(map(self.edges.at, range(run.start, run.stop)))

    @cached_property
    def _keys(self) -> Sequence[int]:
        return self.keys.data

    def least_costs(self, starts: Array) -> Array:
        """Of each step, given where the steps' edges begin."""
        return np.minimum.reduceat(self.edges.cost, starts) if len(starts) else ints([])

    def asides(self, starts: Array, but: Array | None = None) -> Edges:
        """An edge of each step that only leads to a segment or names a class, `but` for some."""
        if not (is_aside := _ASIDES.among(self.edges.kind)).any():
            return self.edges[:0]
        is_aside = np.logical_and.reduceat(is_aside, starts)
        if but is not None:
            is_aside[but] = False
        return self.edges[starts[is_aside]]
