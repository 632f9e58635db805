"""Noticing that a partial link has used up the only way to the targets."""

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.jit import kernel
from semanta.graph.csr import IMPASSABLE
from semanta.graph.paths.state import IN_POCKET, SOURCE, TARGET, Adjacency

POCKET_EDGES = 256
"""A pocket has at most this many arcs, and at most twice as many nodes."""


@kernel
def seal(graph: Adjacency, role: Array, targets: Array, path: Array, pocket: Array) -> int:
    """If the path cuts the targets off in a small pocket, list its nodes. Otherwise give -1.

    Labels cannot know that the only way to the targets is already used. Without this check, two
    leaves of one hub would send the search along every round trip from that hub.
    """
    offsets, neighbours, _, inner_cost = graph
    if len(targets) > POCKET_EDGES:
        return -1
    size = done = arcs = 0
    for node in path:
        role[node] |= IN_POCKET
    for node in targets:
        if not role[node] & IN_POCKET:
            pocket[size] = node
            size += 1
    while done < size:
        first, end = offsets[pocket[done]], offsets[pocket[done] + 1]
        arcs += end - first
        if arcs > POCKET_EDGES:
            break
        for other in neighbours[first:end]:
            if role[other] == 0 and inner_cost[other] != IMPASSABLE:
                role[other] = IN_POCKET
                pocket[size] = other
                size += 1
        done += 1
    for node in path:
        role[node] &= SOURCE | TARGET
    for node in pocket[:size]:
        role[node] &= SOURCE | TARGET
    return size if done == size else -1
