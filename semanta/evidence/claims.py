"""What an edge says of the world: its kind of fact, and its dates, share and amount."""

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from semanta.base import iris as v
from semanta.base.text.normalize import last_part
from semanta.facts.qualifiers import SHARE_UNIT
from semanta.graph.edge_kinds import FACTS, EdgeKind
from semanta.graph.edges import Edge
from semanta.index.generation import Generation
from semanta.ingest.mapping.dates import Day, read_date
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.numbers import read_amount, read_currency, read_share
from semanta.ingest.mapping.rdf_terms import known_properties, only_qualifies, qualifier_of
from semanta.ingest.mapping.spec import FactMapping
from semanta.ingest.mapping.vocabulary import PartyRole
from semanta.ingest.mapping.wording import MUTUAL, Predicate, predicate_of
from semanta.model.results import FactKind
from semanta.store.rdf.property_hierarchy import Sense, Senses, implying

_DEEPEST_DATE = 2


class Details(NamedTuple):
    start: Day = 0
    end: Day = 0
    date: Day = 0
    share: float | None = None
    share_max: float | None = None
    amount: Decimal | None = None
    currency: str | None = None


NO_DETAILS = Details()


class Claims:
    """Lives for one generation."""

    def __init__(self, generation: Generation) -> None:
        self._ontologies, self._table = generation.ontologies, generation.network.table
        self._numbered = lru_cache(4_096)(self._table.predicate)
        self._implying = lru_cache(4_096)(self._find_implying)
        self._of_relator = lru_cache(4_096)(self._read_relator)

    @cached_property
    def roles(self) -> dict[int, PartyRole]:
        """For each property that implies a well-known one, the role of its subject."""
        statements, found = self._ontologies.statements, dict[int, PartyRole]()
        known = [
            (n, role) for iri, role in known_properties().items() for n in statements.nodes([iri])
        ]
        for node, role in known:
            for sense in implying(self._ontologies.schema, [Sense(node, False)], {}):
                found.setdefault(sense.property, role.opposite if sense.backward else role)
        return found | dict(known)

    def are_alike(self, one: int, other: int, *, is_along: bool) -> bool:
        """Whether either property, read along or against the other, implies it."""
        ways = ((one, other), (other, one))
        return any(Sense(a, not is_along) in self._implying(b) for a, b in ways)

    def _find_implying(self, prop: int) -> Senses:
        symmetric = self._ontologies.statements.declared(v.SYMMETRIC)
        if (role := self.roles.get(prop)) and role.name in MUTUAL:
            symmetric[prop] = 0
        return implying(self._ontologies.schema, [Sense(prop, False)], symmetric)

    def property_of(self, edge: Edge) -> int:
        """The property that an edge of RDF states, or -1 if its relating node has a rule."""
        statements, relators = self._ontologies.statements, self._ontologies.relators
        if edge.kind == EdgeKind.STATED_FACT:
            return int(relators.property[relators.at(edge.row)])
        found: int = statements.node_of.item(statements.predicate.item(edge.row))
        return found

    def predicate(self, edge: Edge) -> Predicate | None:
        """Of a document's fact, or of a relating node that has a rule."""
        if edge.kind in FACTS:
            return self._numbered(self._table.facts.predicate.item(edge.row))
        if edge.kind != EdgeKind.STATED_FACT or self.property_of(edge) >= 0:
            return None
        relators = self._ontologies.relators
        rule = FactMapping.model_validate_json(relators.rules[relators.rule[relators.at(edge.row)]])
        predicate, swaps = predicate_of(rule, self.role_of(edge) or "", is_backward=False)
        return (
            Predicate(rule.kind, rule.word, predicate.role, rule.directed, True)
            if swaps
            else predicate
        )

    def kind_of(self, edge: Edge) -> tuple[FactKind, bool]:
        """And whether the fact's subject is the edge's end."""
        if predicate := self.predicate(edge):
            return predicate.kind, False
        is_stated = edge.kind in (EdgeKind.STATEMENT, EdgeKind.STATED_FACT)
        role = self.roles.get(self.property_of(edge)) if is_stated else None
        return (role.kind, role.side == "object") if role else ("other", False)

    def role_of(self, edge: Edge) -> str | None:
        return self._of_relator(edge.row)[1] if edge.kind == EdgeKind.STATED_FACT else None

    def details(self, edge: Edge) -> Details:
        if edge.kind == EdgeKind.STATED_FACT:
            return self._of_relator(edge.row)[0]
        if edge.kind not in FACTS or not any(
            row := self._table.facts.qualifiers[edge.row].tolist()
        ):
            return NO_DETAILS
        start, end, date, share, top, amount, currency = row
        texts = self._table.texts
        return Details(
            *(start, end, date),
            (share - 1) / SHARE_UNIT if share else None,
            (top - 1) / SHARE_UNIT if top else None,
            Decimal(texts[amount]) if amount else None,
            texts[currency] if amount and currency else None,
        )

    def statements_of(self, row: int) -> list[int]:
        """All that is said of the relating node whose edge has this row."""
        statements, relators = self._ontologies.statements, self._ontologies.relators
        node = int(relators.node[relators.at(row)])
        return [*statements.by_object[node].tolist(), *statements.by_subject[node].tolist()]

    def _read_relator(self, row: int) -> tuple[Details, str | None]:
        relators, found = self._ontologies.relators, dict[str, Any]()
        for meaning, text, name in self._qualifiers(int(relators.node[relators.at(row)]), "", 0):
            if meaning in ("start", "end", "date"):
                found[meaning] = read_date(text)
            elif meaning == "share":
                is_part = not read_heading(name).has("percent") and read_share(text, "fraction")
                share = is_part or read_share(text, "percent")
                if share and name == "shareMax":
                    found["share_max"] = share[0]
                elif share:
                    found["share"], found["share_max"] = (
                        share[0],
                        share[1] or found.get("share_max"),
                    )
            elif meaning == "amount" and (amount := read_amount(text, ".")):
                found["amount"], found["currency"] = amount[0], amount[1] or found.get("currency")
            elif meaning == "currency":
                found["currency"] = read_currency(text)
            elif meaning == "role":
                found["role"] = text
        role = found.pop("role", None)
        return Details(**found), role

    def _qualifiers(self, node: int, within: str, depth: int) -> Iterator[tuple[str, str, str]]:
        """The meaning, text and property's name of each. An interval's dates lie further on."""
        statements, names = self._ontologies.statements, self._ontologies.names
        terms = statements.terms
        for row in statements.by_subject[node].tolist():
            iri, object_ = terms.texts[statements.predicate[row]], int(statements.object[row])
            name = last_part(iri)
            if iri == v.TYPE or read_heading(name).has("other_date"):
                continue
            meaning = within if within in ("start", "end") else qualifier_of(iri)
            if terms.is_literal(object_):
                yield meaning, terms.texts[object_], name
            elif (
                meaning in ("role", "currency")
                and only_qualifies(iri)
                and (label := names.label(object_))
            ):
                yield meaning, label, name
            elif meaning in ("period", "start", "end") and depth < _DEEPEST_DATE:
                yield from self._qualifiers(object_, meaning, depth + 1)
