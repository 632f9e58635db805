"""The answers: frozen objects whose `to_dict()` is the JSON of the command line and of HTTP."""

from dataclasses import dataclass, field
from typing import Any, Literal

NodeKind = Literal["class", "property", "instance", "record", "value"]
LinkKind = Literal[
    "class-attribute", "parent-child", "linked classes", "co-classes", "sibling", "shared value"
]
IdentifiedBy = Literal[
    "iri", "identifier", "name", "possible match", "reference", "structure", "value", "tag"
]
Stopped = Literal["time", "cap", "pruned"]


@dataclass(frozen=True)
class Result:
    def to_dict(self) -> dict[str, Any]:
        """The same content as plain JSON types."""
        return {name: _plain(value) for name, value in vars(self).items()}


def _plain(value: Any) -> Any:
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return dict(value) if isinstance(value, dict) else value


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


@dataclass(frozen=True)
class DocumentEvidence(Result):
    """An element or attribute of a document, and how the entities in it were recognised."""

    layer: Literal["document"]
    source: str
    line: int
    xpath: str
    namespaces: dict[str, str] = field(hash=False)
    text: str
    identified_by: IdentifiedBy
    recognition: tuple[str, ...]


Evidence = StatementEvidence | DocumentEvidence


@dataclass(frozen=True)
class Step(Result):
    """All that joins two nodes. `forward` is false where the label reads against the link."""

    label: str
    forward: bool
    cost: float
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Membership(Result):
    """Why a link's first or last node belongs to what was asked for."""

    node: Node
    match: Node
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Example(Result):
    """Instances that bear out a link of the schema."""

    explanation: str
    nodes: tuple[Node, ...]
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Link(Result):
    """Distinct nodes joined by steps. The cost is that of the steps and the inner nodes."""

    id: str
    cost: float
    explanation: str
    kinds: tuple[LinkKind, ...]
    direct: bool
    nodes: tuple[Node, ...]
    steps: tuple[Step, ...]
    memberships: tuple[Membership, ...]
    examples: tuple[Example, ...]


@dataclass(frozen=True)
class End(Result):
    """What was typed, and every node that it matched."""

    query: str
    matches: tuple[Node, ...]


@dataclass(frozen=True)
class LinkResult(Result):
    """Links, cheapest first. `complete` says that they are exactly the best ones asked for."""

    ends: tuple[End, ...]
    span: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]
    links: tuple[Link, ...]


@dataclass(frozen=True)
class Fact(Result):
    """One thing said about an entity. `forward` is false where the entity is the object."""

    label: str
    forward: bool
    node: Node
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Record(Result):
    """An element that describes an entity for certain."""

    source: str
    line: int
    xpath: str
    namespaces: dict[str, str] = field(hash=False)
    identified_by: IdentifiedBy


@dataclass(frozen=True)
class EntityResult(Result):
    """The best-connected match of a name. `matches` lists its namesakes too."""

    entity: Node
    matches: tuple[Node, ...]
    names: tuple[str, ...]
    facts: tuple[Fact, ...]
    records: tuple[Record, ...]
    complete: bool
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Problem(Result):
    """An error kept the file from loading; a warning means it loaded, but not quite as written."""

    severity: Literal["error", "warning"]
    line: int | None
    message: str

    def describe(self, source: str) -> str:
        place = source if self.line is None else f"{source}, line {self.line}"
        return f"{place}: {self.message}"


@dataclass(frozen=True)
class SourceStatus(Result):
    """What came of reading one file."""

    source: str
    loaded: bool
    statements: int
    records: int
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class Status(Result):
    """Every source, and the size of the graph that they make."""

    sources: tuple[SourceStatus, ...]
    statements: int
    records: int
    nodes: int
    steps: int
    warnings: tuple[str, ...]
