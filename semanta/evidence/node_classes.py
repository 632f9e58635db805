"""What each node is, as one table: its stated classes, or else the tags of its records."""

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Groups, distinct, ints, joined, offsets_of, pairs
from semanta.index.generation import Generation
from semanta.store.rdf.schema import TermKind


def classes_by_node(generation: Generation) -> Groups:
    """The rows are the nodes of classes and tags."""
    ontologies, network = generation.ontologies, generation.network
    statements = ontologies.statements
    rows, tagged = statements.using(v.TYPE), generation.records_of_classes(None)
    stated = statements.objects(rows)
    is_telling = ontologies.schema.term_kind[stated] == TermKind.CLASS
    rows = rows[is_telling & ~np.isin(stated, list(statements.landmarks[1]))]
    nodes = joined([statements.subjects(rows), tagged.start])
    records = np.flatnonzero(~np.isin(network.resolution.record_node, nodes) & ~generation.lists)
    tags = network.first_tag + network.documents.record_tag[records]
    both = distinct(
        pairs(
            joined([nodes, network.resolution.record_node[records]]),
            joined([statements.objects(rows), tagged.end, tags]),
        )
    )
    counts = np.bincount(both >> 32, minlength=network.graph.node_count)
    return Groups(offsets_of(counts), ints(both & 0xFFFFFFFF))
