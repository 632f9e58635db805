"""Everything that is said about one entity."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from semanta.base import limits
from semanta.evidence.edge_labels import wording_of
from semanta.evidence.facade import Layers
from semanta.evidence.nodes import value_node
from semanta.graph.edges import WHOLE_MENTIONS, Tie, TieKind
from semanta.model.queries.common import EntityQuery
from semanta.model.results import EntityResult, Fact, Node
from semanta.question.snapshot import Snapshot

_MOST_TIES = 10 * limits.MAX_FACTS


def describe(snapshot: Snapshot, query: EntityQuery) -> EntityResult:
    """What it says comes before what is said of it, and within each the most telling first."""
    layers, resolved = snapshot.layers, snapshot.resolver.resolve(query.name)
    recognition = layers.generation.network.recognition
    node = resolved.matches[0]
    ties = list(islice(_ties(layers, node), _MOST_TIES + 1))
    scores = snapshot.pfipf.of_ties(tie for tie, _ in ties).round(9).tolist()
    grouped: dict[tuple[str, bool, Node], tuple[float, list[Tie]]] = {}
    complete = len(ties) <= _MOST_TIES
    for at in sorted(range(len(ties)), key=lambda at: (not ties[at][1], -scores[at])):
        tie, forward = ties[at]
        key = (wording_of(layers, tie).label, forward, _far_node(layers, tie, forward))
        if key not in grouped and len(grouped) == limits.MAX_FACTS:
            complete = False
            break
        grouped.setdefault(key, (scores[at], []))[1].append(tie)
    records = recognition.records_by_node[node].tolist()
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


def _far_node(layers: Layers, tie: Tie, forward: bool) -> Node:
    if forward and tie.kind == TieKind.FIELD_VALUE:  # in this field's own spelling
        return value_node(layers.generation.network.documents.fields.text[tie.row])
    return layers.nodes[tie.end if forward else tie.start]


def _ties(layers: Layers, node: int) -> Iterator[tuple[Tie, bool]]:
    """What the node says comes first, since a hub's incoming ties may be cut short."""
    network, statements = layers.generation.network, layers.generation.ontologies.statements
    if layers.nodes.is_value(node):
        yield from ((tie, False) for tie in layers.nodes.holders(node)[: _MOST_TIES + 1])
        return
    if layers.nodes.is_tag(node):
        tagged = layers.documents.tagged(node - network.first_tag, node)
        yield from ((tie, False) for tie in tagged[: _MOST_TIES + 1])
        return

    def statement(row: int) -> Tie:
        start = int(statements.node_of[statements.subject[row]])
        # Merged terms would make `owl:sameAs` say that the node is itself.
        end = int(statements.object[row])
        end = end if statements.node_of[end] == start else int(statements.node_of[end])
        return Tie(start, end, TieKind.STATEMENT, row, 0)

    ties = network.graph.ties_at(node)
    ties = ties[(ties.kind >= TieKind.REFERENCE) & (ties.kind != TieKind.FIELD_VALUE)]
    ties = ties[(ties.kind != TieKind.SEGMENT) | (ties.end == node)]  # its fields are listed anyway
    outgoing, incoming = ties[ties.start == node], ties[ties.start != node]
    whole = (TieKind.REFERENCE, TieKind.CLASS_VALUE, *WHOLE_MENTIONS)
    leading_elsewhere = set(outgoing.row[np.isin(outgoing.kind, whole)].tolist())

    yield from ((statement(row), True) for row in statements.by_subject[node].tolist())
    for record in network.recognition.records_by_node[node].tolist():
        for row in network.documents.fields_of(record):
            if row not in leading_elsewhere:
                value = network.first_value + int(network.field_value[row])
                yield Tie(node, value, TieKind.FIELD_VALUE, row, 0), True
    yield from ((tie, True) for tie in outgoing[: _MOST_TIES + 1])
    for tie in map(statement, statements.by_object[node][: _MOST_TIES + 1].tolist()):
        if tie.start != node:
            yield tie, False
    yield from ((tie, False) for tie in incoming[: _MOST_TIES + 1])
