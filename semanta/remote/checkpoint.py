"""A database of what a pull has fetched so far, so that asking again goes on from there."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from semanta.base.errors import WorkspaceError

_KEPT_SECONDS = 7 * 24 * 3600


@contextmanager
def journal(path: Path, tables: str) -> Iterator[sqlite3.Connection]:
    """`tables` is the SQL that makes them. A damaged or week-old journal is begun anew."""
    for other in path.parent.glob("*.db"):
        if time.time() - other.stat().st_mtime > _KEPT_SECONDS or other.is_symlink():
            other.unlink(missing_ok=True)
    try:
        if path.exists() and not _is_whole(path):
            path.unlink()
        is_new = not path.exists()
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA trusted_schema = OFF")
            database.execute("PRAGMA synchronous = OFF")  # a power cut costs only a new start
            if is_new:
                database.executescript(f"BEGIN; {tables}; PRAGMA user_version = 1; COMMIT")
            yield database
    except sqlite3.Error as error:
        raise WorkspaceError(f"The pull cannot be kept in {path}: {error}.") from error


def _is_whole(path: Path) -> bool:
    try:
        with closing(sqlite3.connect(path)) as database:
            checks = (
                database.execute(f"PRAGMA {each}") for each in ("user_version", "quick_check")
            )
            return [each.fetchone() for each in checks] == [(1,), ("ok",)]
    except sqlite3.DatabaseError:
        return False
