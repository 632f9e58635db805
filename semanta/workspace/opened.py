"""Opening a workspace, and keeping its index fresh."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from semanta.base.errors import WorkspaceError
from semanta.base.progress import Progress, silent, waiting
from semanta.index.publish import DECISIONS_LOCK, Store, index_home
from semanta.ingest.files.discovery import SOURCE_FOLDERS, passed_over
from semanta.ingest.files.settings import SETTINGS_FILE
from semanta.ingest.userfiles.relation_definitions import definition_files
from semanta.lookups.classes import Classes
from semanta.lookups.documents import DocumentLookups
from semanta.lookups.objects import Objects
from semanta.model.results import Status
from semanta.question.snapshot import Snapshot
from semanta.relations import manage as keeping


class Opened:
    def __init__(
        self,
        folder: str | os.PathLike[str] = ".",
        *,
        progress: Progress = silent,
        strict: bool = False,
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
        self._progress, self._strict = progress, strict
        self._store = Store(self.folder, progress, strict=strict)
        self._latest: Snapshot | None = None
        self.classes = Classes(self._snapshot)
        self.objects = Objects(self._snapshot)
        self.documents = DocumentLookups(self._snapshot)

    def __repr__(self) -> str:
        return f"Workspace({str(self.folder)!r})"

    def status(self) -> Status:
        """Each source with its size and problems."""
        return _status(self.folder, self._snapshot())

    def refresh(self) -> Status:
        """Bring the index up to date now, rather than at the next query."""
        return _status(self.folder, self._snapshot(look_now=True))

    def _snapshot(self, *, look_now: bool = False) -> Snapshot:
        waiting.set(self._progress)
        generation, snapshot = self._store.current(look_now=look_now), self._latest
        defining = definition_files(self.folder)
        if not (
            snapshot and snapshot.layers.generation is generation and snapshot.defining == defining
        ):
            self._latest = snapshot = Snapshot(self.folder, generation, defining, self._progress)
        return snapshot

    @contextmanager
    def _changing(self) -> Iterator[Snapshot]:
        """One writer at a time, who sees what the one before has written."""
        self._snapshot()
        with FileLock(index_home(self.folder) / DECISIONS_LOCK):
            self._latest = None
            yield self._snapshot(look_now=True)
            self._latest = None


def _status(folder: Path, snapshot: Snapshot) -> Status:
    generation, defining = snapshot.layers.generation, tuple(keeping.statuses(snapshot.catalogue))
    sources, graph = generation.manifest.sources, generation.network.graph
    faults = (problem.describe(each.source) for each in defining for problem in each.problems)
    return Status(
        sources=(*sources, *defining),
        passed_over=passed_over(folder),
        statements=sum(source.statements for source in sources),
        records=sum(source.records for source in sources),
        nodes=graph.linked_nodes,
        steps=len(graph.neighbours) // 2,
        warnings=(*generation.warnings, *faults),
    )
