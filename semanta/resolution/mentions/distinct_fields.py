"""Fields without their places, so that equal ones are looked up once."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, ints
from semanta.base.arrays.map_unique import cases, first_rows, flagged
from semanta.base.text.field_roles import Role, is_address
from semanta.base.text.normalize import tag_words
from semanta.ingest.records.extract import Trait
from semanta.ingest.records.string_pool import taken
from semanta.resolution.features.blocking import Sought
from semanta.resolution.features.record_profiles import Profiles

_BLOCK = 1 << 16


class Field(NamedTuple):
    tag: str
    path: str
    name: str
    role: int
    traits: int
    name_key: int
    value_key: int
    iri_key: int
    text: str

    def has(self, trait: Trait) -> bool:
        return bool(self.traits & int(trait))

    @property
    def wrapper(self) -> str:
        """The element between the record and the field, if there is one."""
        return self.path.rpartition("/")[0].rpartition("/")[2]

    @property
    def says(self) -> str:
        """What the field says that it holds: `company` for `companyName` or `company/name`."""
        parts = tag_words(self.name)
        if parts[-1:] not in (("name",), ("code",)):
            return self.name
        return " ".join(parts[:-1]) or self.wrapper or self.name

    @property
    def is_namelike(self) -> bool:
        return self.has(Trait.NAMELIKE) and self.role != Role.IDENTIFIER and not self.has(Trait.ID)


class DistinctFields:
    """Of some rows of the field table. They are numbered, and so are their distinct texts."""

    def __init__(self, profiles: Profiles, rows: Array) -> None:
        self._symbols, self._rows = profiles.symbols, rows
        self._fields = fields = profiles.documents.fields
        numbers: dict[str, int] = {}
        text = np.empty(len(rows), np.int32)
        for at in range(0, len(rows), _BLOCK):
            block = taken(fields.text, rows[at : at + _BLOCK]).tolist()
            text[at : at + _BLOCK] = [numbers.setdefault(each, len(numbers)) for each in block]
        self.texts = list(numbers)
        self.name_keys = fields.name_key[rows[first_rows(text, len(numbers))]]
        """Of each text."""
        tags = profiles.documents.record_tag[fields.record[rows]]
        columns = (fields.path, fields.name, fields.role, fields.traits)
        self._number, firsts = cases(cases(tags, *(each[rows] for each in columns))[0], text)
        self._by_number = Groups.of(self._number, len(firsts))
        self._tags, self.text, self.firsts = tags[firsts], text[firsts], rows[firsts]
        traits = fields.traits[self.firsts] & (Trait.NAMELIKE | Trait.ID)
        self.is_namelike = (traits == Trait.NAMELIKE) & (
            fields.role[self.firsts] != Role.IDENTIFIER
        )
        self.sought = Sought(self.texts, flagged(self.text[self.is_namelike], len(numbers)))

    def fields(self, is_code: Array, is_name: Array) -> Iterator[tuple[int, Field, bool, bool]]:
        """Each with its number and these flags, if it has either or could be a new name."""
        fields, symbols = self._fields, self._symbols
        may_be_new = self.is_namelike & (fields.traits[self.firsts] & Trait.JOINS > 0)
        may_be_new &= ~np.array(list(map(is_address, symbols)))[fields.path[self.firsts]]
        may_be_new |= fields.traits[self.firsts] & Trait.PARTY > 0
        numbers = np.flatnonzero(is_code | is_name | may_be_new)
        rows = self.firsts[numbers]
        names = (self._tags[numbers], fields.path[rows], fields.name[rows])
        rest = (fields.role, fields.traits, fields.name_key, fields.value_key, fields.iri_key)
        listed = map(
            Field,
            *(map(symbols.__getitem__, each.tolist()) for each in names),
            *(each[rows].tolist() for each in rest),
            map(self.texts.__getitem__, self.text[numbers].tolist()),
        )
        flags = is_code[numbers].tolist(), is_name[numbers].tolist()
        return zip(numbers.tolist(), listed, flags[0], flags[1], strict=True)

    def rows_of(self, number: int) -> list[int]:
        rows: list[int] = self._rows[self._by_number[number]].tolist()
        return rows

    def rows_among(self, numbers: Iterable[int]) -> Iterator[tuple[int, int, int]]:
        """The row, record and number of each field with one of these numbers, in order."""
        chosen = flagged(ints(list(numbers)), len(self.firsts))[self._number]
        rows = self._rows[chosen]
        records = self._fields.record[rows].tolist()
        return zip(rows.tolist(), records, self._number[chosen].tolist(), strict=True)
