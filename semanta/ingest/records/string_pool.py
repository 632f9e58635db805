"""The texts of documents, each kept and read once however often it occurs."""

import re
import struct
from array import array
from collections.abc import Callable, Iterator
from enum import IntEnum
from itertools import accumulate, pairwise
from typing import Any

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, offsets_of, ranges
from semanta.base.arrays.map_unique import cases
from semanta.base.names.parser import could_be_a_name
from semanta.base.text.normalize import key
from semanta.base.text.value_types import Shape, read_value

_MOST_REMEMBERED = 1 << 18
_LONGEST_REMEMBERED = 200
_BLOCK = 1 << 14
_INDENTED = re.compile(r"\n[ \t]")
_READING = np.dtype(
    [("name_key", "i8"), ("value_key", "i8"), ("iri_key", "i8"), ("shape", "i4"), ("look", "i4")]
)
_pack = struct.Struct("=qqqii").pack


class Look(IntEnum):
    """Bits for what the rules ask of a text."""

    NAMELIKE = 1
    DISTINCTIVE = 2
    PLACEHOLDER = 4
    SPACED = 8
    WORDY = 16
    """It reads as a phrase or a list, whatever its field is called."""


class Readings(dict[str, bytes]):
    """What recent texts were read as. The documents of one workspace repeat each other."""

    def __missing__(self, text: str) -> bytes:
        plain = text if text.isprintable() and "  " not in text else _evenly_spaced(text)
        name_key, value_key, shape, distinctive, placeholder = read_value(plain)
        look = (shape is Shape.TEXT and could_be_a_name(plain)) + 2 * distinctive + 4 * placeholder
        if " " in plain:
            iri_key, look = 0, look + 8 + 16 * _is_wordy(plain)
        else:
            iri_key, look = _iri_key(plain), look + 16 * (";" in plain)
        reading = _pack(name_key, value_key, iri_key, shape, look)
        if len(text) <= _LONGEST_REMEMBERED:
            if len(self) > _MOST_REMEMBERED:
                self.clear()
            self[text] = reading
        return reading


def _evenly_spaced(text: str) -> str:
    r"""Wrapped lines and other kinds of space become one space. A list, one on each line, stays.

    >>> _evenly_spaced("Ada\n    K.\xa0Lund"), _evenly_spaced("Ada Lund\nBo Holm")
    ('Ada K. Lund', 'Ada Lund\nBo Holm')
    """
    lines = [line.split() for line in text.splitlines() if line.strip()]
    is_list = all(len(words) > 1 for words in lines) and not _INDENTED.search(text)
    return ("\n" if is_list else " ").join(map(" ".join, lines))


def _is_wordy(text: str) -> bool:
    parts = text.split(maxsplit=5)
    if len(parts) > 4 or ";" in text:
        return True
    return len(parts) > 2 and any(part[0].islower() for part in parts)


def _iri_key(text: str) -> int:
    if ":" in text and text[0].isalpha():
        return key(text)
    return key(f"mailto:{text}") if "@" in text else 0


class StringPool:
    """Stripped texts by number. 0 is the empty one. In a large file, one may have two numbers."""

    def __init__(self, readings: Readings) -> None:
        self._readings = readings
        self._numbers: dict[str | None, int] = {}
        self._data, self._offsets = bytearray(), array("q", [0, 0])
        self._read = bytearray(readings[""])

    def add(self, written: list[str | None]) -> Array:
        """The number of each."""
        numbers, fresh, count = self._numbers, [], len(self) - 1
        if len(numbers) > _MOST_REMEMBERED:
            numbers.clear()
        for each in dict.fromkeys(written):
            if each not in numbers:
                if each and (text := each.strip()):
                    fresh.append(text)
                    numbers[each] = count = count + 1
                else:
                    numbers[each] = 0
        encoded = list(map(str.encode, fresh))
        self._offsets.extend(accumulate(map(len, encoded), initial=self._offsets.pop()))
        self._data += b"".join(encoded)
        self._read += b"".join(map(self._readings.__getitem__, fresh))
        return np.fromiter(map(numbers.__getitem__, written), np.int32, len(written))

    def __len__(self) -> int:
        return len(self._offsets) - 1

    def __getitem__(self, number: int) -> str:
        return self._data[self._offsets[number] : self._offsets[number + 1]].decode()

    def each(self, numbers: Array) -> Iterator[str]:
        data, offsets = self._data, self._offsets
        for start in range(0, len(numbers), _BLOCK):
            block = numbers[start : start + _BLOCK].tolist()
            yield from [data[offsets[each] : offsets[each + 1]].decode() for each in block]

    def ask(self, rule: Callable[[str], Any], numbers: Array, dtype: type = bool) -> Array:
        """The rule's answer for each of these texts."""
        which, firsts = cases(numbers)
        found: Array = np.fromiter(map(rule, self.each(numbers[firsts])), dtype, len(firsts))[which]
        return found

    def column(self, name: str, numbers: Array) -> Array:
        """Their `name_key`, `value_key`, `iri_key`, `shape` or `look`."""
        found: Array = np.frombuffer(self._read, _READING)[name][numbers]
        return found

    def look(self, look: Look, numbers: Array) -> Array:
        found: Array = self.column("look", numbers) & look > 0
        return found

    def strings(self, numbers: Array) -> Strings:
        whole = Strings(np.frombuffer(self._data, np.uint8), np.frombuffer(self._offsets, np.int64))
        return taken(whole, numbers)


def taken(strings: Strings, rows: Array) -> Strings:
    """These rows' texts. They go a block at a time, since a byte's address is eight bytes."""
    offsets = offsets_of(strings.offsets[1:][rows] - strings.offsets[rows])
    data = np.empty(offsets[-1], np.uint8)
    for start, end in pairwise([*range(0, len(rows), _BLOCK), len(rows)]):
        places = ranges(strings.offsets[rows[start:end]], np.diff(offsets[start : end + 1]))
        data[offsets[start] : offsets[end]] = strings.data[places]
    return Strings(data, offsets)
