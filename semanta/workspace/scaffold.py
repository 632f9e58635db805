"""Making a new workspace, empty or with the sample."""

from pathlib import Path

from semanta.base.atomic_write import write_atomically
from semanta.base.errors import WorkspaceError

_FOLDERS = ("ontologies", "documents", "relation_ontology")


def _sample_files() -> dict[Path, bytes]:
    package = Path(__file__).parents[1]
    # A wheel carries the sample inside the package. In a checkout it is the repository's root.
    root = package / "sample" if (package / "sample").is_dir() else package.parent
    return {
        path.relative_to(root): path.read_bytes()
        for name in _FOLDERS
        for path in sorted((root / name).rglob("*"))
        if path.is_file()
    }


def make_workspace(folder: Path, *, sample: bool) -> None:
    """Add what is missing. No file of the user's is ever replaced."""
    try:
        files = {folder / name: data for name, data in _sample_files().items()} if sample else {}
        for path, data in files.items():
            if path.exists() and path.read_bytes() != data:
                raise WorkspaceError(
                    f"{path} is already there and differs from the sample's. "
                    "Nothing was written. Choose another folder."
                )
        for name in _FOLDERS:
            (folder / name).mkdir(parents=True, exist_ok=True)
        for path, data in files.items():
            if not path.exists():
                path.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(path, [data], durable=False)
    except OSError as error:
        raise WorkspaceError(
            f"{error.filename or folder} cannot be made: {error.strerror}."
        ) from None
