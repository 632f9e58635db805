"""The commands that store the user's judgement: who a document means, and which links hold."""

from typing import Annotated

import typer

from semanta.base import limits
from semanta.cli.commands.runner import TEXT, FormatOption, answer
from semanta.cli.render import results
from semanta.model.queries import option_help as options

Place = Annotated[str, typer.Argument(help=options.PLACE)]
Entity = Annotated[str, typer.Argument(help=options.MATCHED)]
LinkId = Annotated[str, typer.Argument(metavar="ID", help=options.LINK_ID)]
Note = Annotated[str, typer.Option(metavar="TEXT", help=options.NOTE)]


def doubts(
    context: typer.Context,
    entity: Annotated[str | None, typer.Argument(help=options.DOUBTED)] = None,
    limit: Annotated[int, typer.Option(metavar="N", help=options.MOST)] = limits.DEFAULT_DOUBTS,
    format_: FormatOption = TEXT,
) -> None:
    """List the possible matches that wait for a decision."""
    answer(context, lambda ws: ws.doubts(entity, limit=limit), format_, results.doubts_lines)


def confirm(
    context: typer.Context,
    place: Place,
    entity: Entity,
    note: Note = "",
    format_: FormatOption = TEXT,
) -> None:
    """Store that a record or field is an entity."""
    answer(
        context, lambda ws: ws.confirm(place, entity, note=note), format_, results.decision_lines
    )


def reject(
    context: typer.Context,
    place: Place,
    entity: Entity,
    note: Note = "",
    format_: FormatOption = TEXT,
) -> None:
    """Store that a record or field is not an entity."""
    answer(context, lambda ws: ws.reject(place, entity, note=note), format_, results.decision_lines)


def accept(
    context: typer.Context,
    link: LinkId,
    note: Annotated[str | None, typer.Option(metavar="TEXT", help=options.NOTE)] = None,
    format_: FormatOption = TEXT,
) -> None:
    """Store a link with its evidence, so that it shows as accepted."""
    answer(context, lambda ws: ws.accept(link, note=note), format_, results.acceptance_lines)


def withdraw(context: typer.Context, link: LinkId, format_: FormatOption = TEXT) -> None:
    """Take back an accepted link."""
    answer(context, lambda ws: ws.withdraw(link), format_, results.withdrawal_lines)


def accepted(context: typer.Context, format_: FormatOption = TEXT) -> None:
    """List the accepted links."""
    answer(context, lambda ws: ws.accepted(), format_, results.accepted_lines)
