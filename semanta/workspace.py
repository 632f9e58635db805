"""The public entry: opens a workspace, keeps its index fresh and hands each query on."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal

from semanta.index.generation import Generation
from semanta.index.store import DECISIONS_LOCK, Store, index_home
from semanta.layers.evidence import Layers
from semanta.links.deciding import decisions_for
from semanta.links.doubts import list_doubts
from semanta.links.ends import Resolver
from semanta.links.facts import describe
from semanta.links.hints.gathering import gather_hints
from semanta.links.xpath import evaluate
from semanta.model import limits
from semanta.model.errors import WorkspaceError
from semanta.model.progress import Progress, silent
from semanta.model.queries import (
    DecisionQuery,
    DoubtsQuery,
    EntityQuery,
    HintsQuery,
    LinkQuery,
    XPathQuery,
)
from semanta.model.results import (
    Added,
    Decision,
    DoubtsResult,
    EntityResult,
    HintsResult,
    LinkResult,
    Status,
    XPathResult,
)
from semanta.sources.adding import add_file
from semanta.sources.decisions import store_decisions
from semanta.sources.listing import SOURCE_FOLDERS
from semanta.sources.settings import SETTINGS_FILE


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
        self._latest: Resolver | None = None

    def __repr__(self) -> str:
        return f"Workspace({str(self.folder)!r})"

    def link(
        self,
        a: str,
        b: str,
        *,
        span: int | None = None,
        limit: int | Literal["all"] | None = limits.DEFAULT_LIMIT,
        rank: Literal["informative", "shortest"] = "informative",
        through_classes: bool = False,
        timeout: float = limits.DEFAULT_TIMEOUT,
    ) -> LinkResult:
        """The best links between two entities, cheapest first, each step with its evidence.

        Raises `UnknownEntity` if a name matches nothing, and `InvalidQuery` for a bad option.
        """
        query = LinkQuery.of(
            entity=[a, b],
            span=span,
            limit="all" if limit is None else limit,
            rank=rank,
            through_classes=through_classes,
            timeout=timeout,
        )
        # Numba takes long to import, and only searches need it.
        from semanta.links.finder import find_links
        from semanta.links.search.paths import prepare

        resolver = self._resolver()
        prepare(self._progress)
        return find_links(resolver, query)

    def entity(self, name: str) -> EntityResult:
        """What the sources say about an entity, and the records that describe it."""
        query = EntityQuery.of(name=name)
        return describe(self._resolver(), query)

    def hints(
        self,
        entity: str,
        *,
        span: int = limits.DEFAULT_HINT_SPAN,
        limit: int = limits.DEFAULT_HINTS,
    ) -> HintsResult:
        """The classes, properties and instances around an entity, and XPath queries for them."""
        query = HintsQuery.of(entity=entity, span=span, limit=limit)
        return gather_hints(self._resolver(), query)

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
        return evaluate(self.folder, self._resolver().layers, query)

    def doubts(
        self, entity: str | None = None, *, limit: int = limits.DEFAULT_DOUBTS
    ) -> DoubtsResult:
        """The possible matches that wait for `confirm` or `reject`."""
        query = DoubtsQuery.of(entity=entity, limit=limit)
        return list_doubts(self._resolver(), query)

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

    def add(
        self,
        path: str | os.PathLike[str],
        *,
        xslt: str | os.PathLike[str] | None = None,
        replace: bool = False,
    ) -> Added:
        """Copy a file in. With an XSLT 1.0 sheet, add instead the RDF that it makes of the file."""
        sheet = None if xslt is None else Path(xslt).expanduser()
        source = add_file(self.folder, Path(path).expanduser(), sheet, replace=replace).source
        status = self.refresh()
        own = next((each for each in status.sources if each.source == source), None)
        return Added(source, own, status.warnings)

    def status(self) -> Status:
        """Each source with its size and problems."""
        return _status(self._store.current())

    def refresh(self) -> Status:
        """Bring the index up to date now, rather than at the next query."""
        return _status(self._store.current(look_now=True))

    def _decide(self, query: DecisionQuery) -> Decision:
        self.refresh()
        entity, decisions = decisions_for(self._resolver(), query)
        store_decisions(self.folder, decisions, index_home(self.folder) / DECISIONS_LOCK)
        places = tuple(f"{each.place.source}:{each.place.xpath}" for each in decisions)
        return Decision(query.verdict, places, entity, self.refresh().warnings)

    def _resolver(self) -> Resolver:
        generation, resolver = self._store.current(), self._latest
        if resolver is None or resolver.layers.generation is not generation:
            self._latest = resolver = Resolver(Layers(generation))
        return resolver


def _status(generation: Generation) -> Status:
    sources, graph = generation.manifest.sources, generation.network.graph
    return Status(
        sources=sources,
        statements=sum(source.statements for source in sources),
        records=sum(source.records for source in sources),
        nodes=graph.linked_nodes,
        steps=len(graph.neighbours) // 2,
        warnings=generation.warnings,
    )
