"""The questions, each declared once for Python, the command line, HTTP and OpenAPI."""

import re
from typing import Annotated, Any, Self

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.model.queries import option_help as options
from semanta.model.queries.option_types import (
    Count,
    Language,
    Layer,
    Limit,
    Listed,
    Name,
    Names,
    Offset,
    Rank,
    Screened,
    Span,
    Text,
    Timeout,
    TrustFrom,
    Weights,
)
from semanta.model.results import Verdict

_FOR_TWO = ("interest", "window", "diverse", "count", "terms", "min_span", "max_turns")


class Query(BaseModel):
    """A field has its Python name. Its alias is the singular that a URL repeats."""

    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True)

    @classmethod
    def of(cls, /, **given: Any) -> Self:
        """Validate values, typed or as text, and raise `InvalidQuery` for the first fault."""
        try:
            return cls(**given)
        except ValidationError as error:
            fault = error.errors()[0]
            cause = fault["msg"].removeprefix("Value error, ")
            if not fault["loc"]:
                raise InvalidQuery(f"{cause}.") from None
            option = fault["loc"][0]
            if fault["type"] == "missing":
                raise InvalidQuery(f"“{option}” is required.") from None
            if fault["type"] == "extra_forbidden":
                known = ", ".join(each.alias or name for name, each in cls.model_fields.items())
                raise InvalidQuery(f"Unknown option “{option}”. Known: {known}.") from None
            raise InvalidQuery(f"Invalid {option} {fault['input']!r:.80}: {cause}.") from None

    def keywords(self, *without: str) -> dict[str, Any]:
        """What differs from the defaults, as the workspace's method takes it."""
        return self.model_dump(exclude=set(without), exclude_defaults=True)


class Sourced(Query):
    """Which evidence an answer may rest on."""

    sources: Names = Field([], alias="source", description=options.SOURCES)
    skip_sources: Names = Field([], alias="skip_source", description=options.SKIP_SOURCES)
    layers: Annotated[list[Layer], Listed] = Field([], alias="layer", description=options.LAYERS)


class Reasoned(Sourced):
    """And which inferences."""

    inverse: bool = Field(True, description=options.INVERSE)
    transitive: bool = Field(True, description=options.TRANSITIVE)
    equivalent: bool = Field(True, description=options.EQUIVALENT)
    timeout: Timeout = Field(limits.DEFAULT_TIMEOUT, description=options.TIMEOUT)


class Steered(Reasoned):
    """The constraints that every kind of search takes."""

    via: Annotated[list[Name], Field(max_length=limits.MAX_VIA), Listed] = Field(
        [], description=options.VIA
    )
    avoid: Names = Field([], description=options.AVOID)
    relations: Names = Field([], alias="relation", description=options.RELATIONS)
    skip_relations: Names = Field([], alias="skip_relation", description=options.SKIP_RELATIONS)
    steps: Names = Field([], alias="step", description=options.STEPS)
    max_degree: Count | None = Field(None, description=options.MAX_DEGREE)
    through_classes: bool = Field(False, description=options.THROUGH_CLASSES)
    weak: bool = Field(False, description=options.WEAK)
    rank: Rank = Field("informative", description=options.RANK)
    trust: TrustFrom = Field("settings", description=options.TRUST)
    trust_weight: float = Field(
        1, ge=0, le=limits.MAX_TRUST_WEIGHT, description=options.TRUST_WEIGHT
    )

    @model_validator(mode="after")
    def _has_terms_to_rank_by(self) -> Self:
        if self.rank == "terms" and not getattr(self, "terms", None):
            raise ValueError(
                "The rank “terms” is for a link between two entities, and needs “terms”"
            )
        return self


class LinkOptions(Steered):
    span: Span | None = Field(None, description=options.SPAN)
    limit: Limit = Field(limits.DEFAULT_LIMIT, description=options.LIMIT)
    interest: Weights = Field({}, max_length=limits.MAX_LISTED_NAMES, description=options.INTEREST)
    window: Count | None = Field(None, description=options.WINDOW)
    diverse: bool = Field(False, description=options.DIVERSE)
    summary: bool = Field(False, description=options.SUMMARY)
    count: bool = Field(False, description=options.COUNT)
    terms: Names = Field([], alias="term", description=options.TERMS)
    language: Language | None = Field(None, description=options.LANGUAGE)
    min_span: Span = Field(1, description=options.MIN_SPAN)
    max_turns: int | None = Field(None, ge=0, le=limits.MAX_SPAN, description=options.MAX_TURNS)

    @model_validator(mode="after")
    def _agree(self) -> Self:
        if self.span and self.min_span > self.span:
            raise ValueError(f"“min_span” is {self.min_span}, which is more than the span")
        if self.terms and (self.diverse or self.rank == "shortest"):
            raise ValueError("“terms” decide the order, so leave out “diverse” and “shortest”")
        if self.language and not self.terms:
            raise ValueError("“language” is that of the terms. Give “terms” too")
        return self


class LinkQuery(LinkOptions):
    entity: Annotated[list[Name], Field(min_length=2, max_length=limits.MAX_ENDS), Listed] = Field(
        description=options.ENDS
    )

    @field_validator("entity", mode="before")
    @classmethod
    def _two_ends(cls, names: Any) -> Any:
        if isinstance(names, list) and len(names) < 2:
            raise ValueError("Give at least two entities")
        return names

    @model_validator(mode="after")
    def _fit_for_a_network(self) -> Self:
        if len(self.entity) > 2 and self.via:
            raise ValueError("Among three or more entities, give what to pass as one more entity")
        if len(self.entity) > 2 and (idle := [n for n in self.keywords() if n in _FOR_TWO]):
            raise ValueError(f"“{idle[0]}” is for two entities only")
        return self


class TextQuery(LinkOptions):
    text: str = Field(max_length=limits.MAX_EXPRESSION_LENGTH, description=options.TEXT)
    offset: Offset = Field(0, description=options.OFFSET)


class DeepenQuery(Steered):
    entity: Names = Field([], description="The two ends, to begin.")
    depth: Span = Field(limits.DEFAULT_DEPTH, description=options.DEPTH)
    span: Span = Field(limits.DEFAULT_DEEPENING_SPAN, description=options.FIXED_SPAN)
    limit: Limit = Field(limits.DEFAULT_LIMIT, description=options.LIMIT)
    page_size: Count = Field(
        limits.DEFAULT_PAGE_SIZE, le=limits.MAX_PAGE_SIZE, description=options.PAGE_SIZE
    )
    token: str | None = Field(None, max_length=limits.MAX_TOKEN_LENGTH, description=options.TOKEN)
    keep: Annotated[list[Name], Listed] | None = Field(None, description=options.KEEP)
    page: Count | None = Field(None, description=options.PAGE)

    @model_validator(mode="after")
    def _begins_or_goes_on(self) -> Self:
        if self.token is None:
            if len(self.entity) != 2 or self.keep is not None:
                raise ValueError("Give two entities to begin, or a token and what to keep to go on")
        elif fixed := self.keywords("token", "keep", "page", "page_size", "limit", "timeout"):
            raise ValueError(
                f"“{next(iter(fixed))}” is held in the token. To change it, begin again"
            )
        elif self.keep is not None and self.page is not None:
            raise ValueError("Give “keep” to go on, or “page” to see more of this stop, not both")
        return self


class ScreenQuery(Steered):
    a: Screened = Field(description=options.SCREENED)
    b: Screened = Field(description=options.SCREENED)
    span: Span = Field(limits.DEFAULT_SPAN, description=options.FIXED_SPAN)
    timeout: Timeout = Field(limits.DEFAULT_SCREENING_TIMEOUT, description=options.TIMEOUT)


class _Paged(Reasoned):
    relation: Name = Field(description=options.RELATION)
    limit: Limit = Field(limits.DEFAULT_RELATED, description=options.MOST)
    offset: Offset = Field(0, description=options.OFFSET)


class RelatedQuery(_Paged):
    entity: Name | None = Field(None, description=f"{options.ENTITY} Without it, any.")
    backward: bool = Field(False, description=options.BACKWARD)


class MatchQuery(_Paged):
    entity: Name | None = Field(None, description=options.SUBJECT)
    near: bool = Field(False, description=options.NEAR)


class WhyNotQuery(Reasoned):
    entity: Name = Field(description=options.ENTITY)
    relation: Name = Field(description=options.RELATION)
    other: Name | None = Field(None, description=options.OTHER)


class RelationsQuery(Query):
    name: Name | None = Field(None, description=f"{options.DEFINED} Without it, all.")


class DefineQuery(Query):
    turtle: str = Field(max_length=limits.MAX_DEFINITIONS_LENGTH, description=options.TURTLE)
    name: Name | None = Field(None, description=options.FILE_NAME)
    replace: bool = Field(False, description=options.REDEFINE)
    dry_run: bool = Field(False, description=options.DRY_RUN)


class UndefineQuery(Query):
    name: Name = Field(description=options.DEFINED)


class AcceptQuery(Query):
    link: Name = Field(description=options.LINK_ID)
    note: Text | None = Field(None, max_length=limits.MAX_NAME_LENGTH, description=options.NOTE)


class WithdrawQuery(Query):
    link: Name = Field(description=options.LINK_ID)


class LookupQuery(Query):
    name: Name = Field(description=options.LOOKUP)
    argument: Annotated[list[Text], Listed] = Field([], description=options.ARGUMENT)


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

    def keywords(self, *without: str) -> dict[str, Any]:
        given = {"sources": self.source, "namespaces": self.namespaces()}
        return given | super().keywords(*without, "source", "namespace")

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
    note: Text = Field("", max_length=limits.MAX_NAME_LENGTH, description=options.NOTE)


class RemoveQuery(Query):
    source: Name = Field(description=options.REMOVED)


class PlainQuery(Query):
    """Takes no options."""
