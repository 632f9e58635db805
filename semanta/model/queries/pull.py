"""The requests that reach beyond the workspace. The server offers none of them."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from semanta.base import limits
from semanta.model.queries.common import Query
from semanta.model.queries.option_types import Count, Language, Listed, Name, Names, Span, Timeout

_CUTTING = (
    "around", "between", "span", "max_degree", "languages", "namespaces", "skip_namespaces",
    "relations",
)  # fmt: skip
_OVER_HTTP = ("max_requests", "timeout")
_OPTIONS = {
    "an endpoint": (*_CUTTING, *_OVER_HTTP, "graphs", "parallel"),
    "a crawl": (*_OVER_HTTP, "depth", "allow_hosts", "max_megabytes"),
    "Spark": (*_CUTTING, "spark", "pagerank"),
}
_FOR_ALL = ("places", "crawl", "max_statements", "name", "replace")
_NOT_THE_QUESTION = (
    *_OVER_HTTP, "max_statements", "max_megabytes", "parallel", "spark", "name", "replace",
)  # fmt: skip


def _as_places(given: Any) -> Any:
    return list(map(str, given)) if isinstance(given, list | tuple) else [str(given)]


class PullQuery(Query):
    places: Annotated[list[Name], Field(min_length=1), BeforeValidator(_as_places)]
    around: Names = Field([])
    between: Names = Field([])
    span: Span | None = None
    max_degree: Count = limits.PULLED_DEGREE
    languages: Annotated[list[Language], Listed] = Field([])
    namespaces: Names = Field([])
    skip_namespaces: Names = Field([])
    relations: Names = Field([])
    graphs: Names = Field([])
    parallel: int = Field(1, ge=1, le=limits.MAX_PARALLEL)
    crawl: bool = False
    depth: int = Field(limits.CRAWLED_DEPTH, ge=0, le=limits.MAX_SPAN)
    allow_hosts: Names = Field([])
    max_megabytes: float = Field(limits.CRAWLED_MEGABYTES, gt=0, allow_inf_nan=False)
    spark: Name | None = None
    pagerank: bool = True
    max_requests: Count = limits.PULL_REQUESTS
    max_statements: Count = limits.PULL_STATEMENTS
    timeout: Timeout = Field(limits.REQUEST_TIMEOUT, gt=0)
    name: Name | None = None
    replace: bool = False

    @model_validator(mode="after")
    def _suits_its_route(self) -> Self:
        route = "a crawl" if self.crawl else "Spark" if self.spark else "an endpoint"
        for option in self.keywords(*_FOR_ALL, *_OPTIONS[route]):
            raise ValueError(f"“{option}” is not for {route}")
        if len(self.places) > 1 and route == "an endpoint":
            raise ValueError("Give one endpoint. “between” takes two entities, and “around” one")
        if not self.crawl and bool(self.around) == bool(self.between):
            raise ValueError("Give either “around” or “between”")
        if len(self.between) not in (0, 2):
            raise ValueError("“between” takes two entities")
        return self

    @property
    def steps(self) -> int:
        return self.span or (limits.DEFAULT_SPAN if self.between else limits.PULLED_DISTANCE)

    def question(self) -> dict[str, Any]:
        """What decides the content of a whole result."""
        return self.keywords(*_NOT_THE_QUESTION) | ({} if self.crawl else {"span": self.steps})


class RemoteSparqlQuery(Query):
    text: str = Field(min_length=1, max_length=limits.MAX_SPARQL_LENGTH)
    endpoint: Name
    default_graphs: Names = Field([])
    named_graphs: Names = Field([])
    timeout: Timeout = Field(limits.REQUEST_TIMEOUT, gt=0)
    save: Name | None = None
    replace: bool = False
