"""Nodes, places and evidence as text, for every kind of result."""

from collections.abc import Iterator, Sequence

from semanta.model.results import (
    DocumentEvidence,
    Evidence,
    HintQuery,
    Hit,
    Node,
    Record,
    StatedFact,
    StatementEvidence,
)
from semanta.model.results.phrases import beyond, counted, triple, what_is, within_source

_MOST_EVIDENCE = 4
_MOST_FACTS = 12
_MOST_MATCHES = 8
_LONGEST_TEXT = 120
LONGEST_QUOTED = 240


def clipped(text: str, longest: int = _LONGEST_TEXT) -> str:
    text = " ".join(text.split())
    return text if len(text) <= longest else f"{text[: longest - 1]}…"


def place_of(cited: DocumentEvidence | Record | Hit) -> str:
    return f"{cited.source}:{cited.line}  {within_source(cited)}" if cited.line else cited.source


def described(node: Node) -> str:
    return f"{clipped(node.label)} ({what_is(node)})  {node.id}"


def match_lines(nodes: tuple[Node, ...]) -> Iterator[str]:
    yield from (f"  {described(node)}" for node in nodes[:_MOST_MATCHES])
    if len(nodes) > _MOST_MATCHES:
        yield "  … and more"


def trust_of(evidence: Sequence[Evidence]) -> str:
    """The highest, if each piece has one."""
    given = [each.trust for each in evidence if each.trust is not None]
    return f"  (trust {max(given):g})" if given and len(given) == len(evidence) else ""


def first_place(evidence: Sequence[Evidence]) -> str:
    """The first place, for the end of a line."""
    first, more = evidence[0], f" +{len(evidence) - 1}" * (len(evidence) > 1)
    line = "" if isinstance(first, StatementEvidence) else f":{first.line}"
    return f"  ({first.source}{line}{more}){trust_of(evidence)}"


def evidence_lines(
    evidence: tuple[Evidence, ...], indent: str, most: int = _MOST_EVIDENCE
) -> Iterator[str]:
    # However many statements there are, a document that agrees with them is worth a line.
    firsts = {each.layer: each for each in reversed(evidence)}.values()
    shown = dict.fromkeys((*evidence[: most - 1], *firsts))
    shown = dict.fromkeys(evidence) if len(evidence) <= most else shown
    for each in shown:
        trust = trust_of([each])
        if isinstance(each, StatementEvidence):
            source = "inferred" if each.inferred else each.source
            graph = f"  (graph {each.graph})" if each.graph and not each.inferred else ""
            yield f"{indent}{source}  {clipped(triple(each))}{graph}{trust}"
        else:
            text = f"  “{clipped(each.text, LONGEST_QUOTED)}”" if each.text else ""
            yield f"{indent}{place_of(each)}{text}  [{each.identified_by}]{trust}"
    if len(evidence) > len(shown):
        yield f"{indent}… and {len(evidence) - len(shown):,} more, in --format json"


def fact_lines(
    facts: Sequence[StatedFact],
    evidence: tuple[Evidence, ...],
    indent: str,
    most: int = _MOST_EVIDENCE,
) -> Iterator[str]:
    """Each fact above its own evidence, and then the rest of the evidence."""
    for fact in facts[:_MOST_FACTS]:
        yield f"{indent}{fact.sentence}"
        yield from evidence_lines(fact.evidence, f"{indent}    ")
    if rest := len(facts[_MOST_FACTS:]):
        yield f"{indent}… and {counted(rest, 'more fact')}, in --format json"
    yield from evidence_lines(beyond(evidence, facts), indent, most)


def arrow(label: str, forward: bool, facts: Sequence[StatedFact] = ()) -> str:
    from semanta.evidence.wording.captions import caption

    return f"--{caption(label, facts)}-->" if forward else f"<--{caption(label, facts)}--"


def query_lines(queries: tuple[HintQuery, ...]) -> Iterator[str]:
    if queries:
        yield from (
            "",
            "Hints, and the queries that found them (run one again with “semanta xpath”)",
        )
    by_hint: dict[Node, list[str]] = {}
    for query in queries:
        by_hint.setdefault(query.hint, []).append(query.xpath)
    for hint, xpaths in by_hint.items():
        yield f"  {clipped(hint.label)}"
        yield from (f"      {xpath}" for xpath in xpaths)
