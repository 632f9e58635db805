"""A link as the numbers of its nodes, and the edges between them."""

from collections.abc import Callable
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from semanta.evidence.class_members import members_of
from semanta.evidence.facade import Layers
from semanta.graph.csr import IMPASSABLE, Graph
from semanta.graph.edges import COST_UNIT, Edge
from semanta.store.rdf.schema import HIERARCHY_COST


class SearchSpace(IntEnum):
    OVERLAP = 0
    SCHEMA = 1
    GRAPH = 2


class Candidate(NamedTuple):
    """A link before its labels and evidence are looked up."""

    cost: int
    nodes: tuple[int, ...]
    edges_between: Callable[[int, int], list[Edge]]
    step_cost: int | None
    """What every step costs, where that is not the cost of its cheapest edge."""
    place: SearchSpace

    def order(self) -> tuple[int, int, int, tuple[int, ...]]:
        return self.cost, self.place, len(self.nodes), self.nodes


def candidate_through(layers: Layers, route: tuple[int, ...]) -> Candidate | None:
    """The link through these nodes, wherever a search could find it."""
    generation = layers.generation

    def along(graph: Graph, place: SearchSpace) -> Candidate | None:
        steps = [graph.edges_between(*pair) for pair in pairwise(route)]
        if not all(steps) or IMPASSABLE in (
            inner := [graph.inner_cost.item(n) for n in route[1:-1]]
        ):
            return None
        cost = sum(min(edge.cost for edge in edges) for edges in steps) + sum(inner)
        return Candidate(cost, route, graph.edges_between, None, place)

    def memberships(one: int, other: int) -> list[Edge]:
        ways = ((one, other), (other, one))
        return [edge for a, b in ways for edge in members_of(layers, [b]).edges_between(a, b)]

    step = int(HIERARCHY_COST * COST_UNIT)
    overlap = Candidate(step * (len(route) - 1), route, memberships, step, SearchSpace.OVERLAP)
    return (
        along(generation.network.graph, SearchSpace.GRAPH)
        or along(generation.ontologies.schema.graph, SearchSpace.SCHEMA)
        or (overlap if all(memberships(*pair) for pair in pairwise(route)) else None)
        or along(generation.graph(through_classes=True), SearchSpace.GRAPH)
        or along(generation.graph(through_classes=True, weak=True), SearchSpace.GRAPH)
    )
