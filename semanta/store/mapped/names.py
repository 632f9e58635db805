"""The names of records whose mapping names them otherwise than their tags would."""

from collections import defaultdict

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, ints, joined, longs
from semanta.base.text.field_roles import NAME_PARTS, NAMING, Role
from semanta.base.text.normalize import name_key
from semanta.ingest.records.extract import Fields, Trait
from semanta.ingest.records.record_names import RecordNames
from semanta.ingest.records.string_pool import taken


def renamed(names: RecordNames, fields: Fields, is_changed: Array) -> RecordNames:
    """`is_changed` flags the records whose fields have been given other roles."""
    is_naming = np.isin(fields.role, NAMING) & (fields.traits & Trait.OWN > 0)
    rows = np.flatnonzero(is_naming & is_changed[fields.record])
    by_record = defaultdict(list)
    columns = (fields.record[rows], fields.role[rows], rows)
    texts = taken(fields.text, rows).tolist()
    for record, role, row, text in zip(*(each.tolist() for each in columns), texts, strict=True):
        by_record[record].append((role, row, " ".join(text.split())))
    made = []
    for record, own in by_record.items():
        if parts := sorted(each for each in own if each[0] in NAME_PARTS):
            made.append((record, parts[0][1], " ".join(text for _, _, text in parts)))
        whole = sorted(each for each in own if each[0] not in NAME_PARTS)
        is_named = parts or whole[0][0] != Role.ALIAS
        made += [(record, row, text) for _, row, text in whole if is_named]
    kept = ~is_changed[names.record]
    record = joined([names.record[kept], ints([each[0] for each in made])])
    order = np.argsort(record, kind="stable")
    text = Strings.concatenate([names.text.kept(kept), Strings.of(each[2] for each in made)])
    return RecordNames(
        record[order],
        joined([names.field[kept], ints([each[1] for each in made])])[order],
        taken(text, order),
        joined([names.key[kept], longs([name_key(each[2]) for each in made])], np.int64)[order],
    )
