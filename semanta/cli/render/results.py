"""Results as lines for people to read. `--format json` has everything that these leave out."""

import shlex
from collections.abc import Iterator

from semanta.cli.render.evidence import (
    LONGEST_QUOTED,
    arrow,
    clipped,
    described,
    evidence_lines,
    first_place,
    match_lines,
    place_of,
    query_lines,
)
from semanta.model.results import (
    AcceptedLink,
    AcceptedResult,
    Added,
    CommonNode,
    Container,
    Decision,
    DocumentMatch,
    DoubtsResult,
    EntityResult,
    Fact,
    Found,
    HintsResult,
    Hit,
    LookupResult,
    Node,
    SchemaRelation,
    SourceStatus,
    StatementEvidence,
    Status,
    XPathResult,
)
from semanta.model.results.phrases import counted, itemised, passed_over, summary, xpath_outcome

_MOST_ALIKE = 10


def hints_lines(result: HintsResult) -> Iterator[str]:
    yield f"Within span {result.span} of"
    yield from match_lines(result.matches)
    lists = {
        "Classes": result.classes,
        "Properties": result.properties,
        "Instances": result.instances,
    }
    for title, hints in lists.items():
        yield from ("", title if hints else f"{title}: none")
        yield from (f"  {hint.span}  {described(hint)}" for hint in hints)
    if not result.complete:
        yield "There are more. Raise the limit to see them."
    yield from query_lines(result.queries)


def xpath_lines(result: XPathResult) -> Iterator[str]:
    yield from map(_hit, result.results)
    yield xpath_outcome(result)


def _hit(hit: Hit) -> str:
    return f"{place_of(hit)}  “{clipped(hit.text, LONGEST_QUOTED)}”"


def doubts_lines(result: DoubtsResult) -> Iterator[str]:
    for doubt in result.doubts:
        yield f"“{clipped(doubt.name)}” at {shlex.quote(doubt.place)}"
        yield from evidence_lines(doubt.evidence, " " * 6)
        yield from (f"  may be {described(node)}" for node in doubt.candidates)
        yield ""
    shown = f", of which {len(result.doubts):,} are shown" * (len(result.doubts) < result.total)
    yield f"{counted(result.total, 'doubt')}{shown}."
    if result.doubts:
        yield "Decide one with “semanta confirm PLACE ENTITY” or “semanta reject PLACE ENTITY”."


def decision_lines(decision: Decision) -> Iterator[str]:
    verb = "is" if decision.verdict == "confirmed" else "is not"
    yield from (f"Stored: {place} {verb} {described(decision.entity)}" for place in decision.places)


def added_lines(added: Added) -> Iterator[str]:
    yield f"Added {added.source}" + (f": {_size(added.status)}." if added.status else ".")
    for each in added.status.problems if added.status else ():
        if each.severity == "note":
            yield each.describe("Note")


def _size(source: SourceStatus) -> str:
    if not source.loaded:
        return "not loaded"
    return (
        counted(source.records, "record")
        if source.records
        else counted(source.statements, "statement")
    )


def entity_lines(result: EntityResult) -> Iterator[str]:
    yield described(result.entity)
    if aliases := [name for name in result.names if name != result.entity.label]:
        yield f"Also called: {'; '.join(aliases)}"
    if len(result.matches) > 1:
        yield "Other matches, which you can ask for by id:"
        yield from match_lines(result.matches[1:])
    if result.records:
        yield from ("", "Described by")
    for record in result.records:
        yield f"  {place_of(record)}  [{record.identified_by}]"
    if result.facts:
        yield from ("", "Facts" if result.complete else f"The first {len(result.facts):,} facts")
    alike: dict[str, list[Fact]] = {}
    for fact in result.facts:
        alike.setdefault(arrow(fact.label, fact.forward), []).append(fact)
    for way, facts in alike.items():
        yield from (line for fact in facts[:_MOST_ALIKE] for line in _fact(fact))
        if rest := len(facts[_MOST_ALIKE:]):
            yield f"  {way} … and {rest:,} more, in --format csv"


def _fact(fact: Fact) -> Iterator[str]:
    stated = itemised(fact.facts)
    way, place = arrow(fact.label, fact.forward, fact.facts), first_place(fact.evidence)
    yield f"  {way} {clipped(fact.node.label)}{place * (not stated)}"
    yield from (
        f"      {each.sentence}{first_place(each.evidence)}" for each in stated[:_MOST_ALIKE]
    )
    if rest := len(stated[_MOST_ALIKE:]):
        yield f"      … and {rest:,} more, in --format csv"


def indexed_lines(status: Status) -> Iterator[str]:
    if status.passed_over:
        yield passed_over(status)
    yield summary(status)
    if notes := sum(one.severity == "note" for each in status.sources for one in each.problems):
        yield f"“semanta status” shows {counted(notes, 'note')} on how they were read."


def status_lines(status: Status) -> Iterator[str]:
    for each in status.sources:
        validity = {None: "", True: "  (valid)", False: "  (not valid)"}[each.valid]
        yield f"{_size(each):>22}  {each.source}{validity}"
        for problem in each.problems:
            line = f", line {problem.line}" if problem.line else ""
            yield f"{'':26}{problem.severity}{line}: {problem.message}"
    if status.passed_over:
        yield passed_over(status)
    yield summary(status)


def lookup_lines(result: LookupResult) -> Iterator[str]:
    yield from (line for found in result.results for line in _found(found))
    if not result.results:
        yield "Nothing."


def _found(found: Found) -> Iterator[str]:
    match found:
        case bool():
            yield "Yes." if found else "No."
        case str():
            yield found
        case Node():
            yield described(found)
        case StatementEvidence():
            yield from evidence_lines((found,), "")
        case Hit():
            yield _hit(found)
        case SchemaRelation():
            yield f"{found.kind}, {found.case}: {found.explanation}"
            yield from evidence_lines(found.evidence, " " * 7)
        case Container():
            members = "; ".join(clipped(node.label) for node in found.members)
            yield f"{clipped(found.node.label)}: {members}"
        case CommonNode():
            yield from (found.name, f"  {_hit(found.one)}", f"  {_hit(found.other)}")
        case DocumentMatch():
            yield f"They share {counted(len(found.paths), 'path')}, {found.similarity:.0%} of all."
            yield from (f"  {path}" for path in found.paths)
            yield from (
                f"Both have {described(node)}" for node in (*found.entities, *found.segments)
            )


def acceptance_lines(link: AcceptedLink) -> Iterator[str]:
    yield from (f"Accepted: {link.explanation}", f"Stored in {link.source}.")


def withdrawal_lines(link: AcceptedLink) -> Iterator[str]:
    yield f"Withdrawn: {link.explanation}"
    if link.note:
        yield f"Its note was: {link.note}"


def accepted_lines(result: AcceptedResult) -> Iterator[str]:
    for link in result.links:
        yield link.explanation
        yield f"   {link.date}  id {link.id}" + "  (the sources no longer say this)" * (
            not link.holds
        )
        yield from [f"   Note: {link.note}"] * bool(link.note)
    yield f"{counted(len(result.links), 'accepted link')}."
