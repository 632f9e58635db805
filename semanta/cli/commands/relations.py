"""The commands for complex relations and inference."""

import sys
import warnings
from pathlib import Path
from typing import Annotated

import typer

import semanta
from semanta.cli.commands import option_groups
from semanta.cli.commands.option_groups import Given, taking
from semanta.cli.commands.runner import TEXT, FormatOption, answer, reported_errors
from semanta.cli.render.progress import shown_progress
from semanta.cli.render.relations import (
    checked_lines,
    defined_lines,
    inferred_lines,
    listed_lines,
    match_lines,
    related_lines,
    removed_lines,
    why_not_lines,
    written_lines,
)
from semanta.cli.render.terminal import tell
from semanta.model.queries import option_help as options
from semanta.model.results import phrases

Entity = Annotated[str, typer.Argument(help=options.ENTITY)]
Relation = Annotated[str, typer.Argument(help=options.RELATION)]


@taking(option_groups.RELATED)
def related(
    context: typer.Context,
    given: Given,
    entity: Entity,
    relation: Relation,
    format_: FormatOption = TEXT,
) -> None:
    """Show what an entity has a relation to."""
    answer(
        context,
        lambda ws: ws.related(entity, relation, **given),
        format_,
        related_lines,
    )


@taking(option_groups.MATCH)
def match(
    context: typer.Context, given: Given, relation: Relation, format_: FormatOption = TEXT
) -> None:
    """Show every match of a template or other relation."""
    answer(context, lambda ws: ws.match(relation, **given), format_, match_lines)


@taking(option_groups.INFERENCE)
def why_not(
    context: typer.Context,
    given: Given,
    entity: Entity,
    relation: Relation,
    other: Annotated[str | None, typer.Argument(help=options.OTHER)] = None,
    format_: FormatOption = TEXT,
) -> None:
    """Show which member or edge of a relation fails for an entity."""
    answer(
        context,
        lambda ws: ws.why_not(entity, relation, other, **given),
        format_,
        why_not_lines,
    )


def relations(
    context: typer.Context,
    name: Annotated[str | None, typer.Argument(help=options.DEFINED)] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Exit with 1 if there is a problem.")
    ] = False,
    format_: FormatOption = TEXT,
) -> None:
    """List and check the complex relations, or show one."""
    lines = written_lines if name else listed_lines
    if not answer(context, lambda ws: ws.relations(name), format_, lines).valid and check:
        raise typer.Exit(1)


def define(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(help="Turtle with one or more definitions.")],
    replace: Annotated[bool, typer.Option("--replace", help=options.REDEFINE)] = False,
    dry_run: Annotated[bool, typer.Option("--dry-run", help=options.DRY_RUN)] = False,
    format_: FormatOption = TEXT,
) -> None:
    """Add complex relations, if they can all be used."""
    lines = checked_lines if dry_run else defined_lines
    if not answer(
        context, lambda ws: ws.define(file, replace=replace, dry_run=dry_run), format_, lines
    ).valid:
        raise typer.Exit(1)


def undefine(
    context: typer.Context,
    name: Annotated[str, typer.Argument(help=options.DEFINED)],
    format_: FormatOption = TEXT,
) -> None:
    """Remove a complex relation, and print it as it was written."""
    answer(context, lambda ws: ws.undefine(name), format_, removed_lines)


def infer(
    context: typer.Context,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask before a long run.")] = False,
    format_: FormatOption = TEXT,
) -> None:
    """Store all that follows from the RDF by OWL 2 RL, as a file of its own."""
    with reported_errors(), shown_progress() as progress:
        statements = semanta.open(context.obj, progress=progress).status().statements
    if warning := phrases.long_inference(statements):
        tell(f"Warning: {warning}")
        if sys.stdin.isatty() and not yes:
            typer.confirm("Go on?", abort=True, err=True)
    with warnings.catch_warnings(action="ignore"):  # it has been said
        answer(context, lambda ws: ws.infer(), format_, inferred_lines)
