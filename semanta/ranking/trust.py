"""How far each source is trusted, from 0 to 1, and what distrust adds to a step."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.evidence.facade import Layers
from semanta.evidence.provenance import Contexts
from semanta.graph.edges import Edges, units
from semanta.model.results import Evidence
from semanta.ranking.importance import Ranking, as_shares
from semanta.store.rdf.statements import Statements

_DISTRUST = 4.0
"""What a source that is not trusted at all adds: as much as a possible match."""


class Trust:
    """The settings decide. Where they are silent, a ranking does, if one is given."""

    def __init__(
        self, layers: Layers, contexts: Contexts, ranking: Ranking | None, weight: float
    ) -> None:
        self._layers, generation = layers, layers.generation
        ranked = np.ones(len(contexts))
        self._ranked: dict[str, float] = {}
        if ranking and len(ranking.contexts):
            among = len(ranking.nodes) + len(ranking.contexts)
            ranked[ranking.contexts] = as_shares(ranking.context_scores, among).round(3)
            self._ranked = dict(zip(contexts.names, ranked.tolist(), strict=True))
        given = np.array([generation.manifest.trust.get(name, np.nan) for name in contexts.names])

        def surcharges(*choices: Array) -> Array:
            trust = reduce(lambda first, then: np.where(np.isnan(first), then, first), choices)
            return units(_DISTRUST * weight * (1 - trust))

        statements, own = generation.ontologies.statements, contexts.of_statement
        documents = slice(len(statements.sources), len(contexts.files))
        stated = surcharges(given[own], given[statements.source], ranked[own])
        same = _of_sameness(statements, stated)
        self._of_statements = np.maximum.reduce(
            [stated, same[statements.subject], same[statements.object]]
        )
        self._of_documents = surcharges(given[documents], ranked[documents])

    def surcharges(self, edges: Edges) -> Array:
        return self._layers.by_origin(edges, self._of_statements, self._of_documents)

    def shown(self, evidence: Iterable[Evidence]) -> tuple[Evidence, ...]:
        """Evidence has the settings' trust already, and here gets the ranking's."""
        return tuple(
            replace(each, trust=self._ranked.get(getattr(each, "graph", None) or each.source))
            if each.trust is None
            else each
            for each in evidence
        )


def _of_sameness(statements: Statements, stated: Array) -> Array:
    """For each term, the surcharge of the weakest statement on its best way to its node."""
    premises, (one, other) = statements.same_premises, statements.same_terms.T
    found = np.zeros(len(statements.terms), np.int32)
    if not len(one):
        return found
    own = np.maximum.reduceat(stated[premises.rows], premises.offsets[:-1])
    found[statements.node_of != np.arange(len(found))] = stated.max()
    while True:
        before = found[statements.same_terms]
        np.minimum.at(found, one, np.maximum(own, found[other]))
        np.minimum.at(found, other, np.maximum(own, found[one]))
        if np.array_equal(before, found[statements.same_terms]):
            return found
