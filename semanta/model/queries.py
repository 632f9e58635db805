"""The questions, each declared once for Python, the command line, HTTP and OpenAPI."""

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

Name = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=limits.MAX_NAME_LENGTH)
]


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
    timeout: float = Field(
        limits.DEFAULT_TIMEOUT, ge=0, allow_inf_nan=False, description=options.TIMEOUT
    )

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


class StatusQuery(Query):
    """Takes no options."""
