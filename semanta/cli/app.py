"""The `semanta` command and its own options."""

import atexit
import gc
import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from semanta.cli.commands import (
    explore,
    inspect,
    links,
    mappings,
    pull,
    relations,
    review,
    workspace,
)
from semanta.cli.render.terminal import tell

_OBJECTS_PER_COLLECTION = 50_000

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"semanta {version('semanta')}")
        raise typer.Exit


@app.callback()
def _choose_workspace(
    context: typer.Context,
    folder: Annotated[
        Path, typer.Option("--workspace", "-w", metavar="FOLDER", help="The workspace's folder.")
    ] = Path(),
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Find, rank and prove the links between entities in RDF, XML, CSV and JSON files."""
    context.obj = folder


for _command in (
    workspace.init,
    workspace.add,
    pull.pull,
    workspace.remove,
    workspace.index,
    workspace.status,
    mappings.mapping,
    links.link,
    links.deepen,
    links.screen,
    relations.related,
    relations.match,
    relations.why_not,
    links.query,
    explore.search,
    explore.suggest,
    explore.reconcile,
    explore.rank,
    explore.explore,
    explore.schema,
    explore.sparql,
    inspect.entity,
    inspect.hints,
    inspect.xpath,
    inspect.lookup,
    review.accept,
    review.withdraw,
    review.accepted,
    review.doubts,
    review.confirm,
    review.reject,
    relations.relations,
    relations.define,
    relations.undefine,
    relations.infer,
    workspace.export,
    workspace.serve,
):
    app.command()(_command)


def main() -> None:
    # Looking for cycles among all that was imported would take a third of a command's time.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a narrow encoding must not lose the answer
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="semanta")
    except OSError as error:  # above all, a full disk under the output
        tell(f"Error: {error.filename or 'Standard output'}: {error.strerror or error}.")
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python would try again as it ends
        sys.exit(1)
