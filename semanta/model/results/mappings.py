"""How each shape of record is read, and what came of changing that."""

from dataclasses import dataclass

from semanta.model.results.base import Answer, Result
from semanta.model.results.evidence import FactKind, StatedFact


@dataclass(frozen=True)
class MappedField(Result):
    """A column, or the elements at one path. Its `format` has a mapping's keys, such as `order`."""

    label: str
    meaning: str
    of: str | None
    """The party that it is about. If null, it is about its record or all of that record's facts."""
    format: dict[str, str | int | tuple[str, ...]]
    why: str
    examples: tuple[str, ...]


@dataclass(frozen=True)
class FactRule(Result):
    """Each party is a field's label, `.` for the record, or `..` for the one around it."""

    kind: FactKind
    subject: str
    object: str
    word: str
    directed: bool
    why: str


@dataclass(frozen=True)
class MappedShape(Result):
    """Records that are read alike. `origin` is the user's file, or null if all is guessed."""

    id: str
    name: str
    within: str | None
    sources: tuple[str, ...]
    """At most the first 200."""
    records: int
    record: str
    """What each is taken for: `entity`, `event`, `fact`, `part`, `list` or `description`."""
    type: str | None
    why: str
    origin: str | None
    fields: tuple[MappedField, ...]
    rules: tuple[FactRule, ...]
    facts: tuple[StatedFact, ...]
    """The first few."""
    total_facts: int
    notes: tuple[str, ...]
    """On the cells that could not be read."""


@dataclass(frozen=True)
class MappingResult(Answer):
    """How the documents are read."""

    shapes: tuple[MappedShape, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class SavedMappings(Answer):
    """The files that were written or deleted. What they had before is `kept` at these paths."""

    files: tuple[str, ...]
    kept: tuple[str, ...]
    warnings: tuple[str, ...]
