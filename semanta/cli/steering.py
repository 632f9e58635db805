"""The options that several commands share, declared once."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

import typer

from semanta.model import limits, options

Given = dict[str, Any]
"""Options by their Python names. One that is left at its default is not there."""
Command = Callable[..., None]


def _repeated(flags: str, metavar: str, help_: str) -> tuple[Any, None]:
    option = typer.Option(*flags.split(), metavar=metavar, help=help_)
    return Annotated[list[str] | None, option], None


def _switch(flags: str, help_: str, default: bool = False) -> tuple[Any, bool]:
    return Annotated[bool, typer.Option(flags, help=help_)], default


def _value(kind: type, metavar: str, help_: str, shown: object = None) -> tuple[Any, None]:
    option = typer.Option(metavar=metavar, help=help_ + (f"  [default: {shown}]" if shown else ""))
    return Annotated[kind | None, option], None


SOURCING = {
    "sources": _repeated("--source", "SOURCE", options.SOURCES),
    "skip_sources": _repeated("--skip-source", "SOURCE", options.SKIP_SOURCES),
    "layers": _repeated("--layer", "LAYER", options.LAYERS),
}
INFERENCE = {
    **SOURCING,
    "inverse": _switch("--inverse/--no-inverse", options.INVERSE, True),
    "transitive": _switch("--transitive/--no-transitive", options.TRANSITIVE, True),
    "equivalent": _switch("--equivalent/--no-equivalent", options.EQUIVALENT, True),
    "timeout": _value(float, "SECONDS", options.TIMEOUT, f"{limits.DEFAULT_TIMEOUT:g}"),
}
CONSTRAINTS = {
    "via": _repeated("--via", "ENTITY", options.VIA),
    "avoid": _repeated("--avoid", "ENTITY", options.AVOID),
    "max_degree": _value(int, "N", options.MAX_DEGREE),
    "relations": _repeated("--relation", "RELATION", options.RELATIONS),
    "skip_relations": _repeated("--skip-relation", "RELATION", options.SKIP_RELATIONS),
    "steps": _repeated("--step", "RELATION", options.STEPS),
    **INFERENCE,
    "through_classes": _switch("--through-classes", options.THROUGH_CLASSES),
    "rank": _value(str, "ORDER", options.RANK, "informative"),
    "trust": _value(str, "FROM", options.TRUST, "settings"),
    "trust_weight": _value(float, "X", options.TRUST_WEIGHT, 1),
}
_TERMS = {
    "terms": _repeated("--term --terms", "WORDS", options.TERMS),
    "language": _value(str, "TAG", options.LANGUAGE),
}
LINK = {
    "span": _value(int, "N", options.SPAN),
    "limit": _value(str, "N|all", options.LIMIT, limits.DEFAULT_LIMIT),
    **CONSTRAINTS,
    "interest": _repeated("--interest", "DOMAIN=WEIGHT", options.INTEREST),
    "window": _value(int, "N", options.WINDOW),
    "count": _switch("--count", options.COUNT),
    "diverse": _switch("--diverse", options.DIVERSE),
    "summary": _switch("--summary", options.SUMMARY),
    **_TERMS,
    "min_span": _value(int, "N", options.MIN_SPAN),
    "max_turns": _value(int, "N", options.MAX_TURNS),
}
DEEPEN = {
    "depth": _value(int, "N", options.DEPTH, limits.DEFAULT_DEPTH),
    "span": _value(int, "N", options.FIXED_SPAN, limits.DEFAULT_DEEPENING_SPAN),
    "token": _value(str, "TEXT", options.TOKEN),
    "keep": _repeated("--keep", "ENTITY", options.KEEP),
    "page": _value(int, "N", options.PAGE),
    "page_size": _value(int, "N", options.PAGE_SIZE, limits.DEFAULT_PAGE_SIZE),
    "limit": LINK["limit"],
    **CONSTRAINTS,
}
SCREEN = {
    "span": _value(int, "N", options.FIXED_SPAN, limits.DEFAULT_SPAN),
    **CONSTRAINTS,
    "timeout": _value(float, "SECONDS", options.TIMEOUT, f"{limits.DEFAULT_SCREENING_TIMEOUT:g}"),
}
_PAGED = {
    "limit": _value(str, "N|all", options.MOST, limits.DEFAULT_RELATED),
    "offset": _value(int, "N", options.OFFSET),
    **INFERENCE,
}
RELATED = {"backward": _switch("--backward", options.BACKWARD), **_PAGED}
MATCH = {
    "entity": _value(str, "ENTITY", options.SUBJECT),
    "near": _switch("--near", options.NEAR),
    **_PAGED,
}
_CLASSES = {"classes": _repeated("--class", "CLASS", options.CLASSES)}
_TOPIC = {
    **_CLASSES,
    "having": _repeated("--having", "PROPERTY=VALUE", options.HAVING),
    "language": _TERMS["language"],
    **SOURCING,
    "hops": _value(int, "N", options.HOPS, 1),
    "direction": _value(str, "WAY", options.DIRECTION, "both"),
    "weighted": _switch("--weighted", options.WEIGHTED),
    "weights": _repeated("--weight", "PROPERTY=WEIGHT", options.WEIGHTS),
    "limit": _value(str, "N|all", options.MOST, limits.DEFAULT_FOUND),
    "offset": _PAGED["offset"],
}
SEARCH = {
    "rank": _value(str, "METHOD", options.METHOD, "pagerank"),
    "importance": _value(float, "X", options.IMPORTANCE, limits.DEFAULT_IMPORTANCE),
    **_TOPIC,
}
RANK = {"method": SEARCH["rank"], **_TOPIC}
SUGGEST = {
    **_CLASSES,
    "kind": _value(str, "KIND", options.KIND),
    "limit": _value(int, "N", options.MOST, limits.DEFAULT_SUGGESTIONS),
}
RECONCILE = {
    **_CLASSES,
    "having": _repeated("--having", "PROPERTY=VALUE", options.KNOWN),
    "limit": _value(int, "N", options.MOST, limits.DEFAULT_CANDIDATES),
}
EXPLORE = {
    **_TERMS,
    "expand": _repeated("--expand", "ENTITY", options.EXPAND),
    "beta": _value(float, "X", options.BETA, f"{limits.DEFAULT_BETA:g}"),
    "distance": _value(int, "N", options.DISTANCE, limits.DEFAULT_DISTANCE),
    "limit": _value(int, "N", options.BUDGET, limits.DEFAULT_EXPLORED),
    **{n: each for n, each in CONSTRAINTS.items() if n not in ("via", "transitive", "rank")},
}
SPARQL = {
    "rank": _value(str, "SCORE", options.ROW_RANK),
    "default_graphs": _repeated("--default-graph", "IRI", options.DEFAULT_GRAPHS),
    "named_graphs": _repeated("--named-graph", "IRI", options.NAMED_GRAPHS),
    "timeout": INFERENCE["timeout"],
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
