"""The shapes that a definition can have, before its names are looked up."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from semanta.base import iris as v


class Fault(Exception):
    """What is wrong with one definition."""


class NameForm(NamedTuple):
    """A property, class, entity or other definition, by its IRI or as text."""

    text: str
    is_iri: bool

    def __str__(self) -> str:
        return v.local_name(self.text.rstrip("/#")) if self.is_iri else self.text


@dataclass(frozen=True)
class Combination:
    kind: Literal["or", "and", "chain", "inverse"]
    members: tuple["Form", ...]
    same_object: bool = False


@dataclass(frozen=True)
class FieldPath:
    path: str


class NodeForm(NamedTuple):
    name: str
    classes: tuple[NameForm, ...]
    entities: tuple[NameForm, ...]
    at_least: int


class EdgeForm(NamedTuple):
    start: str
    relation: "Form"
    end: str | None
    transitive: bool
    equivalents: tuple["Form", ...]
    inverses: tuple["Form", ...]


@dataclass(frozen=True)
class TemplateForm:
    nodes: tuple[NodeForm, ...]
    edges: tuple[EdgeForm, ...]
    subject: str
    object: str | None


Form = NameForm | Combination | FieldPath | TemplateForm
