"""Which facts a record states. No kind or direction is guessed without grounds."""

from semanta.base.text.grammar import with_article
from semanta.base.text.normalize import in_plain_words
from semanta.ingest.mapping.guess.clues import DEALINGS, Clues, Holder
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.parties import inner_thing, is_plain, is_role_noun, type_of_heading
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import (
    ORGANISATIONS,
    PARENT,
    SELF,
    FactMapping,
)
from semanta.ingest.mapping.vocabulary import PartyRole, vocabulary
from semanta.ingest.mapping.wording import (
    FORMER,
    HAVING,
    LISTED_WITH,
    noun_of,
    plain_word,
    word_of,
)

_OF_COMPANIES = ("ownership", "directorship", "employment")


def _is_held_in_a_firm(column: Column) -> bool:
    roles = column.heading.roles
    return bool(roles) and roles[-1].kind in _OF_COMPANIES and roles[-1].side == "subject"


def _says_no_part(column: Column) -> bool:
    return column.heading.has("person", "company", "name") and not is_role_noun(column.text)


class FactGuesser(Clues):
    """Of one party and the thing that it is related to."""

    def role_of(self, column: Column, holder: Holder) -> PartyRole | None:
        """The one role of its heading that fits what both parties are."""
        own, fitting = self._fields[column].type, []
        for role in column.heading.roles if holder.type not in ("Event", "Document") else ():
            object_ = holder.type if role.side == "subject" else own
            if role.kind == "family":
                fits = "Person" in (own, holder.type) and not {own, holder.type} & {*ORGANISATIONS}
            elif role.kind in DEALINGS:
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
        if [each.name for each in fitting] == ["member"] and self._has("share"):
            return vocabulary().roles["shareholder"]  # as company law calls one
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
            word = "charge" if role.name == "creditor" and holder.type == "Address" else word
            word = f"{FORMER} {word}".strip() if column.heading.is_former else word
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
        is_post = (
            holder.type in ORGANISATIONS
            or column.heading.named("kinds")
            or not HAVING.fullmatch(word)
        )
        is_post = is_post and (
            holder.type not in ("Event", "Document") or not HAVING.fullmatch(word)
        )
        if column.has_roles and is_post:  # the role is the nested party's
            return self._fact(
                "other", column.label, holder.label, LISTED_WITH, "Each role says its kind"
            )
        why = "Nothing shows a kind, so its own word is kept"
        return self._fact("other", holder.label, column.label, word, why)

    def detach_personal(self) -> list[FactMapping]:
        """Beside a donor and a party, an employer or a spouse is the donor's, and gave nothing."""
        facts = []
        for column in list(self.parties):
            roles = [vocabulary().roles[each] for each in column.heading.named("roles")]
            role = next((each for each in roles if each.name in ("employer", "spouse")), None)
            if len(self.parties) < 3 or not role:
                continue
            before = self.parties[: self.parties.index(column)]
            said = [c for c in before if c.heading.stem and c.heading.stem < column.heading.stem]
            people = [c for c in before if self._fields[c].type not in ORGANISATIONS]
            if len(whose := said or people) == 1:
                why = f"“{column.text}” goes with “{whose[0].text}”"
                facts.append(self._fact(role.kind, whose[0].label, column.label, role.word, why))
                self.parties.remove(column)
        return facts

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
        if topic and topic.kind in DEALINGS and not topic.name:
            # "Donations" does not say who gave, but "recipient" does.
            names = {role.name for role in column.heading.roles} & {"sender", "recipient"}
            ends = [holder.label, column.label][:: 1 if names == {"recipient"} else -1]
            why = f"“{self._shape.tag}” and “{column.text}” say so"
            return self._fact(topic.kind, ends[0], ends[1], topic.word, why) if names else None
        is_place = column.heading.has("company", "bank", "thing") or own in ORGANISATIONS
        is_place = is_place or bool(topic and column.heading.named("kinds") == [topic.kind])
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
        if topic and topic.kind in DEALINGS and holder.label == SELF:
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
        if "meeting" in self._shape.heading.named("other"):
            why = f"“{self._shape.tag}” says so"
            met = self._fact("communication", one.label, other.label, "meeting", why)
            return met.model_copy(update={"directed": False})
        return self.listed_together(one, other)

    def listed_together(self, one: Column, other: Column) -> FactMapping:
        nouns = dict.fromkeys(
            noun_of(each.text) if each.heading.concepts else in_plain_words(each.text)
            for each in (one, other)
        )
        is_idle = (
            len(nouns) == 1
            or any(each.heading.ends_in("records.entry") for each in (one, other))
            or any(map(str.isdigit, nouns))
            or all(map(_says_no_part, (one, other)))
        )
        why = "Nothing shows a kind or a direction"
        fact = self._fact(
            "other", one.label, other.label, "" if is_idle else " and ".join(nouns), why
        )
        return fact.model_copy(update={"directed": False})
