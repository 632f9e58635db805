"""What every relation can do: give its pairs, and prove one of them."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import Array, ints
from semanta.evidence.facade import once
from semanta.model.queries.deadline import Budget
from semanta.model.results import Evidence
from semanta.relations.pairs import Pairs

_MOST_REMEMBERED = 5_000_000


class Relation(ABC):
    """Matching works on numbers alone. Evidence is looked up only for the pairs that are shown."""

    def __init__(self, label: str) -> None:
        self.label = label
        self._whole: Pairs | None = None
        # Definitions may share a member at every level, which would otherwise double the work.
        self._last_pairs: tuple[Array, bool, Pairs] | None = None
        self._last_proof: tuple[int, int, tuple[Evidence, ...]] | None = None

    def leaving(self, nodes: Array | None, budget: Budget, *, backward: bool = False) -> Pairs:
        """All the pairs that start at these nodes, or at any, and perhaps others of its pairs.

        If `backward`, each pair is from an object to its subject.
        """
        budget.check()
        whole, last = self._whole, self._last_pairs
        if whole is None and nodes is not None:
            if last and last[1] == backward and np.array_equal(last[0], nodes):
                return last[2]
            found = self._leaving(nodes, backward, budget)
            self._last_pairs = (nodes, backward, found) if len(found) <= _MOST_REMEMBERED else None
            return found
        if whole is None:
            whole = self._leaving(None, False, budget)
            self._whole = whole if len(whole) <= _MOST_REMEMBERED else None
        return whole.reversed if backward else whole

    def proof(self, subject: int, object_: int, budget: Budget) -> tuple[Evidence, ...]:
        """For a pair that it has. An inferred statement comes before those that it follows from."""
        last = self._last_proof
        if not last or last[:2] != (subject, object_):
            self._last_proof = last = subject, object_, once(self._proof(subject, object_, budget))
        return last[2]

    @cached_property
    def size(self) -> int:
        """A guess at how many pairs it has, by which joins are ordered."""
        return self._size()

    def ends_of(self, node: int, budget: Budget, *, backward: bool = False) -> Pairs:
        """Exactly the pairs that start at one node."""
        return self.leaving(ints([node]), budget, backward=backward).starting_at(ints([node]))

    def holds(self, subject: int, object_: int, budget: Budget) -> bool:
        return self.leaving(ints([subject]), budget).has(subject, object_)

    @abstractmethod
    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs: ...

    @abstractmethod
    def _size(self) -> int: ...

    @abstractmethod
    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]: ...

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        """Whether it holds from the first node to the last by way of just the others."""
        return len(nodes) == 2 and self.holds(nodes[0], nodes[1], budget)
