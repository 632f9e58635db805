"""Opening a workspace, and keeping its index fresh."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from filelock import FileLock

from semanta.base.errors import WorkspaceError
from semanta.base.progress import Progress, waiting
from semanta.index.publish import DECISIONS_LOCK, Store, index_home
from semanta.ingest.files.discovery import SOURCE_FOLDERS, passed_over
from semanta.ingest.files.settings import SETTINGS_FILE
from semanta.ingest.userfiles.relation_definitions import definition_files
from semanta.model.results import Status
from semanta.question.snapshot import Snapshot
from semanta.relations import manage


def workspace_folder(given: str | os.PathLike[str]) -> Path:
    """The resolved path. Raises `WorkspaceError` if no workspace is there."""
    folder = Path(given).expanduser().resolve()
    if not folder.is_dir():
        raise WorkspaceError(
            f"There is no folder {folder}. Make a workspace with “semanta init FOLDER”."
        )
    if not any((folder / name).exists() for name in (*SOURCE_FOLDERS, SETTINGS_FILE)):
        raise WorkspaceError(
            f"{folder} is not a workspace: it has no ontologies/ or documents/ folder. "
            "Run “semanta init” there, then copy your files into documents/."
        )
    return folder


class LiveIndex:
    """Gives snapshots of a folder that have taken in every change to its files."""

    def __init__(self, folder: Path, progress: Progress, *, strict: bool) -> None:
        self.folder, self.progress, self.strict = folder, progress, strict
        self._store = Store(folder, progress, strict=strict)
        self._latest: Snapshot | None = None

    def snapshot(self, *, look_now: bool = False) -> Snapshot:
        waiting.set(self.progress)
        generation, snapshot = self._store.current(look_now=look_now), self._latest
        defining = definition_files(self.folder)
        if not (
            snapshot and snapshot.layers.generation is generation and snapshot.defining == defining
        ):
            self._latest = snapshot = Snapshot(self.folder, generation, defining, self.progress)
        return snapshot

    @contextmanager
    def changing(self) -> Iterator[Snapshot]:
        """One writer at a time, who sees what the one before has written."""
        self.snapshot()
        with FileLock(index_home(self.folder) / DECISIONS_LOCK):
            self._latest = None
            yield self.snapshot(look_now=True)
            self._latest = None

    def status(self) -> Status:
        return _status(self.folder, self.snapshot())

    def refresh(self) -> Status:
        return _status(self.folder, self.snapshot(look_now=True))


def _status(folder: Path, snapshot: Snapshot) -> Status:
    generation, defining = snapshot.layers.generation, tuple(manage.statuses(snapshot.catalogue))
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
