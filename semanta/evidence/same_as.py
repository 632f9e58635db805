"""Nodes that are one only by the word of a skipped source."""

from collections.abc import Iterable
from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import offsets_of
from semanta.evidence.edge_filter import EdgeFilter
from semanta.graph.edge_kinds import STATED
from semanta.graph.edges import Edge
from semanta.model.results import Evidence


class Identity:
    """The index has merged all terms that are the same. This takes such a node apart again."""

    def __init__(self, trusted: EdgeFilter) -> None:
        self._layers, self._trusted = trusted.layers, trusted.statements
        self._statements = statements = trusted.layers.generation.ontologies.statements
        premises = statements.same_premises
        failures = np.diff(offsets_of(~trusted.statements[premises.rows])[premises.offsets])
        self._skipped = statements.sameness(np.flatnonzero(failures))
        self.doubtful = frozenset(statements.node_of.item(each.one) for each in self._skipped)

    def terms_in(self, edges: Iterable[Edge], node: int) -> set[int]:
        """By which of the node's terms the edges speak of it. A document uses the node's own."""
        statements = self._statements
        return {
            (statements.subject if edge.start == node else statements.object).item(edge.row)
            if edge.kind in STATED
            else node
            for edge in edges
        }

    def same_as(self, terms: set[int], node: int) -> set[int]:
        """These terms of the node, and those that trusted statements join to them."""
        every = self._layers.objects.sameness_at(node)
        same = [set(each[:2]) for each in every if self._trusted[list(each.premises)].all()]
        while more := {term for pair in same if pair & terms for term in pair} - terms:
            terms = terms | more
        return terms

    def trusted(self, evidence: Iterable[Evidence]) -> tuple[Evidence, ...]:
        """A statement brings along why its terms are their nodes, but not from a skipped source."""
        return tuple(each for each in evidence if each not in self._hidden)

    @cached_property
    def _hidden(self) -> set[Evidence]:
        objects, hidden = self._layers.objects, set[Evidence]()
        for same in self._skipped:
            hidden.add(objects.sameness_evidence(same)[0])
            hidden.update(objects.statement(row) for row in same.premises if not self._trusted[row])
        return hidden
