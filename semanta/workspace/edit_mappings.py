"""Changes to `mappings/`: saving how files are read, correcting it, and going back to the guess."""

import os
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from semanta.base.errors import InvalidQuery, SemantaError
from semanta.explore.mappings import chosen_records, shapes_of
from semanta.ingest.mapping.correction import checked, corrected
from semanta.ingest.mapping.fitting import SELECTORS, best_of, selectors, series_of
from semanta.ingest.mapping.spec import Mapping
from semanta.ingest.mapping.writing import MappingText, as_toml
from semanta.ingest.userfiles.mapping_files import name_for, open_mappings, write_mappings
from semanta.model.queries.mappings import ResetMappingQuery, SaveMappingQuery
from semanta.model.results import SavedMappings
from semanta.question.snapshot import Snapshot
from semanta.store.mapped.report import ShapeReport
from semanta.workspace.lifecycle import LiveIndex


def save(index: LiveIndex, query: SaveMappingQuery) -> SavedMappings:
    if query.shape and query.mapping is not None:
        return _correct(index, query.shape, query.mapping)
    with index.changing() as snapshot:
        layers, by_file = snapshot.layers, defaultdict(list)
        for each in shapes_of(layers, chosen_records(layers, query.source)).values():
            by_file[each.origin or name_for(each.outline)].append(each)
        if not by_file:
            raise SemantaError("There are no tables, XML or JSON to save a mapping for.")
        left = [n for n in by_file if not query.replace and os.path.lexists(index.folder / n)]
        warnings = [f"{each} is there already. Ask to replace it, or edit it." for each in left]
        if len(left) == len(by_file):
            raise SemantaError(warnings[0])
        texts = {
            name: open_mappings(index.folder, name, may_be_faulty=True)
            for name in by_file
            if name not in left
        }
        shapes, batch = _shapes(snapshot), [each for name in texts for each in by_file[name]]
        written: list[Mapping] = []
        for name, text in texts.items():
            for each in by_file[name]:
                if each.origin:
                    _spell_out(text, each, shapes)
                elif (new := _aimed(each.mapping, _selectors(each, shapes, batch))) not in written:
                    written.append(new)
                    text.passages.append(as_toml(new))
        kept = [write_mappings(index.folder, name, text) for name, text in texts.items()]
    return _saved(index, texts, kept, warnings)


def reset(index: LiveIndex, query: ResetMappingQuery) -> SavedMappings:
    with index.changing() as snapshot:
        shape = _called(_shapes(snapshot), query.shape)
        if not (name := shape.origin):
            raise SemantaError(
                f"“{query.shape}” has no mapping of yours, so it is guessed already."
            )
        text = open_mappings(index.folder, name)
        del text.passages[_place(text, shape)]
        kept = write_mappings(index.folder, name, text)
    return _saved(index, [name], [kept])


def _correct(index: LiveIndex, id_: str, table: dict[str, Any]) -> SavedMappings:
    with index.changing() as snapshot:
        shape = _called(shapes := _shapes(snapshot), id_)
        is_nested = bool(shape.outline.within) and not shape.outline.is_row
        correction = checked(table, shape.mapping, is_nested=is_nested)
        name = shape.origin or name_for(shape.outline)
        text = open_mappings(index.folder, name)
        if shape.origin:
            at = _place(text, shape)
            text.amend(at, corrected(text.mappings[at], correction, shape.mapping))
        else:
            new = corrected(_selectors(shape, shapes, ()), correction, shape.mapping)
            text.passages.append(as_toml(new))
        kept = write_mappings(index.folder, name, text)
    return _saved(index, [name], [kept])


def _saved(
    index: LiveIndex, files: Iterable[str], kept: Iterable[str | None], warnings: Sequence[str] = ()
) -> SavedMappings:
    now = index.refresh().warnings
    return SavedMappings(tuple(files), tuple(filter(None, kept)), (*warnings, *now))


def _shapes(snapshot: Snapshot) -> list[ShapeReport]:
    mapped = snapshot.layers.generation.network.mapped
    return list(map(mapped.report, range(len(mapped.reports))))


def _called(shapes: list[ShapeReport], id_: str) -> ShapeReport:
    if found := next((each for each in shapes if each.outline.id == id_), None):
        return found
    raise InvalidQuery(
        f"No shape has the id “{id_:.80}”. Its files may have changed, so look again."
    )


def _place(text: MappingText, shape: ShapeReport) -> int:
    if (number := best_of(text.mappings, shape.outline)) is None:
        raise SemantaError(f"{shape.origin} cannot be changed safely. Edit it by hand.")
    return number


def _aimed(mapping: Mapping, aim: Mapping) -> Mapping:
    return mapping.model_copy(update={key: getattr(aim, key) for key in SELECTORS})


def _reading(shape: ShapeReport) -> object:
    """All that its mapping says, without the reasons."""
    each = {"__all__": {"why"}}
    left_out: Any = dict.fromkeys((*SELECTORS, "why"), True) | {"fields": each, "facts": each}
    return shape.mapping.model_dump(exclude=left_out)


def _selectors(
    shape: ShapeReport, shapes: list[ShapeReport], batch: Sequence[ShapeReport]
) -> Mapping:
    """Other editions of the same file may share the mapping, if they are read alike."""
    series = series_of(shape.outline.tag)

    def may_share(other: ShapeReport) -> bool:
        is_edition = not other.origin and series_of(other.outline.tag) == series
        return other is shape or (is_edition and _reading(other) == _reading(shape))

    others = [each.outline for each in shapes if not may_share(each)]
    return selectors(shape.outline, others, [each.outline for each in batch])


def _spell_out(text: MappingText, shape: ShapeReport, shapes: list[ShapeReport]) -> None:
    """Adds what was guessed to the user's mapping, unless that differs among its shapes."""
    at = _place(text, shape)
    own = text.mappings[at]
    sharing = (
        each
        for each in shapes
        if each.origin == shape.origin and best_of(text.mappings, each.outline) == at
    )
    if all(_reading(each) == _reading(shape) for each in sharing):
        whole = _aimed(shape.mapping, own)
        if not (own.headings or own.tag):  # its fields were what it was found by
            whole.headings = shape.outline.headings
        text.passages[at] = as_toml(whole)
