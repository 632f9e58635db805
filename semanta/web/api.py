"""The JSON routes."""

from functools import partial
from typing import Any

from flask import Blueprint, request

from semanta.model.errors import InvalidQuery
from semanta.web.openapi import document
from semanta.web.operations import OPERATIONS, PREFIX, Operation
from semanta.workspace import Workspace


def routes(workspace: Workspace) -> Blueprint:
    api = Blueprint("api", __name__)

    def answer(operation: Operation[Any, Any]) -> Any:
        if not operation.writes:
            return operation.answer(workspace, request.args.lists()).to_dict()
        if not isinstance(given := request.get_json(), dict):
            raise InvalidQuery("The body must be a JSON object.")
        return operation.run(workspace, operation.query.of(**given)).to_dict()

    for operation in OPERATIONS:
        rule, methods = f"{PREFIX}/{operation.name}", ["POST" if operation.writes else "GET"]
        api.add_url_rule(rule, operation.name, partial(answer, operation), methods=methods)
    api.add_url_rule(f"{PREFIX}/openapi.json", "openapi", document)
    api.add_url_rule("/openapi.json", "openapi", document)
    api.add_url_rule("/healthz", "health", lambda: {"status": "ok"})
    return api
