"""Related entities, matches and definitions as lines for people to read."""

from collections.abc import Iterator

from semanta.cli.render import evidence
from semanta.cli.render.evidence import clipped, described, evidence_lines, fact_lines
from semanta.model.results import (
    Condition,
    Inferred,
    MatchResult,
    RelatedResult,
    RelationsResult,
    WhyNotResult,
)
from semanta.model.results.phrases import counted, itemised

_MOST_NAMED = 5
_MOST_EVIDENCE = 8
_MOST_EVIDENCE_OF_A_MATCH = 60
_VERDICTS = {True: "holds", False: "FAILS", None: "  -  "}


def related_lines(result: RelatedResult) -> Iterator[str]:
    if result.matches:
        yield f"“{result.relation}” {'from' if result.forward else 'to'}"
        yield from evidence.match_lines(result.matches)
    shown = f", of which {len(result.entities):,} are shown" * (len(result.entities) < result.total)
    yield f"{result.total:,} {'entity' if result.total == 1 else 'entities'}{shown}."
    own = {node.id for node in result.matches}
    for found in result.entities:
        yield from ("", described(found) + "  (itself)" * (found.id in own))
        if found.to != result.matches:
            names = ", ".join(clipped(node.label) for node in found.to[:_MOST_NAMED])
            rest = ", …" * (len(found.to) > _MOST_NAMED)
            yield f"   {'from' if result.forward else 'to'} {names}{rest} (score {found.score:g})"
        yield from fact_lines(itemised(found.facts), found.evidence, " " * 7, _MOST_EVIDENCE)


def match_lines(result: MatchResult) -> Iterator[str]:
    shown = f", of which {len(result.matches):,} are shown" * (len(result.matches) < result.total)
    is_near = any(each.missing for each in result.matches)
    noun = ("near miss" if is_near else "match") + "es" * (result.total != 1)
    yield f"{'At least ' * bool(result.stopped)}{result.total:,} {noun}{shown}."
    for match in result.matches:
        yield ""
        yield from [f"Lacks: {match.missing}"] * is_near
        width = max(map(len, match.bindings))
        for name, nodes in match.bindings.items():
            rest = match.counts.get(name, 1) - len(nodes[:_MOST_NAMED])
            names = "; ".join(clipped(node.label) for node in nodes[:_MOST_NAMED])
            yield f"  {name:>{width}}: {names}" + f" and {rest:,} more" * bool(rest)
        yield from evidence_lines(match.evidence, " " * 7, _MOST_EVIDENCE_OF_A_MATCH)


def why_not_lines(result: WhyNotResult) -> Iterator[str]:
    def lines(condition: Condition, indent: str) -> Iterator[str]:
        detail = f"  ({condition.detail})" * bool(condition.detail)
        yield f"{_VERDICTS[condition.holds]}  {indent}{condition.what}{detail}"
        yield from (line for part in condition.parts for line in lines(part, f"{indent}    "))

    yield from lines(result.condition, "")
    yield from evidence_lines(result.condition.evidence, " " * 7, _MOST_EVIDENCE_OF_A_MATCH)


def listed_lines(result: RelationsResult) -> Iterator[str]:
    for each in result.relations:
        fault = "  (has a problem)" * bool(each.problem)
        yield f"{each.name} ({each.kind or 'unknown kind'})  {each.source}:{each.line}{fault}"
        yield from [f"    {clipped(each.comment)}"] * bool(each.comment)
    yield f"{counted(len(result.relations), 'complex relation')}."


def written_lines(result: RelationsResult) -> Iterator[str]:
    for each in result.relations:
        yield from (f"# {each.source}, line {each.line}", *each.turtle.expandtabs(4).split("\n"))


def defined_lines(result: RelationsResult) -> Iterator[str]:
    yield from (f"Defined “{each.name}” in {each.source}." for each in result.relations)


def checked_lines(result: RelationsResult) -> Iterator[str]:
    for each in result.relations:
        yield f"“{each.name}” {'has a problem' if each.problem else 'can be used'}."
    yield "Nothing was added."


def removed_lines(result: RelationsResult) -> Iterator[str]:
    yield from ("# Removed:", *written_lines(result))


def inferred_lines(result: Inferred) -> Iterator[str]:
    new = counted(result.statements, "new statement")
    yield f"Stored {new} in {result.source}." if result.source else "Nothing new follows."
