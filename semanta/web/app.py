"""The Flask application: the API, the page, and the headers that guard both."""

import ipaddress
from urllib.parse import urlsplit

from flask import Flask, Response, abort, request

from semanta.web import api, page, problems
from semanta.web.operations import OPERATIONS
from semanta.workspace import Workspace

_LARGEST_BODY = 1 << 23
_WRITING = {f"api.{each.id}" for each in OPERATIONS if each.writes}
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def create_app(workspace: Workspace, *, local_only: bool = True) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = _LARGEST_BODY
    app.json.sort_keys = False  # type: ignore[attr-defined]
    app.register_blueprint(api.routes(workspace))
    app.register_blueprint(page.routes(workspace))
    app.register_error_handler(Exception, problems.respond)

    @app.before_request
    def refuse_other_sites() -> None:
        # A site can point its own name at 127.0.0.1, and then read whatever answers there.
        if local_only and not _is_local(request.headers.get("Host", "localhost")):
            abort(403, "This server answers only to localhost and loopback addresses.")
        # Other sites may link here, but not make a browser ask in the background.
        is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if is_foreign and request.headers.get("Sec-Fetch-Dest") != "document":
            abort(403, "Pages of other sites may not call this server.")

    @app.before_request
    def guard_writes() -> None:
        if request.endpoint not in _WRITING:
            return
        if not local_only:
            abort(403, "There is no login, so only a server on loopback changes the workspace.")
        own = request.host_url.rstrip("/")
        is_own = request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        if not is_own or request.headers.get("Origin", own) != own:
            abort(403, "Pages of other sites may not change the workspace.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return app


def _is_local(host: str) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False
