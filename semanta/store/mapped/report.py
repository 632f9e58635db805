"""What the index keeps of the mappings, to word answers and to show how files were read."""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from semanta.base.arrays.columnar import Array, Strings
from semanta.ingest.mapping.fitting import Outline
from semanta.ingest.mapping.spec import Mapping
from semanta.store.mapped.apply import Mapped

_EXAMPLES = 3


class ShapeReport(NamedTuple):
    mapping: Mapping
    origin: str | None
    """The user's file that it is from."""
    outline: Outline
    only_holds: bool
    """Whether it is a root or a list with no fields of its own, and so has nothing to show."""
    examples: dict[str, list[str]]
    """Of each field's values."""


@dataclass(frozen=True)
class MappedRecords:
    shape: Array
    kind: Array
    """For each record."""
    meaning: Array
    """For each field."""
    reports: Strings
    """For each shape, as JSON."""

    @cached_property
    def _report(self) -> Any:
        def read(number: int) -> ShapeReport:
            mapping, origin, outline, *rest = json.loads(self.reports[number])
            return ShapeReport(Mapping.model_validate(mapping), origin, Outline(**outline), *rest)

        return cache(read)

    def report(self, shape: int) -> ShapeReport:
        found: ShapeReport = self._report(shape)
        return found

    def mapping_of(self, record: int) -> Mapping:
        return self.report(self.shape.item(record)).mapping


def mapped_records(mapped: Mapped, origins: list[str | None]) -> MappedRecords:
    reports = []
    for shape, mapping, origin in zip(mapped.layout.shapes, mapped.mappings, origins, strict=True):
        written = mapping.model_dump(by_alias=True, exclude_defaults=True)
        is_bare = not (origin or mapping.facts) and all(each.child for each in shape.columns)
        examples = {
            each.label: [text[:80] for text in dict.fromkeys(each.few)][:_EXAMPLES]
            for each in shape.columns
        }
        reports.append(json.dumps([written, origin, vars(Outline.of(shape)), is_bare, examples]))
    return MappedRecords(mapped.layout.of_record, mapped.kind, mapped.meaning, Strings.of(reports))
