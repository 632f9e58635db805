"""Noticing that no path can pass a node, because it could only leave the way it came."""

import heapq

import numpy as np

from semanta.base.arrays.columnar import Array, ints
from semanta.graph.csr import Steps

_MOST_EDGES = 64
_MOST_EXPLORED = 200


def passable(graph: Steps, nodes: Array, ends: Array) -> Array:
    """The nodes without those that are seen to lie in a dead end.

    The bounds count walks, which may turn back. So a search that must pass such a node would try
    every way to its entrance before it gave up.
    """
    nodes = nodes[graph.degrees(nodes) > 1]
    if len(nodes) > _MOST_EXPLORED:
        return nodes
    is_end = np.zeros(graph.node_count, bool)
    is_end[ends] = True
    return ints([n for n in nodes.tolist() if not is_end[n] and _has_two_ways(graph, n, is_end)])


def _has_two_ways(graph: Steps, node: int, is_end: Array) -> bool:
    """False if the nodes around it, explored from the least connected, close down to one exit."""
    seen, exits, arcs, border = {node}, 0, 0, [(0, node)]
    while border and exits < 2:
        _, at = heapq.heappop(border)
        others = graph.neighbours[graph.offsets[at] : graph.offsets[at + 1]]
        if (arcs := arcs + len(others)) > _MOST_EDGES:
            return True
        for other in set(others.tolist()) - seen:
            seen.add(other)
            if is_end[other]:
                exits += 1
            else:
                heapq.heappush(border, (graph.offsets[other + 1] - graph.offsets[other], other))
        if exits + len(border) < 2:
            return False
    return exits >= 2
