"""What long work the server is doing, so that a waiting page can show it."""

import threading
from typing import Any

from semanta.base.progress import Progress, silent


class Activity:
    """Work is done by the thread of the request that needed it, and ends with that request."""

    def __init__(self, at_start: Progress = silent) -> None:
        """`at_start` is told of the work that is done before there are requests."""
        self._at_start = at_start
        self._by_thread: dict[int, dict[str, Any]] = {}

    def start_serving(self) -> None:
        self._at_start = silent
        self.finish()

    def report(self, task: str, done: int, total: int) -> None:
        self._at_start(task, done, total)
        self._by_thread[threading.get_ident()] = {"task": task, "done": done, "total": total}

    def finish(self, _: BaseException | None = None) -> None:
        self._by_thread.pop(threading.get_ident(), None)

    def current(self) -> dict[str, Any]:
        return next(iter(self._by_thread.copy().values()), {"task": None, "done": 0, "total": 0})
