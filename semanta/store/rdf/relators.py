"""Nameless nodes that only relate two things, such as an `org:Membership`. Each is one step."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import (
    Array,
    Groups,
    Strings,
    changes,
    distinct,
    ints,
    joined,
    longs,
    order_by,
)
from semanta.base.arrays.map_unique import cases, flagged
from semanta.base.names.parser import sort_of_tag
from semanta.base.text.grammar import is_verb
from semanta.base.text.normalize import in_plain_words, last_part
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges, step_costs
from semanta.ingest.mapping.guess.clues import Holder
from semanta.ingest.mapping.guess.facts import FactGuesser
from semanta.ingest.mapping.guess.main_fact import MainFact
from semanta.ingest.mapping.guess.one_column import meaning
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.parties import is_plain, type_of_heading
from semanta.ingest.mapping.rdf_terms import (
    only_qualifies,
    qualifier_of,
    relating_classes,
)
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import PARENT, FactMapping, Meaning
from semanta.ingest.mapping.wording import CONNECTED, LISTED_WITH
from semanta.ingest.readers.rdf.term_table import BLANK
from semanta.store.rdf.statements import Statements

_TELLING: tuple[Meaning, ...] = ("role", "share", "amount")


@dataclass(frozen=True)
class Relators:
    """In order of `statement`, which is the row of each one's edge."""

    statement: Array
    node: Array
    property: Array
    """The property that it states, as a reified statement does; or -1."""
    rule: Array
    """Otherwise, what it says."""
    rules: Strings
    replaced: Edges
    """The edges that led to these nodes."""

    def at(self, statement: int) -> int:
        return int(self.statement.searchsorted(np.int32(statement)))


class _Arm(NamedTuple):
    """The way from a nameless node to one of its two neighbours."""

    iri: str
    is_incoming: bool

    @property
    def word(self) -> str:
        return in_plain_words(last_part(self.iri))


def with_relators(
    statements: Statements, edges: Edges, types: Groups, is_named: Array
) -> tuple[Edges, Relators]:
    """The edges, with one for each relating node in place of its own."""
    terms = statements.terms
    is_open = terms.forms == BLANK
    classes = [each for each in distinct(types.rows).tolist() if _is_a_fact(terms.texts[each])]
    typing = statements.by_object.gather([*statements.nodes(relating_classes()), *classes])
    is_open[statements.subjects(typing)] = True
    is_open &= ~is_named
    if not is_open.any():
        none = ints([])
        return edges, Relators(none, none, none, none, Strings.of([]), edges[:0])
    props = statements.node_of[statements.predicate[edges.row]]
    qualifying = [n for n in distinct(props).tolist() if only_qualifies(terms.texts[n])]
    is_arm = ~np.isin(props, qualifying)
    out, into = (np.flatnonzero(is_arm & is_open[ends]) for ends in (edges.start, edges.end))
    rows, is_incoming = joined([out, into]), np.arange(len(out) + len(into)) >= len(out)
    node = joined([edges.start[out], edges.end[into]])
    other = joined([edges.end[out], edges.start[into]])
    order = order_by(node, other)
    order = order[changes(node[order], other[order])]
    is_pair = np.bincount(node[order], minlength=len(terms)) == 2
    is_pair[node[is_open[other]]] = False
    one, two = order[is_pair[node[order]]].reshape(-1, 2).T

    nodes = node[one]
    first_type = np.full(len(terms), -1, np.int32)
    first_type[types.numbers()[::-1]] = types.rows[::-1]
    arms = [(props[rows[each]], is_incoming[each]) for each in (one, two)]
    figures = _figures(statements, nodes)
    case, firsts = cases(first_type[nodes] + 1, *arms[0], *arms[1], *figures.values())
    verdicts = [
        _judge(
            last_part(terms.texts[kind]) if (kind := first_type[nodes[at]]) >= 0 else "",
            [name for name, flags in figures.items() if flags[at]],
            *(_Arm(terms.texts[prop[at]], bool(incoming[at])) for prop, incoming in arms),
        )
        for at in firsts.tolist()
    ]
    kept = np.array([each is not None for each in verdicts], bool)[case]
    swaps = np.array([bool(each and each[1]) for each in verdicts], bool)[case]
    subject, object_ = np.where(swaps, (two, one), (one, two))
    statement, rule = edges.row[rows[object_]], case
    stated = np.where(
        np.array([not (e and e[0]) for e in verdicts], bool)[case], props[rows[object_]], -1
    )
    reifying = statements.using(v.RDF + "predicate")
    reified = np.full(len(terms), -1, np.int32)
    reified[statements.subjects(reifying)] = statements.objects(reifying)
    stated = np.where(reified[nodes] >= 0, reified[nodes], stated)

    chosen = np.flatnonzero(kept)
    chosen = chosen[np.argsort(statement[chosen])]
    start, end = other[subject[chosen]], other[object_[chosen]]
    relation = np.where(stated >= 0, stated, len(terms) + rule)[chosen]
    direct = Edges.of(
        start, end, EdgeKind.STATED_FACT, statement[chosen], step_costs(start, ints(relation), end)
    )
    is_gone = flagged(nodes[chosen], len(terms))
    is_replaced = is_gone[edges.start] | is_gone[edges.end]
    rules = Strings.of(each[0].model_dump_json() if each and each[0] else "" for each in verdicts)
    relators = Relators(
        statement[chosen],
        nodes[chosen],
        ints(stated[chosen]),
        rule[chosen],
        rules,
        edges[is_replaced],
    )
    return Edges.concatenate([edges[~is_replaced], direct]) if len(chosen) else edges, relators


def _is_a_fact(iri: str) -> bool:
    """Of a class such as `:Payment` or `org:Post`."""
    parts = read_heading(last_part(iri)).parts
    return len(parts) == 1 and any(each.startswith("kinds.") for each in parts[0][1])


def _figures(statements: Statements, nodes: Array) -> dict[Meaning, Array]:
    """Which of these nodes have a role, a share and an amount."""
    terms, rows = statements.terms, statements.by_subject.gather(nodes)
    props, which = np.unique(statements.predicate[rows], return_inverse=True)
    gives = np.array([qualifier_of(terms.texts[each]) for each in props.tolist()], object)
    return {
        name: flagged(statements.subjects(rows[(gives == name)[which]]), len(terms))[nodes]
        for name in _TELLING
    }


def _judge(
    kind: str, figures: list[Meaning], one: _Arm, two: _Arm
) -> tuple[FactMapping | None, bool] | None:
    """None for a thing.

    Else its rule, unless it states a property, and whether `two` is the subject.
    """
    if {one.iri, two.iri} == {v.RDF + "subject", v.RDF + "object"}:
        return None, two.iri == v.RDF + "subject"
    is_thing = sort_of_tag(kind) is not None or type_of_heading(read_heading(kind))
    if (
        (is_thing and not kind.endswith("Role"))
        or (one.is_incoming and two.is_incoming)
        or any(map(v.is_built_in, (one.iri, two.iri)))
    ):
        return None
    incoming = next((each for each in (one, two) if each.is_incoming), None)
    if incoming and one.word == two.word:
        is_role = kind.endswith(("Role", "Statement")) or one.iri != two.iri
        return (None, two.is_incoming) if is_role else None
    topics = [
        each
        for each in (kind, incoming.word if incoming else "")
        if read_heading(each).named("kinds")
    ]
    shape = Shape(topics[0] if topics else kind, None, [], 1, False, False, True)
    arms = {
        Column(str(n), arm.word, [], longs([])): arm
        for n, arm in enumerate((one, two))
        if not arm.is_incoming
    }
    fields = {column: meaning("party", "") for column in arms}
    fields |= {Column(name, name, [], longs([0])): meaning(name, "") for name in figures}
    guesser = FactGuesser(shape, fields)
    first, last = guesser.parties[0], guesser.parties[-1]
    if incoming:
        fact = guesser.between(Holder(PARENT, None), first, may_be_post=True) if topics else None
        return (fact, (fact.subject == PARENT) == two.is_incoming) if fact else None
    if any(is_verb(each.word) for each in (one, two)) and not kind:
        return None
    facts = MainFact(shape, fields).find()
    for holder, column in ((first, last), (last, first)):
        if topics or is_plain(holder):
            facts += [guesser.between(guesser.holder(holder), column, may_be_post=True)]
    if known := [each for each in facts if each.kind != "other" or each.word == LISTED_WITH]:
        best = min(known, key=lambda each: each.kind == "other")
        return best, best.subject == last.label
    word = f"{CONNECTED} ({in_plain_words(kind).lower()})"
    return (FactMapping(subject="", object="", word=word, directed=False), False) if kind else None
