"""What all look-ups share: checked arguments, and being called by name."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import wraps
from itertools import islice
from typing import Annotated, Any, ParamSpec, TypeVar

from pydantic import ConfigDict, Field, ValidationError, validate_call

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.model.queries.common import LookupQuery
from semanta.model.results import LookupResult
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.schema import TermKind

Arguments = ParamSpec("Arguments")
Found = TypeVar("Found")
Level = Annotated[int, Field(ge=1, le=1_000)]


class Layer:
    """Each look-up sees the files as they are when it is called."""

    def __init__(self, snapshot: Callable[[], Snapshot]) -> None:
        self._snapshot = snapshot


def single(method: Callable[Arguments, Found]) -> Callable[Arguments, Found]:
    """A look-up that gives one thing."""
    checked = validate_call(config=ConfigDict(arbitrary_types_allowed=True))(method)

    @wraps(method)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Found:
        try:
            return checked(*arguments, **keywords)
        except ValidationError as error:
            fault = error.errors()[0]
            given = "" if fault["type"].startswith("missing") else f" {fault['input']!r:.80}"
            raise InvalidQuery(
                f"Invalid argument{given} of {_usage(method)}: {fault['msg']}."
            ) from None

    return call


def several(method: Callable[Arguments, Iterable[Found]]) -> Callable[Arguments, tuple[Found, ...]]:
    """A look-up that gives any number of things, each once."""
    lazily = single(method)

    @wraps(method)
    def call(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> tuple[Found, ...]:
        return tuple(_once(lazily(*arguments, **keywords)))

    vars(call)["lazily"] = lazily
    return call


def _once(things: Iterable[Found]) -> Iterator[Found]:
    seen = set()
    for thing in things:
        if thing not in seen:
            seen.add(thing)
            yield thing


def _usage(method: Callable[..., Any]) -> str:
    _, *parameters = inspect.signature(method).parameters.values()
    written = (str(each.replace(annotation=inspect.Parameter.empty)) for each in parameters)
    return f"{method.__name__}({', '.join(written)})"


def names_of(layer: type[Layer]) -> list[str]:
    return [name for name in vars(layer) if not name.startswith("_")]


def call_by_name(layers: Mapping[str, Layer], query: LookupQuery) -> LookupResult:
    title, _, name = query.name.replace("-", "_").partition(".")
    if query.name == "list":
        usages = (
            (t, getattr(type(layer), n))
            for t, layer in layers.items()
            for n in names_of(type(layer))
        )
        return LookupResult(tuple(f"{title}.{_usage(method)}" for title, method in usages), ())
    if title not in layers or name not in names_of(type(layers[title])):
        among = {title: layers[title]} if title in layers else layers
        known = ", ".join(f"{t}.{n}" for t, layer in among.items() for n in names_of(type(layer)))
        raise InvalidQuery(f"Unknown look-up “{query.name}”. Known: {known}.")
    layer = layers[title]
    method, warnings = getattr(layer, name), layer._snapshot().layers.generation.warnings
    if not hasattr(method, "lazily"):
        return LookupResult((method(*query.argument),), warnings)
    found = tuple(islice(_once(method.lazily(layer, *query.argument)), limits.MAX_LINKS + 1))
    if len(found) > limits.MAX_LINKS:
        warnings += (f"These are the first {limits.MAX_LINKS:,} results. Python gives them all.",)
    return LookupResult(found[: limits.MAX_LINKS], warnings)


def terms_called(
    snapshot: Snapshot, name: str, kind: TermKind, *, or_tags: bool = True
) -> list[int]:
    """The classes or the properties of this whole name or IRI. Failing those, the tags."""
    layers, resolver = snapshot.layers, snapshot.resolver
    named = resolver.called(name)
    found = [node for node in named if layers.generation.ontologies.schema.kind_of(node) == kind]
    if found or not or_tags:
        return found
    tags = [node for node in named if layers.nodes.is_tag(node)] or resolver.tags(name)
    return [
        node for node in tags if kind == TermKind.PROPERTY or layers.nodes[node].kind == "class"
    ]


def required(snapshot: Snapshot, name: str, *kinds: TermKind) -> list[int]:
    """The terms of the first of these kinds that has any."""
    for or_tags in (False, True):
        for kind in kinds:
            if found := terms_called(snapshot, name, kind, or_tags=or_tags):
                return found
    node = snapshot.layers.nodes[snapshot.resolver.resolve(name).matches[0]]
    wanted = " or ".join(kind.name.lower() for kind in kinds)
    raise InvalidQuery(f"“{name}” is no {wanted}. It matches the {node.kind} “{node.label:.80}”.")
