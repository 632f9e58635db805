"""The dates, shares and sums of facts.

A cell that cannot be read loses only itself, and is counted.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

import numpy as np

from semanta.base.arrays.columnar import Array, distinct
from semanta.base.arrays.map_unique import Symbols
from semanta.base.text.value_types import is_placeholder
from semanta.ingest.mapping.dates import is_open, orders_shown, read_date, read_period
from semanta.ingest.mapping.fitting import table_key
from semanta.ingest.mapping.numbers import read_amount, read_currency, read_share
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import AMOUNTS, DATES, FieldMapping
from semanta.ingest.mapping.vocabulary import means
from semanta.ingest.mapping.wording import FORMER
from semanta.ingest.records.string_pool import taken
from semanta.model.results import Problem
from semanta.model.results.phrases import counted
from semanta.store.mapped.apply import Mapped, RecordKind

SHARE_UNIT = 10**9
STORED = ("start", "end", "date", "share", "share_max", "amount", "currency")
"""Each is a number, and 0 where there is none. A share is one more than its `SHARE_UNIT`s, and
the last two are numbers of texts."""
NAMES = (*STORED, "role", "status", "is_reversed")
"""The rest go into a fact's predicate, or turn it round."""

_Values = dict[str, int]


class Qualifiers:
    def __init__(self, mapped: Mapped) -> None:
        self._mapped = mapped
        self.texts = Symbols()
        self.notes: dict[str, list[Problem]] = defaultdict(list)
        self._read: dict[Column, dict[str, Array]] = {}

    def of(
        self, column: Column, field: FieldMapping, wanted: Array, *, by_element: bool = False
    ) -> dict[str, Array]:
        """What the column gives each of these records, or the elements around these fields."""
        rows = self._mapped.layout.rows_of(column)
        if column not in self._read:
            self._read[column] = self._read_column(column, field, rows)
        having = self._around(rows) if by_element else self._mapped.documents.fields.record[rows]
        wanted = self._around(wanted) if by_element else wanted
        at = np.minimum(having.searchsorted(wanted), len(having) - 1)
        return {
            name: each[at] * (having[at] == wanted) for name, each in self._read[column].items()
        }

    def _around(self, rows: Array) -> Array:
        fields, elements = self._mapped.documents.fields, self._mapped.documents.elements
        own = fields.element[rows]
        return np.where(fields.attribute[rows] > 0, own, elements.parent[own])

    def _read_column(self, column: Column, field: FieldMapping, rows: Array) -> dict[str, Array]:
        fields, numbers = self._mapped.documents.fields, dict[str, int]()
        which = [
            numbers.setdefault(text, len(numbers)) for text in taken(fields.text, rows).tolist()
        ]
        reader = self._reader(field)
        codes = self._codes(field) if field.refers_to else {}
        if field.meaning == "status":
            codes = {text: FORMER for text in numbers if _denies(column, text)}
        values = [reader(codes.get(text, text)) for text in numbers]
        is_lost = np.array(
            [v is None and not is_placeholder(t) for t, v in zip(numbers, values, strict=True)]
        )
        what = _WHAT.get(field.meaning, f"a {field.meaning}")
        is_counted = self._mapped.kind[fields.record[rows]] != RecordKind.TOTAL
        self._note(
            rows[is_lost[which] & is_counted],
            f"under “{column.label}” could not be read as {what}",
        )
        if field.meaning in DATES and not field.order:
            is_unsure = np.array([bool(orders_shown([text])[1]) for text in numbers])
            cause = (
                "could be read in two ways, so only the year is kept. "
                "Choose day or month first in the mapping (“order”)"
            )
            is_cut = np.array(
                [v is not None and not any(day % 100 for day in v.values()) for v in values]
            )
            self._note(rows[(is_unsure & is_cut)[which]], f"under “{column.label}” {cause}")
        names = {name for each in values if each for name in each}
        return {
            name: np.array([each.get(name, 0) if each else 0 for each in values], np.int32)[which]
            for name in names
        }

    def _codes(self, field: FieldMapping) -> dict[str, str]:
        """The word for each code: the next field of the record that has it."""
        layout, fields = self._mapped.layout, self._mapped.documents.fields
        tables, found = set(map(table_key, field.tables)), {}
        for shape in layout.shapes:
            column = shape.column(field.refers_to or "")
            if column and table_key(shape.tag) in tables:
                for row in layout.rows_of(column).tolist():
                    if (
                        row + 1 < len(fields.record)
                        and fields.record[row + 1] == fields.record[row]
                    ):
                        found[fields.text[row]] = fields.text[row + 1]
        return found

    def _reader(self, field: FieldMapping) -> Callable[[str], _Values | None]:
        def day(text: str) -> _Values | None:
            if found := read_date(text, field.order):
                return {field.meaning: found}
            return {} if is_open(text) else None

        def period(text: str) -> _Values | None:
            start, end = read_period(text, field.order)
            if start or end:
                return {"start": start, "end": end}
            return {"date": found} if (found := read_date(text, field.order)) else None

        def share(text: str) -> _Values | None:
            found = read_share(text, field.unit)
            ends = zip(("share", "share_max"), found or (), strict=False)
            return found and {name: 1 + round(n * SHARE_UNIT) for name, n in ends if n is not None}

        def amount(text: str) -> _Values | None:
            if not (found := read_amount(text, field.decimal)):
                return None
            number, currency = found[0] * field.scale, found[1] or field.currency
            if field.meaning == "amount received" and not number:
                return {}
            is_received = field.meaning == "amount received" or (
                field.meaning == "signed amount" and number > 0
            )
            return {
                "amount": self.texts[f"{number if field.meaning == 'amount' else abs(number):f}"],
                "currency": self.texts[currency or ""],
                "is_reversed": is_received,
            }

        def direction(text: str) -> _Values | None:
            is_in, is_out = (means(text, f"other.{each}") for each in ("incoming", "outgoing"))
            return {"is_reversed": is_in} if is_in or is_out else None

        def currency(text: str) -> _Values | None:
            return {"currency": self.texts[found]} if (found := read_currency(text)) else None

        def word(text: str) -> _Values | None:
            spaced = " ".join(text.split())[:200]
            return {} if is_placeholder(text) else {field.meaning: self.texts[spaced]}

        readers: dict[str, Any] = {
            "period": period,
            "share": share,
            **dict.fromkeys(AMOUNTS, amount),
            "currency": currency,
            "direction": direction,
            "role": word,
            "status": word,
        }
        return readers.get(field.meaning, day)  # type: ignore[no-any-return]

    def _note(self, rows: Array, cause: str) -> None:
        note_cells(self._mapped, self.notes, rows, cause)


_WHAT = dict.fromkeys(DATES, "a date") | dict.fromkeys(AMOUNTS, "an amount")


def _denies(column: Column, text: str) -> bool:
    """ "No" under "Still serving", or "Yes" under "Resigned"."""
    if "former" in column.heading.named("other"):
        return means(text, "other.yes")
    return column.heading.has("is_current") and means(text, "other.no")


def note_cells(mapped: Mapped, notes: dict[str, list[Problem]], rows: Array, cause: str) -> None:
    """A note for each file that has some of these fields, at the first of them."""
    documents, fields = mapped.documents, mapped.documents.fields
    homes = documents.document_of(fields.element[rows])
    for home in distinct(homes).tolist():
        start, end = homes.searchsorted([home, home + 1]).tolist()
        first = int(rows[start])
        message = (
            f"{counted(end - start, 'value')} {cause}. The first is “{fields.text[first]:.60}”."
        )
        line = int(documents.elements.line[fields.element[first]])
        notes[documents.sources[home]].append(Problem("note", line, message))
