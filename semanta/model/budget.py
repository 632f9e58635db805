"""The time that a search may take, and how it says that it has stopped."""

import time
from collections.abc import Callable
from dataclasses import dataclass

from semanta.model.results import Stopped


class SearchStopped(Exception):
    """The paths given so far are the cheapest, but there may be more."""

    def __init__(self, reason: Stopped) -> None:
        super().__init__(reason)
        self.reason: Stopped = reason


@dataclass
class Budget:
    """The time that all the searches for one answer share, and the work that they have done."""

    deadline: float = float("inf")
    """By `time.monotonic()`."""
    scanned: int = 0
    """Edges looked at."""

    @classmethod
    def of(cls, seconds: float) -> "Budget":
        return cls(time.monotonic() + seconds)

    def excuse(self, preparation: Callable[[], object]) -> None:
        """Do something, such as compiling, whose time does not count."""
        start = time.monotonic()
        preparation()
        self.deadline += time.monotonic() - start

    def is_spent(self) -> bool:
        return time.monotonic() >= self.deadline

    def check(self) -> None:
        if self.is_spent():
            raise SearchStopped("time")
