"""The API's operations, from which both its routes and its OpenAPI document are made."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, get_origin

from semanta.model.errors import InvalidQuery
from semanta.model.queries import EntityQuery, LinkQuery, Query, StatusQuery
from semanta.model.results import EntityResult, LinkResult, Result, Status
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
        "status",
        "Each source, with its size and problems.",
        StatusQuery,
        Status,
        lambda workspace, _: workspace.status(),
    ),
)
