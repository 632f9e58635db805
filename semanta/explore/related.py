"""Who is related to A by this relation?"""

from collections.abc import Iterator

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, run_starts
from semanta.evidence.facade import Layers, once
from semanta.evidence.same_as import Identity
from semanta.evidence.wording.edge_labels import best_first
from semanta.evidence.wording.step_facts import StepFacts
from semanta.model.queries.common import RelatedQuery
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import Evidence, Related, RelatedResult, StatedFact
from semanta.model.results.phrases import stopped_matching
from semanta.question.constraints import OnEvidence
from semanta.question.entity_lookup import Resolved
from semanta.question.snapshot import Snapshot
from semanta.relations.pairs import Pairs
from semanta.relations.properties import Property
from semanta.relations.relation import Relation

_MOST_LISTED = 20


def find_related(
    snapshot: Snapshot, query: RelatedQuery, among: str | None = None
) -> RelatedResult:
    """An entity scores 1/n for each member of A that it is related to in n steps.

    A possible match counts as four steps. With `among`, only what that name stands for is given.
    """
    layers, given, constraints = snapshot.layers, OnEvidence.of(query), snapshot.constraints
    trusted, identity = constraints.reasoning(given).edge_filter, constraints.identity(given)
    end = snapshot.resolver.resolve(query.entity, trusted) if query.entity else None
    relation, budget = constraints.catalogue(given).called(query.relation), Budget.of(query.timeout)
    warnings = [*layers.generation.warnings, *(end.warnings() if end else ())]

    def entity(node: int, score: float) -> Related:
        own = found.starting_at(np.array([node]))
        origins = own.end[np.argsort(own.cost, kind="stable")[:_MOST_LISTED]].tolist()
        pairs = ((node, each) if query.backward else (each, node) for each in origins)
        evidence = once([each for a, b in pairs for each in relation.proof(a, b, budget)])
        aliases = (each for origin in origins for each in end.alias_evidence(origin)) if end else ()
        evidence = once([*evidence, *aliases])
        to = tuple(layers.nodes[each] for each in origins)
        shown = identity.trusted(evidence) if identity else evidence
        facts = tuple(fact for origin in origins for fact in _facts(layers, origin, node, shown))
        return Related(
            **vars(layers.nodes[node]), score=round(score, 6), to=to, evidence=shown, facts=facts
        )

    entities: list[Related] = []
    total, stopped = 0, None
    try:
        found = _pairs(relation, end, query.backward, identity, budget).reversed
        if among:
            found = found.starting_at(snapshot.resolver.resolve(among, trusted).members.nodes)
        elif (
            end and not len(found) and len(_pairs(relation, end, not query.backward, None, budget))
        ):
            warnings.append(f"“{end.text}” has this relation only in the other direction.")
        nodes, scores = _ranked(found, end)
        total, most = (
            len(nodes),
            limits.MAX_LINKS if query.limit == "all" else min(query.limit, limits.MAX_LINKS),
        )
        page = slice(query.offset, query.offset + most)
        for node, score in zip(nodes[page].tolist(), scores[page].tolist(), strict=True):
            budget.check()
            entities.append(entity(node, score))
    except SearchStopped as stop:
        stopped = stop.reason
        warnings.append(stopped_matching(stop.reason))
    return RelatedResult(
        matches=end.listed() if end else (),
        relation=query.relation,
        forward=not query.backward,
        entities=tuple(entities),
        total=total,
        complete=not stopped and len(entities) == total,
        stopped=stopped,
        warnings=tuple(warnings),
    )


def _facts(
    layers: Layers, one: int, other: int, proof: tuple[Evidence, ...]
) -> Iterator[StatedFact]:
    """The facts between two nodes that the proof rests on."""
    if edges := layers.generation.network.graph.edges_between(one, other):
        cited = set(proof)
        facts = StepFacts(layers, best_first(edges, one)).stated(layers.evidence)[0]
        yield from (each for each in facts if not cited.isdisjoint(each.evidence))


def _pairs(
    relation: Relation,
    end: Resolved | None,
    backward: bool,
    identity: Identity | None,
    budget: Budget,
) -> Pairs:
    nodes = end.members.nodes if end else None
    found = relation.leaving(nodes, budget, backward=backward).starting_at(nodes)
    if not (end and isinstance(relation, Property)):
        return found
    if not backward and len(own := relation.stating.of_records(end.members.nodes)):
        found = Pairs.union([found, own])
    kept = np.ones(len(found), bool)
    for row in np.flatnonzero(np.isin(found.start, list(identity.doubtful))) if identity else ():
        start, other = found.start.item(row), found.end.item(row)
        edges = [
            edge for edge, _ in relation.stating.edges(*(start, other)[:: -1 if backward else 1])
        ]
        kept[row] = not edges or end.is_spoken_of(start, edges, identity)
    return found[kept]


def _ranked(found: Pairs, end: Resolved | None) -> tuple[Array, Array]:
    """The pairs start at the entities found. Being related to oneself comes last."""
    nodes = found.starts
    scores = np.add.reduceat(1 / found.cost, run_starts(found.start)) if len(found) else np.empty(0)
    is_self = np.isin(nodes, end.matches if end else ())
    order = np.lexsort((-scores.round(9), is_self))
    return nodes[order], scores[order]
