"""The possible matches that wait for the user's decision."""

from collections import defaultdict

import numpy as np

from semanta.evidence.facade import Layers
from semanta.graph.edges import DOUBTFUL, Tie, TieKind, Ties
from semanta.model.queries.common import DoubtsQuery
from semanta.model.results import Doubt, DoubtsResult
from semanta.question.entity_lookup import Resolver

_MOST_EVIDENCE = 3


def list_doubts(resolver: Resolver, query: DoubtsQuery) -> DoubtsResult:
    """Records and names first, in the order of their documents; then fields and running text."""
    layers = resolver.layers
    network, mentions = layers.generation.network, layers.generation.network.recognition.mentions
    ties = Ties.concatenate(
        [network.recognition.doubts, mentions[np.isin(mentions.kind, DOUBTFUL)]]
    )
    grouped: dict[tuple[int, ...], list[Tie]] = defaultdict(list)
    for tie in ties:
        if tie.kind == TieKind.POSSIBLY_IN_TEXT:
            grouped[2, tie.row, network.recognition.passage_of(tie).start].append(tie)
        elif tie.kind == TieKind.POSSIBLE_MENTION:
            grouped[1, tie.row].append(tie)
        else:
            grouped[0, tie.start, tie.row if tie.start < network.first_record else 0].append(tie)
    groups = [grouped[key] for key in sorted(grouped)]
    if query.entity:
        wanted = set(resolver.resolve(query.entity).matches)
        groups = [g for g in groups if any(tie.start in wanted or tie.end in wanted for tie in g)]
    doubts = tuple(_doubt(layers, group) for group in groups[: query.limit])
    return DoubtsResult(doubts, len(groups), layers.generation.warnings)


def _doubt(layers: Layers, ties: list[Tie]) -> Doubt:
    network, first = layers.generation.network, ties[0]
    evidence = layers.evidence([tie for tie in ties if tie.end == first.end][:_MOST_EVIDENCE])
    cited = layers.cite(first)
    place, name = f"{cited.source}:{cited.xpath}", cited.text
    if first.kind == TieKind.POSSIBLY_IN_TEXT:
        name = network.documents.fields.text[first.row][network.recognition.passage_of(first)]
    elif first.kind != TieKind.POSSIBLE_MENTION and first.start >= network.first_record:
        place, name = layers.nodes[first.start].id, layers.nodes[first.start].label
    candidates = tuple(layers.nodes[node] for node in dict.fromkeys(tie.end for tie in ties))
    return Doubt(place, name, candidates, evidence)
