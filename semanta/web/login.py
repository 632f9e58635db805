"""Asking a browser for the token. It is sent once, in a form, and never in a URL."""

import re

from flask import Blueprint, Response, redirect, render_template, request
from werkzeug import Response as AnyResponse

from semanta.web.access import Access

_OWN_PATH = re.compile(r"/(?![/\\])[^\x00-\x20\\]*")


def cookie_name() -> str:
    """Browsers share cookies among a host's ports."""
    return f"semanta-{request.environ.get('SERVER_PORT')}"


def form(then: str, *, was_wrong: bool = False) -> Response:
    page = render_template("login.html", then=then, was_wrong=was_wrong)
    return Response(page, 401, {"WWW-Authenticate": "Bearer"})


def routes(access: Access) -> Blueprint:
    login = Blueprint("login", __name__)

    @login.post("/login")
    def log_in() -> AnyResponse:
        then = request.form.get("then", "/")
        if not access.admits(request.form.get("token", "").strip()):
            return form(then, was_wrong=True)
        response = redirect(then if _OWN_PATH.fullmatch(then) else "/", 303)
        response.set_cookie(cookie_name(), access.cookie, httponly=True, samesite="Lax")
        return response

    return login
