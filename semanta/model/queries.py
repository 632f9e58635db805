"""The questions, each declared once for Python, the command line, HTTP and OpenAPI."""

import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    StringConstraints,
    ValidationError,
    field_validator,
)

from semanta.model import limits, options
from semanta.model.errors import InvalidQuery
from semanta.model.results import Verdict

Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=limits.MAX_NAME_LENGTH)
]
Timeout = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class Query(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    def of(cls, /, **given: Any) -> Self:
        """Validate values, typed or as text, and raise `InvalidQuery` for the first fault."""
        try:
            return cls(**given)
        except ValidationError as error:
            fault = error.errors()[0]
            option = fault["loc"][0]
            if fault["type"] == "missing":
                raise InvalidQuery(f"“{option}” is required.") from None
            if fault["type"] == "extra_forbidden":
                known = ", ".join(cls.model_fields)
                raise InvalidQuery(f"Unknown option “{option}”. Known: {known}.") from None
            cause = fault["msg"].removeprefix("Value error, ")
            raise InvalidQuery(f"Invalid {option} {fault['input']!r:.80}: {cause}.") from None


class LinkQuery(Query):
    entity: list[Name] = Field(description=options.ENTITY, min_length=2, max_length=2)
    span: Annotated[int, Field(ge=1, le=limits.MAX_SPAN)] | None = Field(
        None, description=options.SPAN
    )
    limit: Annotated[int, Field(ge=1)] | Literal["all"] = Field(
        limits.DEFAULT_LIMIT, description=options.LIMIT
    )
    rank: Literal["informative", "shortest"] = Field("informative", description=options.RANK)
    through_classes: bool = Field(False, description=options.THROUGH_CLASSES)
    timeout: Timeout = Field(limits.DEFAULT_TIMEOUT, description=options.TIMEOUT)

    def options(self) -> dict[str, Any]:
        """Everything but the entities, as `Workspace.link` takes it."""
        return self.model_dump(exclude={"entity"})

    @field_validator("entity", mode="before")
    @classmethod
    def _two_ends(cls, names: Any) -> Any:
        if isinstance(names, list) and len(names) != 2:
            raise ValueError("Give exactly two entities")
        return names


class EntityQuery(Query):
    name: Name = Field(description=options.ENTITY)


class HintsQuery(Query):
    entity: Name = Field(description=options.ENTITY)
    span: int = Field(
        limits.DEFAULT_HINT_SPAN, ge=1, le=limits.MAX_SPAN, description=options.HINT_SPAN
    )
    limit: int = Field(
        limits.DEFAULT_HINTS, ge=1, le=limits.MAX_HINTS, description=options.HINT_LIMIT
    )


class XPathQuery(Query):
    expression: str = Field(
        min_length=1, max_length=limits.MAX_EXPRESSION_LENGTH, description=options.EXPRESSION
    )
    source: list[Name] = Field([], description=options.SOURCE)
    namespace: list[Name] = Field([], description=options.NAMESPACE)
    limit: int = Field(limits.DEFAULT_HITS, ge=1, le=limits.MAX_HITS, description=options.MOST)
    timeout: Timeout = Field(limits.DEFAULT_TIMEOUT, description=options.TIMEOUT)

    def namespaces(self) -> dict[str, str]:
        return {prefix: uri for prefix, _, uri in (each.partition("=") for each in self.namespace)}

    def options(self) -> dict[str, Any]:
        """Everything but the expression, as `Workspace.xpath` takes it."""
        given = {"sources": self.source, "namespaces": self.namespaces()}
        return given | self.model_dump(include={"limit", "timeout"})

    @field_validator("namespace")
    @classmethod
    def _bindings(cls, bindings: list[str]) -> list[str]:
        if not all(re.fullmatch(r"([^\W\d][\w.-]*)?=.+", each) for each in bindings):
            raise ValueError("Write each as PREFIX=URI")
        return bindings


class DoubtsQuery(Query):
    entity: Name | None = Field(None, description=options.DOUBTED)
    limit: int = Field(limits.DEFAULT_DOUBTS, ge=1, le=limits.MAX_HITS, description=options.MOST)


class DecisionQuery(Query):
    verdict: Verdict = Field(description=options.VERDICT)
    place: Name = Field(description=options.PLACE)
    entity: Name = Field(description=options.MATCHED)
    note: str = Field("", max_length=limits.MAX_NAME_LENGTH, description=options.NOTE)


class StatusQuery(Query):
    """Takes no options."""
