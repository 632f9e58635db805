"""What the look-ups of the three layers give, beside nodes and truth values."""

from dataclasses import dataclass
from typing import Literal

from semanta.model.results.base import Answer, Result
from semanta.model.results.evidence import Evidence, Hit, Node, StatementEvidence

SchemaKind = Literal["class-property", "property-property", "class-class"]
SchemaCase = Literal[
    "attribute", "link", "transitive link", "same class", "same instance", "hierarchy",
    "inverse", "matching values", "linked",
]  # fmt: skip


@dataclass(frozen=True)
class SchemaRelation(Result):
    """One way in which two classes or properties are related."""

    kind: SchemaKind
    case: SchemaCase
    explanation: str
    nodes: tuple[Node, ...]
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Container(Result):
    """An `rdf:Bag`, `rdf:Seq`, `rdf:Alt` or RDF list, with its members in order."""

    node: Node
    members: tuple[Node, ...]


@dataclass(frozen=True)
class CommonNode(Result):
    """A field that two documents both have, with the same name and value."""

    name: str
    one: Hit
    other: Hit


@dataclass(frozen=True)
class DocumentMatch(Result):
    """How alike two documents are. `similarity` is the share of all their paths that both have."""

    similarity: float
    paths: tuple[str, ...]
    entities: tuple[Node, ...]
    segments: tuple[Node, ...]


Found = (
    Node
    | StatementEvidence
    | SchemaRelation
    | Container
    | CommonNode
    | DocumentMatch
    | Hit
    | str
    | bool
)


@dataclass(frozen=True)
class LookupResult(Answer):
    """What a look-up gave. One that gives a single thing has a single result."""

    results: tuple[Found, ...]
    warnings: tuple[str, ...]
