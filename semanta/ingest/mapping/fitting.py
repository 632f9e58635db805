"""Which mapping is for which shape, and what a new mapping must say to be for just its own."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cached_property, lru_cache
from typing import Any

from semanta.base.text.normalize import fold
from semanta.ingest.files.settings import is_among
from semanta.ingest.mapping.dates import read_date
from semanta.ingest.mapping.files import StoredMapping
from semanta.ingest.mapping.shapes import Shape, field_key
from semanta.ingest.mapping.spec import PARENT, SELF, Mapping
from semanta.model.results import Problem

SELECTORS = ("files", "tag", "within", "headings")
_LEAST_OVERLAP = 0.7

_key = lru_cache(maxsize=65_536)(field_key)


@dataclass(frozen=True, eq=False)
class Outline:
    """What tells a shape from the others."""

    tag: str
    within: str
    """The tag of the records around these."""
    root: str
    """That of the outermost ones."""
    headings: list[str]
    sources: list[str]
    is_row: bool
    is_filed: bool
    """Whether the tag is only the name of a file or of its one list, and so may change."""
    is_within_filed: bool

    @classmethod
    def of(cls, shape: Shape) -> "Outline":
        root, parent = shape, shape.parent
        while root.parent:
            root = root.parent
        return cls(
            tag=shape.tag,
            within=parent.tag if parent else "",
            root=root.tag,
            headings=[each.label for each in shape.columns],
            sources=shape.sources,
            is_row=shape.is_top and shape.is_entry,
            is_filed=_is_filed(shape),
            is_within_filed=parent is not None and _is_filed(parent),
        )

    @cached_property
    def id(self) -> str:
        """It does not depend on what other shapes there are."""
        told = json.dumps([self.tag, self.within, self.headings, self.sources[0], self.is_row])
        return f"{self.tag[:40]}-{hashlib.sha256(told.encode()).hexdigest()[:8]}"

    @cached_property
    def keys(self) -> frozenset[str]:
        return frozenset(map(_key, self.headings))


def _is_filed(shape: Shape) -> bool:
    return not shape.is_xml and (not shape.parent or (shape.is_top and shape.is_entry))


@lru_cache(maxsize=4_096)
def series_of(name: str) -> str:
    """A file's name without what changes from one edition to the next.

    >>> series_of("owners_2024_03"), series_of("Owners_March_2024"), series_of("_2024")
    ('owners', 'Owners', '_2024')
    """
    parts = re.findall(r"[^\W\d_]+", name)
    return "_".join(each for each in parts if not read_date(f"{each} 2000")) or name


def table_key(tag: str) -> str:
    """Equal for all editions of a table that a key refers to."""
    return _key(series_of(tag))


def _is_called(wanted: str, tag: str, *, is_filed: bool) -> bool:
    """A tag that comes from a file's name has lost its digits, but not the name of a month."""
    if _key(wanted) == _key(tag):
        return True
    return is_filed and _key(re.sub(r"\d+", " ", wanted)) in (_key(tag), _key(series_of(tag)))


def _parties(mapping: Mapping) -> list[str]:
    labels = (each for fact in mapping.facts or () for each in (fact.subject, fact.object))
    return [each for each in labels if each not in (SELF, PARENT)]


def named_in(mapping: Mapping) -> set[str]:
    """The keys of its fields and parties, by which it is found if it has no headings or tag."""
    return set(map(_key, (*mapping.fields, *_parties(mapping))))


def fit(mapping: Mapping, shape: Outline) -> float:
    """0 if it is not for this shape; else the more exact, the higher."""
    if mapping.tag and not _is_called(mapping.tag, shape.tag, is_filed=shape.is_filed):
        return 0
    within = mapping.within
    if within and not _is_called(within, shape.within, is_filed=shape.is_within_filed):
        return 0
    if mapping.files and not any(is_among(each, mapping.files) for each in shape.sources):
        return 0
    exact = sum(map(bool, (mapping.files, mapping.tag, within)))
    if listed := set(map(_key, mapping.headings)):
        overlap = len(listed & shape.keys) / len(listed | shape.keys)
        # With "Director" in place of "Owner" it is another table, however alike the rest is.
        lacks_a_party = listed.intersection(map(_key, _parties(mapping))) - shape.keys
        is_another = lacks_a_party and shape.keys - listed
        return exact + overlap if overlap >= _LEAST_OVERLAP and not is_another else 0
    named = named_in(mapping)
    if mapping.tag:
        # A table's rows lie in a root of the same name.
        is_holder = shape.is_filed and not shape.is_row and not named & shape.keys
        return 0 if is_holder else exact
    if exact and shape.is_row and (not named or named & shape.keys):
        return exact
    return exact + 1 if named and named <= shape.keys else 0


def best_of(mappings: Iterable[Mapping], shape: Outline) -> int | None:
    """The number of the one that holds. Of two that fit alike, that is the later."""
    score, number = max(((fit(each, shape), n) for n, each in enumerate(mappings)), default=(0, 0))
    return number if score else None


def assign(
    stored: list[StoredMapping], shapes: list[Shape]
) -> tuple[dict[Shape, StoredMapping], list[str]]:
    """Each shape's mapping, and warnings."""
    if not (stored and shapes):
        return {}, []
    outlines, mappings = list(map(Outline.of, shapes)), [each.mapping for each in stored]
    chosen: dict[Shape, StoredMapping] = {}
    faults: list[tuple[StoredMapping, str]] = []
    for shape, outline in zip(shapes, outlines, strict=True):
        if (number := best_of(mappings, outline)) is not None:
            best = chosen[shape] = stored[number]
            if missing := [f"“{each}”" for each in dict.fromkeys(_lacking(best.mapping, shape))]:
                faults.append(
                    (best, f"{shape.sources[0]} has no values under {', '.join(missing)}.")
                )
            faults += ((best, each) for each in _dangling(best.mapping, outlines))
    faults += (
        (each, "No file has this shape. Check its “headings”, “tag”, “files” and fields.")
        for each in stored
        if not any(fit(each.mapping, outline) for outline in outlines)
    )
    warnings = (Problem("warning", at.line, cause).describe(at.source) for at, cause in faults)
    return chosen, list(dict.fromkeys(warnings))


def _dangling(mapping: Mapping, shapes: list[Outline]) -> Iterator[str]:
    """A table under a new name is not taken for the old: "7" may be someone else there."""
    for label, field in mapping.fields.items():
        if not field.refers_to:
            continue
        having = {table_key(each.tag) for each in shapes if _key(field.refers_to) in each.keys}
        if not having:
            yield f"No file has “{field.refers_to}”, which “{label}” refers to."
        elif field.tables and having.isdisjoint(map(table_key, field.tables)):
            yield f"“{label}” refers to “{field.tables[0]}”, which is not there. Correct “tables”."


def _lacking(mapping: Mapping, shape: Shape) -> Iterator[str]:
    """A field that is only empty this month is no fault, unless a fact needs it."""
    listed, given = set(map(_key, mapping.headings)), set(map(_key, mapping.fields))
    unmapped = [fold(each.label) for each in shape.columns if _key(each.label) not in given]
    labels = [
        each
        for each in mapping.fields
        if _key(each) not in listed
        and (shape.is_table or get_close_matches(fold(each), unmapped, cutoff=0.85))
    ]
    labels += _parties(mapping)
    labels += filter(None, (mapping.about, *(each.of for each in mapping.fields.values())))
    return (each for each in labels if each not in (SELF, PARENT) and not shape.column(each))


def selectors(shape: Outline, others: Sequence[Outline], mapped: Sequence[Outline]) -> Mapping:
    """The loosest mapping that fits the shape and takes none of the others.

    Those in `mapped` are getting their own, which will fit them better than like headings do.
    """
    choices = [Mapping(**each) for each in _choices(shape)]
    headed = next(each for each in choices if each.headings or each is choices[-1])

    def takes(choice: Mapping, other: Outline) -> bool:
        is_held = choice is headed and other.keys != shape.keys and other in mapped
        return fit(choice, other) > 0 and not is_held

    fitting = (each for each in choices if fit(each, shape))
    return next((c for c in fitting if not any(takes(c, each) for each in others)), choices[-1])


def _choices(shape: Outline) -> Iterator[dict[str, Any]]:
    said: dict[str, Any] = {"headings": shape.headings}
    if shape.is_filed:
        yield said
        yield said | {"tag": series_of(shape.tag)}
    else:
        around = {} if shape.is_within_filed else {"within": shape.within or None}
        yield {"tag": shape.tag} | around
        yield said | {"tag": shape.tag} | around
        yield said | {"tag": shape.tag, "within": series_of(shape.within) or None}
    said |= {"tag": shape.tag, "within": shape.within or None}
    yield said
    yield said | {"files": shape.sources[0]}
