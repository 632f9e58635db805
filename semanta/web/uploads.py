"""Adding a file over HTTP."""

import os
import shutil
import tempfile
import threading
from pathlib import Path
from typing import Any

from flask import Blueprint, abort, request

from semanta.base import limits
from semanta.base.errors import InvalidQuery, SemantaError, SourceExists, WorkspaceError
from semanta.ingest.files.discovery import is_plain_name
from semanta.web.operation import PREFIX
from semanta.workspace import Workspace


def routes(workspace: Workspace) -> Blueprint:
    uploads, one_at_a_time = Blueprint("uploads", __name__), threading.Lock()

    @uploads.post(f"{PREFIX}/sources")
    def add() -> dict[str, Any]:
        request.max_content_length = limits.MAX_UPLOAD
        name, stream = request.args.get("name", ""), request.stream
        if request.mimetype == "multipart/form-data":
            if len(files := request.files.getlist("file")) != 1:
                raise InvalidQuery("Send exactly one part called “file”.")
            name, stream = name or files[0].filename or "", files[0].stream
        if not is_plain_name(name):
            raise InvalidQuery(
                f"Invalid name {name!r:.80}: Give a plain file name, and no backup's."
            )
        if unknown := request.args.keys() - {"name", "replace"}:
            raise InvalidQuery(f"Unknown option “{min(unknown)}”. Known: name, replace.")
        if (replace := request.args.get("replace", "false")) not in ("true", "false"):
            raise InvalidQuery("“replace” is true or false.")
        with tempfile.TemporaryDirectory() as scratch:
            try:
                with (path := Path(scratch, name)).open("wb") as file:
                    shutil.copyfileobj(stream, file)
            except OSError as error:
                raise WorkspaceError(f"{name} cannot be stored: {error.strerror}.") from None
            try:
                with one_at_a_time:
                    return workspace.add(path, replace=replace == "true").to_dict()
            except SourceExists as error:
                abort(409, str(error))
            except SemantaError as error:
                kind = WorkspaceError if isinstance(error, WorkspaceError) else InvalidQuery
                raise kind(str(error).replace(f"{scratch}{os.sep}", "")) from None

    return uploads
