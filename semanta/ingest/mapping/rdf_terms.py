"""What the well-known RDF properties and classes say, from `rdf_properties.toml`."""

from functools import cache
from typing import cast

from semanta.base.text.normalize import last_part
from semanta.ingest.mapping.headings import read_heading
from semanta.ingest.mapping.spec import Meaning
from semanta.ingest.mapping.vocabulary import PartyRole, read_data, vocabulary

_QUALIFYING = {
    "start": "start", "end": "end", "currency": "currency", "share": "share", "percent": "share",
    "amount": "amount", "role": "role", "job": "role", "title": "role", "date": "date",
}  # fmt: skip


@cache
def _table(name: str) -> dict[str, str]:
    """For each IRI, the key that it is listed under."""
    data = read_data("rdf_properties.toml")
    return {
        namespace + local: key
        for key, listed in data[name].items()
        for prefix, _, local in (each.partition(":") for each in listed.split())
        for namespace in data["prefixes"][prefix]
    }


@cache
def known_properties() -> dict[str, PartyRole]:
    """The role of each one's subject."""
    roles = vocabulary().roles
    return {
        iri: roles[key[1:]].opposite if key.startswith("^") else roles[key]
        for iri, key in _table("roles").items()
    }


def known_qualifiers() -> dict[str, Meaning]:
    return cast(dict[str, Meaning], _table("qualifiers"))


def qualifier_of(iri: str) -> str:
    """What a relating node's property gives, by its name if it is not a well-known one."""
    heading = read_heading(last_part(iri))
    said = next((each for each in _QUALIFYING if heading.has(each)), "")
    return known_qualifiers().get(iri) or _QUALIFYING.get(said, "")


def only_qualifies(iri: str) -> bool:
    """Whether what it leads to is no party, though it may have an IRI."""
    return iri in known_qualifiers() or read_heading(last_part(iri)).is_only("currency", "role")


def relating_classes() -> list[str]:
    return list(_table("classes"))
