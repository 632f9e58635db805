"""Links, and the answers that are made of them."""

from dataclasses import dataclass
from typing import Literal

from semanta.model.results.base import Answer, Result, Stopped
from semanta.model.results.entities import Hint, HintQuery
from semanta.model.results.evidence import Evidence, Node, StatedFact

LinkKind = Literal[
    "class-attribute", "parent-child", "linked classes", "co-classes", "sibling", "shared value",
    "common parent", "matching segment", "through a hint",
]  # fmt: skip
NoLink = Literal["not connected", "beyond the span", "only weak", "ruled out"]


@dataclass(frozen=True)
class Step(Result):
    """All that joins two nodes. `forward` is false where the label reads against the link."""

    label: str
    forward: bool
    cost: float
    evidence: tuple[Evidence, ...]
    facts: tuple[StatedFact, ...] = ()
    weak: bool = False
    """Whether it rests only on a list or a describing value."""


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
class CostParts(Result):
    """What a link's cost is the sum of. All but `hubs`, the inner nodes', are its steps'."""

    steps: float
    alternatives: float
    doubt: float
    distrust: float
    hubs: float


@dataclass(frozen=True)
class Link(Result):
    """Distinct nodes joined by steps. It has a `score`, from 0 to 1, if it is ranked by terms."""

    id: str
    cost: float
    cost_parts: CostParts
    score: float | None
    explanation: str
    kinds: tuple[LinkKind, ...]
    direct: bool
    accepted: bool
    nodes: tuple[Node, ...]
    steps: tuple[Step, ...]
    memberships: tuple[Membership, ...]
    examples: tuple[Example, ...]
    weak: bool = False


@dataclass(frozen=True)
class End(Result):
    """What was typed, and every node that it matched."""

    query: str
    matches: tuple[Node, ...]


@dataclass(frozen=True)
class LinkNetwork(Result):
    """A tree that joins some ends. Its cost counts each step and each node between them once."""

    ends: tuple[str, ...]
    cost: float
    links: tuple[str, ...]
    """The ids of its branches."""


@dataclass(frozen=True)
class Group(Result):
    """The links that have something in common, by their ids."""

    name: str
    count: int
    links: tuple[str, ...]


@dataclass(frozen=True)
class Summary(Result):
    """An answer's links in groups, the largest first. Lengths are in rising order."""

    patterns: tuple[Group, ...]
    lengths: tuple[Group, ...]
    relations: tuple[Group, ...]
    sources: tuple[Group, ...]


@dataclass(frozen=True)
class LinkResult(Answer):
    """Links, cheapest first. `complete` says that they are exactly the best ones asked for.

    Among three or more ends, the links are the branches of the `networks`.
    """

    ends: tuple[End, ...]
    span: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]
    links: tuple[Link, ...]
    hints: tuple[Hint, ...]
    queries: tuple[HintQuery, ...]
    networks: tuple[LinkNetwork, ...] = ()
    unjoined: tuple[str, ...] = ()
    """The ends that cannot be joined to the first network."""
    summary: Summary | None = None
    total: int | None = None
    """How many links there are within the span, if they were to be counted and time allowed it."""
    strength: float = 0.0
    """How strongly the ends are tied: the sum of 2^(−cost/3) over their best ten links."""
    no_link: NoLink | None = None
    """Why there is no link, where the search was complete."""


@dataclass(frozen=True)
class FrontierNode(Node):
    """A node at which deepening has stopped, with the cheapest partial links that reach it."""

    degree: int
    onward: int | None
    """The steps of its cheapest way on to the other end, if the span leaves one."""
    links: tuple[Link, ...]


@dataclass(frozen=True)
class Deepening(Answer):
    """One stop of interactive deepening. `token` is null once there is nothing left to choose."""

    ends: tuple[End, ...]
    span: int
    depth: int
    levels: tuple[int, ...]
    """How far the search has gone from each end. The links have at most their sum of steps."""
    side: int
    """The end, 0 or 1, from which it went last."""
    frontier: tuple[FrontierNode, ...]
    total: int
    """Nodes in the frontier, on all its pages."""
    offset: int
    """How many of them come before this page."""
    page: int
    pages: int
    token: str | None
    links: tuple[Link, ...]
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class Pair(Result):
    """A name of each list, and their best link."""

    a: str
    b: str
    link: Link
    strength: float = 0.0


@dataclass(frozen=True)
class NotFound(Result):
    """A name that matches nothing, and the list that it is in."""

    name: str
    list: Literal["a", "b"]
    suggestions: tuple[str, ...]


@dataclass(frozen=True)
class ScreenResult(Answer):
    """The linked pairs of two lists, the most strongly tied first."""

    pairs: tuple[Pair, ...]
    not_found: tuple[NotFound, ...]
    unfinished: tuple[str, ...]
    """The names of the first list that may have more pairs, because the search was stopped."""
    span: int
    complete: bool
    stopped: Stopped | None
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class AcceptedLink(Answer):
    """A link as it was accepted. `holds` is false if the workspace no longer has it."""

    id: str
    explanation: str
    nodes: tuple[Node, ...]
    date: str
    note: str
    source: str
    holds: bool


@dataclass(frozen=True)
class AcceptedResult(Answer):
    """The accepted links, oldest first."""

    links: tuple[AcceptedLink, ...]
    warnings: tuple[str, ...]
