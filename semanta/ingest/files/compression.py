"""A file's bytes, whether it is plain, compressed or in an archive."""

import bz2
import gzip
import io
import lzma
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import IO, Any

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.archives import archive_of, most_unpacked, open_member, swollen

_OPENERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_PACKED = tuple(_OPENERS)
_SMALL = 1 << 16
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile, zipfile.BadZipFile)


class _Bounded(io.RawIOBase):
    """A compressed file does not say how large it will be, so that is watched while it is read."""

    def __init__(self, stream: io.BufferedIOBase, most: int) -> None:
        self._stream, self._most = stream, most

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = 0, /) -> int:
        return self._stream.seek(offset, whence)

    def tell(self) -> int:
        return self._stream.tell()

    def readinto(self, buffer: Any, /) -> int:
        count = self._stream.readinto(buffer)
        if self._stream.tell() > self._most:
            raise swollen()
        return count


@contextmanager
def opened(path: Path) -> Iterator[tuple[IO[bytes], Callable[[], int]]]:
    """The file's content, unpacked if its first bytes say so, and a gauge of the bytes read."""
    try:
        raw, size = _raw(path)
        with raw:
            head = raw.read(6)
            raw.seek(0)
            unpack = next((how for magic, how in _OPENERS.items() if head.startswith(magic)), None)
            bounded = unpack and _Bounded(unpack(raw), most_unpacked(size))
            yield (io.BufferedReader(bounded, _SMALL) if bounded else raw), raw.tell
    except _DAMAGE as error:
        raise UnreadableSource(f"The compressed file is damaged or cut short: {error}") from None
    except OSError as error:
        raise UnreadableSource(f"The file cannot be read: {error.strerror or error}") from None


def _raw(path: Path) -> tuple[IO[bytes], int]:
    """With the room that it takes on the disk."""
    try:
        return path.open("rb"), path.stat().st_size
    except (NotADirectoryError, FileNotFoundError):
        if not (archive := archive_of(path)):
            raise
        return open_member(archive, path)


def read_start(path: str, most: int) -> bytes:
    """The content, unpacked, up to this length."""
    # For a small file, a stream costs more to make than to read.
    with suppress(OSError):
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        try:
            data = os.read(descriptor, min(most, _SMALL))
            if not data.startswith(_PACKED) and not os.read(descriptor, 1):
                return data
        finally:
            os.close(descriptor)
    with opened(Path(path)) as (stream, _):
        return stream.read(most)


def chunks_of(
    path: Path, size: int, advance: Callable[[int], None] | None = None
) -> Iterator[bytes]:
    with opened(path) as (stream, position):
        for chunk in iter(partial(stream.read, size), b""):
            yield chunk
            if advance:
                advance(position())
