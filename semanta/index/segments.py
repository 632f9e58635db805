"""Matching segments: subtrees that several records share in structure and values.

An item is a value with its path below some element, and that element's tag. Elements are grouped
by the hashes of pairs of items, so only those that share at least two are ever compared.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

import numpy as np

from semanta.index.documents import Documents
from semanta.model.roles import NAMING
from semanta.model.tables import (
    Array,
    Groups,
    Lookup,
    distinct,
    ints,
    joined,
    longs,
    offsets_of,
    pairs,
    renumbered,
    run_starts,
)
from semanta.model.words import key
from semanta.sources.records import Trait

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
    """The nearest record at or above the element that has a name; failing that, the nearest."""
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


class _Unit(NamedTuple):
    element: int
    node: int
    rows: dict[int, int]
    """For each item, its row in the table."""


def find_segments(documents: Documents, record_node: Array, telling: Array) -> Segments:
    """`telling` says for each field whether sharing it alone would be a link."""
    owner = documents.owners(documents.named_records())[documents.elements.record]
    items = _items(documents, telling)
    numbers, firsts = renumbered(items.key)
    holders = np.bincount(
        distinct(pairs(numbers, record_node[owner[items.element]])) >> 32, minlength=len(firsts)
    )
    shared = holders[numbers] > 1
    enough = np.bincount(items.element[shared & items.telling], minlength=len(owner)) > 1
    rows = np.flatnonzero(shared & enough[items.element])
    rows = rows[np.argsort(items.element[rows], kind="stable")]
    items, number_list = items.where(rows), numbers[rows].tolist()

    alike: dict[frozenset[int], list[_Unit]] = defaultdict(list)
    starts = run_starts(items.element).tolist()
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        element = int(items.element[start])
        own = dict(zip(number_list[start:end], range(start, end), strict=True))
        alike[frozenset(own)].append(_Unit(element, int(record_node[owner[element]]), own))
    rarity = {n: int(holders[n]) for n in distinct(numbers[rows][items.telling]).tolist()}

    keys: list[int] = []
    holdings, field_rows = [], []
    branches, item_keys = items.branch.tolist(), items.key.tolist()
    values = documents.fields.value_key[items.field].tolist()
    for segment, signatures in _shared_sets(list(alike), rarity).items():
        units = {unit.node: unit for each in sorted(signatures, key=sorted) for unit in alike[each]}
        first = next(iter(units.values()))
        within = {branches[first.rows[item]] for item in segment if item in rarity}
        if len(units) < 2 or (len(within) == 1 and within != {-1}):  # that child has it all
            continue
        if len({values[first.rows[item]] for item in segment if item in rarity}) < 2:
            continue  # one value in two fields
        for unit in sorted(units.values()):
            holdings.append((len(keys), unit.element))
            field_rows.append(
                [
                    row
                    for _, row in sorted((item not in rarity, unit.rows[item]) for item in segment)
                ]
            )
        keys.append(key(str(sorted(item_keys[first.rows[item]] for item in segment))))
    segment_of, element_of = ints(holdings).reshape(-1, 2).T
    in_order = items.field[ints([row for each in field_rows for row in each])]
    return Segments(
        keys=longs(keys),
        by_key=Lookup.of(keys),
        segment=segment_of,
        element=element_of,
        record=owner[element_of],
        fields=Groups(offsets_of(list(map(len, field_rows))), in_order),
    )


def _items(documents: Documents, telling: Array) -> _Items:
    """Each field as an item of the elements above it. A repeated element is a subtree apart."""
    elements, fields = documents.elements, documents.fields
    names = documents.symbol_keys
    is_name = np.isin(fields.role, NAMING)
    is_named, is_first_name = documents.named_records(), np.zeros(len(is_name), bool)
    is_first_name[documents.names.field[run_starts(documents.names.record)]] = True
    row = np.flatnonzero(fields.traits & (Trait.REFERENCE | Trait.ID) == 0)
    at, branch = fields.element[row], np.full(len(row), -1, np.int32)
    path = fields.value_key[row] * _MIX + names[fields.attribute[row]]
    is_plain_leaf = np.bincount(fields.element, minlength=len(elements.tag))[at] == 1
    levels = []
    for level in range(_DEEPEST + 1):
        path = (path ^ (path >> 29)) * _MIX + names[elements.tag[at]]
        # A record's own name is who it is, not something that it shares.
        of_another = elements.record[at] != fields.record[row]
        # Whatever else a named record holds goes with its name, so they are one fact.
        is_telling = np.where(
            of_another & is_named[fields.record[row]], is_first_name[row], telling[row]
        )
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
