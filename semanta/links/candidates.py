"""The three places where links are found, each giving its own cheapest first."""

from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, common, joined
from semanta.base.limits import DEFAULT_LIMIT
from semanta.evidence.class_members import Members
from semanta.graph.csr import Graph
from semanta.graph.edges import COST_UNIT, Edge
from semanta.graph.paths.best_first import Path
from semanta.graph.paths.constraints import Rules
from semanta.graph.paths.dead_ends import passable
from semanta.graph.paths.k_shortest import cheapest_paths
from semanta.index.build_graph import Network
from semanta.model.queries.deadline import Budget
from semanta.question.node_path import Candidate, SearchSpace
from semanta.question.scope import Scope
from semanta.store.rdf.schema import HIERARCHY, HIERARCHY_COST, TermKind

Candidates = Generator[Candidate, None, None]


@dataclass(frozen=True)
class Question:
    scope: Scope
    one: Members
    other: Members
    sources: Array
    """The members of one end at which a link may start."""
    targets: Array
    span: int
    budget: Budget
    rules: Rules

    @classmethod
    def of(cls, scope: Scope, one: Members, other: Members, span: int, budget: Budget) -> Self:
        sources, targets = scope.starts(one), scope.starts(other)
        blocked, via = scope.blocked, tuple(scope.via.values())
        # "From a politician to a company, via a bank": as companies, no bank could be passed.
        for nodes in (each for each in via if np.isin(each, joined([sources, targets])).all()):
            sources, targets = (
                rest if len(rest := np.setdiff1d(end, nodes)) else end for end in (sources, targets)
            )
        rules = Rules(blocked, via, None, scope.min_span, scope.turning(scope.graph))
        return cls(scope, one, other, sources, targets, span, budget, rules)

    def avoiding(self, nodes: Array) -> Self:
        return replace(self, rules=self.rules._replace(blocked=joined([self.rules.blocked, nodes])))

    def places(self, wanted: int | str = DEFAULT_LIMIT) -> list[Candidates]:
        """The graph first. `wanted` is how many links will likely be taken: it changes no link."""
        if len(self.sources) == 1 == len(self.targets):  # most questions need only one place
            ends = {self.sources.item(), self.targets.item()}
            kind_of = self.scope.layers.generation.ontologies.schema.kind_of
            if len(ends) == 2 and TermKind.INSTANCE in map(kind_of, ends):
                return [self.in_graph(wanted)]
        return [self.in_graph(wanted), self.in_overlap(), self.in_schema()]

    def in_graph(self, wanted: int | str = DEFAULT_LIMIT) -> Candidates:
        """Links from a member of one end to a member of the other."""
        steps, rules = self.scope.steps, self.rules
        if rules.via:
            ends = joined([self.sources, self.targets])
            rules = rules._replace(via=tuple(passable(steps, n, ends) for n in rules.via))
        if all(map(len, rules.via)):
            question = (steps, self.sources, self.targets, self.span, self.budget, rules)
            paths = cheapest_paths(*question, wanted if isinstance(wanted, int) else None)
            yield from self._candidates(paths, self.scope.graph, SearchSpace.GRAPH)

    def in_schema(self) -> Candidates:
        """Where both ends are classes or properties: links along the axioms."""
        schema = self.scope.layers.generation.ontologies.schema

        def terms(nodes: Array) -> Array:
            chosen: Array = nodes[nodes < len(schema.term_kind)]
            return chosen

        def classes(nodes: Array) -> Array:
            chosen: Array = terms(nodes)[schema.term_kind[terms(nodes)] != TermKind.INSTANCE]
            return chosen

        def is_membership(nodes: tuple[int, ...]) -> bool:
            within = any(nodes[0] in end and nodes[-1] in end for end in (self.one, self.other))
            edges = (edge for step in pairwise(nodes) for edge in schema.graph.edges_between(*step))
            return within and all(schema.kind[edge.row] in HIERARCHY for edge in edges)

        if not (len(sources := classes(self.sources)) and len(targets := classes(self.targets))):
            return
        graph, steps = self.scope.schema()
        blocked, via = terms(self.rules.blocked), tuple(map(terms, self.rules.via))
        rules = Rules(blocked, via, None, self.rules.least_span, self.scope.turning(graph))
        paths = cheapest_paths(steps, sources, targets, self.span, self.budget, rules)
        for candidate in self._candidates(paths, graph, SearchSpace.SCHEMA):
            self.budget.check()
            if not is_membership(candidate.nodes):
                yield candidate

    def _candidates(self, paths: Iterable[Path], graph: Graph, place: SearchSpace) -> Candidates:
        step_cost = COST_UNIT if self.scope.by_hops else None
        for cost, nodes in paths:
            yield Candidate(cost, nodes, graph.edges_between, step_cost, place)

    def in_overlap(self) -> Candidates:
        """Where a node belongs to both ends: its chains to the two matches, end to end."""
        one, other = self.one, self.other
        if not len(shared := common(self.sources, self.targets)):
            return
        here, there = one.nodes.searchsorted(shared), other.nodes.searchsorted(shared)
        spans = one.depth[here] + other.depth[there]
        # Where both chains go on to the same node, that node's own link says it all.
        usable = (spans <= self.span) & ((one.toward[here] != other.toward[there]) | (spans == 0))
        usable &= (spans >= self.rules.least_span) | (self.rules.least_span == 1)
        if not usable.any():
            return
        step_cost = COST_UNIT if self.scope.by_hops else int(HIERARCHY_COST * COST_UNIT)
        blocked, via = set(self.scope.blocked.tolist()), [set(n.tolist()) for n in self.rules.via]

        def edges_between(a: int, b: int) -> list[Edge]:
            both_ways = ((a, b), (b, a))
            found = (
                edge for end in (one, other) for w in both_ways for edge in end.edges_between(*w)
            )
            return list(dict.fromkeys(found))

        for node in shared[usable][np.argsort(spans[usable], kind="stable")].tolist():
            self.budget.check()
            nodes = (*reversed(one.chain(node)), *other.chain(node)[1:])
            inner, cost = set(nodes[1:-1]), step_cost * (len(nodes) - 1)
            is_allowed = blocked.isdisjoint(inner) and all(inner & each for each in via)
            if is_allowed and len(set(nodes)) == len(nodes):
                yield Candidate(cost, nodes, edges_between, step_cost, SearchSpace.OVERLAP)


def has_lesser_segment(network: Network, nodes: Sequence[int]) -> bool:
    """Whether the link passes a segment that is only part of another which both sides share."""
    first, inner = network.first_segment, enumerate(nodes[1:-1])
    return any(network.subsumed.outdo(*nodes[at : at + 3]) for at, node in inner if node >= first)
