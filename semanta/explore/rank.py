"""Which entities and sources matter most?"""

import numpy as np

from semanta.explore.topic_subgraph import best_first, find_hits, rank_topic
from semanta.model.queries.explore import RankQuery
from semanta.model.results import Ranked, RankedSource, RankResult
from semanta.question.snapshot import Snapshot


def rank_entities(snapshot: Snapshot, query: RankQuery) -> RankResult:
    """`pagerank` ranks the whole graph and lists the hits. The others rank and list their own."""
    layers, hits = snapshot.layers, find_hits(snapshot, query) if query.has_topic else None
    ranking = rank_topic(snapshot, query, query.method, hits)
    nodes, scores = ranking.nodes, ranking.scores
    if hits and query.method == "pagerank":
        nodes, scores = (column[np.isin(nodes, hits.nodes)] for column in (nodes, scores))
    warnings = [*layers.generation.warnings, *(hits.warnings if hits else ())]
    if (
        query.method == "context"
        and len(ranking.contexts) > 1
        and not np.ptp(ranking.context_scores)
    ):
        warnings.append("No source names another, so all score alike. Try the method “reconrank”.")

    def entity(at: int) -> Ranked:
        node = nodes.item(at)
        return Ranked(
            **vars(layers.nodes[node]), score=scores.item(at), degree=layers.nodes.degree(node)
        )

    def source(at: int) -> RankedSource:
        contexts, trust = snapshot.importance.contexts, layers.generation.manifest.trust
        own = ranking.contexts.item(at)
        name, file = contexts.names[own], contexts.files[contexts.file[own]]
        graph = name if own >= len(contexts.files) else None
        return RankedSource(
            file, graph, ranking.context_scores.item(at), trust.get(name, trust.get(file))
        )

    return RankResult(
        method=query.method,
        entities=tuple(map(entity, best_first(scores, query.page()).tolist())),
        total=len(nodes),
        offset=query.offset,
        sources=tuple(map(source, best_first(ranking.context_scores, query.page()).tolist())),
        total_sources=len(ranking.contexts),
        warnings=tuple(warnings),
    )
