"""Writing a file so that nobody ever sees half of it."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any


@contextmanager
def staged(path: Path, chunks: Iterable[Any], *, durable: bool = True) -> Iterator[Path]:
    """The content in a hidden file beside the path, with its suffix, for as long as is needed."""
    temporary = path.with_name(f".{secrets.token_hex(4)}-{path.name[-100:]}")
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
