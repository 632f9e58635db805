"""Which columns name the record itself, whole or in parts."""

from semanta.ingest.mapping.guess.formats import Fields, having
from semanta.ingest.mapping.guess.one_column import (
    BY_HEADING,
    is_a_role,
    meaning,
)
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.parties import type_of_values
from semanta.ingest.mapping.spec import (
    NAME_PARTS,
    NAMING,
    ORGANISATIONS,
    Meaning,
)


def _find_parts(fields: Fields) -> None:
    """Where nothing else names the record, "Imię beneficjenta" and "Nazwisko beneficjenta" do."""
    free = [c for c in having(fields, "text", "party") if c.is_own and not c.wrapper]
    given, family = ([c for c in free if c.heading.has(each)] for each in ("given", "family"))
    if len(given) == len(family) == 1 and given != family and not having(fields, *NAME_PARTS):
        fields[given[0]] = meaning("given name", BY_HEADING)
        fields[family[0]] = meaning("family name", BY_HEADING)


def _set_others_apart(fields: Fields) -> None:
    """A firm and a person are never two names of one thing."""
    whole = [each for each in having(fields, "name") if not each.is_declared]
    types = {column: type_of_values(column) for column in whole}
    firms = [column for column in whole if types[column] in ORGANISATIONS]
    if having(fields, *NAME_PARTS):
        others = firms
    else:
        plain = [each for each in whole if not each.heading.roles]
        others = [
            column
            for column in whole
            if (plain and column.heading.roles) or (firms and types[column] == "Person")
        ]
    for column in others:
        fields[column] = meaning("party", "It names another party.", type=types[column])


def _find_the_identified(fields: Fields) -> None:
    """A birthday or a number tells namesakes apart, but only in a record that is their own."""
    parties = [each for each in having(fields, "party") if not each.wrapper]
    people = [each for each in parties if fields[each].type == "Person"]
    firms = [each for each in parties if each.heading.is_only("company", "name")]
    if len(firms) != 1 or having(fields, *NAMING, "amount") or len(parties) < 2:
        return
    own = [each.heading for each in fields if not each.wrapper and each.samples]
    is_personal = any(each.has("birth", "person_register") for each in own)
    if is_personal and len(people) == 1 and len(parties) == 2 and people != firms:
        fields[people[0]] = meaning("name", "The record has this person's own details.")
    elif any(
        each.is_only("company_register", "company") and each.has("company_register") for each in own
    ):
        fields[firms[0]] = meaning("name", "The record has this firm's own number.")


def settle_names(fields: Fields) -> None:
    """ "Nom" beside "Prénom" is the family name, and "Nombre" beside "Apellido" the given one."""
    _find_parts(fields)
    _set_others_apart(fields)
    _find_the_identified(fields)
    parts = {fields[each].meaning for each in having(fields, *NAME_PARTS)} - {"middle name"}
    whole = [c for c in having(fields, "name") if c.heading.is_only("name") and not c.is_declared]
    if len(parts) == 1 and len(whole) == 1 and whole[0].part(lambda text: " " in text) < 0.5:
        other: Meaning = "family name" if parts == {"given name"} else "given name"
        fields[whole[0]] = meaning(other, "It stands beside the other part of the name.")
    if not having(fields, "name", *NAME_PARTS):
        has_many = any(each.is_repeated for each in having(fields, "party"))
        for column in having(fields, "role", "text", "property"):
            is_title = column.heading.is_only("title") and fields[column].meaning != "property"
            is_title = is_title or (has_many and column.heading.is_only("subject"))
            is_title = is_title and column.variety > 0.75 and not column.wrapper
            if is_title and column.part(lambda text: text.count(" ") > 1) > 0.5:
                fields[column] = meaning("name", BY_HEADING)
        return
    # In a post, a title such as "Analyst" names nothing.
    for column in (c for c in having(fields, "name") if c.heading.is_only("title")):
        is_post = any(
            role.kind in ("employment", "directorship", "membership")
            and (role.side == "object" or role.name == "employee")
            for each in having(fields, "party")
            for role in each.heading.roles
        )
        is_post = is_post or column.part(is_a_role) > 0.5
        if not column.is_declared and (
            is_post or "employment" in read_heading(column.record_tag).named("kinds")
        ):
            fields[column] = meaning("role", "It is the title of a post.")
