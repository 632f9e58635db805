"""Arrays with an entry for each node, used again so that no search has to clear them all."""

from collections.abc import Callable
from typing import Generic, TypeVar

Scratch = TypeVar("Scratch")


class Spares(Generic[Scratch]):
    """Safe to share between threads. What is given back must be blank again."""

    def __init__(self, make: Callable[[int], Scratch]) -> None:
        self._make = make
        self._free: list[tuple[int, Scratch]] = []

    def take(self, nodes: int) -> tuple[int, Scratch]:
        """Scratch for at least so many nodes, and for how many it is."""
        try:
            while (spare := self._free.pop())[0] < nodes:
                pass
        except IndexError:
            size = nodes + nodes // 8  # room for a few more documents
            return size, self._make(size)
        return spare

    def give_back(self, size: int, scratch: Scratch) -> None:
        self._free.append((size, scratch))
