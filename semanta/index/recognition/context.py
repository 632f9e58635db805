"""What a record says besides its names and identifiers, and what it stands next to."""

from collections.abc import Iterator
from functools import lru_cache

from semanta.index.recognition.known import Claims, kind_of
from semanta.index.recognition.profiles import Profiles
from semanta.model.roles import NAMING, Role
from semanta.model.tables import Groups
from semanta.sources.records import Trait

_REMEMBERED = 20_000
_TEXT, _JOINS = int(Trait.TEXT), int(Trait.JOINS)


class Context:
    def __init__(self, profiles: Profiles) -> None:
        self._profiles, self._symbols = profiles.of, profiles.symbols
        self._documents = documents = profiles.documents
        self._parents = documents.parent_records()
        self._references = Groups.of(
            documents.fields.record[documents.reference_field], documents.record_count
        )
        self.keys = lru_cache(_REMEMBERED)(self._keys)
        self.claims = lru_cache(_REMEMBERED)(self._claims)

    def tag(self, record: int) -> str:
        return self._symbols[int(self._documents.record_tag[record])]

    def parent(self, record: int) -> int:
        return int(self._parents[record])

    def name_keys(self, record: int) -> set[int]:
        return (
            {name.key for name in self._profiles[record].names}
            if record in self._profiles
            else set()
        )

    def _fields(self, record: int) -> Iterator[tuple[int, int, int, int, int]]:
        """The row, role, traits, name key and value key of each."""
        fields, rows = self._documents.fields, self._documents.fields_of(record)
        columns = (fields.role, fields.traits, fields.name_key, fields.value_key)
        return zip(rows, *(each[rows.start : rows.stop].tolist() for each in columns), strict=True)

    def _keys(self, record: int) -> frozenset[int]:
        """The keys of the record's other values, and of the names of the records next to it."""
        keys: set[int] = set()
        for row, role, traits, *both in self._fields(record):
            if role not in NAMING and (traits & _TEXT or len(self._documents.fields.text[row]) > 2):
                keys.update(both)
        around = self._documents.reference_record[self._references[record]].tolist()
        return frozenset(keys.union(*map(self.name_keys, (self.parent(record), *around))))

    def kinds(self, record: int) -> set[int]:
        """The part of the context that many share by chance: types, flags, numbers and dates."""
        return {
            key
            for _, role, traits, *both in self._fields(record)
            if not traits & _JOINS and role != Role.BIRTH_DATE
            for key in both
        }

    def _claims(self, record: int) -> Claims:
        claims: Claims = {}
        for row, role, traits, key, _ in self._fields(record):
            if role != Role.PLAIN:
                continue
            name = kind_of(self._symbols[self._documents.fields.name[row]])
            if (traits & _TEXT and traits & _JOINS) or name.startswith(
                ("zip", "postal", "postcode")
            ):
                claims[name] = claims.get(name, frozenset()) | {key}
        return claims
