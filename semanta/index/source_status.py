"""What came of reading each source, as columns, since there may be 100,000 of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import repeat
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, joined
from semanta.model.results import Problem, SourceStatus


class SourceContent(IntEnum):
    UNREADABLE = 0
    RDF = 1
    DOCUMENT = 2


@dataclass(frozen=True)
class Remark:
    number: int
    problems: tuple[Problem, ...]


@dataclass(frozen=True)
class Outcomes:
    """An entry for each of some files."""

    content: Array
    valid: list[bool | None]
    remarks: tuple[Remark, ...]
    """For those that have problems."""

    @classmethod
    def concatenate(cls, parts: Sequence["Outcomes"]) -> Self:
        valid, remarks = list[bool | None](), list[Remark]()
        for part in parts:
            remarks += [Remark(len(valid) + each.number, each.problems) for each in part.remarks]
            valid += part.valid
        return cls(joined((part.content for part in parts), np.uint8), valid, tuple(remarks))


@dataclass(frozen=True)
class Statuses:
    sources: list[str]
    loaded: Array
    statements: Array
    records: Array
    valid: list[bool | None]
    remarked: tuple[SourceStatus, ...]
    """Those that have problems, in order."""

    @classmethod
    def of(
        cls,
        sources: list[str],
        outcomes: Outcomes,
        statement_counts: Array,
        record_counts: Array,
        notes: Mapping[str, list[Problem]],
    ) -> Self:
        """The counts are of the RDF files and of the documents. `notes` are further problems."""
        loaded, valid = outcomes.content != SourceContent.UNREADABLE, outcomes.valid
        statements, records = np.zeros((2, len(sources)), np.int64)
        statements[outcomes.content == SourceContent.RDF] = statement_counts
        records[outcomes.content == SourceContent.DOCUMENT] = record_counts
        problems = {each.number: each.problems for each in outcomes.remarks}
        for number, source in enumerate(sources) if notes else ():
            if source in notes:
                problems[number] = (*problems.get(number, ()), *notes[source])
        remarked = tuple(
            SourceStatus(
                sources[at], loaded.item(at), statements.item(at), records.item(at), its, valid[at]
            )
            for at, its in sorted(problems.items())
        )
        return cls(sources, loaded, statements, records, valid, remarked)

    def listed(self) -> tuple[SourceStatus, ...]:
        counts = (column.tolist() for column in (self.loaded, self.statements, self.records))
        plain = map(SourceStatus, self.sources, *counts, repeat(()), self.valid)
        remarked = {each.source: each for each in self.remarked}
        return tuple(map(remarked.get, self.sources, plain))
