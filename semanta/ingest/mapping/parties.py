"""Whether the values of a column are people or organisations, judged by how they are written."""

from functools import cache, lru_cache

from semanta.base.names.compare import familiar_forms
from semanta.base.names.parser import Sort, could_be_a_name, read_name, sort_of_tag
from semanta.base.text.normalize import singular, tag_words, word_set
from semanta.ingest.mapping.headings import Heading, read_heading
from semanta.ingest.mapping.identifiers import country_code
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import EntityType
from semanta.ingest.mapping.vocabulary import read_data, vocabulary

_MOST = 0.6


@cache
def _words(listed: str) -> frozenset[str]:
    return word_set(read_data("name_words.toml")[listed])


@lru_cache(maxsize=1 << 14)
def type_of_name(text: str) -> EntityType | None:
    """A person needs only to be written like one, so one value proves little.

    >>> [type_of_name(each) for each in ("Vantor GmbH", "Aurum Trust", "Ivo Brandt", "Light Blue")]
    ['Company', 'Organization', 'Person', None]
    """
    if not could_be_a_name(text) or not (name := read_name(text)).words:
        return None
    if name.legal_form or name.words[0] in _words("leading_forms"):
        return "Company"
    if len(name.words) > 1 and not _words("organisations").isdisjoint(name.words):
        return "Organization"
    if name.sort == Sort.PERSON:
        return "Person"
    if not 1 < len(name.words) < 5 or name.looks_impersonal or text.split()[-1].islower():
        return None
    is_common = not _words("common").isdisjoint(name.words) or any(
        (word,) in vocabulary().concepts for word in name.words if len(word) > 3
    )
    return None if is_common or country_code(text) else "Person"


def _is_organisation(text: str) -> bool:
    return type_of_name(text) in ("Company", "Organization")


def _is_surely_a_person(text: str) -> bool:
    name = read_name(text)
    return type_of_name(text) == "Person" and (
        name.sort == Sort.PERSON or bool(familiar_forms(name.words[0]))
    )


def holds_parties(column: Column, *, surely: bool = False) -> bool:
    """By its values alone. Names of people are varied, unlike "Light Blue" or "North West".

    `surely` asks for legal forms, initials or known given names among them.
    """
    if column.part(type_of_name) < _MOST:
        return False
    is_shown = column.part(_is_organisation) + column.part(_is_surely_a_person) >= 0.25
    return is_shown or (not surely and column.variety >= 0.75 and len(column.samples) > 1)


def type_of_values(column: Column) -> EntityType | None:
    """None where people and companies are mixed."""
    people = column.part(lambda text: type_of_name(text) == "Person")
    companies = column.part(lambda text: type_of_name(text) == "Company")
    organisations = column.part(_is_organisation)
    if people >= _MOST and not organisations:
        return "Person"
    if organisations >= _MOST and people < 0.1:
        return "Company" if companies >= _MOST else "Organization"
    return None


def type_of_heading(heading: Heading) -> EntityType | None:
    """Only words for a sort of thing count. An owner or a director may be of either."""
    if heading.has("person") != heading.has("company", "bank"):
        return "Person" if heading.has("person") else "Organization"
    return "Asset" if heading.ends_in("fields.thing") else None


def is_role_noun(text: str) -> bool:
    """Whether it says what someone is to another: "cosponsor", but not "person" or "school"."""
    heading = read_heading(text)
    if heading.roles or heading.head_is("roles."):
        return True
    return sort_of_tag(text) in (Sort.PERSON, Sort.OPEN) and not heading.has("person")


def is_plain(column: Column) -> bool:
    """Whether its heading says what sort of thing it names, and no role."""
    return column.heading.is_only("company", "person", "thing", "id", "name", "register")


def inner_thing(tags: list[str], column: Column) -> str:
    """Of the tags around a column, the last that stands for one party, event or document.

    A plural such as `officers` only groups, and `job` or `lease` is the fact itself.
    """
    for tag in reversed(tags):
        heading, last = read_heading(tag), tag_words(tag)[-1:]
        if not last or singular(last[0]) != last[0] or heading.stem <= column.heading.stem:
            continue
        if heading.roles and heading.roles == column.heading.roles:
            continue  # "soci/socio"
        is_occasion = heading.ends_in("records.event") or heading.ends_in("records.document")
        if (is_occasion or is_role_noun(tag)) and not heading.is_only("group"):
            return tag
    return ""
