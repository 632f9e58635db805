"""The options that several commands share, declared once."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from semanta.base import limits
from semanta.model.queries import option_help as options

Given = dict[str, Any]
"""Options by their Python names. One that is left at its default is not there."""
Command = Callable[..., None]


def repeated(flags: str, metavar: str, help_: str) -> tuple[Any, None]:
    option = typer.Option(*flags.split(), metavar=metavar, help=help_)
    return Annotated[list[str] | None, option], None


def switch(flags: str, help_: str, default: bool = False) -> tuple[Any, bool]:
    return Annotated[bool, typer.Option(flags, help=help_)], default


def value(kind: type, metavar: str, help_: str, shown: object = None) -> tuple[Any, None]:
    option = typer.Option(metavar=metavar, help=help_ + (f"  [default: {shown}]" if shown else ""))
    return Annotated[kind | None, option], None


SOURCING = {
    "sources": repeated("--source", "SOURCE", options.SOURCES),
    "skip_sources": repeated("--skip-source", "SOURCE", options.SKIP_SOURCES),
    "layers": repeated("--layer", "LAYER", options.LAYERS),
}
INFERENCE = {
    **SOURCING,
    "inverse": switch("--inverse/--no-inverse", options.INVERSE, True),
    "transitive": switch("--transitive/--no-transitive", options.TRANSITIVE, True),
    "equivalent": switch("--equivalent/--no-equivalent", options.EQUIVALENT, True),
    "timeout": value(float, "SECONDS", options.TIMEOUT, f"{limits.DEFAULT_TIMEOUT:g}"),
}
CONSTRAINTS = {
    "via": repeated("--via", "ENTITY", options.VIA),
    "avoid": repeated("--avoid", "ENTITY", options.AVOID),
    "max_degree": value(int, "N", options.MAX_DEGREE),
    "relations": repeated("--relation", "RELATION", options.RELATIONS),
    "skip_relations": repeated("--skip-relation", "RELATION", options.SKIP_RELATIONS),
    "steps": repeated("--step", "RELATION", options.STEPS),
    **INFERENCE,
    "weak": switch("--weak", options.WEAK),
    "through_classes": switch("--through-classes", options.THROUGH_CLASSES),
    "rank": value(str, "ORDER", options.RANK, "informative"),
    "trust": value(str, "FROM", options.TRUST, "settings"),
    "trust_weight": value(float, "X", options.TRUST_WEIGHT, 1),
}
_TERMS = {
    "terms": repeated("--term --terms", "WORDS", options.TERMS),
    "language": value(str, "TAG", options.LANGUAGE),
}
LINK = {
    "span": value(int, "N", options.SPAN),
    "limit": value(str, "N|all", options.LIMIT, limits.DEFAULT_LIMIT),
    **CONSTRAINTS,
    "interest": repeated("--interest", "DOMAIN=WEIGHT", options.INTEREST),
    "window": value(int, "N", options.WINDOW),
    "count": switch("--count", options.COUNT),
    "diverse": switch("--diverse", options.DIVERSE),
    "summary": switch("--summary", options.SUMMARY),
    **_TERMS,
    "min_span": value(int, "N", options.MIN_SPAN),
    "max_turns": value(int, "N", options.MAX_TURNS),
}
DEEPEN = {
    "depth": value(int, "N", options.DEPTH, limits.DEFAULT_DEPTH),
    "span": value(int, "N", options.FIXED_SPAN, limits.DEFAULT_DEEPENING_SPAN),
    "token": value(str, "TEXT", options.TOKEN),
    "keep": repeated("--keep", "ENTITY", options.KEEP),
    "page": value(int, "N", options.PAGE),
    "page_size": value(int, "N", options.PAGE_SIZE, limits.DEFAULT_PAGE_SIZE),
    "limit": LINK["limit"],
    **CONSTRAINTS,
}
SCREEN = {
    "span": value(int, "N", options.FIXED_SPAN, limits.DEFAULT_SPAN),
    **CONSTRAINTS,
    "timeout": value(float, "SECONDS", options.TIMEOUT, f"{limits.DEFAULT_SCREENING_TIMEOUT:g}"),
}
_PAGED = {
    "limit": value(str, "N|all", options.MOST, limits.DEFAULT_RELATED),
    "offset": value(int, "N", options.OFFSET),
    **INFERENCE,
}
RELATED = {"backward": switch("--backward", options.BACKWARD), **_PAGED}
MATCH = {
    "entity": value(str, "ENTITY", options.SUBJECT),
    "near": switch("--near", options.NEAR),
    **_PAGED,
}
_CLASSES = {"classes": repeated("--class", "CLASS", options.CLASSES)}
_TOPIC = {
    **_CLASSES,
    "having": repeated("--having", "PROPERTY=VALUE", options.HAVING),
    "language": _TERMS["language"],
    **SOURCING,
    "hops": value(int, "N", options.HOPS, 1),
    "direction": value(str, "WAY", options.DIRECTION, "both"),
    "weighted": switch("--weighted", options.WEIGHTED),
    "weights": repeated("--weight", "PROPERTY=WEIGHT", options.WEIGHTS),
    "limit": value(str, "N|all", options.MOST, limits.DEFAULT_FOUND),
    "offset": _PAGED["offset"],
}
SEARCH = {
    "rank": value(str, "METHOD", options.METHOD, "pagerank"),
    "importance": value(float, "X", options.IMPORTANCE, limits.DEFAULT_IMPORTANCE),
    **_TOPIC,
}
RANK = {"method": SEARCH["rank"], **_TOPIC}
SUGGEST = {
    **_CLASSES,
    "kind": value(str, "KIND", options.KIND),
    "limit": value(int, "N", options.MOST, limits.DEFAULT_SUGGESTIONS),
}
RECONCILE = {
    **_CLASSES,
    "having": repeated("--having", "PROPERTY=VALUE", options.KNOWN),
    "limit": value(int, "N", options.MOST, limits.DEFAULT_CANDIDATES),
}
EXPLORE = {
    **_TERMS,
    "expand": repeated("--expand", "ENTITY", options.EXPAND),
    "beta": value(float, "X", options.BETA, f"{limits.DEFAULT_BETA:g}"),
    "distance": value(int, "N", options.DISTANCE, limits.DEFAULT_DISTANCE),
    "limit": value(int, "N", options.BUDGET, limits.DEFAULT_EXPLORED),
    **{n: each for n, each in CONSTRAINTS.items() if n not in ("via", "transitive", "rank")},
}
SPARQL = {
    "rank": value(str, "SCORE", options.ROW_RANK),
    "default_graphs": repeated("--default-graph", "IRI", options.DEFAULT_GRAPHS),
    "named_graphs": repeated("--named-graph", "IRI", options.NAMED_GRAPHS),
    "timeout": value(float, "SECONDS", options.TIMEOUT, "10, or 90 at an endpoint"),
    "endpoint": value(str, "URL", "Ask this endpoint instead of the workspace."),
    "save": value(str, "NAME", "Keep the graph that the endpoint gives as a source of this name."),
    "replace": switch("--replace", "Replace a source of that name."),
}


def taking(shared: dict[str, tuple[Any, Any]]) -> Callable[[Command], Command]:
    """Give a command these options. It gets them together, as its parameter `given`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def run(**values: Any) -> None:
            taken = {name: values.pop(name) for name in shared}
            command(given={n: v for n, v in taken.items() if v != shared[n][1]}, **values)

        keyword = inspect.Parameter.KEYWORD_ONLY
        own = inspect.signature(command).parameters.values()
        parameters = [each.replace(kind=keyword) for each in own if each.name != "given"]
        parameters += [
            inspect.Parameter(name, keyword, annotation=annotation, default=default)
            for name, (annotation, default) in shared.items()
        ]
        vars(run)["__signature__"] = inspect.Signature(parameters)
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate
