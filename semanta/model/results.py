"""The answers: frozen objects whose `to_dict()` is the JSON of the command line and of HTTP."""

from dataclasses import dataclass, field
from typing import Any, Literal

NodeKind = Literal["class", "property", "instance", "record", "value"]
LinkKind = Literal[
    "class-attribute", "parent-child", "linked classes", "co-classes", "sibling", "shared value",
    "common parent", "matching segment", "through a hint",
]  # fmt: skip
IdentifiedBy = Literal[
    "structure", "tag", "value", "reference", "confirmed", "iri", "identifier", "name",
    "possible match",
]  # fmt: skip
"""From the surest down."""
Verdict = Literal["confirmed", "rejected"]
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
class Hint(Node):
    """A class, property or instance that lies `span` steps from an entity."""

    span: int

    @classmethod
    def of(cls, node: Node, span: int) -> "Hint":
        return cls(node.id, node.label, node.kind, node.types, span)


@dataclass(frozen=True)
class HintQuery(Result):
    """An XPath 2.0 query that was made from a hint, and the sources in which it found it."""

    xpath: str
    hint: Node
    sources: tuple[str, ...]


@dataclass(frozen=True)
class LinkResult(Result):
    """Links, cheapest first. `complete` says that they are exactly the best ones asked for."""

    ends: tuple[End, ...]
    span: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]
    links: tuple[Link, ...]
    hints: tuple[Hint, ...]
    queries: tuple[HintQuery, ...]


@dataclass(frozen=True)
class HintsResult(Result):
    """What lies around an entity, nearest first. `complete` is false if the limit cut a list."""

    matches: tuple[Node, ...]
    span: int
    classes: tuple[Hint, ...]
    properties: tuple[Hint, ...]
    instances: tuple[Hint, ...]
    queries: tuple[HintQuery, ...]
    complete: bool
    warnings: tuple[str, ...]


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


@dataclass(frozen=True)
class XPathResult(Result):
    """What an XPath gives in each document, in order."""

    results: tuple[Hit, ...]
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Doubt(Result):
    """A name in a document that may be one of the `candidates`. Decide it by its `place`."""

    place: str
    name: str
    candidates: tuple[Node, ...]
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class DoubtsResult(Result):
    """The first of `total` possible matches."""

    doubts: tuple[Doubt, ...]
    total: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Decision(Result):
    """What was stored: that each of the `places` is, or is not, the entity."""

    verdict: Verdict
    places: tuple[str, ...]
    entity: Node
    warnings: tuple[str, ...]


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
    row: int | None
    column: str | None
    pointer: str | None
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
    """An error kept the file from loading; a warning means it loaded, but not quite as written.

    A note is shown only in the status.
    """

    severity: Literal["error", "warning", "note"]
    line: int | None
    message: str

    def describe(self, source: str) -> str:
        place = source if self.line is None else f"{source}, line {self.line}"
        return f"{place}: {self.message}"


@dataclass(frozen=True)
class SourceStatus(Result):
    """What came of reading one file. `valid` is null unless it was checked against a schema."""

    source: str
    loaded: bool
    statements: int
    records: int
    problems: tuple[Problem, ...]
    valid: bool | None


@dataclass(frozen=True)
class Status(Result):
    """Every source, and the size of the graph that they make."""

    sources: tuple[SourceStatus, ...]
    statements: int
    records: int
    nodes: int
    steps: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Added(Result):
    """The file that was written. `status` is null for a DTD or schema, which is no source."""

    source: str
    status: SourceStatus | None
    warnings: tuple[str, ...]
