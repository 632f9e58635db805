"""Taking a file out of the workspace's sources, without losing it."""

import os
from itertools import count
from pathlib import Path

from semanta.base.errors import InvalidQuery, WorkspaceError
from semanta.ingest.files.discovery import DEFINITIONS_FOLDER, SCHEMA_FOLDERS, files_under

REMOVED_FOLDER = "removed"


def remove_file(folder: Path, source: str) -> tuple[str, str]:
    """By its path, or by a name that only it has. Gives its path and where it is now."""
    files = [
        file for top in (*SCHEMA_FOLDERS, DEFINITIONS_FOLDER) for file in files_under(folder, top)
    ]
    wanted = source.replace("\\", "/").removeprefix("./")
    found = [file for file in files if file.source in (source, wanted)]
    found = found or [file for file in files if file.source.endswith(f"/{wanted}")]
    holder = next((file for file in files if wanted.startswith(f"{file.source}/")), None)
    if holder and not found:
        raise InvalidQuery(
            f"That is in an archive, which is never changed. Remove {holder.source}."
        )
    if len(found) != 1:
        named = ", ".join(file.source for file in found[:5])
        advice = f"Give one of {named}." if found else "The status lists them."
        raise InvalidQuery(
            f"{'Several sources are' if found else 'No source is'} called “{source}”. {advice}"
        )
    (file,) = found
    place = place_in_removed(folder, file.name)
    try:
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / file.name).rename(folder / place)
    except OSError as error:
        raise WorkspaceError(f"{file.source} cannot be removed: {error.strerror}.") from None
    return file.source, os.fsencode(place.as_posix()).decode(errors="backslashreplace")


def place_in_removed(folder: Path, name: str) -> Path:
    """A path within the workspace that nothing has yet."""
    places = (Path(REMOVED_FOLDER, str(n) * (n > 1), name) for n in count(1))
    place = next(each for each in places if not os.path.lexists(folder / each))
    if not (folder / place).parent.resolve().is_relative_to(folder):
        raise WorkspaceError(
            f"{REMOVED_FOLDER} leads out of the workspace, so nothing is put there."
        )
    return place
