"""Each kind of answer as one table."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import fields
from typing import Any

from semanta.export.content import Cell, Number, Table
from semanta.export.fact_cells import FACT_HEADINGS, QUALIFIER_HEADINGS, fact_cells, qualifier_cells
from semanta.export.sparql_json import as_text
from semanta.model import results as r
from semanta.model.results.phrases import sources_of

_LINK = ("from", "to", "cost", "steps", "explanation", "nodes", "sources", "accepted", "id")
_OF_LINK = ("weak", "strength", *QUALIFIER_HEADINGS)
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")
_NODE = ("id", "label", "kind", "types")


def table_of(answer: r.Answer) -> Table:
    match answer:
        case r.Deepening(token=str()):
            rows = (
                (*_node(node), node.degree, node.onward, _joined(k.explanation for k in node.links))
                for node in answer.frontier
            )
            return Table((*_NODE, "degree", "onward", "reached_by"), rows)
        case r.LinkResult() | r.Deepening():
            return _links(answer)
        case r.ScreenResult():
            return Table(("a", "b", "outcome", *_LINK, *_OF_LINK), _screened(answer))
        case r.RelatedResult():
            related = (
                (
                    *_node(each),
                    each.score,
                    _labels(each.to),
                    _joined(sources_of(each.evidence)),
                    *fact_cells(each.facts),
                )
                for each in answer.entities
            )
            return Table((*_NODE, "score", "related_to", "sources", *FACT_HEADINGS), related)
        case r.MatchResult():
            names = tuple(dict.fromkeys(name for each in answer.matches for name in each.bindings))
            matches = (
                (
                    *(_labels(each.bindings.get(name, ())) for name in names),
                    each.missing,
                    _joined(sources_of(each.evidence)),
                )
                for each in answer.matches
            )
            return Table((*names, "missing", "sources"), matches)
        case r.WhyNotResult():
            conditions = ((each.what, each.holds, each.detail) for each in _parts(answer.condition))
            return Table(("condition", "holds", "detail"), conditions)
        case r.RelationsResult():
            return _of_fields(answer.relations)
        case r.EntityResult():
            facts = (row for fact in answer.facts for row in _fact_rows(fact))
            return Table(("relation", "forward", *_NODE, "sources", *FACT_HEADINGS), facts)
        case r.SearchResult():
            hits = (
                (
                    *_node(each),
                    each.score,
                    each.degree,
                    _joined(s.text for s in each.snippets),
                    _joined(sources_of(e for s in each.snippets for e in s.evidence)),
                )
                for each in answer.entities
            )
            return Table((*_NODE, "score", "degree", "snippets", "sources"), hits)
        case r.RankResult(sources=sources) if sources:
            both = (
                *((*_node(each), each.score) for each in answer.entities),
                *(
                    (each.graph or each.source, each.source, "source", "", each.score)
                    for each in sources
                ),
            )
            return Table((*_NODE, "score"), both)
        case r.RankResult():
            return _of_fields(answer.entities, r.Ranked)
        case r.Suggestions():
            return _of_fields(answer.entities, r.Suggestion)
        case r.ReconcileResult():
            return _of_fields(answer.entities, r.Reconciled)
        case r.SchemaMap():
            return _of_fields(answer.edges, r.SchemaEdge)
        case r.Exploration():
            return _of_fields(answer.nodes)
        case r.SparqlResult(form="ask"):
            return Table(("boolean",), [(answer.boolean,)])
        case r.SparqlResult():
            cells = ([_term(row.get(name)) for name in answer.head.vars] for row in answer)
            if answer.scores is None:
                return Table(answer.head.vars, cells)
            scored = ([*row, score] for row, score in zip(cells, answer.scores, strict=True))
            return Table((*answer.head.vars, "rank_score"), scored)
        case r.HintsResult():
            return _of_fields((*answer.classes, *answer.properties, *answer.instances))
        case r.XPathResult() | r.LookupResult():
            return _of_fields(answer.results)
        case r.DoubtsResult():
            return _of_fields(answer.doubts)
        case r.AcceptedResult():
            return _of_fields(answer.links)
        case r.MappingResult():
            columns = (
                (shape.id, _joined(shape.sources), *map(_cell, vars(field).values()))
                for shape in answer.shapes
                for field in shape.fields
            )
            return Table(("shape", "sources", *(f.name for f in fields(r.MappedField))), columns)
        case r.Status():
            return _of_fields(answer.sources)
    return _of_fields([answer])


def _term(term: r.SparqlTerm | None) -> Cell:
    """A number stays one, so that a minus sign is not taken for a formula's."""
    text = as_text(term)
    return Number(text) if term and "datatype" in term and _NUMBER.fullmatch(text) else text


def _parts(condition: r.Condition) -> Iterator[r.Condition]:
    yield condition
    yield from (each for part in condition.parts for each in _parts(part))


def _joined(texts: Iterable[str]) -> str:
    return "; ".join(texts)


def _labels(nodes: Iterable[r.Node]) -> str:
    return _joined(node.label for node in nodes)


def _node(node: r.Node) -> tuple[Cell, ...]:
    return node.id, node.label, node.kind, _joined(node.types)


def _link(link: r.Link) -> tuple[Cell, ...]:
    sources = _joined(sources_of(each for step in link.steps for each in step.evidence))
    ends, size = (link.nodes[0].label, link.nodes[-1].label), (link.cost, len(link.steps))
    return *ends, *size, link.explanation, _labels(link.nodes), sources, link.accepted, link.id


def _of_link(link: r.Link, strength: float | None) -> tuple[Cell, ...]:
    return (
        link.weak,
        strength,
        *qualifier_cells([each for step in link.steps for each in step.facts]),
    )


def _links(answer: r.LinkResult | r.Deepening) -> Table:
    is_scored = any(link.score is not None for link in answer.links)
    strength = answer.strength if isinstance(answer, r.LinkResult) and not answer.networks else None
    rows = (
        (*_link(link), *[link.score] * is_scored, *_of_link(link, strength))
        for link in answer.links
    )
    return Table((*_LINK, *["score"] * is_scored, *_OF_LINK), rows)


def _fact_rows(fact: r.Fact) -> Iterator[tuple[Cell, ...]]:
    """Each payment has a row, so that a spreadsheet can sum them."""
    own = (fact.label, fact.forward, *_node(fact.node))
    for stated in fact.facts:
        yield *own, _joined(sources_of(stated.evidence)), *fact_cells([stated])
    if not fact.facts:
        yield *own, _joined(sources_of(fact.evidence)), *fact_cells([])


def _screened(result: r.ScreenResult) -> Iterator[tuple[Cell, ...]]:
    """A name that was not searched has a row too, or it would pass for one without a link."""
    for pair in result.pairs:
        yield pair.a, pair.b, "linked", *_link(pair.link), *_of_link(pair.link, pair.strength)
    blank = ("",) * len(_LINK + _OF_LINK)
    for each in result.not_found:
        yield *((each.name, "") if each.list == "a" else ("", each.name)), "not found", *blank
    yield from ((name, "", "unfinished", *blank) for name in result.unfinished)


def _of_fields(things: Iterable[Any], kind: type[r.Result] | None = None) -> Table:
    rows = [vars(each) if isinstance(each, r.Result) else {"value": each} for each in things]
    headings = (
        tuple(rows[0]) if rows else tuple(f.name for f in fields(kind)) if kind else ("value",)
    )
    return Table(headings, (map(_cell, row.values()) for row in rows))


def _cell(value: Any) -> Cell:
    if isinstance(value, tuple):
        return _joined(str(_cell(each)) for each in value)
    if isinstance(value, r.Node):
        return value.label
    if isinstance(value, r.StatementEvidence | r.DocumentEvidence | r.Hit):
        place = value.source + (f":{line}" if (line := getattr(value, "line", None)) else "")
        return f"{place} “{value.text}”" if isinstance(value, r.Hit) else place
    if isinstance(value, r.Result | dict):
        plain = value if isinstance(value, dict) else value.to_dict()
        return json.dumps(plain, ensure_ascii=False) if plain else ""
    return value  # type: ignore[no-any-return]
