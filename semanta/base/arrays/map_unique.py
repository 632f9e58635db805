"""Applying a rule to whole columns, by asking it once for each distinct case."""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, run_starts

_SMALL_TABLE = 1 << 16


class Symbols(dict[str, int]):
    """Tags, attributes, paths and languages, numbered as they come. The first is empty."""

    def __init__(self) -> None:
        super().__init__({"": 0})
        self.texts = [""]

    def __missing__(self, symbol: str) -> int:
        self[symbol] = number = len(self.texts)
        self.texts.append(symbol)
        return number

    def ask(self, rule: Callable[..., Any], *columns: Array, dtype: type = bool) -> Array:
        """The rule's answer for each row. It is given the texts of symbols, and flags as such."""
        numbers, rows = cases(*columns)
        given = [
            column[rows].tolist()
            if column.dtype == bool
            else map(self.texts.__getitem__, column[rows].tolist())
            for column in columns
        ]
        answers: Array = np.fromiter(map(rule, *given), dtype, len(rows))[numbers]
        return answers

    def derive(self, rule: Callable[..., str], *columns: Array) -> Array:
        """Like `ask`, for a rule that gives a symbol."""
        return self.ask(lambda *given: self[rule(*given)], *columns, dtype=np.int32)


def cases(*columns: Array) -> tuple[Array, Array]:
    """Number the distinct rows of non-negative columns. Also gives the first row of each.

    >>> [part.tolist() for part in cases(ints([7, 2, 7, 7]), ints([1, 1, 0, 1]))]
    [[2, 0, 1, 2], [1, 2, 0]]
    """
    count = len(columns[0])
    keys, size = np.zeros(count, np.int32), 1
    for column in columns:
        width = int(column.max(initial=0)) + 1
        if size > count and size * width > _SMALL_TABLE:
            keys, size = _without_gaps(keys, size)
        size *= width
        keys = keys.astype(np.int64 if size >> 31 else np.int32, copy=False)
        keys *= width
        keys += column
    keys, size = _without_gaps(keys, size)
    return keys, first_rows(keys, size)


def _without_gaps(keys: Array, size: int) -> tuple[Array, int]:
    if size <= max(_SMALL_TABLE, 4 * len(keys)):
        present = np.flatnonzero(flagged(keys, size))
        table = np.empty(size, np.int32)
        table[present] = np.arange(len(present))
        return table[keys], len(present)
    present = distinct(keys)
    return ints(present.searchsorted(keys)), len(present)


def first_rows(numbers: Array, count: int) -> Array:
    """For each number below `count`, the first row that has it, or the number of rows."""
    firsts = np.full(count, len(numbers), np.int32)
    np.minimum.at(firsts, numbers, np.arange(len(numbers), dtype=np.int32))
    return firsts


def flagged(numbers: Array, count: int) -> Array:
    """For each number below `count`, whether it is among these."""
    flags = np.zeros(count, bool)
    flags[numbers] = True
    return flags


def among(keys: Array, ordered: Array) -> Array:
    """Whether each hash is one of these sorted ones. The work does not grow with their number."""
    rows = np.arange(len(keys) if len(ordered) else 0)
    if 0 < len(ordered) < len(keys):  # a table of their low bits spares most of the searches
        mask = (16 << len(ordered).bit_length()) - 1
        rows = np.flatnonzero(flagged(ordered & mask, mask + 1)[keys & mask])
    at = np.minimum(ordered.searchsorted(keys[rows]), len(ordered) - 1)
    return flagged(rows[ordered[at] == keys[rows]], len(keys))


def in_order(keys: Iterable[int]) -> Array:
    return np.sort(np.fromiter(keys, np.int64))


def rows_where(flags: Array) -> Array:
    return ints(np.flatnonzero(flags))


def places(ordered: Array) -> tuple[Array, Array]:
    """Each value's place in its run of equal values, from 0, and the length of that run."""
    starts = ints(run_starts(ordered))
    lengths = ints(np.diff(starts, append=len(ordered)))
    within = np.arange(len(ordered), dtype=np.int32) - np.repeat(starts, lengths)
    return within, np.repeat(lengths, lengths)
