"""What long work the server is doing, so that a waiting page can show it."""

import threading
from typing import Any


class Activity:
    """Work is done by the thread of the request that needed it, and ends with that request."""

    def __init__(self) -> None:
        self._by_thread: dict[int, dict[str, Any]] = {}

    def report(self, task: str, done: int, total: int) -> None:
        self._by_thread[threading.get_ident()] = {"task": task, "done": done, "total": total}

    def finish(self, _: BaseException | None = None) -> None:
        self._by_thread.pop(threading.get_ident(), None)

    def current(self) -> dict[str, Any]:
        return next(iter(self._by_thread.copy().values()), {"task": None, "done": 0, "total": 0})
