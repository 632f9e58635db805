"""How are three or more entities connected?"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np

from semanta.base.arrays.columnar import ints, joined
from semanta.graph.edges import COST_UNIT
from semanta.graph.paths.steiner import SteinerTree, cheapest_trees
from semanta.links.candidates import Question
from semanta.links.collect import Collector
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import Link, LinkNetwork, LinkResult, Stopped
from semanta.question.entity_lookup import Resolved
from semanta.question.node_path import Candidate
from semanta.question.scope import Scope

# The exact search must leave time to grow a tree instead, and to explain it.
_EXACT_SHARE = 0.75


def find_networks(scope: Scope, ends: list[Resolved], spans: range, timeout: float) -> LinkResult:
    """The span is relaxed only as far as joins more of the ends."""
    exact, finder = Budget.of(_EXACT_SHARE * timeout), _Finder(scope, ends, Budget.of(timeout))
    span, trees = spans[0], list[SteinerTree]()
    try:
        span = finder.least_span(spans)
        try:
            trees = cheapest_trees(scope.steps, finder.sets, span, exact, finder.blocked)
            networks = finder.networks(trees, span)
        except SearchStopped as stop:
            finder.stopped = stop.reason
            trees = sorted(finder.grown_trees(span), key=lambda tree: -len(tree.touches))
            networks = finder.networks(trees, span)
    except SearchStopped as stop:
        finder.stopped, trees, networks = stop.reason, [], finder.networks([], span)
    in_first = trees[0].touches if trees else {}
    return LinkResult(
        ends=tuple(end.end() for end in ends),
        span=span,
        complete=finder.stopped is None,
        stopped=finder.stopped,
        warnings=(),
        links=tuple(sorted(finder.links.values(), key=lambda link: link.cost)),
        hints=tuple({h.id: h for each in finder.collectors for h in each.prover.hints()}.values()),
        queries=tuple({q: None for each in finder.collectors for q in each.prover.queries()}),
        networks=tuple(networks),
        unjoined=tuple(end.text for number, end in enumerate(ends) if number not in in_first),
    )


class _Finder:
    def __init__(self, scope: Scope, ends: list[Resolved], budget: Budget) -> None:
        self._scope, self._ends, self._budget = scope, ends, budget
        self.sets = [scope.starts(end.members) for end in ends]
        self.blocked = joined([scope.blocked, *(end.members.nodes for end in ends)])
        self.stopped: Stopped | None = None
        self.links: dict[str, Link] = {}
        self.collectors: list[Collector] = []

    def _best(self, collector: Collector, question: Question) -> dict[Candidate, Link]:
        found, stopped = collector.collect([question.avoiding(self.blocked).in_graph(1)], 1)
        if stopped:
            raise SearchStopped(stopped)
        return found

    def _path(self, start: Resolved, number: int, span: int) -> tuple[int, tuple[int, ...]] | None:
        """The cost and nodes of the best link to an end, or of a node that both have."""
        collector = Collector(self._scope, start, self._ends[number], self._budget)
        question = collector.question(span)
        if len(shared := np.intersect1d(question.sources, question.targets)):
            return 0, (shared.item(0),)
        return next(((each.cost, each.nodes) for each in self._best(collector, question)), None)

    def least_span(self, spans: range) -> int:
        group, least = list(range(len(self.sets))), spans[0]
        for span in spans if len(spans) > 1 else ():
            for a, b in combinations(range(len(group)), 2):
                if group[a] != group[b] and self._path(self._ends[a], b, span):
                    group, least = [group[a] if each == group[b] else each for each in group], span
        return least

    def grown_trees(self, span: int) -> Iterator[SteinerTree]:
        """From one end, add the nearest other in turn. It is quick, but may not be the cheapest."""
        left = list(range(len(self._ends)))
        while len(left) > 1:
            first, tree, inside = left.pop(0), SteinerTree({}, []), set[int]()
            start = self._ends[first]
            while nearest := self._nearest(start, tree, left, span):
                path, number = nearest
                tree.touches.setdefault(first, path[0])
                tree.touches[number] = path[-1]
                tree.branches.extend([(path[0], path[-1])] * (len(path) > 1))
                left.remove(number)
                inside.update(path)
                start = replace(start, matches=sorted(inside), is_bare=True)
            if tree.touches:
                yield tree

    def _nearest(
        self, start: Resolved, tree: SteinerTree, left: list[int], span: int
    ) -> tuple[tuple[int, ...], int] | None:
        """The path to the nearest of the ends left, and that end."""
        end_at = {node: number for number, node in tree.touches.items()}
        ways = sorted((way, n) for n in left if (way := self._path(start, n, span)))
        for (_, path), number in ways:
            if len(path) == 1 or self._link(end_at.get(path[0]), number, path[0], path[-1], span):
                return path, number
        return None

    def networks(self, trees: list[SteinerTree], span: int) -> list[LinkNetwork]:
        """Raises `SearchStopped` if a tree counts on a step that does not stand."""
        self.links, self.collectors = {}, []
        return [self._network(tree, span) for tree in trees]

    def _network(self, tree: SteinerTree, span: int) -> LinkNetwork:
        end_at = {node: number for number, node in reversed(tree.touches.items())}
        branches: dict[Candidate, Link] = {}
        for branch in tree.branches:
            # A branch reads from the earliest end on it.
            start, end = sorted(branch, key=lambda node: end_at.get(node, len(self._ends)))
            if not (found := self._link(end_at.get(start), end_at.get(end), start, end, span)):
                raise SearchStopped("pruned")
            branches |= found
        cost = self._cost(branches)
        for number, node in tree.touches.items():
            if end_at[node] != number:
                branches |= self._link(end_at[node], number, node, node, span)
        self.links |= {link.id: link for link in branches.values()}
        ends = tuple(self._ends[number].text for number in sorted(tree.touches))
        return LinkNetwork(ends, cost / COST_UNIT, tuple(link.id for link in branches.values()))

    def _link(
        self, one: int | None, other: int | None, start: int, end: int, span: int
    ) -> dict[Candidate, Link]:
        """The best link between two nodes, each of which may be a member of an end."""
        sides = [
            Resolved.node(self._scope.layers, node) if number is None else self._ends[number]
            for number, node in ((one, start), (other, end))
        ]
        collector = Collector(self._scope, sides[0], sides[1], self._budget)
        self.collectors.append(collector)
        question = replace(collector.question(span), sources=ints([start]), targets=ints([end]))
        if start == end:
            return collector.collect([question.in_overlap()], 1).links
        return self._best(collector, question)

    def _cost(self, branches: dict[Candidate, Link]) -> int:
        steps = {
            frozenset(pair): round(step.cost * COST_UNIT)
            for candidate, link in branches.items()
            for pair, step in zip(pairwise(candidate.nodes), link.steps, strict=True)
        }
        nodes = ints([node for candidate in branches for node in candidate.nodes])
        inner = np.setdiff1d(nodes, joined(self.sets))
        return sum(steps.values()) + int(self._scope.steps.inner_cost[inner].sum())
