"""Keeping room for quick questions: only a few slow ones may run at a time."""

import threading

from flask import Flask, g, request
from werkzeug.exceptions import ServiceUnavailable

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.model.queries.deadline import warden
from semanta.web.operations import OPERATIONS

_SECONDS_TO_WAIT = 2
_STARTING = {
    "sparql.answer",
    "pages.sparql",
    *(f"api.{each.id}" for each in OPERATIONS if each.starts_process),
}


class _Places:
    """A request takes at most one, and has it until it ends."""

    def __init__(self, count: int, what: str, patience: float) -> None:
        self._free, self._patience = threading.BoundedSemaphore(count), patience
        self._busy = f"{count} {what} are running. Try again soon."

    def take(self) -> None:
        if self not in (held := g.setdefault("places", [])):
            if not self._free.acquire(timeout=self._patience):
                raise ServiceUnavailable(self._busy, retry_after=_SECONDS_TO_WAIT)
            held.append(self)

    def give_back(self) -> None:
        self._free.release()


class _Warden:
    def __init__(self) -> None:
        self._places = _Places(limits.MAX_HEAVY_SEARCHES, "long searches", 0)

    def allow(self, seconds: float) -> None:
        if seconds > limits.MAX_SERVED_TIMEOUT:
            raise InvalidQuery(
                f"Over HTTP, “timeout” is at most {limits.MAX_SERVED_TIMEOUT:g} seconds. "
                "The command line and Python allow more."
            )

    def admit_as_heavy(self) -> None:
        self._places.take()


def ration(app: Flask) -> None:
    processes = _Places(limits.MAX_PROCESSES, "SPARQL or XPath queries", _SECONDS_TO_WAIT)
    keeper = _Warden()

    @app.before_request
    def begin() -> None:
        warden.set(keeper)
        if request.endpoint in _STARTING:
            processes.take()

    @app.teardown_request
    def end(_: BaseException | None) -> None:
        warden.set(None)
        for places in g.pop("places", ()):
            places.give_back()
