"""Results as lines for people to read. `--format json` has everything that these leave out."""

from collections.abc import Iterator

from semanta.model.phrases import ambiguous, counted, outcome, summary, traits, triple, what_is
from semanta.model.results import (
    End,
    EntityResult,
    Evidence,
    Link,
    LinkResult,
    Node,
    StatementEvidence,
    Status,
)

_MOST_EVIDENCE = 4
_MOST_MATCHES = 8
_LONGEST_TEXT = 120


def _clipped(text: str) -> str:
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST_TEXT else f"{text[: _LONGEST_TEXT - 1]}…"


def _node(node: Node) -> str:
    return f"{_clipped(node.label)} ({what_is(node)})  {node.id}"


def _matches(nodes: tuple[Node, ...]) -> Iterator[str]:
    yield from (f"  {_node(node)}" for node in nodes[:_MOST_MATCHES])
    if len(nodes) > _MOST_MATCHES:
        yield "  … and more"


def _end(end: End) -> Iterator[str]:
    if len(end.matches) == 1:
        yield f"“{end.query}” is {_node(end.matches[0])}"
    else:
        yield f"“{end.query}” has several matches, and all were searched:"
        yield from _matches(end.matches)


def _evidence(evidence: tuple[Evidence, ...], indent: str) -> Iterator[str]:
    # However many statements there are, a document that agrees with them is worth a line.
    firsts = {each.layer: each for each in reversed(evidence)}.values()
    shown = dict.fromkeys((*evidence[: _MOST_EVIDENCE - 1], *firsts))
    shown = dict.fromkeys(evidence) if len(evidence) <= _MOST_EVIDENCE else shown
    for each in shown:
        if isinstance(each, StatementEvidence):
            source = "inferred" if each.inferred else each.source
            graph = f"  (graph {each.graph})" if each.graph and not each.inferred else ""
            yield f"{indent}{source}  {_clipped(triple(each))}{graph}"
        else:
            text = f"  “{_clipped(each.text)}”" if each.text else ""
            yield f"{indent}{each.source}:{each.line}  {each.xpath}{text}  [{each.identified_by}]"
    if len(evidence) > len(shown):
        yield f"{indent}… and {len(evidence) - len(shown):,} more, in --format json"


def _link(number: int, link: Link, namesakes: set[Node]) -> Iterator[str]:
    yield f"{number}. {link.explanation}"
    yield f"   {traits(link)}"
    for node in dict.fromkeys((link.nodes[0], link.nodes[-1])):
        if node in namesakes:
            yield f"   This is {_node(node)}"
    for one, other, step in zip(link.nodes, link.nodes[1:], link.steps, strict=False):
        arrow = f"--{step.label}-->" if step.forward else f"<--{step.label}--"
        yield f"   {_clipped(one.label)} {arrow} {_clipped(other.label)}"
        yield from _evidence(step.evidence, " " * 7)
    for each in link.memberships:
        yield f"   {_clipped(each.node.label)} counts for {_clipped(each.match.label)}"
        yield from _evidence(each.evidence, " " * 7)
    for example in link.examples:
        yield f"   For example: {example.explanation}"


def link_lines(result: LinkResult) -> Iterator[str]:
    for end in result.ends:
        yield from _end(end)
    yield outcome(result)
    namesakes = ambiguous(result)
    for number, link in enumerate(result.links, 1):
        yield ""
        yield from _link(number, link, namesakes)


def entity_lines(result: EntityResult) -> Iterator[str]:
    yield _node(result.entity)
    if aliases := [name for name in result.names if name != result.entity.label]:
        yield f"Also called: {'; '.join(aliases)}"
    if len(result.matches) > 1:
        yield "Other matches, which you can ask for by id:"
        yield from _matches(result.matches[1:])
    if result.records:
        yield from ("", "Described by")
    for record in result.records:
        yield f"  {record.source}:{record.line}  {record.xpath}  [{record.identified_by}]"
    if result.facts:
        yield from ("", "Facts" if result.complete else f"The first {len(result.facts):,} facts")
    for fact in result.facts:
        first = fact.evidence[0]
        place = (
            first.source if isinstance(first, StatementEvidence) else f"{first.source}:{first.line}"
        )
        more = f" +{len(fact.evidence) - 1}" if len(fact.evidence) > 1 else ""
        arrow = f"--{fact.label}-->" if fact.forward else f"<--{fact.label}--"
        yield f"  {arrow} {_clipped(fact.node.label)}  ({place}{more})"


def status_lines(status: Status) -> Iterator[str]:
    for each in status.sources:
        size = (
            counted(each.records, "record")
            if each.records
            else counted(each.statements, "statement")
        )
        yield f"{size if each.loaded else 'not loaded':>22}  {each.source}"
        for problem in each.problems:
            line = f", line {problem.line}" if problem.line else ""
            yield f"{'':26}{problem.severity}{line}: {problem.message}"
    yield summary(status)
