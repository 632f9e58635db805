"""What a search is told beside its graph and ends."""

from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, read_only
from semanta.graph.csr import Steps


class Turning(NamedTuple):
    """The most changes of direction that a path may have, or -1 for any number."""

    most: int
    offsets: Array
    neighbours: Array
    directions: Array
    """As `Graph.directions` gives them, for a graph that has at least the searched arcs."""

    @classmethod
    def of(cls, most: int, graph: Steps, directions: Array) -> "Turning":
        return cls(most, *map(read_only, (graph.offsets, graph.neighbours, directions)))


_ANY_TURNS = Turning(-1, *(read_only(np.empty(0, t)) for t in (np.int64, np.int32, np.uint8)))


class Rules(NamedTuple):
    """Which nodes a path's inside may and must have. The ends are not subject to them."""

    blocked: Array = np.empty(0, np.int32)
    via: tuple[Array, ...] = ()
    """Sets of nodes, of each of which a path must pass one."""
    levels: tuple[Array, ...] | None = None
    """If given, the only nodes that it may pass: those 1, 2, … steps from a source."""
    least_span: int = 1
    turning: Turning = _ANY_TURNS

    @property
    def are_plain(self) -> bool:
        """Whether they only block nodes and set a least span."""
        return not self.via and self.levels is None and self.turning.most < 0
