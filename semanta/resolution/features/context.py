"""What a record says besides its names and identifiers, and what it stands next to."""

from functools import lru_cache

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, Strings, offsets_of
from semanta.base.text.field_roles import NAMING, Role
from semanta.ingest.records.extract import Trait
from semanta.resolution.features.rdf_profiles import Claims, kind_of
from semanta.resolution.features.record_profiles import Profiles
from semanta.store.documents.tables import Documents

_REMEMBERED = 20_000
_POSTAL = ("zip", "postal", "postcode")


class _ByRecord:
    """Some columns of the flagged fields, as one run of numbers for each record."""

    def __init__(self, documents: Documents, flags: Array, *columns: Array) -> None:
        table = np.empty((np.count_nonzero(flags), len(columns)), np.int64)
        for number, column in enumerate(columns):
            table[:, number] = column[flags]
        counts = np.bincount(documents.fields.record[flags], minlength=documents.record_count)
        # These give plain numbers, several times as fast as arrays do.
        self._numbers, self._offsets = (
            table.reshape(-1).data,
            offsets_of(len(columns) * counts).data,
        )

    def __getitem__(self, record: int) -> memoryview:
        return self._numbers[self._offsets[record] : self._offsets[record + 1]]


class Context:
    def __init__(self, profiles: Profiles) -> None:
        self._profiles, self._symbols = profiles.of, profiles.symbols
        self._documents = documents = profiles.documents
        self._parents = documents.parent_records().data
        fields = documents.fields
        references = Groups.of(fields.record[documents.reference_field], documents.record_count)
        self._targets = documents.reference_record[references.rows].data
        self._target_offsets = references.offsets.data
        self._kinds_of_symbols = [kind_of(symbol) for symbol in self._symbols]

        is_text, joins = (fields.traits & trait > 0 for trait in (Trait.TEXT, Trait.JOINS))
        is_value = ~np.isin(fields.role, NAMING) & (is_text | _are_longer(fields.text, 2))
        self._values = _ByRecord(documents, is_value, fields.name_key, fields.value_key)
        is_postal = np.array([kind.startswith(_POSTAL) for kind in self._kinds_of_symbols])
        is_claim = (fields.role == Role.PLAIN) & ((is_text & joins) | is_postal[fields.name])
        self._claims = _ByRecord(documents, is_claim, fields.name, fields.name_key)
        is_kind = ~joins & (fields.role != Role.BIRTH_DATE)
        self._kinds = _ByRecord(documents, is_kind, fields.name_key, fields.value_key)
        self.keys = lru_cache(_REMEMBERED)(self._keys)
        self.claims_by_key = lru_cache(_REMEMBERED)(self._read_claims)

    def tag(self, record: int) -> str:
        return self._symbols[int(self._documents.record_tag.item(record))]

    def parent(self, record: int) -> int:
        return self._parents[record]

    def name_keys(self, record: int) -> set[int]:
        profile = self._profiles.get(record)
        return {name.key for name in profile.names} if profile else set()

    def _keys(self, record: int) -> frozenset[int]:
        """The keys of the record's other values, and of the names of the records next to it."""
        keys = self.name_keys(self._parents[record])
        keys.update(self._values[record])
        for other in self._targets[self._target_offsets[record] : self._target_offsets[record + 1]]:
            keys |= self.name_keys(other)
        return frozenset(keys)

    def without_kinds(self, keys: frozenset[int], record: int) -> frozenset[int]:
        """Without what many share with the record by chance: types, flags, numbers and dates."""
        return keys.difference(self._kinds[record])

    def claims(self, record: int) -> Claims:
        return self.claims_by_key(self._claims[record].tobytes())

    def claims_key(self, record: int) -> bytes:
        """Equal for records that claim the same."""
        return self._claims[record].tobytes()

    def _read_claims(self, key: bytes) -> Claims:
        claims: Claims = {}
        numbers = memoryview(key).cast("q")
        for symbol, value in zip(numbers[::2], numbers[1::2], strict=True):
            name = self._kinds_of_symbols[symbol]
            claims[name] = claims.get(name, frozenset()) | {value}
        return claims


def _are_longer(texts: Strings, characters: int) -> Array:
    lengths = np.diff(texts.offsets)
    longer: Array = lengths > characters
    rows = np.flatnonzero(longer & (lengths <= 4 * characters))
    counts = np.zeros(len(rows), np.uint8)
    for at in range(4 * characters):  # in UTF-8, each character has one byte outside 0x80 to 0xBF
        inside = lengths[rows] > at
        counts[inside] += texts.data[texts.offsets[rows[inside]] + at] & 0xC0 != 0x80
    longer[rows] = counts > characters
    return longer
