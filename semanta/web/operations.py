"""The API's operations, from which both its routes and its OpenAPI document are made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, get_origin

from semanta.model.errors import InvalidQuery
from semanta.model.queries import (
    DecisionQuery,
    DoubtsQuery,
    EntityQuery,
    HintsQuery,
    LinkQuery,
    Query,
    StatusQuery,
    XPathQuery,
)
from semanta.model.results import (
    Decision,
    DoubtsResult,
    EntityResult,
    HintsResult,
    LinkResult,
    Result,
    Status,
    XPathResult,
)
from semanta.workspace import Workspace

Q = TypeVar("Q", bound=Query)
R = TypeVar("R", bound=Result)

PREFIX = "/api/v1"


@dataclass(frozen=True)
class Operation(Generic[Q, R]):
    name: str
    summary: str
    query: type[Q]
    result: type[R]
    run: Callable[[Workspace, Q], R]
    writes: bool = False
    """If so, it is a POST, and takes its options as a JSON object."""

    def answer(self, workspace: Workspace, arguments: Iterable[tuple[str, list[str]]]) -> R:
        """`arguments` are those of a URL: each name with all its values."""
        given: dict[str, Any] = {}
        for name, values in arguments:
            field = self.query.model_fields.get(name)
            is_list = field is None or get_origin(field.annotation) is list
            if not is_list and len(values) > 1:
                raise InvalidQuery(f"“{name}” is given {len(values)} times. Give it once.")
            given[name] = values if is_list else values[0]
        return self.run(workspace, self.query.of(**given))


LINKS = Operation(
    "links",
    "The best links between two entities, cheapest first.",
    LinkQuery,
    LinkResult,
    lambda workspace, query: workspace.link(*query.entity, **query.options()),
)
OPERATIONS: tuple[Operation[Any, Any], ...] = (
    LINKS,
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
        lambda workspace, query: workspace.hints(**query.model_dump()),
    ),
    Operation(
        "xpath",
        "What an XPath selects or computes in each document.",
        XPathQuery,
        XPathResult,
        lambda workspace, query: workspace.xpath(query.expression, **query.options()),
    ),
    Operation(
        "doubts",
        "The possible matches that wait for a decision.",
        DoubtsQuery,
        DoubtsResult,
        lambda workspace, query: workspace.doubts(**query.model_dump()),
    ),
    Operation(
        "decisions",
        "Store that a record or field is, or is not, an entity.",
        DecisionQuery,
        Decision,
        lambda workspace, query: (
            workspace.confirm if query.verdict == "confirmed" else workspace.reject
        )(query.place, query.entity, note=query.note),
        writes=True,
    ),
    Operation(
        "status",
        "Each source, with its size and problems.",
        StatusQuery,
        Status,
        lambda workspace, _: workspace.status(),
    ),
)
