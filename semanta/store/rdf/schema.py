"""The class base: which nodes are classes and properties, and the axioms between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import product
from typing import NamedTuple

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, Groups, ints, joined, offsets_of
from semanta.graph.csr import IMPASSABLE, Graph
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges, units
from semanta.ingest.readers.rdf.term_table import BLANK, IRI
from semanta.store.rdf.statements import Statements

# The schema's own links are few and answer a question about classes directly, so they come
# before links between instances, which cost at least 1. A property that nothing uses does not.
HIERARCHY_COST = 0.25
_PROPERTY_COST = 0.5
_UNUSED_PROPERTY_COST = 2.0
_INNER_CLASS_SHARE = 4


class TermKind(IntEnum):
    INSTANCE = 0
    CLASS = 1
    PROPERTY = 2
    OTHER = 3
    """A literal, or a blank node within a class expression."""


_TERM_KINDS = tuple(TermKind)


class AxiomKind(IntEnum):
    SUBCLASS = 0
    SUBPROPERTY = 1
    EQUIVALENT = 2
    INVERSE = 3
    DOMAIN = 4
    """From a property to the class that all its subjects belong to."""
    RANGE = 5
    PART_OF_DOMAIN = 6
    """From a property to one of the classes that its subjects may belong to."""
    PART_OF_RANGE = 7
    LINKED = 8
    """From a property's domain to its range."""


HIERARCHY = (AxiomKind.SUBCLASS, AxiomKind.SUBPROPERTY, AxiomKind.EQUIVALENT)
DOMAINS = (AxiomKind.DOMAIN, AxiomKind.PART_OF_DOMAIN)
RANGES = (AxiomKind.RANGE, AxiomKind.PART_OF_RANGE)


class Axiom(NamedTuple):
    start: int
    end: int
    kind: AxiomKind
    statements: tuple[int, ...]
    property: int = -1


@dataclass(frozen=True)
class Schema:
    term_kind: Array
    in_class_layer: Array
    """For each statement, whether it belongs to the class base."""
    start: Array
    end: Array
    kind: Array
    property: Array
    statements: Groups
    """For each axiom, the statements that say it."""
    by_start: Groups
    by_end: Groups
    graph: Graph
    """Classes and properties, joined by the axioms."""

    def kind_of(self, node: int) -> TermKind:
        """Also for nodes of documents, which are never classes or properties."""
        return _TERM_KINDS[self.term_kind.item(node) if node < len(self.term_kind) else 0]

    def axiom(self, row: int) -> Axiom:
        return Axiom(
            int(self.start[row]),
            int(self.end[row]),
            AxiomKind(int(self.kind[row])),
            tuple(self.statements[row].tolist()),
            int(self.property[row]),
        )

    def below(self, nodes: Iterable[int], usable: Array | None = None) -> Edges:
        """The hierarchy under these classes or properties, as edges that point up, nearest first.

        `usable` flags the axioms to follow, if not all.
        """
        return self._climb(nodes, self.by_end, self.by_start, usable)

    def above(self, nodes: Iterable[int], usable: Array | None = None) -> Edges:
        """Likewise, as edges that point down."""
        return self._climb(nodes, self.by_start, self.by_end, usable)

    def at_or_below(self, nodes: Iterable[int]) -> set[int]:
        start = set(nodes)
        return start.union(self.below(start).start.tolist())

    def at_or_above(self, nodes: Iterable[int]) -> set[int]:
        start = set(nodes)
        return start.union(self.above(start).start.tolist())

    def _climb(
        self, nodes: Iterable[int], along: Groups, against: Groups, usable: Array | None
    ) -> Edges:
        """Edges from each node reached to the one that it was reached from."""
        level, kind = sorted(nodes), self.kind.item
        seen, found = set(level), []
        while level:
            reached: dict[int, None] = {}
            for node in level:
                rows = [row for row in along[node].tolist() if kind(row) in HIERARCHY]
                rows += [r for r in against[node].tolist() if kind(r) == AxiomKind.EQUIVALENT]
                for row in rows:
                    other = int(self.start[row] ^ self.end[row]) ^ node
                    if other not in seen and (usable is None or usable[row]):
                        found.append((other, node, row))
                        reached[other] = None
            seen.update(reached)
            level = list(reached)
        table = ints(found).reshape(-1, 3)
        return Edges.of(table[:, 0], table[:, 1], EdgeKind.SCHEMA, table[:, 2])


def build_schema(statements: Statements) -> Schema:
    term_kind = _term_kinds(statements)
    axioms = list(_axioms(statements))
    start, end, kind = (ints([axiom[column] for axiom in axioms]) for column in range(3))
    for axiom in axioms:
        if axiom.kind == AxiomKind.SUBCLASS:  # the members of a union may be declared nowhere
            term_kind[axiom.start] = TermKind.CLASS
        elif axiom.kind in DOMAINS + RANGES:
            term_kind[axiom.end] = TermKind.CLASS
    said_by = [axiom.statements for axiom in axioms]
    return Schema(
        term_kind=term_kind,
        in_class_layer=_class_layer(statements, term_kind),
        start=start,
        end=end,
        kind=kind,
        property=ints([axiom.property for axiom in axioms]),
        statements=Groups(offsets_of(list(map(len, said_by))), joined(map(ints, said_by))),
        by_start=Groups.of(start, 0),
        by_end=Groups.of(end, 0),
        graph=_schema_graph(statements, axioms, term_kind),
    )


def _term_kinds(statements: Statements) -> Array:
    terms = statements.terms
    kinds = np.zeros(len(terms), np.uint8)

    def both_ends(*properties: str) -> Array:
        rows = statements.using(*properties)
        return joined([statements.subjects(rows), statements.objects(rows)])

    typing = statements.using(v.TYPE)

    def typed_as(classes: Iterable[str]) -> Array:
        is_wanted = np.isin(statements.objects(typing), statements.nodes(classes))
        return statements.subjects(typing[is_wanted])

    bounding = statements.using(*v.DOMAINS, *v.RANGES)
    kinds[statements.objects(joined([typing, bounding]))] = TermKind.CLASS
    kinds[statements.subjects(statements.using(*v.UNIONS))] = TermKind.CLASS
    kinds[joined([both_ends(v.SUBCLASS, v.EQUIVALENT_CLASS), typed_as(v.CLASS_TYPES)])] = (
        TermKind.CLASS
    )
    kinds[both_ends(v.SUBPROPERTY, v.EQUIVALENT_PROPERTY, v.INVERSE)] = TermKind.PROPERTY
    kinds[joined([statements.subjects(bounding), typed_as(v.PROPERTY_TYPES)])] = TermKind.PROPERTY
    kinds[statements.objects(statements.using(v.ON_PROPERTY))] = TermKind.PROPERTY
    kinds[statements.properties()] = TermKind.PROPERTY
    kinds[terms.forms > BLANK] = TermKind.OTHER

    # Whatever blank nodes hang from an axiom are parts of it: restrictions, lists, unions.
    level = statements.objects(statements.by_predicate.gather(_axiom_properties(statements)))
    level = joined([level, np.flatnonzero((kinds != TermKind.INSTANCE) & (terms.forms == BLANK))])
    while len(level := level[(terms.forms[level] == BLANK) & (kinds[level] != TermKind.OTHER)]):
        kinds[level] = TermKind.OTHER
        level = np.unique(statements.objects(statements.by_subject.gather(level)))
    return kinds


def _axiom_properties(statements: Statements) -> list[int]:
    about_instances = (v.SAME_AS, v.OWL + "differentFrom")
    named = {v.SUBCLASS, v.SUBPROPERTY, v.RDFS + "isDefinedBy", *v.DOMAINS, *v.RANGES}
    iris = {node: statements.terms.texts[node] for node in statements.properties()}
    return [
        node
        for node, iri in iris.items()
        if iri in named or (iri.startswith(v.OWL) and iri not in about_instances)
    ]


def _class_layer(statements: Statements, term_kind: Array) -> Array:
    """A class may also be spoken of like any thing, as a symptom is; that is the object base."""
    subject_kind = term_kind[statements.node_of[statements.subject]]
    about_class = subject_kind == TermKind.CLASS
    layer: Array = subject_kind >= TermKind.PROPERTY
    layer |= about_class & statements.terms.is_literal(statements.object)
    layer[statements.by_predicate.gather(_axiom_properties(statements))] = True
    typing = statements.using(v.TYPE)
    layer[typing] |= about_class[typing]
    return layer


def _axioms(statements: Statements) -> Iterator[Axiom]:
    forms = statements.terms.forms

    def stated(*properties: str) -> Iterator[tuple[int, int, int]]:
        rows = statements.using(*properties)
        columns = (rows, statements.subjects(rows), statements.objects(rows))
        return zip(*(column.tolist() for column in columns), strict=True)

    items = {cell: (row, item) for row, cell, item in stated(v.FIRST)}
    rests = {cell: (row, rest) for row, cell, rest in stated(v.REST)}
    # For each union, its named members, each with the statements that lead to it.
    unions: dict[int, list[tuple[int, tuple[int, ...]]]] = defaultdict(list)
    for row, union, cell in stated(*v.UNIONS):
        trail, visited = [row], set()
        while cell in items and cell not in visited:
            visited.add(cell)
            if forms[items[cell][1]] == IRI:
                unions[union].append((items[cell][1], (*trail, items[cell][0])))
            row, cell = rests.get(cell, (-1, -1))
            trail.append(row)

    for kind, properties in (
        (AxiomKind.SUBCLASS, [v.SUBCLASS]),
        (AxiomKind.SUBPROPERTY, [v.SUBPROPERTY]),
        (AxiomKind.EQUIVALENT, [v.EQUIVALENT_CLASS, v.EQUIVALENT_PROPERTY]),
        (AxiomKind.INVERSE, [v.INVERSE]),
    ):
        for row, start, end in stated(*properties):
            # A property that is its own inverse is symmetric.
            if (start != end or kind == AxiomKind.INVERSE) and forms[start] == forms[end] == IRI:
                yield Axiom(start, end, kind, (row,))
    for union, members in unions.items():
        if forms[union] == IRI:
            yield from (Axiom(each, union, AxiomKind.SUBCLASS, rows) for each, rows in members)

    bounds: dict[int, tuple[list[Axiom], list[Axiom]]] = defaultdict(lambda: ([], []))
    for side, (iris, (whole, part)) in enumerate(((v.DOMAINS, DOMAINS), (v.RANGES, RANGES))):
        for iri in iris:
            kind = whole if iri == iris[0] else part
            for row, prop, bound in stated(iri):
                found = bounds[prop][side]
                if forms[bound] == IRI:
                    found.append(Axiom(prop, bound, kind, (row,)))
                else:
                    members = unions.get(bound, [])
                    found += [Axiom(prop, each, part, (row, *rows)) for each, rows in members]
    for prop, (domains, ranges) in bounds.items():
        yield from domains + ranges
        for domain, range_ in product(domains, ranges):
            if domain.end != range_.end:
                rows = domain.statements + range_.statements
                yield Axiom(domain.end, range_.end, AxiomKind.LINKED, rows, prop)


def _schema_graph(statements: Statements, axioms: list[Axiom], term_kind: Array) -> Graph:
    texts = statements.terms.texts

    def cost(axiom: Axiom) -> float:
        if axiom.kind != AxiomKind.LINKED:
            return HIERARCHY_COST if axiom.kind in HIERARCHY else _PROPERTY_COST
        used = len(statements.by_predicate[axiom.property])
        return _PROPERTY_COST if used else _UNUSED_PROPERTY_COST

    edges = Edges.of(
        [axiom.start for axiom in axioms],
        [axiom.end for axiom in axioms],
        EdgeKind.SCHEMA,
        np.arange(len(axioms)),
        units([cost(axiom) for axiom in axioms]),
    )
    graph = Graph.of(edges, len(term_kind))
    inner_cost = graph.inner_cost // _INNER_CLASS_SHARE
    # Passing through a property would repeat the step between its domain and range, and passing
    # through owl:Thing or a datatype would join everything.
    for node in np.flatnonzero(np.diff(graph.offsets)).tolist():
        if term_kind[node] == TermKind.PROPERTY or v.is_built_in(texts[node]):
            inner_cost[node] = IMPASSABLE
    return replace(graph, inner_cost=inner_cost)
