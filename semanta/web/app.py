"""The Flask application: the API, the two standard protocols and the page."""

import mimetypes

from flask import Flask

from semanta.base import limits
from semanta.web import api, login, pages, problems, reconciliation, sparql, uploads
from semanta.web.access import Access
from semanta.web.concurrency_limit import ration
from semanta.web.guards import guard
from semanta.web.progress import Activity
from semanta.workspace import Workspace


def create_app(
    workspace: Workspace, access: Access | None = None, activity: Activity | None = None
) -> Flask:
    """`activity` is what the workspace reports its progress to."""
    access, activity = access or Access(), activity or Activity()
    # Some systems say text/plain, which no browser runs.
    mimetypes.add_type("text/javascript", ".js")
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = limits.MAX_BODY
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    for part in (api, uploads, sparql, reconciliation):
        app.register_blueprint(part.routes(workspace))
    app.register_blueprint(login.routes(access))
    app.register_blueprint(pages.routes(workspace, access, activity))
    app.register_error_handler(Exception, problems.respond)
    app.teardown_request(activity.finish)
    guard(app, access)
    ration(app)
    return app
