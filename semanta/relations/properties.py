"""Relations that the data states: a property or field, and `rdf:type`."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, Lookup, distinct, ints, joined, pairs
from semanta.evidence.class_members import Members, members_of
from semanta.evidence.edge_filter import Sieve
from semanta.evidence.facade import Layers
from semanta.evidence.from_statements import inferred
from semanta.graph.edges import DOUBTFUL, Tie, TieKind, Ties
from semanta.model.queries.deadline import Budget
from semanta.model.results import Evidence, StatementEvidence
from semanta.relations.operators import Repeated
from semanta.relations.pairs import Pairs
from semanta.relations.property_edges import Stated, stated
from semanta.relations.property_set import PlainRelation, Reasoning
from semanta.relations.relation import Relation
from semanta.store.rdf.property_hierarchy import Sense
from semanta.store.rdf.schema import TermKind

_POSSIBLE_COST = 4
_MOST_TIES = 10


def _head(plain: PlainRelation, subject: int, object_: int, premise: StatementEvidence) -> Evidence:
    """The statement that the pair is, by the property that was named."""
    layers, (prop, backward) = plain.layers, next(iter(plain.senses))
    subject, object_ = (object_, subject) if backward else (subject, object_)
    end = layers.nodes[object_]
    text, datatype = (end.label, v.XSD + "string") if end.kind == "value" else (end.id, None)
    return inferred(layers.nodes[subject].id, layers.nodes[prop].id, text, premise, datatype)


class Stating(Relation):
    """A plain relation, one step at a time."""

    def __init__(self, label: str, plain: PlainRelation, sieve: Sieve, loosely: bool) -> None:
        super().__init__(label)
        self.plain, self._sieve, self._loosely = plain, sieve, loosely

    @cached_property
    def _stated(self) -> Stated:
        return stated(self.plain, self._sieve, loosely=self._loosely)

    @cached_property
    def pairs(self) -> Pairs:
        subject, object_, ties, _ = self._stated
        return Pairs.of(subject, object_, np.where(np.isin(ties.kind, DOUBTFUL), _POSSIBLE_COST, 1))

    @cached_property
    def _rows(self) -> Lookup:
        return Lookup.of(pairs(self._stated.subject, self._stated.object))

    def _size(self) -> int:
        return len(self.pairs)

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        return self.pairs.reversed if backward else self.pairs

    def of_records(self, nodes: Array) -> Pairs:
        """A record without a name speaks for the one around it, but may be asked about itself."""
        subject, object_, ties, backward = self._stated
        own = ~backward & (ties.start != subject) & np.isin(ties.start, nodes)
        return Pairs.of(ties.start[own], object_[own], 1)

    def ties(self, subject: int, object_: int) -> list[tuple[Tie, bool]]:
        """Those that say the pair, each with whether it says it the other way."""
        _, objects, ties, backward = self._stated
        rows = self._rows[subject << 32 | object_]
        if not len(rows):
            rows = np.flatnonzero((ties.start == subject) & (objects == object_))
        return list(zip(ties[rows[:_MOST_TIES]], backward[rows[:_MOST_TIES]].tolist(), strict=True))

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        """What says it outright if anything does, and else the shortest inference."""
        layers = self.plain.layers
        reasons = {
            tie: self._premises(tie, backward) for tie, backward in self.ties(subject, object_)
        }
        if outright := [tie for tie, rows in reasons.items() if not rows]:
            return list(layers.evidence(outright))
        tie = min(reasons, key=lambda each: len(reasons[each]))
        premises = [each for row in reasons[tie] for each in layers.objects.evidence(row)]
        return [
            _head(self.plain, subject, object_, premises[0]),
            *layers.evidence([tie]),
            *premises,
        ]

    def _premises(self, tie: Tie, backward: bool) -> tuple[int, ...]:
        layers, senses = self.plain.layers, self.plain.senses
        statements = layers.generation.ontologies.statements
        if tie.kind < TieKind.SCHEMA:
            return senses[Sense(statements.node_of.item(statements.predicate[tie.row]), backward)]
        path = layers.paths.paths[layers.paths.of(Ties.listed([tie])).item()]
        return min(self.plain.senses_in(path, backward).values(), key=len, default=())


class Property(Relation):
    """A plain relation, with the chains of the transitive properties that imply it."""

    def __init__(
        self, label: str, plain: PlainRelation, reasoning: Reasoning, sieve: Sieve, loosely: bool
    ) -> None:
        super().__init__(label)
        self.stating, self._layers = Stating(label, plain, sieve, loosely), plain.layers
        declared: dict[int, tuple[int, ...]] = {
            p: (row,) for p, row in reasoning.declared(v.TRANSITIVE).items()
        }
        statements = plain.layers.generation.ontologies.statements
        declared |= dict.fromkeys(statements.nodes([v.SUBCLASS, v.SUBPROPERTY]), ())
        self._chains = [
            (
                Repeated(Stating(label, PlainRelation.of([sense], reasoning), sieve, loosely)),
                (*declared[sense.property], *rows),
            )
            for sense, rows in plain.senses.items()
            if reasoning.transitive and sense.property in declared
        ]

    def _size(self) -> int:
        return self.stating.size + sum(chain.size for chain, _ in self._chains)

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        if not self._chains:
            return self.stating.leaving(nodes, budget, backward=backward)
        parts = (self.stating, *(chain for chain, _ in self._chains))
        return Pairs.union(
            p.leaving(nodes, budget, backward=backward).starting_at(nodes) for p in parts
        )

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        if self.stating.pairs.has(subject, object_):
            return self.stating.proof(subject, object_, budget)
        for chain, rows in self._chains:
            if chain.holds(subject, object_, budget):
                proof = [
                    *chain.proof(subject, object_, budget),
                    *map(self._layers.objects.statement, rows),
                ]
                first = next(each for each in proof if isinstance(each, StatementEvidence))
                return [
                    _head(self.stating.plain, subject, object_, first),
                    *proof,
                ]
        return self.stating.proof(subject, object_, budget)  # of a record without a name

    def runs_along(self, nodes: tuple[int, ...], budget: Budget) -> bool:
        return self.stating.runs_along(nodes, budget)


class Typing(Relation):
    """`rdf:type`, with the classes that follow from the hierarchy, domains, ranges and tags."""

    def __init__(self, label: str, sieve: Sieve) -> None:
        super().__init__(label)
        self._layers, self._sieve = sieve.layers, sieve

    @cached_property
    def _pairs(self) -> Pairs:
        layers, sieve, schema = self._layers, self._sieve, self._layers.generation.ontologies.schema
        classes = np.flatnonzero(schema.term_kind == TermKind.CLASS).tolist()
        parts = [layers.objects.instances(classes), layers.generation.records_of_classes(None)]
        parts.append(layers.classes.implied_instances(classes, sieve.statements, sieve.axioms))
        ties = sieve.kept(Ties.concatenate(parts))
        own, named = Pairs.of(ties.start, ties.end, 1), distinct(ties.end).tolist()
        above = [schema.above([each], sieve.axioms).start for each in named]
        upward = Pairs.of(np.repeat(ints(named), list(map(len, above))), joined(above), 1)
        return Pairs.union([own, own.then(upward, Budget())])

    def _size(self) -> int:
        return len(self._pairs)

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        return self._pairs.reversed if backward else self._pairs

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        return membership(self._layers, self._members(object_), subject)

    @cached_property
    def _members(self) -> Callable[[int], Members]:
        return lru_cache(100)(lambda class_: members_of(self._layers, [class_], sieve=self._sieve))


def membership(layers: Layers, members: Members, node: int) -> list[Evidence]:
    """Why a node is an instance of a class, whose members these are."""
    own = members.ties[slice(*members.ties.start.searchsorted(ints([node, node + 1])))]
    first = next(iter(own[own.kind != TieKind.SCHEMA]))
    chain = members.chain(first.end)
    upward = [members.ties_between(*pair)[0] for pair in pairwise(chain)]
    proof = list(layers.evidence([first, *upward]))
    if not upward:
        return proof
    premise = next(each for each in proof if isinstance(each, StatementEvidence))
    return [inferred(layers.nodes[node].id, v.TYPE, layers.nodes[chain[-1]].id, premise), *proof]
