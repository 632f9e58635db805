"""Which facts a record states. No kind or direction is guessed without grounds."""

from dataclasses import dataclass
from itertools import product
from typing import cast

from semanta.base.text.grammar import with_article
from semanta.ingest.mapping.guess.formats import Fields
from semanta.ingest.mapping.guess.keys import end_of
from semanta.ingest.mapping.guess.statements import statement_facts
from semanta.ingest.mapping.headings import read_heading, role_in_cell
from semanta.ingest.mapping.identifiers import looks_like
from semanta.ingest.mapping.parties import inner_thing, is_plain, is_role_noun, type_of_heading
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import NAMING, PARENT, PARTIES, SELF, EntityType, FactMapping
from semanta.ingest.mapping.vocabulary import PartyRole, vocabulary
from semanta.ingest.mapping.wording import (
    CONNECTED,
    HAVING,
    LISTED_WITH,
    noun_of,
    plain_word,
    word_of,
)
from semanta.model.results import FactKind

ORGANISATIONS = ("Company", "Organization")
_OF_COMPANIES = ("ownership", "directorship", "employment")
_DEALINGS = ("payment", "debt", "contract", "communication")


@dataclass(frozen=True)
class Holder:
    """What other parties are related to: the record, the thing around it, or a column's party."""

    label: str
    type: EntityType | None


def _is_held_in_a_firm(column: Column) -> bool:
    roles = column.heading.roles
    return bool(roles) and roles[-1].kind in _OF_COMPANIES and roles[-1].side == "subject"


class FactGuesser:
    def __init__(self, shape: Shape, fields: Fields) -> None:
        self._shape, self._fields = shape, fields
        self.parties = [column for column, each in fields.items() if each.meaning in PARTIES]

    def _has(self, meaning: str) -> bool:
        return any(each.meaning == meaning for each in self._fields.values())

    @property
    def _has_stake(self) -> bool:
        shares = (c for c, f in self._fields.items() if f.meaning == "share")
        return any(c.heading.has("share") and self._is_throughout(c) for c in shares)

    def _is_throughout(self, column: Column) -> bool:
        """Beside a role, a share that only some records have says nothing of the others."""
        return not self._has("role") or len(column.keys) >= self._shape.count

    def holder(self, column: Column) -> Holder:
        return Holder(column.label, self._fields[column].type)

    def _topic(self, column: Column | None = None) -> PartyRole | None:
        """What the file, the tag or a wrapper says that the facts are."""
        for text in (column.wrapper if column else "", self._shape.tag, self._shape.wrapper):
            heading = read_heading(text)
            roles = [vocabulary().roles[each] for each in heading.named("roles")]
            if kinds := heading.named("kinds"):
                word = "donation" if "donation" in text.lower() else ""
                return PartyRole("", cast(FactKind, kinds[-1]), "subject", word)
            if len({each.kind for each in roles}) == 1 and roles[-1].kind != "other":
                return roles[-1]
        return None

    def core(self) -> list[FactMapping]:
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
        kind, why = self._kind_of_flow(ends["from"], "Its headings are the two ends of an edge")
        word = CONNECTED if kind == "other" or self._has("role") else ""
        return [self._fact(kind, ends["from"].label, ends["to"].label, word, why)]

    def _one_sided(self) -> list[FactMapping]:
        """Beside a donor and an amount, the only other party is the one who got it."""
        if len(self.parties) != 2 or not self._has("amount") or any(map(self._has, NAMING)):
            return []
        paying = [
            (column, role)
            for column in self.parties
            for role in column.heading.roles
            if role.kind == "payment"
        ]
        others = [each for each in self.parties if each not in dict(paying)]
        kinds = {role.kind for each in others for role in each.heading.roles}
        if len(paying) != 1 or others[0].heading.has("bank") or kinds - {"membership"}:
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
        is_one = kind == other_kind and kind in _DEALINGS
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
                kind, why = self._kind_of_flow(one, why)
                word = "sent something to" if kind == "other" else ""
                return self._fact(kind, one.label, other.label, word, why)
            kinds = {first.kind, second.kind}
            is_open = "sender" in (first.name,) or second.name == "recipient"
            if kinds != {"other"} and (len(kinds) == 1 or (is_open and kinds & {*_DEALINGS})):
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
        if sender.part(lambda text: looks_like(text) in ("email", "phone")) > 0.5:
            return "communication", f"{why}, and they are e-mail addresses or phone numbers"
        return "other", why

    def _fact(self, kind: FactKind, subject: str, object_: str, word: str, why: str) -> FactMapping:
        return FactMapping(kind=kind, subject=subject, object=object_, word=word, why=f"{why}.")

    def role_of(self, column: Column, holder: Holder) -> PartyRole | None:
        """The one role of its heading that fits what both parties are."""
        own, fitting = self._fields[column].type, []
        for role in column.heading.roles if holder.type not in ("Event", "Document") else ():
            object_ = holder.type if role.side == "subject" else own
            if role.kind == "family":
                fits = "Person" in (own, holder.type) and not {own, holder.type} & {*ORGANISATIONS}
            elif role.kind in _DEALINGS:
                fits = holder.type in ("Person", *ORGANISATIONS) or self._has("amount")
            elif role.name == "parent_company" and len(column.heading.roles) > 1:
                fits = bool({own, holder.type} & {*ORGANISATIONS}) and "Person" not in (
                    own,
                    object_,
                )
            else:
                is_sure = type_of_heading(self._shape.heading) == "Person" or role.side == "subject"
                is_person = object_ == "Person" and is_sure and self._is_surely_a_person(holder)
                fits = role.kind != "other" and not (is_person and role.kind in _OF_COMPANIES)
            fitting += [role] * fits
        return fitting[0] if len(fitting) == 1 else None

    def _is_surely_a_person(self, holder: Holder) -> bool:
        """Two capitalised words under "Name" may as well be a company or a ship."""
        return holder.type == "Person" and (
            self._shape.heading.has("person")
            or any(each.meaning == "family name" for each in self._fields.values())
        )

    def between(self, holder: Holder, column: Column, *, may_be_post: bool = False) -> FactMapping:
        """With `may_be_post`, the record's role, share or name may say what the two are."""
        if inner := self._of_inner_thing(holder, column):
            return inner
        if role := self.role_of(column, holder):
            ends = (
                (column.label, holder.label)
                if role.side == "subject"
                else (holder.label, column.label)
            )
            word = word_of(role, column.text)
            return self._fact(role.kind, *ends, word, f"“{column.text}” says so")
        is_studied = any(
            read_heading(each).has("education") for each in (column.wrapper, self._shape.tag)
        )
        if is_studied and holder.label in (SELF, PARENT) and not is_role_noun(column.text):
            return self._fact(
                "other", holder.label, column.label, "studied at", "It is an education"
            )
        if may_be_post and (post := self._post(holder, column)):
            return post
        if column.heading.named("kinds") == ["membership"] and len(column.heading.parts) == 1:
            return self._fact(
                "membership", holder.label, column.label, "", f"“{column.text}” says so"
            )
        word = plain_word(column, is_occasion=holder.type in ("Event", "Document"))
        is_post = holder.type in ORGANISATIONS or not HAVING.fullmatch(word)
        if column.has_roles and is_post:  # the role is the nested party's
            return self._fact(
                "other", column.label, holder.label, LISTED_WITH, "Each role says its kind"
            )
        why = "Nothing shows a kind, so its own word is kept"
        return self._fact("other", holder.label, column.label, word, why)

    def _of_inner_thing(self, holder: Holder, column: Column) -> FactMapping | None:
        """Under `auditor/owner` stands the owner of the auditor, and not of the record's firm."""
        if holder.label not in (SELF, PARENT):
            return None
        steps = [self._shape.wrapper, self._shape.tag] * (holder.label == PARENT)
        thing = inner_thing([*"/".join(steps).split("/"), *column.wrapper.split("/")], column)
        beside = [each for each in self.parties if each.wrapper == column.wrapper]
        naming = next((each for each in beside if is_plain(each)), None)
        is_firm = naming and column.wrapper and self._fields[naming].type in ORGANISATIONS
        if naming and is_firm and not naming.is_repeated and _is_held_in_a_firm(column):
            return self.between(self.holder(naming), column)
        if not thing or not (is_role_noun(column.text) or (column is naming and len(beside) > 1)):
            return None
        why = f"It stands within “{thing}”"
        if column is naming:
            return self._fact(
                "other", holder.label, column.label, f"has {with_article(noun_of(thing))}", why
            )
        word = f"has {with_article(noun_of(column.text))} of {with_article(noun_of(thing))}"
        return self._fact("other", holder.label, column.label, word, why)

    def _post(self, holder: Holder, column: Column) -> FactMapping | None:
        topic, own = self._topic(column), self._fields[column].type
        if holder.type in ("Event", "Document"):
            return None
        if topic and topic.kind in _DEALINGS and not topic.name:
            # "Donations" does not say who gave, but "recipient" does.
            names = {role.name for role in column.heading.roles} & {"sender", "recipient"}
            ends = [holder.label, column.label][:: 1 if names == {"recipient"} else -1]
            why = f"“{self._shape.tag}” and “{column.text}” say so"
            return self._fact(topic.kind, ends[0], ends[1], topic.word, why) if names else None
        is_place = column.heading.has("company", "bank", "thing") or own in ORGANISATIONS
        if is_role_noun(column.text):
            # "Contact" or "participant" says little, and the role in each record says more.
            is_open = holder.type in ORGANISATIONS and not column.heading.roles
            has_roles = self._has("role") or column.has_roles
            why = "Each role says its kind"
            return (
                self._fact("other", column.label, holder.label, LISTED_WITH, why)
                if is_open and has_roles
                else None
            )
        if is_place and (holder.type not in ORGANISATIONS or column.heading.has("company")):
            ends = [holder.label, column.label]
        elif holder.type != "Person" and (
            own == "Person" or column.heading.has("person") or (topic and column.has_roles)
        ):
            ends = [column.label, holder.label]
        else:
            return None
        if topic and topic.kind in _DEALINGS and holder.label == SELF:
            topic = None  # a supplier's contact or a donor's company is not the other side
        jobs = [c for c, f in self._fields.items() if f.meaning == "role" and c.heading.has("job")]
        is_member = topic and topic.kind == "membership" and ends[0] == column.label
        if topic and (
            topic.name or holder.type not in ORGANISATIONS or self._has_stake or is_member
        ):
            ends = ends if topic.side == "subject" else ends[::-1]
            word = topic.word if topic.kind != "family" else "relative"
            return self._fact(topic.kind, ends[0], ends[1], word, f"“{self._shape.tag}” says so")
        if self._has_stake:
            return self._fact("ownership", ends[0], ends[1], "", "It has a share in a company")
        if jobs:
            return self._fact("employment", ends[0], ends[1], "", f"It has “{jobs[0].text}”")
        if self._has("role") or column.has_roles:
            return self._fact("other", ends[0], ends[1], LISTED_WITH, "Each role says its kind")
        return None

    def together(self, one: Column, other: Column) -> FactMapping:
        """For two parties that nothing sets apart, but perhaps a role or what each is."""
        for first, second in ((one, other), (other, one)):
            by_values = [self._fields[each].type in ORGANISATIONS for each in (first, second)]
            by_heading = [each.heading.has("company") for each in (first, second)]
            is_set_apart = [False, True] in (by_values, by_heading) and not is_role_noun(first.text)
            if is_set_apart and (post := self._post(self.holder(first), second)):
                return post
        nouns = dict.fromkeys(
            noun_of(each.text) if each.heading.concepts else each.text for each in (one, other)
        )
        is_idle = (
            len(nouns) == 1
            or any(each.heading.ends_in("records.entry") for each in (one, other))
            or any(map(str.isdigit, nouns))
            or all(each.heading.has("person", "company", "name") for each in (one, other))
        )
        why = "Nothing shows a kind or a direction"
        fact = self._fact(
            "other", one.label, other.label, "" if is_idle else " and ".join(nouns), why
        )
        return fact.model_copy(update={"directed": False})
