"""Interesting Paths: the links whose inner nodes have the most of some terms.

A link's score is the mean of its inner nodes' shares of the terms, which is no sum. But among links
of one span it is one, so each span is searched on its own, exactly, with what a node lacks as its
cost. The usual cost is scaled down beneath that, and only breaks edges.
"""

import heapq
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, ints
from semanta.evidence.edge_filter import EdgeFilter
from semanta.fulltext.query_parser import Term
from semanta.fulltext.score import Keywords, rarity
from semanta.graph.csr import IMPASSABLE, Graph, Steps
from semanta.links.candidates import Candidates, Question
from semanta.links.collect import Collected, Collector
from semanta.model.results.phrases import quoted
from semanta.question.node_path import Candidate, SearchSpace

_ROOM = 2**31 - 2**20
"""What the costs of one link may add up to."""


@dataclass(frozen=True)
class Shares:
    """A term weighs 10 × ln(1 + nodes with a text / nodes with the term), as a whole number."""

    held: Array
    """For each node, the weight of the terms that it has."""
    total: int
    warnings: tuple[str, ...]

    @classmethod
    def of(
        cls,
        keywords: Keywords,
        terms: Iterable[Term],
        language: str | None,
        edge_filter: EdgeFilter | None,
        count: int,
    ) -> "Shares":
        held, total, absent = np.zeros(count, np.int64), 0, []
        for term in terms:
            holders = keywords.holders(term, language, edge_filter)
            weight = max(round(10 * rarity(len(holders), keywords.holder_count)), 1)
            held[holders] += weight
            total += weight
            absent += [term.text] * (not len(holders))
        return cls(held, total, (f"Nothing has {quoted(absent)}.",) * bool(absent))

    def score(self, nodes: tuple[int, ...]) -> float:
        inner = nodes[1:-1]
        return sum(map(self.held.item, inner)) / (self.total * len(inner)) if inner else 0.0


def most_interesting(
    collector: Collector, question: Question, shares: Shares, limit: int | str
) -> Collected:
    """If it is stopped, the spans that it has not finished may have better links."""

    def order(candidate: Candidate) -> tuple[object, ...]:
        return -shares.score(candidate.nodes), *candidate.order()

    found, stopped = Collected({}, None)
    for span in range(question.rules.least_span, question.span + 1):
        own = replace(question, span=span, rules=question.rules._replace(least_span=span))
        links, stopped = collector.collect([_by_score(own, shares)], limit)
        found |= links
        if stopped:
            break
    most = limit if isinstance(limit, int) else limits.MAX_LINKS
    stopped = stopped or ("cap" if limit == "all" and len(found) > most else None)
    best = sorted(found, key=order)[:most]
    return Collected(
        {each: replace(found[each], score=round(shares.score(each.nodes), 9)) for each in best},
        stopped,
    )


def _by_score(question: Question, shares: Shares) -> Candidates:
    """The candidates of exactly the question's span, with their usual costs."""
    scope, span = question.scope, question.span

    def schema() -> tuple[Graph, Steps]:
        graph, steps = scope.schema()
        return graph, _repriced(steps, shares, span)

    def restored(candidates: Candidates) -> Candidates:
        for each in candidates:
            graph = scope.graph if each.place == SearchSpace.GRAPH else scope.schema()[0]
            steps = (
                each.step_cost or min(edge.cost for edge in each.edges_between(*pair))
                for pair in pairwise(each.nodes)
            )
            yield each._replace(cost=sum(steps) + sum(map(graph.inner_cost.item, each.nodes[1:-1])))

    def order(candidate: Candidate) -> tuple[float, int]:
        return -shares.score(candidate.nodes), candidate.cost

    steps = _repriced(scope.steps, shares, span)
    priced = replace(question, scope=replace(scope, steps=steps, schema=schema))
    overlap = sorted(question.in_overlap(), key=order)
    yield from heapq.merge(
        overlap, restored(priced.in_schema()), restored(priced.in_graph()), key=order
    )


def _repriced(steps: Steps, shares: Shares, span: int) -> Steps:
    """One point of weight outweighs the whole of any link's usual cost."""
    if span == 1:
        return steps
    is_open = steps.inner_cost != IMPASSABLE
    point = _ROOM // ((span - 1) * shares.total + 1)
    dearest = span * int(steps.step_cost.max(initial=0))
    dearest += (span - 1) * int(steps.inner_cost.max(initial=0, where=is_open))
    scale = point / (dearest + 1)
    lacking = (shares.total - shares.held[: steps.node_count]) * point
    inner = np.where(is_open, lacking + (steps.inner_cost * scale).astype(np.int64), IMPASSABLE)
    return Steps(steps.offsets, steps.neighbours, ints(steps.step_cost * scale), ints(inner), 0)
