"""The command that shows how files are read, and saves that to be corrected."""

from typing import Annotated

import typer

from semanta.base.errors import InvalidQuery
from semanta.cli.commands.runner import TEXT, FormatOption, answer, reported_errors
from semanta.cli.render.mappings import mapping_lines, reset_lines, saved_lines
from semanta.model.queries import option_help as options


def mapping(
    context: typer.Context,
    source: Annotated[list[str] | None, typer.Argument(help=options.MAPPED)] = None,
    save: Annotated[bool, typer.Option("--save", help="Write it to mappings/, to edit.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help=options.REPLACE_MAPPING)] = False,
    reset: Annotated[
        str | None, typer.Option(metavar="SHAPE", help="Go back to the guess for this shape.")
    ] = None,
    format_: FormatOption = TEXT,
) -> None:
    """Show how tables, XML and JSON are read, and why."""
    with reported_errors():
        if replace and not save:
            raise InvalidQuery("--replace goes with --save.")
        if reset is not None and (save or source):
            raise InvalidQuery("--reset takes only the id of a shape.")
    if reset is not None:
        answer(context, lambda ws: ws.reset_mapping(reset), format_, reset_lines)
    elif save:
        answer(context, lambda ws: ws.save_mapping(source, replace=replace), format_, saved_lines)
    else:
        answer(context, lambda ws: ws.mapping(source), format_, mapping_lines)
