"""Work on all of a workspace at once: exporting it, and inferring what follows from it."""

import os
import warnings
from pathlib import Path

from semanta.base.errors import InvalidQuery
from semanta.dataset.dump import WorkspaceContent
from semanta.export import formats
from semanta.ingest.files.discovery import SOURCE_FOLDERS
from semanta.ingest.userfiles.accepted_links import ACCEPTED_FOLDER
from semanta.model.results import Destination, Inferred
from semanta.model.results.phrases import long_inference
from semanta.workspace.lifecycle import LiveIndex


def content(index: LiveIndex) -> WorkspaceContent:
    return WorkspaceContent(index.snapshot(), index.progress)


def export(index: LiveIndex, file: Destination, format_: str | None) -> None:
    if isinstance(file, str | os.PathLike):
        path, read = Path(file).expanduser().resolve(), (*SOURCE_FOLDERS, ACCEPTED_FOLDER)
        if any(path.is_relative_to(index.folder / name) for name in read):
            raise InvalidQuery(
                f"{file} would become part of what it exports. Choose another place."
            )
    formats.export(content(index), file, format_)


def infer(index: LiveIndex) -> Inferred:
    from semanta.dataset import owl_rl

    snapshot = index.snapshot(look_now=True)
    if warning := long_inference(len(snapshot.layers.generation.ontologies.statements)):
        warnings.warn(warning, RuntimeWarning, stacklevel=3)  # at the caller of `Workspace.infer`
    return owl_rl.infer(snapshot, index.progress)
