"""The commands for doubting and deciding who a document means."""

from typing import Annotated

import typer

from semanta.cli import text
from semanta.cli.answering import Format, FormatOption, answer
from semanta.model import limits, options

Place = Annotated[str, typer.Argument(help=options.PLACE)]
Entity = Annotated[str, typer.Argument(help=options.MATCHED)]
Note = Annotated[str, typer.Option(metavar="TEXT", help=options.NOTE)]


def doubts(
    context: typer.Context,
    entity: Annotated[str | None, typer.Argument(help=options.DOUBTED)] = None,
    limit: Annotated[int, typer.Option(metavar="N", help=options.MOST)] = limits.DEFAULT_DOUBTS,
    format_: FormatOption = Format.text,
) -> None:
    """List the possible matches that wait for a decision."""
    answer(context, lambda ws: ws.doubts(entity, limit=limit), format_, text.doubts_lines)


def confirm(
    context: typer.Context,
    place: Place,
    entity: Entity,
    note: Note = "",
    format_: FormatOption = Format.text,
) -> None:
    """Store that a record or field is an entity."""
    answer(context, lambda ws: ws.confirm(place, entity, note=note), format_, text.decision_lines)


def reject(
    context: typer.Context,
    place: Place,
    entity: Entity,
    note: Note = "",
    format_: FormatOption = Format.text,
) -> None:
    """Store that a record or field is not an entity."""
    answer(context, lambda ws: ws.reject(place, entity, note=note), format_, text.decision_lines)
