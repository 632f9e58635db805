"""Compiling kernels. Numba is slow to import, so only code that runs one imports this."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from semanta.model.progress import Progress

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code beside the source or in the user's cache."""
    try:
        return cast(Function, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # neither can be written
        return cast(Function, numba.njit(nogil=True)(function))


@contextmanager
def compiling_told(progress: Progress, what: str) -> Iterator[None]:
    """Say so if a kernel is compiled within, rather than loaded from the cache."""
    thread = threading.get_ident()

    class Teller(event.Listener):
        def on_start(self, _: event.Event) -> None:
            if threading.get_ident() == thread:
                progress(f"Compiling {what}, once after installing", 0, 0)

        def on_end(self, _: event.Event) -> None:
            pass

    with event.install_listener("numba:compile", Teller()):
        yield
