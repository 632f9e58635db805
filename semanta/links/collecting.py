"""From candidates, cheapest first, to the links that stand."""

import heapq
from collections.abc import Iterable
from contextlib import ExitStack, closing
from typing import NamedTuple

from semanta.links.candidates import Candidates, Question, has_lesser_segment
from semanta.links.ends import Resolved
from semanta.links.explaining import Explainer
from semanta.links.hints.proving import Prover
from semanta.links.routes import Candidate
from semanta.links.scope import Scope
from semanta.model import limits
from semanta.model.budget import Budget, SearchStopped
from semanta.model.results import Link, Stopped


class Collected(NamedTuple):
    links: dict[Candidate, Link]
    stopped: Stopped | None


class Collector:
    """Lives for one pair of ends."""

    def __init__(self, scope: Scope, one: Resolved, other: Resolved, budget: Budget) -> None:
        self.scope, self.ends, self.budget = scope, (one, other), budget
        self.prover = Prover(scope, (one.members, other.members))
        self._explainer = Explainer(scope, one, other)

    def question(self, span: int) -> Question:
        one, other = self.ends
        return Question.of(self.scope, one.members, other.members, span, self.budget)

    def link(self, candidate: Candidate) -> Link | None:
        """None if it does not stand."""
        if self.scope.follows_skipped(candidate.nodes, self.budget):
            return None
        steps = self.prover.steps(candidate)
        if steps is None:
            return None
        ends = zip(self.ends, (0, -1), strict=True) if steps else ()
        identity = self.scope.identity
        if not all(end.is_spoken_of(candidate.nodes[at], steps[at], identity) for end, at in ends):
            return None
        return self._explainer.link(candidate, steps)

    def collect(self, places: Iterable[Candidates], limit: int | str) -> Collected:
        """Whatever stops the search, the links so far are the cheapest ones, in order."""
        links: dict[Candidate, Link] = {}
        seen: set[tuple[int, ...]] = set()
        with ExitStack() as stack:
            streams = [stack.enter_context(closing(place)) for place in places]
            try:
                for candidate in heapq.merge(*streams, key=Candidate.order):
                    if candidate.nodes in seen or candidate.nodes[::-1] in seen:
                        continue
                    if len(links) == limits.MAX_LINKS:
                        raise SearchStopped("cap")
                    self.budget.check()
                    if has_lesser_segment(self.scope.layers.generation.network, candidate.nodes):
                        continue
                    if link := self.link(candidate):
                        links[candidate] = link
                        seen.add(candidate.nodes)
                    if len(links) == limit:
                        break
            except SearchStopped as stop:
                return Collected(links, stop.reason)
        return Collected(links, None)
