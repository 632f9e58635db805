"""How files are read, as lines for people."""

import shlex
from collections.abc import Iterator

from semanta.cli.render.evidence import clipped
from semanta.cli.render.terminal import width
from semanta.model.results import MappedShape, MappingResult, SavedMappings
from semanta.model.results import mapping_phrases as phrases

_WIDEST_LABEL = 32


def mapping_lines(result: MappingResult) -> Iterator[str]:
    for shape in result.shapes:
        yield from _shape_lines(shape)
        yield ""
    yield phrases.outcome(result)
    if any(each.origin is None for each in result.shapes):
        yield "To correct a guess, add --save and edit the file that it writes."


def _shape_lines(shape: MappedShape) -> Iterator[str]:
    yield f"{phrases.title(shape)}: {phrases.extent(shape)}"
    yield f"  {phrases.taken_for(shape)} {shape.why}"
    if shape.origin:
        yield f"  Read by {shape.origin}. To go back to the guess: --reset {shlex.quote(shape.id)}"
    yield "  Fields"
    widest = min(max((width(each.label) for each in shape.fields), default=0), _WIDEST_LABEL)
    for field in shape.fields:
        details, gap = phrases.details(field), " " * (widest - width(field.label))
        meaning = f"{field.meaning} ({details})" if details else field.meaning
        yield f"    {field.label}{gap}  {meaning}. {field.why}"
        if field.examples:
            yield f"    {'':{widest}}    {' | '.join(clipped(e, 30) for e in field.examples)}"
    if shape.rules:
        yield "  Facts"
        yield from (f"    {each.kind}: {phrases.rule(each)}. {each.why}" for each in shape.rules)
    if shape.facts:
        yield f"  It says ({len(shape.facts):,} of {shape.total_facts:,})"
        yield from (f"    {each.sentence}" for each in shape.facts)
    yield from (f"  Note: {each}" for each in shape.notes)


def saved_lines(saved: SavedMappings) -> Iterator[str]:
    yield from (f"Wrote {each}." for each in saved.files)
    yield from _kept_lines(saved)
    yield "Your edits there count from the next question."


def reset_lines(saved: SavedMappings) -> Iterator[str]:
    yield from (f"Took the mapping out of {each}." for each in saved.files)
    yield from _kept_lines(saved)


def _kept_lines(saved: SavedMappings) -> Iterator[str]:
    return (f"The earlier file is kept as {each}." for each in saved.kept)
