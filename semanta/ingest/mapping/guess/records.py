"""What the records of one shape are: entities, events, facts, parts of another, or mere lists."""

from itertools import combinations

from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import singular, tag_words
from semanta.ingest.mapping.guess.clues import Holder
from semanta.ingest.mapping.guess.facts import FactGuesser
from semanta.ingest.mapping.guess.formats import Fields, having
from semanta.ingest.mapping.guess.keys import end_of, is_code_list, type_of_shape
from semanta.ingest.mapping.guess.main_fact import MainFact
from semanta.ingest.mapping.guess.one_column import has_iri, is_a_role, meaning
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.parties import holds_parties, is_plain, is_role_noun, type_of_name
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    NAMING,
    ORGANISATIONS,
    PARENT,
    PARTIES,
    SELF,
    EntityType,
    FactMapping,
    Mapping,
    RecordKind,
)

_MOST_DESCRIBING, _MOST_PAIRED = 4, 4
_OF_COMPANIES = ("ownership", "directorship")


def names_in(fields: Fields) -> list[Column]:
    return [c for c, each in fields.items() if each.meaning in NAMING and each.meaning != "alias"]


def is_description(shape: Shape, fields: Fields) -> bool:
    """A subject, an activity or a country may have a name, and still be nobody."""
    heading, names = shape.heading, names_in(fields)
    if not shape.parent or shape.is_table or (shape.is_top and shape.is_entry):
        return False
    if heading.has("reporter") or read_heading(shape.wrapper).has("reporter"):
        return True
    words = ("property", "type", "title", "role", "country", "region", "city", "currency")
    describes = any(heading.ends_in(f"fields.{each}") for each in words)
    telling = [each for each in fields.values() if each.meaning != "property"]
    is_slight = len(shape.columns) <= _MOST_DESCRIBING or len(telling) <= len(names)
    is_slight = is_slight and not any(c.is_id for c in shape.columns)
    may_be_party = tag_words(shape.tag)[-1:] in (("party",), ("parties",), ("group",), ("groups",))
    is_party = may_be_party and any(column.part(type_of_name) > 0.5 for column in names)
    has_parties = any(each.meaning in PARTIES for each in fields.values())
    if not names:  # a footnote
        is_bare = all(each.meaning in ("id", "text", "property") for each in fields.values())
        return heading.ends_in("fields.property") and is_bare and any(c.is_id for c in fields)
    return describes and is_slight and not (is_party or has_parties)


def occasion(shape: Shape) -> EntityType | None:
    """By its tag, whether it is an event or a document."""
    if shape.heading.ends_in("records.event"):
        return "Event"
    return "Document" if shape.heading.ends_in("records.document") else None


def _is_entry(column: Column, shape: Shape) -> bool:
    """Whether it repeats things that have no part in their record, but are only kept there."""
    is_own = column.heading.stem == shape.heading.stem or tuple(
        map(singular, tag_words(column.text)[-1:])
    ) == tuple(map(singular, tag_words(shape.tag)[-1:]))
    is_own = is_own and (column.is_repeated or column.child is not None)
    return is_own or (column.is_repeated and not is_role_noun(column.text))


def _is_container(shape: Shape) -> bool:
    """The items of JSON's `"data": […]` have its tag, but each is a thing of its own."""
    around = shape.parent.columns if shape.parent else ()
    return shape.is_xml or not any(each.child is shape and each.is_repeated for each in around)


def is_list(shape: Shape, fields: Fields) -> bool:
    held = [c for c, each in fields.items() if c.child or each.meaning in PARTIES]
    is_root, names = shape.parent is None, names_in(fields)
    if is_root and any(
        each.child and each.child.is_entry and "/" not in each.path for each in held
    ):
        return True
    if not held or any(
        column.part(type_of_name) > 0.5
        and column.role != Role.TITLE
        and not (shape.heading.ends_in("records.list") and _is_container(shape))
        for column in names
    ):
        return False
    last = tag_words(shape.tag)[-1:]
    is_plural = not shape.is_entry and last != tuple(map(singular, last)) and not names
    is_said = shape.heading.ends_in("records.list") and not shape.is_entry
    entries = [each for each in held if _is_entry(each, shape)]
    single = [
        c for c in held if fields[c].meaning in PARTIES and not c.is_repeated and c not in entries
    ]
    if any(each.heading.has("company", "bank") or each.heading.roles for each in single) and not (
        is_said and entries
    ):
        return False
    if is_said or is_plural:
        return (
            bool(entries)
            or (shape.is_xml and not single)
            or any(each.child for each in held if each not in single)
        )
    rest = {each.meaning for column, each in fields.items() if column not in held}
    if len(held) == 1 and held[0].is_repeated and is_plain(held[0]) and rest == {"property"}:
        return not occasion(shape)  # companies, grouped by their country
    if not is_root or occasion(shape):
        return False
    if names:
        return any({"records.entry", "records.list"} & each.heading.concepts for each in entries)
    is_dated = any(each.meaning == "date" for each in fields.values())
    has_many = any(each.child and each.is_repeated for each in held)
    return any(each.child for each in entries) or (
        has_many and not single and not is_dated and shape.count == 1
    )


class RecordGuesser:
    """`around` is what the records lie within, if that is anything."""

    def __init__(
        self, shape: Shape, fields: Fields, around: Holder | None, is_referred: bool
    ) -> None:
        self._shape, self._fields, self._around = shape, fields, around
        self._is_referred = is_referred

    def guess(self) -> Mapping:
        shape, fields = self._shape, self._fields
        # Within a company, a list of officers is the company's.
        is_held = self._around and any(c.heading.roles for c in having(fields, *PARTIES))
        if is_list(shape, fields) and not is_held:
            return _mapping("list", "It only holds other records, which it does not join.")
        if is_description(shape, fields) or is_code_list(shape):
            return _mapping("description", f"A “{shape.tag}” describes, so it joins nobody.")
        names = names_in(fields)
        is_titled = bool(names) and all(
            each.role == Role.TITLE or each.heading.has("title") for each in names
        )
        is_titled = is_titled and not (self._is_referred and holds_parties(names[0], surely=True))
        if shape.parent is None and (is_titled or not names):
            for column in (c for c in fields if c.child and c.is_repeated and _is_entry(c, shape)):
                fields[column] = meaning("property", "These are only kept in the document.")
        guesser = FactGuesser(shape, fields)
        aside = [] if names else guesser.detach_personal()
        mapping = self._of_parties(guesser, names, is_titled=is_titled)
        mapping.facts = [*(mapping.facts or ()), *aside]
        return mapping

    def _of_parties(self, guesser: FactGuesser, names: list[Column], *, is_titled: bool) -> Mapping:
        shape, fields = self._shape, self._fields
        main = MainFact(shape, fields, guesser.parties)
        core = main.find()
        is_label = any(end_of(each) for each in guesser.parties) or is_titled
        if core and names and is_label and not self._is_referred and not names[0].is_declared:
            for column in names:
                is_role = column.text.lower() == "label" or column.variety < 1
                is_role = not is_titled and (is_role or column.part(is_a_role) > 0.5)
                fields[column] = meaning("role" if is_role else "text", "It labels the fact.")
            names, core = [], main.find()
        if core and not having(fields, "amount") and self._is_between(names, guesser, core):
            core = []
        if not names:
            return self._nameless(guesser, core)
        if core:
            return self._node(guesser, f"“{names[0].label}” names what passed between two.", core)
        type_ = occasion(shape) or ("Document" if is_titled else type_of_shape(shape, fields))
        facts = self._around_one(guesser, Holder(SELF, type_), guesser.parties)
        why = f"“{names[0].label}” names each."
        return _mapping("event" if is_titled else "entity", why, facts, type=type_)

    def _is_between(
        self, names: list[Column], guesser: FactGuesser, core: list[FactMapping]
    ) -> bool:
        """A firm's owners do not own its holdings: each is related only to the firm."""
        if names:
            return not occasion(self._shape) and (
                len(names) > 1 or names[0].part(type_of_name) > 0.5
            )
        used = {label for fact in core for label in (fact.subject, fact.object)}
        has_ends = any(end_of(each) for each in guesser.parties)
        return not has_ends and any(
            each.label not in used and each.heading.is_only("company", "name")
            for each in guesser.parties
        )

    def _around_one(
        self, guesser: FactGuesser, holder: Holder, parties: list[Column]
    ) -> list[FactMapping]:
        """In a list of people, a parent company is their company's and not theirs."""
        firms = [c for c in parties if c.heading.has("company") and not c.heading.named("roles")]
        firm = firms[0] if firms and holder.type == "Person" else None
        facts, has_post = [], False
        for column in parties:
            roles = column.heading.roles
            if (
                firm
                and roles
                and roles[-1].kind in _OF_COMPANIES
                and roles[-1].side == "subject"
                and firm.wrapper == column.wrapper
            ):
                facts.append(guesser.between(guesser.holder(firm), column))
                continue
            is_first = not has_post and (column in firms or not firms)
            may_be_post = is_first or bool(column.wrapper or column.heading.number)
            facts.append(fact := guesser.between(holder, column, may_be_post=may_be_post))
            has_post |= fact.kind != "other"
        return facts

    def _node(self, guesser: FactGuesser, why: str, core: list[FactMapping]) -> Mapping:
        type_ = occasion(self._shape) or "Event"
        facts = self._around_one(guesser, Holder(SELF, type_), guesser.parties)
        return _mapping("event", why, [*core, *facts], type=type_)

    def _nameless(self, guesser: FactGuesser, core: list[FactMapping]) -> Mapping:
        shape, parties, around = self._shape, guesser.parties, self._around
        is_account = shape.heading.has("account")
        if (
            (key := shape.column("ref")) in parties
            and key
            and len(parties) > 1
            and not shape.is_xml
        ):
            rest = [each for each in parties if each is not key]
            facts = [guesser.between(guesser.holder(key), each, may_be_post=True) for each in rest]
            return _mapping("part", "Its key says whose these are.", facts, about=key.label)
        is_thing = (
            self._is_referred
            and not is_account
            and not (len(parties) == 1 and not is_role_noun(parties[0].text))
        )
        is_thing = is_thing or any(map(has_iri, shape.columns))
        if core and not is_thing:
            return self._with_core(guesser, core)
        is_occasion = occasion(shape) and (
            len(parties) != 1 or parties[0].is_repeated or not parties[0].child
        )
        if is_thing or (not parties and not around and not is_occasion):
            facts = self._around_one(guesser, Holder(SELF, None), parties)
            return _mapping("entity", "It has no name, but stands for a thing.", [*core, *facts])
        roles = [each for each in parties if is_role_noun(each.text)]
        others = [each for each in parties if each not in roles]
        if len(parties) == 1 and not parties[0].is_repeated and (not around or is_account):
            return _mapping("part", f"It speaks of “{parties[0].label}”.", about=parties[0].label)
        anchor = next((each for each in others if self._may_anchor(each, roles)), None)
        if anchor and (not around or anchor.heading.has("company")):
            holder = guesser.holder(anchor)
            is_known = all(guesser.role_of(each, holder) for each in roles)
            is_listed = anchor is parties[0] and anchor.variety == 1 and is_plain(anchor)
            is_known = (
                is_known or holder.type == "Address" or (is_listed and holder.type in ORGANISATIONS)
            )
            if len(parties) == 2 or (is_known and (len(others) == 1 or not is_occasion)):
                rest = [each for each in parties if each is not anchor]
                facts = [guesser.between(holder, each, may_be_post=len(rest) == 1) for each in rest]
                about = rest[0] if len(rest) == 1 and not rest[0].is_repeated else anchor
                why = f"It relates others to “{holder.label}”."
                return _mapping("fact", why, facts, about=about.label)
        single = [each for each in parties if not each.is_repeated]
        people = [each for each in single if each.heading.is_only("person", "name")]
        rest = [each for each in parties if each not in people[:1]]
        if people and len(rest) > 1 and all(each.child for each in rest) and not is_occasion:
            facts = [guesser.between(guesser.holder(people[0]), c, may_be_post=True) for c in rest]
            why = f"It lists what “{people[0].label}” has."
            return _mapping("fact", why, facts, about=people[0].label)
        is_many = len(parties) > 2 or any(each.is_repeated for each in parties)
        if around and not (
            is_occasion and (is_many or (not parties and any(c.child for c in shape.columns)))
        ):
            facts = self._around_one(guesser, around, parties)
            return _mapping("part", "It says more about the thing around it.", facts, about=PARENT)
        if len(parties) == 2 and not is_many:
            facts = [guesser.together(*parties)]
            return _mapping("fact", "It has two parties.", facts, about=facts[0].subject)
        is_nothing = not (is_occasion or shape.heading.named("kinds") or shape.parent is None)
        if is_nothing and shape.is_table and parties == single and len(parties) <= _MOST_PAIRED:
            facts = [guesser.listed_together(*pair) for pair in combinations(parties, 2)]
            why = "Nothing says what it is, so its parties are only listed together."
            return _mapping("fact", why, facts, about=parties[0].label)
        return self._node(guesser, "It has several parties with no one fact between them.", [])

    def _may_anchor(self, column: Column, roles: list[Column]) -> bool:
        """Whether the roles are held in it. Beside "Owner", a "Bank" or "Maker" is not owned."""
        if column.is_repeated or not roles:
            return False
        is_bare = is_plain(column) and not column.heading.has("person")
        has_stake = any(each.meaning == "share" for each in self._fields.values())
        field = self._fields[column]
        if is_bare or field.meaning == "key" or field.type == "Address":
            return True
        if has_stake:
            return not column.heading.has("bank")
        kinds = {role.kind for each in roles for role in each.heading.roles}
        is_firm = self._fields[column].type in ORGANISATIONS
        if kinds and kinds <= {"family", "associate"}:
            return field.type == "Person"
        if kinds:
            posts = {"directorship", "employment", "membership"}
            return is_firm and kinds <= posts | (
                {"contract"} if column.heading.has("company") else posts
            )
        return bool(column.heading.named("records")) or column.known >= 0.5

    def _with_core(self, guesser: FactGuesser, core: list[FactMapping]) -> Mapping:
        used = {label for fact in core for label in (fact.subject, fact.object)}
        rest = []
        for column in (each for each in guesser.parties if each.label not in used):
            if column.heading.has("bank") or end_of(column) or self._repeats(column, used):
                self._fields[column] = meaning("property", "It is no party to the fact.")
            else:
                rest.append(column)
        anchor = self._shape.column(core[0].object)
        holder = guesser.holder(anchor) if anchor and core[0].kind in _OF_COMPANIES else None
        if rest and not (holder and all(guesser.role_of(each, holder) for each in rest)):
            guesser.parties = [c for c in guesser.parties if self._fields[c].meaning in PARTIES]
            return self._node(guesser, "It has more parties than its main fact.", core)
        facts = [*core, *(guesser.between(holder, each) for each in rest if holder)]
        return _mapping("fact", "It relates two parties.", facts, about=core[0].subject)

    def _repeats(self, column: Column, used: set[str]) -> bool:
        others = (each for each in self._shape.columns if each.label in used)
        return any(each.heading.stem == column.heading.stem for each in others)


def _mapping(
    record: RecordKind,
    why: str,
    facts: list[FactMapping] | None = None,
    *,
    type: EntityType | None = None,
    about: str | None = None,
) -> Mapping:
    return Mapping(record=record, why=why, facts=facts or [], type=type, about=about)
