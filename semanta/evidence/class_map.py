"""Which properties each class has and what they lead to, as declared and as instances show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, distinct, joined, pairs, renumbered
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.resolution.features.rdf_profiles import named_by_tag
from semanta.store.rdf.schema import DOMAINS, RANGES, AxiomKind, TermKind

VALUE = -1
"""In place of a class: a literal, or something whose class is not known."""


class Bond(NamedTuple):
    """A property from one class to another. A document's tags stand in for either."""

    subject: int
    property: int
    object: int
    is_declared: bool
    edges: tuple[Edge, ...]
    """The domain and range, or one example."""


class ClassMap:
    def __init__(self, layers: Layers) -> None:
        self._layers, self._schema = layers, layers.generation.ontologies.schema
        self._of_subject: dict[int, list[Bond]] = defaultdict(list)
        self._of_object: dict[int, list[Bond]] = defaultdict(list)
        self.of_property: dict[int, list[Bond]] = defaultdict(list)
        firsts: dict[tuple[int, ...], Bond] = {}
        for bond in (*self._declared(), *self._restricted(), *self._observed()):
            if firsts.setdefault(bond[:3], bond) is bond:
                self._of_subject[bond.subject].append(bond)
                self._of_object[bond.object].append(bond)
                self.of_property[bond.property].append(bond)

    def leaving(self, class_: int) -> list[Bond]:
        """What it or a class above declares, and what its instances have."""
        return self._around(class_, self._of_subject)

    def arriving(self, class_: int) -> list[Bond]:
        return self._around(class_, self._of_object)

    def _around(self, class_: int, bonds: dict[int, list[Bond]]) -> list[Bond]:
        above, below = self._schema.above([class_]).start, self._schema.below([class_]).start
        return [
            *bonds.get(class_, ()),
            *(bond for each in above.tolist() for bond in bonds.get(each, ()) if bond.is_declared),
            *(b for each in below.tolist() for b in bonds.get(each, ()) if not b.is_declared),
        ]

    def linked(self, classes: list[int], most: int) -> dict[int, list[Bond]]:
        """The classes within this many properties, in either direction, each by a shortest way."""
        ways: dict[int, list[Bond]] = {each: [] for each in classes}
        level = classes
        for _ in range(most):
            reached = []
            for class_ in level:
                onward = [(bond.object, bond) for bond in self.leaving(class_)]
                for other, bond in onward + [(b.subject, b) for b in self.arriving(class_)]:
                    if other != VALUE and other not in ways:
                        ways[other] = [*ways[class_], bond]
                        reached.append(other)
            level = reached
        return {class_: way for class_, way in ways.items() if way}

    def bounds(self, prop: int, *, of_subjects: bool) -> list[Edge]:
        """Its domains or ranges; else those of the nearest one above it, or of its inverse."""
        schema = self._schema
        above = [prop, *schema.above([prop]).start.tolist()]
        axioms = joined([schema.by_start.gather(above), schema.by_end.gather(above)])
        axioms = axioms[schema.kind[axioms] == AxiomKind.INVERSE]
        inverses = np.setdiff1d(joined([schema.start[axioms], schema.end[axioms]]), above).tolist()
        for each in (*above, *inverses):
            kinds = DOMAINS if of_subjects == (each in above) else RANGES
            if rows := [row for row in schema.by_start[each].tolist() if schema.kind[row] in kinds]:
                return [Edge(each, schema.end.item(row), EdgeKind.SCHEMA, row, 0) for row in rows]
        return []

    def _own(self, class_: int | None) -> int:
        """A datatype, a class expression or a class of everything counts as none."""
        texts = self._layers.generation.ontologies.statements.terms.texts
        if class_ is None or self._schema.kind_of(class_) != TermKind.CLASS:
            return VALUE
        return VALUE if v.is_built_in(texts[class_]) else class_

    def _declared(self) -> Iterator[Bond]:
        unknown: Sequence[Edge | None] = [None]
        for prop in np.flatnonzero(self._schema.term_kind == TermKind.PROPERTY).tolist():
            domains, ranges = (self.bounds(prop, of_subjects=side) for side in (True, False))
            for domain, range_ in product(domains or unknown, ranges or unknown):
                if edges := tuple(filter(None, (domain, range_))):
                    subject, object_ = (
                        self._own(edge.end if edge else None) for edge in (domain, range_)
                    )
                    yield Bond(subject, prop, object_, True, edges)

    def _restricted(self) -> Iterator[Bond]:
        """A class that is a subclass of a restriction has its property."""
        statements = self._layers.generation.ontologies.statements

        def said(*properties: str) -> Edges:
            rows = statements.using(*properties)
            return Edges.of(
                statements.subjects(rows), statements.objects(rows), EdgeKind.STATEMENT, rows
            )

        on, values = (
            {edge.start: edge for edge in said(*p)} for p in ([v.ON_PROPERTY], v.VALUES_FROM)
        )
        below = said(v.SUBCLASS, v.EQUIVALENT_CLASS)
        for edge in below[np.isin(below.end, list(on))]:
            prop, value = on[edge.end], values.get(edge.end)
            if self._schema.kind_of(prop.end) == TermKind.PROPERTY:
                object_, edges = (
                    self._own(value.end if value else None),
                    filter(None, (edge, prop, value)),
                )
                yield Bond(self._own(edge.start), prop.end, object_, True, tuple(edges))

    def _observed(self) -> Iterator[Bond]:
        """Things with the same classes are taken together, so the work is that of a few sorts."""
        typing = self._typing()
        classes = distinct(pairs(typing.start, typing.end))
        members, named = classes >> 32, classes & 0xFFFFFFFF
        salt = np.random.default_rng(0).integers(
            1, 2**40, self._layers.generation.network.graph.node_count
        )
        mixture = np.zeros_like(salt)
        np.add.at(mixture, members, salt[named])
        sort, _ = renumbered(mixture)

        def classes_of(node: int) -> list[int]:
            return named[slice(*members.searchsorted([node, node + 1]))].tolist() or [VALUE]

        for edges, props in self._uses():
            kinds, _ = renumbered(pairs(sort[edges.start], sort[edges.end]))
            _, examples = renumbered(pairs(kinds, props))
            for edge, prop in zip(edges[examples], props[examples].tolist(), strict=True):
                for subject, object_ in product(classes_of(edge.start), classes_of(edge.end)):
                    yield Bond(subject, prop, object_, False, (edge,))

    def _typing(self) -> Edges:
        """By statement or tag. A record of no class has its tag for one."""
        generation = self._layers.generation
        statements, network = generation.ontologies.statements, generation.network
        classes = np.flatnonzero(self._schema.term_kind == TermKind.CLASS).tolist()
        own = [each for each in classes if not v.is_built_in(statements.terms.texts[each])]
        typed = Edges.concatenate(
            [self._layers.objects.instances(own), generation.records_of_classes(None)]
        )
        nodes, documents = network.resolution.record_node, network.documents
        tagged = Edges.of(nodes, network.first_tag + documents.record_tag, EdgeKind.ELEMENT_TAG, 0)
        return Edges.concatenate([typed, tagged[~np.isin(nodes, typed.start)]])

    def _uses(self) -> Iterator[tuple[Edges, Array]]:
        """Edges of the object base and of documents, and the property or tag of each."""
        ontologies, network = self._layers.generation.ontologies, self._layers.generation.network
        statements, documents, fields = (
            ontologies.statements,
            network.documents,
            network.documents.fields,
        )
        rows = ontologies.literals.statement
        values = network.first_value + ontologies.literals.value
        literals = Edges.of(statements.subjects(rows), values, EdgeKind.LITERAL, rows)
        for edges in (ontologies.edges, literals):
            yield edges, statements.node_of[statements.predicate[edges.row]]

        def property_of(symbol: int) -> int:
            named = named_by_tag(ontologies, documents.symbols[symbol], TermKind.PROPERTY)
            return min(named, default=network.first_tag + symbol)

        props = np.array([property_of(symbol) for symbol in range(len(documents.symbols))])
        tags = np.where(fields.attribute, fields.attribute, documents.elements.tag[fields.element])
        edges = network.document_edges
        nesting = edges[edges.kind == EdgeKind.NESTING]
        yield nesting, props[documents.record_tag[nesting.row]]
        naming = edges[np.isin(edges.kind, (EdgeKind.REFERENCE, *WHOLE_MENTIONS))]
        yield naming, props[tags[naming.row]]
        rows = np.setdiff1d(np.arange(len(tags)), naming.row)
        holders, values = (
            network.resolution.record_node[fields.record[rows]],
            network.field_value[rows],
        )
        yield (
            Edges.of(holders, network.first_value + values, EdgeKind.FIELD_VALUE, rows),
            props[tags[rows]],
        )
