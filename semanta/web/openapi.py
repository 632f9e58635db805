"""The OpenAPI document, made from the query models and the result classes."""

from collections import defaultdict
from functools import cache
from types import UnionType
from typing import Any, get_args

from pydantic import TypeAdapter

from semanta.model.queries import option_help as options
from semanta.model.results import Added
from semanta.web.operation import PREFIX, Operation
from semanta.web.operations import OPERATIONS
from semanta.web.problems import MEDIA_TYPE, ProblemDetails

_REFERENCE = "#/components/schemas/{model}"
_FORMAT = {
    "name": "format",
    "in": "query",
    "description": options.FORMAT,
    "schema": {"enum": list(options.FORMATS), "default": "json"},
}
_PAIRS = {"type": "array", "items": {"type": "string", "pattern": "^.+=.+$"}}
"""How a URL gives a mapping."""
_FILES: dict[str, Any] = {media.partition(";")[0]: {} for _, media in options.FORMATS.values()}
_REFUSALS = {
    "401": {"description": "The token is missing or wrong."},
    "403": {"description": "This host, site or caller is not answered."},
    "413": {"description": "The body is too large."},
    "431": {"description": "The URL and headers are too long."},
}


@cache
def document() -> dict[str, Any]:
    schemas: dict[str, Any] = {}
    for kind in (
        *(kind for each in OPERATIONS for kind in _kinds(each.result)),
        Added,
        ProblemDetails,
    ):
        schema = TypeAdapter(kind).json_schema(ref_template=_REFERENCE, mode="serialization")
        schemas |= {**schema.pop("$defs", {}), kind.__name__: schema}
    paths: dict[str, dict[str, Any]] = defaultdict(dict)
    for each in OPERATIONS:
        paths[f"{PREFIX}/{each.name}"][each.method.lower()] = _describe(each)
    paths[f"{PREFIX}/export"]["get"] = {
        "operationId": "export",
        "summary": "The whole workspace.",
        "parameters": [_FORMAT],
        "responses": {
            "200": {"description": "The file.", "content": _FILES},
            "400": _response("The format is unknown.", MEDIA_TYPE, ProblemDetails),
        },
    }
    paths[f"{PREFIX}/sources"]["post"] = {
        "operationId": "post_sources",
        "summary": "Add a file, sent as the body or as the form part “file”, if it can be read.",
        "parameters": [
            {
                "name": "name",
                "in": "query",
                "description": "The file's name.",
                "schema": {"type": "string"},
            },
            {
                "name": "replace",
                "in": "query",
                "description": "Replace a source of the same name.",
                "schema": {"type": "boolean", "default": False},
            },
        ],
        "requestBody": {"content": {"application/octet-stream": {}, "multipart/form-data": {}}},
        "responses": {
            "200": _response("The new source.", "application/json", Added),
            "400": _response("The name or the file is refused.", MEDIA_TYPE, ProblemDetails),
            "403": _response("This caller may not write.", MEDIA_TYPE, ProblemDetails),
            "409": _response("Another file has that name.", MEDIA_TYPE, ProblemDetails),
        },
    }
    for described in (each for methods in paths.values() for each in methods.values()):
        described["responses"] = dict(sorted((_REFUSALS | described["responses"]).items()))
    health = {
        "summary": "Whether the server is up.",
        "responses": {"200": {"description": "It is."}},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Semanta", "version": "1"},
        "paths": {**paths, "/healthz": {"get": health}},
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
        "security": [{}, {"token": []}],
    }


def _kinds(result: type | UnionType) -> tuple[type, ...]:
    return (result,) if isinstance(result, type) else get_args(result)


def _response(description: str, media_type: str, result: type | UnionType) -> dict[str, Any]:
    schemas = [{"$ref": _REFERENCE.format(model=kind.__name__)} for kind in _kinds(result)]
    schema = {"anyOf": schemas} if len(schemas) > 1 else schemas[0]
    return {"description": description, "content": {media_type: {"schema": schema}}}


def _describe(operation: Operation[Any, Any]) -> dict[str, Any]:
    query = operation.query.model_json_schema()
    parameters = [
        {
            "name": name,
            "in": "query",
            "required": name in query.get("required", ()),
            "description": schema["description"],
            "schema": _PAIRS if schema.get("type") == "object" else schema,
        }
        for name, schema in query["properties"].items()
    ]
    failures = {"400": "The question is malformed.", "500": "The workspace cannot be used."}
    if query["properties"].keys() & {"entity", "name", "via", "class"}:
        failures["404"] = "A name matches nothing. `suggestions` has near names."
    asking: dict[str, Any] = {"parameters": [*parameters, _FORMAT]}
    if operation.method == "POST":
        body = {"required": True, "content": {"application/json": {"schema": query}}}
        asking = {"parameters": [_FORMAT], "requestBody": body}
        failures["415"] = "The body is not JSON."
    failures["503"] = "Too many slow queries are running, or the time ran out with no answer."
    if operation.writes:
        failures["403"] = "This caller may not write."
    answer = _response("The answer.", "application/json", operation.result)
    return {
        "operationId": operation.id,
        "summary": operation.summary,
        **asking,
        "responses": {
            "200": answer | {"content": _FILES | answer["content"]},
            **{code: _response(why, MEDIA_TYPE, ProblemDetails) for code, why in failures.items()},
        },
    }
