"""`ws.objects`: the object base."""

from collections.abc import Iterator

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, distinct, joined
from semanta.base.text.value_types import value_key
from semanta.evidence.class_members import members_of
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import EdgeKind
from semanta.lookups.dispatch import Layer, required, several, single
from semanta.model.queries.option_types import Name
from semanta.model.results import Container, Node, StatementEvidence
from semanta.store.rdf.schema import TermKind


class Objects(Layer):
    """A literal is matched whole, in any case, accents, spacing or punctuation."""

    @single
    def has_literal(self, literal: Name) -> bool:
        return bool(len(_stating(self._snapshot().layers, literal)))

    @several
    def holders(self, literal: Name) -> Iterator[Node]:
        """The things that have the literal as a value."""
        layers = self._snapshot().layers
        subjects = layers.generation.ontologies.statements.subjects(_stating(layers, literal))
        return (layers.nodes[node] for node in subjects.tolist())

    @several
    def class_names(self, literal: Name) -> Iterator[str]:
        """The labels of its holders' classes."""
        return (node.label for node in self._classes(literal))

    @several
    def class_ids(self, literal: Name) -> Iterator[str]:
        """The IRIs of its holders' classes."""
        return (node.id for node in self._classes(literal))

    @several
    def instances(self, name: Name) -> Iterator[Node]:
        """Those of a class and its subclasses: stated, implied by a property, or tagged so."""
        snapshot = self._snapshot()
        edges = members_of(snapshot.layers, required(snapshot, name, TermKind.CLASS)).edges
        return (
            snapshot.layers.nodes[n]
            for n in distinct(edges.start[edges.kind != EdgeKind.SCHEMA]).tolist()
        )

    @several
    def attribute_values(
        self, name: Name, attribute: Name | None = None
    ) -> Iterator[StatementEvidence]:
        """What is stated of an entity, or of a class's instances, by one property or by any."""
        snapshot = self._snapshot()
        layers, ontologies = snapshot.layers, snapshot.layers.generation.ontologies
        statements = ontologies.statements
        rows = statements.by_subject.gather(snapshot.resolver.resolve(name).members.nodes)
        rows = rows[~ontologies.schema.in_class_layer[rows]]
        used = statements.node_of[statements.predicate[rows]]
        if attribute is None:
            rows = rows[used != statements.landmarks[0]]
        else:
            props = ontologies.schema.at_or_below(required(snapshot, attribute, TermKind.PROPERTY))
            rows = rows[np.isin(used, list(props))]
        return map(layers.objects.statement, rows.tolist())

    @several
    def containers(self, name: Name) -> Iterator[Container]:
        """The bags, sequences and lists that an entity or a class's instances are, or have."""
        snapshot = self._snapshot()
        layers, statements = snapshot.layers, snapshot.layers.generation.ontologies.statements
        own = snapshot.resolver.resolve(name).members.nodes
        rows = statements.by_subject.gather(own)
        rows = rows[~np.isin(statements.predicate[rows], statements.nodes([v.REST]))]
        nodes = distinct(joined([own, statements.objects(rows)]))
        slots = [
            p for p in statements.properties() if v.is_container_slot(statements.terms.texts[p])
        ]
        listing = statements.by_predicate.gather([*slots, *statements.nodes([v.FIRST])])
        return (
            Container(layers.nodes[node], tuple(layers.nodes[n] for n in _members(layers, node)))
            for node in np.intersect1d(nodes, statements.subjects(listing)).tolist()
        )

    @several
    def property_names(self, value: Name) -> Iterator[str]:
        """The labels of the properties whose value is this literal, or the thing so named."""
        snapshot = self._snapshot()
        layers, ontologies = snapshot.layers, snapshot.layers.generation.ontologies
        statements = ontologies.statements
        pointing = statements.by_object.gather(snapshot.resolver.called(value))
        rows = joined(
            [_stating(layers, value), pointing[~ontologies.schema.in_class_layer[pointing]]]
        )
        return (
            layers.nodes[p].label
            for p in distinct(statements.node_of[statements.predicate[rows]]).tolist()
        )

    def _classes(self, literal: str) -> Iterator[Node]:
        layers = self._snapshot().layers
        ontologies = layers.generation.ontologies
        holders = ontologies.statements.subjects(_stating(layers, literal)).tolist()
        return (layers.nodes[each] for node in holders for each in ontologies.types_of(node))


def _stating(layers: Layers, literal: str) -> Array:
    literals = layers.generation.ontologies.literals
    rows: Array = literals.statement[literals.with_key(value_key(literal))]
    return rows


def _members(layers: Layers, node: int) -> Iterator[int]:
    statements = layers.generation.ontologies.statements

    def said_of(subject: int) -> list[tuple[str, int]]:
        rows = statements.by_subject[subject]
        props = (statements.terms.texts[p] for p in statements.predicate[rows].tolist())
        return list(zip(props, statements.objects(rows).tolist(), strict=True))

    slots = [(v.local_name(p)[1:], member) for p, member in said_of(node) if v.is_container_slot(p)]
    yield from (member for _, member in sorted(slots, key=lambda each: (len(each[0]), each[0])))
    seen = set()
    while node not in seen and v.FIRST in (cell := dict(said_of(node))):
        seen.add(node)
        yield cell[v.FIRST]
        node = cell.get(v.REST, node)
