"""The analyst's pages. Each is whole as the server sends it, and scripts only add to it."""

from datetime import date
from functools import partial
from pathlib import Path
from typing import Any

from flask import Blueprint, render_template, request

from semanta.base import limits
from semanta.model.results import mapping_phrases, phrases
from semanta.web.access import Access
from semanta.web.openapi import document
from semanta.web.pages import graph_view, template_filters, urls
from semanta.web.pages.source_excerpt import lines_at
from semanta.web.pages.views import VIEWS, show
from semanta.web.progress import Activity
from semanta.workspace import Workspace


def routes(workspace: Workspace, access: Access, activity: Activity) -> Blueprint:
    pages = Blueprint("pages", __name__)
    shared: dict[str, Any] = {
        "addresses": urls,
        "limits": limits,
        "mapping_phrases": mapping_phrases,
        "phrases": phrases,
        "pictures": graph_view,
        "wording": template_filters,
        "lines_at": partial(lines_at, workspace),
        "stylesheets": _stylesheets,
        "today": date.today,
        "may_write": not access.read_only,
    }
    for name, value in shared.items():
        pages.add_app_template_global(value, name)
    for view in VIEWS:
        pages.add_url_rule(view.path, view.name, partial(show, view, workspace))
    pages.add_url_rule("/progress", "progress", activity.current)
    pages.add_url_rule("/docs", "docs", lambda: render_template("docs.html", api=document()))

    @pages.get("/lines")
    def lines() -> str:
        source, line = request.args.get("source", ""), request.args.get("line", 1, int)
        found = lines_at(workspace, source, line, request.args.get("text", ""))
        return render_template("lines.html", found=found)

    return pages


def _stylesheets() -> str:
    """For a report to carry within it."""
    static = Path(__file__).parent.parent / "static"
    return "".join((static / name).read_text("utf-8") for name in ("page.css", "answers.css"))
