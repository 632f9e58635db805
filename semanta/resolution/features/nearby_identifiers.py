"""Identifiers that are a named record's, though they are not among its own fields' names."""

from collections.abc import Iterator

import numpy as np

from semanta.base.arrays.columnar import Array, Groups
from semanta.base.names.parser import sort_of_tag
from semanta.base.text.field_roles import GENERIC_IDS, PARTY_REGISTERS, Role, scheme_of
from semanta.base.text.normalize import fold, name_key, tag_words
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.extract import Trait
from semanta.store.documents.tables import Documents

_SCHEME_BY_NAME = {
    name_key(register + suffix): scheme_of(register)
    for register in PARTY_REGISTERS
    for suffix in ("", "no", "number", "id", "idno")
}


def nearby_identifiers(documents: Documents, is_named: Array) -> Iterator[tuple[int, int, str]]:
    """Each with its record, field and scheme."""
    fields, parents = documents.fields, documents.parent_records()
    is_code = (fields.traits & (Trait.DISTINCTIVE | Trait.REFERENCE) == Trait.DISTINCTIVE) & (
        fields.role == Role.IDENTIFIER
    )
    around = documents.parent_of_field

    # <id><type>Passport</type><number>…</number></id>
    is_label = (fields.role == Role.KIND) & np.isin(fields.name_key, list(_SCHEME_BY_NAME))
    for label in np.flatnonzero(is_label).tolist():
        record = int(fields.record[label])
        owner = record if is_named[record] else int(parents[record])
        beside = [
            row
            for row in documents.fields_of(record)
            if is_code[row] and around(label) in (around(row), fields.element[row])
            if fold(documents.symbols[fields.name[row]]) not in GENERIC_IDS
            or not fields.attribute[row]
        ]
        if beside and owner >= 0 and is_named[owner]:
            yield owner, beside[-1], _SCHEME_BY_NAME[int(fields.name_key[label])]

    # <record><lei>…</lei><entity><name>…</name></entity></record>
    named = np.flatnonzero(is_named & (parents >= 0))
    children = Groups.of(parents[named], documents.record_count)
    has_one = ~is_named & (np.diff(children.offsets) == 1)
    for row in np.flatnonzero(
        is_code & has_one[fields.record] & (fields.traits & Trait.OWN > 0)
    ).tolist():
        name, child = (
            documents.symbols[fields.name[row]],
            int(named[children[fields.record[row]][0]]),
        )
        tag = documents.symbols[documents.record_tag[child]]
        is_subject = fold(local(tag)) in ("entity", "party", "subject") or sort_of_tag(tag)
        if is_subject and "".join(tag_words(name)) in PARTY_REGISTERS:
            yield child, row, scheme_of(name)
