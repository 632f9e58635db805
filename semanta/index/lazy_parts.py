"""Parts of the index that are built when a question first needs them."""

import json
import stat
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from semanta.base.atomic_write import write_atomically
from semanta.base.errors import WorkspaceError
from semanta.base.progress import Progress
from semanta.index.publish import alone, index_home, note_rebuilding, remove

WHOLE = "whole"
"""The file that is written last. It has the sizes of the others."""


class Derived:
    """Each part is a folder named after the file of the generation that it was made from.

    So it lives exactly as long as that file, and one made from the RDF alone outlives a change to
    a document.
    """

    def __init__(self, workspace: Path, progress: Progress) -> None:
        self._workspace, self.progress = workspace, progress

    def folder(
        self, base: str, kind: str, build: Callable[[Path], None], *, afresh: bool = False
    ) -> Path:
        """`build` fills a folder that does not exist yet. One process builds; the others wait."""
        path = index_home(self._workspace) / f"{Path(base).name}.{kind}"
        if not afresh and _is_whole(path):
            return path
        try:
            with alone(path.with_name(f"{path.name}.lock"), self.progress):
                if afresh or ((path / WHOLE).exists() and not _is_whole(path)):
                    note_rebuilding(f"The index's part “{kind}”")
                if afresh or not _is_whole(path):
                    remove(path)
                    build(path)
                    write_atomically(path / WHOLE, [_sizes(path)], durable=False)
        except OSError as error:
            raise WorkspaceError(
                f"The index of {self._workspace} cannot be written: {error}"
            ) from error
        return path


def _is_whole(path: Path) -> bool:
    """A library may notice a file that was cut short only in the middle of a question."""
    with suppress(OSError):
        if not path.is_symlink() and stat.S_ISREG((path / WHOLE).lstat().st_mode):
            return (path / WHOLE).read_bytes() == _sizes(path)
    return False


def _sizes(path: Path) -> bytes:
    """Logs and locks may change, and are never read."""
    files = (each for each in path.iterdir() if not each.name.startswith((WHOLE, ".", "LO")))
    return json.dumps(sorted((each.name, each.lstat().st_size) for each in files)).encode()
