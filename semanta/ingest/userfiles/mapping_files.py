"""`mappings/`: changing the user's files there, without losing what they had."""

import os
from pathlib import Path

from semanta.base.atomic_write import write_atomically
from semanta.base.errors import SemantaError, UnreadableSource, WorkspaceError
from semanta.ingest.files.discovery import MAPPINGS_FOLDER
from semanta.ingest.files.encoding import read_text
from semanta.ingest.mapping.fitting import Outline, series_of
from semanta.ingest.mapping.writing import MappingText
from semanta.ingest.userfiles.remove import place_in_removed
from semanta.model.results import Problem

_LONGEST_STEM = 48


def name_for(shape: Outline) -> str:
    """The shapes of one sort of file share a file of mappings."""
    stem = series_of(shape.root).lower().strip("_.")[:_LONGEST_STEM]
    return f"{MAPPINGS_FOLDER}/{stem or 'records'}.toml"


def open_mappings(folder: Path, name: str, *, may_be_faulty: bool = False) -> MappingText:
    """Empty if there is no such file, or if it has a fault and may have."""
    path = folder / name
    if any(map(os.path.islink, (path, *path.parents[: name.count("/")]))):
        raise WorkspaceError(f"{name} is reached by a symbolic link, so it is not changed.")
    try:
        return MappingText(name, read_text(path).text) if path.exists() else MappingText(name)
    except UnreadableSource as error:
        if may_be_faulty:
            return MappingText(name)
        fault = Problem("error", error.line, error.cause.rstrip(".")).describe(name)
        raise SemantaError(f"{fault}. Mend that first, or delete the file.") from None


def write_mappings(folder: Path, name: str, text: MappingText) -> str | None:
    """Gives where the file's old content is kept. One that is left without mappings goes."""
    path, new, kept = folder / name, str(text).encode(), None
    try:
        if path.exists():
            if (old := path.read_bytes()) == new:
                return None
            kept = place_in_removed(folder, name)
            (folder / kept).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / kept, [old])
        if text.passages:
            path.parent.mkdir(exist_ok=True)
            write_atomically(path, [new])
        else:
            path.unlink()
    except OSError as error:
        raise WorkspaceError(f"{name} cannot be written: {error.strerror}.") from None
    return kept.as_posix() if kept else None
