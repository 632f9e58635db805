"""The API's operations, from which both its routes and its OpenAPI document are made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import UnionType
from typing import Any, Generic, Literal, TypeVar, get_origin

from semanta.model.errors import InvalidQuery
from semanta.model.queries import (
    AcceptQuery,
    DecisionQuery,
    DeepenQuery,
    DefineQuery,
    DoubtsQuery,
    EntityQuery,
    HintsQuery,
    LinkQuery,
    LookupQuery,
    MatchQuery,
    PlainQuery,
    Query,
    RelatedQuery,
    RelationsQuery,
    ScreenQuery,
    TextQuery,
    UndefineQuery,
    WhyNotQuery,
    WithdrawQuery,
    XPathQuery,
)
from semanta.model.results import (
    AcceptedLink,
    AcceptedResult,
    Answer,
    Decision,
    Deepening,
    DoubtsResult,
    EntityResult,
    HintsResult,
    LinkResult,
    LookupResult,
    MatchResult,
    RelatedResult,
    RelationsResult,
    ScreenResult,
    Status,
    WhyNotResult,
    XPathResult,
)
from semanta.workspace import Workspace

Q = TypeVar("Q", bound=Query)
R = TypeVar("R", bound=Answer)

PREFIX = "/api/v1"


@dataclass(frozen=True)
class Operation(Generic[Q, R]):
    name: str
    summary: str
    query: type[Q]
    result: type[R] | UnionType
    run: Callable[[Workspace, Q], R]
    method: Literal["GET", "POST", "DELETE"] = "GET"
    """A POST takes its options as a JSON object, and the others in the URL."""
    writes: bool = False

    @property
    def id(self) -> str:
        return f"{self.method.lower()}_{self.name}" if self.writes else self.name

    def answer(self, workspace: Workspace, arguments: Iterable[tuple[str, list[str]]]) -> R:
        """`arguments` are those of a URL: each name with all its values."""
        given: dict[str, Any] = {}
        for name, values in arguments:
            field = self.query.model_fields.get(name)  # an alias is always a list's
            is_list = field is None or get_origin(field.annotation) in (list, dict)
            if not is_list and len(values) > 1:
                raise InvalidQuery(f"“{name}” is given {len(values)} times. Give it once.")
            given[name] = values if is_list else values[0]
        return self.run(workspace, self.query.of(**given))


LINKS = Operation(
    "links",
    "The best links between two entities, or the cheapest network that joins more.",
    LinkQuery,
    LinkResult,
    lambda workspace, query: workspace.link(*query.entity, **query.keywords("entity")),
)
OPERATIONS: tuple[Operation[Any, Any], ...] = (
    LINKS,
    Operation(
        "deepen",
        "Search a few levels and show the frontier, or go on from a token.",
        DeepenQuery,
        Deepening,
        lambda workspace, query: workspace.deepen(*query.entity, **query.keywords("entity")),
        "POST",
    ),
    Operation(
        "screen",
        "The best link of each pair from two lists of names.",
        ScreenQuery,
        ScreenResult,
        lambda workspace, query: workspace.screen(**query.keywords()),
        "POST",
    ),
    Operation(
        "related",
        "The entities that one has a relation to.",
        RelatedQuery,
        RelatedResult,
        lambda workspace, query: workspace.related(query.entity, **query.keywords("entity")),
    ),
    Operation(
        "matches",
        "Every match of a template or other relation.",
        MatchQuery,
        MatchResult,
        lambda workspace, query: workspace.match(**query.keywords()),
    ),
    Operation(
        "why-not",
        "Which member or edge of a relation fails for an entity.",
        WhyNotQuery,
        WhyNotResult,
        lambda workspace, query: workspace.why_not(**query.keywords()),
    ),
    Operation(
        "relations",
        "The complex relations, each checked against the data.",
        RelationsQuery,
        RelationsResult,
        lambda workspace, query: workspace.relations(query.name),
    ),
    Operation(
        "relations",
        "Add or check definitions.",
        DefineQuery,
        RelationsResult,
        lambda workspace, query: workspace.define(**query.keywords()),
        "POST",
        writes=True,
    ),
    Operation(
        "relations",
        "Remove a definition.",
        UndefineQuery,
        RelationsResult,
        lambda workspace, query: workspace.undefine(query.name),
        "DELETE",
        writes=True,
    ),
    Operation(
        "query",
        "The answer to a query in the query language.",
        TextQuery,
        LinkResult | RelatedResult | EntityResult,
        lambda workspace, query: workspace.query(**query.keywords()),
    ),
    Operation(
        "lookup",
        "A look-up in one of the three layers.",
        LookupQuery,
        LookupResult,
        lambda workspace, query: workspace.lookup(query.name, *query.argument),
    ),
    Operation(
        "accepted",
        "The accepted links.",
        PlainQuery,
        AcceptedResult,
        lambda workspace, _: workspace.accepted(),
    ),
    Operation(
        "accepted",
        "Store a link with its evidence.",
        AcceptQuery,
        AcceptedLink,
        lambda workspace, query: workspace.accept(query.link, note=query.note),
        "POST",
        writes=True,
    ),
    Operation(
        "accepted",
        "Withdraw an accepted link.",
        WithdrawQuery,
        AcceptedLink,
        lambda workspace, query: workspace.withdraw(query.link),
        "DELETE",
        writes=True,
    ),
    Operation(
        "entity",
        "What the sources say about an entity.",
        EntityQuery,
        EntityResult,
        lambda workspace, query: workspace.entity(query.name),
    ),
    Operation(
        "hints",
        "The classes, properties and instances around an entity, and XPath queries for them.",
        HintsQuery,
        HintsResult,
        lambda workspace, query: workspace.hints(**query.keywords()),
    ),
    Operation(
        "xpath",
        "What an XPath selects or computes in each document.",
        XPathQuery,
        XPathResult,
        lambda workspace, query: workspace.xpath(query.expression, **query.keywords("expression")),
    ),
    Operation(
        "doubts",
        "The possible matches that wait for a decision.",
        DoubtsQuery,
        DoubtsResult,
        lambda workspace, query: workspace.doubts(**query.keywords()),
    ),
    Operation(
        "decisions",
        "Store that a record or field is, or is not, an entity.",
        DecisionQuery,
        Decision,
        lambda workspace, query: (
            workspace.confirm if query.verdict == "confirmed" else workspace.reject
        )(query.place, query.entity, note=query.note),
        "POST",
        writes=True,
    ),
    Operation(
        "status",
        "Each source, with its size and problems.",
        PlainQuery,
        Status,
        lambda workspace, _: workspace.status(),
    ),
)
