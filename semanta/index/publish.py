"""Keeping the published generation in step with the workspace's files."""

import gc
import logging
import os
import shutil
import stat
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import blake2b
from pathlib import Path

from filelock import FileLock, Timeout
from platformdirs import user_cache_path

from semanta.base.arrays.mmap_file import DamagedFile, load, save
from semanta.base.errors import WorkspaceError
from semanta.base.progress import Progress
from semanta.index.build import build
from semanta.index.build_graph import Network
from semanta.index.fingerprints import fingerprint
from semanta.index.generation import Generation, Manifest
from semanta.index.parse_cache import PARSED
from semanta.ingest.files.discovery import File
from semanta.ingest.files.watcher import Lookout
from semanta.store.rdf.build import Ontologies

INDEX_FOLDER = ".semanta"
PULLS = "pulls"
DECISIONS_LOCK = "decisions-lock"
_MANIFEST = "manifest"
# File times advance in ticks. A file read within the tick of its last write could be written
# again with no visible change.
_CLOCK_TICK_NS = 20_000_000


class Store:
    """Safe to share between threads, and to use from several processes at once."""

    def __init__(self, folder: Path, progress: Progress, *, strict: bool = False) -> None:
        self._folder, self._strict = folder, strict
        self._progress = progress
        self._lock = threading.Lock()
        self._state: tuple[tuple[File, ...], Generation] | None = None
        self._lookout = Lookout(folder)

    def current(self, *, look_now: bool = False) -> Generation:
        """The generation for the files as they are, built first if need be."""
        files, state = self._lookout.files(look_now=look_now), self._state
        if state and files is state[0]:
            return state[1]
        with self._lock:
            files = self._lookout.files()
            if self._state is None or self._state[0] is not files:
                try:
                    self._state = self._catch_up(files)
                except OSError as error:
                    raise WorkspaceError(
                        f"The index of {self._folder} cannot be written: {error}"
                    ) from error
            return self._state[1]

    def _catch_up(self, files: tuple[File, ...]) -> tuple[tuple[File, ...], Generation]:
        if not self._folder.is_dir():
            raise WorkspaceError(f"The workspace {self._folder} is no longer there.")
        home = index_home(self._folder)
        with suppress(DamagedFile):  # also if another indexer is just replacing it
            if generation := _published(home, files, strict=self._strict):
                return files, generation
        with alone(home / "lock", self._progress):
            files = self._settled_files()
            try:
                if generation := _published(home, files, strict=self._strict):
                    return files, generation
            except DamagedFile:
                note_rebuilding("The index")
            with _without_cycle_collection():
                manifest = build(self._folder, files, home, self._progress, strict=self._strict)
            save(home / _MANIFEST, manifest)
            _sweep(home, manifest)
            return files, _open(home, manifest)

    def _settled_files(self) -> tuple[File, ...]:
        files = self._lookout.files()
        age = time.time_ns() - max((file.changed for file in files), default=0)
        if 0 <= age < _CLOCK_TICK_NS:
            time.sleep((_CLOCK_TICK_NS - age) / 1e9)
        return files


@contextmanager
def alone(path: Path, progress: Progress) -> Iterator[None]:
    """Keep other indexers out, after waiting for one that is at work."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        progress("Waiting for another indexer", 0, 0)
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


def note_rebuilding(what: str) -> None:
    """It is told once, by the process that does the work, so it is no warning of every answer."""
    logging.getLogger("semanta").warning(
        "Note: %s is damaged or from another version, so it is built again.", what
    )


def remove(path: Path) -> None:
    """A file or a whole folder. A link is never followed."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path)
    path.unlink(missing_ok=True)


@contextmanager
def _without_cycle_collection() -> Iterator[None]:
    """A build makes millions of objects that stay in use, so scanning them is wasted time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def index_home(folder: Path) -> Path:
    """`.semanta` in the workspace, or a folder in the user's cache if that cannot be written."""
    home = folder / INDEX_FOLDER
    place = home if home.exists() else folder
    # The permission bits are checked too, since the superuser may write anywhere. A link is
    # never followed: sweeping would delete files wherever it led.
    writable = os.access(place, os.W_OK) and place.stat().st_mode & stat.S_IWUSR
    if writable and not home.is_symlink() and not (home / PARSED).is_symlink():
        return home
    name = blake2b(os.fsencode(folder), digest_size=8).hexdigest()
    return user_cache_path("semanta") / name


def _open(home: Path, manifest: Manifest) -> Generation:
    ontologies = load(home / Path(manifest.ontologies).name, Ontologies)
    network = load(home / Path(manifest.network).name, Network, lender=ontologies)
    return Generation(manifest, ontologies, network)


def _published(home: Path, files: tuple[File, ...], *, strict: bool) -> Generation | None:
    """The published generation, if it was built from exactly these files."""
    if not os.path.lexists(home / _MANIFEST):
        return None
    manifest = load(home / _MANIFEST, Manifest)
    if manifest.code != fingerprint():
        raise DamagedFile("another version")
    return _open(home, manifest) if manifest.serves(fingerprint(files), strict=strict) else None


def _sweep(home: Path, manifest: Manifest) -> None:
    """Delete what the manifest no longer needs. Queries that have it mapped are not disturbed."""
    needed = {_MANIFEST, "lock", DECISIONS_LOCK, PARSED, PULLS}
    needed.update((manifest.ontologies, manifest.network), manifest.parses)
    for path in (*home.iterdir(), *(home / PARSED).iterdir()):
        if path.name.partition(".")[0] not in needed:  # a derived part goes with its base
            with suppress(OSError):  # Windows keeps a mapped file; a later sweep gets it
                remove(path)
