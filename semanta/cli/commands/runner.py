"""What every command does: open the workspace, ask, print the result or the error."""

import codecs
import io
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

import semanta
from semanta.base.errors import InvalidQuery, SemantaError, UnknownEntity
from semanta.cli.render.progress import shown_progress
from semanta.cli.render.terminal import printable, tell
from semanta.model.queries import option_help as options
from semanta.model.results import Answer

if TYPE_CHECKING:
    from semanta.workspace import Workspace


Answered = TypeVar("Answered", bound=Answer)

TEXT = "text"
FormatOption = Annotated[
    str,
    typer.Option("--format", metavar="FORMAT", help=f"text, {', '.join(options.FORMATS)}."),
]


@contextmanager
def reported_errors() -> Iterator[None]:
    try:
        yield
    except SemantaError as error:
        for warning in error.warnings if isinstance(error, UnknownEntity) else ():
            tell(f"Warning: {warning}")
        tell(f"Error: {error}")
        raise typer.Exit(2 if isinstance(error, InvalidQuery) else 1) from None


def answer(
    context: typer.Context,
    ask: Callable[["Workspace"], Answered],
    format_: str,
    lines: Callable[[Answered], Iterable[str]],
    *,
    strict: bool = False,
) -> Answered:
    from semanta.export.formats import format_named

    with reported_errors():
        format_ = TEXT if format_ == TEXT else format_named(format_)
        with shown_progress() as progress:
            result = ask(semanta.open(context.obj, progress=progress, strict=strict))
        if format_ == TEXT:
            show(lines(result))
        elif format_ == "json" and not sys.stdout.isatty():
            is_utf8 = codecs.lookup(sys.stdout.encoding).name == "utf-8"
            print(json.dumps(result.to_dict(), indent=2, ensure_ascii=not is_utf8), flush=True)
        else:
            print_export(result, format_)
            if format_ != "json" and not getattr(result, "complete", True):
                cause = getattr(result, "stopped", None) or "limit"
                tell(f"Warning: This is not complete (stopped: {cause}). There may be more.")
    for warning in getattr(result, "warnings", ()):
        tell(f"Warning: {warning}")
    return result


def show(lines: Iterable[str]) -> None:
    for line in lines:
        print(printable(line))
    sys.stdout.flush()


def print_export(what: "Answer | Workspace", format_: str) -> None:
    """A pipe gets the file's very bytes. A terminal gets none that could control it."""
    if sys.stdout.isatty():
        what.export(whole := io.BytesIO(), format_)
        show(line.expandtabs(4).rstrip("\r") for line in whole.getvalue().decode().split("\n"))
    else:
        what.export(sys.stdout.buffer, format_)
        sys.stdout.flush()
