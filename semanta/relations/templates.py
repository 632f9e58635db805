"""A template as a relation, and the proof of one of its matches."""

from collections.abc import Sequence
from itertools import pairwise, product

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, joined, renumbered
from semanta.evidence.facade import Layers
from semanta.model.queries.deadline import Budget
from semanta.model.results import Evidence
from semanta.relations.join import Rows, matches_of
from semanta.relations.pairs import Pairs
from semanta.relations.patterns import Pattern
from semanta.relations.properties import membership
from semanta.relations.relation import Relation

MOST_LISTED = 100
"""Values of one node in a match, unless it asks for more."""
_GROWTH = 5


class Template(Relation):
    """From its subject to its object. Without an object, to each of its other nodes."""

    def __init__(
        self, label: str, layers: Layers, pattern: Pattern, subject: str, object_: str | None
    ) -> None:
        super().__init__(label)
        self.layers, self.pattern, self.subject = layers, pattern, subject
        others = [name for name in pattern.slots if name != subject]
        self.objects = [object_] if object_ else others or [subject]

    def _size(self) -> int:
        return _GROWTH * sum(edge.relation.size for edge in self.pattern.edges)

    def given(self, name: str, nodes: Array | None) -> Pattern:
        """Confining a node with several values would also change their count, so it stays free."""
        return (
            self.pattern if self.pattern.slots[name].at_least else self.pattern.where(name, nodes)
        )

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        found = Pairs.union([])
        for name in self.objects if backward else [self.subject]:
            for matches in matches_of(self.given(name, nodes), budget):
                columns, cost = matches.rows.columns, np.maximum(matches.rows.cost, 1)
                ends = [self.subject] if backward else self.objects
                found = Pairs.union(
                    [found, *(Pairs.of(columns[name], columns[end], cost) for end in ends)]
                )
        return found

    def _match(
        self, subject: int, object_: int, budget: Budget, passing: tuple[int, ...] = ()
    ) -> Rows | None:
        """One that has the pair, with the pair's own row first."""
        for name in self.objects:
            pattern = self.given(self.subject, ints([subject]))
            pattern = (
                pattern if pattern.slots[name].at_least else pattern.where(name, ints([object_]))
            )
            for matches in matches_of(pattern, budget):
                rows = matches.rows
                fits = (rows.columns[self.subject] == subject) & (rows.columns[name] == object_)
                for node in passing:
                    fits &= np.any([column == node for column in rows.columns.values()], axis=0)
                if len(fitting := np.flatnonzero(fits)):
                    row = fitting[rows.cost[fitting].argmin()]
                    run = matches.run(int(matches.offsets.searchsorted(row, "right")) - 1)
                    return Rows.concatenate([rows[row : row + 1], run])
        return None

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        rows = self._match(subject, object_, budget)
        return (
            []
            if rows is None
            else proof_of(self.layers, self.pattern, listed(self.pattern, rows, 1), budget)
        )

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        edges = [edge.relation for edge in self.pattern.edges]
        for a, b in pairwise(nodes):
            if not any(each.holds(a, b, budget) or each.holds(b, a, budget) for each in edges):
                return False
        return self._match(nodes[0], nodes[-1], budget, nodes[1:-1]) is not None


def listed(pattern: Pattern, rows: Rows, most: int = MOST_LISTED) -> Rows:
    """Of one match, the rows that show so many values of each node, or as many as it asks for."""
    chosen = [ints([0])]
    for slot in (each for each in pattern.slots.values() if each.at_least):
        chosen.append(renumbered(rows.columns[slot.name])[1][: max(most, slot.at_least)])
    return rows[distinct(joined(chosen))] if len(chosen) > 1 else rows[:1]


def proof_of(layers: Layers, pattern: Pattern, rows: Rows, budget: Budget) -> list[Evidence]:
    """Each edge in turn, and then each class."""
    columns, proof = (
        {name: column.tolist() for name, column in rows.columns.items()},
        list[Evidence](),
    )
    for edge in pattern.edges:
        for start, end in dict.fromkeys(
            zip(columns[edge.start], columns[edge.end or edge.start], strict=True)
        ):
            if edge.end is None:
                found = edge.relation.ends_of(start, budget)
                end = found.end.item(found.cost.argmin())
            proof += edge.relation.proof(start, end, budget)
    for name, slot in pattern.slots.items():
        for kind, node in product(slot.kinds, dict.fromkeys(columns[name])):
            proof += membership(layers, kind.members, node)
    return proof
