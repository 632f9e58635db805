"""Knowing whether a workspace's files have changed, without listing them for every query."""

import os
import re
import sys
import threading
import time
from itertools import islice
from pathlib import Path

from semanta.ingest.files.discovery import INDEXED, File, each_file, is_litter, list_files

# A user may have only so many watches, so one is taken only where it saves something.
_MANY_FILES = 200
_MANY_LOOKS = 8
# Without a watch, every query lists this many files. Beyond, listing takes a tenth of the time.
_ALWAYS_LISTED = 1_000
_REST_PER_LISTING = 10
# On others, such as NFS or a virtual machine's shared folder, the kernel misses others' writes.
_LOCAL = ("ext2", "ext3", "ext4", "xfs", "btrfs", "zfs", "f2fs", "bcachefs", "tmpfs", "overlay")


class _Watch:
    """Linux's notices of change. They are queued before a write returns, so none is ever late.

    Raises `OSError` where they cannot be had.
    """

    def __init__(self, folder: Path) -> None:
        if sys.platform != "linux":
            raise OSError("Only Linux tells of a change at once.")
        from inotify_simple import INotify, flags, masks

        self._folder, self._identity = str(folder), _identity(str(folder))
        self._notices, self._local = INotify(), set[int]()
        self._mask = masks.ALL_EVENTS & ~(flags.ACCESS | flags.OPEN | flags.CLOSE_NOWRITE)
        self._root = self._notices.add_watch(folder, self._mask)
        self.is_whole = True
        self.add(self._folder, folder.stat().st_dev)

    def __del__(self) -> None:
        if hasattr(self, "_notices"):
            self._notices.close()

    def add(self, path: str, device: int) -> None:
        try:
            if device not in self._local and _file_system(path) not in _LOCAL:
                self.is_whole = False
            self._local.add(device)
            self._notices.add_watch(path, self._mask)
        except FileNotFoundError:
            pass  # its folder's watch tells of that
        except OSError:
            self.is_whole = False

    def is_own(self) -> bool:
        """False in a forked process, and once another folder has taken the path."""
        return _identity(self._folder) == self._identity

    def has_news(self) -> bool:
        """Of those since the last call."""
        return any(
            not name or (name in INDEXED if watch == self._root else not is_litter(name))
            for watch, _, _, name in self._notices.read(timeout=0)
        )


def _identity(folder: str) -> tuple[int, ...]:
    try:
        status = os.stat(folder)  # noqa: PTH116
    except OSError:
        return ()
    return os.getpid(), status.st_dev, status.st_ino


def _file_system(path: str) -> str:
    """The type of the innermost mount that has the path, the latest of equal ones."""
    real, found = Path(path).resolve(), (0, "")
    for line in os.fsdecode(Path("/proc/self/mounts").read_bytes()).split("\n")[:-1]:
        _, escaped, kind = line.split(" ")[:3]
        point = re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), escaped)
        if real.is_relative_to(point) and len(point) >= found[0]:
            found = len(point), kind
    return found[1]


class Lookout:
    """Safe to share between threads."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._files: tuple[File, ...] | None = None
        self._watch: _Watch | None = None
        self._can_watch, self._looks, self._next_listing = True, 0, 0.0

    def files(self, *, look_now: bool = False) -> tuple[File, ...]:
        """As `list_files` gives them: the very same tuple for as long as they are unchanged."""
        with self._lock:
            if self._watch and not self._watch.is_own():
                self._watch, look_now = None, True
            may_differ = (
                self._watch.has_news() if self._watch else time.monotonic() >= self._next_listing
            )
            if self._files is None or may_differ or look_now:
                known, self._files = self._files, None  # so that an interrupted listing is redone
                listed = self._list()
                self._files = known if known is not None and listed == known else listed
            return self._files

    def _list(self) -> tuple[File, ...]:
        self._looks += 1
        if self._can_watch and not self._watch:
            few = tuple(sorted(islice(each_file(self._folder), _MANY_FILES)))
            if len(few) < _MANY_FILES and self._looks < _MANY_LOOKS:
                return few
            try:
                self._watch = _Watch(self._folder)
            except OSError:
                self._can_watch = False
        started = time.monotonic()
        files = list_files(self._folder, self._watch.add if self._watch else None)
        if self._watch and not self._watch.is_whole:
            self._watch, self._can_watch = None, False
        now = time.monotonic()
        rest = _REST_PER_LISTING * (now - started) if len(files) > _ALWAYS_LISTED else 0
        self._next_listing = now + rest
        return files
