"""Writing a file so that nobody ever sees half of it."""

import os
import secrets
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

_STAGED = ".semanta-"
_LONGEST_TAIL = 230
"""In bytes, of which a name may have 255."""
_DAY = 86_400


@contextmanager
def staged(path: Path, chunks: Iterable[Any], *, durable: bool = True) -> Iterator[Path]:
    """The content in a hidden file beside the path, with its suffix, for as long as is needed."""
    if durable:
        _remove_leftovers(path.parent)
    tail = os.fsdecode(os.fsencode(path.name)[-_LONGEST_TAIL:])
    temporary = path.with_name(f"{_STAGED}{secrets.token_hex(4)}-{tail}")
    try:
        with temporary.open("xb") as file:
            file.writelines(chunks)
            if durable:
                file.flush()
                os.fsync(file.fileno())
        yield temporary
    finally:
        temporary.unlink(missing_ok=True)


def write_atomically(path: Path, chunks: Iterable[Any], *, durable: bool = True) -> None:
    """Readers see the old content or the whole new one. `durable` also survives a power cut."""
    with staged(path, chunks, durable=durable) as temporary:
        temporary.replace(path)


def _remove_leftovers(folder: Path) -> None:
    """Of writers that were killed. One that is still at work has a younger file."""
    for path in folder.glob(f"{_STAGED}{'[0-9a-f]' * 8}-*"):
        with suppress(OSError):
            if time.time() - path.lstat().st_mtime > _DAY:
                path.unlink()
