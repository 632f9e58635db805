"""Working a correction into what the user has said of a shape before."""

from typing import Any

from semanta.base.errors import InvalidQuery, UnreadableSource
from semanta.ingest.mapping.files import mapping_of
from semanta.ingest.mapping.fitting import SELECTORS, named_in
from semanta.ingest.mapping.shapes import field_key
from semanta.ingest.mapping.spec import NAMING, PARENT, PARTIES, SELF, FieldMapping, Mapping


def checked(table: dict[str, Any], read: Mapping, *, is_nested: bool) -> Mapping:
    """`read` is how the shape is read now. Raises `InvalidQuery` with the first fault."""
    try:
        correction = mapping_of(table)
    except UnreadableSource as error:
        raise InvalidQuery(f"{error.cause.rstrip('.')}.") from None
    if idle := [each for each in SELECTORS if each in table]:
        raise InvalidQuery(f"Leave out “{idle[0]}”: the shape says which records are meant.")
    if not correction.model_fields_set:
        raise InvalidQuery("The mapping is empty. Give “fields” or “facts”.")
    known = set(map(field_key, read.fields))
    parties = [correction.about, *(each.of for each in correction.fields.values())]
    for fact in correction.facts or ():
        is_listed = any(
            (each.subject, each.object) == (fact.subject,) * 2 for each in read.facts or ()
        )
        if field_key(fact.subject) == field_key(fact.object) and not is_listed:
            raise InvalidQuery(f"“{fact.subject:.80}” cannot be both sides of a fact.")
        parties += (fact.subject, fact.object)
    implied = (None, SELF, *[PARENT] * is_nested)
    for label in (*correction.fields, *(each for each in parties if each not in implied)):
        if field_key(label or "") not in known:
            labels = ", ".join(f"“{each}”" for each in list(read.fields)[:30])
            raise InvalidQuery(f"These records have no field “{label:.80}”. They have {labels}.")
    return correction


def corrected(own: Mapping, correction: Mapping, read: Mapping) -> Mapping:
    """Each key of the correction replaces the one in `own`. So does a field with a new meaning.

    A fact goes when its party does. If the parties change and no fact is left, the facts are
    guessed again, and so is what the records are.
    """
    spelt = {field_key(each): each for each in own.fields}
    fields = dict(own.fields)
    for given, field in correction.fields.items():
        label = given if given in fields else spelt.get(field_key(given), given)
        before = fields.get(label)
        base = before if before and before.meaning == field.meaning else field
        fields[label] = base.model_copy(update=field.model_dump(exclude_unset=True))
    said = {name: getattr(correction, name) for name in correction.model_fields_set}
    parts = {field_key(label): _part(field) for label, field in read.fields.items()}
    recast = {
        field_key(label)
        for label, field in correction.fields.items()
        if _part(field) != parts[field_key(label)]
    }
    gone = {each for each in recast if parts[each] == "party"}
    for label, field in fields.items():
        if field.of and field_key(field.of) in gone:
            fields[label] = field.model_copy(update={"of": None})
    if recast and "facts" not in said:
        facts = [
            fact
            for fact in own.facts or ()
            if not gone & {field_key(fact.subject), field_key(fact.object)}
        ]
        reset = {} if facts else {"record": None, "type": None, "about": None}
        if own.about and field_key(own.about) in gone:
            reset["about"] = None
        said = {"facts": facts or None, **reset, **said}
    new = own.model_copy(update=said | {"fields": fields})
    if not (own.headings or own.tag) and not named_in(own) <= named_in(new):
        new.headings = list(read.fields)  # it was found by fields that it no longer names
    return new


def _part(field: FieldMapping) -> str:
    """What it does for the record's facts."""
    return "party" if field.meaning in PARTIES else "name" if field.meaning in NAMING else ""
