"""The three table shapes that the index is made of. Each is a few flat arrays, fit for mapping."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from semanta.base.text.normalize import packed_keys

Array = NDArray[Any]

_MANY_ROWS = 500_000
"""With fewer, a kernel does not repay the time to load it."""


def ints(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.int32)


def longs(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.int64)


def keys_of(texts: Iterable[str]) -> Array:
    return longs(np.frombuffer(packed_keys(texts), "<i8"))


def joined(parts: Iterable[Array], dtype: Any = np.int32) -> Array:
    """Concatenate, also when there is nothing to concatenate."""
    return np.concatenate([np.empty(0, dtype), *parts]).astype(dtype, copy=False)


def read_only(array: Array) -> Array:
    """A kernel is compiled again for each mix of array types, and mapped arrays are read-only."""
    view = array.view()
    view.flags.writeable = False
    return view


def with_room(array: Array, size: int) -> Array:
    """The array, or a longer copy of it, with at least this many entries."""
    if size <= len(array):
        return array
    longer = np.empty((max(size, 2 * len(array)), *array.shape[1:]), array.dtype)
    longer[: len(array)] = array
    return longer


def offsets_of(lengths: ArrayLike) -> Array:
    return joined([longs([0]), np.cumsum(longs(lengths))], np.int64)


def ranges(starts: Array, lengths: Array) -> Array:
    """Every position of every range, in order.

    >>> ranges(ints([5, 0]), ints([2, 3])).tolist()
    [5, 6, 0, 1, 2]
    """
    offsets = offsets_of(lengths)
    positions: Array = np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], lengths)
    return positions


def pairs(high: Array, low: Array) -> Array:
    """Two columns of non-negative 32-bit numbers as one that sorts like the pair."""
    both: Array = (longs(high) << 32) | low
    return both


def run_starts(ordered: Array) -> Array:
    """Where each run of equal values begins."""
    return np.flatnonzero(changes(ordered))


def run_of(ordered: Sequence[int], value: int) -> slice:
    """Where a sorted column has this value. Most runs are short."""
    start = end = bisect_left(ordered, value)
    while end < len(ordered) and ordered[end] == value:
        if (end := end + 1) - start > 3:
            return slice(start, bisect_right(ordered, value, end))
    return slice(start, end)


def distinct(values: Array) -> Array:
    """Sorted distinct values. For integers, sorting is several times faster than `np.unique`."""
    ordered = np.sort(values)
    unique: Array = ordered[run_starts(ordered)]
    return unique


def sorted_above(packed: Array, low: int, high: int) -> Array:
    """Values of `high` bits, sorted. Those that are equal but for `low` bits are in order already.

    The given array is used up.
    """
    if len(packed) < _MANY_ROWS:
        packed.sort()
        return packed
    from semanta.base.arrays.radix_sort import sorted_by_bits

    return sorted_by_bits(packed, low, high)


def order_by(*columns: Array) -> Array:
    """The rows in order of some non-negative 32-bit columns. Equal ones keep their order.

    NumPy sorts numbers many times faster than it finds their order. So each pass sorts the rows
    themselves, under as many columns as fit beside them in 64 bits.

    >>> order_by(ints([2, 1, 2, 1]), ints([5, 7, 3, 7])).tolist()
    [1, 3, 2, 0]
    """
    count, order = len(columns[0]), None
    row_bits = count.bit_length()
    waiting = [(column, int(column.max(initial=0)).bit_length()) for column in columns]
    while waiting:
        packed, used = np.arange(count), row_bits
        while waiting and used + waiting[-1][1] < 64:
            column, bits = waiting.pop()
            packed |= np.left_shift(
                column if order is None else column[order], used, dtype=np.int64
            )
            used += bits
        packed = sorted_above(packed, row_bits, used)
        packed &= (1 << row_bits) - 1
        order = packed if order is None else order[packed]
    return longs([] if order is None else order)


def changes(*columns: Array) -> Array:
    """For each row, whether it differs from the one before."""
    flags = np.zeros(len(columns[0]), bool)
    flags[:1] = True
    for column in columns:
        flags[1:] |= column[1:] != column[:-1]
    return flags


def common(one: Array, other: Array) -> Array:
    """The values in both arrays, each of which has distinct ones. They are in rising order."""
    if len(one) == 1 and len(other) == 1:
        return one[: one.item() == other.item()]
    return np.intersect1d(one, other, assume_unique=True)


def renumbered(values: Array) -> tuple[Array, Array]:
    """Number the distinct values in order of appearance. Also gives where each first appears.

    >>> [part.tolist() for part in renumbered(ints([9, 4, 9, 7]))]
    [[0, 1, 0, 2], [0, 1, 3]]
    """
    if not len(values):
        return ints([]), longs([])
    order = np.argsort(values)
    starts = run_starts(values[order])
    firsts = np.minimum.reduceat(order, starts)
    is_first = np.zeros(len(values), bool)
    is_first[firsts] = True
    numbers = np.empty(len(values), np.int32)
    numbers[order] = np.repeat(
        (np.cumsum(is_first) - 1)[firsts], np.diff(starts, append=len(order))
    )
    return numbers, np.flatnonzero(is_first)


@dataclass(frozen=True)
class Columns:
    """A dataclass of arrays, of which questions read a few entries."""

    @cached_property
    def _views(self) -> Any:
        """One for each field. They give plain numbers, several times as fast as arrays do."""
        return tuple(memoryview(getattr(self, each.name)) for each in fields(self))


@dataclass(frozen=True)
class Strings(Columns):
    """A list of texts as one run of UTF-8."""

    data: Array
    offsets: Array

    @classmethod
    def of(cls, texts: Iterable[str]) -> Self:
        listed = list(texts)
        whole = "".join(listed)
        lengths = map(len, listed if whole.isascii() else map(str.encode, listed))
        data = np.frombuffer(whole.encode(), np.uint8)
        return cls(data, offsets_of(np.fromiter(lengths, np.int64, len(listed))))

    @classmethod
    def concatenate(cls, parts: Sequence["Strings"]) -> Self:
        if len(parts) == 1:
            return cls(parts[0].data, parts[0].offsets)
        lengths = joined((np.diff(part.offsets) for part in parts), np.int64)
        return cls(joined((part.data for part in parts), np.uint8), offsets_of(lengths))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> str:
        data, offsets = self._views
        return str(data[offsets[row] : offsets[row + 1]], "utf-8")

    def kept(self, keep: Array) -> "Strings":
        """The texts whose flag in `keep` is set."""
        if keep.all():
            return self
        lengths = np.diff(self.offsets)
        return Strings(self.data[np.repeat(keep, lengths)], offsets_of(lengths[keep]))

    def starting_with(self, prefix: str) -> Array:
        """The rows whose text begins so."""
        wanted = prefix.encode(errors="replace")
        rows = np.flatnonzero(np.diff(self.offsets) >= len(wanted))
        for at in reversed(range(len(wanted))):  # namespaces differ most towards their end
            rows = rows[self.data[self.offsets[rows] + at] == wanted[at]]
        return rows

    def part(self, start: int, end: int) -> "Strings":
        offsets = self.offsets[start : end + 1]
        return Strings(self.data[offsets[0] : offsets[-1]], offsets - offsets[0])

    def tolist(self) -> list[str]:
        data, bounds = self.data.tobytes(), pairwise(self.offsets.tolist())
        if data.isascii():
            whole = data.decode()
            return [whole[start:end] for start, end in bounds]
        return [data[start:end].decode() for start, end in bounds]


@dataclass(frozen=True)
class Groups(Columns):
    """For each small number, the rows that have it, in rising order."""

    offsets: Array
    rows: Array

    @classmethod
    def of(cls, numbers: Array, count: int) -> Self:
        return cls(offsets_of(np.bincount(numbers, minlength=count)), ints(order_by(numbers)))

    def __getitem__(self, number: int) -> Array:
        offsets = self._views[0]
        if not 0 <= number < len(offsets) - 1:
            return self.rows[:0]
        return self.rows[offsets[number] : offsets[number + 1]]

    def few(self, number: int) -> Sequence[int]:
        """The same rows, as plain numbers."""
        offsets, rows = self._views
        return rows[offsets[number] : offsets[number + 1]] if 0 <= number < len(offsets) - 1 else ()

    def numbers(self) -> Array:
        """For each of `rows`, the number that has it."""
        return ints(np.repeat(np.arange(len(self.offsets) - 1), np.diff(self.offsets)))

    def gather(self, numbers: ArrayLike) -> Array:
        """The rows of all these numbers. One that is out of range has none."""
        wanted = longs(numbers)
        wanted = wanted[(wanted >= 0) & (wanted < len(self.offsets) - 1)]
        starts = self.offsets[wanted]
        rows: Array = self.rows[ranges(starts, self.offsets[wanted + 1] - starts)]
        return rows


@dataclass(frozen=True)
class Lookup(Columns):
    """For each 64-bit key, the numbers filed under it, in the order given."""

    keys: Array
    numbers: Array

    @classmethod
    def of(cls, keys: ArrayLike, numbers: ArrayLike | None = None) -> Self:
        """Without `numbers`, each key's own position is filed."""
        keys = longs(keys)
        order = order_by((keys >> 32) + (1 << 31), keys & 0xFFFFFFFF)
        return cls(keys[order], ints(order) if numbers is None else ints(numbers)[order])

    def __getitem__(self, key: int) -> Array:
        return self.numbers[run_of(self._views[0], key)]

    def first(self, keys: ArrayLike) -> Array:
        """For each key, the first number filed under it, or -1."""
        wanted = longs(keys)
        if not len(self.keys):
            return np.full(len(wanted), -1, np.int32)
        at = np.minimum(self.keys.searchsorted(wanted), len(self.keys) - 1)
        return ints(np.where(self.keys[at] == wanted, self.numbers[at], -1))
