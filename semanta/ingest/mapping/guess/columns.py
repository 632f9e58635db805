"""What columns mean beside each other: parts of names and addresses, and whom each one is about."""

from collections import defaultdict

from semanta.base.text.grammar import is_verb
from semanta.ingest.mapping.guess.facts import ORGANISATIONS
from semanta.ingest.mapping.guess.fields import (
    ADDRESS_PARTS,
    BY_HEADING,
    BY_VALUES,
    guess_field,
    is_a_role,
    is_code,
    meaning,
)
from semanta.ingest.mapping.guess.formats import Fields
from semanta.ingest.mapping.guess.keys import end_of
from semanta.ingest.mapping.guess.statements import mark_statement
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.numbers import read_amount
from semanta.ingest.mapping.parties import holds_parties, is_plain, is_role_noun, type_of_values
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    AMOUNTS,
    IDENTIFYING,
    NAME_PARTS,
    NAMING,
    PARENT,
    PARTIES,
    QUALIFIERS,
    SELF,
    FactMapping,
    Mapping,
    Meaning,
)
from semanta.ingest.mapping.wording import CONNECTED

_WITH_AMOUNT = ("payment", "debt", "contract", "other")
_ADDRESS_CONCEPTS = {f"fields.{each}" for each in (*ADDRESS_PARTS, "id", "name")} | {"other.filler"}


def guess_columns(shape: Shape) -> Fields:
    fields = {
        column: meaning("nested", "These are records of their own.")
        if column.child
        else guess_field(column)
        for column in shape.columns
    }
    _settle_names(fields)
    _gather_addresses(fields)
    mark_statement(fields)
    # "Common Stock" is written like a name. Only a record that lacks parties may need it for one.
    meanings = [each.meaning for each in fields.values()]
    is_whole = "nested" in meanings or bool(_having(fields, *NAMING))
    for column in _having(fields, "party") if is_whole else ():
        if fields[column].why == BY_VALUES and not holds_parties(column, surely=True):
            fields[column] = meaning("text", "It may hold names, so known ones in it count.")
    if len(parties := _having(fields, "party")) == 1 and not _having(fields, "id", *NAMING):
        for column in _having(fields, "property"):  # "Firma" and "Firma Nr"
            is_its = column.heading.has("id") and column.heading.stem == parties[0].heading.stem
            if is_its and column.variety == 1:
                fields[column] = meaning("id", "It numbers the one party of each record.")
    for column in _having(fields, "party") if _having(fields, *NAMING) else ():
        if column.heading.is_only("bank") and not column.wrapper and not _having(fields, "role"):
            fields[column] = meaning("property", "A bank's many customers are strangers.")
    return fields


def _having(fields: Fields, *meanings: Meaning) -> list[Column]:
    return [column for column, each in fields.items() if each.meaning in meanings]


def _settle_names(fields: Fields) -> None:
    """ "Nom" beside "Prénom" is the family name, and "Nombre" beside "Apellido" the given one."""
    for column in _having(fields, "name") if _having(fields, *NAME_PARTS) else ():
        if (type_ := type_of_values(column)) in ORGANISATIONS and not column.is_declared:
            fields[column] = meaning("party", "It names a firm, beside a person.", type=type_)
    parts = {fields[each].meaning for each in _having(fields, *NAME_PARTS)} - {"middle name"}
    whole = [c for c in _having(fields, "name") if c.heading.is_only("name") and not c.is_declared]
    if len(parts) == 1 and len(whole) == 1 and whole[0].part(lambda text: " " in text) < 0.5:
        other: Meaning = "family name" if parts == {"given name"} else "given name"
        fields[whole[0]] = meaning(other, "It stands beside the other part of the name.")
    if not _having(fields, "name", *NAME_PARTS):
        for column in _having(fields, "role", "text"):
            is_title = (
                column.heading.is_only("title") and column.variety > 0.75 and not column.wrapper
            )
            if is_title and column.part(lambda text: text.count(" ") > 1) > 0.5:
                fields[column] = meaning("name", BY_HEADING)
        return
    # In a post, a title such as "Analyst" names nothing.
    for column in (c for c in _having(fields, "name") if c.heading.is_only("title")):
        is_post = any(
            role.kind in ("employment", "directorship", "membership") and role.side == "object"
            for each in _having(fields, "party")
            for role in each.heading.roles
        )
        is_post = is_post or column.part(is_a_role) > 0.5
        if not column.is_declared and (
            is_post or "employment" in read_heading(column.record_tag).named("kinds")
        ):
            fields[column] = meaning("role", "It is the title of a post.")


def _gather_addresses(fields: Fields) -> None:
    def group_of(column: Column) -> str:
        own = [
            " ".join(p) for p, concepts in column.heading.parts if not concepts & _ADDRESS_CONCEPTS
        ]
        return " ".join([column.wrapper, *own]).strip()

    groups: dict[str, list[Column]] = defaultdict(list)
    for column, field in fields.items():
        is_part = column.heading.has(*ADDRESS_PARTS) and not column.heading.has("other_date")
        is_part = is_part or (
            column.heading.is_only("id") and field.meaning == "property" and bool(column.wrapper)
        )
        is_part = is_part or (
            bool(column.wrapper)
            and read_heading(column.wrapper).has("address")
            and "line" in column.text.lower()
        )
        if field.meaning == "address" or (
            is_part and field.meaning in ("property", "text", "identifier")
        ):
            groups[group_of(column)].append(column)
    leads = [
        g for g, columns in groups.items() if any(fields[c].meaning == "address" for c in columns)
    ]
    if len(leads) == 1 and leads[0] and not groups[leads[0]][0].wrapper:
        groups[leads[0]] += groups.pop("", [])  # "Registered address", then plain "City"
    for group in leads:
        is_coded = any(each.heading.has("postcode") for each in groups[group])
        for column in groups[group]:
            is_nationality = column.heading.has("country") and any(
                word in column.text.lower()
                for word in ("national", "nacional", "citizen", "juris", "iso")
            )
            is_spare = column.heading.has("region") and (is_coded or column.part(str.isdigit) > 0.5)
            if not is_nationality and not is_spare:
                why = fields[column].why if len(groups[group]) == 1 else "It is part of an address."
                is_lead = fields[column].meaning == "address"
                fields[column] = meaning("address" if is_lead else "address part", why, group=group)


def find_parties(shape: Shape, fields: Fields) -> None:
    """Some columns are parties only because the record would otherwise lack one."""
    free = _having(fields, "text", "property", *IDENTIFYING, "id")
    parties, is_named = _having(fields, *PARTIES), bool(_having(fields, *NAMING))
    ends = {
        end: [c for c in (*parties, *free) if end_of(c) == end and c.samples]
        for end in ("from", "to")
    }
    if all(ends.values()):
        pair = [each[0] for each in ends.values()]
        has_others = any(c not in pair for c in parties) or any(
            c.text.lower() not in ("label", "title", "name") or holds_parties(c)
            for c in _having(fields, *NAMING)
        )
        is_telling = all(
            c in parties or fields[c].meaning in IDENTIFYING or holds_parties(c) for c in pair
        )
        for column in pair if is_telling or not has_others else ():
            if column not in parties:
                fields[column] = meaning(
                    "party", "It is one end of an edge.", type=type_of_values(column)
                )
        for column in (c for c in _having(fields, "amount") if c.text.lower() == "value"):
            if not _having(fields, "currency") and not column.part(_has_currency):
                fields[column] = meaning("property", "An edge's bare value may be any weight.")
        for column in (c for c in _having(fields, "property", "text") if c.heading.is_only("type")):
            if column.part(lambda text: is_verb(text.lower()) and not text.endswith("ected")) > 0.5:
                fields[column] = meaning("role", "Its values say what each edge is.")
    for column in _having(fields, "phone", "email", "account"):
        roles = set(column.heading.named("roles"))
        is_alone = not any(
            roles & set(each.heading.named("roles")) for each in _having(fields, *PARTIES)
        )
        if roles and is_alone and not is_named:
            fields[column] = meaning("party", "Nothing else names this party.")
    for column in _having(fields, "text", "identifier") if not is_named else ():
        if column.known >= 0.5 and not column.heading.has("text") and not is_code(column):
            fields[column] = meaning("party", "Its values are names that other sources have.")
    # Beside its key, a party's name only repeats it.
    keyed = {each.heading.stem for each in _having(fields, "key") if each.heading.stem}
    for column in _having(fields, "party"):
        if column.heading.stem in keyed and not column.child:
            fields[column] = meaning("property", "It repeats what the key refers to.")


def _has_currency(text: str) -> bool:
    return bool((found := read_amount(text) or read_amount(text, ".")) and found[1])


def bind_columns(shape: Shape, fields: Fields, mapping: Mapping, is_nested: bool) -> None:
    """Say whom each qualifier and identifier is about. One that is about nobody only describes."""
    facts, parties = mapping.facts or [], _having(fields, *PARTIES)
    taken: set[tuple[str, str | None]] = set()
    for column in sorted(_having(fields, *QUALIFIERS), key=lambda each: _rank(each, fields)):
        field, party = fields[column], _party_beside(column, parties)
        own = [f for f in facts if party and party.label in (f.subject, f.object)]
        if own and len(facts) > 1:
            field.of = party.label if party else None
        elif (
            is_nested
            and mapping.record == "entity"
            and not own
            and _is_of_post(shape, fields, column)
        ):
            field.of = PARENT
        elif len(own := _qualified(column, field.meaning, facts, mapping)) == 1 < len(facts):
            field.of = next(
                each
                for each in (own[0].subject, own[0].object)
                if each not in (SELF, PARENT, mapping.about) or each == own[0].object
            )
        elif not own and not (mapping.record == "event" and field.meaning == "date"):
            fields[column] = meaning("property", "It describes, since no one fact goes with it.")
            continue
        if (field.meaning, field.of) in taken:
            fields[column] = meaning("property", f"Another column gives the {field.meaning}.")
        taken.add((field.meaning, field.of))
    for column in _having(fields, *IDENTIFYING):
        field = fields[column]
        firms = [each for each in parties if fields[each].type in ORGANISATIONS]
        is_of_firm = column.heading.has("company_register") and mapping.record != "part"
        is_of_firm = is_of_firm and mapping.type not in ORGANISATIONS
        if field.meaning == "identifier" and any(c.heading.has("issuer") for c in fields):
            fields[column] = meaning("property", "Another issuer may have given the same number.")
        elif party := _party_beside(column, parties):
            field.of = party.label
        elif is_of_firm and len(firms) == 1:
            field.of = firms[0].label
        elif (
            mapping.record in ("fact", "event")
            and field.meaning == "identifier"
            and not column.heading.has("register")
            and "register" not in field.why
        ):
            fields[column] = meaning("property", "It numbers the fact, and not a party.")
        elif mapping.record == "fact" and (party := _party_before(column, shape, parties)):
            field.of = party.label
            field.why += f" It is taken to belong to “{party.label}”, the party before it."
    leads = {f.group: f.of for f in reversed(fields.values()) if f.meaning == "address"}
    for column in _having(fields, "address", "address part"):
        fields[column].of = leads.get(fields[column].group)
    for column in _having(fields, "text", "property") if mapping.record == "fact" else ():
        if party := _party_beside(column, parties):
            fields[column].of = party.label


def _rank(column: Column, fields: Fields) -> tuple[bool, float, int]:
    """Of two columns with one meaning, the one that says more goes first."""
    meaning_, heading = fields[column].meaning, column.heading
    if meaning_ == "role":
        return heading.has("type") and len(heading.parts) < 2, -len(set(column.few)), 0
    is_said = heading.has(meaning_) and "value" not in column.text.lower()
    return not is_said, 0, sum(not concepts for _, concepts in heading.parts)


def _party_beside(column: Column, parties: list[Column]) -> Column | None:
    """The party that shares its wrapper, its first words or its number."""
    if column.wrapper:
        within = [
            p
            for p in parties
            if column.wrapper in (p.wrapper, p.path) or p.wrapper.startswith(f"{column.wrapper}/")
        ]
        within = within if len(within) == 1 else list(filter(is_plain, within))
        return within[0] if len(within) == 1 else None
    heading = column.heading
    alike = [
        party
        for party in parties
        if (party.heading.stem and party.heading.stem <= heading.stem)
        or (
            heading.named("roles")
            and heading.named("roles") == party.heading.named("roles")
            and heading.number == party.heading.number
        )
    ]
    if not alike and heading.number:
        alike = [each for each in parties if each.heading.number == heading.number]
        owners = [p for p in alike if any(role.kind == "ownership" for role in p.heading.roles)]
        alike = owners if owners and heading.has("share", "percent") else alike
    return max(alike, key=lambda party: len(party.heading.stem), default=None)


def _party_before(column: Column, shape: Shape, parties: list[Column]) -> Column | None:
    before = [each for each in parties if shape.columns.index(each) < shape.columns.index(column)]
    return before[-1] if before else None


def _is_of_post(shape: Shape, fields: Fields, column: Column) -> bool:
    """Whether a nested party's own fields say how it stands to the record around it."""
    posts = [each for each in _having(fields, "role", "share") if not each.wrapper]
    is_own = not column.wrapper or (is_role_noun(shape.tag) and fields[column].meaning != "amount")
    return is_own and (is_role_noun(shape.tag) or bool(posts))


def _qualified(
    column: Column, meaning_: Meaning, facts: list[FactMapping], mapping: Mapping
) -> list[FactMapping]:
    """The facts that a qualifier may go with."""
    if column.wrapper and mapping.record in ("entity", "event"):
        return []
    between_others = [each for each in facts if SELF not in (each.subject, each.object)]
    if mapping.record == "event":
        facts = between_others
    if meaning_ == "share":
        fitting = [f for f in facts if f.kind == "ownership"] or [
            f for f in facts if f.kind in ("other", "directorship")
        ][:1]
        return fitting if len(fitting) == 1 else []
    if meaning_ in (*AMOUNTS, "currency"):
        facts = [
            f
            for f in facts
            if (f.kind in _WITH_AMOUNT or f.word == CONNECTED)
            and (f.kind != "other" or mapping.record != "entity")
        ]
    if mapping.record == "entity":
        posts = [f for f in facts if f.kind != "other" or f.why.startswith("Each role")]
        own = [f for f in posts if f.subject == SELF and f.kind != "family"] or posts
        own = own or (facts if meaning_ in ("start", "end", "period") else [])
        if meaning_ == "status" and mapping.type != "Person":
            return []  # a company that has ceased says nothing of its directors
        if meaning_ == "role" and not column.heading.has("role"):
            own = [each for each in own if each.subject == SELF and each.kind != "family"]
        is_dated = meaning_ != "date" or (
            own and (own[0].kind in _WITH_AMOUNT or column.heading.is_only("date"))
        )
        return own if len(own) == 1 and is_dated else []
    if meaning_ == "role" and len(facts) > 1:
        return [each for each in facts if each.kind != "other"][:1]
    return (
        facts
        if len({each.kind for each in facts}) == 1
        else [f for f in facts if f.kind != "other"][:1]
    )
