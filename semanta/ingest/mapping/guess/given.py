"""Laying what the user's mapping says over the guess. What it leaves out stays guessed."""

from semanta.ingest.mapping.guess.formats import Fields
from semanta.ingest.mapping.guess.one_column import as_amount, meaning
from semanta.ingest.mapping.guess.records import names_in
from semanta.ingest.mapping.numbers import read_share
from semanta.ingest.mapping.shapes import Column, Shape, field_key
from semanta.ingest.mapping.spec import (
    AMOUNTS,
    GIVEN,
    PARENT,
    PARTIES,
    SELF,
    FieldMapping,
    Mapping,
    RecordKind,
)


def with_given(shape: Shape, fields: Fields, own: Mapping | None) -> Fields:
    """A party of one of the user's facts is a party, even if it is not among the fields."""
    if own is None:
        return fields
    ends = {
        shape.column(label) for fact in own.facts or () for label in (fact.subject, fact.object)
    }
    by_key = {field_key(label): field for label, field in own.fields.items()}
    # A mapping that says what its records are and what they state leaves nothing to be bound.
    is_whole = own.record is not None and own.facts is not None
    merged = dict(fields)
    for column, guessed in fields.items():
        given = own.fields.get(column.label) or by_key.get(field_key(column.label))
        given = given or by_key.get(field_key(column.path))
        if given:
            merged[column] = _merged(column, guessed, given, is_whole=is_whole)
        elif column in ends and guessed.meaning not in PARTIES:
            merged[column] = meaning("party", GIVEN)
    return merged


def _merged(
    column: Column, guessed: FieldMapping, given: FieldMapping, *, is_whole: bool
) -> FieldMapping:
    said = {name: getattr(given, name) for name in given.model_fields_set}
    base = guessed if guessed.meaning == given.meaning else _taken_for(column, given)
    unbound = {"of": None} if is_whole else {}
    return base.model_copy(update=unbound | said | {"why": GIVEN})


def _taken_for(column: Column, given: FieldMapping) -> FieldMapping:
    """With the units that the column shows, now that its meaning is known."""
    if given.meaning in AMOUNTS:
        return as_amount(given.meaning, column, GIVEN)
    if given.meaning == "share":
        # Numbers up to 1 may be fractions or percentages, so only larger ones decide.
        shares = [read_share(text, "percent") for text in column.samples]
        if all(shares) and any(each[0] > 0.01 for each in shares if each):
            return meaning("share", GIVEN, unit="percent")
    return meaning(given.meaning, GIVEN)


def as_given(guessed: Mapping, own: Mapping, shape: Shape, fields: Fields) -> Mapping:
    """What the records are and state. A guessed party that no fact has is no longer one."""
    if own.record and own.record != guessed.record:
        guessed = guessed.model_copy(update={"type": None, "about": None})
    said = {name: getattr(own, name) for name in own.model_fields_set - {"fields", "why"}}
    mapping = guessed.model_copy(update={k: v for k, v in said.items() if v is not None})
    if own.record:
        mapping.why = GIVEN
    if own.facts is not None:
        mapping.facts = [each.model_copy(update={"why": GIVEN}) for each in own.facts]
    ends = [label for each in mapping.facts or () for label in (each.subject, each.object)]
    if own.facts is not None:
        used = set(map(shape.column, (*ends, own.about or "")))
        for column, field in fields.items():
            if field.meaning in PARTIES and column not in used and field.why != GIVEN:
                fields[column] = meaning("property", "No fact of your mapping has it.")
    if not own.record and own.facts and not names_in(fields) and SELF not in ends:
        kind: RecordKind = "part" if PARENT in ends else "fact"
        if kind != mapping.record or mapping.about not in ends:
            mapping.record, mapping.type, mapping.about = kind, None, own.about
            mapping.why = "Your facts are between others, and it has no name."
    if mapping.record in ("fact", "part") and not mapping.about:
        is_of_parent = PARENT in ends or (mapping.record == "part" and not shape.is_top)
        mapping.about = PARENT if is_of_parent else next((e for e in ends if e != SELF), None)
    return mapping
