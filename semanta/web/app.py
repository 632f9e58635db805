"""The Flask application: the API, the two standard protocols and the page."""

from collections.abc import Collection

from flask import Flask

from semanta.web import api, page, problems, reconciliation, sparql
from semanta.web.guards import guard
from semanta.workspace import Workspace

_LARGEST_BODY = 1 << 23


def create_app(
    workspace: Workspace, *, local_only: bool = True, origins: Collection[str] = ()
) -> Flask:
    """Pages at `origins` may use SPARQL and reconciliation."""
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = _LARGEST_BODY
    app.json.sort_keys = False  # type: ignore[attr-defined]
    for part in (api, sparql, reconciliation, page):
        app.register_blueprint(part.routes(workspace))
    app.register_error_handler(Exception, problems.respond)
    guard(app, local_only, origins)
    return app
