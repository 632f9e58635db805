"""Nodes, and the statements and places in documents that say something of them."""

from dataclasses import dataclass, field
from typing import Literal

from semanta.model.results.base import Result

NodeKind = Literal["class", "property", "instance", "record", "value"]
FactKind = Literal[
    "ownership", "directorship", "employment", "membership", "family", "associate",
    "representation", "payment", "debt", "contract", "communication", "listing", "other",
]  # fmt: skip
IdentifiedBy = Literal[
    "structure", "tag", "value", "reference", "confirmed", "iri", "identifier", "name",
    "possible match",
]  # fmt: skip
"""From the surest down."""


@dataclass(frozen=True)
class Node(Result):
    """A class, property, instance, record or value. Its `id` can be asked for again."""

    id: str
    label: str
    kind: NodeKind
    types: tuple[str, ...]


@dataclass(frozen=True)
class StatementEvidence(Result):
    """An RDF statement. An inferred one follows from the statements listed after it."""

    layer: Literal["class", "object"]
    source: str
    subject: str
    predicate: str
    object: str
    inferred: bool
    graph: str | None
    datatype: str | None
    language: str | None
    trust: float | None = None


@dataclass(frozen=True)
class DocumentEvidence(Result):
    """An element or attribute of a document, and how the entities in it were recognised.

    In a table it also has a `row` and `column`; in JSON, a `pointer`.
    """

    layer: Literal["document"]
    source: str
    line: int
    xpath: str
    namespaces: dict[str, str] = field(hash=False)
    row: int | None
    column: str | None
    pointer: str | None
    text: str
    identified_by: IdentifiedBy
    recognition: tuple[str, ...]
    trust: float | None = None


Evidence = StatementEvidence | DocumentEvidence


@dataclass(frozen=True)
class StatedFact(Result):
    """One thing that is stated of two nodes, which are given by their ids.

    The subject is the owner, officer, employee, member, payer, creditor, buyer or sender. Dates are
    ISO, and only as exact as the source. A share is from 0 to 1, and an amount is a decimal.
    """

    kind: FactKind
    subject: str
    object: str
    role: str | None
    start: str | None
    end: str | None
    date: str | None
    share: float | None
    share_max: float | None
    amount: str | None
    currency: str | None
    directed: bool
    """False where the source does not say which of the two is the subject."""
    sentence: str
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Record(Result):
    """An element that describes an entity for certain."""

    source: str
    line: int
    xpath: str
    namespaces: dict[str, str] = field(hash=False)
    row: int | None
    column: str | None
    pointer: str | None
    identified_by: IdentifiedBy


@dataclass(frozen=True)
class Hit(Result):
    """A node that an XPath selects, with its text. A computed value has only a source and text."""

    source: str
    line: int | None
    xpath: str | None
    namespaces: dict[str, str] = field(hash=False)
    row: int | None
    column: str | None
    pointer: str | None
    text: str
