"""Zip archives as folders: `documents/a.zip/b.xml` is a file. Nothing is ever unpacked to disk."""

import os
import stat
import zipfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import IO, NamedTuple

from semanta.base import limits
from semanta.base.errors import UnreadableSource

_IS_UTF8, _IS_ENCRYPTED = 0x800, 0x1


class Member(NamedTuple):
    name: str
    """Its path within the archive, which never leads out."""
    size: int
    refusal: str = ""


class _Archive(NamedTuple):
    file: zipfile.ZipFile
    members: tuple[Member, ...]
    readable: dict[str, zipfile.ZipInfo]


def is_archive(name: str) -> bool:
    return name[-4:].lower() == ".zip"


def most_unpacked(packed: int) -> int:
    return limits.FREELY_UNPACKED + limits.MAX_UNPACKING * packed


def swollen() -> UnreadableSource:
    return UnreadableSource(
        f"It unpacks to more than {limits.MAX_UNPACKING} times its size. "
        "If you trust it, unpack it yourself."
    )


def members(path: Path) -> tuple[Member, ...]:
    return _archive(path).members


def archive_of(path: Path) -> Path | None:
    """The archive that the path leads into, if any."""
    return next((each for each in path.parents if is_archive(each.name) and each.is_file()), None)


def has_member(path: Path) -> bool:
    with suppress(UnreadableSource):
        archive = archive_of(path)
        return bool(archive and path.relative_to(archive).as_posix() in _archive(archive).readable)
    return False


def open_member(archive: Path, path: Path) -> tuple[IO[bytes], int]:
    """With its packed size."""
    opened = _archive(archive)
    if not (entry := opened.readable.get(path.relative_to(archive).as_posix())):
        raise UnreadableSource(f"It is no longer in {archive.name}.")
    try:
        return opened.file.open(entry), entry.compress_size
    except (RuntimeError, ValueError) as error:  # such as Deflate64, which Python lacks
        raise UnreadableSource(
            f"It cannot be unpacked here: {error}. Unpack it yourself."
        ) from None


def _archive(path: Path) -> _Archive:
    try:
        status = path.stat()
        # A forked process must not share the position in the file.
        version = os.getpid(), status.st_ino, status.st_mtime_ns, status.st_ctime_ns
        return _read(path, status.st_size, version)
    except (OSError, zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise UnreadableSource(
            f"It is no zip archive, or is damaged or cut short: {cause}"
        ) from None


@lru_cache(maxsize=16)
def _read(path: Path, size: int, _version: object) -> _Archive:
    file = zipfile.ZipFile(path)
    entries = [each for each in file.infolist() if not each.filename.endswith(("/", "\\"))]
    if len(entries) > limits.MAX_ARCHIVED_FILES:
        raise UnreadableSource(f"It has more than {limits.MAX_ARCHIVED_FILES:,} files. Split it.")
    if sum(each.file_size for each in entries) > most_unpacked(size):
        raise swollen()
    listed, readable = dict[str, Member](), {}
    for entry in entries:
        parts = [part for part in _name_of(entry).split("/") if part not in ("", ".")]
        name, refusal = "/".join(parts), _refusal(entry)
        if ".." in parts or not parts:
            name, refusal = "\\".join(("…", *parts)), "Its path leads out of the archive."
        elif name in listed:
            refusal = "The archive has several files of this name. Unpack it yourself."
        listed[name] = Member(name, entry.file_size, refusal)
        if not refusal:
            readable[name] = entry
    return _Archive(file, tuple(listed.values()), readable)


def _name_of(entry: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so, and some programs for Windows write backslashes."""
    name = entry.filename
    if not entry.flag_bits & _IS_UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return name.replace("\\", "/")


def _refusal(entry: zipfile.ZipInfo) -> str:
    if entry.flag_bits & _IS_ENCRYPTED:
        return "It needs a password. Unpack the archive yourself."
    if stat.S_ISLNK(entry.external_attr >> 16):
        return "A symbolic link in an archive is not followed."
    if is_archive(entry.filename):
        return "An archive within an archive is not read. Unpack the outer one."
    return ""
