"""Matching segments: subtrees that several records share in structure and values.

An item is a value with its path below some element, and that element's tag. Elements are grouped
by the hashes of pairs of items, so only those that share at least two are ever compared.
"""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    Groups,
    Lookup,
    changes,
    distinct,
    ints,
    joined,
    longs,
    offsets_of,
    order_by,
    pairs,
    renumbered,
    run_starts,
)
from semanta.base.arrays.map_unique import flagged
from semanta.base.text.field_roles import NAMING
from semanta.base.text.normalize import key
from semanta.ingest.records.extract import Trait
from semanta.store.documents.tables import Documents

_DEEPEST = 4
_MOST_PAIRED = 8
"""Only an element's rarest items are paired, which bounds the work for each."""
_MOST_COMPARED = 6
"""In a larger group, only what all share is a segment; what some share has a group of its own."""
_MIX = np.int64(0x2545F4914F6CDD1D)


@dataclass(frozen=True)
class Segments:
    """A holding is one element's copy of a segment. They are in order of segment."""

    keys: Array
    by_key: Lookup
    segment: Array
    element: Array
    record: Array
    """The nearest record at or above the element that is a node."""
    fields: Groups
    """For each holding, the fields in the segment. Those that tell most come first."""

    def __len__(self) -> int:
        return len(self.keys)


class _Items(NamedTuple):
    element: Array
    field: Array
    key: Array
    branch: Array
    """The child of the element that the field lies deep within, or -1."""
    telling: Array
    """A date or an amount adds to a segment, but cannot make one."""

    def where(self, rows: Array) -> "_Items":
        return _Items(*(column[rows] for column in self))


def find_segments(
    documents: Documents,
    record_node: Array,
    owners: Array,
    is_node: Array,
    telling: Array,
    joining: Array,
) -> Segments:
    """`owners` has, for each record, the nearest at or around it that is a node.

    For each field, `telling` says whether it is more than a date or a flag, and `joining` is 1 if
    it identifies and 2 if it names a party. A segment needs two values that join, or a party with
    two more that tell.
    """
    owner = owners[documents.elements.record]
    items = _items(documents, telling)
    items = items.where(is_node[owner[items.element]])
    numbers, firsts = renumbered(items.key)
    holders = np.bincount(
        distinct(pairs(numbers, record_node[owner[items.element]])) >> 32, minlength=len(firsts)
    )
    shared = holders[numbers] > 1
    enough = np.bincount(items.element[shared & items.telling], minlength=len(owner)) > 1
    rows = np.flatnonzero(shared & enough[items.element])
    rows = rows[order_by(items.element[rows])]
    items, numbers = items.where(rows), numbers[rows]
    rare = distinct(numbers[items.telling])
    rarity = dict(zip(rare.tolist(), holders[rare].tolist(), strict=True))
    table = _Table(items, numbers, record_node[owner[items.element]])

    keys: list[int] = []
    holdings, wanted, sizes = array("i"), array("i"), array("i")
    branches, item_keys = items.branch.data, items.key.data
    values = documents.fields.value_key[items.field].data
    joins = joining[items.field].data
    for segment, signatures in _shared_sets(list(table.alike), rarity).items():
        units: dict[int, int] = {}
        for signature in sorted(signatures, key=sorted) if len(signatures) > 1 else signatures:
            units |= table.alike[signature]
        if len(units) < 2:
            continue
        first = table.rows_of(next(iter(units.values())))
        telling_rows = [first[item] for item in segment if item in rarity]
        within = {branches[row] for row in telling_rows}
        if len(within) == 1 and within != {-1}:  # that child has it all
            continue
        if len({values[row] for row in telling_rows}) < 2:
            continue  # one value in two fields
        own = [joins[row] for row in telling_rows if joins[row]]
        element = table.elements[next(iter(units.values()))]
        if 2 in own and documents.record_element[owner[element]] == element:
            continue  # two parties in common are two facts each, and no more
        if len(own) < 2 and (own != [2] or len(telling_rows) < 3):
            continue
        holdings.fromlist(sorted(units.values()))
        wanted.fromlist(list(segment) * len(units))
        sizes.extend((len(units), len(segment)))
        keys.append(key(str(sorted(item_keys[first[item]] for item in segment))))

    unit, item = np.frombuffer(holdings, np.int32), np.frombuffer(wanted, np.int32)
    unit_counts, item_counts = np.frombuffer(sizes, np.int32).reshape(-1, 2).T
    lengths = np.repeat(item_counts, unit_counts)
    holding = np.repeat(np.arange(len(unit)), lengths)
    row = table.find(unit[holding], item)
    row = row[order_by(holding, ints(~flagged(rare, len(holders))[item]), row)]
    element_of = table.elements[unit]
    return Segments(
        keys=longs(keys),
        by_key=Lookup.of(keys),
        segment=np.repeat(np.arange(len(keys), dtype=np.int32), unit_counts),
        element=element_of,
        record=owner[element_of],
        fields=Groups(offsets_of(lengths), items.field[row]),
    )


class _Table:
    """A unit is an element with shared items, and its signature is the set of their numbers."""

    def __init__(self, items: _Items, numbers: Array, nodes: Array) -> None:
        """The items are in order of element, and `nodes` has the owner of each."""
        starts = run_starts(items.element)
        self.elements, unit = items.element[starts], np.cumsum(changes(items.element)) - 1
        order = order_by(unit, numbers)
        keys = pairs(unit[order], numbers[order])
        lasts = np.flatnonzero(np.roll(changes(keys), -1))  # of equal items, the last stands
        self._keys, self._rows, self._numbers = keys[lasts], order[lasts], numbers[order[lasts]]
        self._offsets = np.append(run_starts(self._keys >> 32), len(lasts)).data

        written, width = self._numbers.tobytes(), self._numbers.itemsize
        alike: dict[bytes, dict[int, int]] = defaultdict(dict)
        for number, (node, (start, end)) in enumerate(
            zip(nodes[starts].tolist(), pairwise(self._offsets), strict=True)
        ):
            alike[written[start * width : end * width]][node] = number
        self.alike = {frozenset(memoryview(each).cast("i")): units for each, units in alike.items()}
        """For each signature, the last unit of each node that has it."""

    def rows_of(self, unit: int) -> dict[int, int]:
        """For each of its items, the row."""
        at = slice(self._offsets[unit], self._offsets[unit + 1])
        return dict(zip(self._numbers[at].tolist(), self._rows[at].tolist(), strict=True))

    def find(self, units: Array, items: Array) -> Array:
        rows: Array = self._rows[self._keys.searchsorted(pairs(units, items))]
        return rows


def _items(documents: Documents, telling: Array) -> _Items:
    """Each field as an item of the elements above it. A repeated element is a subtree apart."""
    elements, fields = documents.elements, documents.fields
    names = documents.symbol_keys
    is_name = np.isin(fields.role, NAMING)
    is_named = documents.named_records()
    # A row with one telling field has no segment, and most rows are such.
    is_flat = documents.owners(is_named) == np.arange(len(is_named))
    is_flat &= ~flagged(documents.parent_records() + 1, len(is_named) + 1)[1:]
    is_flat &= elements.position[documents.record_element] > 0
    is_plain = is_flat & (np.bincount(fields.record[telling], minlength=len(is_flat)) < 2)
    is_kept = (fields.traits & (Trait.REFERENCE | Trait.ID) == 0) & ~is_plain[fields.record]
    row = np.flatnonzero(is_kept)
    at, branch = fields.element[row], np.full(len(row), -1, np.int32)
    path = fields.value_key[row] * _MIX + names[fields.attribute[row]]
    is_plain_leaf = np.bincount(fields.element, minlength=len(elements.tag))[at] == 1
    levels = []
    for level in range(_DEEPEST + 1):
        path = (path ^ (path >> 29)) * _MIX + names[elements.tag[at]]
        # A record's own name is who it is, not something that it shares.
        of_another = elements.record[at] != fields.record[row]
        # Two that hold one named record are linked through that, and need no segment to say so.
        is_telling = telling[row] & ~(of_another & is_named[fields.record[row]])
        items = _Items(at, row, path, branch, is_telling)
        levels.append(items.where((~is_name[row] | of_another) & ~(is_plain_leaf & (level == 0))))
        is_bottom = is_plain_leaf & (level == 0)
        going = (elements.parent[at] >= 0) & ((elements.position[at] == 0) | is_bottom)
        branch = np.where(is_bottom | (is_name[row] & ~of_another), -1, at)[going]
        row, at, path = row[going], elements.parent[at[going]], path[going]
        is_plain_leaf = is_plain_leaf[going]
    types = (np.int32, np.int32, np.int64, np.int32, bool)
    return _Items(*(joined((each[n] for each in levels), kind) for n, kind in enumerate(types)))


def _shared_sets(
    signatures: list[frozenset[int]], rarity: dict[int, int]
) -> dict[frozenset[int], set[frozenset[int]]]:
    """The sets of items that elements have in common, each with the signatures that include it."""
    groups: dict[tuple[int, int], list[frozenset[int]]] = defaultdict(list)
    for signature in signatures:
        rarest = sorted((rarity[item], item) for item in signature if item in rarity)
        for (_, one), (_, other) in combinations(rarest[:_MOST_PAIRED], 2):
            groups[one, other].append(signature)
    found: dict[frozenset[int], set[frozenset[int]]] = defaultdict(set)
    for group in dict.fromkeys(map(tuple, groups.values())):
        for segment in _common_parts(group):
            found[segment].update(each for each in group if segment <= each)
    return found


def _common_parts(group: tuple[frozenset[int], ...]) -> Iterator[frozenset[int]]:
    yield frozenset.intersection(*group)
    if len(group) <= _MOST_COMPARED:
        yield from group
        yield from (one & other for one, other in combinations(group, 2))
