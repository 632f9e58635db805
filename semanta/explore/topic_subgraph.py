"""From words and filters to the hits, and to the ranking of the graph around them."""

from dataclasses import replace

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct, ints
from semanta.base.errors import InvalidQuery
from semanta.base.text.normalize import name_key
from semanta.evidence.edge_filter import EdgeFilter
from semanta.explore.filters import PropertyFilter, instances_called
from semanta.fulltext.query_parser import as_one_term, terms_among
from semanta.fulltext.score import Hits
from semanta.fulltext.tokenizer import is_long_code
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.queries.explore import TopicQuery
from semanta.model.queries.option_types import Method
from semanta.question.constraints import OnEvidence
from semanta.question.snapshot import Snapshot
from semanta.ranking.importance import Ranking, Topic

_WHOLE_NAME = 1.5


def find_hits(snapshot: Snapshot, query: TopicQuery) -> Hits:
    """Without words, all that passes the filters is as relevant."""
    edge_filter, (chosen, warnings) = (
        snapshot.constraints.edge_filter_of_texts(query),
        _filtered(snapshot, query),
    )
    if text := query.words.strip():
        hits = _with_words(snapshot, text, query.language, edge_filter)
        warnings += ["“OR” is no operator here: a hit has all the words."] * (
            "OR" in text.split()[1:-1]
        )
    else:
        nodes = snapshot.importance.overall.nodes if chosen is None else chosen
        hits = _alike(nodes[edge_filter.spoken_of[nodes]] if edge_filter else nodes)
    kept = slice(None) if chosen is None else np.isin(hits.nodes, chosen)
    warnings += hits.warnings
    return replace(
        hits, nodes=hits.nodes[kept], relevance=hits.relevance[kept], warnings=tuple(warnings)
    )


def _alike(nodes: Array) -> Hits:
    return Hits(nodes, np.ones(len(nodes)))


def _with_words(
    snapshot: Snapshot, text: str, language: str | None, edge_filter: EdgeFilter | None
) -> Hits:
    """What has all the words as its whole name comes first, even if it is spaced otherwise."""
    layers, keywords = snapshot.layers, snapshot.keywords
    identified = ints([n for iri in layers.nodes.iris(text) for n in layers.nodes.with_iri(iri)])
    if len(identified) and ":" in text and not edge_filter:
        return _alike(distinct(identified))
    if is_long_code(text) and len(
        (hits := keywords.find([as_one_term(text)], language, edge_filter)).nodes
    ):
        return hits
    terms = terms_among([text], language, may_exclude=True)
    hits = keywords.find(terms, language, edge_filter)
    tables = (layers.generation.ontologies.names, layers.generation.network.resolution.names)
    named = distinct(ints([node for names in tables for node in names.called(name_key(text))]))
    is_plain = not (edge_filter or language or '"' in text) and all(
        term.is_wanted for term in terms
    )
    if len(named) and hits.warnings and is_plain:
        return _alike(named)
    bonus = np.where(np.isin(hits.nodes, named), _WHOLE_NAME, 1)
    return replace(hits, relevance=hits.relevance * bonus)


def _filtered(snapshot: Snapshot, query: TopicQuery) -> tuple[Array | None, list[str]]:
    chosen, warnings = instances_called(snapshot, query.classes) if query.classes else None, []
    for text in query.having:
        condition, budget = PropertyFilter.of(snapshot, text), Budget.of(limits.DEFAULT_TIMEOUT)
        try:
            holders = condition.holders(snapshot, budget)
        except SearchStopped:
            raise InvalidQuery(f"“{text}” holds for too many pairs to be a filter.") from None
        if not len(holders):
            warnings.append(
                f"Nothing has “{text}”." + " A value must be whole." * bool(condition.value)
            )
        chosen = holders if chosen is None else np.intersect1d(chosen, holders, assume_unique=True)
    return chosen, warnings


def rank_topic(snapshot: Snapshot, query: TopicQuery, method: Method, hits: Hits | None) -> Ranking:
    edge_filters = [
        (snapshot.constraints.edge_filter(OnEvidence(relations=(name,))), weight)
        for name, weight in query.weights.items()
    ]
    topic = Topic(hits.nodes if hits else None, query.hops, query.direction)
    importance = snapshot.importance.within(snapshot.constraints.edge_filter_of_texts(query))
    return importance.rank(method, topic, edge_filters if edge_filters or query.weighted else None)


def best_first(scores: Array, page: slice) -> Array:
    """The places of one page. Scores that differ only by rounding stay in their order."""
    keys = -(scores / (scores.max(initial=0) or 1)).round(9)
    near = np.arange(len(keys))
    if page.stop < len(keys):
        near = np.flatnonzero(keys <= np.partition(keys, page.stop)[page.stop])
    order: Array = near[np.argsort(keys[near], kind="stable")][page]
    return order
