"""How results are put into words, on the command line and on the page alike."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import ceil

from semanta.base import limits
from semanta.base.iris import SEM
from semanta.model.results import (
    Deepening,
    DocumentEvidence,
    Evidence,
    Gap,
    Hit,
    Link,
    LinkResult,
    Node,
    Record,
    StatedFact,
    StatementEvidence,
    Status,
    Stopped,
    XPathResult,
)

_INFERRED_IN_A_MINUTE = 12_000
_MOST_PASSED_OVER = 10

NO_SOURCES = "There are no sources yet. Put CSV, XML or JSON in documents/, and RDF in ontologies/."


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def outcome(result: LinkResult | Deepening, weak_remedy: str = "") -> str:
    """Tells "no link" from "stopped early", and says what to do about either.

    `weak_remedy` says how to ask for weak links, which differs between the command and the page.
    """
    if isinstance(result, LinkResult) and len(result.ends) > 2:
        return _network_outcome(result)
    count, within = len(result.links), f"within span {result.span}"
    if isinstance(result, LinkResult) and (result.total or 0) > count:
        within += f", of {result.total:,} in all"
    if result.stopped is None:
        return f"{counted(count, 'link')} {within}." if count else _no_link(result, weak_remedy)
    if result.stopped == "pruned":
        found = counted(count, "link") if count else "No link"
        remedy = "Keep more" if isinstance(result, Deepening) else "Widen the window"
        return f"Pruned. {found} {within}, through the nodes kept. {remedy} to see others."
    cause, remedy = (
        ("time limit", "Allow more time, or lower the span or the limit.")
        if result.stopped == "time"
        else ("cap on links", "Lower the span or the limit.")
    )
    found = f"These are the best {count:,} {within}" if count else f"Nothing was found yet {within}"
    return f"Stopped early, at the {cause}. {found}; there may be more. {remedy}"


def _no_link(result: LinkResult | Deepening, weak_remedy: str) -> str:
    none, may_widen = f"No link within span {result.span}", result.span < limits.MAX_SPAN
    wider = " A larger span may find one." * may_widen
    match result.no_link if isinstance(result, LinkResult) else None:
        case "not connected":
            return f"{none}, or any other. Nothing in the sources connects them."
        case "beyond the span":
            return f"{none}. They are connected, but further apart than that.{wider}"
        case "only weak":
            why = "They are connected only weakly, by a list or by a value such as a city or a role"
            return f"{none}. {why}. {weak_remedy}".rstrip()
        case "ruled out":
            return f"{none}. They are connected, but the constraints rule it out. Loosen them."
    return f"{none}.{wider}"


def strength(value: float) -> str:
    """
    >>> strength(1.5), strength(0.000314)
    ('Strength 1.50', 'Strength below 0.01')
    """
    return f"Strength {value:.2f}" if value >= 0.01 else "Strength below 0.01"


def qualified(facts: Sequence[StatedFact]) -> bool:
    """Whether their sentences say more than a label does: a date, a figure or a role."""
    return any(
        each.start
        or each.end
        or each.date
        or each.amount
        or each.share is not None
        or (
            each.role
            and any(cited.layer == "document" for cited in each.evidence)
            and each.kind != "other"
        )
        for each in facts
    )


def itemised(facts: Sequence[StatedFact]) -> list[StatedFact]:
    """Those to be shown one by one, in order of time. None where the label says it all."""
    return sorted(facts, key=lambda each: each.date or each.start or "") if qualified(facts) else []


def beyond(evidence: Sequence[Evidence], facts: Sequence[StatedFact]) -> tuple[Evidence, ...]:
    """The evidence that none of these facts cites."""
    cited = {each for fact in facts for each in fact.evidence}
    return tuple(each for each in evidence if each not in cited)


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)


def _network_outcome(result: LinkResult) -> str:
    within = f"within span {result.span}"
    parts = [
        f"{counted(len(each.links), 'link')} at a cost of {each.cost:.2f} join {quoted(each.ends)}."
        for each in result.networks
    ]
    if not result.networks:
        parts.append(f"No two of them {'can be' if result.complete else 'were'} joined {within}.")
    elif result.unjoined:
        verb = "cannot be" if result.complete else "could not yet be"
        parts.append(f"{quoted(result.unjoined)} {verb} joined to the first network {within}.")
    if result.stopped:
        cause = "ran out of time" if result.stopped == "time" else "was cut short"
        parts.append(f"The exact search {cause}, so there may be a cheaper or larger network.")
    return " ".join(parts)


def stopped_matching(reason: Stopped) -> str:
    if reason == "time":
        return "Stopped at the time limit, so there may be more. Allow more time, or ask for less."
    return "Stopped at the cap on pairs, so there may be more. Ask about fewer entities."


def long_inference(statements: int) -> str | None:
    if statements <= limits.QUICK_INFERENCE:
        return None
    minutes = ceil(statements / _INFERRED_IN_A_MINUTE)
    return (
        f"Inferring from {statements:,} statements may take about {counted(minutes, 'minute')}, "
        "or longer with a rich schema. Queries apply the common inferences without it."
    )


def sources_of(evidence: Iterable[Evidence]) -> list[str]:
    return list(dict.fromkeys(each.source for each in evidence))


def summary(status: Status) -> str:
    loaded = sum(source.loaded for source in status.sources)
    if not status.sources:
        return NO_SOURCES
    stated = f"{counted(status.statements, 'statement')} and " * bool(status.statements)
    return (
        f"{loaded:,} of {counted(len(status.sources), 'source')} loaded: "
        f"{stated}{counted(status.records, 'record')}, "
        f"making {counted(status.steps, 'step')} between {counted(status.nodes, 'node')}."
    )


def passed_over(status: Status) -> str:
    names = status.passed_over
    more = f" and {len(names) - _MOST_PASSED_OVER:,} more" * (len(names) > _MOST_PASSED_OVER)
    listed = quoted(names[:_MOST_PASSED_OVER]) + more
    return f"Passed over, as hidden files, backups or notes: {listed}. Rename any that is data."


def traits(link: Link, *, with_cost: bool = False) -> list[str]:
    standing = ["weak"] * link.weak + ["accepted"] * link.accepted
    standing += [] if link.score is None else [f"score {link.score:.3f}"]
    kinds = ("direct" if link.direct else "indirect", *link.kinds)
    return [*standing, f"cost {link.cost:.2f}", *kinds] if with_cost else standing


def cost_parts(link: Link) -> str:
    return " + ".join(f"{name} {cost:.2f}" for name, cost in vars(link.cost_parts).items() if cost)


def ambiguous(result: LinkResult | Deepening) -> set[Node]:
    """The matches that their label does not tell from another match."""
    matches = {node for end in result.ends for node in end.matches}
    labels = Counter(node.label for node in matches)
    return {node for node in matches if labels[node.label] > 1}


def what_is(node: Node) -> str:
    return ", ".join(map(short, node.types)) or (
        "type unknown" if node.kind == "instance" else node.kind
    )


def told_apart(node: Node, degree: int) -> str:
    return f"{what_is(node)}, {counted(degree, 'neighbour')}"


def short(iri: str) -> str:
    """An IRI's last part, as its file would write it after a prefix."""
    trimmed = iri.removeprefix(SEM).rstrip("/#")
    return trimmed[max(trimmed.rfind("/"), trimmed.rfind("#")) + 1 :] or iri


def triple(statement: StatementEvidence) -> str:
    is_literal = statement.datatype or statement.language
    object_ = f"“{statement.object}”" if is_literal else short(statement.object)
    return f"{short(statement.subject)} {short(statement.predicate)} {object_}"


def within_source(cited: DocumentEvidence | Record | Hit) -> str:
    """Where something is, in the terms of its file's own format."""
    if cited.row is not None:
        return f"row {cited.row}" + (f", column “{cited.column}”" if cited.column else "")
    return (cited.xpath or "") if cited.pointer is None else cited.pointer or "(all)"


def xpath_outcome(result: XPathResult) -> str:
    found = counted(len(result.results), "result")
    if result.stopped == "time":
        return (
            f"Stopped early, at the time limit, after {found}. Allow more time, or fewer sources."
        )
    return f"{found}." if result.complete else f"The first {found}. Raise the limit for more."


def gap_lines(gaps: Iterable[Gap]) -> list[str]:
    lines = []
    for gap in gaps:
        named = ", ".join(f"<{iri:.200}>" for iri in gap.nodes[:3])
        more = f" and {len(gap.nodes) - 3:,} more" * (len(gap.nodes) > 3)
        lines.append(
            f"This pull is partial. {gap.detail}" + f" That is {named}{more}." * bool(named)
        )
    return lines
