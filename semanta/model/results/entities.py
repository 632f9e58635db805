"""Answers about one entity: its facts, hints and possible matches."""

from dataclasses import dataclass
from typing import Literal

from semanta.model.results.base import Answer, Result
from semanta.model.results.evidence import Evidence, Node, Record, StatedFact

Verdict = Literal["confirmed", "rejected"]


@dataclass(frozen=True)
class Fact(Result):
    """One thing said about an entity. `forward` is false where the entity is the object.

    `score` is how telling its property is for its subject's class.
    """

    label: str
    forward: bool
    node: Node
    score: float
    evidence: tuple[Evidence, ...]
    facts: tuple[StatedFact, ...] = ()


@dataclass(frozen=True)
class EntityResult(Answer):
    """The best-connected match of a name. `matches` lists its namesakes too."""

    entity: Node
    matches: tuple[Node, ...]
    names: tuple[str, ...]
    facts: tuple[Fact, ...]
    records: tuple[Record, ...]
    complete: bool
    warnings: tuple[str, ...]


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
class HintsResult(Answer):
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
class Doubt(Result):
    """A name in a document that may be one of the `candidates`. Decide it by its `place`."""

    place: str
    name: str
    candidates: tuple[Node, ...]
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class DoubtsResult(Answer):
    """The first of `total` possible matches."""

    doubts: tuple[Doubt, ...]
    total: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Decision(Answer):
    """What was stored: that each of the `places` is, or is not, the entity."""

    verdict: Verdict
    places: tuple[str, ...]
    entity: Node
    warnings: tuple[str, ...]
