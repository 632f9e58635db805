"""The words and codes of running text, as keys in which names can be looked for."""

import re
from array import array
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from semanta.base.arrays.columnar import Array, ints, offsets_of, ranges
from semanta.base.arrays.map_unique import cases
from semanta.base.names.blocking_keys import word_key
from semanta.base.text.field_roles import Role, is_address, is_note
from semanta.base.text.normalize import fold
from semanta.base.text.value_types import is_quotable, value_key
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.fields import FoundFields
from semanta.ingest.records.string_pool import Look

_LETTER = r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0963\u0966-\u0dff])"
_WORD = re.compile(rf"{_LETTER}+(?:['’ʼ]{_LETTER}+)*")
_CODE = re.compile(r"(?<![\w/.-])(?=[\w./-]{0,40}\d)[^\W_]+(?:[./-][^\W_]+)*")
_DIGIT = re.compile(r"\d")
_PROSE_ROLES = (Role.PLAIN, Role.QUANTITY, Role.TITLE)


@dataclass(frozen=True)
class Tokens:
    """Stretches of the fields' texts, in order of field and place."""

    field: Array
    start: Array
    end: Array
    key: Array


def are_prose(outline: ElementTable, fields: FoundFields) -> Array:
    """Whether each field is a sentence, a phrase or a list, which may have names within it.

    An address is left out, since streets are named after people.
    """
    look, ask = outline.texts.column("look", fields.text), outline.symbols.ask
    is_phrase = (look & Look.WORDY > 0) | ((look & Look.SPACED > 0) & ask(is_note, fields.name))
    found: Array = is_phrase & fields.having(*_PROSE_ROLES) & ~ask(is_address, fields.path)
    return found


@lru_cache(maxsize=1 << 16)
def _read_word(written: str) -> int:
    """Its key, and in the lowest bit whether it is in small letters."""
    return word_key(fold(written)) << 1 | written.islower()


def find_tokens(
    outline: ElementTable, fields: FoundFields, rows: Array
) -> tuple[Tokens, Tokens, Array]:
    """These fields' words, their codes, and whether each word is in small letters."""
    which, firsts = cases(fields.text[rows])
    words, codes, word_counts, code_counts = array("q"), array("q"), array("q"), array("q")
    for text in outline.texts.each(fields.text[rows[firsts]]):
        before = len(words), len(codes)
        for found in _WORD.finditer(text):
            start, end = found.span()
            words.extend((start << 32 | end, _read_word(found[0])))
        for found in _CODE.finditer(text) if _DIGIT.search(text) else ():
            if is_quotable(found[0]):
                codes.extend((found.start() << 32 | found.end(), value_key(found[0])))
        word_counts.append((len(words) - before[0]) // 2)
        code_counts.append((len(codes) - before[1]) // 2)

    def spread(table: "array[int]", lengths: "array[int]") -> Tokens:
        counts = np.frombuffer(lengths, np.int64)
        chosen = ranges(offsets_of(counts)[which], counts[which])
        span, key = (column[chosen] for column in np.frombuffer(table, np.int64).reshape(-1, 2).T)
        field = np.repeat(ints(rows), counts[which])
        return Tokens(field, ints(span >> 32), ints(span & 0xFFFFFFFF), key)

    tokens = spread(words, word_counts)
    is_small = tokens.key & 1 > 0
    np.right_shift(tokens.key, 1, out=tokens.key)
    return tokens, spread(codes, code_counts), is_small
