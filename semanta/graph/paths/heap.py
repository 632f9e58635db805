"""A binary min-heap of partial links, in an array that the caller owns.

A key is (cost, row). Equal costs go by span and then by the nodes from the source on. That order
depends on the links alone, so no limit, span or constraint changes which of two comes first.
"""

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.jit import kernel
from semanta.graph.paths.state import NONE, Partials

LOW = 0x7FFFFFFF


@kernel
def _wins_tie(partials: Partials, one: int, other: int) -> bool:
    parents, nodes, _, _, remaining, span, _, _ = partials
    if span[one] != span[other]:
        return bool(span[one] < span[other])
    wins = remaining[one] > remaining[other]  # a path comes before its continuations
    while remaining[one] < remaining[other]:
        one = parents[one]
    while remaining[other] < remaining[one]:
        other = parents[other]
    while one != other and one != NONE:
        if nodes[one] != nodes[other]:
            wins = nodes[one] < nodes[other]
        one, other = parents[one], parents[other]
    return bool(wins)


@kernel
def push(heap: Array, size: int, key: int, partials: Partials) -> None:
    """Add to the `size` keys of the heap."""
    while size > 0:
        above = heap[(size - 1) >> 1]
        is_tie = above >> 32 == key >> 32
        if _wins_tie(partials, above & LOW, key & LOW) if is_tie else above < key:
            break
        heap[size] = above
        size = (size - 1) >> 1
    heap[size] = key


@kernel
def drop_least(heap: Array, size: int, partials: Partials) -> None:
    """The gap sinks to the bottom, where the last key fills it and rises."""
    size -= 1
    at = 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size:
            left, right = heap[child], heap[child + 1]
            is_tie = left >> 32 == right >> 32
            child += _wins_tie(partials, right & LOW, left & LOW) if is_tie else right < left
        heap[at] = heap[child]
        at = child
    push(heap, at, heap[size], partials)
