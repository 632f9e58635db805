"""Who stands in each column of a record, and whom a record speaks for."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, ints, joined, order_by, ranges
from semanta.base.arrays.map_unique import flagged
from semanta.graph.edge_kinds import DOUBTFUL, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import ENTITY_TYPES, PARENT, SELF
from semanta.ingest.records.extract import Trait
from semanta.resolution.matching.link_to_rdf import Basis
from semanta.resolution.pipeline import Resolution
from semanta.store.mapped.apply import Mapped, RecordKind

ITSELF = 255
"""In place of an edge's kind, for a party that is the record's own thing."""
BY_NAME, POSSIBLE = 1, 16
"""What doubt adds to a step, in `DOUBT_UNIT`s. A name is less sure than an identifier."""


@dataclass(frozen=True)
class Standing:
    """Nodes that stand in records, each by an edge of some kind and row."""

    record: Array
    node: Array
    kind: Array
    row: Array
    doubt: Array

    @classmethod
    def of(cls, record: Array, node: Array, kind: Array | int, row: Array, doubt: Array) -> Self:
        kinds = np.broadcast_to(np.asarray(kind, np.uint8), record.shape)
        return cls(ints(record), ints(node), kinds, ints(row), doubt.astype(np.uint8))

    @classmethod
    def concatenate(cls, parts: list["Standing"]) -> Self:
        types = (np.int32, np.int32, np.uint8, np.int32, np.uint8)
        named = zip(fields(cls), types, strict=True)
        return cls(*(joined((getattr(p, each.name) for p in parts), t) for each, t in named))

    def __len__(self) -> int:
        return len(self.record)

    def __getitem__(self, rows: Array) -> "Standing":
        return Standing(*(getattr(self, each.name)[rows] for each in fields(self)))

    def beside(self, records: Array) -> tuple[Array, Array]:
        """Each record's place among these, with each of its rows here. Ours must be in order."""
        starts = self.record.searchsorted(records)
        counts = self.record.searchsorted(records, "right") - starts
        return np.repeat(np.arange(len(records)), counts), ranges(starts, counts)


class Parties:
    def __init__(self, mapped: Mapped, resolution: Resolution, first_record: int) -> None:
        self._mapped, self._layout = mapped, mapped.layout
        documents, self._nodes = mapped.documents, resolution.record_node
        self.doubt = (resolution.basis >= Basis.NAME).astype(np.uint8) * BY_NAME
        """For each record, that of its speaker."""
        self.is_node = _are_nodes(mapped, resolution, first_record)
        count = first_record + len(self._nodes) + resolution.bare_name_count
        self.is_gone = flagged(self._nodes, count) & ~flagged(self._nodes[self.is_node], count)
        """For each node, whether it is only that of a fact, a part, a list or a description."""
        self.is_gone[:first_record] = False
        self.speaker = np.where(self.is_node, self._nodes, -1)
        """For each record, the node that its fields speak of; or -1."""

        mentions = resolution.mentions[WHOLE_MENTIONS.among(resolution.mentions.kind)]
        mentions = mentions[~_are_stock_titles(mapped, mentions, first_record)]
        doubt = BY_NAME * (mentions.kind == EdgeKind.MENTION_BY_NAME)
        doubt += POSSIBLE * DOUBTFUL.among(mentions.kind)
        records, pointing = documents.fields.record, documents.reference_field
        named = Standing.of(records[mentions.row], mentions.end, mentions.kind, mentions.row, doubt)
        children = np.flatnonzero(self.is_node & (self._layout.parents >= 0))
        nested = Standing.of(
            self._layout.parents[children],
            self._nodes[children],
            EdgeKind.NESTING,
            children,
            self.doubt[children],
        )
        columns = self._layout.of_field[joined([mentions.row, pointing])]
        self._column = joined([columns, self._layout.of_child[children]])
        # A key may lead to a record that only speaks for someone, so speakers are found between.
        for is_first in (True, False):
            target = documents.reference_record
            keyed = Standing.of(
                records[pointing],
                self.speaker[target],
                EdgeKind.REFERENCE,
                pointing,
                self.doubt[target],
            )
            self._file(Standing.concatenate([named, keyed, nested]))
            if is_first:
                self._find_speakers()

    def _file(self, found: Standing) -> None:
        rows = np.flatnonzero((found.node >= 0) & ~self.is_gone[found.node])
        rows = rows[order_by(self._column[rows], found.record[rows])]
        self.all, self.column = found[rows], self._column[rows]
        self._by_column = Groups.of(self.column, len(self._layout.columns))

    def _find_speakers(self) -> None:
        mapped, parents = self._mapped, self._layout.parents
        inherits = ~self.is_node & (parents >= 0) & (mapped.kind < RecordKind.DESCRIPTION)
        for number, (shape, mapping) in enumerate(
            zip(self._layout.shapes, mapped.mappings, strict=True)
        ):
            if mapping.about and (column := shape.column(mapping.about)):
                inherits[self._layout.records[number]] = False
                own = self.certain(column)
                own = own[~self.is_node[own.record] & (mapped.kind[own.record] != RecordKind.TOTAL)]
                self.speaker[own.record], self.doubt[own.record] = own.node, own.doubt
        source = np.where(inherits, parents, np.arange(len(parents)))
        while not np.array_equal(further := source[source], source):
            source = further
        self.speaker, self.doubt = self.speaker[source], self.doubt[source]

    def in_column(self, column: Column) -> Standing:
        return self.all[self._by_column[self._layout.columns[column]]]

    def certain(self, column: Column) -> Standing:
        """In the records where the column has exactly one party, and no doubt of it."""
        found = self.in_column(column)
        counts = np.bincount(found.record)[found.record]
        return found[(counts == 1) & ~DOUBTFUL.among(found.kind)]

    def speakers(self, records: Array) -> Standing:
        records = records[self.speaker[records] >= 0]
        return Standing.of(records, self.speaker[records], ITSELF, records, self.doubt[records])

    def called(self, label: str, shape: Shape, records: Array) -> Standing:
        """A party of a mapping's fact, in each of the shape's records that has it."""
        if label == SELF:
            return self.speakers(records)
        if label == PARENT:
            records = records[self._layout.parents[records] >= 0]
            around = self._layout.parents[records]
            found = Standing.of(
                records, self.speaker[around], EdgeKind.NESTING, records, self.doubt[around]
            )
            return found[found.node >= 0]
        column = shape.column(label)
        found = self.in_column(column) if column else self.all[ints([])]
        return found[self._mapped.kind[found.record] != RecordKind.TOTAL]

    def types(self) -> Array:
        """For each node, its place in `ENTITY_TYPES` from 1; or 0.

        Its own record has the last word.
        """
        found = np.zeros(len(self.is_gone), np.uint8)
        for _, _, column, field in self._mapped.each_column():
            if field.type:
                found[self.certain(column).node] = 1 + ENTITY_TYPES.index(field.type)
        for number, mapping in enumerate(self._mapped.mappings):
            if mapping.type:
                records = self._layout.records[number]
                found[self._nodes[records[self.is_node[records]]]] = 1 + ENTITY_TYPES.index(
                    mapping.type
                )
        return found

    def holders(self) -> tuple[Array, Array]:
        """For each field, the node that it is about or -1, and the doubt of that."""
        records = self._mapped.documents.fields.record
        holder, doubt = self.speaker[records], self.doubt[records]
        for shape, _, column, field in self._mapped.each_column():
            if field.of and not column.child and (party := shape.column(field.of)):
                rows, own = self._layout.rows_of(column), self.certain(party)
                at, found = own.beside(records[rows])
                holder[rows] = -1
                holder[rows[at]], doubt[rows[at]] = own.node[found], own.doubt[found]
        return holder, doubt


def _are_stock_titles(mapped: Mapped, mentions: Edges, first_record: int) -> Array:
    """A text that may mean one of several papers called "Annual report" names none of them."""
    record = mentions.end - first_record
    found: Array = DOUBTFUL.among(mentions.kind) & (record >= 0) & (record < len(mapped.kind))
    found[found] = mapped.kind[record[found]] == RecordKind.EVENT
    return found & mapped.having("text")[mentions.row]


def _are_nodes(mapped: Mapped, resolution: Resolution, first_record: int) -> Array:
    """Whatever its mapping says, a record that is recognised as a known entity is that entity."""
    documents, nodes, kind = mapped.documents, resolution.record_node, mapped.kind
    names, fields, count = documents.names, documents.fields, documents.record_count
    is_nobody = (fields.traits[names.field] & Trait.PLACEHOLDER > 0) & (
        names.key == fields.name_key[names.field]
    )
    is_named = flagged(names.record[~is_nobody], count)
    is_known = flagged(nodes[is_named & (kind <= RecordKind.EVENT)], first_record + count)[nodes]
    is_wanted = flagged(joined([documents.reference_record, documents.arcs[:, 1:].ravel()]), count)
    has_id = flagged(fields.record[mapped.having("id")], count)
    is_ever_named = flagged(mapped.layout.of_record[names.record], len(mapped.mappings))
    is_entity = is_named | has_id | is_wanted | ~is_ever_named[mapped.layout.of_record]
    found: Array = (kind == RecordKind.EVENT) | ((kind == RecordKind.ENTITY) & is_entity)
    found |= is_known & np.isin(kind, (RecordKind.PART, RecordKind.ENTITY))
    found |= (nodes < first_record) & (kind != RecordKind.FACT)
    return found
