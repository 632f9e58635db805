"""What the index keeps of the mappings, to word answers and to show how files were read."""

import json
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, NamedTuple

from semanta.base.arrays.columnar import Array, Strings
from semanta.ingest.mapping.spec import Mapping
from semanta.store.mapped.apply import Mapped

_EXAMPLES = 3


class ShapeReport(NamedTuple):
    mapping: Mapping
    """With the tag, headings and files that would make it fit this shape alone."""
    origin: str | None
    """The user's file that it is from."""
    tag: str
    sources: list[str]
    count: int  # type: ignore[assignment]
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
            mapping, *rest = json.loads(self.reports[number])
            return ShapeReport(Mapping.model_validate(mapping), *rest)

        return cache(read)

    def report(self, shape: int) -> ShapeReport:
        found: ShapeReport = self._report(shape)
        return found

    def mapping_of(self, record: int) -> Mapping:
        return self.report(self.shape.item(record)).mapping


def mapped_records(mapped: Mapped, origins: list[str | None]) -> MappedRecords:
    shapes, reports = mapped.layout.shapes, []
    headings = [frozenset(column.label for column in shape.columns) for shape in shapes]
    tags: dict[frozenset[str], set[str]] = {}
    for shape, own in zip(shapes, headings, strict=True):
        tags.setdefault(own, set()).add(shape.tag)
    for shape, mapping, own, origin in zip(shapes, mapped.mappings, headings, origins, strict=True):
        # Rows and a JSON file's root are called after the file, which may be renamed.
        is_of_file = not shape.is_xml and (not shape.parent or (shape.is_top and shape.is_entry))
        is_in_file = (
            bool(shape.parent)
            and not shape.is_xml
            and (
                shape.is_top
                or (shape.parent is not None and shape.parent.is_top and shape.parent.is_entry)
            )
        )
        fitting = {
            "headings": [each.label for each in shape.columns]
            if is_of_file or (shape.is_entry and shape.is_top)
            else [],
            "tag": None if is_of_file and len(tags[own]) == 1 else shape.tag,
            "within": shape.parent.tag
            if shape.parent and not is_of_file and not is_in_file
            else None,
        }
        written = (mapping if origin else mapping.model_copy(update=fitting)).model_dump(
            by_alias=True, exclude_defaults=True
        )
        examples = {
            each.label: [text[:80] for text in dict.fromkeys(each.few)][:_EXAMPLES]
            for each in shape.columns
        }
        reports.append(
            json.dumps([written, origin, shape.tag, shape.sources, shape.count, examples])
        )
    return MappedRecords(mapped.layout.of_record, mapped.kind, mapped.meaning, Strings.of(reports))
