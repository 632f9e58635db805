"""From the words as they are typed to the terms that texts must have."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rapidfuzz.distance import OSA

from semanta.model import limits
from semanta.model.errors import InvalidQuery
from semanta.model.phrases import quoted
from semanta.search.languages import is_stop_word, stemmer
from semanta.search.tokens import Token, composed, tokens

_PIECES = re.compile(r'["“”„«]([^"“”»]*)["“”»]|([^\s"“”„«]+)')


class Way(IntEnum):
    """How a text's word may answer to a typed one, from the closest down."""

    EXACT = 0
    STEM = 1
    PREFIX = 2
    TYPO = 3


def typos_in(word: str) -> int:
    """How many letters may be wrong. A number with a wrong digit is another number."""
    return 0 if len(word) < 4 or not word.isalpha() else 1 if len(word) < 8 else 2


class Term(NamedTuple):
    """One word, or several that must stand in a row."""

    text: str
    words: tuple[str, ...]
    spelt: str
    ways: tuple[Way, ...]

    @property
    def typos(self) -> int:
        return typos_in(self.words[0])

    def widened(self) -> "Term":
        """Also as the beginning of a word, or misspelt. What was quoted stays as it is."""
        if Way.STEM not in self.ways:
            return self
        return self._replace(ways=tuple(Way) if self.typos else (Way.EXACT, Way.STEM, Way.PREFIX))

    def places(self, cut: list[Token], language: str | None) -> Iterator[tuple[int, int]]:
        """Where it stands in a text with these tokens, which is stemmed as this language."""
        size, stems = len(self.words), stemmer(language).analyze if language else None
        for at, token in enumerate(cut[: len(cut) - size + 1]):
            if (
                tuple(each.word for each in cut[at : at + size]) == self.words
                or (Way.STEM in self.ways and stems and stems(token.spelt) == stems(self.spelt))
                or (Way.PREFIX in self.ways and token.word.startswith(self.words[0]))
                or (Way.TYPO in self.ways and OSA.distance(token.word, self.words[0]) <= self.typos)
            ):
                yield token.start, cut[at + size - 1].end


def read_terms(text: str, language: str | None = None) -> list[Term]:
    """`"…"` is a phrase and `…*` a prefix. Stop words go, unless there is nothing else.

    >>> [term.words for term in read_terms('the "Bank of Carrow" Berners-Lee 東京')]
    [('bank', 'of', 'carrow'), ('berners',), ('lee',), ('東', '京')]
    """
    terms: list[Term] = []
    for phrase, bare in _PIECES.findall(composed(text)):
        piece = phrase or bare
        cut = list(tokens(piece))
        runs = [
            (is_unspaced, list(run)) for is_unspaced, run in groupby(cut, attrgetter("is_unspaced"))
        ]
        for is_phrase, run in [(True, cut)] if phrase and cut else runs:
            for part in [run] if is_phrase else [[token] for token in run]:
                ways = (Way.EXACT,) if is_phrase else (Way.EXACT, Way.STEM)
                is_prefix = not is_phrase and piece.startswith("*", part[0].end)
                written = piece[part[0].start : part[-1].end]
                words = tuple(token.word for token in part)
                terms.append(Term(written, words, part[0].spelt, ways + (Way.PREFIX,) * is_prefix))
    terms = list({term.words: term for term in terms}.values())
    telling = [t for t in terms if t.ways[-1] != Way.STEM or not is_stop_word(t.spelt, language)]
    if len(telling or terms) > limits.MAX_TERMS:
        raise InvalidQuery(f"There are over {limits.MAX_TERMS} words. Keep the telling ones.")
    return telling or terms


def terms_among(given: Sequence[str], language: str | None) -> list[Term]:
    """The terms of several texts, of which there must be one."""
    terms = read_terms(" ".join(given), language)
    if not terms:
        raise InvalidQuery(f"There is no word in {quoted(given)}. Give letters or digits.")
    return terms
