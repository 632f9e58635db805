"""Links, and the answers that are made of them, as lines for people to read."""

from collections.abc import Iterator

from semanta.cli.render.evidence import (
    arrow,
    clipped,
    described,
    evidence_lines,
    fact_lines,
    match_lines,
    query_lines,
)
from semanta.model.results import (
    Deepening,
    End,
    Link,
    LinkResult,
    Node,
    ScreenResult,
    Summary,
)
from semanta.model.results.phrases import (
    ambiguous,
    cost_parts,
    counted,
    itemised,
    outcome,
    quoted,
    strength,
    traits,
    what_is,
)

_MOST_GROUPS = 15
_LINKS_AT_A_STOP = 3
_WEAK_REMEDY = "Add --weak to see how."


def end_lines(ends: tuple[End, ...]) -> Iterator[str]:
    for end in ends:
        if len(end.matches) == 1:
            yield f"“{end.query}” is {described(end.matches[0])}"
        else:
            yield f"“{end.query}” has several matches, and all were searched:"
            yield from match_lines(end.matches)


def _standing(link: Link, costs: bool, *more: str) -> Iterator[str]:
    said = ", ".join((*more, *traits(link, with_cost=costs)))
    yield f"   {said}  (id {link.id})" if said else f"   (id {link.id})"
    yield from [f"   cost: {cost_parts(link)}"] * (costs and bool(link.cost))


def _link(number: int, link: Link, namesakes: set[Node], costs: bool) -> Iterator[str]:
    yield f"{number}. {link.explanation}"
    yield from _standing(link, costs)
    for node in dict.fromkeys((link.nodes[0], link.nodes[-1])):
        if node in namesakes:
            yield f"   This is {described(node)}"
    for one, other, step in zip(link.nodes, link.nodes[1:], link.steps, strict=False):
        way, weak = arrow(step.label, step.forward, step.facts), "  (weak)" * step.weak
        yield f"   {clipped(one.label)} {way} {clipped(other.label)}{weak}"
        # The link's own sentence has said all of a single fact.
        facts = itemised(step.facts) if len(step.facts) > 1 else []
        yield from fact_lines(facts, step.evidence, " " * 7)
    for each in link.memberships:
        yield f"   {clipped(each.node.label)} was found by {clipped(each.match.label)}"
        yield from evidence_lines(each.evidence, " " * 7)
    for example in link.examples:
        yield f"   For example: {example.explanation}"


def _links(result: LinkResult | Deepening, costs: bool) -> Iterator[str]:
    namesakes = ambiguous(result)
    for number, link in enumerate(result.links, 1):
        yield from (*_link(number, link, namesakes, costs), "")


def link_lines(result: LinkResult, *, costs: bool = False) -> Iterator[str]:
    """The best link's sentence comes first, and what was searched comes last."""
    if not result.summary:
        yield from _links(result, costs)
    yield outcome(result, _WEAK_REMEDY) + f" {strength(result.strength)}." * bool(result.strength)
    yield from end_lines(result.ends)
    if result.summary and result.links:
        yield from _summary(result.summary)
        yield from (
            "",
            "Only this answer's links are counted. With “--limit all” that is every one.",
        )
    else:
        yield from query_lines(result.queries)


def _summary(summary: Summary) -> Iterator[str]:
    for title, groups in vars(summary).items():
        yield from ("", title.capitalize())
        for group in groups[:_MOST_GROUPS]:
            name = counted(int(group.name), "step") if title == "lengths" else group.name
            yield f"{group.count:>7,}  {name}"
        if rest := len(groups[_MOST_GROUPS:]):
            yield f"{'':9}… and {rest:,} more, in --format json"


def stop_lines(stop: Deepening, *, costs: bool = False) -> Iterator[str]:
    if stop.token:
        yield from end_lines(stop.ends)
        yield from (*frontier_lines(stop, with_ids=True), "", *resuming_lines(stop))
    else:
        yield from (*final_lines(stop, costs=costs), *end_lines(stop.ends))


def frontier_lines(stop: Deepening, *, with_ids: bool = False) -> Iterator[str]:
    so_far = f"within {counted(sum(stop.levels), 'step')} of {stop.span}"
    yield f"Best links so far, {so_far}:" if stop.links else f"No link so far, {so_far}."
    yield from (f"  {link.explanation}" for link in stop.links[:_LINKS_AT_A_STOP])
    place = f"{counted(stop.levels[stop.side], 'step')} from “{stop.ends[stop.side].query}”"
    pages = f" (page {stop.page:,} of {stop.pages:,})" * (stop.pages > 1)
    yield from ("", f"{counted(stop.total, 'node')} at {place}{pages}:")
    for number, node in enumerate(stop.frontier, stop.offset + 1):
        onward = f"{node.onward} more to the other end" if node.onward else "no way on of its own"
        name = f"{clipped(node.label)} ({what_is(node)})"
        yield f"{number:>4}. {name}, degree {node.degree:,}, {onward}" + f"  {node.id}" * with_ids
        yield from (f"        {link.explanation}" for link in node.links[:1])
    if stop.stopped in ("time", "cap"):
        yield "The search was stopped early, so links may be missing and the order is rough."


def resuming_lines(stop: Deepening) -> Iterator[str]:
    more = f", or --page {stop.page + 1} to see more" * (stop.page < stop.pages)
    yield f"Token: {stop.token}"
    yield f"Go on with “deepen --token TOKEN”, and --keep NAME or ID for each node to keep{more}."


def final_lines(stop: Deepening, *, costs: bool = False) -> Iterator[str]:
    yield from _links(stop, costs)
    yield outcome(stop)


def screen_lines(result: ScreenResult, *, costs: bool = False) -> Iterator[str]:
    for pair in result.pairs:
        yield f"{pair.a} and {pair.b}: {pair.link.explanation}"
        yield from _standing(pair.link, costs, strength(pair.strength).lower())
    for each in result.not_found:
        near = f" Did you mean {quoted(each.suggestions)}?" * bool(each.suggestions)
        yield f"Not found: “{clipped(each.name)}”.{near}"
    yield from (f"Unfinished: “{name}”." for name in result.unfinished)
    yield f"{counted(len(result.pairs), 'linked pair')} within span {result.span}."
