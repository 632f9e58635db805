"""The API's routes. Each answers in JSON, or as a file in the `format` that its URL asks for."""

import codecs
import tempfile
from functools import partial
from typing import Any

from flask import Blueprint, Response, abort, request, send_file
from pydantic_core import from_json

from semanta.base.errors import InvalidQuery
from semanta.export.formats import format_named
from semanta.model.queries.option_help import FORMATS
from semanta.model.results import Answer
from semanta.web.openapi import document
from semanta.web.operation import PREFIX, Operation
from semanta.web.operations import OPERATIONS
from semanta.workspace import Workspace


def routes(workspace: Workspace) -> Blueprint:
    api = Blueprint("api", __name__)

    def answer(operation: Operation[Any, Any]) -> Any:
        format_, arguments = _format(), _arguments()
        if operation.method != "POST":
            result = operation.answer(workspace, arguments.items())
        elif arguments:
            raise InvalidQuery(f"Give “{next(iter(arguments))}” in the JSON body, not in the URL.")
        elif isinstance(given := _body(), dict):
            result = operation.run(workspace, operation.query.of(**given))
        else:
            raise InvalidQuery("The body must be a JSON object.")
        return result.to_dict() if format_ == "json" else _file(result, operation.name, format_)

    @api.get(f"{PREFIX}/export")
    def export() -> Response:
        if arguments := _arguments():
            raise InvalidQuery(f"Unknown option “{next(iter(arguments))}”. Known: format.")
        return _file(workspace, "workspace", _format())

    for each in OPERATIONS:
        rule = f"{PREFIX}/{each.name}"
        api.add_url_rule(rule, each.id, partial(answer, each), methods=[each.method])
    api.add_url_rule(f"{PREFIX}/openapi.json", "openapi", document)
    api.add_url_rule("/openapi.json", "openapi", document)
    api.add_url_rule("/healthz", "health", lambda: {"status": "ok"})
    return api


def _body() -> Any:
    """pydantic's parser bounds nesting, and refuses half of a surrogate pair."""
    if not request.is_json:
        abort(415, "Send the body as application/json.")
    try:
        return from_json(request.get_data().removeprefix(codecs.BOM_UTF8), allow_inf_nan=False)
    except ValueError as error:
        raise InvalidQuery(f"The body is not valid JSON: {error}.") from None


def _format() -> str:
    return format_named(request.args.get("format", "json"))


def _arguments() -> dict[str, list[str]]:
    return {name: values for name, values in request.args.lists() if name != "format"}


def _file(what: Answer | Workspace, name: str, format_: str) -> Response:
    """It is written whole first, so that a failure is an error and never a file cut short."""
    suffix, media_type = FORMATS[format_]
    stream = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    try:
        what.export(stream, format_)
    except BaseException:
        stream.close()
        raise
    stream.seek(0)
    response = send_file(stream, as_attachment=True, download_name=name + suffix)
    response.content_type = media_type
    response.headers["Semanta-Complete"] = str(getattr(what, "complete", True)).lower()
    return response
