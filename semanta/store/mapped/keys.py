"""Following keys to the records of other tables."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from rapidfuzz.distance import Postfix, Prefix

from semanta.base.arrays.columnar import Array, Lookup, distinct, joined
from semanta.ingest.mapping.fitting import table_key
from semanta.ingest.mapping.shapes import Column, Shape, field_key
from semanta.ingest.mapping.spec import FieldMapping
from semanta.ingest.records.extract import Trait
from semanta.store.documents.tables import Documents
from semanta.store.mapped.layout import Layout

_MOST_RIVALS = 200


class KeyFollower:
    def __init__(self, documents: Documents, layout: Layout) -> None:
        self._documents, self._layout = documents, layout
        self._by_label: dict[str, list[tuple[Shape, Column]]] = defaultdict(list)
        for shape in layout.shapes:
            for column in shape.columns:
                self._by_label[field_key(column.label)] += [(shape, column)] * (not column.child)

    def follow(self, column: Column, field: FieldMapping) -> Iterator[tuple[Array, Array]]:
        """Fields, and the records that they refer to."""
        documents, fields = self._documents, self._documents.fields
        tables = set(map(table_key, field.tables))
        targets = joined(
            self._layout.rows_of(other)
            for shape, other in self._by_label[field_key(field.refers_to or "")]
            if other is not column and (not tables or table_key(shape.tag) in tables)
        )
        rows = self._layout.rows_of(column)
        rows = rows[
            (fields.traits[rows] & Trait.PLACEHOLDER == 0)
            | (np.diff(fields.text.offsets)[rows] == 1)
        ]
        # "7" is another thing in each pair of tables, so a file goes with the one named most like
        # it.
        is_short = fields.traits[targets] & Trait.DISTINCTIVE == 0
        homes, own = (documents.document_of(fields.element[each]) for each in (targets, rows))
        rivals, files = distinct(homes[is_short]).tolist(), distinct(own).tolist()
        if len(rivals) > 1 and len(distinct(fields.value_key[targets])) < len(targets):
            for file in files if len(rivals) <= _MOST_RIVALS else ():
                scores = [_likeness(documents.sources[file], documents.sources[n]) for n in rivals]
                best = [n for n, score in zip(rivals, scores, strict=True) if score == max(scores)]
                yield self._found(rows[own == file], targets[~is_short | np.isin(homes, best)])
        else:
            yield self._found(rows, targets)

    def _found(self, rows: Array, targets: Array) -> tuple[Array, Array]:
        """A short key that records of different names have refers to none of them."""
        documents, fields = self._documents, self._documents.fields
        lookup = Lookup.of(fields.value_key[targets], targets)
        names = np.zeros(documents.record_count, np.int64)
        names[documents.names.record[::-1]] = documents.names.key[::-1]
        name = names[fields.record[lookup.numbers]]
        is_clash = (lookup.keys[1:] == lookup.keys[:-1]) & (name[1:] != name[:-1])
        is_clash &= fields.traits[lookup.numbers[1:]] & Trait.DISTINCTIVE == 0
        found = lookup.first(fields.value_key[rows])
        kept = (found >= 0) & ~np.isin(fields.value_key[rows], lookup.keys[1:][is_clash])
        return rows[kept], fields.record[found[kept]]


def _likeness(one: str, other: str) -> int:
    """How much two paths share at their start and at their end."""
    return Prefix.similarity(one, other) + Postfix.similarity(one, other)
