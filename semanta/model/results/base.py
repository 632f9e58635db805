"""What all results have: their JSON, and for whole answers their other forms."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from types import ModuleType, NoneType, UnionType
from typing import (
    IO,
    TYPE_CHECKING,
    Any,
    Literal,
    Union,
    cast,
    get_args,
    get_origin,
    get_type_hints,
)

if TYPE_CHECKING:
    import networkx
    import rdflib

Stopped = Literal["time", "cap", "pruned"]
Destination = str | os.PathLike[str] | IO[bytes] | IO[str]
_SCALARS = (str, int, float, NoneType)


@dataclass(frozen=True)
class Result:
    def to_dict(self) -> dict[str, Any]:
        """The same content as plain JSON types."""
        plain = self.__dict__.copy()
        for name, convert in _conversions(cast(type, type(self))):
            plain[name] = convert(plain[name])
        return plain


@cache
def _conversions(kind: type) -> list[tuple[str, Callable[[Any], Any]]]:
    """For the fields that need one. An answer has thousands of values, and most are scalars."""
    found: list[tuple[str, Callable[[Any], Any]]] = []
    for name, hint in get_type_hints(kind).items():
        if get_origin(hint) is tuple and _is_all(get_args(hint)[0], _SCALARS):
            found.append((name, list))
        elif get_origin(hint) is tuple and _is_all(get_args(hint)[0], Result):
            found.append((name, _each_to_dict))
        elif not _is_all(hint, _SCALARS):
            found.append((name, _plain))
    return found


def _is_all(hint: Any, kinds: type | tuple[type, ...]) -> bool:
    """Whether every value of this type is of these kinds."""
    if get_origin(hint) is Literal:
        return all(isinstance(each, kinds) for each in get_args(hint))
    if get_origin(hint) in (Union, UnionType):
        return all(_is_all(each, kinds) for each in get_args(hint))
    return isinstance(hint, type) and issubclass(hint, kinds)


def _each_to_dict(results: tuple[Result, ...]) -> list[dict[str, Any]]:
    return [each.to_dict() for each in results] if results else []


def _plain(value: Any) -> Any:
    if type(value) is str:
        return value
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return {key: _plain(item) for key, item in value.items()} if isinstance(value, dict) else value


@dataclass(frozen=True)
class Answer(Result):
    """The whole result of one question."""

    def export(self, file: Destination, format: str | None = None) -> None:
        """Write to a path or a stream. Without a format, the path's suffix decides."""
        _exporter().export_answer(self, file, format)

    def to_networkx(self) -> "networkx.MultiDiGraph[str]":
        """The nodes by their ids, and an edge for each step, in the direction of its label."""
        return cast("networkx.MultiDiGraph[str]", _exporter().answer_to_networkx(self))

    def to_rdflib(self) -> "rdflib.Graph":
        """The statements that the answer rests on, and its links with their evidence in PROV."""
        return cast("rdflib.Graph", _exporter().answer_to_rdflib(self))


def _exporter() -> ModuleType:
    """Found by name: `export` rests on the results, so an import would close a circle."""
    return import_module("semanta.export.answer_methods")
