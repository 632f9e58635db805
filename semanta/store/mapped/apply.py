"""The engine's first half: giving records and fields what their mappings say of them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, joined, keys_of
from semanta.base.arrays.map_unique import among, flagged
from semanta.base.text.field_roles import NAMING as NAMING_ROLES
from semanta.base.text.field_roles import Role
from semanta.ingest.mapping.dates import read_date
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    AMOUNTS,
    DATES,
    IDENTIFYING,
    MEANINGS,
    NAMING,
    PARTIES,
    FieldMapping,
    Mapping,
    Meaning,
)
from semanta.ingest.mapping.vocabulary import vocabulary
from semanta.ingest.records.extract import Fields, Trait
from semanta.store.documents.tables import Documents
from semanta.store.mapped.keys import KeyFollower
from semanta.store.mapped.layout import Layout
from semanta.store.mapped.names import renamed


class RecordKind(IntEnum):
    ENTITY = 0
    EVENT = 1
    FACT = 2
    PART = 3
    LIST = 4
    DESCRIPTION = 5
    TOTAL = 6
    """A row that sums up others."""


_ROLES: dict[Meaning, Role] = {
    "name": Role.NAME,
    "alias": Role.ALIAS,
    "given name": Role.GIVEN_NAME,
    "middle name": Role.MIDDLE_NAME,
    "family name": Role.FAMILY_NAME,
}
_RELATING = (RecordKind.FACT, RecordKind.PART)
_OWN_ID = np.uint16(Trait.OWN | Trait.ID)


@dataclass(frozen=True)
class Mapped:
    documents: Documents
    layout: Layout
    mappings: list[Mapping]
    """For each shape."""
    kind: Array
    """Of each record."""
    meaning: Array
    """Of each field, by its place in `MEANINGS`."""

    def each_column(self) -> Iterator[tuple[Shape, Mapping, Column, FieldMapping]]:
        return _each_column(self.layout, self.mappings)

    def having(self, *meanings: Meaning) -> Array:
        return having(self.meaning, *meanings)


def having(meaning: Array, *meanings: Meaning) -> Array:
    found: Array = np.array([each in meanings for each in MEANINGS])[meaning]
    return found


def _each_column(
    layout: Layout, mappings: list[Mapping]
) -> Iterator[tuple[Shape, Mapping, Column, FieldMapping]]:
    for shape, mapping in zip(layout.shapes, mappings, strict=True):
        for column in shape.columns:
            yield shape, mapping, column, mapping.fields[column.label]


def apply_mappings(documents: Documents, layout: Layout, mappings: list[Mapping]) -> Mapped:
    fields = replace(
        documents.fields, role=documents.fields.role.copy(), traits=documents.fields.traits.copy()
    )
    kinds = [RecordKind[(each.record or "entity").upper()] for each in mappings]
    kind = np.array(kinds, np.uint8)[layout.of_record]
    meaning, is_renamed = np.zeros(len(fields.role), np.uint8), np.zeros(len(kind), bool)
    follower, followed = KeyFollower(documents, layout), list[tuple[Array, Array]]()
    for _, _, column, field in _each_column(layout, mappings):
        if not column.child:
            rows = layout.rows_of(column)
            meaning[rows] = MEANINGS.index(field.meaning)
            is_renamed[fields.record[rows]] |= _mark(fields, rows, column, field)
            followed += follower.follow(column, field) if _is_key(field) else ()

    is_total = _totals(documents, meaning, layout)
    kind[is_total] = RecordKind.TOTAL
    summing = is_total[fields.record]
    fields.role[summing], fields.traits[summing] = Role.KIND, Trait.DESCRIBES
    is_renamed |= is_total
    names = renamed(documents.names, fields, is_renamed) if is_renamed.any() else documents.names

    # An edge's own id is no node's, however like its ends it looks.
    pointing, target = documents.reference_field, documents.reference_record
    is_bogus = (kind[target] == RecordKind.FACT) & having(meaning[pointing], *PARTIES)
    is_bogus |= np.isin(kind[target], _RELATING) & having(meaning[pointing], "text")
    is_bogus &= layout.of_record[target] == layout.of_record[fields.record[pointing]]
    keyed = joined(rows for rows, _ in followed)
    kept = ~is_bogus & ~flagged(keyed, len(meaning))[pointing]
    fields.traits[pointing[~kept]] &= ~np.uint16(Trait.REFERENCE)
    pointing = joined([pointing[kept], keyed])
    target = joined([target[kept], *(records for _, records in followed)])
    fields.traits[pointing] |= np.uint16(Trait.REFERENCE)
    fields.traits[pointing] &= ~np.uint16(Trait.JOINS | Trait.PARTY)
    order = np.argsort(pointing, kind="stable")
    documents = replace(
        documents,
        fields=fields,
        names=names,
        reference_field=pointing[order],
        reference_record=target[order],
    )
    return Mapped(documents, layout, mappings, kind, meaning)


def _is_key(field: FieldMapping) -> bool:
    """A role may refer to a list of codes, which only gives its word."""
    return bool(field.refers_to) and field.meaning != "role"


def _is_a_birth_date(column: Column) -> bool:
    return (
        column.heading.is_only("birth", "date")
        and column.heading.has("birth")
        and (column.part(read_date) > 0.5)
    )


def _mark(fields: Fields, rows: Array, column: Column, field: FieldMapping) -> bool:
    """Sets the fields' roles and traits. True if that changes what their records are called."""
    was_naming = column.role in NAMING_ROLES and column.is_own
    traits = fields.traits[rows]
    if role := _ROLES.get(field.meaning):
        is_same = column.role == role or (column.role, role) == (Role.TITLE, Role.NAME)
        if is_same and (was_naming or role == Role.ALIAS):
            return False
        fields.role[rows] = role
        fields.traits[rows] = traits & ~np.uint16(Trait.JOINS) | np.uint16(Trait.OWN)
        return True
    if was_naming:
        fields.role[rows] = Role.PLAIN
    if field.meaning in PARTIES:
        is_code = column.role == Role.IDENTIFIER and (field.meaning == "key" or not column.known)
        fields.role[rows] = Role.IDENTIFIER if is_code else Role.PLAIN
        is_filled = traits & Trait.PLACEHOLDER == 0
        if field.meaning == "key":
            is_filled &= traits & (Trait.DISTINCTIVE | Trait.TEXT * (not column.target)) > 0
        else:  # the node 0 of an edge list
            is_filled |= (np.diff(fields.text.offsets)[rows] == 1) & (
                column.part(str.isdigit) > 0.9
            )
        traits = traits & ~_OWN_ID | is_filled * np.uint16(Trait.PARTY)
    elif field.meaning not in ("text", "id"):
        traits |= np.uint16(Trait.DESCRIBES)
        if field.of and field.meaning in IDENTIFYING:
            traits &= ~_OWN_ID
        if field.meaning in (*DATES, "share", *AMOUNTS):  # however its language writes it
            traits &= ~np.uint16(Trait.JOINS | Trait.TEXT)
        if field.meaning == "account" and not column.is_id:
            fields.role[rows] = Role.CONTACT  # two people may hold one account
        elif not column.wrapper and _is_a_birth_date(column):
            fields.role[rows] = Role.BIRTH_DATE
        elif field.meaning == "identifier" and column.heading.has("person_register"):
            fields.role[rows] = Role.IDENTIFIER  # namesakes with different ones are two people
    fields.traits[rows] = traits
    return was_naming


def _totals(documents: Documents, meaning: Array, layout: Layout) -> Array:
    """Rows with "Total" for a name.

    A firm may be called that, so a row that lacks nothing stays.
    """
    fields, count = documents.fields, documents.record_count
    phrases = (p for p, concepts in vocabulary().concepts.items() if "other.total" in concepts)
    is_word = among(fields.name_key, distinct(keys_of(map("".join, phrases))))
    is_total = flagged(
        fields.record[is_word & having(meaning, *NAMING, *PARTIES, "id", "date")], count
    )
    is_dated = flagged(fields.record[having(meaning, "date", "start") & ~is_word], count)
    is_summed = flagged(fields.record[having(meaning, "amount", "share")], count)
    sizes = np.diff(documents.field_offsets)
    usual = np.zeros(len(layout.shapes), np.int64)
    np.maximum.at(usual, layout.of_record, sizes)
    found: Array = is_total & ~is_dated & (is_summed | (sizes < usual[layout.of_record]))
    return found
