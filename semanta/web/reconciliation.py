"""The W3C Reconciliation API 0.2, by which OpenRefine matches a spreadsheet with a workspace."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, Literal

from flask import Blueprint, request
from pydantic import BaseModel, Field, TypeAdapter, ValidationError
from werkzeug.exceptions import RequestEntityTooLarge

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.model.results import Ranked, Suggestion, phrases
from semanta.workspace import Workspace

_BATCH, _LARGEST_BATCH, _PAGE = 50, 1_000, 20
_MOST_TOLD_APART, _MOST_DETAILS = 10, 5
_ANYTHING = {"id": v.OWL + "Thing", "name": "Anything"}
_KINDS: dict[str, Literal["class", "property"] | None] = {
    "entity": None,
    "type": "class",
    "property": "property",
}
_Json = dict[str, Any]


class _Entity(BaseModel):
    id: str


_Value = str | bool | int | float | _Entity | None


class _Property(BaseModel):
    pid: str
    v: _Value | list[_Value]


class _Query(BaseModel):
    query: str | int | float | None = None
    type: str | list[str] | None = None
    limit: int = Field(limits.DEFAULT_CANDIDATES, ge=0)
    properties: list[_Property] = []


_QUERIES = TypeAdapter(dict[str, _Query])


def routes(workspace: Workspace) -> Blueprint:
    service = Blueprint("reconciliation", __name__, url_prefix="/reconcile")

    @service.route("", methods=["GET", "POST"])
    @service.route("/", methods=["GET", "POST"])
    def reconcile() -> _Json:
        if "queries" not in request.values:
            if request.method == "POST":
                raise InvalidQuery("Send a form with the batch of queries, as JSON, in “queries”.")
            return _manifest(workspace)
        return {key: {"result": _candidates(workspace, query)} for key, query in _batch().items()}

    @service.get("/suggest/<any(entity, type, property):kind>")
    def suggest(kind: str) -> _Json:
        passed = request.args.get("cursor", "0")
        if not (passed.isascii() and passed.isdecimal() and len(passed) < 10):
            raise InvalidQuery(f"Invalid cursor {passed!r:.80}: It is how many to pass over.")
        most = min(int(passed) + _PAGE, limits.MAX_SUGGESTIONS)
        prefix = request.args.get("prefix", "")
        types = [] if kind != "entity" else _classes(request.args.getlist("type"))
        found = workspace.suggest(prefix, classes=types, kind=_KINDS[kind], limit=most).entities
        return {"result": [_entry(each, "notable") for each in found[int(passed) :]]}

    return service


def _manifest(workspace: Workspace) -> _Json:
    root = request.url_root.rstrip("/")
    return {
        "versions": ["0.2"],
        "name": f"Semanta: {workspace.folder.name}",
        "identifierSpace": v.SEM + "entity",
        "schemaSpace": v.RDFS + "Class",
        "defaultTypes": [_ANYTHING],
        "batchSize": _BATCH,
        "view": {"url": f"{root}/entity?name={{{{id}}}}"},
        "suggest": {
            kind: {"service_url": f"{root}/reconcile", "service_path": f"/suggest/{kind}"}
            for kind in _KINDS
        },
    }


def _batch() -> dict[str, _Query]:
    try:
        queries = _QUERIES.validate_json(request.values["queries"])
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, ("queries", *fault["loc"][:4])))
        raise InvalidQuery(f"Invalid {place}: {fault['msg']}.") from None
    if len(queries) > _LARGEST_BATCH:
        raise RequestEntityTooLarge(f"A batch has at most {_LARGEST_BATCH:,} queries.")
    return queries


def _candidates(workspace: Workspace, query: _Query) -> list[_Json]:
    types = [query.type] if isinstance(query.type, str) else query.type or []
    having = [
        f"{each.pid if '=' not in each.pid else f'<{each.pid}>'}={_text(value)}"[
            : limits.MAX_NAME_LENGTH
        ]
        for each in query.properties
        for value in (each.v if isinstance(each.v, list) else [each.v])
    ]
    found = workspace.reconcile(
        _text(query.query)[: limits.MAX_NAME_LENGTH],
        classes=_classes(types),
        having=having[: limits.MAX_CONDITIONS],
        limit=min(query.limit or limits.DEFAULT_CANDIDATES, limits.MAX_SUGGESTIONS),
    )
    details = _details(workspace, found.entities)
    return [
        _entry(each, "type", details.get(each.id, "")) | {"score": each.score, "match": each.match}
        for each in found.entities
    ]


def _details(workspace: Workspace, nodes: Sequence[Ranked]) -> dict[str, str]:
    """For each of some namesakes, its most telling facts that not all of them have."""
    labels = Counter(node.label for node in nodes)
    namesakes = [node for node in nodes if labels[node.label] > 1][:_MOST_TOLD_APART]
    said = {
        node.id: dict.fromkeys(
            f"{fact.label} {fact.node.label:.40}"
            for fact in workspace.entity(node).facts
            if fact.forward
        )
        for node in namesakes
    }
    holders = Counter(fact for facts in said.values() for fact in facts)
    return {
        id_: "; ".join([f for f in facts if holders[f] < len(said)][:_MOST_DETAILS])
        for id_, facts in said.items()
    }


def _classes(types: list[str]) -> list[str]:
    return [] if _ANYTHING["id"] in types else list(filter(None, types))


def _text(value: _Value) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, bool):
        return str(value).lower()
    return value.id if isinstance(value, _Entity) else "" if value is None else str(value)


def _entry(node: Ranked | Suggestion, types_as: str, details: str = "") -> _Json:
    return {
        "id": node.id,
        "name": node.label,
        "description": phrases.told_apart(node, node.degree) + f": {details}" * bool(details),
        types_as: [{"id": each, "name": phrases.short(each)} for each in node.types],
    }
