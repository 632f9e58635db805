"""How are A and B connected?"""

from dataclasses import replace

from semanta.links.collecting import Collected, Collector
from semanta.links.directed import directed
from semanta.links.diversity import diverse
from semanta.links.domains import Interest
from semanta.links.ends import Resolved
from semanta.links.networks import find_networks
from semanta.links.scope import Scope
from semanta.links.search.budget import Budget, SearchStopped
from semanta.links.search.trees import prepare_trees
from semanta.links.snapshot import Snapshot
from semanta.links.summary import summarise
from semanta.model import limits
from semanta.model.queries import LinkQuery
from semanta.model.results import LinkResult


def find_links(snapshot: Snapshot, query: LinkQuery, budget: Budget | None = None) -> LinkResult:
    """The cheapest links within the span; without one given, within the least that has any."""
    scope = snapshot.scope(query)
    ends = [snapshot.resolver.resolve(name, scope.trusted) for name in query.entity]
    spans = range(query.span or limits.DEFAULT_SPAN, (query.span or limits.RELAXED_SPAN) + 1)
    if len(ends) > 2:
        prepare_trees()
        result = find_networks(scope, ends, spans, query.timeout)
    else:
        interest = snapshot.domains.interest(query.interest)
        result = _between(scope, ends, spans, query, interest, budget or Budget.of(query.timeout))
    warnings = (*scope.warnings, *(line for end in ends for line in end.warnings()), *_idle(query))
    summary = summarise(result.links) if query.summary else None
    return replace(result, warnings=warnings, summary=summary)


def _between(
    scope: Scope,
    ends: list[Resolved],
    spans: range,
    query: LinkQuery,
    interest: Interest,
    budget: Budget,
) -> LinkResult:
    collector = Collector(scope, ends[0], ends[1], budget)
    for span in spans:
        found, stopped = _within(collector, span, query, interest)
        if found or stopped in ("time", "cap"):
            break
    return LinkResult(
        ends=tuple(end.end() for end in ends),
        span=span,
        complete=stopped is None,
        stopped=stopped,
        warnings=(),
        links=tuple(found.values()),
        hints=collector.prover.hints(),
        queries=collector.prover.queries(),
    )


def _within(collector: Collector, span: int, query: LinkQuery, interest: Interest) -> Collected:
    question, has_cut = collector.question(span), False
    if query.window and query.interest:
        try:
            question, has_cut = directed(question, interest, query.window)
        except SearchStopped as stop:
            return Collected({}, stop.reason)
    if query.diverse and isinstance(query.limit, int):
        found, stopped = diverse(collector, question, query.limit)
    else:
        found, stopped = collector.collect(question.places(), query.limit)
    return Collected(found, stopped or ("pruned" if has_cut else None))


def _idle(query: LinkQuery) -> list[str]:
    if query.interest and not query.window:
        return ["Interest changes nothing without a window. Give the number of nodes to keep."]
    if query.window and not query.interest:
        return ["The window cuts nothing without interest, since all nodes are then neutral."]
    return []
