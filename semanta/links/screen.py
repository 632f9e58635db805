"""Which names of one list are linked to which of another?"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct, joined
from semanta.base.progress import Progress
from semanta.graph.paths.k_shortest import cheapest_from_each
from semanta.links.collect import Collector
from semanta.model.queries.common import ScreenQuery
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import NotFound, Pair, ScreenResult, Stopped
from semanta.model.results.phrases import counted, quoted
from semanta.question.entity_lookup import Resolved
from semanta.question.scope import Scope
from semanta.question.snapshot import Snapshot

_MOST_WITH_SUGGESTIONS = 50
_MOST_NAMED = 10


def screen(snapshot: Snapshot, query: ScreenQuery, progress: Progress) -> ScreenResult:
    """Each pair gets the link that `link` would give first, within the same span."""
    scope, not_found = snapshot.scope(query), list[NotFound]()

    def resolved(names: list[str], side: Literal["a", "b"]) -> Iterator[Resolved]:
        for done, name in enumerate(once := dict.fromkeys(filter(None, map(str.strip, names)))):
            progress("Looking up names", done, len(once))
            is_name = len(name) <= limits.MAX_NAME_LENGTH
            if is_name and (end := snapshot.resolver.find(name, scope.trusted)):
                yield end
            else:
                wanted = is_name and len(not_found) < _MOST_WITH_SUGGESTIONS
                near = snapshot.resolver.suggestions(name) if wanted else []
                not_found.append(NotFound(name, side, tuple(near)))

    ones, others = list(resolved(query.a, "a")), _Others(scope, list(resolved(query.b, "b")))
    budget, pairs, done = Budget.of(query.timeout), list[Pair](), 0
    stopped: Stopped | None = None
    try:
        for one in ones:
            progress("Screening", done, len(ones))
            for other in others.near(one, query.span, budget):
                collector = Collector(scope, one, other, budget)
                found, stopped = collector.collect(collector.question(query.span).places(1), 1)
                if stopped or (found and len(pairs) == limits.MAX_LINKS):
                    raise SearchStopped(stopped or "cap")
                for link in found.values():
                    strength = collector.strength(query.span, list(found))
                    pairs.append(Pair(one.text, other.text, link, strength))
            done += 1
    except SearchStopped as stop:
        stopped = stop.reason
    unfinished = tuple(end.text for end in ones[done:])
    return ScreenResult(
        pairs=tuple(sorted(pairs, key=lambda pair: (-pair.strength, pair.link.cost))),
        not_found=tuple(not_found),
        unfinished=unfinished,
        span=query.span,
        complete=stopped is None,
        stopped=stopped,
        warnings=(*scope.warnings, *_gaps(not_found, unfinished, stopped)),
    )


def _gaps(
    not_found: list[NotFound], unfinished: tuple[str, ...], stopped: Stopped | None
) -> Iterator[str]:
    if not_found:
        names = quoted(f"{each.name:.60}" for each in not_found[:_MOST_NAMED])
        rest = ", …" * (len(not_found) > _MOST_NAMED)
        yield f"{counted(len(not_found), 'name')} not found, and so not screened: {names}{rest}"
    if stopped:
        cause = "time limit. Allow more time" if stopped == "time" else "cap on pairs. Split a list"
        left = counted(len(unfinished), "name")
        yield f"Stopped with {left} to go, at the {cause} or lower the span."


class _Others:
    """The second list, so that a name is searched against all of it at once."""

    def __init__(self, scope: Scope, ends: list[Resolved]) -> None:
        self._scope, self._ends = scope, ends
        self._nodes = joined(end.members.nodes for end in ends)
        self._owners = np.repeat(np.arange(len(ends)), [len(end.members.nodes) for end in ends])
        self._distinct = distinct(self._nodes)

    def near(self, one: Resolved, span: int, budget: Budget) -> list[Resolved]:
        """All those that have a link to it, and perhaps a few more."""
        scope, own = self._scope, one.members.nodes
        reached = [own, *self._reaching(own, span, budget)]
        schema = scope.layers.generation.ontologies.schema
        if schema.term_kind[own[own < len(schema.term_kind)]].any():  # the schema may link them
            reached.append(np.flatnonzero(schema.term_kind))
        owners = distinct(self._owners[np.isin(self._nodes, joined(reached))])
        return [self._ends[number] for number in owners.tolist()]

    def _reaching(self, targets: Array, span: int, budget: Budget) -> Iterator[Array]:
        """One listed node may lie on another's link, so each that is reached then steps aside."""
        left, scope = np.setdiff1d(self._distinct, targets), self._scope
        while len(left):
            found, _, _ = cheapest_from_each(
                scope.steps, left, targets, span, budget, scope.blocked
            )
            if not len(found):
                return
            yield found
            left = np.setdiff1d(left, found)
