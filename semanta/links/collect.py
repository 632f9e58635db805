"""From candidates, cheapest first, to the links that stand."""

import heapq
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import closing, suppress
from itertools import chain, islice
from typing import NamedTuple, TypeVar

from semanta.base import limits
from semanta.graph.edges import COST_UNIT, Edge
from semanta.links.candidates import Candidates, Question, has_lesser_segment
from semanta.links.count import count_in_graph
from semanta.links.explain.build import Explainer
from semanta.links.hints.verify import Prover
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import Link, Stopped
from semanta.question.entity_lookup import Resolved
from semanta.question.node_path import Candidate
from semanta.question.scope import Scope

Proof = TypeVar("Proof")
_SUMMED = 10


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
        steps = self._steps(candidate)
        return None if steps is None else self._explainer.link(candidate, steps)

    def _steps(self, candidate: Candidate) -> list[list[Edge]] | None:
        if self.scope.follows_skipped(candidate.nodes, self.budget):
            return None
        steps = self.prover.steps(candidate)
        if steps and (identity := self.scope.identity):
            for end, at in zip(self.ends, (0, -1), strict=True):
                if not end.is_spoken_of(candidate.nodes[at], steps[at], identity):
                    return None
        return steps

    def collect(self, places: Iterable[Candidates], limit: int | str) -> Collected:
        """Whatever stops the search, the links so far are the cheapest ones, in order."""
        links: dict[Candidate, Link] = {}
        try:
            with closing(self._standing(places, self.link)) as standing:
                for candidate, link in standing:
                    if len(links) == limits.MAX_LINKS:
                        raise SearchStopped("cap")
                    links[candidate] = link
                    if len(links) == limit:
                        break
        except SearchStopped as stop:
            return Collected(links, stop.reason)
        return Collected(links, None)

    def strength(self, span: int, best: Sequence[Candidate] = (), is_all: bool = False) -> float:
        """The sum of 2^(−cost/3) over the best ten links. `best` are some first ones, or all."""
        if len(best) < _SUMMED and not is_all:
            found = list[Candidate]()
            places = self.question(span).places(_SUMMED)
            # A prover of its own, since the answer lists only the queries of the links it shows.
            stands = Collector(self.scope, *self.ends, self.budget)._steps
            with suppress(SearchStopped), closing(self._standing(places, stands)) as standing:
                found += (candidate for candidate, _ in islice(standing, _SUMMED))
            best = max(best, found, key=len)
        return round(sum(2 ** (-each.cost / COST_UNIT / 3) for each in best[:_SUMMED]), 6)

    def count(self, span: int) -> int | None:
        """How many links stand, or None if the time or the memory runs out."""
        question, scope = self.question(span), self.scope
        try:
            if scope.takes_every_path and not any(chain(*question.places()[1:])):
                return count_in_graph(question)
            return sum(1 for _ in self._standing(question.places("all"), self._steps))
        except SearchStopped:
            return None

    def _standing(
        self, places: Iterable[Candidates], prove: Callable[[Candidate], Proof | None]
    ) -> Generator[tuple[Candidate, Proof], None, None]:
        network, streams = self.scope.layers.generation.network, list(places)
        has_subsumed, seen = bool(len(network.subsumed)), set[tuple[int, ...]]()
        try:
            for candidate in heapq.merge(*streams, key=Candidate.order):
                if candidate.nodes in seen or candidate.nodes[::-1] in seen:
                    continue
                self.budget.check()
                if has_subsumed and has_lesser_segment(network, candidate.nodes):
                    continue
                if (proof := prove(candidate)) is not None:
                    seen.add(candidate.nodes)
                    yield candidate, proof
        finally:
            for stream in streams:
                stream.close()
