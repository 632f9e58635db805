"""Who is related to A by this relation?"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from semanta.index.ties import DOUBTFUL, Tie, TieKind
from semanta.layers.evidence import Layers
from semanta.layers.identity import Identity
from semanta.links.constraints import OnEvidence
from semanta.links.ends import Resolved
from semanta.links.search.budget import Budget
from semanta.links.snapshot import Snapshot
from semanta.model import limits
from semanta.model import vocabulary as v
from semanta.model.queries import RelatedQuery
from semanta.model.results import Evidence, Related, RelatedResult, StatementEvidence
from semanta.model.tables import Array, Groups, distinct, joined, pairs, renumbered
from semanta.relations.pairs import Pairs, pairs_of
from semanta.relations.plain import PlainRelation, Sense, plain_relation

_MOST_LISTED = 20
_POSSIBLE = 0.25


class _Round(NamedTuple):
    """Pairs that are reached in the same number of steps."""

    relation: PlainRelation
    pairs: Pairs
    origin: Array
    """For each pair, the entity that its chain began at."""
    weight: Array
    before: "_Round | None" = None
    premises: tuple[int, ...] = ()
    """The statements that make the chain count."""


def find_related(
    snapshot: Snapshot, query: RelatedQuery, among: str | None = None
) -> RelatedResult:
    """An entity scores 1 for each member of A that it is related to.

    By a chain of n steps it scores 1/n, and by a possible match a quarter of that. With `among`,
    only what that name stands for is given.
    """
    layers, given = snapshot.layers, OnEvidence.of(query)
    reasoning = snapshot.constraints.reasoning(given)
    end = snapshot.resolver.resolve(query.entity, reasoning.sieve) if query.entity else None
    relation, budget = plain_relation(query.relation, reasoning), Budget.of(query.timeout)

    def first_round(of: PlainRelation) -> tuple[_Round, Pairs]:
        every = pairs_of(of, snapshot.constraints.sieve(given))
        every = every.reversed() if query.backward else every
        found = _of_members(every, end, identity) if end else every
        return _Round(of, found, found.subject, _certainty(found)), every

    identity = snapshot.constraints.identity(given) if given.skip_sources else None
    first, every = first_round(relation)
    rounds, in_time = [first], True
    transitive = reasoning.declared(v.TRANSITIVE) if reasoning.transitive else {}
    for sense in (each for each in relation.senses if each.property in transitive):
        premises = (transitive[sense.property], *relation.senses[sense])
        for later in _chains(*first_round(PlainRelation.of([sense], reasoning)), premises):
            rounds.append(later)
            if not (in_time := not budget.is_spent()):
                break

    table, notes = _Table(layers, relation, rounds, query.backward, identity), []
    if among:
        allowed = snapshot.resolver.resolve(among, reasoning.sieve).members.nodes
        table.ranked = table.ranked[np.isin(table.ranked, allowed)]
    elif end and not len(table.ranked) and len(every.reversed().starting_at(end.members.nodes)):
        notes.append(f"“{end.text}” has this relation only in the other direction.")
    if not in_time:
        notes.append("The time ran out while following chains, so there may be more.")
    wanted = limits.MAX_LINKS if query.limit == "all" else min(query.limit, limits.MAX_LINKS)
    shown = table.ranked[query.offset :][:wanted].tolist()
    return RelatedResult(
        matches=end.listed() if end else (),
        relation=query.relation,
        forward=not query.backward,
        entities=tuple(map(table.entity, shown)),
        total=len(table.ranked),
        complete=in_time and len(shown) == len(table.ranked),
        warnings=(*layers.generation.warnings, *(end.warnings() if end else ()), *notes),
    )


def _of_members(every: Pairs, end: Resolved, identity: Identity | None) -> Pairs:
    found = every.starting_at(end.members.nodes)
    if not (identity and identity.doubtful):
        return found
    pairs_ = zip(found.subject.tolist(), found.ties, strict=True)
    return found[np.array([end.is_spoken_of(node, [tie], identity) for node, tie in pairs_], bool)]


def _certainty(found: Pairs) -> Array:
    return np.where(np.isin(found.ties.kind, DOUBTFUL), _POSSIBLE, 1.0)


def _chains(last: _Round, every: Pairs, premises: tuple[int, ...]) -> Iterator[_Round]:
    """Breadth first, so each entity is reached once, by a shortest chain."""
    onward, seen, steps = Groups.of(every.subject, 0), distinct(last.pairs.object), 1
    while True:
        _, firsts = renumbered(last.pairs.object)
        firsts = firsts[np.argsort(last.pairs.object[firsts])]
        rows = onward.gather(last.pairs.object[firsts])
        if not len(rows := rows[~np.isin(every.object[rows], seen)]):
            return
        found = every[rows[renumbered(every.object[rows])[1]]]
        came = firsts[last.pairs.object[firsts].searchsorted(found.subject)]
        weight = last.weight[came] * _certainty(found) * steps / (steps + 1)
        last = _Round(last.relation, found, last.origin[came], weight, last, premises)
        seen, steps = joined([seen, found.object]), steps + 1
        yield last


class _Table:
    def __init__(
        self,
        layers: Layers,
        relation: PlainRelation,
        rounds: list[_Round],
        backward: bool,
        identity: Identity | None,
    ) -> None:
        self._identity = identity
        self._layers, self._relation, self._rounds, self._backward = (
            layers,
            relation,
            rounds,
            backward,
        )
        self._round = joined(np.full(len(each.pairs), n) for n, each in enumerate(rounds))
        self._row = joined(np.arange(len(each.pairs)) for each in rounds)
        self._origin = joined(each.origin for each in rounds)
        objects = joined(each.pairs.object for each in rounds)
        weight = joined((each.weight for each in rounds), float)
        self._order = np.lexsort((-weight, objects))
        self._objects = objects[self._order]
        best = self._order[renumbered(pairs(objects, self._origin)[self._order])[1]]
        self._scores = np.bincount(objects[best], weight[best])
        found = distinct(objects)
        self.ranked = found[np.argsort(-self._scores[found], kind="stable")]

    def entity(self, node: int) -> Related:
        nodes = self._layers.nodes
        entries = self._order[
            slice(*self._objects.searchsorted(np.array([node, node + 1], np.int32)))
        ]
        origins = list(dict.fromkeys(self._origin[entries].tolist()))[:_MOST_LISTED]
        entries = entries[np.isin(self._origin[entries], origins)][: 5 * _MOST_LISTED]
        evidence: Iterator[Evidence] = (
            each for entry in entries.tolist() for each in self._proof(entry, node)
        )
        evidence = iter(self._identity.trusted(evidence)) if self._identity else evidence
        return Related(
            **vars(nodes[node]),
            score=round(float(self._scores[node]), 6),
            to=tuple(nodes[origin] for origin in origins),
            evidence=tuple(dict.fromkeys(evidence)),
        )

    def _proof(self, entry: int, node: int) -> list[Evidence]:
        """An inferred statement comes before those that it follows from."""
        at, row = self._rounds[self._round[entry]], int(self._row[entry])
        ties, premises = [], list(at.premises)
        while True:
            (tie,) = at.pairs.ties[row : row + 1]
            ties.append(tie)
            premises += self._premises(at.relation, tie, bool(at.pairs.backward[row]))
            if at.before is None:
                break
            at, row = at.before, int(np.argmax(at.before.pairs.object == at.pairs.subject[row]))
        objects = self._layers.objects
        proof = [*self._layers.evidence(ties[::-1]), *map(objects.statement, premises)]
        if not premises or not self._relation.named:
            return proof
        ends = [self._origin.item(entry), node][:: -1 if self._backward else 1]
        subject, object_ = (self._layers.nodes[each] for each in ends)
        is_value, source = object_.kind == "value", objects.statement(premises[0]).source
        inferred = StatementEvidence(
            "object", source, subject.id, self._layers.nodes[self._relation.named[0]].id,
            object_.label if is_value else object_.id, True, None, None, None,
        )  # fmt: skip
        return [replace(inferred, datatype=v.XSD + "string") if is_value else inferred, *proof]

    def _premises(self, relation: PlainRelation, tie: Tie, backward: bool) -> tuple[int, ...]:
        if tie.kind > TieKind.SCHEMA:
            return ()
        statements = self._layers.generation.ontologies.statements
        prop = statements.node_of.item(statements.predicate[tie.row])
        return relation.senses[Sense(prop, backward != self._backward)]
