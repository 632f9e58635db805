"""Which properties each class has and what they lead to, as declared and as instances show."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, distinct, joined, pairs, renumbered
from semanta.evidence.facade import Layers
from semanta.graph.edges import WHOLE_MENTIONS, Tie, TieKind, Ties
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
    ties: tuple[Tie, ...]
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

    def bounds(self, prop: int, *, of_subjects: bool) -> list[Tie]:
        """Its domains or ranges; else those of the nearest one above it, or of its inverse."""
        schema = self._schema
        above = [prop, *schema.above([prop]).start.tolist()]
        axioms = joined([schema.by_start.gather(above), schema.by_end.gather(above)])
        axioms = axioms[schema.kind[axioms] == AxiomKind.INVERSE]
        inverses = np.setdiff1d(joined([schema.start[axioms], schema.end[axioms]]), above).tolist()
        for each in (*above, *inverses):
            kinds = DOMAINS if of_subjects == (each in above) else RANGES
            if rows := [row for row in schema.by_start[each].tolist() if schema.kind[row] in kinds]:
                return [Tie(each, schema.end.item(row), TieKind.SCHEMA, row, 0) for row in rows]
        return []

    def _own(self, class_: int | None) -> int:
        """A datatype, a class expression or a class of everything counts as none."""
        texts = self._layers.generation.ontologies.statements.terms.texts
        if class_ is None or self._schema.kind_of(class_) != TermKind.CLASS:
            return VALUE
        return VALUE if v.is_built_in(texts[class_]) else class_

    def _declared(self) -> Iterator[Bond]:
        unknown: Sequence[Tie | None] = [None]
        for prop in np.flatnonzero(self._schema.term_kind == TermKind.PROPERTY).tolist():
            domains, ranges = (self.bounds(prop, of_subjects=side) for side in (True, False))
            for domain, range_ in product(domains or unknown, ranges or unknown):
                if ties := tuple(filter(None, (domain, range_))):
                    subject, object_ = (
                        self._own(tie.end if tie else None) for tie in (domain, range_)
                    )
                    yield Bond(subject, prop, object_, True, ties)

    def _restricted(self) -> Iterator[Bond]:
        """A class that is a subclass of a restriction has its property."""
        statements = self._layers.generation.ontologies.statements

        def said(*properties: str) -> Ties:
            rows = statements.using(*properties)
            return Ties.of(
                statements.subjects(rows), statements.objects(rows), TieKind.STATEMENT, rows
            )

        on, values = (
            {tie.start: tie for tie in said(*p)} for p in ([v.ON_PROPERTY], v.VALUES_FROM)
        )
        below = said(v.SUBCLASS, v.EQUIVALENT_CLASS)
        for tie in below[np.isin(below.end, list(on))]:
            prop, value = on[tie.end], values.get(tie.end)
            if self._schema.kind_of(prop.end) == TermKind.PROPERTY:
                object_, ties = (
                    self._own(value.end if value else None),
                    filter(None, (tie, prop, value)),
                )
                yield Bond(self._own(tie.start), prop.end, object_, True, tuple(ties))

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

        for ties, props in self._uses():
            kinds, _ = renumbered(pairs(sort[ties.start], sort[ties.end]))
            _, examples = renumbered(pairs(kinds, props))
            for tie, prop in zip(ties[examples], props[examples].tolist(), strict=True):
                for subject, object_ in product(classes_of(tie.start), classes_of(tie.end)):
                    yield Bond(subject, prop, object_, False, (tie,))

    def _typing(self) -> Ties:
        """By statement or tag. A record of no class has its tag for one."""
        generation = self._layers.generation
        statements, network = generation.ontologies.statements, generation.network
        classes = np.flatnonzero(self._schema.term_kind == TermKind.CLASS).tolist()
        own = [each for each in classes if not v.is_built_in(statements.terms.texts[each])]
        typed = Ties.concatenate(
            [self._layers.objects.instances(own), generation.records_of_classes(None)]
        )
        nodes, documents = network.recognition.record_node, network.documents
        tagged = Ties.of(nodes, network.first_tag + documents.record_tag, TieKind.ELEMENT_TAG, 0)
        return Ties.concatenate([typed, tagged[~np.isin(nodes, typed.start)]])

    def _uses(self) -> Iterator[tuple[Ties, Array]]:
        """Ties of the object base and of documents, and the property or tag of each."""
        ontologies, network = self._layers.generation.ontologies, self._layers.generation.network
        statements, documents, fields = (
            ontologies.statements,
            network.documents,
            network.documents.fields,
        )
        rows = ontologies.holdings.statement
        values = network.first_value + ontologies.holdings.value
        literals = Ties.of(statements.subjects(rows), values, TieKind.LITERAL, rows)
        for ties in (ontologies.ties, literals):
            yield ties, statements.node_of[statements.predicate[ties.row]]

        def property_of(symbol: int) -> int:
            named = named_by_tag(ontologies, documents.symbols[symbol], TermKind.PROPERTY)
            return min(named, default=network.first_tag + symbol)

        props = np.array([property_of(symbol) for symbol in range(len(documents.symbols))])
        tags = np.where(fields.attribute, fields.attribute, documents.elements.tag[fields.element])
        ties = network.document_ties
        nesting = ties[ties.kind == TieKind.NESTING]
        yield nesting, props[documents.record_tag[nesting.row]]
        naming = ties[np.isin(ties.kind, (TieKind.REFERENCE, *WHOLE_MENTIONS))]
        yield naming, props[tags[naming.row]]
        rows = np.setdiff1d(np.arange(len(tags)), naming.row)
        holders, values = (
            network.recognition.record_node[fields.record[rows]],
            network.field_value[rows],
        )
        yield (
            Ties.of(holders, network.first_value + values, TieKind.FIELD_VALUE, rows),
            props[tags[rows]],
        )
