"""What a mapping says. Both the user's files and the guesser give these."""

from typing import Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

from semanta.base.iris import SEM
from semanta.model.results import FactKind

SELF, PARENT = ".", ".."
"""As a party of a fact: the record itself, and the thing that it lies within."""
GIVEN = "Your mapping says so."
"""The reason for whatever was not guessed."""

EntityType = Literal[
    "Person", "Company", "Organization", "Address", "Account", "Asset", "Document", "Event"
]
RecordKind = Literal["entity", "event", "fact", "part", "list", "description"]
"""An entity or event is a node. A fact or part speaks of others. The rest join nobody."""
Meaning = Literal[
    "name", "given name", "middle name", "family name", "alias", "id",
    "party", "key",
    "identifier", "phone", "email", "account", "address", "address part",
    "role", "start", "end", "date", "period", "share", "amount", "currency",
    "status", "amount received", "signed amount", "direction",
    "text", "property", "nested",
]  # fmt: skip

FACT_KINDS: tuple[FactKind, ...] = get_args(FactKind)
ENTITY_TYPES: tuple[EntityType, ...] = get_args(EntityType)
ORGANISATIONS: tuple[EntityType, ...] = ("Company", "Organization")
TYPE_IRIS = tuple(SEM + each for each in ENTITY_TYPES)
MEANINGS: tuple[Meaning, ...] = get_args(Meaning)
NAME_PARTS: tuple[Meaning, ...] = ("given name", "middle name", "family name")
NAMING: tuple[Meaning, ...] = ("name", *NAME_PARTS, "alias")
PARTIES: tuple[Meaning, ...] = ("party", "key")
IDENTIFYING: tuple[Meaning, ...] = ("identifier", "phone", "email", "account", "address")
DATES: tuple[Meaning, ...] = ("start", "end", "date", "period")
AMOUNTS: tuple[Meaning, ...] = ("amount", "amount received", "signed amount")
QUALIFIERS: tuple[Meaning, ...] = (
    "role", "status", *DATES, "share", *AMOUNTS, "currency", "direction",
)  # fmt: skip


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, populate_by_name=True)

    why: str = ""
    """The grounds of a guess. A saved mapping has them as comments."""


class FieldMapping(_Table):
    meaning: Meaning = Field(validation_alias="is", serialization_alias="is")
    of: str | None = None
    """The party that it is about, if not the record's own thing, or all of its facts."""
    type: EntityType | None = None
    group: str = ""
    """Parts of an address with the same group make one address."""
    refers_to: str | None = None
    """For a key: the field of other records that has the same value."""
    tables: list[str] = []
    """And what those records are called, if not all that have such a field are meant."""
    order: Literal["DMY", "MDY", "YMD"] | None = None
    decimal: Literal[".", ","] | None = None
    unit: Literal["percent", "fraction"] | None = None
    currency: str | None = Field(default=None, pattern="^[A-Z]{3}$")
    scale: int = Field(default=1, ge=1, le=10**12)


class FactMapping(_Table):
    kind: FactKind = "other"
    subject: str
    object: str
    word: str = Field(default="", max_length=200)
    """What the subject is to the object, or does to it: "tenant", "flows into"."""
    directed: bool = True


class Mapping(_Table):
    """For one shape of record: tables with these headings, or elements with this tag."""

    files: str | None = None
    tag: str | None = None
    within: str | None = None
    headings: list[str] = []
    record: RecordKind | None = Field(default=None, validation_alias="is", serialization_alias="is")
    type: EntityType | None = None
    noun: str = Field(default="", max_length=200)
    """What to call one that has no name."""
    about: str | None = None
    """For a fact or part: the party that its other fields speak of."""
    fields: dict[str, FieldMapping] = {}
    facts: list[FactMapping] | None = None
    """If left out, they are guessed from the fields."""
