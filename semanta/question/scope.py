"""What a question's constraints leave of the graph.

Constraints choose among links, and never change what one costs.
"""

from collections.abc import Callable, Container
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.evidence.class_members import Members
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.evidence.same_as import Identity
from semanta.graph.csr import Graph, Steps
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.graph.paths.constraints import Rules, Turning
from semanta.model.queries.deadline import Budget
from semanta.model.results import Evidence
from semanta.question.direction_changes import straightest
from semanta.ranking.trust import Trust
from semanta.relations.relation import Relation
from semanta.relations.transitive import Chains


@dataclass(frozen=True)
class Scope:
    layers: Layers
    by_hops: bool
    graph: Graph
    steps: Steps
    """Those of the graph that have usable evidence."""
    schema: Callable[[], tuple[Graph, Steps]]
    """The same two for the links between classes."""
    edge_filter: EdgeFilter | None
    """The evidence that a step may rest on, if not all."""
    trusted: EdgeFilter | None
    """The evidence that anything may rest on: also membership, identity and inference."""
    avoided: tuple[Members, ...]
    blocked: Array
    """The avoided nodes and the hubs."""
    via: dict[str, Array]
    identity: Identity | None
    chains: Chains | None
    """Given if transitive properties are not to be applied."""
    skipped: tuple[Relation, ...]
    """The skipped relations that no single step can say."""
    accepted: Container[tuple[int, ...]]
    warnings: tuple[str, ...]
    trust: Trust | None = None
    """Given if some source is not trusted in full. The graphs' costs include it."""
    min_span: int = 1
    max_turns: int | None = None
    weak: bool = False
    through_classes: bool = False

    def is_weak(self, one: int, other: int) -> bool:
        """Whether only `weak` has brought in this step."""
        usual = self.layers.generation.graph(through_classes=self.through_classes)
        is_derived = any(
            each.kind == EdgeKind.RELATION for each in self.graph.edges_between(one, other)
        )
        return not (is_derived or usual.edges_between(one, other))

    @property
    def takes_every_path(self) -> bool:
        """Whether no path along `steps` can fail a later test of these constraints."""
        return not (self.skipped or self.chains or self.identity or self.via)

    def turning(self, graph: Graph) -> Turning:
        if self.max_turns is None:
            return Rules().turning
        usable = self.edge_filter.passes(graph.edges) if self.edge_filter else None
        return Turning.of(self.max_turns, graph, graph.directions(usable))

    def starts(self, end: Members) -> Array:
        """An end without what is avoided. But to avoid people leaves a person as an end."""
        nodes = end.nodes
        for avoided in self.avoided:
            if not (inside := np.isin(end.nodes, avoided.nodes)).all():
                named = avoided.nodes[avoided.depth == 0]
                dropped = end.nodes[inside & ((end.depth > 0) | np.isin(end.nodes, named))]
                nodes = nodes[~np.isin(nodes, dropped)]
        return nodes

    def usable(self, edges: list[Edge]) -> list[Edge]:
        return list(self.edge_filter.kept(Edges.listed(edges))) if self.edge_filter else edges

    def evidence(self, edges: list[Edge]) -> tuple[Evidence, ...]:
        found = self.layers.evidence(edges)
        found = self.identity.trusted(found) if self.identity else found
        return self.trust.shown(found) if self.trust else found

    def follows_skipped(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        """Whether some stretch of a link is a way in which a skipped relation holds."""
        stretches = (nodes[a : b + 1] for a, b in combinations(range(len(nodes)), 2))
        return bool(self.skipped) and any(
            relation.runs_along(way, budget)
            for stretch in stretches
            for way in (stretch, stretch[::-1])
            for relation in self.skipped
        )

    def allows(self, nodes: tuple[int, ...], steps: list[list[Edge]]) -> bool:
        """Whether the steps may follow each other, which none can tell alone."""
        if self.max_turns is not None and straightest(nodes, steps)[0] > self.max_turns:
            return False
        identity = self.identity
        if not (identity or self.chains):
            return True
        for node, (before, after) in zip(nodes[1:], pairwise(steps), strict=False):
            if self.chains and self.chains.is_chain(node, before, after):
                return False
            if identity and node in identity.doubtful:
                reached = identity.same_as(identity.terms_in(before, node), node)
                if reached.isdisjoint(identity.terms_in(after, node)):
                    return False
        return True
