"""The engine's second half: the facts of all documents, as columns."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, Columns, Strings, ints, joined
from semanta.base.arrays.map_unique import Symbols, cases
from semanta.facts.parties import ITSELF, POSSIBLE, Parties, Standing
from semanta.facts.qualifiers import NAMES, STORED, Qualifiers
from semanta.graph.edge_kinds import EdgeKind
from semanta.ingest.mapping.headings import role_in_cell
from semanta.ingest.mapping.shapes import Column, Shape
from semanta.ingest.mapping.spec import (
    ENTITY_TYPES,
    IDENTIFYING,
    ORGANISATIONS,
    PARENT,
    PARTIES,
    QUALIFIERS,
    FactMapping,
    FieldMapping,
    Mapping,
)
from semanta.ingest.mapping.wording import Predicate, plain_word, predicate_of
from semanta.store.mapped.apply import Mapped

_MOST_FOR_A_RECORD = 100_000
_ROLE, _STATUS, _REVERSED = (NAMES.index(each) for each in ("role", "status", "is_reversed"))
_SHARES = slice(NAMES.index("share"), NAMES.index("amount"))
_SUMS = slice(NAMES.index("share"), len(STORED))
_BY_CODE = (EdgeKind.MENTION_BY_IDENTIFIER, EdgeKind.MENTION_BY_IRI, EdgeKind.REFERENCE)


@dataclass(frozen=True)
class Facts(Columns):
    """Each party comes with the kind and row of the edge by which it stands in the record."""

    record: Array
    predicate: Array
    subject: Array
    subject_kind: Array
    subject_row: Array
    object: Array
    object_kind: Array
    object_row: Array
    doubt: Array
    is_weak: Array
    """Whether it only describes."""
    qualifiers: Array
    """A row of `qualifiers.STORED` for each fact."""

    def __len__(self) -> int:
        return len(self.record)

    @property
    def is_doubtful(self) -> Array:
        found: Array = self.doubt >= POSSIBLE
        return found

    def ends(self, fact: int) -> tuple[tuple[int, int, int], tuple[int, int, int]]:
        """The node, kind and row of its subject, and of its object."""
        node, kind, row, other, its_kind, its_row = self._views[2:8]
        return (node[fact], kind[fact], row[fact]), (other[fact], its_kind[fact], its_row[fact])


@dataclass(frozen=True)
class FactTable:
    facts: Facts
    predicates: Strings
    """As JSON."""
    texts: Strings
    """Of amounts and currencies."""

    def predicate(self, number: int) -> Predicate:
        return Predicate(*json.loads(self.predicates[number]))


class _Batch(NamedTuple):
    subject: Standing
    object: Standing
    predicate: Array
    qualifiers: Array
    is_weak: Array


def _are_in_one_element(column: Column, party: Column) -> bool:
    """Each `<holder ref="p1" percent="70"/>` of a company has a share of its own."""
    around = column.path.rpartition("/")[0]
    is_beside = bool(around) and around == party.path.rpartition("/")[0]
    return is_beside and party.is_repeated and not party.child


def _has_several(one: Standing, other: Standing) -> Array:
    """For each pair, whether its record has more. Possible matches of one cell count once."""
    is_new = np.ones(len(one), bool)
    is_new[1:] = (np.diff(one.row) != 0) | (np.diff(other.row) != 0) | (np.diff(one.record) != 0)
    found: Array = np.bincount(one.record, is_new)[one.record] > 1
    return found


class FactFinder:
    def __init__(self, mapped: Mapped, parties: Parties, first_record: int) -> None:
        self._mapped, self._layout, self._parties = mapped, mapped.layout, parties
        self._first_record = first_record
        self._mapping = dict(zip(mapped.layout.shapes, mapped.mappings, strict=True))
        self._predicates = Symbols()
        self._is_firm = np.isin(parties.types(), [1 + ENTITY_TYPES.index(e) for e in ORGANISATIONS])
        self.qualifiers = Qualifiers(mapped)

    def find(self, holders: Array) -> FactTable:
        """`holders` has the node that each field is about."""
        batches = [self._of_rule(FactMapping(subject="", object=""), None, ints([]))]
        for number, (shape, mapping) in enumerate(self._mapping.items()):
            records = self._layout.records[number]
            batches += (self._of_rule(rule, shape, records) for rule in mapping.facts or ())
            batches += self._unruled(shape, mapping, holders)
        subject = Standing.concatenate([each.subject for each in batches])
        object_ = Standing.concatenate([each.object for each in batches])
        kept = subject.node != object_.node
        subject, object_ = subject[kept], object_[kept]
        facts = Facts(
            subject.record,
            joined(each.predicate for each in batches)[kept],
            *(subject.node, subject.kind, subject.row),
            *(object_.node, object_.kind, object_.row),
            subject.doubt + object_.doubt,
            joined((each.is_weak for each in batches), bool)[kept],
            np.concatenate([each.qualifiers[:, : len(STORED)] for each in batches])[kept],
        )
        return FactTable(
            facts, Strings.of(self._predicates.texts), Strings.of(self.qualifiers.texts.texts)
        )

    def _of_rule(self, rule: FactMapping, shape: Shape | None, records: Array) -> _Batch:
        if shape is None:
            nobody = self._parties.speakers(records)
            return self._batch(rule, nobody, nobody, np.zeros((0, len(NAMES)), np.int32), False)
        one, other = (
            self._parties.called(each, shape, records) for each in (rule.subject, rule.object)
        )
        counts = [np.bincount(each.record, minlength=1)[each.record] for each in (one, other)]
        if counts[0].max(initial=0) * counts[1].max(initial=0) > _MOST_FOR_A_RECORD:
            one = one[counts[0] * counts[1].max() <= _MOST_FOR_A_RECORD]
        firsts, seconds = other.beside(one.record)
        one, other = one[firsts], other[seconds]
        if rule.subject == rule.object:
            kept = self._play_opposite_roles(shape, rule, one, other)
            one, other = one[kept], other[kept]
        values = np.zeros((len(one), len(NAMES)), np.int32)
        ends = [shape.column(each) for each in (rule.subject, rule.object)]
        for column, field in self._qualifying(shape):
            about = shape.column(field.of) if field.of else None
            if field.of in (None, rule.subject, rule.object) or (about and about in ends):
                self._qualify(values, column, field, one.record)
        # One sum beside several parties does not say how much of it is each one's.
        values[_has_several(one, other), _SUMS] = 0
        for end, party in zip(ends, (one, other), strict=True):
            for column, field in self._qualifying(shape):
                if end and _are_in_one_element(column, end):
                    for name, found in self.qualifiers.of(
                        column, field, party.row, by_element=True
                    ).items():
                        values[:, NAMES.index(name)] = found
            for column, field in self._qualifying(end.child) if end and end.child else ():
                if field.of == PARENT:
                    self._qualify(values, column, field, party.row)
        values[:, _ROLE] *= rule.subject != rule.object
        places = [shape.columns.index(each) if each else -1 for each in ends]
        return self._batch(rule, one, other, values, places[0] > places[1])

    def _play_opposite_roles(
        self, shape: Shape, rule: FactMapping, one: Standing, other: Standing
    ) -> Array:
        """Among the parties of one list: the pairs whose roles are the rule's two sides."""
        listed, found = shape.column(rule.subject), np.ones(len(one), bool)
        for side, party in (("subject", one), ("object", other)):
            values = np.zeros((len(party), len(NAMES)), np.int32)
            for column, field in self._qualifying(listed.child) if listed and listed.child else ():
                self._qualify(values, column, field, party.row)
            which, firsts = cases(values[:, _ROLE])
            roles = (role_in_cell(self.qualifiers.texts.texts[n])[0] for n in values[firsts, _ROLE])
            plays = [bool(role and (role.kind, role.side) == (rule.kind, side)) for role in roles]
            found &= np.array(plays, bool)[which]
        return found

    def _qualifying(self, shape: Shape) -> Iterator[tuple[Column, FieldMapping]]:
        fields = self._mapping[shape].fields
        for column in shape.columns:
            if not column.child and fields[column.label].meaning in QUALIFIERS:
                yield column, fields[column.label]

    def _qualify(self, values: Array, column: Column, field: FieldMapping, records: Array) -> None:
        for name, found in self.qualifiers.of(column, field, records).items():
            np.copyto(values[:, NAMES.index(name)], found, where=found > 0)

    def _batch(
        self, rule: FactMapping, one: Standing, other: Standing, values: Array, is_backward: bool
    ) -> _Batch:
        of_firm = self._is_firm[one.node] | self._is_firm[other.node]
        # Which of two dates in the wrong order is at fault cannot be told. A year is all of it.
        start, end = values[:, 0], values[:, 1]
        last = end + 1299 * (end % 10_000 == 0) + 99 * (end % 100 == 0)
        values[(end > 0) & (last < start), :2] = 0
        which, firsts = cases(values[:, _ROLE], values[:, _STATUS], of_firm)
        texts = self.qualifiers.texts.texts
        said = [
            predicate_of(rule, texts[role], texts[status], is_backward=is_backward, is_of_firm=firm)
            for (role, status), firm in zip(
                values[firsts, _ROLE:_REVERSED].tolist(), of_firm[firsts].tolist(), strict=True
            )
        ]
        predicate = ints([self._predicates[json.dumps(each)] for each, _ in said])[which]
        swaps = np.array([each for _, each in said], bool)[which] ^ (values[:, _REVERSED] > 0)
        is_unowned = np.array([each.kind != "ownership" for each, _ in said], bool)[which]
        values[is_unowned, _SHARES] = 0
        if swaps.any():
            both, at = Standing.concatenate([one, other]), np.arange(len(one))
            one, other = both[at + len(one) * swaps], both[at + len(one) * ~swaps]
        return _Batch(one, other, predicate, values, np.zeros(len(one), bool))

    def _unruled(self, shape: Shape, mapping: Mapping, holders: Array) -> Iterator[_Batch]:
        """A field that no rule has may still name an entity.

        It is a fact in the field's own word.
        """
        ruled = {
            shape.column(e) for rule in mapping.facts or () for e in (rule.subject, rule.object)
        }
        for column in shape.columns:
            if column in ruled or not len(named := self._parties.in_column(column)):
                continue
            records = named.record
            nodes = self._parties.speaker[records] if column.child else holders[named.row]
            own = Standing.of(records, nodes, ITSELF, records, self._parties.doubt[records])
            own, named = own[nodes >= 0], named[nodes >= 0]
            meaning = mapping.fields[column.label].meaning
            word = plain_word(column, is_occasion=mapping.record == "event")
            rule = FactMapping(subject="", object="", word=word)
            batch = self._batch(rule, own, named, np.zeros((len(own), len(NAMES)), np.int32), False)
            if meaning not in (*PARTIES, "text", "nested"):
                is_coded = np.isin(named.kind, _BY_CODE) & (meaning in (*IDENTIFYING, "id"))
                batch = batch._replace(is_weak=(named.node >= self._first_record) & ~is_coded)
            yield batch
