"""The guesser: a mapping for each shape, with the reasons. What the user has given stays."""

from semanta.ingest.mapping.guess.across_columns import find_parties, guess_columns
from semanta.ingest.mapping.guess.binding import bind_columns
from semanta.ingest.mapping.guess.clues import Holder
from semanta.ingest.mapping.guess.formats import Fields, guess_formats
from semanta.ingest.mapping.guess.given import as_given, with_given
from semanta.ingest.mapping.guess.keys import KeyFinder, type_of_shape
from semanta.ingest.mapping.guess.one_column import meaning
from semanta.ingest.mapping.guess.records import RecordGuesser, is_description, names_in
from semanta.ingest.mapping.shapes import Shape
from semanta.ingest.mapping.spec import PARENT, Mapping
from semanta.ingest.mapping.wording import noun_of

_NOUNS = {"event": "event", "entity": "entry", "list": "list"}


def guess_mappings(shapes: list[Shape], given: dict[Shape, Mapping]) -> list[Mapping]:
    """A shape must come after the one that it lies within."""
    guessed = {shape: with_given(shape, guess_columns(shape), given.get(shape)) for shape in shapes}
    referred = KeyFinder(guessed).mark_keys()
    for shape in reversed(shapes):
        _judge_children(shape, guessed)
    mappings: list[Mapping] = []
    holders: dict[Shape | None, Holder | None] = {}
    for shape in shapes:
        fields, own, around = guessed[shape], given.get(shape), holders.get(shape.parent)
        find_parties(shape, fields)
        fields |= with_given(shape, fields, own)
        mapping = RecordGuesser(shape, fields, around, shape in referred).guess()
        if own:
            mapping = as_given(mapping, own, shape, fields)
        bind_columns(shape, fields, mapping, around is not None)
        fields |= with_given(shape, fields, own)
        guess_formats(shape, fields)
        mapping.fields = {column.label: field for column, field in fields.items()}
        mapping.noun = mapping.noun or _noun(shape, mapping)
        holders[shape] = _holder(shape, mapping, around)
        mappings.append(mapping)
    return mappings


def _judge_children(shape: Shape, guessed: dict[Shape, Fields]) -> None:
    """A nested record that has a name is a party of the record around it."""
    for column in shape.columns:
        child = column.child
        if child and guessed[shape][column].meaning == "nested" and names_in(guessed[child]):
            if is_description(child, guessed[child]) or column.heading.has("reporter"):
                guessed[shape][column] = meaning(
                    "property", "Its tag suggests a detail, so it links nobody."
                )
            elif not child.heading.ends_in("records.list") or child.is_entry:
                column.has_roles = any(
                    f.meaning == "role" and not c.wrapper for c, f in guessed[child].items()
                )
                type_ = type_of_shape(child, guessed[child])
                guessed[shape][column] = meaning("party", "Each has a name.", type=type_)


def _holder(shape: Shape, mapping: Mapping, around: Holder | None) -> Holder | None:
    """What the records within these belong to."""
    if mapping.record in ("entity", "event"):
        return Holder(PARENT, mapping.type)
    if mapping.record == "list" or mapping.about == PARENT:
        return around
    about = shape.column(mapping.about) if mapping.about else None
    return Holder(PARENT, mapping.fields[about.label].type) if about else None


def _noun(shape: Shape, mapping: Mapping) -> str:
    """A file's name serves only if it is a word for such a thing."""
    heading = shape.heading
    is_filed = not shape.is_xml and (shape.parent is None or (shape.is_top and shape.is_entry))
    if mapping.record == "list" and is_filed:
        return f"list of {shape.tag.replace('_', ' ')}"
    if not is_filed and not heading.ends_in("records.entry"):
        return noun_of(shape.tag)
    for phrase, concepts in reversed(heading.parts):
        is_thing = concepts & {"records.event", "records.document", "fields.account"}
        if is_thing or any(each.startswith("kinds.") for each in concepts):
            return noun_of(" ".join(phrase))
    kinds = [each.kind for each in mapping.facts or () if each.kind != "other"]
    return kinds[0] if kinds else _NOUNS.get(mapping.record or "", "entry")
