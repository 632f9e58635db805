"""One operation of the API: its query, its result, and how a URL asks for it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from types import UnionType
from typing import Any, Generic, Literal, TypeVar, get_args, get_origin

from semanta.base.errors import InvalidQuery
from semanta.model.queries.common import Query
from semanta.model.results import (
    Answer,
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
    starts_process: bool = False

    @property
    def id(self) -> str:
        return (
            f"{self.method.lower()}_{self.name}"
            if self.writes or self.method != "GET"
            else self.name
        )

    def answer(self, workspace: Workspace, arguments: Iterable[tuple[str, list[str]]]) -> R:
        """`arguments` are those of a URL: each name with all its values."""
        given: dict[str, Any] = {}
        fields = self.query.model_fields
        for name, values in arguments:
            field = fields.get(name) or next((f for f in fields.values() if f.alias == name), None)
            is_list = field is None or _is_list(field.annotation)
            if not is_list and len(values) > 1:
                raise InvalidQuery(f"“{name}” is given {len(values)} times. Give it once.")
            given[name] = values if is_list else values[0]
        return self.run(workspace, self.query.of(**given))


def _is_list(annotation: Any) -> bool:
    """Also if it is optional."""
    return get_origin(annotation) in (list, dict) or any(map(_is_list, get_args(annotation)))
