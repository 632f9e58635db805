"""What would match a pattern but for one condition."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.relations.join import Matches, Rows, matches_of
from semanta.relations.patterns import Pattern

_MOST_MATCHES = 5_000_000


class Relaxed(NamedTuple):
    missing: str
    pattern: Pattern


def relaxations(pattern: Pattern, subject: str) -> Iterator[Relaxed]:
    """Without one edge, or with fewer values of one node.

    A node that only the edge joined goes with it. An edge that holds more than that to the
    subject stays, since the two parts would say nothing of each other.
    """
    for edge in pattern.edges:
        rest = pattern.part(subject, (each for each in pattern.edges if each is not edge))
        if rest.edges and len(rest.edges) == len(pattern.edges) - 1:
            yield Relaxed(str(edge), rest)
    for slot in pattern.slots.values():
        if slot.at_least > 1:
            yield Relaxed(
                f"at least {slot.at_least} of {slot.name}",
                pattern.with_slot(replace(slot, at_least=1)),
            )


class NearMisses:
    def __init__(self, pattern: Pattern, budget: Budget) -> None:
        self._budget, self._whole = budget, list[Rows]()
        for matches in matches_of(pattern, budget):
            self._whole.append(matches.firsts)
            if sum(map(len, self._whole)) > _MOST_MATCHES:
                raise SearchStopped("cap")

    def of(self, relaxed: Pattern) -> Iterator[Matches]:
        """Its matches that are no part of a match of the whole pattern."""
        names = relaxed.singles

        def cut(rows: Rows) -> Rows:
            return Rows({name: rows.columns[name] for name in names}, rows.cost)

        for matches in matches_of(relaxed, self._budget):
            keys = Rows.concatenate([cut(matches.firsts), *map(cut, self._whole)]).keys(names)
            if len(near := np.flatnonzero(~np.isin(keys[: len(matches)], keys[len(matches) :]))):
                yield matches[near]
