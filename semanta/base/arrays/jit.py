"""Compiling kernels. Numba is slow to import, so only code that runs one imports this."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from semanta.base.progress import waiting

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile on first use, and keep the machine code beside the source or in the user's cache.

    A kernel allocates nothing, so it is compiled without counting references to its arrays.
    """
    options: dict[str, Any] = {"nogil": True, "_nrt": False}
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # neither can be written
        return cast(Function, numba.njit(**options)(function))


class _Teller(event.Listener):
    """Hears when a kernel is compiled, rather than loaded from the cache."""

    def on_start(self, started: event.Event) -> None:
        if started.data["dispatcher"].py_func.__module__.startswith("semanta."):
            waiting.get()("Compiling, which is needed once after installing", 0, 0)

    def on_end(self, _: event.Event) -> None:
        pass


event.register("numba:compile", _Teller())  # type: ignore[no-untyped-call]
