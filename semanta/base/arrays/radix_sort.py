"""Radix sorting. Its time is linear, and on millions of rows a third to a tenth of NumPy's."""

import numpy as np
from numpy.typing import NDArray

from semanta.base.arrays.jit import kernel

Integers = NDArray[np.int64]
_WIDEST_DIGIT = 11


@kernel
def _deal(values: Integers, dealt: Integers, shift: int, places: Integers) -> None:
    """Copy the values in order of one digit, which has as many values as there are `places`."""
    mask, start = len(places) - 1, 0
    places[:] = 0
    for value in values:
        places[np.uint64(value >> shift & mask)] += 1
    for digit in range(len(places)):
        places[digit], start = start, start + places[digit]
    for value in values:
        at = np.uint64(value >> shift & mask)
        dealt[np.uint64(places[at])] = value
        places[at] += 1


def sorted_by_bits(values: Integers, low: int, high: int) -> Integers:
    """Non-negative 64-bit values below 2^high, in stable order of their bits from `low` up.

    The given array is used as scratch.
    """
    passes = -((low - high) // _WIDEST_DIGIT) or 1
    width = -((low - high) // passes)
    spare, places = np.empty_like(values), np.empty(1 << width, np.int64)
    for number in range(passes):
        _deal(values, spare, low + number * width, places)
        values, spare = spare, values
    return values
