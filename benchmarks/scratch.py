"""Benchmarks work on a copy, so that they start without an index and change nobody's data."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


@contextmanager
def copy_of(workspace: Path) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as scratch:
        for name in ("ontologies", "documents"):
            (Path(scratch) / name).mkdir()
            for path in (workspace / name).rglob("*"):
                target = scratch / path.relative_to(workspace)
                if path.is_file():
                    target.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copyfile(path, target)
        yield Path(scratch)
