"""The JSON routes."""

from functools import partial
from typing import Any

from flask import Blueprint, request

from semanta.web.openapi import document
from semanta.web.operations import OPERATIONS, PREFIX, Operation
from semanta.workspace import Workspace


def routes(workspace: Workspace) -> Blueprint:
    api = Blueprint("api", __name__)

    def answer(operation: Operation[Any, Any]) -> Any:
        return operation.answer(workspace, request.args.lists()).to_dict()

    for operation in OPERATIONS:
        api.add_url_rule(f"{PREFIX}/{operation.name}", operation.name, partial(answer, operation))
    api.add_url_rule(f"{PREFIX}/openapi.json", "openapi", document)
    api.add_url_rule("/openapi.json", "openapi", document)
    api.add_url_rule("/healthz", "health", lambda: {"status": "ok"})
    return api
