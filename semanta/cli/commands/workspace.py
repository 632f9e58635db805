"""The commands that make, fill, check, export and serve a workspace."""

import os
import shlex
from pathlib import Path
from typing import Annotated

import typer

import semanta
from semanta.cli.commands.runner import TEXT, FormatOption, answer, print_export, reported_errors
from semanta.cli.render import results
from semanta.cli.render.progress import shown_progress
from semanta.cli.render.terminal import printable, tell
from semanta.model.queries import option_help as options

_SAMPLE_QUERY = ("Meridian Party", "Energy sector")
StrictOption = Annotated[
    bool, typer.Option("--strict", help="Refuse RDF with any fault, instead of loading the rest.")
]


def init(
    context: typer.Context,
    folder: Annotated[Path | None, typer.Argument(help="Where; by default, here.")] = None,
    sample: Annotated[bool, typer.Option("--sample", help="Fill it with the sample.")] = False,
) -> None:
    """Make a workspace."""
    from semanta.workspace.scaffold import make_workspace

    folder = folder or context.obj
    with reported_errors():
        make_workspace(folder, sample=sample)
    command = ["semanta", *(["-w", str(folder)] if folder != Path() else [])]
    print(printable(f"The workspace is ready in {folder.resolve()}."))
    if sample:
        print(printable(f"Try: {shlex.join([*command, 'link', *_SAMPLE_QUERY])}"))
    else:
        then = shlex.join([*command, "status"])
        print(
            printable(
                f"Put CSV, XML or JSON in documents/, and any RDF in ontologies/. Then run: {then}"
            )
        )


def index(
    context: typer.Context, strict: StrictOption = False, format_: FormatOption = TEXT
) -> None:
    """Bring the index up to date. Exits with 1 if a file cannot be read."""
    result = answer(context, lambda ws: ws.refresh(), format_, results.indexed_lines, strict=strict)
    if not all(source.loaded for source in result.sources):
        raise typer.Exit(1)


def status(context: typer.Context, format_: FormatOption = TEXT) -> None:
    """List the sources, with their sizes and problems."""
    answer(context, lambda ws: ws.status(), format_, results.status_lines)


def add(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="RDF goes to ontologies/, the rest to documents/.")],
    xslt: Annotated[
        Path | None,
        typer.Option(
            metavar="SHEET", help="Add the RDF that this XSLT 1.0 sheet makes of the file."
        ),
    ] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace a source of the same name.")
    ] = False,
    strict: StrictOption = False,
    format_: FormatOption = TEXT,
) -> None:
    """Copy a file into the workspace, if it can be read."""
    answer(
        context,
        lambda ws: ws.add(file, xslt=xslt, replace=replace),
        format_,
        results.added_lines,
        strict=strict,
    )


def remove(
    context: typer.Context,
    source: Annotated[str, typer.Argument(help=options.REMOVED)],
    format_: FormatOption = TEXT,
) -> None:
    """Move a source to removed/, where nothing reads it."""
    answer(
        context,
        lambda ws: ws.remove(source),
        format_,
        lambda done: [f"Moved {done.source} to {done.kept_as}."],
    )


def export(
    context: typer.Context,
    file: Annotated[Path | None, typer.Argument(help="Where; by default, standard output.")] = None,
    format_: Annotated[
        str | None,
        typer.Option(
            "--format", metavar="FORMAT", help=f"{options.FORMAT} By default the file's, or turtle."
        ),
    ] = None,
) -> None:
    """Write the whole workspace in one file."""
    with reported_errors():
        with shown_progress() as progress:
            workspace = semanta.open(context.obj, progress=progress)
            warnings = workspace.accepted().warnings
            if file:
                workspace.export(file, format_)
        if not file:  # a progress bar would mix with it
            print_export(semanta.open(context.obj), format_ or "turtle")
    for warning in warnings:
        tell(f"Warning: {warning}")


def serve(
    context: typer.Context,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    allow_origin: Annotated[
        list[str] | None,
        typer.Option(
            metavar="ORIGIN",
            help="Let this site's pages use /reconcile and /sparql. May be repeated.",
        ),
    ] = None,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Also answer to this host name. May be repeated."),
    ] = None,
    read_only: Annotated[bool, typer.Option("--read-only", help="Refuse every change.")] = False,
) -> None:
    """Serve the page and the HTTP API.

    Beyond loopback, every caller needs a token: that in SEMANTA_TOKEN, or else a new one.
    """
    from semanta.web.access import Access
    from semanta.web.server import Server

    with reported_errors():
        given = os.environ.get("SEMANTA_TOKEN") or None
        access = Access.of(given, allow_host or (), allow_origin or (), read_only=read_only)
        with shown_progress() as progress:
            server = Server(context.obj, host, port, access, progress)
        for warning in server.warnings:
            tell(f"Warning: {warning}")
        print(f"Serving on {server.url}  (Ctrl+C stops)", flush=True)
        if server.access.token != given:
            print(f"Token: {server.access.token}", flush=True)
        server.run()
