"""The partial links that grow from both ends, as rows of one table.

A branch is a simple path from an end. It is open until the arcs of its last node are scanned.
The open branches of each side and number of steps form a pairing heap by cost.
"""

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.jit import kernel
from semanta.graph.paths.state import NONE

# The columns of a branch.
NODE, PARENT, COST, STEPS, OLDER, LEAST, CHILD, SIBLING = range(8)
"""`COST` includes the last node's own. `OLDER` is the side's previous branch to the same node,
and `LEAST` the lowest cost from this one back. `CHILD` and `SIBLING` make the heap."""
COLUMNS = 8
CLOSED = -1
"""In place of `SIBLING`."""

# The columns of a level, which is the branches of one side with one number of steps.
TOP, WAITING, DONE = range(3)
"""Its cheapest open branch, and the arcs of its open and of its closed ones."""


@kernel
def _meld(tree: Array, one: int, other: int) -> int:
    if one == NONE or other == NONE:
        return one + other
    if tree[other, COST] < tree[one, COST]:
        one, other = other, one
    tree[other, SIBLING], tree[one, CHILD] = tree[one, CHILD], other
    return one


@kernel
def open_branch(tree: Array, level: Array, row: int, degree: int) -> None:
    tree[row, CHILD] = tree[row, SIBLING] = NONE
    level[TOP] = _meld(tree, level[TOP], row)
    level[WAITING] += degree


@kernel
def close_top(tree: Array, level: Array, degree: int) -> None:
    """The children are melded in pairs, and then the pairs from last to first."""
    one, paired = tree[level[TOP], CHILD], NONE
    tree[level[TOP], SIBLING] = CLOSED
    while one != NONE:
        other = tree[one, SIBLING]
        following = tree[other, SIBLING] if other != NONE else NONE
        both = _meld(tree, one, other)
        tree[both, SIBLING] = paired
        one, paired = following, both
    level[TOP] = NONE
    while paired != NONE:
        following = tree[paired, SIBLING]
        tree[paired, SIBLING] = NONE
        level[TOP], paired = _meld(tree, level[TOP], paired), following
    level[WAITING] -= degree
    level[DONE] += degree


@kernel
def passes(tree: Array, row: int, node: int) -> bool:
    while row != NONE and tree[row, NODE] != node:
        row = tree[row, PARENT]
    return row != NONE


@kernel
def root_of(tree: Array, row: int) -> int:
    while tree[row, PARENT] != NONE:
        row = tree[row, PARENT]
    node: int = tree[row, NODE]
    return node


@kernel
def gives_way(tree: Array, side: int, parent: int, cost: int, rival: int) -> bool:
    """Whether a new branch is needless, beside a rival to the same node.

    If it only wins by the order of its nodes, an open rival becomes the new one.
    """
    steps = tree[parent, STEPS] + 1
    if rival == NONE or tree[rival, COST] > cost or tree[rival, STEPS] > steps:
        return False
    if tree[rival, COST] < cost or tree[rival, STEPS] < steps:
        return True
    one, other, wins = parent, tree[rival, PARENT], False
    while one != other:
        if tree[one, NODE] != tree[other, NODE]:
            wins = tree[one, NODE] < tree[other, NODE]
            if side == 1:  # a link is read from its source, which is up for this side
                break
        one, other = tree[one, PARENT], tree[other, PARENT]
    if wins and tree[rival, SIBLING] == CLOSED:
        return False
    if wins:
        tree[rival, PARENT] = parent
    return True


@kernel
def keep_link(tree: Array, forward: int, backward: int, cost: int, best: Array, kept: int) -> int:
    """Sort the link that two branches make into `best`, and give how many that now holds.

    A row is the cost, the number of nodes and the nodes, which is also the order of links. The
    last row is scratch. Branches that cross make no link.
    """
    new, most = len(best) - 1, len(best) - 1
    before, length = tree[forward, STEPS] + 1, tree[forward, STEPS] + tree[backward, STEPS] + 2
    best[new, 0], best[new, 1] = cost, length
    for at in range(before + 1, 1, -1):
        best[new, at], forward = tree[forward, NODE], tree[forward, PARENT]
    for at in range(before + 2, length + 2):
        best[new, at], backward = tree[backward, NODE], tree[backward, PARENT]
        for earlier in range(2, before + 2):
            if best[new, earlier] == best[new, at]:
                return kept
    place = kept
    while place > 0:
        at = 0
        while at < length + 1 and best[place - 1, at] == best[new, at]:
            at += 1
        if best[place - 1, at] < best[new, at]:
            break
        place -= 1
    if place < most:
        for row in range(min(kept, most - 1), place, -1):
            for at in range(best[row - 1, 1] + 2):
                best[row, at] = best[row - 1, at]
        for at in range(length + 2):
            best[place, at] = best[new, at]
    return min(kept + 1, most)
