"""The statements and the documents of a workspace as RDF."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
import pyoxigraph as ox

from semanta.base.arrays.columnar import Array, distinct, joined
from semanta.base.progress import Progress
from semanta.evidence.edge_labels import path_label
from semanta.evidence.facade import Layers
from semanta.evidence.nodes import value_node
from semanta.export import rdf_terms as terms
from semanta.graph.edge_kinds import OF_DOCUMENTS, WHOLE_MENTIONS, EdgeKind
from semanta.ingest.readers.rdf.term_table import BLANK, DEFAULT_GRAPH
from semanta.store.rdf.statements import Statements

_AT_A_TIME = 50_000


def batches(progress: Progress, task: str, total: int) -> Iterator[Array]:
    for start in range(0, total, _AT_A_TIME):
        progress(task, start, total)
        yield np.arange(start, min(start + _AT_A_TIME, total))


def document_quads(layers: Layers, progress: Progress, task: str) -> Iterator[tuple[ox.Quad, int]]:
    """Each record's label and classes, its steps, and the fields that lead nowhere.

    Each comes with its document's number, or -1 for a name that only fields give.
    """
    network, node_of = layers.generation.network, cache(layers.nodes.__getitem__)
    documents, fields, edges = network.documents, network.documents.fields, network.document_edges
    of_record = documents.document_of(documents.record_element)
    edges = edges[
        OF_DOCUMENTS.among(edges.kind)
        & ~np.isin(edges.kind, (EdgeKind.FIELD_VALUE, EdgeKind.SEGMENT))
    ]
    nodes = distinct(joined([network.resolution.record_node, edges.start, edges.end]))
    for node in nodes[nodes >= network.first_record].tolist():
        home = of_record.item(node - network.first_record) if node < network.first_bare_name else -1
        yield from ((quad, home) for quad in terms.description(node_of(node)))
    for edge, home in zip(
        edges, documents.document_of(layers.elements_of(edges)).tolist(), strict=True
    ):
        label = path_label(layers, edge)
        yield terms.field_statement(node_of(edge.start), label, node_of(edge.end)), home
    leading = edges.row[np.isin(edges.kind, (EdgeKind.REFERENCE, *WHOLE_MENTIONS))]
    rows = np.setdiff1d(np.arange(len(fields.record)), leading)
    for batch in batches(progress, task, len(rows)):
        for row in rows[batch].tolist():
            record, path = fields.record.item(row), documents.symbols[fields.path[row]]
            holder = node_of(network.resolution.record_node.item(record))
            yield (
                terms.field_statement(holder, path, value_node(fields.text[row])),
                of_record.item(record),
            )


def stated_quads(statements: Statements, rows: Array) -> Iterator[ox.Quad]:
    """As their files have them."""
    table = statements.terms

    def term(number: int) -> Any:
        if table.forms[number] <= BLANK:
            return terms.resource(table.texts[number])
        form = table.form_of(number)
        language = form[1:] if form.startswith("@") else None
        return terms.value(table.texts[number], form if ":" in form else None, language)

    columns = (statements.subject, statements.predicate, statements.object, statements.graph)
    numbers = np.column_stack([column[rows] for column in columns])
    made = {n: term(n) for n in distinct(numbers.ravel()).tolist() if n != DEFAULT_GRAPH}
    return (ox.Quad(made[s], made[p], made[o], made.get(g)) for s, p, o, g in numbers.tolist())
