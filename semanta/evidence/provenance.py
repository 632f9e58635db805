"""Who says something: a named graph, or else a file."""

from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, distinct, ints, joined
from semanta.evidence.facade import Layers
from semanta.ingest.readers.rdf.term_table import DEFAULT_GRAPH
from semanta.ingest.readers.xml.parser import base_iri


class Contexts:
    """They are numbered in three runs: RDF files, documents, named graphs."""

    def __init__(self, layers: Layers) -> None:
        generation = layers.generation
        self._statements = statements = generation.ontologies.statements
        self._documents = generation.network.documents
        in_graph = statements.graph != DEFAULT_GRAPH
        self._graphs = distinct(statements.graph[in_graph])
        self.files = [*statements.sources, *self._documents.sources]
        self.names = [*self.files, *(statements.terms.texts[n] for n in self._graphs.tolist())]
        self.of_statement: Array = np.where(
            in_graph,
            len(self.files) + self._graphs.searchsorted(statements.graph),
            statements.source,
        ).astype(np.int32)

    def __len__(self) -> int:
        return len(self.names)

    def of_elements(self, elements: Array) -> Array:
        return ints(len(self._statements.sources) + self._documents.document_of(elements))

    @cached_property
    def file(self) -> Array:
        """For each context, the first file that it is in."""
        found = np.arange(len(self))
        found[self.of_statement[::-1]] = self._statements.source[::-1]
        return found

    @cached_property
    def node(self) -> Array:
        """For each context, the resource that it is, or -1.

        A graph is its name. A file is `<>`, or else the ontology that it alone declares.
        """
        statements = self._statements
        terms = joined(
            [ints([statements.terms.find(base_iri(f)) for f in self.files]), self._graphs]
        )
        declaring = statements.by_object.gather(statements.nodes([v.OWL + "Ontology"]))
        declaring = declaring[statements.predicate[declaring] == statements.landmarks[0]]
        for row in declaring.tolist():
            if terms[self.of_statement[row]] < 0 and statements.subject[row] not in terms:
                terms[self.of_statement[row]] = statements.subject[row]
        terms[terms >= 0] = statements.node_of[terms[terms >= 0]]
        return terms
