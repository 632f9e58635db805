"""The questions that find entities and look into the data."""

from collections.abc import Iterable, Mapping
from typing import Literal, Unpack

from semanta.base import limits
from semanta.explore.autocomplete import suggest
from semanta.explore.entity import describe
from semanta.explore.neighbourhood import explore
from semanta.explore.rank import rank_entities
from semanta.explore.reconcile import reconcile
from semanta.explore.schema_map import map_schema
from semanta.explore.search import search
from semanta.explore.xpath import evaluate
from semanta.links.hints.gather import gather_hints
from semanta.lookups.dispatch import call_by_name
from semanta.model.queries.common import EntityQuery, HintsQuery, LookupQuery, XPathQuery
from semanta.model.queries.explore import (
    ExploreQuery,
    RankQuery,
    ReconcileQuery,
    SchemaQuery,
    SearchQuery,
    SuggestQuery,
)
from semanta.model.queries.option_types import Finding, Method, Most, Named, SearchOptions
from semanta.model.results import (
    EntityResult,
    Exploration,
    HintsResult,
    LookupResult,
    RankResult,
    ReconcileResult,
    SchemaMap,
    SearchResult,
    Suggestions,
    XPathResult,
)
from semanta.workspace.opened import Opened


class Exploring(Opened):
    def entity(self, name: Named) -> EntityResult:
        """What the sources say about an entity, and the records that describe it."""
        query = EntityQuery.of(name=name)
        return describe(self._snapshot(), query)

    def hints(
        self,
        entity: str,
        *,
        span: int = limits.DEFAULT_HINT_SPAN,
        limit: int = limits.DEFAULT_HINTS,
    ) -> HintsResult:
        """The classes, properties and instances around an entity, and XPath queries for them."""
        query = HintsQuery.of(entity=entity, span=span, limit=limit)
        return gather_hints(self._snapshot().resolver, query)

    def xpath(
        self,
        expression: str,
        *,
        sources: Iterable[str] = (),
        namespaces: Mapping[str, str] | None = None,
        limit: int = limits.DEFAULT_HITS,
        timeout: float = limits.DEFAULT_TIMEOUT,
    ) -> XPathResult:
        """What an XPath selects or computes in each document, or in those among `sources`.

        Raises `InvalidQuery` if it is malformed, or would read a file, address or variable.
        """
        query = XPathQuery.of(
            expression=expression,
            source=[sources] if isinstance(sources, str) else list(sources),
            namespace=[f"{prefix}={uri}" for prefix, uri in (namespaces or {}).items()],
            limit=limit,
            timeout=timeout,
        )
        return evaluate(self.folder, self._snapshot().layers, query)

    def lookup(self, name: str, *arguments: str) -> LookupResult:
        """A look-up of a layer by its name, such as `classes.children`, as a whole answer."""
        layers = {"classes": self.classes, "objects": self.objects, "documents": self.documents}
        return call_by_name(layers, LookupQuery.of(name=name, argument=arguments))

    def search(
        self,
        words: str = "",
        *,
        rank: Method = "pagerank",
        importance: float = limits.DEFAULT_IMPORTANCE,
        limit: Most = limits.DEFAULT_FOUND,
        offset: int = 0,
        **options: Unpack[Finding],
    ) -> SearchResult:
        """The entities that have all the words in their names, literals or fields, best first."""
        given = {"rank": rank, "importance": importance, "limit": limit, "offset": offset}
        query = SearchQuery.of(words=words, **given, **options)
        return search(self._snapshot(), query)

    def suggest(
        self,
        prefix: str,
        *,
        classes: Iterable[Named] = (),
        kind: Literal["instance", "class", "property"] | None = None,
        limit: int = limits.DEFAULT_SUGGESTIONS,
    ) -> Suggestions:
        """Type-ahead: the nodes with a name whose words begin as typed."""
        query = SuggestQuery.of(prefix=prefix, classes=classes, kind=kind, limit=limit)
        return suggest(self._snapshot(), query)

    def reconcile(
        self,
        name: str,
        *,
        classes: Iterable[Named] = (),
        having: Iterable[str] | Mapping[str, Named] = (),
        limit: int = limits.DEFAULT_CANDIDATES,
    ) -> ReconcileResult:
        """The entities that a name or identifier may mean, given what else is known of it."""
        query = ReconcileQuery.of(name=name, classes=classes, having=having, limit=limit)
        return reconcile(self._snapshot(), query)

    def rank(
        self,
        method: Method = "pagerank",
        *,
        words: str = "",
        limit: Most = limits.DEFAULT_FOUND,
        offset: int = 0,
        **options: Unpack[Finding],
    ) -> RankResult:
        """The entities and sources that matter most: of all, or around the hits of a search."""
        query = RankQuery.of(method=method, words=words, limit=limit, offset=offset, **options)
        return rank_entities(self._snapshot(), query)

    def explore(
        self,
        entity: Named,
        terms: Iterable[str] = (),
        *,
        expand: Iterable[Named] = (),
        language: str | None = None,
        beta: float = limits.DEFAULT_BETA,
        distance: int = limits.DEFAULT_DISTANCE,
        limit: int = limits.DEFAULT_EXPLORED,
        **constraints: Unpack[SearchOptions],
    ) -> Exploration:
        """A connected graph around an entity: what is nearest, or what has the terms."""
        given = {"language": language, "beta": beta, "distance": distance, "limit": limit}
        query = ExploreQuery.of(entity=entity, terms=terms, expand=expand, **given, **constraints)
        return explore(self._snapshot(), query)

    def schema(self, *, limit: int = limits.DEFAULT_CLASSES) -> SchemaMap:
        """The main classes and kinds of record, and the relations that join their instances."""
        return map_schema(self._snapshot().layers, SchemaQuery.of(limit=limit))
