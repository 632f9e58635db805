"""The questions that find entities, rank them and look around them."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from semanta.base import limits
from semanta.model.queries import option_help as options
from semanta.model.queries.common import Query, Sourced, Steered
from semanta.model.queries.option_types import (
    Conditions,
    Count,
    Direction,
    Language,
    Limit,
    Listed,
    Method,
    Name,
    Names,
    Offset,
    RowRank,
    Span,
    Timeout,
    VoteWeights,
)

_Words = Annotated[str, Field(max_length=limits.MAX_NAME_LENGTH)]
_Few = Annotated[Count, Field(le=limits.MAX_SUGGESTIONS)]


class TopicQuery(Sourced):
    """Which entities are hits, and which graph around them is ranked."""

    words: _Words = Field("", alias="q", description=options.WORDS)
    classes: Names = Field([], alias="class", description=options.CLASSES)
    having: Conditions = Field([], description=options.HAVING)
    language: Language | None = Field(None, description=options.LANGUAGE)
    hops: int = Field(1, ge=0, le=limits.MAX_HOPS, description=options.HOPS)
    direction: Direction = Field("both", description=options.DIRECTION)
    weighted: bool = Field(False, description=options.WEIGHTED)
    weights: VoteWeights = Field({}, alias="weight", description=options.WEIGHTS)
    limit: Limit = Field(limits.DEFAULT_FOUND, description=options.MOST)
    offset: Offset = Field(0, description=options.OFFSET)

    @property
    def has_topic(self) -> bool:
        filters = (self.classes, self.having, self.sources, self.skip_sources, self.layers)
        return bool(self.words.strip()) or any(filters)

    def page(self) -> slice:
        most = limits.MAX_LINKS if self.limit == "all" else min(self.limit, limits.MAX_LINKS)
        return slice(self.offset, self.offset + most)


class SearchQuery(TopicQuery):
    rank: Method = Field("pagerank", description=options.METHOD)
    importance: float = Field(limits.DEFAULT_IMPORTANCE, ge=0, le=1, description=options.IMPORTANCE)

    @model_validator(mode="after")
    def _asks_for_something(self) -> Self:
        if not self.has_topic:
            raise ValueError("Give some words, a class, or a property that entities must have")
        return self


class RankQuery(TopicQuery):
    method: Method = Field("pagerank", description=options.METHOD)

    @model_validator(mode="after")
    def _has_hits(self) -> Self:
        if self.method in ("local", "cluster") and not self.has_topic:
            raise ValueError(f"“{self.method}” ranks the hits of a search. Give words or a class")
        return self


class SuggestQuery(Query):
    prefix: _Words = Field(alias="q", description=options.PREFIX)
    classes: Names = Field([], alias="class", description=options.CLASSES)
    kind: Literal["instance", "class", "property"] | None = Field(None, description=options.KIND)
    limit: _Few = Field(limits.DEFAULT_SUGGESTIONS, description=options.MOST)


class ReconcileQuery(Query):
    name: _Words = Field(description=options.RECONCILED)
    classes: Names = Field([], alias="class", description=options.CLASSES)
    having: Conditions = Field([], description=options.KNOWN)
    limit: _Few = Field(limits.DEFAULT_CANDIDATES, description=options.MOST)


class ExploreQuery(Steered):
    entity: Name = Field(description=options.ENTITY)
    terms: Names = Field([], alias="term", description=options.TERMS)
    language: Language | None = Field(None, description=options.LANGUAGE)
    expand: Annotated[list[Name], Field(max_length=limits.MAX_EXPANSIONS), Listed] = Field(
        [], description=options.EXPAND
    )
    beta: float = Field(limits.DEFAULT_BETA, ge=0, le=1_000, description=options.BETA)
    distance: Span = Field(limits.DEFAULT_DISTANCE, description=options.DISTANCE)
    limit: Count = Field(
        limits.DEFAULT_EXPLORED, le=limits.MAX_EXPLORED, description=options.BUDGET
    )

    @model_validator(mode="after")
    def _has_no_links(self) -> Self:
        if self.via or not self.transitive:
            raise ValueError("“via” and “transitive” are for links, not for exploring")
        return self


class SchemaQuery(Query):
    limit: _Few = Field(limits.DEFAULT_CLASSES, description=options.MOST)


class SparqlQuery(Query):
    text: str = Field(min_length=1, max_length=limits.MAX_SPARQL_LENGTH, description=options.SPARQL)
    rank: RowRank | None = Field(None, description=options.ROW_RANK)
    default_graphs: Names = Field([], alias="default_graph", description=options.DEFAULT_GRAPHS)
    named_graphs: Names = Field([], alias="named_graph", description=options.NAMED_GRAPHS)
    timeout: Timeout = Field(limits.DEFAULT_TIMEOUT, description=options.TIMEOUT)
