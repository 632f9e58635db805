"""Timing, and printing the figures as Markdown tables."""

import multiprocessing
import re
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def timed(work: Callable[..., T], *arguments: Any) -> tuple[float, T]:
    start = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start, result


def apart(work: Callable[..., T], *arguments: Any) -> T:
    """In a new process, so that nothing is loaded yet and its memory is its own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def megabytes(field: str = "VmHWM", process: int | str = "self", file: str = "status") -> float:
    """A figure that Linux keeps for a process: by default, its peak resident memory."""
    found = re.search(rf"^{field}:\s+(\d+)", Path(f"/proc/{process}/{file}").read_text(), re.M)
    assert found
    return int(found[1]) / 1024


def short(number: float) -> str:
    """Two or three digits."""
    return f"{float(f'{number:.3g}'):,.0f}" if number >= 10 else f"{number:#.2g}".rstrip(".")


def spread(seconds: Sequence[float]) -> str:
    """The median and, in brackets, the 95th percentile, in milliseconds."""
    median, high = np.percentile(seconds, [50, 95]) * 1000
    return f"{short(median)} ({short(high)})"


class Table:
    def __init__(self, title: str, *headings: str) -> None:
        self._lines = [f"\n{title}\n", _row(headings), "|" + "---|" * len(headings)]

    def add(self, *cells: object) -> None:
        self._lines.append(_row(cells))

    def __str__(self) -> str:
        return "\n".join(self._lines) if len(self._lines) > 3 else ""


def _row(cells: Iterable[object]) -> str:
    return f"| {' | '.join(map(str, cells))} |"
