"""How long work tells whoever is watching."""

from collections.abc import Callable
from contextvars import ContextVar

Progress = Callable[[str, int, int], None]
"""Called with what is being done, how much of it is done, and the total (0 when unknown)."""


def silent(task: str, done: int, total: int) -> None:
    """Report to nobody."""


waiting: ContextVar[Progress] = ContextVar("waiting", default=silent)
"""Whom this thread works for. Compiling can begin anywhere, so it cannot be handed a callback."""
