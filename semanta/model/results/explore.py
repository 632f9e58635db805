"""Answers that find entities, rank them and look around them."""

from dataclasses import dataclass
from typing import Literal

from semanta.model.results.base import Answer, Result, Stopped
from semanta.model.results.evidence import Evidence, Node, StatedFact


@dataclass(frozen=True)
class Snippet(Result):
    """Part of a text. Each mark is where a word that was sought begins and ends, in characters."""

    label: str
    text: str
    marks: tuple[tuple[int, int], ...]
    evidence: tuple[Evidence, ...]


@dataclass(frozen=True)
class Ranked(Node):
    score: float
    degree: int


@dataclass(frozen=True)
class SearchHit(Ranked):
    """Its score is a mix of `relevance` and `importance`, which are 1 for the best of the hits."""

    relevance: float
    importance: float
    snippets: tuple[Snippet, ...]


@dataclass(frozen=True)
class Facet(Result):
    """A class or source, whose `id` serves as a filter, and how many of all the hits it has."""

    id: str
    label: str
    count: int


@dataclass(frozen=True)
class Facets(Result):
    classes: tuple[Facet, ...]
    sources: tuple[Facet, ...]


@dataclass(frozen=True)
class SearchResult(Answer):
    """Some of `total` hits, best first."""

    entities: tuple[SearchHit, ...]
    total: int
    offset: int
    facets: Facets
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Suggestion(Node):
    """`name` is the one of its names that begins as was typed."""

    name: str
    degree: int


@dataclass(frozen=True)
class Suggestions(Answer):
    entities: tuple[Suggestion, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Reconciled(Ranked):
    """Its score is from 0 to 100. `match` says that it alone is surely what was meant."""

    match: bool


@dataclass(frozen=True)
class ReconcileResult(Answer):
    entities: tuple[Reconciled, ...]
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class RankedSource(Result):
    """A file, or a named graph with the first file that has it. `trust` is the settings'."""

    source: str
    graph: str | None
    score: float
    trust: float | None


@dataclass(frozen=True)
class RankResult(Answer):
    """Some of `total` entities, best first, and for two of the methods the same page of sources."""

    method: str
    entities: tuple[Ranked, ...]
    total: int
    offset: int
    sources: tuple[RankedSource, ...]
    total_sources: int
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Explored(Ranked):
    """A node with the `terms` that it has. `hidden` of its neighbours are not in the answer."""

    distance: int
    terms: tuple[str, ...]
    hidden: int


@dataclass(frozen=True)
class ExploredStep(Result):
    """Its label reads from its start to its end, which are the ids of nodes."""

    start: str
    label: str
    end: str
    cost: float
    evidence: tuple[Evidence, ...]
    facts: tuple[StatedFact, ...] = ()


@dataclass(frozen=True)
class Exploration(Answer):
    """A connected graph. Each node follows one that it has a step to, and the first is the entity.

    `hidden` counts the other nodes within the distance.
    """

    matches: tuple[Node, ...]
    distance: int
    nodes: tuple[Explored, ...]
    steps: tuple[ExploredStep, ...]
    hidden: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class SchemaClass(Node):
    """A class or tag, and how many nodes are stated to be of it."""

    count: int


@dataclass(frozen=True)
class SchemaEdge(Result):
    """`count` statements or fields lead so from one class to another. For a subclass it is 0."""

    start: str
    label: str
    end: str
    layer: Literal["class", "object", "document"]
    count: int


@dataclass(frozen=True)
class SchemaMap(Answer):
    """The best connected of `total` classes, and what joins them, the commonest first."""

    classes: tuple[SchemaClass, ...]
    edges: tuple[SchemaEdge, ...]
    total: int
    warnings: tuple[str, ...]
