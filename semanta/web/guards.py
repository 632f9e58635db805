"""Who may ask, who may write, and how many may keep a process busy."""

import ipaddress
import threading
from collections.abc import Collection
from urllib.parse import urlsplit

from flask import Flask, Response, abort, g, request
from werkzeug.exceptions import ServiceUnavailable

from semanta.web.operations import OPERATIONS

MOST_PROCESSES = 4
_SECONDS_TO_WAIT = 2
_WRITING = {f"api.{each.id}" for each in OPERATIONS if each.writes}
_STARTING = {"sparql.answer", *(f"api.{each.id}" for each in OPERATIONS if each.starts_process)}
_SHARED = ("sparql", "reconciliation")
"""The blueprints that the allowed origins may call."""
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; img-src data:; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}


def guard(app: Flask, local_only: bool, origins: Collection[str]) -> None:
    processes = threading.BoundedSemaphore(MOST_PROCESSES)

    def is_allowed_origin() -> bool:
        origin = request.headers.get("Origin")
        return (
            request.blueprint in _SHARED and bool(origin) and (origin in origins or "*" in origins)
        )

    @app.before_request
    def refuse_other_sites() -> None:
        # A site can point its own name at 127.0.0.1, and then read whatever answers there.
        if local_only and not _is_local(request.headers.get("Host", "localhost")):
            abort(403, "This server answers only to localhost and loopback addresses.")
        # Other sites may link here, but not make a browser ask in the background.
        is_foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
        if (
            is_foreign
            and request.headers.get("Sec-Fetch-Dest") != "document"
            and not is_allowed_origin()
        ):
            advice = " “serve --allow-origin” lets one." * (request.blueprint in _SHARED)
            abort(403, f"Pages of other sites may not call this server.{advice}")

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

    @app.before_request
    def take_a_process() -> None:
        # Runaway queries must leave threads for everything else.
        if request.endpoint in _STARTING:
            g.has_process = processes.acquire(timeout=_SECONDS_TO_WAIT)
            if not g.has_process:
                busy = f"{MOST_PROCESSES} SPARQL or XPath queries are running. Try again soon."
                raise ServiceUnavailable(busy, retry_after=_SECONDS_TO_WAIT)

    @app.teardown_request
    def give_back_the_process(_: BaseException | None) -> None:
        if g.pop("has_process", False):
            processes.release()

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if origins and request.blueprint in _SHARED:
            response.vary.add("Origin")
        if is_allowed_origin():
            response.access_control_allow_origin = request.headers["Origin"]
            response.headers["Access-Control-Allow-Headers"] = "Accept, Content-Type"
        return response


def _is_local(host: str) -> bool:
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False
