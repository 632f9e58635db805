"""The `semanta` command. It parses arguments, calls the workspace and prints the result."""

import codecs
import io
import json
import shlex
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, TypeVar

import typer

import semanta
from semanta.cli import text
from semanta.cli.progress import shown_progress
from semanta.cli.terminal import printable, tell
from semanta.model import limits, options, phrases
from semanta.model.errors import InvalidQuery, SemantaError, UnknownEntity
from semanta.model.results import EntityResult, LinkResult, Status

if TYPE_CHECKING:
    from semanta.workspace import Workspace

Answer = TypeVar("Answer", LinkResult, EntityResult, Status)

_SAMPLE_QUERY = ("Meridian Party", "Energy sector")

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


class Format(StrEnum):
    text = "text"
    json = "json"


FormatOption = Annotated[Format, typer.Option("--format", help="Text to read, or the API's JSON.")]


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"semanta {version('semanta')}")
        raise typer.Exit


@app.callback()
def _choose_workspace(
    context: typer.Context,
    workspace: Annotated[
        Path, typer.Option("--workspace", "-w", metavar="FOLDER", help="The workspace's folder.")
    ] = Path(),
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Find, rank and prove the links between entities in RDF and XML files."""
    context.obj = workspace


@contextmanager
def _reported_errors() -> Iterator[None]:
    try:
        yield
    except SemantaError as error:
        for warning in error.warnings if isinstance(error, UnknownEntity) else ():
            tell(f"Warning: {warning}")
        tell(f"Error: {error}")
        raise typer.Exit(2 if isinstance(error, InvalidQuery) else 1) from None


def _answer(
    context: typer.Context,
    ask: Callable[["Workspace"], Answer],
    format_: Format,
    lines: Callable[[Answer], Iterable[str]],
) -> Answer:
    with _reported_errors(), shown_progress() as progress:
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


@app.command()
def init(
    context: typer.Context,
    folder: Annotated[Path | None, typer.Argument(help="Where; by default, here.")] = None,
    sample: Annotated[bool, typer.Option("--sample", help="Fill it with the sample.")] = False,
) -> None:
    """Make a workspace."""
    from semanta.scaffold import make_workspace

    folder = folder or context.obj
    with _reported_errors():
        make_workspace(folder, sample=sample)
    command = ["semanta", *(["-w", str(folder)] if folder != Path() else [])]
    print(printable(f"The workspace is ready in {folder.resolve()}."))
    if sample:
        print(printable(f"Try: {shlex.join([*command, 'link', *_SAMPLE_QUERY])}"))
    else:
        then = shlex.join([*command, "index"])
        print(printable(f"Put RDF in ontologies/ and XML in documents/, then run: {then}"))


@app.command()
def index(context: typer.Context, format_: FormatOption = Format.text) -> None:
    """Bring the index up to date. Exits with 1 if a file cannot be read."""
    result = _answer(
        context, lambda ws: ws.refresh(), format_, lambda done: [phrases.summary(done)]
    )
    if not all(source.loaded for source in result.sources):
        raise typer.Exit(1)


@app.command()
def status(context: typer.Context, format_: FormatOption = Format.text) -> None:
    """List the sources, with their sizes and problems."""
    _answer(context, lambda ws: ws.status(), format_, text.status_lines)


@app.command()
def link(
    context: typer.Context,
    a: Annotated[str, typer.Argument(metavar="A", help=options.ENTITY)],
    b: Annotated[str, typer.Argument(metavar="B", help="The other end, likewise.")],
    span: Annotated[int | None, typer.Option(metavar="N", help=options.SPAN)] = None,
    limit: Annotated[str, typer.Option(metavar="N|all", help=options.LIMIT)] = str(
        limits.DEFAULT_LIMIT
    ),
    rank: Annotated[str, typer.Option(metavar="ORDER", help=options.RANK)] = "informative",
    through_classes: Annotated[
        bool, typer.Option("--through-classes", help=options.THROUGH_CLASSES)
    ] = False,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help=options.TIMEOUT)
    ] = limits.DEFAULT_TIMEOUT,
    format_: FormatOption = Format.text,
) -> None:
    """Show how A and B are connected, best link first."""

    def ask(workspace: "Workspace") -> LinkResult:
        from semanta.model.queries import LinkQuery

        given = {"span": span, "limit": limit, "rank": rank, "timeout": timeout}
        query = LinkQuery.of(entity=[a, b], through_classes=through_classes, **given)
        return workspace.link(*query.entity, **query.options())

    _answer(context, ask, format_, text.link_lines)


@app.command()
def entity(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help=options.ENTITY)],
    format_: FormatOption = Format.text,
) -> None:
    """Show what the sources say about an entity."""
    _answer(context, lambda ws: ws.entity(name), format_, text.entity_lines)


@app.command()
def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
) -> None:
    """Serve the page and the HTTP API."""
    from semanta.web.server import Server

    with _reported_errors():
        with shown_progress() as progress:
            server = Server(context.obj, host, port, progress)
        for warning in server.warnings:
            tell(f"Warning: {warning}")
        print(f"Serving on {server.url}  (Ctrl+C stops)", flush=True)
        server.run()


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):  # a narrow encoding must not lose the answer
        sys.stdout.reconfigure(errors="backslashreplace")
    app(prog_name="semanta")
