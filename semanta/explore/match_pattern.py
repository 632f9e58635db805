"""Who fits this pattern? And why does this entity not?"""

from collections.abc import Iterable, Iterator
from itertools import chain, islice

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct
from semanta.base.errors import InvalidQuery, TookTooLong
from semanta.evidence.facade import once
from semanta.model.queries.common import MatchQuery, Reasoned, WhyNotQuery
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import (
    Condition,
    Evidence,
    Match,
    MatchEdge,
    MatchResult,
    Stopped,
    WhyNotResult,
)
from semanta.model.results.phrases import stopped_matching
from semanta.question.constraints import OnEvidence
from semanta.question.snapshot import Snapshot
from semanta.relations.join import Matches, Rows, matches_of
from semanta.relations.near_misses import NearMisses, relaxations
from semanta.relations.operators import And
from semanta.relations.patterns import Pattern, PatternEdge, Slot
from semanta.relations.relation import Relation
from semanta.relations.templates import Template, listed, proof_of
from semanta.relations.top_matches import ranked
from semanta.relations.why_not import Diagnosis

# Matching must leave time to prove what it has found.
_MATCHING_SHARE = 0.85


class _Asked:
    def __init__(self, snapshot: Snapshot, query: Reasoned, relation: str) -> None:
        given, constraints = OnEvidence.of(query), snapshot.constraints
        self.layers, self._resolver = snapshot.layers, snapshot.resolver
        self._trusted, self._identity = (
            constraints.reasoning(given).edge_filter,
            constraints.identity(given),
        )
        self.relation = constraints.catalogue(given).called(relation)
        self.budget = Budget.of(query.timeout)

    def members(self, name: str | None) -> Array | None:
        return self._resolver.resolve(name, self._trusted).members.nodes if name else None

    def shown(self, evidence: Iterable[Evidence]) -> tuple[Evidence, ...]:
        pieces = once(list(evidence))
        return self._identity.trusted(pieces) if self._identity else pieces

    def match(self, pattern: Pattern, rows: Rows, missing: str | None) -> Match:
        nodes, some = self.layers.nodes, listed(pattern, rows)
        columns = {name: some.columns[name].tolist() for name in pattern.slots}
        edges = (
            MatchEdge(nodes[start].id, edge.relation.label, nodes[end].id)
            for edge in pattern.edges
            if edge.end
            for start, end in dict.fromkeys(
                zip(columns[edge.start], columns[edge.end], strict=True)
            )
        )
        return Match(
            bindings={
                name: tuple(nodes[n] for n in dict.fromkeys(each)) for name, each in columns.items()
            },
            counts={
                n: len(distinct(rows.columns[n]))
                for n, slot in pattern.slots.items()
                if slot.at_least
            },
            edges=tuple(edges),
            missing=missing,
            evidence=self.shown(proof_of(self.layers, pattern, some, self.budget)),
        )


def find_matches(snapshot: Snapshot, query: MatchQuery) -> MatchResult:
    """Near misses come condition by condition, the rarest first."""
    asked, searching = (
        _Asked(snapshot, query, query.relation),
        Budget.of(_MATCHING_SHARE * query.timeout),
    )
    pattern, subject = _pattern_of(asked.relation, query.near)
    nodes, graph = asked.members(query.entity), snapshot.layers.generation.network.graph
    most = query.offset + (
        limits.MAX_LINKS if query.limit == "all" else min(query.limit, limits.MAX_LINKS)
    )
    if not pattern.slots[subject].at_least:
        pattern, nodes = pattern.where(subject, nodes), None

    def of_entity(found: Iterator[Matches]) -> Iterator[Matches]:
        """A subject with several values cannot be confined beforehand, since they are counted."""
        for each in found:
            if nodes is not None:
                has = np.logical_or.reduceat(
                    np.isin(each.rows.columns[subject], nodes), each.offsets[:-1]
                )
                each = each[np.flatnonzero(has)]
            yield from [each] * bool(len(each))

    groups, matches = [], []
    stopped: Stopped | None = None
    try:
        if query.near:
            near = NearMisses(pattern, searching)
            ways = [
                (missing, each, near.of(each)) for missing, each in relaxations(pattern, subject)
            ]
        else:
            ways = [("", pattern, matches_of(pattern, searching))]
        for missing, each, found in ways:
            groups.append(
                (result := ranked(of_entity(found), each.singles, graph, most), each, missing)
            )
            stopped = stopped or result.stopped
        groups.sort(key=lambda group: group[0].total)
        runs = ((r.best, n, p, m) for r, p, m in groups if r.best for n in range(len(r.best)))
        for best, number, each, missing in islice(runs, query.offset, most):
            asked.budget.check()
            matches.append(asked.match(each, best.run(number), missing or None))
    except SearchStopped as stop:
        stopped = stop.reason
    total = sum(result.total for result, _, _ in groups)
    return MatchResult(
        relation=query.relation,
        matches=tuple(matches),
        total=total,
        complete=not stopped and len(matches) == total,
        stopped=stopped,
        warnings=(
            *snapshot.layers.generation.warnings,
            *[stopped_matching(stopped or "time")] * bool(stopped),
        ),
    )


def _pattern_of(relation: Relation, near: bool) -> tuple[Pattern, str]:
    """And the name of its subject. An AND relation lists a subject's objects together."""
    if isinstance(relation, Template):
        return relation.pattern, relation.subject
    slots = {"subject": Slot("subject"), "object": Slot("object")}
    if not isinstance(relation, And):
        if near:
            raise InvalidQuery(
                f"Only templates and AND relations have near misses, not “{relation.label}”."
            )
    elif near:
        end = "object" if relation.same_object else None
        edges = tuple(PatternEdge("subject", member, end) for member in relation.members)
        return Pattern(slots, edges, loose=True).part("subject", edges), "subject"
    elif not relation.same_object:
        slots["object"] = Slot("object", at_least=1)
    return Pattern(slots, (PatternEdge("subject", relation, "object"),), loose=True), "subject"


def why_not(snapshot: Snapshot, query: WhyNotQuery) -> WhyNotResult:
    asked = _Asked(snapshot, query, query.relation)
    end = snapshot.resolver.resolve(query.entity)
    diagnosis = Diagnosis(snapshot.layers, asked.budget, asked.shown)
    try:
        condition = diagnosis.of(asked.relation, end.members.nodes, asked.members(query.other))
    except SearchStopped as stop:
        raise TookTooLong(stopped_matching(stop.reason)) from None
    warnings = (*snapshot.layers.generation.warnings, *end.warnings())
    return WhyNotResult(
        end.listed(), bool(condition.holds), tuple(_failing(condition)), condition, warnings
    )


def _failing(condition: Condition) -> Iterator[str]:
    if condition.holds is False:
        yield from [*chain.from_iterable(map(_failing, condition.parts))] or [condition.what]
