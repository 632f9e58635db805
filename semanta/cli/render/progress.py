"""Showing long work on standard error."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from semanta.base.progress import Progress
from semanta.cli.render.terminal import printable, tell

_QUIET_SECONDS = 1.0


@contextmanager
def shown_progress() -> Iterator[Progress]:
    """A bar on a terminal. Elsewhere, a line for each task once the work has proved long."""
    if sys.stderr.isatty():
        with _bar() as progress:
            yield progress
    else:
        yield _Lines()


class _Lines:
    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._shown = ""

    def __call__(self, task: str, done: int, total: int) -> None:
        if time.monotonic() >= self._due and task != self._shown:
            self._shown, self._due = task, time.monotonic() + _QUIET_SECONDS
            tell(f"{task}…")


@contextmanager
def _bar() -> Iterator[Progress]:
    from rich import progress as rich
    from rich.console import Console

    columns = (
        rich.TextColumn("{task.description}", markup=False),
        rich.BarColumn(),
        rich.TaskProgressColumn(),
        rich.TimeElapsedColumn(),
    )
    with rich.Progress(*columns, console=Console(stderr=True), transient=True) as bar:

        def show(task: str, done: int, total: int) -> None:
            if not bar.tasks or bar.tasks[0].total != (total or None):
                for finished in bar.task_ids:
                    bar.remove_task(finished)
                bar.add_task("", total=total or None)
            bar.update(bar.task_ids[0], description=printable(task), completed=done)

        yield show
