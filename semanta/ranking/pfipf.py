"""How telling a property is for a class: PFIPF, by Ichinose and others."""

from collections.abc import Iterable

import numpy as np

from semanta.base.arrays.columnar import Array, ints, joined, longs, offsets_of, pairs, ranges
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import FACTS, LISTING, OF_FIELDS, EdgeKind
from semanta.graph.edges import Edge

_BY_FIELD = LISTING & OF_FIELDS


class Pfipf:
    """PF is a property's share of what is said about a class's instances.

    IPF is ln(classes / classes that use the property), and PFIPF is their product. A field's path
    is its property. The nodes without a class make up one class.
    """

    def __init__(self, layers: Layers) -> None:
        self._layers, network = layers, layers.generation.network
        self._statements = statements = layers.generation.ontologies.statements
        documents, self._thing = network.documents, network.graph.node_count
        self._first_path = len(statements.terms)
        self._first_tag = self._first_path + len(documents.symbols)

        # A statement counts once, however many files repeat it.
        columns = (statements.subject, statements.predicate, statements.object)
        subject, predicate, object_ = (statements.node_of[column] for column in columns)
        _, heads = np.unique(pairs(subject, predicate), return_inverse=True)
        once = np.unique(pairs(heads, object_), return_index=True)[1]
        nodes, parents = network.resolution.record_node, documents.parent_records()
        children = np.flatnonzero(parents >= 0)
        holder = joined([subject[once], nodes[documents.fields.record], nodes[parents[children]]])
        nesting = self._first_tag + documents.record_tag[children]
        used = joined([predicate[once], self._first_path + documents.fields.path, nesting])
        self.said: Array = np.bincount(holder, minlength=self._thing)
        """For each node, how many statements and fields it is the subject of."""

        said, times = np.unique(pairs(holder, used), return_counts=True)
        counts, classes = self._classes(ints(said >> 32))
        keys, same = np.unique(
            pairs(classes, np.repeat(said & 0xFFFFFFFF, counts)), return_inverse=True
        )
        uses = np.bincount(same, np.repeat(times, counts))
        kinds, of_class = np.unique(keys >> 32, return_inverse=True)
        _, of_property, spread = np.unique(
            keys & 0xFFFFFFFF, return_inverse=True, return_counts=True
        )
        frequency = uses / np.bincount(of_class, uses)[of_class]
        self._keys, self._scores = keys, frequency * np.log(len(kinds) / spread[of_property])

    def _classes(self, nodes: Array) -> tuple[Array, Array]:
        """How many classes each node has, and all of them in a row."""
        typing = self._layers.classes_by_node
        starts = typing.offsets[nodes]
        own = typing.offsets[nodes + 1] - starts
        rows = ranges(np.where(own, starts, len(typing.rows)), counts := np.maximum(own, 1))
        return counts, np.append(typing.rows, self._thing)[rows]

    def of(self, subjects: Array, properties: Array) -> Array:
        """For a subject with several classes, the highest."""
        if not len(subjects) or not len(self._keys):
            return np.zeros(len(subjects))
        counts, classes = self._classes(subjects)
        wanted = pairs(classes, np.repeat(properties, counts))
        at = np.minimum(self._keys.searchsorted(wanted), len(self._keys) - 1)
        scores = np.where(self._keys[at] == wanted, self._scores[at], 0)
        best: Array = np.maximum.reduceat(scores, offsets_of(counts)[:-1])
        return best

    def of_edges(self, edges: Iterable[Edge]) -> Array:
        table = longs([(edge.start, self.property_of(edge)) for edge in edges]).reshape(-1, 2)
        return self.of(table[:, 0], table[:, 1])

    def property_of(self, edge: Edge) -> int:
        """-1 for an edge that is no statement, field or nesting."""
        documents = self._layers.generation.network.documents
        if edge.kind in (EdgeKind.STATEMENT, EdgeKind.LITERAL):
            return int(self._statements.node_of[self._statements.predicate[edge.row]])
        if edge.kind in FACTS:
            return self.property_of(self._layers.supports(edge)[-1])
        if edge.kind == EdgeKind.NESTING:
            return self._first_tag + int(documents.record_tag[edge.row])
        return self.of_path(int(documents.fields.path[edge.row])) if edge.kind in _BY_FIELD else -1

    def of_path(self, symbol: int) -> int:
        """The property that a field with this path is."""
        return self._first_path + symbol
