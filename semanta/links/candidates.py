"""The three places where links are found, each giving its own cheapest first."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from time import monotonic

import numpy as np

from semanta.index.generation import Generation
from semanta.index.graph import Graph
from semanta.index.network import Network
from semanta.index.schema import HIERARCHY, HIERARCHY_COST, TermKind
from semanta.index.ties import COST_UNIT, Tie
from semanta.links.members import Members
from semanta.links.search.paths import SearchStopped, cheapest_paths
from semanta.model.tables import Array


@dataclass(frozen=True)
class Candidate:
    """A link before its labels and evidence are looked up."""

    cost: int
    nodes: tuple[int, ...]
    ties_between: Callable[[int, int], list[Tie]]
    step_cost: int | None
    """What every step costs, where that is not the cost of its cheapest tie."""
    in_schema: bool = False


Candidates = Generator[Candidate, None, None]


@dataclass(frozen=True)
class Question:
    generation: Generation
    one: Members
    other: Members
    span: int
    by_hops: bool
    through_classes: bool
    deadline: float

    def in_graph(self) -> Candidates:
        """Links from a member of one end to a member of the other."""
        graph = self.generation.graph(through_classes=self.through_classes, by_hops=self.by_hops)
        return self._search(graph, self.one.nodes, self.other.nodes, in_schema=False)

    def in_schema(self) -> Candidates:
        """Where both ends are classes or properties: links along the axioms."""
        schema = self.generation.ontologies.schema

        def classes(end: Members) -> Array:
            terms = end.nodes[: end.nodes.searchsorted(np.int32(len(schema.term_kind)))]
            chosen: Array = terms[schema.term_kind[terms] != TermKind.INSTANCE]
            return chosen

        def is_membership(nodes: tuple[int, ...]) -> bool:
            within = any(nodes[0] in end and nodes[-1] in end for end in (self.one, self.other))
            ties = (tie for step in pairwise(nodes) for tie in schema.graph.ties_between(*step))
            return within and all(schema.kind[tie.row] in HIERARCHY for tie in ties)

        sources, targets = classes(self.one), classes(self.other)
        if len(sources) and len(targets):
            graph = self.generation.schema_graph(by_hops=self.by_hops)
            for candidate in self._search(graph, sources, targets, in_schema=True):
                if not is_membership(candidate.nodes):
                    yield candidate

    def _search(self, graph: Graph, sources: Array, targets: Array, in_schema: bool) -> Candidates:
        step_cost = COST_UNIT if self.by_hops else None
        for cost, nodes in cheapest_paths(graph, sources, targets, self.span, self.deadline):
            yield Candidate(cost, nodes, graph.ties_between, step_cost, in_schema)

    def in_overlap(self) -> Candidates:
        """Where a node belongs to both ends: its chains to the two matches, end to end."""
        one, other = self.one, self.other
        shared, here, there = np.intersect1d(
            one.nodes, other.nodes, assume_unique=True, return_indices=True
        )
        spans = one.depth[here] + other.depth[there]
        # Where both chains go on to the same node, that node's own link says it all.
        usable = (spans <= self.span) & ((one.toward[here] != other.toward[there]) | (spans == 0))
        step_cost = COST_UNIT if self.by_hops else int(HIERARCHY_COST * COST_UNIT)

        def ties_between(a: int, b: int) -> list[Tie]:
            both_ways = ((a, b), (b, a))
            found = (tie for end in (one, other) for w in both_ways for tie in end.ties_between(*w))
            return list(dict.fromkeys(found))

        for node in shared[usable][np.argsort(spans[usable], kind="stable")].tolist():
            if monotonic() >= self.deadline:
                raise SearchStopped("time")
            nodes = (*reversed(one.chain(node)), *other.chain(node)[1:])
            if len(set(nodes)) == len(nodes):
                yield Candidate(step_cost * (len(nodes) - 1), nodes, ties_between, step_cost)


def has_lesser_segment(network: Network, nodes: Sequence[int]) -> bool:
    """Whether the link passes a segment that is only part of another which both sides share."""
    graph, first = network.graph, network.first_segment

    def segments(node: int) -> Array:
        others = graph.neighbours[graph.offsets[node] : graph.offsets[node + 1]]
        return others[others.searchsorted(np.int32(first)) :]

    def fields(node: int, segment: int) -> set[int]:
        holdings = [tie.row for tie in graph.ties_between(node, segment)]
        return set(network.segments.fields.gather(holdings).tolist())

    return any(
        fields(before, node) < fields(before, other) and fields(after, node) < fields(after, other)
        for before, node, after in zip(nodes, nodes[1:], nodes[2:], strict=False)
        if node >= first
        for other in np.intersect1d(segments(before), segments(after)).tolist()
    )
