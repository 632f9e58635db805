"""The commands that look into the data."""

from typing import TYPE_CHECKING, Annotated

import typer

from semanta.base import limits
from semanta.cli.commands.runner import TEXT, FormatOption, answer
from semanta.cli.render import results
from semanta.model.queries import option_help as options
from semanta.model.results import XPathResult

if TYPE_CHECKING:
    from semanta.workspace import Workspace


TimeoutOption = Annotated[float, typer.Option(metavar="SECONDS", help=options.TIMEOUT)]


def entity(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help=options.ENTITY)],
    format_: FormatOption = TEXT,
) -> None:
    """Show what the sources say about an entity."""
    answer(context, lambda ws: ws.entity(name), format_, results.entity_lines)


def hints(
    context: typer.Context,
    entity: Annotated[str, typer.Argument(help=options.ENTITY)],
    span: Annotated[
        int, typer.Option(metavar="N", help=options.HINT_SPAN)
    ] = limits.DEFAULT_HINT_SPAN,
    limit: Annotated[
        int, typer.Option(metavar="N", help=options.HINT_LIMIT)
    ] = limits.DEFAULT_HINTS,
    format_: FormatOption = TEXT,
) -> None:
    """Show what lies around an entity, and XPath queries for it."""
    answer(
        context, lambda ws: ws.hints(entity, span=span, limit=limit), format_, results.hints_lines
    )


def xpath(
    context: typer.Context,
    expression: Annotated[str, typer.Argument(help=options.EXPRESSION)],
    source: Annotated[list[str] | None, typer.Option(metavar="PATH", help=options.SOURCE)] = None,
    namespace: Annotated[
        list[str] | None, typer.Option(metavar="PREFIX=URI", help=options.NAMESPACE)
    ] = None,
    limit: Annotated[int, typer.Option(metavar="N", help=options.MOST)] = limits.DEFAULT_HITS,
    timeout: TimeoutOption = limits.DEFAULT_TIMEOUT,
    format_: FormatOption = TEXT,
) -> None:
    """Run an XPath on the documents."""

    def ask(workspace: "Workspace") -> XPathResult:
        from semanta.model.queries.common import XPathQuery

        given = {"source": source or [], "namespace": namespace or [], "limit": limit}
        query = XPathQuery.of(expression=expression, timeout=timeout, **given)
        return workspace.xpath(expression, **query.keywords("expression"))

    answer(context, ask, format_, results.xpath_lines)


def lookup(
    context: typer.Context,
    name: Annotated[
        str,
        typer.Argument(metavar="LAYER.NAME", help=f"{options.LOOKUP} Give “list” to see them all."),
    ],
    arguments: Annotated[list[str] | None, typer.Argument(help=options.ARGUMENT)] = None,
    format_: FormatOption = TEXT,
) -> None:
    """Look something up in classes, objects or documents."""
    answer(context, lambda ws: ws.lookup(name, *arguments or ()), format_, results.lookup_lines)
