"""Growing outward from one end a level at a time, for searches that choose where to go on."""

from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, longs
from semanta.graph.csr import IMPASSABLE, Steps
from semanta.model.queries.deadline import Budget

_DEAREST = np.iinfo(np.int32).max


class Level(NamedTuple):
    nodes: Array
    """In rising order."""
    cost: Array
    """Of the cheapest way to each node through the earlier levels, with its own inner cost."""

    def where(self, keep: Array) -> "Level":
        return Level(self.nodes[keep], self.cost[keep])


class Ball:
    """Each node is in the first level that reaches it, or in none if it is dropped there."""

    def __init__(self, graph: Steps, start: Array, closed: Array, budget: Budget) -> None:
        self._graph, self._budget = graph, budget
        # Zeroed pages cost nothing until they are touched. So a node's entry is what its cost
        # falls short of the dearest, and zero for one that is not reached yet.
        self._saved = np.zeros(graph.node_count, np.int64)
        self.levels = [Level(ints(start), np.zeros(len(start), np.int64))]
        self.close(start)
        self.close(closed)

    def close(self, nodes: Array) -> None:
        """Keep these out of all later levels."""
        self._saved[nodes] = 1

    def grow(self) -> Level:
        self._budget.check()
        graph, (nodes, cost) = self._graph, self.levels[-1]
        arcs = graph.arcs_of(nodes)
        self._budget.scanned += len(arcs)
        others = graph.neighbours[arcs]
        new = np.flatnonzero((self._saved[others] == 0) & (graph.inner_cost[others] != IMPASSABLE))
        total = np.repeat(cost, graph.degrees(nodes))[new] + graph.step_cost[arcs[new]]
        np.maximum.at(self._saved, others[new], _DEAREST - total)
        reached = distinct(others[new])
        least = _DEAREST - self._saved[reached] + longs(graph.inner_cost[reached])
        self.levels.append(Level(reached, least))
        return self.levels[-1]

    def keep(self, chosen: Array) -> None:
        """Go on only from the nodes of the last level that are flagged."""
        self.levels[-1] = self.levels[-1].where(chosen)
