"""How are A and B connected?"""

import heapq
from contextlib import ExitStack, closing
from time import monotonic

from semanta.links.candidates import Question, has_lesser_segment
from semanta.links.ends import Resolver
from semanta.links.explaining import Explainer
from semanta.links.hints.proving import Prover
from semanta.links.search.paths import SearchStopped
from semanta.model import limits
from semanta.model.queries import LinkQuery
from semanta.model.results import End, Link, LinkResult, Stopped


def find_links(resolver: Resolver, query: LinkQuery) -> LinkResult:
    """The cheapest links within the span; without one given, within the least that has any."""
    generation, by_hops = resolver.layers.generation, query.rank == "shortest"
    one, other = map(resolver.resolve, query.entity)
    generation.graph(through_classes=query.through_classes, by_hops=by_hops)  # built off the clock
    deadline = monotonic() + query.timeout
    explainer = Explainer(resolver.layers, one, other)
    prover = Prover(resolver.layers, (one.members, other.members))
    spans = [query.span] if query.span else range(limits.DEFAULT_SPAN, limits.RELAXED_SPAN + 1)
    for span in spans:
        question = Question(
            generation, one.members, other.members, span, by_hops, query.through_classes, deadline
        )
        links, stopped = _collect(
            question, prover, explainer, None if query.limit == "all" else query.limit
        )
        if links or stopped:
            break
    return LinkResult(
        ends=tuple(End(end.text, end.listed()) for end in (one, other)),
        span=span,
        complete=stopped is None,
        stopped=stopped,
        warnings=(*generation.warnings, *one.warnings(), *other.warnings()),
        links=tuple(links),
        hints=prover.hints(),
        queries=prover.queries(),
    )


def _collect(
    question: Question, prover: Prover, explainer: Explainer, limit: int | None
) -> tuple[list[Link], Stopped | None]:
    """Whatever stops the search, the links so far are the cheapest ones, in order."""
    links: dict[tuple[int, ...], Link] = {}
    with ExitStack() as stack:
        places = (question.in_overlap(), question.in_schema(), question.in_graph())
        streams = [stack.enter_context(closing(place)) for place in places]
        try:
            for candidate in heapq.merge(*streams, key=lambda each: each.cost):
                if candidate.nodes in links or candidate.nodes[::-1] in links:
                    continue
                if len(links) == limits.MAX_LINKS:
                    raise SearchStopped("cap")
                if monotonic() >= question.deadline:
                    raise SearchStopped("time")
                if has_lesser_segment(question.generation.network, candidate.nodes):
                    continue
                if (steps := prover.steps(candidate)) is not None:
                    links[candidate.nodes] = explainer.link(candidate, steps)
                if len(links) == limit:
                    break
        except SearchStopped as stop:
            return list(links.values()), stop.reason
    return list(links.values()), None
