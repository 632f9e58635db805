"""What columns mean beside each other: parts of addresses, and who is a party."""

from collections import defaultdict

from semanta.base.text.grammar import is_verb
from semanta.ingest.mapping.dates import read_date
from semanta.ingest.mapping.guess.formats import Fields, having
from semanta.ingest.mapping.guess.keys import end_of
from semanta.ingest.mapping.guess.names import settle_names
from semanta.ingest.mapping.guess.one_column import (
    ADDRESS_PARTS,
    BY_VALUES,
    guess_field,
    is_code,
    meaning,
)
from semanta.ingest.mapping.guess.statements import mark_statement
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.numbers import read_amount
from semanta.ingest.mapping.parties import holds_parties, type_of_values
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    DATES,
    IDENTIFYING,
    NAMING,
    PARTIES,
)

_ADDRESS_CONCEPTS = {f"fields.{each}" for each in (*ADDRESS_PARTS, "id", "name")} | {"other.filler"}


def guess_columns(shape: Shape) -> Fields:
    fields = {
        column: meaning("nested", "These are records of their own.")
        if column.child
        else guess_field(column)
        for column in shape.columns
    }
    settle_names(fields)
    _find_period(fields)
    _find_land(fields)
    _gather_addresses(fields)
    if shape.is_table and shape.heading.is_only("address") and not having(fields, *NAMING, "party"):
        for column in having(fields, "address")[:1] if having(fields, "id") else ():
            fields[column] = meaning("name", "Each record is an address that others refer to.")
    mark_statement(fields)
    _find_campaign(fields)
    # "Common Stock" is written like a name. Only a record that lacks parties may need it for one.
    meanings = [each.meaning for each in fields.values()]
    is_whole = "nested" in meanings or bool(having(fields, *NAMING))
    for column in having(fields, "party") if is_whole else ():
        is_related = any(
            each.heading.own_words & column.heading.own_words for each in having(fields, "role")
        )
        if (
            fields[column].why == BY_VALUES
            and not is_related
            and not holds_parties(column, surely=True)
        ):
            fields[column] = meaning("text", "It may hold names, so known ones in it count.")
    if len(parties := having(fields, "party")) == 1 and not having(fields, "id", *NAMING):
        for column in having(fields, "property"):  # "Firma" and "Firma Nr"
            is_its = column.heading.has("id") and column.heading.stem == parties[0].heading.stem
            if is_its and column.variety == 1:
                fields[column] = meaning("id", "It numbers the one party of each record.")
    for column in having(fields, "party") if having(fields, *NAMING) else ():
        if column.heading.is_only("bank") and not column.wrapper and not having(fields, "role"):
            fields[column] = meaning("property", "A bank's many customers are strangers.")
    return fields


def _find_period(fields: Fields) -> None:
    """Of two dates in an unknown language, a later one that some records lack is an end."""
    dates = having(fields, *DATES)
    if len(dates) != 2 or dates != having(fields, "date") or having(fields, "amount"):
        return
    first, second = (sorted(filter(None, map(read_date, each.samples))) for each in dates)
    is_open = len(second) < len(first) and dates[0].wrapper == dates[1].wrapper
    if is_open and second and second[0] > first[0] and having(fields, "role"):
        fields[dates[0]] = meaning("start", "It is the earlier of a role's two dates.")
        fields[dates[1]] = meaning(
            "end", "It is the later of a role's two dates, and some lack it."
        )


def _find_land(fields: Fields) -> None:
    """In a land register, the address is what the owner owns, and not where the owner lives."""
    addresses = having(fields, "address")
    is_owned = any("owner" in each.heading.named("roles") for each in having(fields, "party"))
    is_land = any(each.heading.has("land") for each in fields) and not having(fields, *NAMING)
    if addresses and is_owned and is_land and not addresses[0].heading.named("roles"):
        fields[addresses[0]] = meaning("party", "It is the land that is owned.", type="Address")


def _find_campaign(fields: Fields) -> None:
    """A political party only describes a person, but it is what a donor gives to."""
    roles = {role.name for each in having(fields, *PARTIES) for role in each.heading.roles}
    if "donor" not in roles or roles & {"recipient", "payee"} or having(fields, *NAMING):
        return
    free = having(fields, "party", "property", "text")
    campaigns = [c for c in free if c.heading.is_only("campaign", "name") and c.samples]
    for column in (each for each in campaigns if each.heading.has("campaign")):
        is_first = column is campaigns[0]
        why = "It is who the donor gave to." if is_first else "It describes who the donor gave to."
        fields[column] = meaning("party" if is_first else "property", why)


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
    free = having(fields, "text", "property", *IDENTIFYING, "id")
    parties, is_named = having(fields, *PARTIES), bool(having(fields, *NAMING))
    ends = {
        end: [c for c in (*parties, *free) if end_of(c) == end and c.samples]
        for end in ("from", "to")
    }
    if all(ends.values()):
        pair = [each[0] for each in ends.values()]
        has_others = any(c not in pair for c in parties) or any(
            c.text.lower() not in ("label", "title", "name") or holds_parties(c)
            for c in having(fields, *NAMING)
        )
        is_telling = all(
            c in parties or fields[c].meaning in IDENTIFYING or holds_parties(c) for c in pair
        )
        for column in pair if is_telling or not has_others else ():
            if column not in parties:
                fields[column] = meaning(
                    "party", "It is one end of an edge.", type=type_of_values(column)
                )
        for column in ends["to"][1:]:
            if column.part(lambda text: "@" in text) > 0.5:
                fields[column] = meaning("party", "It has further recipients.")
        for column in (c for c in having(fields, "amount") if c.text.lower() == "value"):
            is_money = having(fields, "currency") or "payment" in shape.heading.named("kinds")
            if not is_money and not column.part(_has_currency):
                fields[column] = meaning("property", "An edge's bare value may be any weight.")
        for column in (c for c in having(fields, "property", "text") if c.heading.is_only("type")):
            if column.part(lambda text: is_verb(text.lower()) and not text.endswith("ected")) > 0.5:
                fields[column] = meaning("role", "Its values say what each edge is.")
    for column in having(fields, "phone", "email", "account"):
        roles = set(column.heading.named("roles"))
        is_alone = not any(
            roles & set(each.heading.named("roles")) for each in having(fields, *PARTIES)
        )
        if roles and is_alone and not is_named:
            fields[column] = meaning("party", "Nothing else names this party.")
    for column in having(fields, "text", "identifier") if not is_named else ():
        if column.known >= 0.5 and not column.heading.has("text") and not is_code(column):
            fields[column] = meaning("party", "Its values are names that other sources have.")
    # Beside its key, a party's name only repeats it.
    keyed = {each.heading.stem for each in having(fields, "key") if each.heading.stem}
    for column in having(fields, "party"):
        if column.heading.stem in keyed and not column.child:
            fields[column] = meaning("property", "It repeats what the key refers to.")


def _has_currency(text: str) -> bool:
    return bool((found := read_amount(text) or read_amount(text, ".")) and found[1])
