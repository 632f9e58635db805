"""The words and keys of very many names, a block at a time.

`model.words` says what they are. It is asked about the unusual texts, and the plain ASCII ones
get the same answers from operations on whole blocks of bytes.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from string import ascii_letters, digits
from typing import Self

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, ints, joined, keys_of, offsets_of, ranges
from semanta.base.text.normalize import last_part, words

_BLOCK = 100_000
_SPACE, _UNDERSCORE = b" _"


def _among(characters: str) -> Array:
    return np.isin(np.arange(256), list(characters.encode()))


_IN_WORD = _among(ascii_letters + digits)
_IN_PLAIN_PART = _among(ascii_letters + digits + "._-")
_CUTS = _among("/#")
_LOWERED = np.where(_IN_WORD, list(bytes(range(256)).lower()), _SPACE).astype(np.uint8)


@dataclass(frozen=True)
class Spelling:
    keys: Array
    """The `name_key` of each text."""
    is_alphabetic: Array
    word_keys: Array
    word_rows: Array
    """Each word of the texts that have several, and its text."""

    @classmethod
    def of(cls, texts: Strings) -> Self:
        keys, is_alphabetic, word_keys, counts = [], [], [], []
        for start in range(0, len(texts), _BLOCK):
            block = texts.part(start, start + _BLOCK)
            worded = _worded(block)
            folded = [text.replace(" ", "") for text in worded]
            is_alphabetic.append(np.fromiter(map(str.isalpha, folded), bool))
            if not all(folded):
                folded = [text or block[row].strip() for row, text in enumerate(folded)]
            keys.append(keys_of(folded))
            split = [text.split() if " " in text else () for text in worded]
            counts.append(count := np.fromiter(map(len, split), np.int32))
            count[count == 1] = 0
            numbers: dict[str, int] = {}
            each = [numbers.setdefault(w, len(numbers)) for s in split if len(s) > 1 for w in s]
            word_keys.append(keys_of(numbers)[ints(each)])
        return cls(
            joined(keys, np.int64),
            joined(is_alphabetic, bool),
            joined(word_keys, np.int64),
            np.repeat(np.arange(len(texts), dtype=np.int32), joined(counts)),
        )


def _worded(texts: Strings) -> list[str]:
    """The `words` of each text, with spaces between and maybe around them."""
    worded = Strings(_LOWERED[texts.data], texts.offsets).tolist()
    for row in _rows_with(texts, (texts.data > 127) | (texts.data == ord("'"))):
        worded[row] = " ".join(words(texts[row]))
    return worded


def _rows_with(texts: Strings, flagged: Array) -> Iterator[int]:
    """Those that have a flagged byte."""
    yield from np.unique(texts.offsets.searchsorted(np.flatnonzero(flagged), "right") - 1).tolist()


def last_parts(iris: Strings, rows: Array) -> Strings:
    """The `last_part` of these IRIs."""
    blocks = (rows[start : start + _BLOCK] for start in range(0, len(rows), _BLOCK))
    return Strings.concatenate([_last_parts(iris, block) for block in blocks])


def _last_parts(iris: Strings, rows: Array) -> Strings:
    data, first, end = iris.data, iris.offsets[rows], iris.offsets[rows + 1]
    start, going = end.copy(), np.flatnonzero(end > first)
    while len(going):
        going = going[_IN_PLAIN_PART[data[start[going] - 1]]]
        start[going] -= 1
        going = going[start[going] > first[going]]
    is_plain = (first < start) & (start < end) & _CUTS[data[start - 1]]
    is_plain &= (data[np.minimum(start, end - 1)] != _UNDERSCORE) & (data[end - 1] != _UNDERSCORE)
    cut = data[ranges(start, end - start)]
    cut[cut == _UNDERSCORE] = _SPACE
    parts = Strings(cut, offsets_of(end - start))
    if is_plain.all():
        return parts
    listed = parts.tolist()
    for at in np.flatnonzero(~is_plain).tolist():
        listed[at] = last_part(iris[rows[at]])
    return Strings.of(listed)
