"""Choosing links that differ from each other."""

from collections import Counter
from itertools import pairwise

import numpy as np

from semanta.base.arrays.columnar import Array, ints
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import OF_DOCUMENTS, OF_STATEMENTS
from semanta.graph.edges import Edges
from semanta.links.candidates import Question
from semanta.links.collect import Collected, Collector
from semanta.links.explain.summary import pattern_of
from semanta.model.results import Stopped
from semanta.question.node_path import Candidate, SearchSpace

_CHEAPEST = 100
_FOR_EACH_DETOUR = 10
_MOST_DETOURS = 40


def diverse(collector: Collector, question: Question, limit: int) -> Collected:
    """The best link, and then each time the one least like those chosen; of equals the cheapest.

    Two links are alike by the share of inner nodes that they have in common, and once more if they
    have one pattern.
    """
    patterns, stopped = _pool(collector, question, limit)
    similarity = dict.fromkeys(sorted(patterns, key=Candidate.order), 0.0)
    chosen: list[Candidate] = []
    while similarity and len(chosen) < limit:
        best = min(similarity, key=similarity.__getitem__)
        chosen.append(best)
        del similarity[best]
        inner = set(best.nodes[1:-1])
        for other in similarity:
            shared = len(inner.intersection(other.nodes)) / max(len(other.nodes) - 2, 1)
            similarity[other] += shared + (patterns[other] == patterns[best])
        if question.budget.is_spent():
            chosen += list(similarity)[: limit - len(chosen)]
            similarity, stopped = {}, "time"
    links = {each: collector.link(each) for each in sorted(chosen, key=Candidate.order)}
    return Collected({each: link for each, link in links.items() if link}, stopped)


def _pool(
    collector: Collector, question: Question, limit: int
) -> tuple[dict[Candidate, str], Stopped | None]:
    """Links with their patterns: the cheapest, and detours around what most of them have in common.

    Without the detours, a thousand cheap links of one kind would hide all the others.
    """
    # The hints and sentences of links that are not chosen must stay out of the answer.
    scout = Collector(collector.scope, *collector.ends, collector.budget)
    most = max(_CHEAPEST, limit)
    found, stopped = scout.collect(question.places(most), most)
    pool = {each.nodes: (each, pattern_of(link)) for each, link in found.items()}
    tried: set[tuple[int, ...]] = set()
    for _ in range(_MOST_DETOURS if len(found) >= _CHEAPEST else 0):
        if stopped or (nodes := _commonest(question, list(found), tried)) is None:
            break
        detour = question.avoiding(nodes)
        more, stopped = scout.collect([detour.in_schema(), detour.in_graph()], _FOR_EACH_DETOUR)
        if more:  # otherwise every link passes these
            question, found = detour, more
            pool = {each.nodes: (each, pattern_of(link)) for each, link in more.items()} | pool
    return dict(pool.values()), stopped


def _commonest(
    question: Question, found: list[Candidate], tried: set[tuple[int, ...]]
) -> Array | None:
    """The node that most links pass, or all those that most reach by one relation from one node."""
    layers = question.scope.layers
    counts = Counter[tuple[int, ...]]((node,) for each in found for node in each.nodes[1:-1])
    for each in (each for each in found if each.place == SearchSpace.GRAPH):
        for way in (each.nodes, each.nodes[::-1]):
            for node, inner in pairwise(way[:-1]):
                counts[
                    node, *_relations(layers, Edges.listed(each.edges_between(node, inner)))[:1]
                ] += 1
    for key in (key for key, _ in counts.most_common() if key not in tried):
        tried.add(key)
        if len(key) == 1:
            return ints(key)
        edges = question.scope.graph.edges_at(key[0])
        return ints(edges.start ^ edges.end ^ key[0])[
            np.flatnonzero(_relations(layers, edges) == key[1])
        ]
    return None


def _relations(layers: Layers, edges: Edges) -> Array:
    """A number for each edge's property or path."""
    found = np.full(len(edges), -1)
    is_stated, is_written = OF_STATEMENTS.among(edges.kind), OF_DOCUMENTS.among(edges.kind)
    found[is_stated] = layers.generation.ontologies.statements.predicate[edges.row[is_stated]]
    if is_written.any():
        found[is_written] = -2 - layers.paths.of(edges[is_written])
    return found
