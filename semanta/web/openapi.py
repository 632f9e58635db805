"""The OpenAPI document, made from the query models and the result classes."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter

from semanta.web.operations import OPERATIONS, PREFIX, Operation
from semanta.web.problems import MEDIA_TYPE, ProblemDetails

_REFERENCE = "#/components/schemas/{model}"


@cache
def document() -> dict[str, Any]:
    schemas: dict[str, Any] = {}
    for kind in (*(operation.result for operation in OPERATIONS), ProblemDetails):
        schema = TypeAdapter(kind).json_schema(ref_template=_REFERENCE, mode="serialization")
        schemas |= {**schema.pop("$defs", {}), kind.__name__: schema}
    paths = {
        f"{PREFIX}/{each.name}": {"post" if each.writes else "get": _describe(each)}
        for each in OPERATIONS
    }
    health = {
        "summary": "Whether the server is up.",
        "responses": {"200": {"description": "It is."}},
    }
    return {
        "openapi": "3.1.0",
        "info": {"title": "Semanta", "version": "1"},
        "paths": {**paths, "/healthz": {"get": health}},
        "components": {"schemas": schemas},
    }


def _response(description: str, media_type: str, kind: type) -> dict[str, Any]:
    schema = {"$ref": _REFERENCE.format(model=kind.__name__)}
    return {"description": description, "content": {media_type: {"schema": schema}}}


def _describe(operation: Operation[Any, Any]) -> dict[str, Any]:
    query = operation.query.model_json_schema()
    parameters = [
        {
            "name": name,
            "in": "query",
            "required": name in query.get("required", ()),
            "description": schema["description"],
            "schema": schema,
        }
        for name, schema in query["properties"].items()
    ]
    failures = {"400": "The question is malformed.", "500": "The workspace cannot be used."}
    if query["properties"].keys() & {"entity", "name"}:
        failures["404"] = "A name matches nothing. `suggestions` has near names."
    asking: dict[str, Any] = {"parameters": parameters}
    if operation.writes:
        asking = {
            "requestBody": {"required": True, "content": {"application/json": {"schema": query}}}
        }
        failures |= {"403": "This caller may not write.", "415": "The body is not JSON."}
    return {
        "operationId": operation.name,
        "summary": operation.summary,
        **asking,
        "responses": {
            "200": _response("The answer.", "application/json", operation.result),
            **{code: _response(why, MEDIA_TYPE, ProblemDetails) for code, why in failures.items()},
        },
    }
