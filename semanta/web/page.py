"""The page at `/`: a form, and the links with their evidence."""

from typing import Any

from flask import Blueprint, render_template, request, url_for

from semanta.model import limits, phrases
from semanta.model.errors import SemantaError, UnknownEntity
from semanta.model.queries import LinkQuery
from semanta.web.operations import LINKS
from semanta.web.problems import details
from semanta.workspace import Workspace

_OPTIONS = {field.alias or name for name, field in LinkQuery.model_fields.items()}


def routes(workspace: Workspace) -> Blueprint:
    page = Blueprint("page", __name__)

    @page.get("/")
    def form() -> tuple[str, int]:
        # A form sends its empty boxes too, and a shared address may have gained other parameters.
        asked: dict[str, Any] = {
            name: filled
            for name, values in request.args.lists()
            if name in _OPTIONS and (filled := [v for v in values if v.strip()])
        }
        shown: dict[str, Any] = {"phrases": phrases, "limits": limits, "asked": request.args}
        try:
            if "entity" not in asked:
                status = workspace.status()
                return render_template(
                    "links.html", status=status, warnings=status.warnings, **shown
                ), 200
            result = LINKS.answer(workspace, asked.items())
        except SemantaError as error:
            problem = details(error)
            shown |= {"problem": problem, "warnings": problem.warnings}
            if isinstance(error, UnknownEntity):
                shown |= {"unknown": error.name, "retries": _retries(asked, error)}
            return render_template("links.html", **shown), problem.status
        shown |= {
            "result": result,
            "warnings": result.warnings,
            "json": url_for("api.links", **asked),
        }
        return render_template("links.html", **shown), 200

    return page


def _retries(asked: dict[str, Any], error: UnknownEntity) -> dict[str, str]:
    """For each near name, the address of the same question with it."""

    def address(near: str) -> str:
        names = [near if name.strip() == error.name else name for name in asked["entity"]]
        changed: dict[str, Any] = asked | {"entity": names}
        return url_for("page.form", **changed)

    return {near: address(near) for near in error.suggestions}
