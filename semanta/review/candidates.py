"""The possible matches that wait for the user's decision."""

from collections import defaultdict

from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import DOUBTFUL, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.model.queries.common import DoubtsQuery
from semanta.model.results import Doubt, DoubtsResult
from semanta.question.entity_lookup import Resolver

_MOST_EVIDENCE = 3


def list_doubts(resolver: Resolver, query: DoubtsQuery) -> DoubtsResult:
    """Records and names first, in the order of their documents; then fields and running text."""
    layers = resolver.layers
    network, mentions = layers.generation.network, layers.generation.network.resolution.mentions
    edges = Edges.concatenate([network.resolution.doubts, mentions[DOUBTFUL.among(mentions.kind)]])
    grouped: dict[tuple[int, ...], list[Edge]] = defaultdict(list)
    for edge in edges:
        if edge.kind == EdgeKind.POSSIBLY_IN_TEXT:
            grouped[2, edge.row, network.resolution.passage_of(edge).start].append(edge)
        elif edge.kind == EdgeKind.POSSIBLE_MENTION:
            grouped[1, edge.row].append(edge)
        else:
            grouped[0, edge.start, edge.row if edge.start < network.first_record else 0].append(
                edge
            )
    groups = [grouped[key] for key in sorted(grouped)]
    if query.entity:
        wanted = set(resolver.resolve(query.entity).matches)
        groups = [
            g for g in groups if any(edge.start in wanted or edge.end in wanted for edge in g)
        ]
    doubts = tuple(_doubt(layers, group) for group in groups[: query.limit])
    return DoubtsResult(doubts, len(groups), layers.generation.warnings)


def _doubt(layers: Layers, edges: list[Edge]) -> Doubt:
    network, first = layers.generation.network, edges[0]
    evidence = layers.evidence([edge for edge in edges if edge.end == first.end][:_MOST_EVIDENCE])
    cited = layers.cite(first)
    place, name = f"{cited.source}:{cited.xpath}", cited.text
    if first.kind == EdgeKind.POSSIBLY_IN_TEXT:
        name = network.documents.fields.text[first.row][network.resolution.passage_of(first)]
    elif first.kind != EdgeKind.POSSIBLE_MENTION and first.start >= network.first_record:
        place, name = layers.nodes[first.start].id, layers.nodes[first.start].label
    candidates = tuple(layers.nodes[node] for node in dict.fromkeys(edge.end for edge in edges))
    return Doubt(place, name, candidates, evidence)
