"""Screening two lists of names, either of which may be a file."""

import dataclasses
import os
from collections.abc import Iterable

from semanta.ingest.userfiles.name_lists import read_lists
from semanta.links.screen import screen
from semanta.model.queries.common import ScreenQuery
from semanta.model.queries.option_types import Named, SearchOptions
from semanta.model.results import ScreenResult
from semanta.workspace.lifecycle import LiveIndex


def screen_lists(
    index: LiveIndex,
    a: Iterable[Named] | os.PathLike[str],
    b: Iterable[Named] | os.PathLike[str],
    columns: Iterable[str],
    span: int,
    constraints: SearchOptions,
) -> ScreenResult:
    headings = [columns] if isinstance(columns, str) else [*columns]
    (ones, others), notes = read_lists([a, b], headings)
    query = ScreenQuery.of(a=ones, b=others, span=span, **constraints)
    result = screen(index.snapshot(), query, index.progress)
    return dataclasses.replace(result, warnings=(*result.warnings, *notes))
