"""How a shape writes its dates and numbers. It is decided for a column, never for a cell."""

from collections import Counter

from semanta.ingest.mapping.dates import orders_shown
from semanta.ingest.mapping.numbers import signs_shown
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import AMOUNTS, DATES, FieldMapping, Meaning
from semanta.ingest.mapping.vocabulary import vocabulary

Fields = dict[Column, FieldMapping]

_ORDERS = {"DMY": "day before month", "MDY": "month before day"}


def having(fields: Fields, *meanings: Meaning) -> list[Column]:
    return [column for column, each in fields.items() if each.meaning in meanings]


def _is_english(shape: Shape) -> bool | None:
    """By the headings' words that only one side has. None if there are none."""
    votes = Counter(
        "en" in languages
        for column in shape.columns
        for languages in column.heading.languages
        if languages == {"en"} or "en" not in languages
    )
    return None if votes[True] == votes[False] else votes[True] > votes[False]


def guess_formats(shape: Shape, fields: Fields) -> None:
    """A column's own values decide; then those of its like; then the language of the headings."""
    is_english = _is_english(shape)
    dated = {c: orders_shown(c.samples) for c in shape.columns if _may_be_dated(c, fields)}
    anywhere = set().union(*(orders for orders, _ in dated.values()))
    for column, (orders, separator) in dated.items():
        field = fields[column]
        if not separator or field.order or field.meaning not in DATES:
            continue
        if not orders and not anywhere and (separator == "." or is_english is False):
            orders = {"DMY"}
        if len(orders := orders or anywhere) == 1:
            (field.order,) = orders
            field.why += f" They have the {_ORDERS[field.order]}."
        else:
            field.why += " Day and month could be either way round. Choose their “order”."

    for column in (each for each in having(fields, *AMOUNTS) if not fields[each].decimal):
        field, (signs, unsure) = fields[column], signs_shown(column.samples)
        if len(signs) == 1:
            (field.decimal,) = signs
        elif unsure and not signs:
            # Money has no third decimal, so only a sign that the language does not group by is odd.
            decimal = vocabulary().decimal_signs["de" if is_english is False else "en"]
            if unsure != decimal:
                field.decimal = "," if unsure == "." else "."
            else:
                field.why += f" “{unsure}” may mark thousands or decimals. Set “decimal”."


def _may_be_dated(column: Column, fields: Fields) -> bool:
    return fields[column].meaning in DATES or column.heading.has("other_date")
