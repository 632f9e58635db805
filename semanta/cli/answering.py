"""What every command does: open the workspace, ask, print the result or the error."""

import codecs
import json
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any, Protocol, TypeVar

import typer

import semanta
from semanta.cli.progress import shown_progress
from semanta.cli.terminal import printable, tell
from semanta.model.errors import InvalidQuery, SemantaError, UnknownEntity

if TYPE_CHECKING:
    from semanta.workspace import Workspace


class _Answer(Protocol):
    @property
    def warnings(self) -> tuple[str, ...]: ...

    def to_dict(self) -> dict[str, Any]: ...


Answer = TypeVar("Answer", bound=_Answer)


class Format(StrEnum):
    text = "text"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="Text to read, or the API's JSON.")]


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
    ask: Callable[["Workspace"], Answer],
    format_: Format,
    lines: Callable[[Answer], Iterable[str]],
) -> Answer:
    with reported_errors(), shown_progress() as progress:
        result = ask(semanta.open(context.obj, progress=progress))
    if format_ == Format.json:
        is_utf8 = codecs.lookup(sys.stdout.encoding).name == "utf-8"
        print(json.dumps(result.to_dict(), indent=2, ensure_ascii=not is_utf8))
    else:
        for line in lines(result):
            print(printable(line))
    sys.stdout.flush()
    for warning in result.warnings:
        tell(f"Warning: {warning}")
    return result
