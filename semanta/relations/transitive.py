"""Telling two steps that only apply a transitive property."""

from semanta.base import iris as v
from semanta.graph.edge_kinds import OF_DOCUMENTS, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.relations.property_set import PlainRelation, Reasoning
from semanta.store.rdf.property_hierarchy import Sense


class Chains:
    def __init__(self, reasoning: Reasoning) -> None:
        self._layers = layers = reasoning.edge_filter.layers
        relations = (
            PlainRelation.of([Sense(p, False)], reasoning) for p in reasoning.declared(v.TRANSITIVE)
        )
        self._relations = [
            (each.senses, [layers.paths.having(each.tags(backward)) for backward in (False, True)])
            for each in relations
        ]

    def is_chain(self, node: int, before: list[Edge], after: list[Edge]) -> bool:
        """Whether all the evidence on both sides of the node is one such property, read one way."""
        ways = [self._ways(edge, edge.end == node) for edge in before]
        ways += [self._ways(edge, edge.start == node) for edge in after]
        return bool(set.intersection(*ways))

    def _ways(self, edge: Edge, is_along: bool) -> set[tuple[int, bool]]:
        """Each transitive property that the edge says, and whether it runs along the link."""
        statements = self._layers.generation.ontologies.statements
        is_stated, is_written = edge.kind == EdgeKind.STATEMENT, edge.kind in OF_DOCUMENTS
        prop = statements.node_of.item(statements.predicate[edge.row]) if is_stated else -1
        path = self._layers.paths.of(Edges.listed([edge])).item() if is_written else None
        return {
            (number, is_along != backward)
            for number, (senses, paths) in enumerate(self._relations)
            for backward in (False, True)
            if Sense(prop, backward) in senses or (path is not None and paths[backward][path])
        }
