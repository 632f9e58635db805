"""The kinds of value that options take, whether they come typed from Python or as text."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Annotated, Any, Literal, TypedDict

from pydantic import BeforeValidator, Field, StringConstraints

from semanta.base import limits
from semanta.model.results import AcceptedLink, Link, Node

Layer = Literal["class", "object", "document"]
Rank = Literal["informative", "shortest", "terms"]
TrustFrom = Literal["settings", "reconrank"]
Method = Literal["pagerank", "local", "cluster", "resource", "context", "reconrank"]
Direction = Literal["in", "out", "both"]
RowRank = Literal["pfipf", "triplescore"]
Most = int | Literal["all"] | None
Named = str | Node
"""A name, or a node of an earlier answer."""


class Sourcing(TypedDict, total=False):
    """Where evidence may come from."""

    sources: Iterable[str]
    skip_sources: Iterable[str]
    layers: Iterable[Layer]


class Voting(TypedDict, total=False):
    """Which graph `rank` and `search` rank."""

    hops: int
    direction: Direction
    weighted: bool
    weights: Mapping[str, float]


class Finding(Sourcing, Voting, total=False):
    """What `rank` and `search` take beside their words."""

    classes: Iterable[Named]
    having: Iterable[str] | Mapping[str, Named]
    language: str | None


class Inference(Sourcing, total=False):
    """The constraints that `related`, `match` and `why_not` take."""

    inverse: bool
    transitive: bool
    equivalent: bool
    timeout: float


class SearchOptions(Inference, total=False):
    """The constraints that every search of `Workspace` takes."""

    via: Iterable[Named]
    avoid: Iterable[Named]
    relations: Iterable[str]
    skip_relations: Iterable[str]
    steps: Iterable[str]
    max_degree: int | None
    through_classes: bool
    weak: bool
    rank: Rank
    trust: TrustFrom
    trust_weight: float


def _as_text(given: Any) -> Any:
    """A node or link of an earlier answer, also as its JSON, stands for its id."""
    if isinstance(given, dict):
        return given.get("id", given)
    return given.id if isinstance(given, Node | Link | AcceptedLink) else given


def _as_cell(given: Any) -> Any:
    """Tables give an empty cell as None or NaN, and an identifier as a number."""
    if given is None or (isinstance(given, float) and math.isnan(given)):
        return ""
    return str(given) if type(given) is int else _as_text(given)


def _as_list(given: Any) -> Any:
    if isinstance(given, str | Node):
        return [given]
    return [] if given is None else given


def _weights(given: Any) -> Any:
    """A mapping as it is, or `NAME=WEIGHT` texts. A colon may stand for the equals sign."""
    if not isinstance(given := _as_list(given), list):
        return given
    found = [re.fullmatch(r"(.+)[=:]([^=:]+)", str(each), re.DOTALL) for each in given]
    if not all(found):
        raise ValueError("Write each as NAME=WEIGHT")
    return {each[1]: each[2] for each in found if each}


def _conditions(given: Any) -> Any:
    """A mapping becomes `PROPERTY=VALUE` texts."""
    if isinstance(given, Mapping):
        return [
            name if value is None else f"{name}={_as_text(value)}" for name, value in given.items()
        ]
    return _as_list(given)


Listed = BeforeValidator(_as_list)
Text = Annotated[str, StringConstraints(max_length=limits.MAX_EXPRESSION_LENGTH)]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=limits.MAX_NAME_LENGTH),
    BeforeValidator(_as_text),
]
Names = Annotated[list[Name], Field(max_length=limits.MAX_LISTED_NAMES), Listed]
Screened = Annotated[
    list[Annotated[Text, BeforeValidator(_as_cell)]],
    Field(min_length=1, max_length=limits.MAX_SCREENED_NAMES),
    Listed,
]
Count = Annotated[int, Field(ge=1)]
Offset = Annotated[int, Field(ge=0, le=1_000_000)]
Span = Annotated[int, Field(ge=1, le=limits.MAX_SPAN)]
Limit = Annotated[Count | Literal["all"], BeforeValidator(lambda n: "all" if n is None else n)]
Weights = Annotated[dict[Name, Annotated[float, Field(ge=-1, le=1)]], BeforeValidator(_weights)]
Timeout = Annotated[float, Field(ge=0, allow_inf_nan=False)]
VoteWeights = Annotated[
    dict[Name, Annotated[float, Field(ge=0, le=1e6)]],
    Field(max_length=limits.MAX_CONDITIONS),
    BeforeValidator(_weights),
]
Conditions = Annotated[
    list[Name], Field(max_length=limits.MAX_CONDITIONS), BeforeValidator(_conditions)
]
Language = Annotated[
    str, StringConstraints(pattern=r"^[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*$", max_length=64)
]
