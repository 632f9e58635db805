"""A binary min-heap of 64-bit keys in an array that the caller owns."""

from semanta.links.search.tables import kernel
from semanta.model.tables import Array


@kernel
def push(heap: Array, size: int, key: int) -> None:
    """Add to the `size` keys of a binary min-heap."""
    while size > 0 and heap[(size - 1) >> 1] > key:
        heap[size] = heap[(size - 1) >> 1]
        size = (size - 1) >> 1
    heap[size] = key


@kernel
def drop_least(heap: Array, size: int) -> None:
    size -= 1
    key, at = heap[size], 0
    while 2 * at + 1 < size:
        child = 2 * at + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[child] >= key:
            break
        heap[at] = heap[child]
        at = child
    heap[at] = key


@kernel
def sort(keys: Array) -> None:
    """Heapsort, in place. It compiles in a fraction of the time that NumPy's sort takes."""
    size = len(keys)
    for at in range(size):
        push(keys, at, -keys[at])
    for left in range(size, 0, -1):
        greatest = -keys[0]
        drop_least(keys, left)
        keys[left - 1] = greatest
