"""Relations that the data states: a property or field, and `rdf:type`."""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, Lookup, distinct, ints, joined, pairs
from semanta.evidence.class_members import Members, members_of
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.evidence.from_statements import inferred
from semanta.graph.edge_kinds import DOUBTFUL, FACTS, OF_STATEMENTS, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.model.queries.deadline import Budget
from semanta.model.results import Evidence, StatementEvidence
from semanta.relations.operators import Repeated
from semanta.relations.pairs import Pairs
from semanta.relations.property_edges import Reading, Stated, stated
from semanta.relations.property_set import PlainRelation, Reasoning
from semanta.relations.relation import Relation
from semanta.store.rdf.property_hierarchy import Sense
from semanta.store.rdf.schema import TermKind

_POSSIBLE_COST = 4
_MOST_EDGES = 10


def _head(plain: PlainRelation, subject: int, object_: int, premise: StatementEvidence) -> Evidence:
    """The statement that the pair is, by the property that was named."""
    layers, (prop, backward) = plain.layers, next(iter(plain.senses))
    subject, object_ = (object_, subject) if backward else (subject, object_)
    end = layers.nodes[object_]
    text, datatype = (end.label, v.XSD + "string") if end.kind == "value" else (end.id, None)
    return inferred(layers.nodes[subject].id, layers.nodes[prop].id, text, premise, datatype)


class Stating(Relation):
    """A plain relation, one step at a time."""

    def __init__(
        self, label: str, plain: PlainRelation, edge_filter: EdgeFilter, reading: Reading
    ) -> None:
        super().__init__(label)
        self.plain, self._edge_filter, self._reading = plain, edge_filter, reading

    @cached_property
    def _stated(self) -> Stated:
        return stated(self.plain, self._edge_filter, self._reading)

    @cached_property
    def pairs(self) -> Pairs:
        subject, object_, edges, _ = self._stated
        return Pairs.of(subject, object_, np.where(DOUBTFUL.among(edges.kind), _POSSIBLE_COST, 1))

    @cached_property
    def _rows(self) -> Lookup:
        return Lookup.of(pairs(self._stated.subject, self._stated.object))

    def _size(self) -> int:
        return len(self.pairs)

    def _leaving(self, nodes: Array | None, backward: bool, budget: Budget) -> Pairs:
        return self.pairs.reversed if backward else self.pairs

    def of_records(self, nodes: Array) -> Pairs:
        """A record without a name speaks for the one around it, but may be asked about itself."""
        subject, object_, edges, backward = self._stated
        own = (
            ~backward
            & ~FACTS.among(edges.kind)
            & (edges.start != subject)
            & np.isin(edges.start, nodes)
        )
        return Pairs.of(edges.start[own], object_[own], 1)

    def edges(self, subject: int, object_: int) -> list[tuple[Edge, bool]]:
        """Those that say the pair, each with whether it says it the other way."""
        _, objects, edges, backward = self._stated
        rows = self._rows[subject << 32 | object_]
        if not len(rows):
            rows = np.flatnonzero((edges.start == subject) & (objects == object_))
        return list(
            zip(edges[rows[:_MOST_EDGES]], backward[rows[:_MOST_EDGES]].tolist(), strict=True)
        )

    def _proof(self, subject: int, object_: int, budget: Budget) -> Sequence[Evidence]:
        """What says it outright if anything does, and else the shortest inference."""
        layers = self.plain.layers
        reasons = {
            edge: self._premises(edge, backward) for edge, backward in self.edges(subject, object_)
        }
        if outright := [edge for edge, rows in reasons.items() if not rows]:
            return list(layers.evidence(outright))
        edge = min(reasons, key=lambda each: len(reasons[each]))
        premises = [each for row in reasons[edge] for each in layers.objects.evidence(row)]
        return [
            _head(self.plain, subject, object_, premises[0]),
            *layers.evidence([edge]),
            *premises,
        ]

    def _premises(self, edge: Edge, backward: bool) -> tuple[int, ...]:
        layers, senses = self.plain.layers, self.plain.senses
        statements = layers.generation.ontologies.statements
        if edge.kind in FACTS or edge.kind == EdgeKind.STATED_FACT:
            return ()
        if edge.kind in OF_STATEMENTS:
            return senses[Sense(statements.node_of.item(statements.predicate[edge.row]), backward)]
        path = layers.paths.paths[layers.paths.of(Edges.listed([edge])).item()]
        return min(self.plain.senses_in(path, backward).values(), key=len, default=())


class Property(Relation):
    """A plain relation, with the chains of the transitive properties that imply it."""

    def __init__(
        self,
        label: str,
        plain: PlainRelation,
        reasoning: Reasoning,
        edge_filter: EdgeFilter,
        reading: Reading,
    ) -> None:
        super().__init__(label)
        self.stating, self._layers = Stating(label, plain, edge_filter, reading), plain.layers
        declared: dict[int, tuple[int, ...]] = {
            p: (row,) for p, row in reasoning.declared(v.TRANSITIVE).items()
        }
        statements = plain.layers.generation.ontologies.statements
        declared |= dict.fromkeys(statements.nodes([v.SUBCLASS, v.SUBPROPERTY]), ())
        self._chains = [
            (
                Repeated(
                    Stating(label, PlainRelation.of([sense], reasoning), edge_filter, reading)
                ),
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

    def __init__(self, label: str, edge_filter: EdgeFilter) -> None:
        super().__init__(label)
        self._layers, self._edge_filter = edge_filter.layers, edge_filter

    @cached_property
    def _pairs(self) -> Pairs:
        layers, edge_filter, schema = (
            self._layers,
            self._edge_filter,
            self._layers.generation.ontologies.schema,
        )
        classes = np.flatnonzero(schema.term_kind == TermKind.CLASS).tolist()
        parts = [layers.objects.instances(classes), layers.generation.records_of_classes(None)]
        parts.append(
            layers.classes.implied_instances(classes, edge_filter.statements, edge_filter.axioms)
        )
        edges = edge_filter.kept(Edges.concatenate(parts))
        own, named = Pairs.of(edges.start, edges.end, 1), distinct(edges.end).tolist()
        above = [schema.above([each], edge_filter.axioms).start for each in named]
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
        return lru_cache(100)(
            lambda class_: members_of(self._layers, [class_], edge_filter=self._edge_filter)
        )


def membership(layers: Layers, members: Members, node: int) -> list[Evidence]:
    """Why a node is an instance of a class, whose members these are."""
    own = members.edges[slice(*members.edges.start.searchsorted(ints([node, node + 1])))]
    first = next(iter(own[own.kind != EdgeKind.SCHEMA]))
    chain = members.chain(first.end)
    upward = [members.edges_between(*pair)[0] for pair in pairwise(chain)]
    proof = list(layers.evidence([first, *upward]))
    if not upward:
        return proof
    premise = next(each for each in proof if isinstance(each, StatementEvidence))
    return [inferred(layers.nodes[node].id, v.TYPE, layers.nodes[chain[-1]].id, premise), *proof]
