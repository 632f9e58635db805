"""What each node is, as one table: its stated classes, or else its type or its record's tag."""

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Groups, distinct, ints, joined, offsets_of, pairs
from semanta.evidence.entity_types import EntityTypes
from semanta.index.generation import Generation
from semanta.ingest.mapping.spec import ENTITY_TYPES
from semanta.store.rdf.schema import TermKind

_PARTIES = ("Person", "Company", "Organization")


def classes_by_node(generation: Generation, types: EntityTypes) -> Groups:
    """The rows are the nodes of classes and tags."""
    ontologies, network = generation.ontologies, generation.network
    statements = ontologies.statements
    rows, tagged = statements.using(v.TYPE), generation.records_of_classes(None)
    stated = statements.objects(rows)
    is_telling = ontologies.schema.term_kind[stated] == TermKind.CLASS
    rows = rows[is_telling & ~np.isin(stated, list(statements.landmarks[1]))]
    nodes = joined([statements.subjects(rows), tagged.start])
    typed = types.typing[~np.isin(types.typing.start, nodes)]
    # A tag such as `bill` says more than the type. A table's name, or `cosponsors`, says less.
    kinds = np.isin(typed.end - types.first, [ENTITY_TYPES.index(each) for each in _PARTIES])
    typed = typed[kinds | (typed.start >= network.first_bare_name)]
    nodes = joined([nodes, typed.start])
    records = np.flatnonzero(~np.isin(network.resolution.record_node, nodes) & network.is_node)
    # A bill that others list as a `relatedBill` is what its fullest record says.
    sizes = np.bincount(network.documents.fields.record, minlength=len(network.is_node))[records]
    records = records[np.argsort(-sizes, kind="stable")]
    records = records[np.unique(network.resolution.record_node[records], return_index=True)[1]]
    tags = network.first_tag + network.documents.record_tag[records]
    both = distinct(
        pairs(
            joined([nodes, network.resolution.record_node[records]]),
            joined([statements.objects(rows), tagged.end, typed.end, tags]),
        )
    )
    counts = np.bincount(both >> 32, minlength=network.graph.node_count)
    return Groups(offsets_of(counts), ints(both & 0xFFFFFFFF))
