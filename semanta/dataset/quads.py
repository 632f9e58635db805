"""The statements and the documents of a workspace as RDF."""

from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np
import pyoxigraph as ox

from semanta.base.arrays.columnar import Array, distinct, joined
from semanta.base.progress import Progress
from semanta.evidence.facade import Layers
from semanta.evidence.nodes import value_node
from semanta.evidence.wording.edge_labels import path_label
from semanta.export import rdf_terms as terms
from semanta.graph.edge_kinds import OF_DOCUMENTS, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.index.build_graph import Network
from semanta.ingest.mapping.spec import IDENTIFYING
from semanta.ingest.readers.rdf.term_table import BLANK, DEFAULT_GRAPH
from semanta.store.mapped.apply import RecordKind, having
from semanta.store.rdf.statements import Statements

_AT_A_TIME = 50_000
_LEADING = (EdgeKind.REFERENCE, *WHOLE_MENTIONS)


def batches(progress: Progress, task: str, total: int) -> Iterator[Array]:
    for start in range(0, total, _AT_A_TIME):
        progress(task, start, total)
        yield np.arange(start, min(start + _AT_A_TIME, total))


def document_quads(layers: Layers, progress: Progress, task: str) -> Iterator[tuple[ox.Quad, int]]:
    """Each record's label and classes, its steps, and the fields that lead nowhere.

    Each comes with its document's number, or -1 for a name that only fields give.
    """
    network, node_of = layers.generation.network, cache(layers.nodes.__getitem__)
    documents, fields, edges = network.documents, network.documents.fields, _steps(network)
    of_record = documents.document_of(documents.record_element)
    nodes = distinct(joined([network.resolution.record_node, edges.start, edges.end]))
    for node in nodes[nodes >= network.first_record].tolist():
        home = of_record.item(node - network.first_record) if node < network.first_bare_name else -1
        yield from ((quad, home) for quad in terms.description(node_of(node)))
    for edge, home in zip(
        edges, documents.document_of(layers.elements_of(edges)).tolist(), strict=True
    ):
        label = path_label(layers, edge)
        yield terms.field_statement(node_of(edge.start), label, node_of(edge.end)), home
    leading = edges.row[np.isin(edges.kind, _LEADING)]
    rows = np.setdiff1d(np.arange(len(fields.record)), leading)
    for batch in batches(progress, task, len(rows)):
        for row in rows[batch].tolist():
            record, path = fields.record.item(row), documents.symbols[fields.path[row]]
            holder = node_of(network.resolution.record_node.item(record))
            yield (
                terms.field_statement(holder, path, value_node(fields.text[row])),
                of_record.item(record),
            )


def things(network: Network) -> Array:
    """The names that fields give, and the records that are no mere fact, part or list."""
    names = np.arange(network.first_bare_name, network.first_value)
    return distinct(joined([network.resolution.record_node[network.is_node], names]))


def entity_quads(layers: Layers, progress: Progress, task: str) -> Iterator[ox.Quad]:
    """Like `document_quads`, but only for things, and without the steps that only describe.

    So a workspace that takes these in links nobody through a row, a file or a city.
    """
    network, node_of = layers.generation.network, cache(layers.nodes.__getitem__)
    documents, fields, facts = network.documents, network.documents.fields, network.table.facts
    is_thing = np.diff(network.graph.offsets) > 0
    is_thing[: network.first_record] = is_thing[things(network)] = True
    edges = _steps(network)
    by_field = np.isin(edges.kind, _LEADING)
    ends = ((facts.subject_kind, facts.subject_row), (facts.object_kind, facts.object_row))
    describing = joined(row[facts.is_weak & np.isin(kind, _LEADING)] for kind, row in ends)
    is_weak = by_field & np.isin(edges.row, describing)
    leading = edges.row[by_field & ~is_weak]
    edges = edges[is_thing[edges.start] & is_thing[edges.end] & ~is_weak]
    own = np.flatnonzero(is_thing[network.first_record : network.first_value])
    for node in (network.first_record + own).tolist():
        yield from terms.description(node_of(node))
    for edge in edges:
        label = path_label(layers, edge)
        yield terms.field_statement(node_of(edge.start), label, node_of(edge.end))
    holders = network.resolution.record_node[fields.record]
    is_part = network.mapped.kind[fields.record] != RecordKind.FACT
    is_part |= having(network.mapped.meaning, *IDENTIFYING)
    holders = np.where(is_thing[holders], holders, np.where(is_part, network.holder, -1))
    rows = np.setdiff1d(np.flatnonzero(holders >= 0), leading)
    for batch in batches(progress, task, len(rows)):
        for row in rows[batch].tolist():
            path, value = documents.symbols[fields.path[row]], value_node(fields.text[row])
            yield terms.field_statement(node_of(holders.item(row)), path, value)


def _steps(network: Network) -> Edges:
    edges = network.document_edges
    return edges[OF_DOCUMENTS.minus([EdgeKind.FIELD_VALUE, EdgeKind.SEGMENT]).among(edges.kind)]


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
