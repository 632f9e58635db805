"""Who may ask, and who may write."""

from flask import Flask, Response, abort, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from semanta.web import login
from semanta.web.access import Access, is_this_machine
from semanta.web.operations import OPERATIONS

_WRITING = {"uploads.add", *(f"api.{each.id}" for each in OPERATIONS if each.writes)}
_OPEN = ("static", "api.health", "login.log_in")
_SHARED = ("sparql", "reconciliation")
"""The blueprints that the allowed origins may call."""
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data: blob:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


def guard(app: Flask, access: Access) -> None:
    origins = access.origins

    def is_allowed_origin() -> bool:
        origin = request.headers.get("Origin")
        return (
            request.blueprint in _SHARED and bool(origin) and (origin in origins or "*" in origins)
        )

    @app.before_request
    def refuse_other_sites() -> None:
        if not access.answers_to(request.headers.get("Host", "localhost")):
            abort(
                403, "This server answers only to localhost, its own address, and “--allow-host”."
            )
        if not access.token and not is_this_machine(request.remote_addr):
            abort(403, "Without SEMANTA_TOKEN, this server answers only its own machine.")
        # Other sites may link here, but not make a browser ask in the background.
        is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        is_visit = request.headers.get("Sec-Fetch-Dest") == "document"
        if is_foreign and not is_visit and not is_allowed_origin():
            advice = " “serve --allow-origin” lets one." * (request.blueprint in _SHARED)
            abort(403, f"Pages of other sites may not call this server.{advice}")

    @app.before_request
    def ask_for_the_token() -> Response | None:
        given = request.authorization
        token = (given.token or given.password or "") if given else ""
        is_open = request.endpoint in _OPEN or request.method == "OPTIONS"
        if is_open or access.admits(token, request.cookies.get(login.cookie_name(), "")):
            return None
        if request.blueprint == "pages":
            return login.form(request.full_path)
        why = "Send the server's token as “Authorization: Bearer TOKEN”."
        raise Unauthorized(why, www_authenticate=WWWAuthenticate("bearer"))

    @app.before_request
    def guard_writes() -> None:
        if request.endpoint in _WRITING and access.read_only:
            abort(403, "This server is read-only.")
        if request.endpoint in (*_WRITING, "login.log_in"):
            # The scheme is left out, since a proxy in front may have added TLS.
            origin = request.headers.get("Origin", request.host).rpartition("://")[2]
            is_own = request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
            if not is_own or origin != request.host:
                abort(403, "Pages of other sites may not change the workspace.")

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if origins and request.blueprint in _SHARED:
            response.vary.add("Origin")
        if is_allowed_origin():
            response.access_control_allow_origin = request.headers["Origin"]
            response.headers["Access-Control-Allow-Headers"] = "Accept, Authorization, Content-Type"
        return response
