"""How are A and B connected?"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from semanta.links.collecting import Collected, Collector
from semanta.links.directed import directed
from semanta.links.diversity import diverse
from semanta.links.domains import Interest
from semanta.links.ends import Resolved
from semanta.links.networks import find_networks
from semanta.links.routes import Candidate
from semanta.links.scope import Scope
from semanta.links.search.dead_ends import passable
from semanta.links.search.trees import prepare_trees
from semanta.links.snapshot import Snapshot
from semanta.links.summary import summarise
from semanta.model import limits
from semanta.model.budget import Budget, SearchStopped
from semanta.model.queries import LinkQuery
from semanta.model.results import LinkResult
from semanta.model.tables import ints, joined

_LONG_LIST = 20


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
    about_ends = (line for end in ends for line in end.warnings())
    warnings = (*scope.warnings, *about_ends, *result.warnings, *_idle(query))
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
        warnings=tuple(_weak(scope, found, query) if found else _impassable(collector)),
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


def _weak(scope: Scope, found: Iterable[Candidate], query: LinkQuery) -> Iterator[str]:
    """Being in one file's list is a link, so it ends the relaxing. The user should know."""
    network = scope.layers.generation.network

    def is_list(node: int) -> bool:
        if not network.first_record <= node < network.first_bare_name:
            return False
        is_root = scope.layers.documents.parent_of(node - network.first_record) < 0
        is_long = network.graph.degrees(ints([node])).item() >= _LONG_LIST
        return is_root and is_long and scope.layers.nodes[node].kind == "record"

    if not query.span and all(any(map(is_list, each.nodes[1:-1])) for each in found):
        yield "These links only pass through a file's list. A larger span may find better ones."


def _idle(query: LinkQuery) -> list[str]:
    if query.interest and not query.window:
        return ["Interest changes nothing without a window. Give the number of nodes to keep."]
    if query.window and not query.interest:
        return ["The window cuts nothing without interest, since all nodes are then neutral."]
    return []
