"""Relations that are made of others: OR, AND, chain, inverse and repetition."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints
from semanta.model.queries.deadline import Budget
from semanta.model.results import Evidence
from semanta.relations.pairs import Pairs
from semanta.relations.relation import Relation

_GROWTH = 5
"""About how many times as many pairs one more step makes."""


class Inverse(Relation):
    def __init__(self, label: str, member: Relation) -> None:
        super().__init__(label)
        self.member = member

    def _size(self) -> int:
        return self.member.size

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        return self.member.leaving(nodes, budget, backward=not backward)

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        return self.member.proof(object_, subject, budget)

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        return self.member.runs_along(nodes[::-1], budget)


class Repeated(Relation):
    """Its member, once or any number of times."""

    def __init__(self, member: Relation) -> None:
        super().__init__(member.label)
        self.member = member

    def _size(self) -> int:
        return _GROWTH * self.member.size

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        def onward(starts: Array | None) -> Pairs:
            return self.member.leaving(starts, budget, backward=backward)

        found = last = onward(nodes).starting_at(nodes)
        while len(last := last.then(onward(last.end), budget).without(found)):
            found = Pairs.union([found, last])
        return found

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        """By the fewest repetitions."""
        levels, seen = [self.member.ends_of(subject, budget)], ints([])
        while len(ends := np.setdiff1d(levels[-1].end, seen)) and object_ not in ends:
            seen = np.union1d(seen, ends)
            levels.append(self.member.leaving(ends, budget).starting_at(ends))
        return _proof_along([self.member] * len(levels), levels, object_, budget)


class _Combined(Relation):
    def __init__(self, label: str, members: Sequence[Relation]) -> None:
        super().__init__(label)
        self.members = tuple(members)

    def _size(self) -> int:
        return sum(member.size for member in self.members)

    def _of_each(self, nodes: Array | None, backward: bool, budget: Budget) -> list[Pairs]:
        return [
            m.leaving(nodes, budget, backward=backward).starting_at(nodes) for m in self.members
        ]

    def _proofs(self, subject: int, object_: int, budget: Budget) -> list[Evidence]:
        holding = (member for member in self.members if member.holds(subject, object_, budget))
        return [each for member in holding for each in member.proof(subject, object_, budget)]


class Or(_Combined):
    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        return Pairs.union(self._of_each(nodes, backward, budget))

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        return self._proofs(subject, object_, budget)

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        return any(member.runs_along(nodes, budget) for member in self.members)


class And(_Combined):
    """All members hold from the subject. Its objects are those of any, or only the common ones."""

    def __init__(self, label: str, members: Sequence[Relation], same_object: bool) -> None:
        super().__init__(label, members)
        self.same_object = same_object

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        if backward and not self.same_object:
            subjects = Pairs.union(self._of_each(nodes, True, budget)).end
            return self._leaving(subjects, False, budget).reversed
        parts = []
        for member in sorted(self.members, key=lambda each: each.size):
            parts.append(member.leaving(nodes, budget, backward=backward).starting_at(nodes))
            nodes = parts[-1].starts
        if not self.same_object:
            return Pairs.union(part.starting_at(nodes) for part in parts)
        costs = np.array([part.cost_of(parts[-1].start, parts[-1].end) for part in parts])
        common = costs.all(axis=0)
        return Pairs.of(parts[-1].start[common], parts[-1].end[common], costs.max(axis=0)[common])

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        proof = self._proofs(subject, object_, budget)
        for member in self.members:
            if not (found := member.ends_of(subject, budget)).has(subject, object_):
                proof += member.proof(subject, found.end.item(found.cost.argmin()), budget)
        return proof

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        is_way = any(member.runs_along(nodes, budget) for member in self.members)
        return is_way and self.holds(nodes[0], nodes[-1], budget)


class Chain(_Combined):
    def _size(self) -> int:
        return super()._size() * int(_GROWTH ** (len(self.members) - 1))

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        first, *rest = self.members[::-1] if backward else self.members
        found = first.leaving(nodes, budget, backward=backward).starting_at(nodes)
        for member in rest:
            found = found.then(member.leaving(found.end, budget, backward=backward), budget)
        return found

    def levels(self, subject: int, budget: Budget) -> list[Pairs]:
        """For each member, its pairs from the nodes that those before it reach."""
        levels, nodes = [], ints([subject])
        for member in self.members:
            levels.append(member.leaving(nodes, budget).starting_at(nodes))
            nodes = distinct(levels[-1].end)
        return levels

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        return _proof_along(self.members, self.levels(subject, budget), object_, budget)

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        reached = {0}
        for member in self.members:
            ways = ((a, b) for a in reached for b in range(a + 1, len(nodes)))
            reached = {b for a, b in ways if member.runs_along(nodes[a : b + 1], budget)}
        return len(nodes) - 1 in reached


def _proof_along(
    members: Sequence[Relation], levels: list[Pairs], last: int, budget: Budget
) -> list[Evidence]:
    """Each level starts where the one before it ends. Going back, the surest pair is taken."""
    nodes = [last]
    for level in reversed(levels):
        rows = np.flatnonzero(level.end == nodes[-1])
        nodes.append(level.start.item(rows[level.cost[rows].argmin()]))
    steps = zip(members, pairwise(reversed(nodes)), strict=True)
    return [each for member, pair in steps for each in member.proof(*pair, budget)]
