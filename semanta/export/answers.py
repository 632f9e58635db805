"""An answer as content to export."""

import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import count, pairwise
from typing import Any, NamedTuple, TypeGuard, TypeVar

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.export import rdf_terms as terms
from semanta.export.content import ExportedEdge, Table, says_more_than_a_label
from semanta.export.provenance import described_link
from semanta.export.rdf_facts import described_fact
from semanta.export.sparql_json import quads_of
from semanta.export.tabular import table_of
from semanta.model import results as r
from semanta.model.results.phrases import short, sources_of

Part = TypeVar("Part")


class _Arrow(NamedTuple):
    start: r.Node
    label: str
    end: r.Node
    cost: float | None
    evidence: tuple[r.Evidence, ...]
    facts: tuple[r.StatedFact, ...] = ()
    weak: bool = False

    def by_fact(self) -> Iterator["_Arrow"]:
        """Itself, or one for each fact where they differ in kind, date or figure.

        The label is the first fact's, so any other sort of fact is labelled by its role or kind.
        """
        facts = [*self.facts[:1], *filter(says_more_than_a_label, self.facts[1:])]
        if len(facts) < 2:
            yield self._replace(facts=tuple(facts))
            return
        for fact in facts:
            own = self._replace(evidence=fact.evidence, facts=(fact,))
            if (fact.kind, fact.subject, fact.role) != (
                facts[0].kind,
                facts[0].subject,
                facts[0].role,
            ):
                start, end = (self.start, self.end)[:: 1 if fact.subject == self.start.id else -1]
                own = own._replace(start=start, label=_label_of(fact), end=end)
            yield own


def _label_of(fact: r.StatedFact) -> str:
    return fact.kind if fact.kind != "other" else fact.role or "connected to"


def _parts(whole: Any, kind: type[Part]) -> Iterator[Part]:
    """Every object of this kind in a result, however deep."""
    if isinstance(whole, kind):
        yield whole
    inside = vars(whole) if isinstance(whole, r.Result) else whole
    if isinstance(inside, tuple | dict):
        for each in inside.values() if isinstance(inside, dict) else inside:
            yield from _parts(each, kind)


def _is_graph(answer: r.Answer) -> TypeGuard[r.SparqlResult]:
    return isinstance(answer, r.SparqlResult) and answer.form in ("construct", "describe")


def _term_node(term: Any) -> r.Node:
    if isinstance(term, ox.NamedNode):
        return r.Node(terms.id_of(term.value), short(term.value), "instance", ())
    return r.Node(
        str(term),
        getattr(term, "value", str(term)),
        "value" if isinstance(term, ox.Literal) else "instance",
        (),
    )


def _arrows(answer: r.Answer) -> Iterator[_Arrow]:
    def arrow(one: r.Node, other: r.Node, forward: bool, label: str, *rest: Any) -> _Arrow:
        return _Arrow(one, label, other, *rest) if forward else _Arrow(other, label, one, *rest)

    for link in _parts(answer, r.Link):
        for one, other, step in zip(link.nodes, link.nodes[1:], link.steps, strict=False):
            yield arrow(
                one,
                other,
                step.forward,
                step.label,
                step.cost,
                step.evidence,
                step.facts,
                step.weak,
            )
        for each in link.memberships:
            if each.node != each.match:
                yield _Arrow(each.node, "counts for", each.match, None, each.evidence)
    for match in _parts(answer, r.Match):
        nodes = {node.id: node for node in _parts(match.bindings, r.Node)}
        for edge in match.edges:
            yield _Arrow(nodes[edge.start], edge.relation, nodes[edge.end], None, match.evidence)
    for accepted in _parts(answer, r.AcceptedLink):
        yield from (_Arrow(a, "accepted link", b, None, ()) for a, b in pairwise(accepted.nodes))
    if isinstance(answer, r.Exploration):
        around: dict[str, r.Node] = {node.id: node for node in answer.nodes}
        yield from (
            _Arrow(around[s.start], s.label, around[s.end], s.cost, s.evidence, s.facts)
            for s in answer.steps
        )
    if isinstance(answer, r.SchemaMap):
        classes: dict[str, r.Node] = {node.id: node for node in answer.classes}
        yield from (
            _Arrow(classes[e.start], e.label, classes[e.end], None, ()) for e in answer.edges
        )
    if _is_graph(answer):
        for quad in quads_of(answer):
            yield _Arrow(
                _term_node(quad.subject), quad.predicate.value, _term_node(quad.object), None, ()
            )
    if isinstance(answer, r.EntityResult):
        for fact in answer.facts:
            yield arrow(
                answer.entity, fact.node, fact.forward, fact.label, None, fact.evidence, fact.facts
            )
    if isinstance(answer, r.RelatedResult):
        for found in answer.entities:
            for node in found.to:
                own = tuple(f for f in found.facts if {f.subject, f.object} == {node.id, found.id})
                yield arrow(node, found, answer.forward, answer.relation, None, found.evidence, own)


class AnswerContent:
    def __init__(self, answer: r.Answer) -> None:
        self._answer = answer

    def json(self) -> Iterator[str]:
        yield json.dumps(self._answer.to_dict(), indent=2, ensure_ascii=False) + "\n"

    def table(self) -> Table:
        return table_of(self._answer)

    def nodes(self) -> Iterable[r.Node]:
        nodes = list(_parts(self._answer, r.Node))
        if _is_graph(self._answer):
            nodes = [node for arrow in _arrows(self._answer) for node in (arrow.start, arrow.end)]
        # A node may be there twice, and only once with its score.
        return {node.id: node for node in sorted(nodes, key=lambda n: hasattr(n, "score"))}.values()

    def edges(self) -> Iterator[ExportedEdge]:
        for arrow in (each for whole in self._arrows() for each in whole.by_fact()):
            start, label, end, cost, evidence, facts, weak = arrow
            layers = "; ".join(dict.fromkeys(each.layer for each in evidence))
            sources, fact = "; ".join(sources_of(evidence)), facts[0] if facts else None
            yield ExportedEdge(start.id, end.id, label, cost, layers, sources, fact, weak)

    def _arrows(self) -> Iterable[_Arrow]:
        """Links share steps, and may word one from either side."""
        once: dict[object, _Arrow] = {}
        for arrow in _arrows(self._answer):
            ends = (arrow.start.id, arrow.end.id)
            once.setdefault((*ends, arrow.label) if arrow.cost is None else frozenset(ends), arrow)
        return once.values()

    def prefixes(self) -> Mapping[str, str]:
        return terms.PREFIXES

    def quads(self) -> Iterable[ox.Quad]:
        return quads_of(self._answer) if _is_graph(self._answer) else dict.fromkeys(self._quads())

    def _quads(self) -> Iterator[ox.Quad]:
        for node in self.nodes():
            if node.kind != "value":
                yield from terms.description(node)
        for cited in _parts(self._answer, r.StatementEvidence):
            if not cited.inferred:
                yield terms.statement(cited)
        yield from self._written()
        for link in _parts(self._answer, r.Link):
            yield from described_link(link)
        if not isinstance(self._answer, _GRAPHS):
            headings, rows = self.table()
            for number, row in enumerate(rows, 1):
                said = dict(zip(headings, (None if c == "" else c for c in row), strict=True))
                yield from terms.said_of(ox.BlankNode(f"row{number}"), {"position": number, **said})

    def _written(self) -> Iterator[ox.Quad]:
        """What the documents say. Weak steps are left out, or they would pass for true ones."""
        numbers = count(1)
        for arrow in self._arrows():
            if arrow.weak or all(each.layer != "document" for each in arrow.evidence):
                continue
            yield terms.field_statement(arrow.start, arrow.label, arrow.end)
            for fact in filter(_is_written_for_certain, arrow.facts):
                name = ox.BlankNode(f"fact{next(numbers)}")
                is_first = fact == arrow.facts[0] and fact.subject == arrow.start.id
                yield from described_fact(name, fact, arrow.label if is_first else _label_of(fact))
                for source in sources_of(fact.evidence):
                    yield from terms.said_of(
                        name, {v.PROV + "hadPrimarySource": terms.file_iri(source)}
                    )


def _is_written_for_certain(fact: r.StatedFact) -> bool:
    """One that says no more than its step does needs no resource."""
    ways = [each.identified_by for each in fact.evidence if isinstance(each, r.DocumentEvidence)]
    return bool(ways) and "possible match" not in ways and says_more_than_a_label(fact)


_GRAPHS = (
    r.LinkResult,
    r.Deepening,
    r.ScreenResult,
    r.EntityResult,
    r.RelatedResult,
    r.MatchResult,
    r.Exploration,
)
"""Other answers are lists, and are written with a resource for each row."""
