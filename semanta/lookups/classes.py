"""`ws.classes`: the class base."""

from collections.abc import Iterable, Iterator

from semanta.base import limits
from semanta.evidence.class_map import VALUE
from semanta.graph.edges import Edges
from semanta.lookups.dispatch import Layer, Level, required, several, single, terms_called
from semanta.lookups.schema_relations import schema_relations
from semanta.model.queries.option_types import Name, Span
from semanta.model.results import Node, SchemaRelation
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.schema import AxiomKind, TermKind


class Classes(Layer):
    """Classes and properties are given by whole name, IRI or node. The nearest come first."""

    @single
    def has_class(self, name: Name) -> bool:
        return bool(terms_called(self._snapshot(), name, TermKind.CLASS, or_tags=False))

    @several
    def attributes(self, name: Name) -> Iterator[Node]:
        """The properties that a class declares or inherits, or that its instances have."""
        snapshot, classes = self._find(name, TermKind.CLASS)
        return _nodes(
            snapshot, (b.property for c in classes for b in snapshot.class_map.leaving(c))
        )

    @several
    def children(self, name: Name, level: Level = 1) -> Iterator[Node]:
        """The subclasses down to this level."""
        return self._hierarchy(name, TermKind.CLASS, level, down=True)

    @several
    def ancestors(self, name: Name, level: Level = 1) -> Iterator[Node]:
        """The superclasses up to this level."""
        return self._hierarchy(name, TermKind.CLASS, level, down=False)

    @several
    def linked_classes(self, name: Name, level: Level = 1) -> Iterator[Node]:
        """The classes that are at most this many properties away, in either direction."""
        snapshot, classes = self._find(name, TermKind.CLASS)
        return _nodes(snapshot, snapshot.class_map.linked(classes, level))

    @several
    def co_classes(self, name: Name) -> Iterator[Node]:
        """The classes outside its hierarchy that lead to the same class by the same property."""
        snapshot, classes = self._find(name, TermKind.CLASS)
        class_map, schema = snapshot.class_map, snapshot.layers.generation.ontologies.schema
        kin = schema.at_or_above(classes) | schema.at_or_below(classes)
        own = {
            bond[1:3]
            for each in classes
            for bond in class_map.leaving(each)
            if bond.object != VALUE
        }
        alike = (b for p, o in sorted(own) for b in class_map.of_property[p] if b.object == o)
        return _nodes(snapshot, (bond.subject for bond in alike if bond.subject not in kin))

    @single
    def has_property(self, name: Name) -> bool:
        return bool(terms_called(self._snapshot(), name, TermKind.PROPERTY, or_tags=False))

    @several
    def domains(self, name: Name) -> Iterator[Node]:
        """The classes of a property's subjects: as declared, or else as it is used."""
        return self._bounds(name, of_subjects=True)

    @several
    def ranges(self, name: Name) -> Iterator[Node]:
        """The classes of a property's objects: as declared, or else as it is used."""
        return self._bounds(name, of_subjects=False)

    @several
    def subproperties(self, name: Name, level: Level = 1_000) -> Iterator[Node]:
        return self._hierarchy(name, TermKind.PROPERTY, level, down=True)

    @several
    def superproperties(self, name: Name, level: Level = 1_000) -> Iterator[Node]:
        return self._hierarchy(name, TermKind.PROPERTY, level, down=False)

    @several
    def relations(
        self, a: Name, b: Name, span: Span = limits.DEFAULT_SPAN
    ) -> Iterator[SchemaRelation]:
        """How two classes, two properties, or a class and a property are related."""
        snapshot = self._snapshot()

        def terms(name: str) -> list[int]:
            # Where `Party` and `party` both exist, the capital tells which is meant.
            kinds = (TermKind.CLASS, TermKind.PROPERTY)
            return required(snapshot, name, *(kinds[::-1] if name[0].islower() else kinds))

        return schema_relations(snapshot, terms(a), terms(b), span)

    def _find(self, name: str, kind: TermKind) -> tuple[Snapshot, list[int]]:
        snapshot = self._snapshot()
        return snapshot, required(snapshot, name, kind)

    def _hierarchy(self, name: str, kind: TermKind, level: int, *, down: bool) -> Iterator[Node]:
        snapshot, terms = self._find(name, kind)
        schema = snapshot.layers.generation.ontologies.schema
        edges: Edges = schema.below(terms) if down else schema.above(terms)
        depths = dict.fromkeys(terms, 0)
        for edge in edges:  # what is equivalent has the same children, but is not itself one
            is_step = schema.kind[edge.row] != AxiomKind.EQUIVALENT
            depths.setdefault(edge.start, depths[edge.end] + int(is_step))
        return _nodes(snapshot, (node for node, depth in depths.items() if 0 < depth <= level))

    def _bounds(self, name: str, *, of_subjects: bool) -> Iterator[Node]:
        snapshot, props = self._find(name, TermKind.PROPERTY)
        class_map = snapshot.class_map
        declared = [
            edge.end for p in props for edge in class_map.bounds(p, of_subjects=of_subjects)
        ]
        bonds = (bond for prop in props for bond in class_map.of_property.get(prop, ()))
        return _nodes(snapshot, declared or (b.subject if of_subjects else b.object for b in bonds))


def _nodes(snapshot: Snapshot, numbers: Iterable[int]) -> Iterator[Node]:
    return (snapshot.layers.nodes[number] for number in numbers if number != VALUE)
