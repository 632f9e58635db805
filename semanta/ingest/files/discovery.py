"""Which files a workspace has, and whether they have changed."""

import os
import re
import stat
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.archives import is_archive, members
from semanta.ingest.files.settings import SETTINGS_FILE

SOURCE_FOLDERS = ("ontologies", "documents")
SCHEMA_FOLDERS = (*SOURCE_FOLDERS, "schemas")
DECISIONS_FILE = "decisions.jsonl"
MAPPINGS_FOLDER = "mappings"
DEFINITIONS_FOLDER = "relation_ontology"
INFERRED_SOURCE = "ontologies/inferred-by-owl-rl.ttl"
DTD_SUFFIXES = (".dtd", ".ent", ".mod")
INDEXED = (*SCHEMA_FOLDERS, MAPPINGS_FOLDER, SETTINGS_FILE, DECISIONS_FILE)

Watch = Callable[[str, int], None]
"""Given the path and device of each folder, and each file with another name, before it is read."""

_PLAIN_NAME = re.compile(r"[^/\\:\x00-\x1f\x7f\ud800-\udfff]+")
_LONGEST_NAME = 200
_COMPRESSED = re.compile(r"\.(gz|bz2|xz)$")
_LITTER_NAMES = {"thumbs.db", "ehthumbs.db", "desktop.ini", "icon\r", "__macosx", "@eadir"}
_LITTER_NAMES |= {"$recycle.bin", "system volume information", "lost+found"}
_LITTER_SUFFIXES: tuple[str, ...] = ("~", ".tmp", ".bak", ".swp", ".part", ".crdownload", ".orig")
_LITTER_SUFFIXES += (".partial", ".download", ".swo", ".lnk", ":zone.identifier")
_SCHEMA_SUFFIXES = (".xsd", *DTD_SUFFIXES)
_COMPANION_SUFFIXES = (".xsl", ".xslt", ".md", ".css", *_SCHEMA_SUFFIXES)
_COMPANION = re.compile(
    r"(readme[^.]*|copying|licen[cs]e(-(mit|apache|bsd|cc|l?gpl)[\w.-]*)?)(\.txt)?|catalog-v\d+\.xml"
)


class File(NamedTuple):
    """A file as last seen. Any write changes at least one of these fields."""

    name: str
    """The path within the workspace, with forward slashes."""
    size: int = 0
    modified: int = 0
    changed: int = 0
    refusal: str = ""
    """Why the file must not be opened, if so."""

    @property
    def source(self) -> str:
        """The name as answers show it: bytes that are not UTF-8 are written as escapes."""
        return os.fsencode(self.name).decode(errors="backslashreplace")

    @property
    def is_source(self) -> bool:
        """False for what accompanies data without being data: DTDs, schemas, read-me files."""
        base = self.name.rpartition("/")[2].lower()
        return self.name.partition("/")[0] in SOURCE_FOLDERS and not _is_companion(base)


def _is_companion(lowered: str) -> bool:
    return lowered.endswith(_COMPANION_SUFFIXES) or bool(_COMPANION.fullmatch(lowered))


def suffix_of(name: str) -> str:
    """In small letters, and not counting that of compression."""
    return PurePosixPath(_COMPRESSED.sub("", name.lower())).suffix


def list_files(folder: Path, watch: Watch | None = None) -> tuple[File, ...]:
    """Every file that the index depends on, by name. `folder` must be resolved."""
    return tuple(sorted(each_file(folder, watch)))


def each_file(folder: Path, watch: Watch | None = None) -> Iterator[File]:
    for name in INDEXED:
        for file in _visit(str(folder), name, watch):
            if is_archive(file.name) and not file.refusal:
                yield from files_within(folder, file)
            else:
                yield file


def files_within(folder: Path, archive: File) -> list[File]:
    """Or the archive itself with a refusal, so that it never goes unmentioned."""
    try:
        files = [
            archive._replace(name=f"{archive.name}/{name}", size=size, refusal=refusal)
            for name, size, refusal in members(folder / archive.name)
            if not any(map(is_litter, name.split("/")))
        ]
    except UnreadableSource as error:
        return [archive._replace(refusal=error.cause)]
    return files or [archive._replace(refusal="The archive has no files, or only hidden ones.")]


def files_under(folder: Path, name: str) -> list[File]:
    """As they are on the disk, where an archive is one file."""
    return sorted(_visit(str(folder), name, None))


def _visit(root: str, name: str, watch: Watch | None) -> Iterator[File]:
    # This may run before every query, and pathlib would triple its time.
    path = f"{root}/{name}"
    try:
        status = os.lstat(path)
        if is_link := stat.S_ISLNK(status.st_mode):
            target = Path(path).resolve()
            if watch and target.is_relative_to(root) and target.parent.is_dir():
                watch(str(target.parent), status.st_dev)
            if not target.is_relative_to(root) or not target.is_file():
                refusal = "A symbolic link must lead to a file in the workspace. Copy the data in."
                yield File(name, refusal=refusal)
                return
        if is_link or status.st_nlink > 1 or stat.S_ISDIR(status.st_mode):
            if watch:
                watch(path, status.st_dev)
            status = os.stat(path)  # noqa: PTH116
        if stat.S_ISDIR(status.st_mode):
            for child in os.listdir(path):  # noqa: PTH208
                if not is_litter(child):
                    yield from _visit(root, f"{name}/{child}", watch)
        elif stat.S_ISREG(status.st_mode):
            yield File(name, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
    except FileNotFoundError:
        return
    except (OSError, RuntimeError) as error:  # RuntimeError: a loop of symbolic links
        yield File(name, refusal=f"It cannot be read: {getattr(error, 'strerror', error)}")


def is_plain_name(name: str) -> bool:
    """Whether a new file may be called so: without folders, not too long, and not passed over."""
    is_short = len(name.encode(errors="replace")) <= _LONGEST_NAME
    return is_short and bool(_PLAIN_NAME.fullmatch(name)) and not is_litter(name)


def is_litter(name: str) -> bool:
    lowered = name.lower()
    return (
        lowered.startswith((".", "~$"))
        or (lowered.startswith("#") and lowered.endswith("#"))
        or lowered.endswith(_LITTER_SUFFIXES)
        or lowered in _LITTER_NAMES
    )


def passed_over(folder: Path) -> tuple[str, ...]:
    """What lies in the source folders and is not read, but might be data.

    A folder stands for all within it.
    """
    names = (name for top in SOURCE_FOLDERS for name in _unread_under(folder, top))
    return tuple(sorted({File(name).source for name in names if not _is_of_a_system(name)}))


def _is_of_a_system(name: str) -> bool:
    base = name.rpartition("/")[2].lower()
    return base in _LITTER_NAMES or base.startswith(("._", ".ds_store", ".git", ".semanta"))


def _unread_under(folder: Path, name: str) -> Iterator[str]:
    if (folder / name).is_symlink():
        return
    with suppress(OSError), os.scandir(folder / name) as entries:
        for entry in entries:
            is_folder = entry.is_dir(follow_symlinks=False)
            if is_litter(entry.name) or (not is_folder and _is_unused(entry.name)):
                yield f"{name}/{entry.name}"
            elif is_folder:
                yield from _unread_under(folder, f"{name}/{entry.name}")
            elif is_archive(entry.name) and entry.is_file(follow_symlinks=False):
                yield from (f"{name}/{entry.name}/{it}" for it in _unread_in(Path(entry.path)))


def _unread_in(archive: Path) -> Iterator[str]:
    with suppress(UnreadableSource):
        for member in members(archive):
            parts = member.name.split("/")
            if litter := [at for at, part in enumerate(parts, 1) if is_litter(part)]:
                yield "/".join(parts[: litter[0]])
            elif _is_unused(parts[-1]):
                yield member.name


def _is_unused(name: str) -> bool:
    return _is_companion(lowered := name.lower()) and not lowered.endswith(_SCHEMA_SUFFIXES)
