"""The heading of a pulled file: where it is from, what it lacks, and the size of what is around it.

It is comments, so that the file stays one ordinary source and says nothing that its origin did not:

    # Semanta pull 1: {"date": …, "question": {…}, "gaps": [{"reason", "detail", "nodes"}]}
    #> [IRI, neighbours, PageRank or null, {property: objects}, {property: subjects}]
"""

import io
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import takewhile
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import numpy as np
from pydantic import Field, TypeAdapter, ValidationError

from semanta.base.arrays.columnar import Array, ints, keys_of
from semanta.ingest.files.compression import opened
from semanta.ingest.files.encoding import wide_encoding
from semanta.model.results import Gap, Problem
from semanta.model.results.phrases import gap_lines

_MARK, _VERSION, _SIZE = "# Semanta pull ", "1: ", "#> "
_Count = Annotated[int, Field(ge=0)]
_LARGEST = 1 << 29
"""Counts are cut to this, so that sums of a few stay within 32 bits."""


@dataclass(frozen=True)
class Heading:
    date: str
    question: dict[str, Any] = field(hash=False)
    gaps: tuple[Gap, ...]


class Size(NamedTuple):
    """An entity as it is in the whole graph."""

    iri: str
    degree: _Count
    pagerank: Annotated[float, Field(ge=0, le=1)] | None
    objects: dict[str, _Count]
    subjects: dict[str, _Count]


@dataclass(frozen=True)
class Sizes:
    """Terms are given by their keys. A fan is the steps of one node, property and direction."""

    node: Array
    degree: Array
    pagerank: Array
    """NaN where there is none."""
    fan_node: Array
    fan_property: Array
    fan_leaves: Array
    fan_count: Array


_HEADING, _SIZES = TypeAdapter(Heading), TypeAdapter(Size)


def heading_lines(heading: Heading, sizes: Iterable[Size]) -> Iterator[str]:
    yield f"{_MARK}{_VERSION}{json.dumps(_HEADING.dump_python(heading, mode='json'))}\n"
    yield from (f"{_SIZE}{json.dumps(size)}\n" for size in sizes)


def _comments(path: Path) -> Iterator[str]:
    """The first lines of a pulled file, and none of any other."""
    with opened(path) as (stream, _):
        start = stream.read(128)
        encoding = wide_encoding(start) or "utf-8-sig"
        if start.decode(encoding, "ignore").lstrip("\ufeff \t\r\n").startswith(_MARK):
            stream.seek(0)
            lines = (
                line.strip("\ufeff \t\n") for line in io.TextIOWrapper(stream, encoding, "replace")
            )
            yield from takewhile(lambda line: line[:1] in ("#", ""), lines)


def read_heading(path: Path) -> Heading | None:
    first = next(filter(None, _comments(path)), "")
    try:
        return _HEADING.validate_json(first.removeprefix(_MARK + _VERSION))
    except ValidationError:
        return None


def read_sizes(path: Path) -> tuple[Sizes | None, tuple[Problem, ...]]:
    """And a warning for each gap of the pull, which every answer must repeat."""
    if not (lines := list(_comments(path))):
        return None, ()
    if not (heading := read_heading(path)):
        cause = "Its heading is damaged, or from a later Semanta, so hubs may rank too well."
        return None, (Problem("warning", 1, cause),)
    problems = [Problem("warning", None, line) for line in gap_lines(heading.gaps)]
    sizes, damaged = list[Size](), []
    for number, line in enumerate(lines, 1):
        try:
            sizes += [_SIZES.validate_json(line[len(_SIZE) :])] if line.startswith(_SIZE) else []
        except ValidationError:
            damaged.append(number)
    if damaged:
        cause = f"This is no entity's size, so it is passed over ({len(damaged):,} in all)."
        problems.append(Problem("warning", damaged[0], cause))
    fans = [
        (size.iri, name, leaves, min(count, _LARGEST))
        for size in sizes
        for leaves, counts in ((True, size.objects), (False, size.subjects))
        for name, count in counts.items()
    ]
    return Sizes(
        node=keys_of(size.iri for size in sizes),
        degree=ints([min(size.degree, _LARGEST) for size in sizes]),
        pagerank=np.array([size.pagerank for size in sizes], float),
        fan_node=keys_of(fan[0] for fan in fans),
        fan_property=keys_of(fan[1] for fan in fans),
        fan_leaves=np.array([fan[2] for fan in fans], bool),
        fan_count=ints([fan[3] for fan in fans]),
    ), tuple(problems)
