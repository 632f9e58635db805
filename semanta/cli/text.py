"""Results as lines for people to read. `--format json` has everything that these leave out."""

import shlex
from collections.abc import Iterator

from semanta.model.phrases import (
    ambiguous,
    counted,
    outcome,
    summary,
    traits,
    triple,
    what_is,
    within_source,
    xpath_outcome,
)
from semanta.model.results import (
    Added,
    Decision,
    DocumentEvidence,
    DoubtsResult,
    End,
    EntityResult,
    Evidence,
    HintQuery,
    HintsResult,
    Hit,
    Link,
    LinkResult,
    Node,
    Record,
    SourceStatus,
    StatementEvidence,
    Status,
    XPathResult,
)

_MOST_EVIDENCE = 4
_MOST_MATCHES = 8
_LONGEST_TEXT = 120
_LONGEST_QUOTED = 240


def _clipped(text: str, longest: int = _LONGEST_TEXT) -> str:
    text = " ".join(text.split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def _place(cited: DocumentEvidence | Record | Hit) -> str:
    return f"{cited.source}:{cited.line}  {within_source(cited)}" if cited.line else cited.source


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
            text = f"  “{_clipped(each.text, _LONGEST_QUOTED)}”" if each.text else ""
            yield f"{indent}{_place(each)}{text}  [{each.identified_by}]"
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
    yield from _queries(result.queries)


def _queries(queries: tuple[HintQuery, ...]) -> Iterator[str]:
    if queries:
        yield from (
            "",
            "Hints, and the queries that found them (run one again with “semanta xpath”)",
        )
    by_hint: dict[Node, list[str]] = {}
    for query in queries:
        by_hint.setdefault(query.hint, []).append(query.xpath)
    for hint, xpaths in by_hint.items():
        yield f"  {_clipped(hint.label)}"
        yield from (f"      {xpath}" for xpath in xpaths)


def hints_lines(result: HintsResult) -> Iterator[str]:
    yield f"Within span {result.span} of"
    yield from _matches(result.matches)
    lists = {
        "Classes": result.classes,
        "Properties": result.properties,
        "Instances": result.instances,
    }
    for title, hints in lists.items():
        yield from ("", title if hints else f"{title}: none")
        yield from (f"  {hint.span}  {_node(hint)}" for hint in hints)
    if not result.complete:
        yield "There are more. Raise the limit to see them."
    yield from _queries(result.queries)


def xpath_lines(result: XPathResult) -> Iterator[str]:
    yield from (f"{_place(hit)}  “{_clipped(hit.text, _LONGEST_QUOTED)}”" for hit in result.results)
    yield xpath_outcome(result)


def doubts_lines(result: DoubtsResult) -> Iterator[str]:
    for doubt in result.doubts:
        yield f"“{_clipped(doubt.name)}” at {shlex.quote(doubt.place)}"
        yield from _evidence(doubt.evidence, " " * 6)
        yield from (f"  may be {_node(node)}" for node in doubt.candidates)
        yield ""
    shown = f", of which {len(result.doubts):,} are shown" * (len(result.doubts) < result.total)
    yield f"{counted(result.total, 'doubt')}{shown}."
    if result.doubts:
        yield "Decide one with “semanta confirm PLACE ENTITY” or “semanta reject PLACE ENTITY”."


def decision_lines(decision: Decision) -> Iterator[str]:
    verb = "is" if decision.verdict == "confirmed" else "is not"
    yield from (f"Stored: {place} {verb} {_node(decision.entity)}" for place in decision.places)


def added_lines(added: Added) -> Iterator[str]:
    yield f"Added {added.source}" + (f": {_size(added.status)}." if added.status else ".")


def _size(source: SourceStatus) -> str:
    if not source.loaded:
        return "not loaded"
    return (
        counted(source.records, "record")
        if source.records
        else counted(source.statements, "statement")
    )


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
        yield f"  {_place(record)}  [{record.identified_by}]"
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
        validity = {None: "", True: "  (valid)", False: "  (not valid)"}[each.valid]
        yield f"{_size(each):>22}  {each.source}{validity}"
        for problem in each.problems:
            line = f", line {problem.line}" if problem.line else ""
            yield f"{'':26}{problem.severity}{line}: {problem.message}"
    yield summary(status)
