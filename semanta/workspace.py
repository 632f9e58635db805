"""The public entry: opens a workspace, keeps its index fresh and hands each query on."""

import os
from pathlib import Path
from typing import Literal

from semanta.index.generation import Generation
from semanta.index.store import Store
from semanta.layers.evidence import Layers
from semanta.links.ends import Resolver
from semanta.links.facts import describe
from semanta.model import limits
from semanta.model.errors import WorkspaceError
from semanta.model.progress import Progress, silent
from semanta.model.queries import EntityQuery, LinkQuery
from semanta.model.results import EntityResult, LinkResult, Status
from semanta.sources.listing import SOURCE_FOLDERS
from semanta.sources.settings import SETTINGS_FILE


class Workspace:
    """A folder of RDF and XML files. Every query first takes in the files that have changed.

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

    def status(self) -> Status:
        """Each source with its size and problems."""
        return _status(self._store.current())

    def refresh(self) -> Status:
        """Bring the index up to date now, rather than at the next query."""
        return _status(self._store.current(look_now=True))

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
