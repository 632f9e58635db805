"""The commands that search for links."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from semanta.base.errors import InvalidQuery
from semanta.cli.commands import option_groups
from semanta.cli.commands.deepen_prompt import converse
from semanta.cli.commands.option_groups import Given, taking
from semanta.cli.commands.runner import TEXT, FormatOption, answer, reported_errors
from semanta.cli.render import links, relations, results
from semanta.cli.render.terminal import printable, tell, width
from semanta.model.queries import option_help as options
from semanta.model.results import EntityResult, LinkResult, RelatedResult

_LIST = (
    "A file with one name on each line, or a CSV table with a column of names. - is standard input."
)
CostsOption = Annotated[
    bool,
    typer.Option("--costs", help="In text, also show each link's kinds, and its cost in parts."),
]


@taking(option_groups.LINK)
def link(
    context: typer.Context,
    given: Given,
    a: Annotated[str, typer.Argument(metavar="A", help=options.ENTITY)],
    b: Annotated[str, typer.Argument(metavar="B", help="The other end, likewise.")],
    more: Annotated[
        list[str] | None, typer.Argument(metavar="[C]...", help="More entities to join.")
    ] = None,
    costs: CostsOption = False,
    format_: FormatOption = TEXT,
) -> None:
    """Show how A and B are connected, best link first."""
    answer(
        context,
        lambda ws: ws.link(a, b, *more or (), **given),
        format_,
        partial(links.link_lines, costs=costs),
    )


@taking(option_groups.DEEPEN)
def deepen(
    context: typer.Context,
    given: Given,
    a: Annotated[str | None, typer.Argument(metavar="A", help=options.ENTITY)] = None,
    b: Annotated[str | None, typer.Argument(metavar="B", help="The other end, likewise.")] = None,
    costs: CostsOption = False,
    format_: FormatOption = TEXT,
) -> None:
    """Search from each end in turn, and choose where to go on.

    In a terminal it asks at each stop. Elsewhere it shows one stop, and a token to go on with.
    """
    if format_ == TEXT and sys.stdin.isatty() and sys.stdout.isatty():
        converse(context, lambda ws: ws.deepen(a, b, **given), costs=costs)
    else:
        answer(
            context,
            lambda ws: ws.deepen(a, b, **given),
            format_,
            partial(links.stop_lines, costs=costs),
        )


@taking(option_groups.SCREEN)
def screen(
    context: typer.Context,
    given: Given,
    a: Annotated[Path, typer.Argument(metavar="LIST_A", help=_LIST)],
    b: Annotated[Path, typer.Argument(metavar="LIST_B", help="The other list, likewise.")],
    column: Annotated[
        list[str] | None,
        typer.Option(
            metavar="HEADING",
            help="A column with the names or a part of them, or its number. May be repeated.",
        ),
    ] = None,
    costs: CostsOption = False,
    format_: FormatOption = "csv",
) -> None:
    """Find the linked pairs of two lists of names, as CSV."""

    answer(
        context,
        lambda ws: ws.screen(a, b, columns=column or (), **given),
        format_,
        partial(links.screen_lines, costs=costs),
    )


@taking(option_groups.LINK | {"offset": option_groups.RELATED["offset"]})
def query(
    context: typer.Context,
    given: Given,
    written: Annotated[str, typer.Argument(metavar="TEXT", help=options.TEXT)],
    costs: CostsOption = False,
    format_: FormatOption = TEXT,
) -> None:
    """Answer 'A' x 'B', 'A' 'relation' x or x 'relation' 'B'."""
    from semanta.model.queries.parser import parse_query

    with reported_errors():
        try:
            parse_query(written)
        except InvalidQuery as error:
            line = "".join(" " if each.isspace() else each for each in written)
            tell(line)
            tell(" " * width(printable(line[: (error.column or 1) - 1])) + "^")
            raise
    answer(
        context, lambda ws: ws.query(written, **given), format_, partial(_query_lines, costs=costs)
    )


def _query_lines(
    result: LinkResult | RelatedResult | EntityResult, *, costs: bool
) -> Iterator[str]:
    if isinstance(result, LinkResult):
        return links.link_lines(result, costs=costs)
    if isinstance(result, RelatedResult):
        return relations.related_lines(result)
    return results.entity_lines(result)
