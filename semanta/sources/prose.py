"""The words and codes of running text, as keys in which names can be looked for."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

import numpy as np

from semanta.model.names.keys import word_key
from semanta.model.roles import Role, is_address, is_note
from semanta.model.tables import Array, longs
from semanta.model.values import is_quotable, value_key
from semanta.model.words import fold
from semanta.sources.fields import Field

_LETTER = r"(?:[^\W_]|[\u0300-\u036f\u0900-\u0963\u0966-\u0dff])"
_WORD = re.compile(rf"{_LETTER}+(?:['’ʼ]{_LETTER}+)*")
_CODE = re.compile(r"(?<![\w/.-])(?=[\w./-]{0,40}\d)[^\W_]+(?:[./-][^\W_]+)*")
_PROSE_ROLES = (Role.PLAIN, Role.QUANTITY, Role.TITLE)


@dataclass(frozen=True)
class Tokens:
    """Stretches of the fields' texts, in order of field and place."""

    field: Array
    start: Array
    end: Array
    key: Array

    @classmethod
    def of(cls, rows: list[tuple[int, int, int, int]]) -> "Tokens":
        table = longs(rows).reshape(-1, 4)
        field, start, end = (table[:, column].astype(np.int32) for column in range(3))
        return cls(field, start, end, table[:, 3].copy())


def is_prose(field: Field) -> bool:
    """Whether a field is a sentence, a phrase or a list, which may have names within it.

    An address is left out, since streets are named after people.
    """
    if field.role not in _PROSE_ROLES or not (" " in field.text or ";" in field.text):
        return False
    parts = field.text.split(maxsplit=5)
    is_phrase = is_note(field.name) or (len(parts) > 2 and any(part[0].islower() for part in parts))
    return (is_phrase or len(parts) > 4 or ";" in field.text) and not is_address(field.path)


def tokens_of(texts: Iterable[tuple[int, str]]) -> tuple[Tokens, Tokens, Array]:
    """For each field's number and text: its words, its codes, and the words in small letters."""

    @cache
    def read(written: str) -> int:
        folded = fold(written)
        if written.islower():
            small.add(word_key(folded))
        return word_key(folded)

    words, codes = [], []
    small: set[int] = set()
    for field, text in texts:
        words += [(field, *found.span(), read(found[0])) for found in _WORD.finditer(text)]
        for found in _CODE.finditer(text):
            if is_quotable(found[0]):
                codes.append((field, found.start(), found.end(), value_key(found[0])))
    return Tokens.of(words), Tokens.of(codes), longs(sorted(small))
