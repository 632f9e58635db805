"""The fact that a record is for: the one between two parties whose headings belong together."""

from itertools import product

from semanta.ingest.mapping.guess.clues import DEALINGS, Clues
from semanta.ingest.mapping.guess.formats import having
from semanta.ingest.mapping.guess.keys import end_of
from semanta.ingest.mapping.guess.statements import statement_facts
from semanta.ingest.mapping.headings import role_in_cell
from semanta.ingest.mapping.identifiers import looks_like
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import (
    NAMING,
    ORGANISATIONS,
    FactMapping,
)
from semanta.ingest.mapping.wording import (
    CONNECTED,
    word_of,
)
from semanta.model.results import FactKind


class MainFact(Clues):
    def find(self) -> list[FactMapping]:
        """The facts between parties whose headings belong together, as payer and payee do."""
        if facts := statement_facts(self._fields) or self._among_listed():
            return facts
        for parties in ([c for c in self.parties if not c.heading.has("bank")], self.parties):
            for other in parties:
                if facts := [each for one in parties if (each := self._pair(one, other))]:
                    return facts
        ends = {end_of(each): each for each in reversed(self.parties)}
        if "from" not in ends or "to" not in ends:
            return self._one_sided()
        if self._is_invoice:
            why = "It is an invoice, from the one to the other"
            return [self._fact("other", ends["from"].label, ends["to"].label, "invoiced", why)]
        kind, why = self._kind_of_flow(ends["from"], "Its headings are the two ends of an edge")
        word = CONNECTED if kind == "other" or self._has("role") else ""
        copied = [c for c in self.parties if end_of(c) == "to" and kind == "communication"]
        return [
            self._fact(kind, ends["from"].label, each.label, word, why)
            for each in copied or [ends["to"]]
        ]

    @property
    def _is_invoice(self) -> bool:
        """A payment may cite an invoice, but its file or its amount is not called one."""
        amounts = (each.heading for each in having(self._fields, "amount"))
        first = next(iter(self._fields)).heading
        said = (each.named("other") for each in (self._shape.heading, first, *amounts))
        return any("invoice" in each for each in said) and not self._topic()

    def _one_sided(self) -> list[FactMapping]:
        """Beside a donor and an amount, the only other party is the one who got it."""
        parties = [each for each in self.parties if not each.heading.has("bank")]
        if len(parties) != 2 or not self._has("amount") or any(map(self._has, NAMING)):
            return []
        paying = [
            (column, role)
            for column in parties
            for role in column.heading.roles
            if role.kind == "payment"
        ]
        others = [each for each in parties if each not in dict(paying)]
        kinds = {role.kind for each in others for role in each.heading.roles}
        if len(paying) != 1 or kinds - {"membership"}:
            return []
        column, role = paying[0]
        ends = [column.label, others[0].label][:: 1 if role.side == "subject" else -1]
        why = f"“{column.text}” is one side, and it has an amount"
        return [self._fact("payment", ends[0], ends[1], role.word, why)]

    def _among_listed(self) -> list[FactMapping]:
        """One list of parties, in which the roles are just the two sides of a dealing."""
        listed = self.parties[0] if len(self.parties) == 1 else None
        if not listed or not listed.child or any(map(self._has, NAMING)):
            return []
        cells = (c.samples for c in listed.child.columns if c.heading.has("role", "type"))
        roles = {role_in_cell(text)[0] for text in next(cells, [])}
        sides = {(role.kind, role.side, role.word) for role in roles if role}
        if None in roles or len(sides) != 2 or len({side for _, side, _ in sides}) != 2:
            return []
        (kind, _, word), (other_kind, _, _) = sorted(sides)
        why = "The roles of its parties are the two sides"
        is_one = kind == other_kind and kind in DEALINGS
        return [self._fact(kind, listed.label, listed.label, word, why)] if is_one else []

    def _pair(self, one: Column, other: Column) -> FactMapping | None:
        why = f"“{one.text}” and “{other.text}” are its two sides"
        if {"parent"} <= {r.name for r in one.heading.roles} and other.heading.named("roles") == [
            "child"
        ]:
            is_firm = self._fields[one].type in ORGANISATIONS
            kind: FactKind = "family" if self._fields[one].type == "Person" else "other"
            return self._fact(
                "ownership" if is_firm else kind, one.label, other.label, "parent", why
            )
        for first, second in product(one.heading.roles, other.heading.roles):
            if first.kind == "representation" and second.name == "client":
                second = first.opposite
            if first.name == "client" and second.kind == "contract":
                first = second.opposite
            if one is other or (first.side, second.side) != ("subject", "object"):
                continue
            if (first.name, second.name) == ("sender", "recipient"):
                if self._is_invoice:
                    return self._fact("other", one.label, other.label, "invoiced", why)
                kind, why = self._kind_of_flow(one, why)
                word = "sent something to" if kind == "other" else ""
                return self._fact(kind, one.label, other.label, word, why)
            kinds = {first.kind, second.kind}
            is_open = "sender" in (first.name,) or second.name == "recipient"
            if kinds != {"other"} and (len(kinds) == 1 or (is_open and kinds & {*DEALINGS})):
                word = word_of(first, one.text) if first.kind != "contract" else second.word
                kind = first.kind if first.kind != "other" else second.kind
                return self._fact(kind, one.label, other.label, word or second.word, why)
        return None

    def _kind_of_flow(self, sender: Column, why: str) -> tuple[FactKind, str]:
        if (topic := self._topic()) and topic.side == "subject":
            return topic.kind, f"{why}, and “{self._shape.tag}” says of what kind"
        if self._has_stake:
            return "ownership", f"{why}, and it has a share"
        is_money = any(
            field.meaning == "amount"
            and self._is_throughout(column)
            and (
                field.currency
                or not column.heading.is_only("amount")
                or "value" not in column.text.lower()
            )
            for column, field in self._fields.items()
        )
        if is_money or (self._has("currency") and not self._has("role")):
            return "payment", f"{why}, and it has an amount"
        if sender.part(lambda text: "@" in text or looks_like(text) == "phone") > 0.5:
            return "communication", f"{why}, and they are e-mail addresses or phone numbers"
        if any(each.heading.is_only("message") for each in self._fields):
            return "communication", f"{why}, and it has a message"
        return "other", why
