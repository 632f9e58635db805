"""Answers about relations: their matches, why one fails, and how they are defined."""

from dataclasses import dataclass, field
from typing import Literal

from semanta.model.results.base import Answer, Result, Stopped
from semanta.model.results.evidence import Evidence, Node, StatedFact

RelationKind = Literal["or", "and", "chain", "document", "inverse", "template"]


@dataclass(frozen=True)
class Related(Node):
    """An entity that stands in a relation to the nodes `to`, of which the first are listed."""

    score: float
    to: tuple[Node, ...]
    evidence: tuple[Evidence, ...]
    facts: tuple[StatedFact, ...] = ()


@dataclass(frozen=True)
class RelatedResult(Answer):
    """Some of `total` entities, best first. They are the relation's objects if it is `forward`."""

    matches: tuple[Node, ...]
    relation: str
    forward: bool
    entities: tuple[Related, ...]
    total: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class MatchEdge(Result):
    """One edge of a match, between the ids of two nodes."""

    start: str
    relation: str
    end: str


@dataclass(frozen=True)
class Match(Result):
    """The values of each node of a template, or else of `subject` and `object`."""

    bindings: dict[str, tuple[Node, ...]] = field(hash=False)
    counts: dict[str, int] = field(hash=False)
    """For the nodes that may have several values, how many they have, listed or not."""
    edges: tuple[MatchEdge, ...]
    missing: str | None
    """What a near miss lacks."""
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class MatchResult(Answer):
    """Some of `total` matches, best first. If the search was `stopped`, there may be more."""

    relation: str
    matches: tuple[Match, ...]
    total: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Condition(Result):
    """A relation, member, edge or class. `holds` is null if a failure before it left it untried."""

    what: str
    holds: bool | None
    detail: str
    """The entities for which it holds, or for which it was tried."""
    evidence: tuple[Evidence, ...]
    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class WhyNotResult(Answer):
    """Whether a relation holds for an entity. If not, `failing` has the innermost reasons."""

    matches: tuple[Node, ...]
    holds: bool
    failing: tuple[str, ...]
    condition: Condition
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class RelationDefinition(Result):
    """A complex relation as its file has it. One with a `problem` cannot be used."""

    id: str
    name: str
    kind: RelationKind | None
    comment: str
    source: str
    line: int | None
    turtle: str
    problem: str | None


@dataclass(frozen=True)
class RelationsResult(Answer):
    """`valid` is false if one of these has a problem, or a file of definitions cannot be read."""

    relations: tuple[RelationDefinition, ...]
    valid: bool
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Inferred(Answer):
    """How many new statements follow by OWL 2 RL. `source` is null if there are none."""

    source: str | None
    statements: int
    warnings: tuple[str, ...]
