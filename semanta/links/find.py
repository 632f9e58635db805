"""How are A and B connected?"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import joined
from semanta.fulltext.query_parser import terms_among
from semanta.graph.paths.dead_ends import passable
from semanta.graph.paths.steiner import prepare_trees
from semanta.links.beam_search import directed
from semanta.links.by_keywords import Shares, most_interesting
from semanta.links.collect import Collected, Collector
from semanta.links.diversity import diverse
from semanta.links.explain.summary import summarise
from semanta.links.multi_entity import find_networks
from semanta.links.no_link import why_no_link
from semanta.model.queries.common import LinkQuery
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import LinkResult
from semanta.question.domains import Interest
from semanta.question.scope import Scope
from semanta.question.snapshot import Snapshot


def find_links(snapshot: Snapshot, query: LinkQuery, budget: Budget | None = None) -> LinkResult:
    """The cheapest links within the span; without one given, within the least that has any."""
    scope = snapshot.scope(query)
    ends = [snapshot.resolver.resolve(name, scope.trusted) for name in query.entity]
    first, last = (max(each, query.min_span) for each in (limits.DEFAULT_SPAN, limits.RELAXED_SPAN))
    spans = range(query.span or first, (query.span or last) + 1)
    if len(ends) > 2:
        prepare_trees()
        result = find_networks(scope, ends, spans, query.timeout)
    else:
        interest = snapshot.domains.interest(query.interest)
        shares = _shares(snapshot, scope, query) if query.terms else None
        collector = Collector(scope, ends[0], ends[1], budget or Budget.of(query.timeout))
        result = _between(collector, spans, query, interest, shares)
    about_ends = (line for end in ends for line in end.warnings())
    warnings = (*scope.warnings, *about_ends, *result.warnings, *_idle(query))
    summary = summarise(result.links) if query.summary else None
    return replace(result, warnings=warnings, summary=summary)


def _shares(snapshot: Snapshot, scope: Scope, query: LinkQuery) -> Shares:
    terms = terms_among(query.terms, query.language)
    edge_filter = snapshot.constraints.edge_filter_of_texts(query)
    return Shares.of(snapshot.keywords, terms, query.language, edge_filter, scope.graph.node_count)


def _between(
    collector: Collector, spans: range, query: LinkQuery, interest: Interest, shares: Shares | None
) -> LinkResult:
    for span in spans:
        found, stopped = _within(collector, span, query, interest, shares)
        if found or stopped in ("time", "cap"):
            break
    warnings = [] if found else list(_impassable(collector))
    if shares:
        warnings += shares.warnings
        if stopped in ("time", "cap"):
            warnings.append("The search is not exhaustive: a longer link may have a higher score.")
        elif found and not any(link.score for link in found.values()):
            warnings.append("No link passes a node with these terms, so they are in order of cost.")
    hints, queries, total = collector.prover.hints(), collector.prover.queries(), None
    if query.count and (total := collector.count(span)) is None:
        warnings.append("There are too many links to count in the time. Try a smaller span.")
    best = [] if shares or query.diverse or query.window else list(found)
    is_all = not found or (bool(best) and (query.limit == "all" or len(best) < query.limit))
    strength = collector.strength(span, best, is_all)
    return LinkResult(
        ends=tuple(end.end() for end in collector.ends),
        span=span,
        complete=stopped is None,
        stopped=stopped,
        warnings=tuple(warnings),
        links=tuple(found.values()),
        hints=hints,
        queries=queries,
        total=total,
        strength=strength,
        no_link=None if found or stopped else why_no_link(collector.question(span)),
    )


def _within(
    collector: Collector, span: int, query: LinkQuery, interest: Interest, shares: Shares | None
) -> Collected:
    question, has_cut = collector.question(span), False
    if query.window and query.interest:
        try:
            question, has_cut = directed(question, interest, query.window)
        except SearchStopped as stop:
            return Collected({}, stop.reason)
    if shares:
        found, stopped = most_interesting(collector, question, shares, query.limit)
    elif query.diverse and isinstance(query.limit, int):
        found, stopped = diverse(collector, question, query.limit)
    else:
        found, stopped = collector.collect(question.places(query.limit), query.limit)
    return Collected(found, stopped or ("pruned" if has_cut else None))


def _impassable(collector: Collector) -> Iterator[str]:
    scope = collector.scope
    for name, nodes in scope.via.items():
        question = collector.question(1)
        ends = joined([question.sources, question.targets])
        if not len(inner := np.setdiff1d(nodes, ends)):
            yield f"No link can pass “{name}”, because it is an end."
        elif not len(allowed := np.setdiff1d(inner, scope.blocked)):
            yield f"No link can pass “{name}”, because it is avoided or is a skipped hub."
        elif not len(passable(scope.steps, allowed, ends)):
            yield f"No link can pass “{name}”, because it has no second way out that is allowed."


def _idle(query: LinkQuery) -> list[str]:
    if query.interest and not query.window:
        return ["Interest changes nothing without a window. Give the number of nodes to keep."]
    if query.window and not query.interest:
        return ["The window cuts nothing without interest, since all nodes are then neutral."]
    return []
