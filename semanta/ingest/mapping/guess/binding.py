"""Whom, or which fact, each qualifier and identifier is about."""

from itertools import takewhile

from semanta.ingest.mapping.guess.formats import Fields, having
from semanta.ingest.mapping.guess.one_column import (
    meaning,
)
from semanta.ingest.mapping.parties import is_plain, is_role_noun
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    AMOUNTS,
    IDENTIFYING,
    NAMING,
    ORGANISATIONS,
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


def bind_columns(shape: Shape, fields: Fields, mapping: Mapping, is_nested: bool) -> None:
    """Say whom each qualifier and identifier is about. One that is about nobody only describes."""
    facts, parties = mapping.facts or [], having(fields, *PARTIES)
    labels = [each.label for each in fields]
    taken: set[tuple[str, str | None]] = set()
    for column in sorted(having(fields, *QUALIFIERS), key=lambda each: _rank(each, fields)):
        field, party = fields[column], _party_beside(column, parties)
        own = [f for f in facts if party and party.label in (f.subject, f.object)]
        if own and (len(facts) > 1 or (column.wrapper and mapping.record == "entity")):
            field.of = party.label if party else None
        elif (
            is_nested
            and mapping.record == "entity"
            and not own
            and _is_of_post(shape, fields, column)
        ):
            field.of = PARENT
        elif len(own := _qualified(column, field.meaning, labels, mapping)) == 1 < len(facts):
            field.of = _telling_party(own[0], mapping)
        elif not own and not (mapping.record == "event" and field.meaning == "date"):
            fields[column] = meaning("property", "It describes, since no one fact goes with it.")
            continue
        if (field.meaning, field.of) in taken:
            fields[column] = meaning("property", f"Another column gives the {field.meaning}.")
        taken.add((field.meaning, field.of))
    for column in having(fields, *IDENTIFYING):
        field = fields[column]
        firms = [each for each in parties if fields[each].type in ORGANISATIONS]
        if field.meaning == "identifier" and any(c.heading.has("issuer") for c in fields):
            fields[column] = meaning("property", "Another issuer may have given the same number.")
        elif party := _party_beside(column, parties):
            field.of = party.label
        elif len(firms) == 1 and _is_of_firm(column, firms[0], fields, mapping):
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
    for column in having(fields, "address", "address part"):
        fields[column].of = leads.get(fields[column].group)
    for column in having(fields, "text", "property") if mapping.record == "fact" else ():
        if party := _party_beside(column, parties):
            fields[column].of = party.label


def _telling_party(fact: FactMapping, mapping: Mapping) -> str:
    """The party by which this fact is told from the record's others."""
    ends = [label for each in mapping.facts or () for label in (each.subject, each.object)]
    named = [each for each in (fact.subject, fact.object) if each not in (SELF, PARENT)]
    return min(named or [fact.object], key=ends.count)


def _is_of_firm(column: Column, firm: Column, fields: Fields, mapping: Mapping) -> bool:
    """In a list of people, a number may be their firm's. Its heading or its place shows that."""
    if mapping.record == "part" or mapping.type in ORGANISATIONS:
        return False
    if column.heading.has("company_register", "person_register"):
        return column.heading.has("company_register")
    place = list(fields).index
    distances = [abs(place(column) - place(each)) for each in having(fields, *NAMING)]
    is_nearer = place(column) == place(firm) + 1 and min(distances, default=0) >= 1
    return is_nearer and column.heading.has("register") and not column.heading.has("person")


def _rank(column: Column, fields: Fields) -> tuple[bool, float, int]:
    """Of two columns with one meaning, the one that says more goes first."""
    meaning_, heading = fields[column].meaning, column.heading
    if meaning_ == "role":
        is_vague = heading.has("type") and len(heading.parts) < 2
        return is_vague or heading.is_former, len(heading.own_words), -len(set(column.few))
    is_said = heading.has(meaning_) and "value" not in column.text.lower()
    return not is_said, heading.is_former, sum(not concepts for _, concepts in heading.parts)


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
    alike = alike or [p for p in parties if p.heading.own_words & heading.own_words]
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
    posts = [each for each in having(fields, "role", "share") if not each.wrapper]
    is_own = not column.wrapper or (is_role_noun(shape.tag) and fields[column].meaning != "amount")
    kinds = {role.kind for each in having(fields, "party") for role in each.heading.roles}
    own_kind = "ownership" if fields[column].meaning == "share" else "employment"
    if own_kind in kinds and not is_role_noun(shape.tag):
        return False  # it names its own holder or employer
    return is_own and (is_role_noun(shape.tag) or bool(posts))


def _qualified(
    column: Column, meaning_: Meaning, labels: list[str], mapping: Mapping
) -> list[FactMapping]:
    """The facts that a qualifier may go with. `labels` are those of all columns, in order."""
    facts = mapping.facts or []
    if meaning_ in ("role", *AMOUNTS) and sum(not each.directed for each in facts) > 1:
        return []  # it would be said of every pair
    if column.wrapper and mapping.record in ("entity", "event"):
        return []
    between_others = [each for each in facts if SELF not in (each.subject, each.object)]
    if mapping.record == "event":
        facts = between_others
    if meaning_ == "share":
        fitting = [f for f in facts if f.kind == "ownership"] or [
            f for f in facts if f.kind in ("other", "directorship")
        ][:1]
        before = list(takewhile(lambda label: label != column.label, labels))
        fitting = fitting if len(fitting) == 1 else [f for f in fitting if f.subject in before]
        return fitting if len(fitting) == 1 else []
    if meaning_ in (*AMOUNTS, "currency"):
        facts = [
            f
            for f in facts
            if (f.kind in _WITH_AMOUNT or f.word == CONNECTED)
            and (f.kind != "other" or mapping.record != "entity")
        ]
        facts = [f for f in facts if f.kind != "debt" or not column.heading.has("price")]
    if mapping.record == "entity":
        posts = [f for f in facts if f.kind != "other" or f.why.startswith("Each role")]
        own = [f for f in posts if f.subject == SELF and f.kind != "family"] or posts
        own = own or (facts if meaning_ in ("start", "end", "period") else [])
        if meaning_ == "role" and not column.heading.has("role"):
            own = [each for each in own if each.subject == SELF and each.kind != "family"]
        is_dated = meaning_ != "date" or (
            own and (own[0].kind in _WITH_AMOUNT or column.heading.is_only("date"))
        )
        return own if len(own) == 1 and is_dated else []
    if meaning_ == "role" and len(facts) > 1:
        known = [each for each in facts if each.kind != "other"]
        jobs = [each for each in known if each.kind == "employment" and column.heading.has("job")]
        return (jobs or known)[:1]
    return (
        facts
        if len({each.kind for each in facts}) == 1
        else [f for f in facts if f.kind != "other"][:1]
    )
