"""Which evidence a question may rest on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, offsets_of
from semanta.evidence.facade import Layers
from semanta.evidence.fact_edges import FactEdges
from semanta.graph.edge_kinds import FACTS, OF_DOCUMENTS, OF_STATEMENTS, EdgeKind
from semanta.graph.edges import Edges
from semanta.store.rdf.schema import AxiomKind


@dataclass(frozen=True, eq=False)
class EdgeFilter:
    """A flag for each statement, axiom and document, and one for each path unless all pass."""

    layers: Layers
    statements: Array
    axioms: Array
    documents: Array
    paths: Array | None = None
    facts: Array | None = None
    """For each fact of the documents, in place of its paths."""
    holdings: Array | None = None
    """Of matching segments."""

    @classmethod
    def everything(cls, layers: Layers) -> "EdgeFilter":
        ontologies, network = layers.generation.ontologies, layers.generation.network
        sizes = (
            len(ontologies.statements),
            len(ontologies.schema.kind),
            len(network.documents.sources),
        )
        return cls(layers, *(np.broadcast_to(True, size) for size in sizes))

    @classmethod
    def of(cls, layers: Layers, statements: Array, documents: Array) -> "EdgeFilter":
        """An axiom passes if all the statements that say it do."""
        said_by = layers.generation.ontologies.schema.statements
        failures = offsets_of(~statements[said_by.rows])[said_by.offsets]
        return cls(layers, statements, np.diff(failures) == 0, documents)

    def __and__(self, other: "EdgeFilter") -> "EdgeFilter":
        def both(*flags: Array | None) -> Array | None:
            given = [each for each in flags if each is not None]
            return np.logical_and.reduce(given) if given else None

        return EdgeFilter(
            self.layers,
            self.statements & other.statements,
            self.axioms & other.axioms,
            self.documents & other.documents,
            both(self.paths, other.paths),
            both(self.facts, other.facts),
        )

    def without_segments_of(self, paths: Array) -> "EdgeFilter":
        """A matching segment repeats its fields, so it goes with any of them."""
        fields = self.layers.generation.network.segments.fields
        flagged = paths[
            self.layers.paths.of(Edges.of(fields.rows, 0, EdgeKind.FIELD_VALUE, fields.rows))
        ]
        return replace(self, holdings=np.diff(offsets_of(flagged)[fields.offsets]) == 0)

    def without_equivalents(self) -> "EdgeFilter":
        kinds = self.layers.generation.ontologies.schema.kind
        return replace(self, axioms=self.axioms & (kinds != AxiomKind.EQUIVALENT))

    def without_inverses(self) -> "EdgeFilter":
        """A symmetric property is its own inverse."""
        ontologies, statements = self.layers.generation.ontologies, self.statements.copy()
        statements[
            ontologies.statements.by_object.gather(ontologies.statements.nodes([v.SYMMETRIC]))
        ] = False
        axioms = self.axioms & (ontologies.schema.kind != AxiomKind.INVERSE)
        return replace(self, statements=statements, axioms=axioms)

    @cached_property
    def fact_edges(self) -> FactEdges:
        return FactEdges(self.layers)

    @cached_property
    def _all_documents(self) -> bool:
        return bool(self.documents.all())

    @cached_property
    def spoken_of(self) -> Array:
        """For each node, whether some usable statement, record or edge has it."""
        generation = self.layers.generation
        statements, network = generation.ontologies.statements, generation.network
        flags, rows = np.zeros(network.graph.node_count, bool), np.flatnonzero(self.statements)
        for column in (statements.subject, statements.predicate, statements.object):
            flags[statements.node_of[column[rows]]] = True
        documents, edges = network.documents, self.kept(network.graph.edges)
        usable = self.documents[documents.document_of(documents.record_element)]
        flags[network.resolution.record_node[usable]] = flags[edges.start] = flags[edges.end] = True
        return flags

    def passes(self, edges: Edges) -> Array:
        """A flag for each edge."""
        flags = np.ones(len(edges), bool)
        is_stated, is_axiom = OF_STATEMENTS.among(edges.kind), edges.kind == EdgeKind.SCHEMA
        flags[is_stated] = self.statements[edges.row[is_stated]]
        flags[is_axiom] = self.axioms[edges.row[is_axiom]]
        if len(rows := np.flatnonzero(OF_DOCUMENTS.among(edges.kind))):
            written = edges[rows]
            if not self._all_documents:
                documents = self.layers.generation.network.documents
                flags[rows] = self.documents[
                    documents.document_of(self.layers.elements_of(written))
                ]
            if self.paths is not None:
                by_path = self.paths[self.layers.paths.of(written)]
                if self.facts is not None:
                    is_fact = FACTS.among(written.kind)
                    by_path[is_fact] = self.facts[written.row[is_fact]]
                flags[rows] &= by_path
            if self.holdings is not None:
                is_segment = edges.kind == EdgeKind.SEGMENT
                flags[is_segment] &= self.holdings[edges.row[is_segment]]
        return flags

    def kept(self, edges: Edges) -> Edges:
        return edges[self.passes(edges)]
