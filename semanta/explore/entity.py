"""Everything that is said about one entity."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from semanta.base import limits
from semanta.evidence.edge_labels import wording_of
from semanta.evidence.facade import Layers
from semanta.evidence.nodes import value_node
from semanta.graph.edge_kinds import OF_DOCUMENTS, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edge
from semanta.model.queries.common import EntityQuery
from semanta.model.results import EntityResult, Fact, Node
from semanta.question.snapshot import Snapshot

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
            Fact(*key, score, layers.evidence(own)) for key, (score, own) in grouped.items()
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
    edges = edges[OF_DOCUMENTS.among(edges.kind) & (edges.kind != EdgeKind.FIELD_VALUE)]
    edges = edges[
        (edges.kind != EdgeKind.SEGMENT) | (edges.end == node)
    ]  # its fields are listed anyway
    outgoing, incoming = edges[edges.start == node], edges[edges.start != node]
    whole = (EdgeKind.REFERENCE, EdgeKind.CLASS_VALUE, *WHOLE_MENTIONS)
    leading_elsewhere = set(outgoing.row[np.isin(outgoing.kind, whole)].tolist())

    yield from ((statement(row), True) for row in statements.by_subject[node].tolist())
    for record in network.resolution.records_by_node[node].tolist():
        for row in network.documents.fields_of(record):
            if row not in leading_elsewhere:
                value = network.first_value + int(network.field_value[row])
                yield Edge(node, value, EdgeKind.FIELD_VALUE, row, 0), True
    yield from ((edge, True) for edge in outgoing[: _MOST_EDGES + 1])
    for edge in map(statement, statements.by_object[node][: _MOST_EDGES + 1].tolist()):
        if edge.start != node:
            yield edge, False
    yield from ((edge, False) for edge in incoming[: _MOST_EDGES + 1])
