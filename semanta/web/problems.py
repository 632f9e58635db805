"""Every error over HTTP has one shape: RFC 9457 problem details. A browser gets them as a page."""

from dataclasses import dataclass

from flask import Response, current_app, jsonify, render_template, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from semanta.base.errors import InvalidQuery, SemantaError, TookTooLong, UnknownEntity
from semanta.model.results import Result

MEDIA_TYPE = "application/problem+json"


@dataclass(frozen=True)
class ProblemDetails(Result):
    """An RFC 9457 problem. An unknown entity comes with near names and the workspace's warnings."""

    type: str
    title: str
    status: int
    detail: str
    suggestions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    column: int | None = None
    """Of a syntax error in a query."""


def details(error: Exception) -> ProblemDetails:
    if isinstance(error, UnknownEntity):
        kind = "urn:semanta:unknown-entity"
        return ProblemDetails(
            kind, f"Unknown {error.what}", 404, str(error), error.suggestions, error.warnings
        )
    if isinstance(error, InvalidQuery):
        kind = "urn:semanta:invalid-query"
        return ProblemDetails(kind, "Invalid query", 400, str(error), column=error.column)
    if isinstance(error, TookTooLong):
        return ProblemDetails("urn:semanta:out-of-time", "Out of time", 503, str(error))
    if type(error) is SemantaError:
        return ProblemDetails("urn:semanta:refused", "Refused", 400, str(error))
    if isinstance(error, SemantaError):
        return ProblemDetails("urn:semanta:workspace-error", "Unusable workspace", 500, str(error))
    if isinstance(error, RequestEntityTooLarge):
        cause = f"Here a request's body may have {request.max_content_length:,} bytes."
        return ProblemDetails("about:blank", error.name, 413, cause)
    if isinstance(error, HTTPException):
        return ProblemDetails("about:blank", error.name, error.code or 500, error.description or "")
    current_app.logger.error("A request failed", exc_info=error)
    cause = "This is a fault in Semanta. The server's log has the details."
    return ProblemDetails("about:blank", "Internal Server Error", 500, cause)


def respond(error: Exception) -> Response:
    problem = details(error)
    is_a_page = request.blueprint in (None, "pages") and not request.path.startswith("/api/")
    if is_a_page and "text/html" in request.accept_mimetypes.values():
        return Response(render_template("problem.html", problem=problem), problem.status)
    response = jsonify(problem.to_dict())
    if isinstance(error, HTTPException):
        response.headers.update(error.get_headers())
    response.status_code, response.content_type = problem.status, MEDIA_TYPE
    return response
