"""Parts of the index that are built when a question first needs them."""

from collections.abc import Callable
from pathlib import Path

from semanta.index.store import alone, index_home, remove
from semanta.model.errors import WorkspaceError
from semanta.model.progress import Progress

WHOLE = "whole"
"""The file that is written last."""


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
                if afresh or not _is_whole(path):
                    remove(path)
                    build(path)
                    (path / WHOLE).touch()
        except OSError as error:
            raise WorkspaceError(
                f"The index of {self._workspace} cannot be written: {error}"
            ) from error
        return path


def _is_whole(path: Path) -> bool:
    return not path.is_symlink() and (path / WHOLE).exists()
