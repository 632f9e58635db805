"""The commands that find entities, rank them and look around them."""

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, Annotated

import typer

from semanta.base import limits
from semanta.cli.commands import option_groups
from semanta.cli.commands.option_groups import Given, taking
from semanta.cli.commands.runner import TEXT, FormatOption, answer
from semanta.cli.render.explore import (
    candidate_lines,
    explore_lines,
    rank_lines,
    schema_lines,
    search_lines,
    sparql_lines,
    suggestion_lines,
)
from semanta.model.queries import option_help as options
from semanta.model.results import SparqlResult
from semanta.model.results.phrases import counted

if TYPE_CHECKING:
    from semanta.workspace import Workspace

Words = Annotated[list[str] | None, typer.Argument(metavar="[WORDS]...", help=options.WORDS)]


@taking(option_groups.SEARCH)
def search(
    context: typer.Context, given: Given, words: Words = None, format_: FormatOption = TEXT
) -> None:
    """Find entities by the words of their names, literals and fields."""
    text = " ".join(words or ())
    answer(context, lambda ws: ws.search(text, **given), format_, search_lines)


@taking(option_groups.SUGGEST)
def suggest(
    context: typer.Context,
    given: Given,
    prefix: Annotated[str, typer.Argument(help=options.PREFIX)],
    format_: FormatOption = TEXT,
) -> None:
    """Complete a name."""
    answer(context, lambda ws: ws.suggest(prefix, **given), format_, suggestion_lines)


@taking(option_groups.RECONCILE)
def reconcile(
    context: typer.Context,
    given: Given,
    name: Annotated[str, typer.Argument(help=options.RECONCILED)],
    format_: FormatOption = TEXT,
) -> None:
    """Score the entities that a name or identifier may mean."""
    answer(context, lambda ws: ws.reconcile(name, **given), format_, candidate_lines)


@taking(option_groups.RANK)
def rank(
    context: typer.Context, given: Given, words: Words = None, format_: FormatOption = TEXT
) -> None:
    """List the entities and sources that matter most: of all, or around some words."""
    text = " ".join(words or ())
    answer(context, lambda ws: ws.rank(words=text, **given), format_, rank_lines)


@taking(option_groups.EXPLORE)
def explore(
    context: typer.Context,
    given: Given,
    entity: Annotated[str, typer.Argument(help=options.ENTITY)],
    format_: FormatOption = TEXT,
) -> None:
    """Show what lies around an entity, or of that what has some terms."""
    answer(context, lambda ws: ws.explore(entity, **given), format_, explore_lines)


@taking(option_groups.SPARQL)
def sparql(
    context: typer.Context,
    given: Given,
    text: Annotated[str, typer.Argument(help=f"{options.SPARQL} - is standard input.")],
    format_: FormatOption = TEXT,
) -> None:
    """Run a SPARQL query on the statements and the documents, or at an endpoint."""

    def ask(workspace: "Workspace") -> SparqlResult:
        from semanta.ingest.files.encoding import decode

        written = decode(sys.stdin.buffer.read()).text if text == "-" else text
        return workspace.sparql(written, **given)

    def lines(result: SparqlResult) -> Iterable[str]:
        if "save" not in given:
            return sparql_lines(result)
        source = f"ontologies/{given['save'].removesuffix('.nt')}.nt"
        return [f"Saved {counted(len(result), 'statement')} as {source}."]

    answer(context, ask, format_, lines)


def schema(
    context: typer.Context,
    limit: Annotated[int, typer.Option(metavar="N", help=options.MOST)] = limits.DEFAULT_CLASSES,
    format_: FormatOption = TEXT,
) -> None:
    """List the main classes, and the relations between their instances."""
    answer(context, lambda ws: ws.schema(limit=limit), format_, schema_lines)
