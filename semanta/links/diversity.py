"""Choosing links that differ from each other."""

from collections import Counter

from semanta.links.candidates import Candidate, Question
from semanta.links.collecting import Collected, Collector
from semanta.links.summary import pattern_of
from semanta.model.results import Stopped
from semanta.model.tables import ints

_CHEAPEST = 100
_FOR_EACH_DETOUR = 10
_MOST_DETOURS = 40


def diverse(collector: Collector, question: Question, limit: int) -> Collected:
    """The best link, and then each time the one least like those chosen; of equals the cheapest.

    Two links are alike by the share of inner nodes that they have in common, and once more if they
    have one pattern.
    """
    patterns, stopped = _pool(collector, question, limit)
    likeness = dict.fromkeys(sorted(patterns, key=Candidate.order), 0.0)
    chosen: list[Candidate] = []
    while likeness and len(chosen) < limit:
        best = min(likeness, key=likeness.__getitem__)
        chosen.append(best)
        del likeness[best]
        inner = set(best.nodes[1:-1])
        for other in likeness:
            shared = len(inner.intersection(other.nodes)) / max(len(other.nodes) - 2, 1)
            likeness[other] += shared + (patterns[other] == patterns[best])
        if question.budget.is_spent():
            chosen += list(likeness)[: limit - len(chosen)]
            likeness, stopped = {}, "time"
    links = {each: collector.link(each) for each in sorted(chosen, key=Candidate.order)}
    return Collected({each: link for each, link in links.items() if link}, stopped)


def _pool(
    collector: Collector, question: Question, limit: int
) -> tuple[dict[Candidate, str], Stopped | None]:
    """Links with their patterns: the cheapest, and detours around the nodes that most of them pass.

    Without the detours, one node on a thousand cheap links would hide all that avoid it.
    """
    # The hints and sentences of links that are not chosen must stay out of the answer.
    scout = Collector(collector.scope, *collector.ends, collector.budget)
    found, stopped = scout.collect(question.places(), max(_CHEAPEST, limit))
    pool = {each.nodes: (each, pattern_of(link)) for each, link in found.items()}
    tried: set[int] = set()
    for _ in range(_MOST_DETOURS if len(found) >= _CHEAPEST else 0):
        passed = Counter(n for each in found for n in each.nodes[1:-1] if n not in tried)
        if stopped or not passed:
            break
        ((busiest, _),) = passed.most_common(1)
        tried.add(busiest)
        detour = question.avoiding(ints([busiest]))
        more, stopped = scout.collect([detour.in_schema(), detour.in_graph()], _FOR_EACH_DETOUR)
        if more:  # otherwise every link passes it
            question, found = detour, more
            pool = {each.nodes: (each, pattern_of(link)) for each, link in more.items()} | pool
    return dict(pool.values()), stopped
