"""Each page as the operation that it shows. The page's address has that operation's options."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from flask import Response, render_template, request, url_for

from semanta.base.errors import SemantaError, UnknownEntity
from semanta.ingest.mapping.spec import FACT_KINDS, MEANINGS
from semanta.model.results import LinkResult, Node
from semanta.web.operations import READING
from semanta.web.pages.examples import examples
from semanta.web.pages.turtle_drafts import draft, starter
from semanta.web.problems import details
from semanta.workspace import Workspace

Shown = dict[str, Any]
_NAMING = (
    "entity",
    "other",
    "via",
    "avoid",
    "relation",
    "skip_relation",
    "class",
    "property",
    "value",
    "domain",
    "member",
)
_PAIRED = {"interest": ("domain", "worth"), "having": ("property", "value")}
"""Options that a form gives in two boxes."""
_MENUS = {"meanings": MEANINGS, "fact_kinds": FACT_KINDS}


@dataclass(frozen=True)
class View:
    name: str
    path: str
    operation: str
    needs: tuple[str, ...] = ()
    """Without one of these, nothing has been asked yet."""
    defaults: tuple[tuple[str, str], ...] = ()
    more: Callable[[Workspace, Any], Shown] = lambda workspace, result: {}


def _links(workspace: Workspace, result: LinkResult | None) -> Shown:
    if result is None:
        status = workspace.status()
        return {
            "status": status,
            "examples": examples(workspace, status),
            "warnings": status.warnings,
        }
    wanted, links = request.args.getlist("only"), result.links
    for title, groups in vars(result.summary).items():
        if chosen := [group for group in groups if f"{title}:{group.name}" in wanted]:
            links = tuple(link for link in links if any(link.id in each.links for each in chosen))
    return {"links": links}


def _relations(workspace: Workspace, _: object) -> Shown:
    return {"defined": [each for each in workspace.relations().relations if not each.problem]}


def _classes(workspace: Workspace, result: object) -> Shown:
    return {} if result else {"classes": workspace.schema().classes}


VIEWS = (
    View("links", "/", "links", ("entity",), (("summary", "true"),), _links),
    View("deepen", "/deepen", "deepen", ("entity", "token"), (("page_size", "12"),)),
    View("related", "/related", "related", ("relation",), (("limit", "20"),), _relations),
    View("matches", "/matches", "matches", ("relation",), (("limit", "10"),), _relations),
    View("why_not", "/why-not", "why-not", ("entity",), more=_relations),
    View(
        "relations",
        "/relations",
        "relations",
        more=lambda ws, _: {"starter": starter(ws), "draft": draft(ws, request.args)},
    ),
    View("search", "/search", "search", ("q", "class", "having"), more=_classes),
    View("entity", "/entity", "entity", ("name",)),
    View("explore", "/explore", "explore", ("entity",), (("limit", "18"),)),
    View("schema", "/schema", "schema"),
    View("sparql", "/sparql/page", "sparql", ("text",)),
    View("sources", "/sources", "status"),
    View("mappings", "/mappings", "mappings", more=lambda ws, _: _MENUS),
    View("review", "/review", "doubts", more=lambda ws, _: {"accepted": ws.accepted().links}),
)


def _asked(view: View) -> dict[str, list[str]]:
    """A form sends its empty boxes too, and a shared address may have gained other parameters."""
    fields, given = READING[view.operation].query.model_fields, dict(request.args.lists())
    for option, boxes in _PAIRED.items():
        pairs = zip(*map(request.args.getlist, boxes), strict=False)
        given[option] = [*given.get(option, ()), *(f"{a}={b}" for a, b in pairs if a.strip())]
    known = {*fields, *(field.alias for field in fields.values())}
    filled = {name: [each for each in values if each.strip()] for name, values in given.items()}
    asked = {name: values for name, values in filled.items() if name in known and values}
    asked.pop("summary", None)  # the filters need it
    return {name: [value] for name, value in view.defaults} | asked


def _named(workspace: Workspace) -> list[Node]:
    """The nodes that the address gives by id, so that boxes can show their labels."""
    given = (each for name in _NAMING for each in request.args.getlist(name)[:20])
    ids = dict.fromkeys(each for each in given if re.match(r"\w[\w+.-]*:\S", each))
    return [
        n for id_ in ids for n in workspace.suggest(id_[:2000], limit=1).entities if n.id == id_
    ]


def show(view: View, workspace: Workspace) -> Response:
    """With `report`, it is a file that needs no server. With `part`, it is only the answer."""
    operation, asked, status = READING[view.operation], _asked(view), 200
    shown: Shown = {"view": view.name, "asked": asked, "result": None}
    try:
        shown["named"] = _named(workspace)
        lacks_an_end = view.operation in ("links", "deepen") and len(asked.get("entity", ())) == 1
        if not view.needs or (asked.keys() & set(view.needs) and not lacks_an_end):
            shown["result"] = result = operation.answer(workspace, asked.items())
            twin = url_for(f"api.{operation.id}", **asked)  # type: ignore[arg-type]
            shown |= {"warnings": result.warnings, "twin": twin}
        shown |= view.more(workspace, shown["result"])
    except SemantaError as error:
        problem = details(error)
        status, unknown = problem.status, error.name if isinstance(error, UnknownEntity) else None
        shown |= {"problem": problem, "unknown": unknown, "warnings": problem.warnings}
    is_report = "report" in request.args and shown["result"] is not None
    frame = "report" if is_report else "part" if "part" in request.args else "page"
    page = render_template(
        f"{view.name}.html", frame=f"frames/{frame}.html", is_report=is_report, **shown
    )
    response = Response(page, status)
    if is_report:
        response.headers["Content-Disposition"] = f"attachment; filename=semanta-{view.name}.html"
    return response
