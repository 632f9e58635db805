"""Which evidence a question may rest on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, offsets_of
from semanta.evidence.facade import Layers
from semanta.graph.edges import TieKind, Ties
from semanta.store.rdf.schema import AxiomKind


@dataclass(frozen=True, eq=False)
class Sieve:
    """A flag for each statement, axiom and document, and one for each path unless all pass."""

    layers: Layers
    statements: Array
    axioms: Array
    documents: Array
    paths: Array | None = None
    holdings: Array | None = None
    """Of matching segments."""

    @classmethod
    def everything(cls, layers: Layers) -> "Sieve":
        ontologies, network = layers.generation.ontologies, layers.generation.network
        sizes = (
            len(ontologies.statements),
            len(ontologies.schema.kind),
            len(network.documents.sources),
        )
        return cls(layers, *(np.broadcast_to(True, size) for size in sizes))

    @classmethod
    def of(cls, layers: Layers, statements: Array, documents: Array) -> "Sieve":
        """An axiom passes if all the statements that say it do."""
        said_by = layers.generation.ontologies.schema.statements
        failures = offsets_of(~statements[said_by.rows])[said_by.offsets]
        return cls(layers, statements, np.diff(failures) == 0, documents)

    def __and__(self, other: "Sieve") -> "Sieve":
        paths = [each for each in (self.paths, other.paths) if each is not None]
        return Sieve(
            self.layers,
            self.statements & other.statements,
            self.axioms & other.axioms,
            self.documents & other.documents,
            np.logical_and.reduce(paths) if paths else None,
        )

    def without_segments_of(self, paths: Array) -> "Sieve":
        """A matching segment repeats its fields, so it goes with any of them."""
        fields = self.layers.generation.network.segments.fields
        flagged = paths[
            self.layers.paths.of(Ties.of(fields.rows, 0, TieKind.FIELD_VALUE, fields.rows))
        ]
        return replace(self, holdings=np.diff(offsets_of(flagged)[fields.offsets]) == 0)

    def without_equivalents(self) -> "Sieve":
        kinds = self.layers.generation.ontologies.schema.kind
        return replace(self, axioms=self.axioms & (kinds != AxiomKind.EQUIVALENT))

    def without_inverses(self) -> "Sieve":
        """A symmetric property is its own inverse."""
        ontologies, statements = self.layers.generation.ontologies, self.statements.copy()
        statements[
            ontologies.statements.by_object.gather(ontologies.statements.nodes([v.SYMMETRIC]))
        ] = False
        axioms = self.axioms & (ontologies.schema.kind != AxiomKind.INVERSE)
        return replace(self, statements=statements, axioms=axioms)

    @cached_property
    def _all_documents(self) -> bool:
        return bool(self.documents.all())

    @cached_property
    def spoken_of(self) -> Array:
        """For each node, whether some usable statement, record or tie has it."""
        generation = self.layers.generation
        statements, network = generation.ontologies.statements, generation.network
        flags, rows = np.zeros(network.graph.node_count, bool), np.flatnonzero(self.statements)
        for column in (statements.subject, statements.predicate, statements.object):
            flags[statements.node_of[column[rows]]] = True
        documents, ties = network.documents, self.kept(network.graph.ties)
        usable = self.documents[documents.document_of(documents.record_element)]
        flags[network.recognition.record_node[usable]] = flags[ties.start] = flags[ties.end] = True
        return flags

    def passes(self, ties: Ties) -> Array:
        """A flag for each tie."""
        flags = np.ones(len(ties), bool)
        is_stated, is_axiom = ties.kind < TieKind.SCHEMA, ties.kind == TieKind.SCHEMA
        flags[is_stated] = self.statements[ties.row[is_stated]]
        flags[is_axiom] = self.axioms[ties.row[is_axiom]]
        if len(
            rows := np.flatnonzero((ties.kind > TieKind.SCHEMA) & (ties.kind != TieKind.RELATION))
        ):
            written = ties[rows]
            if not self._all_documents:
                documents = self.layers.generation.network.documents
                flags[rows] = self.documents[
                    documents.document_of(self.layers.elements_of(written))
                ]
            if self.paths is not None:
                flags[rows] &= self.paths[self.layers.paths.of(written)]
            if self.holdings is not None:
                is_segment = ties.kind == TieKind.SEGMENT
                flags[is_segment] &= self.holdings[ties.row[is_segment]]
        return flags

    def kept(self, ties: Ties) -> Ties:
        return ties[self.passes(ties)]
