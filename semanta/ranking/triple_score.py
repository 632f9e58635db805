"""Ichinose's two scores for one row of a SELECT result, from the statements that it matched."""

from collections.abc import Collection, Hashable, Iterator
from typing import NamedTuple

DECAY = 0.5
_NODE_WEIGHT = _EDGE_WEIGHT = 0.5


class Vertex(NamedTuple):
    term: Hashable
    importance: float | None
    """Its PageRank. None for a literal, or for a resource that is not ranked."""
    links: int
    """How many statements it is the subject of."""


class WeightedTriple(NamedTuple):
    subject: Vertex
    predicate: Hashable
    object: Vertex
    pfipf: float


def _levels(
    edges: Collection[WeightedTriple], selected: Collection[Vertex]
) -> Iterator[tuple[float, set[Vertex], set[WeightedTriple]]]:
    """Outward from what is selected: the decay, the nodes that far, and their new edges."""
    terms, level, seen = {each.term for each in selected}, set(selected), set(selected)
    left, decay = set(edges), 1.0
    while True:
        near = {e for e in left if e.subject in level or e.object in level or e.predicate in terms}
        yield decay, level, near
        if not near:
            return
        level = {end for edge in near for end in (edge.subject, edge.object)} - seen
        left, seen, decay = left - near, seen | level, decay * DECAY


def by_pfipf(
    edges: Collection[WeightedTriple], selected: Collection[Vertex], _usual: float
) -> float:
    """Algorithm 1: half the nodes' PageRank and half the edges' PFIPF, each by its decay."""
    return sum(
        decay * _NODE_WEIGHT * sum(node.importance or 0 for node in nodes)
        + decay * _EDGE_WEIGHT * sum(edge.pfipf for edge in near)
        for decay, nodes, near in _levels(edges, selected)
    )


def by_triples(
    edges: Collection[WeightedTriple], selected: Collection[Vertex], usual: float
) -> float:
    """Algorithm 2: each statement's TripleScore, by its decay. A literal has the `usual` rank."""

    def score(edge: WeightedTriple) -> float:
        ends = (edge.subject.importance or usual) * (edge.object.importance or usual)
        return ends * edge.pfipf / max(edge.subject.links + edge.object.links - 1, 1)

    return sum(decay * sum(map(score, near)) for decay, _, near in _levels(edges, selected))
