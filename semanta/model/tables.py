"""The three table shapes that the index is made of. Each is a few flat arrays, fit for mapping."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def ints(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.int32)


def longs(values: ArrayLike) -> Array:
    return np.asarray(values, dtype=np.int64)


def joined(parts: Iterable[Array], dtype: Any = np.int32) -> Array:
    """Concatenate, also when there is nothing to concatenate."""
    return np.concatenate([np.empty(0, dtype), *parts]).astype(dtype, copy=False)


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
    starts = np.ones(len(ordered), bool)
    starts[1:] = ordered[1:] != ordered[:-1]
    return np.flatnonzero(starts)


def distinct(values: Array) -> Array:
    """Sorted distinct values. For integers, sorting is several times faster than `np.unique`."""
    ordered = np.sort(values)
    unique: Array = ordered[run_starts(ordered)]
    return unique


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
class Strings:
    """A list of texts as one run of UTF-8."""

    data: Array
    offsets: Array

    @classmethod
    def of(cls, texts: Iterable[str]) -> Self:
        encoded = [text.encode() for text in texts]
        data = np.frombuffer(b"".join(encoded), np.uint8)
        return cls(data, offsets_of(list(map(len, encoded))))

    @classmethod
    def concatenate(cls, parts: Sequence["Strings"]) -> Self:
        lengths = joined((np.diff(part.offsets) for part in parts), np.int64)
        return cls(joined((part.data for part in parts), np.uint8), offsets_of(lengths))

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def __getitem__(self, row: int) -> str:
        return self.data[self.offsets[row] : self.offsets[row + 1]].tobytes().decode()

    def kept(self, keep: Array) -> "Strings":
        """The texts whose flag in `keep` is set."""
        lengths = np.diff(self.offsets)
        return Strings(self.data[np.repeat(keep, lengths)], offsets_of(lengths[keep]))

    def starting_with(self, prefix: str) -> Array:
        """The rows whose text begins so."""
        wanted = prefix.encode(errors="replace")
        rows = np.flatnonzero(np.diff(self.offsets) >= len(wanted))
        for at in reversed(range(len(wanted))):  # namespaces differ most towards their end
            rows = rows[self.data[self.offsets[rows] + at] == wanted[at]]
        return rows

    def tolist(self) -> list[str]:
        data = self.data.tobytes()
        return [data[start:end].decode() for start, end in pairwise(self.offsets.tolist())]


@dataclass(frozen=True)
class Groups:
    """For each small number, the rows that have it, in rising order."""

    offsets: Array
    rows: Array

    @classmethod
    def of(cls, numbers: Array, count: int) -> Self:
        rows = np.sort(pairs(numbers, np.arange(len(numbers)))) & 0xFFFFFFFF
        return cls(offsets_of(np.bincount(numbers, minlength=count)), ints(rows))

    def __getitem__(self, number: int) -> Array:
        if not 0 <= number < len(self.offsets) - 1:
            return self.rows[:0]
        return self.rows[self.offsets[number] : self.offsets[number + 1]]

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
class Lookup:
    """For each 64-bit key, the numbers filed under it, in the order given."""

    keys: Array
    numbers: Array

    @classmethod
    def of(cls, keys: ArrayLike, numbers: ArrayLike | None = None) -> Self:
        """Without `numbers`, each key's own position is filed."""
        order = np.argsort(longs(keys), kind="stable")
        return cls(longs(keys)[order], ints(order) if numbers is None else ints(numbers)[order])

    def __getitem__(self, key: int) -> Array:
        return self.numbers[self.keys.searchsorted(key) : self.keys.searchsorted(key, "right")]

    def first(self, keys: ArrayLike) -> Array:
        """For each key, the first number filed under it, or -1."""
        wanted = longs(keys)
        if not len(self.keys):
            return np.full(len(wanted), -1, np.int32)
        at = np.minimum(self.keys.searchsorted(wanted), len(self.keys) - 1)
        return ints(np.where(self.keys[at] == wanted, self.numbers[at], -1))
