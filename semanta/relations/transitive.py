"""Telling two steps that only apply a transitive property."""

from semanta.base import iris as v
from semanta.graph.edges import Tie, TieKind, Ties
from semanta.relations.property_set import PlainRelation, Reasoning
from semanta.store.rdf.property_hierarchy import Sense


class Chains:
    def __init__(self, reasoning: Reasoning) -> None:
        self._layers = layers = reasoning.sieve.layers
        relations = (
            PlainRelation.of([Sense(p, False)], reasoning) for p in reasoning.declared(v.TRANSITIVE)
        )
        self._relations = [
            (each.senses, [layers.paths.having(each.tags(backward)) for backward in (False, True)])
            for each in relations
        ]

    def is_chain(self, node: int, before: list[Tie], after: list[Tie]) -> bool:
        """Whether all the evidence on both sides of the node is one such property, read one way."""
        ways = [self._ways(tie, tie.end == node) for tie in before]
        ways += [self._ways(tie, tie.start == node) for tie in after]
        return bool(set.intersection(*ways))

    def _ways(self, tie: Tie, is_along: bool) -> set[tuple[int, bool]]:
        """Each transitive property that the tie says, and whether it runs along the link."""
        statements = self._layers.generation.ontologies.statements
        is_stated, is_written = tie.kind == TieKind.STATEMENT, tie.kind > TieKind.SCHEMA
        prop = statements.node_of.item(statements.predicate[tie.row]) if is_stated else -1
        path = self._layers.paths.of(Ties.listed([tie])).item() if is_written else None
        return {
            (number, is_along != backward)
            for number, (senses, paths) in enumerate(self._relations)
            for backward in (False, True)
            if Sense(prop, backward) in senses or (path is not None and paths[backward][path])
        }
