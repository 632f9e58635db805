"""Cutting text into words, the same way for what is indexed and for what is typed."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from semanta.base.text.normalize import without_marks, words

_ASCII_WORD = re.compile(r"[a-z0-9]+")
_LONGEST_WORD = 200
_LONGEST_CODE, _DIGITS_OF_A_CODE = 50, 7
_DIGITS = re.compile(r"\d[\d ().-]{5,30}\d")
_JOINED = re.compile(r"[^\W_]+(?:[-./:_][^\W_]+)+")
# Han, kana, Thai, Lao, Tibetan, Myanmar and Khmer put no spaces between words, and Korean none
# before particles. Each of their characters is a word, and a run of them is sought as a phrase.
_UNSPACED = re.compile(
    "[\u0e00-\u109f\u1780-\u17ff\u2e80-\u2fdf\u3005-\u3007\u3040-\u31ff\u3400-\u9fff"
    "\uac00-\ud7af\uf900-\ufaff\uff66-\uff9f\U00020000-\U0003ffff]"
)
_WORD_SHAPE = re.compile(r"um*|a[am]*")


class _Shapes(dict[int, str]):
    """A translation table: `u` for an unspaced character, `a` for a letter, `m` for a mark."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        if category[0] == "M" or character in "ﾞﾟ" or (category == "Cf" and character != "\u200b"):
            self[code] = "m"
        elif category[0] in "LN" and character != "ʼ":
            self[code] = "u" if _UNSPACED.match(character) else "a"
        else:
            self[code] = " "
        return self[code]


_SHAPES = _Shapes()


class Token(NamedTuple):
    start: int
    end: int
    word: str
    """Without case or accents."""
    spelt: str
    """Without case. Stemmers need the accents."""
    is_unspaced: bool


@lru_cache(maxsize=65_536)
def _forms(written: str) -> tuple[str, str]:
    plain = without_marks(written[:_LONGEST_WORD])
    spelt = unicodedata.normalize("NFKC", plain).lower().replace(" ", "")
    return "".join(words(spelt)) or spelt, spelt


def tokens(text: str) -> Iterator[Token]:
    """An apostrophe parts words, so that "l'Université" has the word "université".

    >>> [token.word for token in tokens("L'Université de 東京")]
    ['l', 'universite', 'de', '東', '京']
    """
    for found in _WORD_SHAPE.finditer(text.translate(_SHAPES)):
        start, end = found.span()
        yield Token(start, end, *_forms(text[start:end]), found[0][0] == "u")


def composed(text: str) -> str:
    """The form in which texts are cut. Some systems store Korean syllables as their letters."""
    return unicodedata.normalize("NFC", text)


def indexed_forms(text: str) -> tuple[list[str], list[str]]:
    """The `word` and the `spelt` of each token."""
    if text.isascii():
        found = [word[:_LONGEST_WORD] for word in _ASCII_WORD.findall(text.lower())]
        return found, found
    cut = list(tokens(composed(text)))
    return [token.word for token in cut], [token.spelt for token in cut]


def is_code(parts: Sequence[str]) -> bool:
    """Whether words with only punctuation between them are one date, number or set of initials."""
    are_initials = all(len(part) == 1 for part in parts)
    return len(parts) > 1 and (are_initials or sum(map(str.isdigit, "".join(parts))) > 3)


def is_long_code(text: str) -> bool:
    """Whether a text is like a phone or account number, which anyone may space differently."""
    if len(text) > _LONGEST_CODE:
        return False
    digits = sum(map(str.isdigit, text))
    return digits >= _DIGITS_OF_A_CODE and digits > sum(map(str.isalpha, text))


def codes(text: str) -> set[str]:
    """The dates, numbers and initials in a text, each without its punctuation.

    >>> sorted(codes("The U.S.A. has had (+999) 555 0142 since 1809-02-12."))
    ['18090212', '9995550142', 'usa']
    """
    spaced = filter(is_long_code, [text, *_DIGITS.findall(text)])
    pieces = (indexed_forms(piece)[0] for piece in (*_JOINED.findall(text), *spaced))
    return {"".join(parts) for parts in pieces if is_code(parts)}
