"""The public entry: opens a workspace, keeps its index fresh and hands each query on."""

import dataclasses
import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from filelock import FileLock

from semanta.exporting import WorkspaceContent
from semanta.index.store import DECISIONS_LOCK, Store, index_home
from semanta.links import matching
from semanta.links.deciding import decisions_for
from semanta.links.doubts import list_doubts
from semanta.links.facts import describe
from semanta.links.hints.gathering import gather_hints
from semanta.links.related import find_related
from semanta.links.snapshot import Snapshot
from semanta.links.xpath import evaluate
from semanta.lookups.calling import call_by_name
from semanta.lookups.classes import Classes
from semanta.lookups.documents import Documents
from semanta.lookups.objects import Objects
from semanta.model import limits
from semanta.model.errors import InvalidQuery, WorkspaceError
from semanta.model.export import libraries
from semanta.model.export.writing import export
from semanta.model.option_types import Constraints, Inference, Named
from semanta.model.phrases import long_inference
from semanta.model.progress import Progress, silent
from semanta.model.queries import (
    AcceptQuery,
    DecisionQuery,
    DeepenQuery,
    DefineQuery,
    DoubtsQuery,
    EntityQuery,
    HintsQuery,
    LinkQuery,
    LookupQuery,
    MatchQuery,
    RelatedQuery,
    RelationsQuery,
    ScreenQuery,
    TextQuery,
    UndefineQuery,
    WhyNotQuery,
    WithdrawQuery,
    XPathQuery,
)
from semanta.model.results import (
    AcceptedLink,
    AcceptedResult,
    Added,
    Decision,
    Deepening,
    Destination,
    DoubtsResult,
    EntityResult,
    HintsResult,
    Inferred,
    Link,
    LinkResult,
    LookupResult,
    MatchResult,
    RelatedResult,
    RelationsResult,
    ScreenResult,
    Status,
    WhyNotResult,
    XPathResult,
)
from semanta.relations import keeping
from semanta.sources.accepted import ACCEPTED_FOLDER
from semanta.sources.adding import add_file, add_rdf
from semanta.sources.decisions import store_decisions
from semanta.sources.definitions import defines_relations, definition_files, read_given
from semanta.sources.listing import SOURCE_FOLDERS
from semanta.sources.name_lists import read_lists
from semanta.sources.settings import SETTINGS_FILE

if TYPE_CHECKING:
    import networkx
    import rdflib

Most = int | Literal["all"] | None


class Workspace:
    """A folder of RDF files and documents. Every query first takes in the files that have changed.

    One workspace may serve many threads, and several processes may open the same folder.
    """

    def __init__(
        self, folder: str | os.PathLike[str] = ".", *, progress: Progress = silent
    ) -> None:
        self.folder = Path(folder).expanduser().resolve()
        if not self.folder.is_dir():
            raise WorkspaceError(
                f"There is no folder {self.folder}. Make a workspace with “semanta init FOLDER”."
            )
        if not any((self.folder / name).exists() for name in (*SOURCE_FOLDERS, SETTINGS_FILE)):
            raise WorkspaceError(
                f"{self.folder} is not a workspace: it has no ontologies/ or documents/ folder. "
                "Run “semanta init” there, then put RDF in the first and XML in the second."
            )
        self._progress = progress
        self._store = Store(self.folder, progress)
        self._latest: Snapshot | None = None
        self.classes = Classes(self._snapshot)
        self.objects = Objects(self._snapshot)
        self.documents = Documents(self._snapshot)

    def __repr__(self) -> str:
        return f"Workspace({str(self.folder)!r})"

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
        **constraints: Unpack[Constraints],
    ) -> LinkResult:
        """The best links between two entities, cheapest first, each step with its evidence.

        Among more than two, the cheapest network that joins them. Raises `UnknownEntity` if a
        name matches nothing, and `InvalidQuery` for a bad option.
        """
        from semanta.links.finder import find_links

        chosen = {"interest": interest, "window": window, "diverse": diverse, "summary": summary}
        query = LinkQuery.of(entity=[a, b, *more], span=span, limit=limit, **chosen, **constraints)
        return find_links(self._searchable(), query)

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
        **constraints: Unpack[Constraints],
    ) -> Deepening:
        """Search `depth` levels from one end, and stop to show the frontier.

        With the result's `token`, go on from the other end, keeping only the nodes in `keep`, or
        all without it. With a `page` instead, show more of the same frontier.
        """
        from semanta.links.deepening import deepen

        given = {"depth": depth, "span": span, "limit": limit, "page_size": page_size}
        ends = [end for end in (a, b) if end is not None]
        query = DeepenQuery.of(
            entity=ends, token=token, keep=keep, page=page, **given, **constraints
        )
        return deepen(self._searchable(), query)

    def screen(
        self,
        a: Iterable[Named] | os.PathLike[str],
        b: Iterable[Named] | os.PathLike[str],
        *,
        columns: Iterable[str] = (),
        span: int = limits.DEFAULT_SPAN,
        **constraints: Unpack[Constraints],
    ) -> ScreenResult:
        """The best link of each name in one list with each in the other, where there is one.

        A list may be the `Path` of a text file, or of a table with the names in `columns`.
        """
        from semanta.links.screening import screen

        (ones, others), notes = read_lists(
            [a, b], [columns] if isinstance(columns, str) else [*columns]
        )
        query = ScreenQuery.of(a=ones, b=others, span=span, **constraints)
        result = screen(self._searchable(), query, self._progress)
        return dataclasses.replace(result, warnings=(*result.warnings, *notes))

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
        return matching.find_matches(self._snapshot(), query)

    def why_not(
        self,
        entity: Named,
        relation: str,
        other: Named | None = None,
        **constraints: Unpack[Inference],
    ) -> WhyNotResult:
        """Which member or edge keeps an entity from having a relation, to `other` or at all."""
        query = WhyNotQuery.of(entity=entity, relation=relation, other=other, **constraints)
        return matching.why_not(self._snapshot(), query)

    def relations(self, name: str | None = None) -> RelationsResult:
        """The complex relations, or one of them, each checked against the data."""
        query = RelationsQuery.of(name=name)
        return keeping.list_relations(self._snapshot().catalogue, query.name)

    def define(
        self,
        turtle: str | os.PathLike[str],
        *,
        name: str | None = None,
        replace: bool = False,
        dry_run: bool = False,
    ) -> RelationsResult:
        """Add the definitions in some Turtle, or in the file at a `Path`, if all can be used."""
        if isinstance(turtle, os.PathLike):
            turtle, name = read_given(Path(turtle)), name or Path(turtle).stem
        query = DefineQuery.of(turtle=turtle, name=name, replace=replace, dry_run=dry_run)
        with self._changing() as snapshot:
            return keeping.define(
                self.folder, snapshot.definitions, snapshot.constraints.checker, query
            )

    def undefine(self, name: str) -> RelationsResult:
        """Cut a definition out of its file, unless another needs it. Gives it as it was written."""
        query = UndefineQuery.of(name=name)
        with self._changing() as snapshot:
            return keeping.undefine(
                self.folder, snapshot.catalogue, snapshot.constraints.checker, query.name
            )

    def infer(self) -> Inferred:
        """Store what follows from the RDF by OWL 2 RL. Before a long run, it gives a warning."""
        from semanta.inferring import infer

        snapshot = self._snapshot(look_now=True)
        if warning := long_inference(len(snapshot.layers.generation.ontologies.statements)):
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        return infer(snapshot, self._progress)

    def query(self, text: str, **options: Any) -> LinkResult | RelatedResult | EntityResult:
        """Answer a query such as `'A' x 'B'` or `'A' 'relation' x`, with the options of `link`.

        For a syntax error, `InvalidQuery` has the `column`.
        """
        from semanta.links.asking import ask

        query = TextQuery.of(text=text, **options)
        return ask(self._searchable(), query)

    def entity(self, name: Named) -> EntityResult:
        """What the sources say about an entity, and the records that describe it."""
        query = EntityQuery.of(name=name)
        return describe(self._snapshot().resolver, query)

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

    def doubts(
        self, entity: str | None = None, *, limit: int = limits.DEFAULT_DOUBTS
    ) -> DoubtsResult:
        """The possible matches that wait for `confirm` or `reject`."""
        query = DoubtsQuery.of(entity=entity, limit=limit)
        return list_doubts(self._snapshot().resolver, query)

    def confirm(self, place: str, entity: str, *, note: str = "") -> Decision:
        """Store that the record or field at a place is the entity."""
        return self._decide(
            DecisionQuery.of(verdict="confirmed", place=place, entity=entity, note=note)
        )

    def reject(self, place: str, entity: str, *, note: str = "") -> Decision:
        """Store that the record or field at a place is not the entity, however alike they are."""
        return self._decide(
            DecisionQuery.of(verdict="rejected", place=place, entity=entity, note=note)
        )

    def accept(self, link: Link | str, *, note: str | None = None) -> AcceptedLink:
        """Store a link, or the link with this id, in `accepted/` with its evidence and the date."""
        from semanta.links.recalling import accept

        query = AcceptQuery.of(link=link, note=note)
        return accept(
            self._snapshot(look_now=True), query, link if isinstance(link, Link) else None
        )

    def withdraw(self, link: Link | AcceptedLink | str) -> AcceptedLink:
        """Take back the acceptance of a link. Gives what was stored."""
        from semanta.links.recalling import withdraw

        query = WithdrawQuery.of(link=link)
        return withdraw(self._snapshot(look_now=True), query)

    def accepted(self) -> AcceptedResult:
        """The accepted links, and whether each still holds."""
        from semanta.links.recalling import list_accepted

        return list_accepted(self._snapshot())

    def lookup(self, name: str, *arguments: str) -> LookupResult:
        """A look-up of a layer by its name, such as `classes.children`, as a whole answer."""
        layers = {"classes": self.classes, "objects": self.objects, "documents": self.documents}
        return call_by_name(layers, LookupQuery.of(name=name, argument=arguments))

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
        if isinstance(path, str | os.PathLike):
            if name is not None:
                raise InvalidQuery("“name” is for an rdflib graph. A file keeps its own.")
            if xslt is None and defines_relations(Path(path).expanduser()):
                return self._added(
                    self.define(Path(path).expanduser(), replace=replace).relations[0].source
                )
            sheet = None if xslt is None else Path(xslt).expanduser()
            file = add_file(self.folder, Path(path).expanduser(), sheet, replace=replace)
        elif xslt is not None:
            raise InvalidQuery("“xslt” is for a file, not for an rdflib graph.")
        else:
            file = add_rdf(self.folder, *libraries.from_rdflib(path), name, replace=replace)
        return self._added(file.source)

    def export(self, file: Destination, format: str | None = None) -> None:
        """Write the whole workspace to a path or a stream, as a result's `export` does."""
        if isinstance(file, str | os.PathLike):
            path = Path(file).expanduser().resolve()
            if any(
                path.is_relative_to(self.folder / name)
                for name in (*SOURCE_FOLDERS, ACCEPTED_FOLDER)
            ):
                raise InvalidQuery(
                    f"{file} would become part of what it exports. Choose another place."
                )
        export(self._content(), file, format)

    def to_networkx(self) -> "networkx.MultiDiGraph[str]":
        """The graph that searches run on, and the schema, with nodes by their ids."""
        return libraries.to_networkx(self._content())

    def to_rdflib(self) -> "rdflib.Graph":
        """All statements, the documents' records and fields, and the accepted links."""
        return libraries.to_rdflib(self._content())

    def status(self) -> Status:
        """Each source with its size and problems."""
        return _status(self._snapshot())

    def refresh(self) -> Status:
        """Bring the index up to date now, rather than at the next query."""
        return _status(self._snapshot(look_now=True))

    def _added(self, source: str) -> Added:
        status = self.refresh()
        own = next((each for each in status.sources if each.source == source), None)
        return Added(source, own, status.warnings)

    def _decide(self, query: DecisionQuery) -> Decision:
        self.refresh()
        entity, decisions = decisions_for(self._snapshot().resolver, query)
        store_decisions(self.folder, decisions, index_home(self.folder) / DECISIONS_LOCK)
        places = tuple(f"{each.place.source}:{each.place.xpath}" for each in decisions)
        return Decision(query.verdict, places, entity, self.refresh().warnings)

    def _snapshot(self, *, look_now: bool = False) -> Snapshot:
        generation, snapshot = self._store.current(look_now=look_now), self._latest
        defining = definition_files(self.folder)
        if not (
            snapshot and snapshot.layers.generation is generation and snapshot.defining == defining
        ):
            self._latest = snapshot = Snapshot(self.folder, generation, defining)
        return snapshot

    @contextmanager
    def _changing(self) -> Iterator[Snapshot]:
        """One writer at a time, who sees what the one before has written."""
        self._snapshot()
        with FileLock(index_home(self.folder) / DECISIONS_LOCK):
            self._latest = None
            yield self._snapshot(look_now=True)
            self._latest = None

    def _searchable(self) -> Snapshot:
        # Numba takes long to import, and only searches need it. Hence the imports within methods.
        from semanta.links.search.paths import prepare

        snapshot = self._snapshot()
        prepare(self._progress)
        return snapshot

    def _content(self) -> WorkspaceContent:
        return WorkspaceContent(self._snapshot(), self._progress)


def _status(snapshot: Snapshot) -> Status:
    generation, defining = snapshot.layers.generation, tuple(keeping.statuses(snapshot.catalogue))
    sources, graph = generation.manifest.sources, generation.network.graph
    faults = (problem.describe(each.source) for each in defining for problem in each.problems)
    return Status(
        sources=(*sources, *defining),
        statements=sum(source.statements for source in sources),
        records=sum(source.records for source in sources),
        nodes=graph.linked_nodes,
        steps=len(graph.neighbours) // 2,
        warnings=(*generation.warnings, *faults),
    )
