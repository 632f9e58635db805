"""Everything that is said about one entity."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, joined
from semanta.evidence.facade import Layers
from semanta.evidence.nodes import value_node
from semanta.evidence.wording.edge_labels import wording_of
from semanta.evidence.wording.step_facts import StepFacts
from semanta.facts.parties import ITSELF
from semanta.graph.edge_kinds import FACTS, OF_DOCUMENTS, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.ingest.mapping.spec import IDENTIFYING, QUALIFIERS
from semanta.ingest.records.extract import Trait
from semanta.model.queries.common import EntityQuery
from semanta.model.results import EntityResult, Fact, Node
from semanta.question.snapshot import Snapshot
from semanta.store.mapped.apply import RecordKind, having

_MOST_EDGES = 10 * limits.MAX_FACTS


def describe(snapshot: Snapshot, query: EntityQuery) -> EntityResult:
    """What it says comes before what is said of it, and within each the most telling first."""
    layers, resolved = snapshot.layers, snapshot.resolver.resolve(query.name)
    resolution = layers.generation.network.resolution
    node = resolved.matches[0]
    edges = list(islice(_edges(layers, node), _MOST_EDGES + 1))
    scores = snapshot.pfipf.of_edges(edge for edge, _ in edges).round(9).tolist()
    grouped: dict[tuple[str, bool, Node], tuple[float, list[Edge]]] = {}
    complete = len(edges) <= _MOST_EDGES
    for at in sorted(range(len(edges)), key=lambda at: (not edges[at][1], -scores[at])):
        edge, forward = edges[at]
        key = (wording_of(layers, edge).label, forward, _far_node(layers, edge, forward))
        if key not in grouped and len(grouped) == limits.MAX_FACTS:
            complete = False
            break
        grouped.setdefault(key, (scores[at], []))[1].append(edge)
    records = resolution.records_by_node[node].tolist()
    return EntityResult(
        entity=layers.nodes[node],
        matches=resolved.listed(),
        names=tuple(layers.nodes.names(node)),
        facts=tuple(
            Fact(*key, score, *StepFacts(layers, own).stated(layers.evidence)[::-1])
            for key, (score, own) in grouped.items()
        ),
        records=tuple(map(layers.documents.record, records)),
        complete=complete,
        warnings=(*layers.generation.warnings, *resolved.warnings()),
    )


def _far_node(layers: Layers, edge: Edge, forward: bool) -> Node:
    if forward and edge.kind == EdgeKind.FIELD_VALUE:  # in this field's own spelling
        return value_node(layers.generation.network.documents.fields.text[edge.row])
    return layers.nodes[edge.end if forward else edge.start]


def _edges(layers: Layers, node: int) -> Iterator[tuple[Edge, bool]]:
    """What the node says comes first, since a hub's incoming edges may be cut short."""
    network, statements = layers.generation.network, layers.generation.ontologies.statements
    if layers.nodes.is_value(node):
        yield from ((edge, False) for edge in layers.nodes.holders(node)[: _MOST_EDGES + 1])
        return
    if layers.nodes.is_tag(node):
        tagged = layers.documents.tagged(node - network.first_tag, node)
        yield from ((edge, False) for edge in tagged[: _MOST_EDGES + 1])
        return

    def statement(row: int) -> Edge:
        start = int(statements.node_of[statements.subject[row]])
        # Merged terms would make `owl:sameAs` say that the node is itself.
        end = int(statements.object[row])
        end = end if statements.node_of[end] == start else int(statements.node_of[end])
        return Edge(start, end, EdgeKind.STATEMENT, row, 0)

    edges = network.graph.edges_at(node)
    is_shown = OF_DOCUMENTS.plus([EdgeKind.STATED_FACT]).minus([EdgeKind.FIELD_VALUE])
    edges = edges[is_shown.among(edges.kind)]
    edges = edges[(edges.kind != EdgeKind.SEGMENT) | (edges.end == node)]  # its fields are listed
    outgoing, incoming = edges[edges.start == node], edges[edges.start != node]
    replaced = set(layers.generation.ontologies.relators.replaced.row.tolist())
    is_own = node in layers.generation.ontologies.relators.node

    for row in statements.by_subject[node].tolist():
        if is_own or row not in replaced:
            yield statement(row), True
    for row in _own_fields(layers, node, edges)[: _MOST_EDGES + 1].tolist():
        value = network.first_value + int(network.field_value[row])
        yield Edge(node, value, EdgeKind.FIELD_VALUE, row, 0), True
    yield from ((edge, True) for edge in outgoing[: _MOST_EDGES + 1])
    for edge in map(statement, statements.by_object[node][: _MOST_EDGES + 1].tolist()):
        if edge.start != node and (is_own or edge.row not in replaced):
            yield edge, False
    yield from ((edge, False) for edge in incoming[: _MOST_EDGES + 1])


def _own_fields(layers: Layers, node: int, edges: Edges) -> Array:
    """Those that are about the node, but for what its facts say: their parties and qualifiers."""
    network = layers.generation.network
    fields, facts = network.documents.fields, network.table.facts
    is_record = network.resolution.record_node == node
    is_spoken = (network.holder == node) & (network.mapped.kind[fields.record] != RecordKind.FACT)
    is_spoken |= (network.holder == node) & having(network.mapped.meaning, *IDENTIFYING)
    rows = np.flatnonzero(is_record[fields.record] | is_spoken)
    own = edges.row[FACTS.among(edges.kind)]
    ends = ((facts.subject_kind, facts.subject_row), (facts.object_kind, facts.object_row))
    leading = [row[own][~np.isin(kind[own], (ITSELF, EdgeKind.NESTING))] for kind, row in ends]
    leading.append(edges.row[edges.kind == EdgeKind.CLASS_VALUE])
    is_said = having(network.mapped.meaning[rows], *QUALIFIERS)
    is_said &= np.isin(fields.record[rows], facts.record[own])
    is_naming = ~is_record[fields.record[rows]] & (fields.traits[rows] & Trait.PARTY > 0)
    return np.setdiff1d(rows[~is_said & ~is_naming], joined(leading))
