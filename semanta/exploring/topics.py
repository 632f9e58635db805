"""From words and filters to the hits, and to the ranking of the graph around them."""

from dataclasses import replace

import numpy as np

from semanta.exploring.filters import Condition, instances_called
from semanta.links.constraints import OnEvidence
from semanta.links.snapshot import Snapshot
from semanta.model import limits
from semanta.model.budget import Budget, SearchStopped
from semanta.model.errors import InvalidQuery
from semanta.model.exploring_queries import TopicQuery
from semanta.model.option_types import Method
from semanta.model.tables import Array, distinct, ints
from semanta.model.words import name_key
from semanta.ranking.importance import Ranking, Topic
from semanta.search.keywords import Hits
from semanta.search.terms import terms_among

_WHOLE_NAME = 1.5


def find_hits(snapshot: Snapshot, query: TopicQuery) -> Hits:
    """Without words, all that passes the filters is as relevant."""
    sieve, chosen = snapshot.constraints.sieve_of_texts(query), _filtered(snapshot, query)
    if query.words.strip():
        hits = _with_words(snapshot, query)
    else:
        nodes = snapshot.importance.overall.nodes if chosen is None else chosen
        nodes = nodes[sieve.spoken_of[nodes]] if sieve else nodes
        hits = Hits(nodes, np.ones(len(nodes)))
    if chosen is None:
        return hits
    kept = np.isin(hits.nodes, chosen)
    return replace(hits, nodes=hits.nodes[kept], relevance=hits.relevance[kept])


def _with_words(snapshot: Snapshot, query: TopicQuery) -> Hits:
    """What has all the words as its whole name comes first, even if it is spaced otherwise."""
    layers, text = snapshot.layers, query.words.strip()
    sieve = snapshot.constraints.sieve_of_texts(query)
    identified = ints([n for iri in layers.nodes.iris(text) for n in layers.nodes.with_iri(iri)])
    if len(identified) and ":" in text and not sieve:
        return Hits(distinct(identified), np.ones(len(distinct(identified))))
    hits = snapshot.keywords.find(terms_among([text], query.language), query.language, sieve)
    generation = layers.generation
    tables = (generation.ontologies.names, generation.network.recognition.names)
    named = ints([node for names in tables for node in names.called(name_key(text))])
    if len(named) and hits.warnings and not (sieve or query.language or '"' in text):
        return replace(
            hits, nodes=distinct(named), relevance=np.ones(len(distinct(named))), warnings=()
        )
    return replace(
        hits, relevance=hits.relevance * np.where(np.isin(hits.nodes, named), _WHOLE_NAME, 1)
    )


def _filtered(snapshot: Snapshot, query: TopicQuery) -> Array | None:
    chosen = instances_called(snapshot, query.classes) if query.classes else None
    for text in query.having:
        try:
            holders = Condition.of(snapshot, text).holders(
                snapshot, Budget.of(limits.DEFAULT_TIMEOUT)
            )
        except SearchStopped:
            raise InvalidQuery(f"“{text}” holds for too many pairs to be a filter.") from None
        chosen = holders if chosen is None else np.intersect1d(chosen, holders, assume_unique=True)
    return chosen


def rank_topic(snapshot: Snapshot, query: TopicQuery, method: Method, hits: Hits | None) -> Ranking:
    sieves = [
        (snapshot.constraints.sieve(OnEvidence(relations=(name,))), weight)
        for name, weight in query.weights.items()
    ]
    topic = Topic(hits.nodes if hits else None, query.hops, query.direction)
    return snapshot.importance.rank(method, topic, sieves if sieves or query.weighted else None)


def best_first(scores: Array, page: slice) -> Array:
    """The places of one page. Scores that differ only by rounding stay in their order."""
    keys = -(scores / (scores.max(initial=0) or 1)).round(9)
    near = np.arange(len(keys))
    if page.stop < len(keys):
        near = np.flatnonzero(keys <= np.partition(keys, page.stop)[page.stop])
    order: Array = near[np.argsort(keys[near], kind="stable")][page]
    return order
