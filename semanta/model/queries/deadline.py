"""The time that a search may take, and how it says that it has stopped."""

import time
from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Protocol

from semanta.base import limits
from semanta.model.results import Stopped


class SearchStopped(Exception):
    """The paths given so far are the cheapest, but there may be more."""

    def __init__(self, reason: Stopped) -> None:
        super().__init__(reason)
        self.reason: Stopped = reason


class Warden(Protocol):
    """Shares a server's time among its callers. Each method may refuse, by raising."""

    def allow(self, seconds: float) -> None: ...

    def admit_as_heavy(self) -> None: ...


warden: ContextVar[Warden | None] = ContextVar("warden", default=None)


@dataclass
class Budget:
    """The time that all the searches for one answer share, and the work that they have done."""

    deadline: float = float("inf")
    """By `time.monotonic()`."""
    scanned: int = 0
    """Edges looked at."""
    heavy_from: float = float("inf")

    @classmethod
    def of(cls, seconds: float) -> "Budget":
        now = time.monotonic()
        if not (keeper := warden.get()):
            return cls(now + seconds)
        keeper.allow(seconds)
        return cls(now + seconds, heavy_from=now + limits.HEAVY_SECONDS)

    def excuse(self, preparation: Callable[[], object]) -> None:
        """Do something, such as compiling, whose time does not count."""
        start = time.monotonic()
        preparation()
        taken = time.monotonic() - start
        self.deadline, self.heavy_from = self.deadline + taken, self.heavy_from + taken

    def is_spent(self) -> bool:
        if (now := time.monotonic()) >= self.deadline:
            return True
        if now >= self.heavy_from and (keeper := warden.get()):
            keeper.admit_as_heavy()
        return False

    def check(self) -> None:
        if self.is_spent():
            raise SearchStopped("time")
