"""`Workspace`, the public entry. Each method checks its options as a query and hands that on.

Numba takes long to import, and only searches for links need it. Hence the imports within methods.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Unpack

from semanta.base import limits
from semanta.base.progress import Progress, silent
from semanta.explore import match_pattern
from semanta.explore.autocomplete import suggest
from semanta.explore.entity import describe
from semanta.explore.mappings import show_mappings
from semanta.explore.neighbourhood import explore
from semanta.explore.rank import rank_entities
from semanta.explore.reconcile import reconcile
from semanta.explore.related import find_related
from semanta.explore.schema_map import map_schema
from semanta.explore.search import search
from semanta.explore.xpath import evaluate
from semanta.export import networkx_rdflib
from semanta.links.hints.gather import gather_hints
from semanta.lookups.classes import Classes
from semanta.lookups.dispatch import call_by_name
from semanta.lookups.documents import DocumentLookups
from semanta.lookups.objects import Objects
from semanta.model.queries.common import (
    AcceptQuery,
    DecisionQuery,
    DeepenQuery,
    DoubtsQuery,
    EntityQuery,
    HintsQuery,
    LinkQuery,
    LookupQuery,
    MatchQuery,
    RelatedQuery,
    RelationsQuery,
    RemoveQuery,
    TextQuery,
    UndefineQuery,
    WhyNotQuery,
    WithdrawQuery,
    XPathQuery,
)
from semanta.model.queries.explore import (
    ExploreQuery,
    RankQuery,
    ReconcileQuery,
    SchemaQuery,
    SearchQuery,
    SuggestQuery,
)
from semanta.model.queries.mappings import MappingQuery, ResetMappingQuery, SaveMappingQuery
from semanta.model.queries.option_types import (
    Finding,
    Inference,
    Method,
    Most,
    Named,
    RowRank,
    SearchOptions,
)
from semanta.model.queries.pull import PullQuery
from semanta.model.results import (
    AcceptedLink,
    AcceptedResult,
    Added,
    Decision,
    Deepening,
    Destination,
    DoubtsResult,
    EntityResult,
    Exploration,
    HintsResult,
    Inferred,
    Link,
    LinkResult,
    LookupResult,
    MappingResult,
    MatchResult,
    Pulled,
    RankResult,
    ReconcileResult,
    RelatedResult,
    RelationsResult,
    Removed,
    SavedMappings,
    SchemaMap,
    ScreenResult,
    SearchResult,
    SparqlResult,
    Status,
    Suggestions,
    WhyNotResult,
    XPathResult,
)
from semanta.question.snapshot import Snapshot
from semanta.relations import manage
from semanta.review.candidates import list_doubts
from semanta.workspace import edit, edit_mappings, remote_sources, whole_dataset
from semanta.workspace.lifecycle import LiveIndex, workspace_folder

if TYPE_CHECKING:
    import networkx
    import rdflib

Place = str | os.PathLike[str]


class Workspace:
    """A folder of RDF files and documents. Every query first takes in the files that have changed.

    One workspace may serve many threads, and several processes may open the same folder.
    """

    def __init__(
        self,
        folder: str | os.PathLike[str] = ".",
        *,
        progress: Progress = silent,
        strict: bool = False,
    ) -> None:
        self.folder = workspace_folder(folder)
        self._index = LiveIndex(self.folder, progress, strict=strict)
        self.classes = Classes(self._snapshot)
        self.objects = Objects(self._snapshot)
        self.documents = DocumentLookups(self._snapshot)

    def __repr__(self) -> str:
        return f"Workspace({str(self.folder)!r})"

    def _snapshot(self, *, look_now: bool = False) -> Snapshot:
        return self._index.snapshot(look_now=look_now)

    # Sources

    def status(self) -> Status:
        """Each source with its size and problems."""
        return self._index.status()

    def refresh(self) -> Status:
        """Bring the index up to date now, rather than at the next query."""
        return self._index.refresh()

    def add(
        self,
        path: "str | os.PathLike[str] | rdflib.Graph",
        *,
        xslt: str | os.PathLike[str] | None = None,
        name: str | None = None,
        replace: bool = False,
    ) -> Added:
        """Copy a file in. With an XSLT 1.0 sheet, add instead the RDF that it makes of the file.

        An rdflib graph or dataset is written to `ontologies/`, under `name` if one is given.
        """
        return edit.add(self._index, path, xslt=xslt, name=name, replace=replace)

    def remove(self, source: str) -> Removed:
        """Move a source to `removed/`, where nothing reads it."""
        return edit.remove(self._index, RemoveQuery.of(source=source))

    def pull(
        self,
        url: Place | Sequence[Place],
        *,
        around: Named | Iterable[Named] = (),
        between: Iterable[Named] = (),
        span: int | None = None,
        max_degree: int = limits.PULLED_DEGREE,
        languages: Iterable[str] = (),
        namespaces: Iterable[str] = (),
        skip_namespaces: Iterable[str] = (),
        relations: Iterable[str] = (),
        graphs: Iterable[str] = (),
        parallel: int = 1,
        crawl: bool = False,
        depth: int = limits.CRAWLED_DEPTH,
        allow_hosts: Iterable[str] = (),
        max_megabytes: float = limits.CRAWLED_MEGABYTES,
        spark: str | None = None,
        pagerank: bool = True,
        max_requests: int = limits.PULL_REQUESTS,
        max_statements: int = limits.PULL_STATEMENTS,
        timeout: float = limits.REQUEST_TIMEOUT,
        name: str | None = None,
        replace: bool = False,
    ) -> Pulled:
        """Store the part of an endpoint's graph that lies around some entities, or between two.

        With `crawl`, `url` is linked data to start from. With a `spark` master, it is files.
        Raises `RemoteError` if nothing could be stored.
        """
        given = {key: value for key, value in locals().items() if key not in ("self", "url")}
        return remote_sources.pull(self._index, PullQuery.of(places=url, **given))

    # How files are read

    def mapping(self, source: str | Iterable[str] | None = None) -> MappingResult:
        """What each shape of record and each field is taken for, why, and the first facts.

        Raises `InvalidQuery` if `source` matches no file, folder, glob or alias.
        """
        query = MappingQuery.of(source=source)
        return show_mappings(self._snapshot().layers, query)

    def save_mapping(
        self, source: str | Iterable[str] | None = None, *, replace: bool = False
    ) -> SavedMappings:
        """Write the mappings to `mappings/`, to be edited. Only `replace` touches a file there."""
        return edit_mappings.save(self._index, SaveMappingQuery.of(source=source, replace=replace))

    def correct_mapping(self, shape: str, mapping: Mapping[str, Any]) -> SavedMappings:
        """Change how the shape with this id is read, as in `{"fields": {"Owner": "party"}}`.

        What is not given stays as it is. Raises `InvalidQuery`, and changes nothing, for a fault.
        """
        return edit_mappings.save(self._index, SaveMappingQuery.of(shape=shape, mapping=mapping))

    def reset_mapping(self, shape: str) -> SavedMappings:
        """Go back to the guess for the shape with this id. `removed/` keeps the file as it was."""
        return edit_mappings.reset(self._index, ResetMappingQuery.of(shape=shape))

    # Links

    def link(
        self,
        a: Named,
        b: Named,
        *more: Named,
        span: int | None = None,
        limit: Most = limits.DEFAULT_LIMIT,
        interest: Mapping[str, float] | None = None,
        window: int | None = None,
        diverse: bool = False,
        summary: bool = False,
        count: bool = False,
        terms: Iterable[str] = (),
        language: str | None = None,
        min_span: int = 1,
        max_turns: int | None = None,
        **constraints: Unpack[SearchOptions],
    ) -> LinkResult:
        """The best links between two entities, cheapest first, each step with its evidence.

        Among more than two, the cheapest network that joins them. Raises `UnknownEntity` if a
        name matches nothing, and `InvalidQuery` for a bad option.
        """
        from semanta.links.find import find_links

        chosen = {"interest": interest, "window": window, "diverse": diverse, "summary": summary}
        shape = {"span": span, "min_span": min_span, "max_turns": max_turns, "limit": limit}
        worded = {"terms": terms, "language": language, "count": count}
        query = LinkQuery.of(entity=[a, b, *more], **shape, **chosen, **worded, **constraints)
        return find_links(self._snapshot(), query)

    def deepen(
        self,
        a: Named | None = None,
        b: Named | None = None,
        *,
        depth: int = limits.DEFAULT_DEPTH,
        span: int = limits.DEFAULT_DEEPENING_SPAN,
        token: str | None = None,
        keep: Iterable[Named] | None = None,
        page: int | None = None,
        page_size: int = limits.DEFAULT_PAGE_SIZE,
        limit: Most = limits.DEFAULT_LIMIT,
        **constraints: Unpack[SearchOptions],
    ) -> Deepening:
        """Search `depth` levels from one end, and stop to show the frontier.

        With the result's `token`, go on from the other end, keeping only the nodes in `keep`, or
        all without it. With a `page` instead, show more of the same frontier.
        """
        from semanta.links.interactive import deepen

        given = {"depth": depth, "span": span, "limit": limit, "page_size": page_size}
        ends = [end for end in (a, b) if end is not None]
        query = DeepenQuery.of(
            entity=ends, token=token, keep=keep, page=page, **given, **constraints
        )
        return deepen(self._snapshot(), query)

    def screen(
        self,
        a: Iterable[Named] | os.PathLike[str],
        b: Iterable[Named] | os.PathLike[str],
        *,
        columns: Iterable[str] = (),
        span: int = limits.DEFAULT_SPAN,
        **constraints: Unpack[SearchOptions],
    ) -> ScreenResult:
        """The best link of each name in one list with each in the other, where there is one.

        A list may be the `Path` of a text file, or of a table with the names in `columns`.
        """
        from semanta.workspace.screen_lists import screen_lists

        return screen_lists(self._index, a, b, columns, span, constraints)

    def query(self, text: str, **options: Any) -> LinkResult | RelatedResult | EntityResult:
        """Answer a query such as `'A' x 'B'` or `'A' 'relation' x`, with the options of `link`.

        For a syntax error, `InvalidQuery` has the `column`.
        """
        from semanta.workspace.run_query import ask

        query = TextQuery.of(text=text, **options)
        return ask(self._snapshot(), query)

    # Finding entities and looking into the data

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

    def entity(self, name: Named) -> EntityResult:
        """What the sources say about an entity, and the records that describe it."""
        query = EntityQuery.of(name=name)
        return describe(self._snapshot(), query)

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

    def sparql(
        self,
        text: str,
        *,
        rank: RowRank | None = None,
        default_graphs: Iterable[str] = (),
        named_graphs: Iterable[str] = (),
        timeout: float | None = None,
        endpoint: str | None = None,
        save: str | None = None,
        replace: bool = False,
    ) -> SparqlResult:
        """Run a SELECT, ASK, CONSTRUCT or DESCRIBE on the workspace, or else at an `endpoint`.

        The graph that an endpoint gives is kept as a source if `save` has a name for it. Raises
        `InvalidQuery` if the query is malformed or an update, or would reach beyond the workspace.
        """
        return remote_sources.sparql(
            self._index,
            text,
            rank=rank,
            default_graphs=default_graphs,
            named_graphs=named_graphs,
            timeout=timeout,
            endpoint=endpoint,
            save=save,
            replace=replace,
        )

    # Relations

    def related(
        self,
        entity: Named | None,
        relation: str,
        *,
        backward: bool = False,
        limit: Most = limits.DEFAULT_RELATED,
        offset: int = 0,
        **constraints: Unpack[Inference],
    ) -> RelatedResult:
        """What an entity, or a class's instances, have a relation to; or `backward`, from."""
        given = {"backward": backward, "limit": limit, "offset": offset}
        query = RelatedQuery.of(entity=entity, relation=relation, **given, **constraints)
        return find_related(self._snapshot(), query)

    def match(
        self,
        relation: str,
        *,
        entity: Named | None = None,
        near: bool = False,
        limit: Most = limits.DEFAULT_RELATED,
        offset: int = 0,
        **constraints: Unpack[Inference],
    ) -> MatchResult:
        """Every match of a template or other relation; or with `near`, those that lack one edge."""
        given = {"entity": entity, "near": near, "limit": limit, "offset": offset}
        query = MatchQuery.of(relation=relation, **given, **constraints)
        return match_pattern.find_matches(self._snapshot(), query)

    def why_not(
        self,
        entity: Named,
        relation: str,
        other: Named | None = None,
        **constraints: Unpack[Inference],
    ) -> WhyNotResult:
        """Which member or edge keeps an entity from having a relation, to `other` or at all."""
        query = WhyNotQuery.of(entity=entity, relation=relation, other=other, **constraints)
        return match_pattern.why_not(self._snapshot(), query)

    def relations(self, name: str | None = None) -> RelationsResult:
        """The complex relations, or one of them, each checked against the data."""
        query = RelationsQuery.of(name=name)
        return manage.list_relations(self._snapshot().catalogue, query.name)

    def define(
        self,
        turtle: str | os.PathLike[str],
        *,
        name: str | None = None,
        replace: bool = False,
        dry_run: bool = False,
    ) -> RelationsResult:
        """Add the definitions in some Turtle, or in the file at a `Path`, if all can be used."""
        return edit.define(self._index, turtle, name=name, replace=replace, dry_run=dry_run)

    def undefine(self, name: str) -> RelationsResult:
        """Cut a definition out of its file, unless another needs it. Gives it as it was written."""
        return edit.undefine(self._index, UndefineQuery.of(name=name))

    def infer(self) -> Inferred:
        """Store what follows from the RDF by OWL 2 RL. Before a long run, it gives a warning."""
        return whole_dataset.infer(self._index)

    # The user's judgements

    def doubts(
        self, entity: str | None = None, *, limit: int = limits.DEFAULT_DOUBTS
    ) -> DoubtsResult:
        """The possible matches that wait for `confirm` or `reject`."""
        query = DoubtsQuery.of(entity=entity, limit=limit)
        return list_doubts(self._snapshot().resolver, query)

    def confirm(self, place: str, entity: str, *, note: str = "") -> Decision:
        """Store that the record or field at a place is the entity."""
        query = DecisionQuery.of(verdict="confirmed", place=place, entity=entity, note=note)
        return edit.decide(self._index, query)

    def reject(self, place: str, entity: str, *, note: str = "") -> Decision:
        """Store that the record or field at a place is not the entity, however alike they are."""
        query = DecisionQuery.of(verdict="rejected", place=place, entity=entity, note=note)
        return edit.decide(self._index, query)

    def accept(self, link: Link | str, *, note: str | None = None) -> AcceptedLink:
        """Store a link, or the link with this id, in `accepted/` with its evidence and the date."""
        from semanta.review.accept import accept

        query = AcceptQuery.of(link=link, note=note)
        return accept(
            self._snapshot(look_now=True), query, link if isinstance(link, Link) else None
        )

    def withdraw(self, link: Link | AcceptedLink | str) -> AcceptedLink:
        """Take back the acceptance of a link. Gives what was stored."""
        from semanta.review.accept import withdraw

        query = WithdrawQuery.of(link=link)
        return withdraw(self._snapshot(look_now=True), query)

    def accepted(self) -> AcceptedResult:
        """The accepted links, and whether each still holds."""
        from semanta.review.accept import list_accepted

        return list_accepted(self._snapshot())

    # Export

    def export(self, file: Destination, format: str | None = None) -> None:
        """Write the whole workspace to a path or a stream, as a result's `export` does."""
        whole_dataset.export(self._index, file, format)

    def to_networkx(self) -> "networkx.MultiDiGraph[str]":
        """The graph that searches run on, and the schema, with nodes by their ids."""
        return networkx_rdflib.to_networkx(whole_dataset.content(self._index))

    def to_rdflib(self) -> "rdflib.Graph":
        """All statements, the documents' records and fields, and the accepted links."""
        return networkx_rdflib.to_rdflib(whole_dataset.content(self._index))
