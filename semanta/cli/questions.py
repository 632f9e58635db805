"""The commands that ask about the data."""

from typing import TYPE_CHECKING, Annotated

import typer

from semanta.cli import text
from semanta.cli.answering import Format, FormatOption, answer
from semanta.model import limits, options
from semanta.model.results import LinkResult, XPathResult

if TYPE_CHECKING:
    from semanta.workspace import Workspace


TimeoutOption = Annotated[float, typer.Option(metavar="SECONDS", help=options.TIMEOUT)]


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
    timeout: TimeoutOption = limits.DEFAULT_TIMEOUT,
    format_: FormatOption = Format.text,
) -> None:
    """Show how A and B are connected, best link first."""

    def ask(workspace: "Workspace") -> LinkResult:
        from semanta.model.queries import LinkQuery

        given = {"span": span, "limit": limit, "rank": rank, "timeout": timeout}
        query = LinkQuery.of(entity=[a, b], through_classes=through_classes, **given)
        return workspace.link(*query.entity, **query.options())

    answer(context, ask, format_, text.link_lines)


def entity(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help=options.ENTITY)],
    format_: FormatOption = Format.text,
) -> None:
    """Show what the sources say about an entity."""
    answer(context, lambda ws: ws.entity(name), format_, text.entity_lines)


def hints(
    context: typer.Context,
    entity: Annotated[str, typer.Argument(help=options.ENTITY)],
    span: Annotated[
        int, typer.Option(metavar="N", help=options.HINT_SPAN)
    ] = limits.DEFAULT_HINT_SPAN,
    limit: Annotated[
        int, typer.Option(metavar="N", help=options.HINT_LIMIT)
    ] = limits.DEFAULT_HINTS,
    format_: FormatOption = Format.text,
) -> None:
    """Show what lies around an entity, and XPath queries for it."""
    answer(context, lambda ws: ws.hints(entity, span=span, limit=limit), format_, text.hints_lines)


def xpath(
    context: typer.Context,
    expression: Annotated[str, typer.Argument(help=options.EXPRESSION)],
    source: Annotated[list[str] | None, typer.Option(metavar="PATH", help=options.SOURCE)] = None,
    namespace: Annotated[
        list[str] | None, typer.Option(metavar="PREFIX=URI", help=options.NAMESPACE)
    ] = None,
    limit: Annotated[int, typer.Option(metavar="N", help=options.MOST)] = limits.DEFAULT_HITS,
    timeout: TimeoutOption = limits.DEFAULT_TIMEOUT,
    format_: FormatOption = Format.text,
) -> None:
    """Run an XPath on the documents."""

    def ask(workspace: "Workspace") -> XPathResult:
        from semanta.model.queries import XPathQuery

        given = {"source": source or [], "namespace": namespace or [], "limit": limit}
        query = XPathQuery.of(expression=expression, timeout=timeout, **given)
        return workspace.xpath(expression, **query.options())

    answer(context, ask, format_, text.xpath_lines)
