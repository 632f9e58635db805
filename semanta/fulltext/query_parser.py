"""From the words as they are typed to the terms that texts must have."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from rapidfuzz.distance import OSA

from semanta.base import limits
from semanta.base.errors import InvalidQuery
from semanta.fulltext.languages import is_stop_word, stems_of
from semanta.fulltext.tokenizer import Token, composed, is_code, tokens
from semanta.model.results.phrases import quoted

_PIECES = re.compile(r'(-(?=["“„«]|[^\W\d])|NOT\s+)?(?:["“”„«]([^"“”»]*)["“”»]|([^\s"“”„«]+))')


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
    is_wanted: bool = True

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
        whole, stems = "".join(self.words), self.stems(language) if language else set()
        for at, token in enumerate(cut):
            run, last = token.word, at
            while last + 1 < len(cut) and run != whole and whole.startswith(run):
                run += cut[last := last + 1].word
            is_spelt = run == whole and (
                last == at or len(self.words) > 1 or is_code([t.word for t in cut[at : last + 1]])
            )
            if is_spelt or (Way.PREFIX in self.ways and run.startswith(whole)):
                yield token.start, cut[last].end
            elif (
                stems
                and language
                and not stems.isdisjoint(stems_of(language, token.word, token.spelt))
            ) or (Way.TYPO in self.ways and OSA.distance(token.word, whole) <= self.typos):
                yield token.start, token.end

    def stems(self, language: str) -> set[str]:
        """With and without its accents, since a text may have them or not."""
        return stems_of(language, self.words[0], self.spelt) if Way.STEM in self.ways else set()


def _terms_in(piece: str, is_quoted: bool) -> Iterator[Term]:
    cut = list(tokens(piece))
    runs = [
        (is_unspaced, list(run)) for is_unspaced, run in groupby(cut, attrgetter("is_unspaced"))
    ]
    is_one = (is_quoted and cut) or is_code([token.word for token in cut])
    for is_phrase, run in [(True, cut)] if is_one else runs:
        for part in [run] if is_phrase else [[token] for token in run]:
            ways = (Way.EXACT,) if is_phrase else (Way.EXACT, Way.STEM)
            is_prefix = piece.startswith("*", part[-1].end)
            written, words = piece[part[0].start : part[-1].end], tuple(t.word for t in part)
            yield Term(written, words, part[0].spelt, ways + (Way.PREFIX,) * is_prefix)


def read_terms(text: str, language: str | None = None) -> list[Term]:
    """`"…"` is a phrase, `…*` a prefix and `-…` unwanted. Stop words go, unless they are all.

    >>> [term.words for term in read_terms('the "Bank of Carrow" Berners-Lee 東京 1809-02')]
    [('bank', 'of', 'carrow'), ('berners',), ('lee',), ('東', '京'), ('1809', '02')]
    """
    found = (
        term._replace(is_wanted=not minus)
        for minus, phrase, bare in _PIECES.findall(composed(text))
        for term in _terms_in(phrase or bare, bool(phrase))
    )
    terms = list({(term.words, term.is_wanted): term for term in found}.values())
    telling = [t for t in terms if t.ways[-1] != Way.STEM or not is_stop_word(t.spelt, language)]
    terms = telling if any(term.is_wanted for term in telling) else terms
    if len(terms) > limits.MAX_TERMS:
        raise InvalidQuery(f"There are over {limits.MAX_TERMS} words. Keep the telling ones.")
    return terms


def as_one_term(text: str) -> Term:
    """All its words in a row, however they are parted."""
    return next(_terms_in(composed(text), True))


def terms_among(
    given: Sequence[str], language: str | None, *, may_exclude: bool = False
) -> list[Term]:
    """The terms of several texts, of which one must be wanted."""
    terms = read_terms(" ".join(given), language)
    if not may_exclude and (unwanted := [term.text for term in terms if not term.is_wanted]):
        raise InvalidQuery(f"Only a search can leave words out, such as {quoted(unwanted)}.")
    if not any(term.is_wanted for term in terms):
        raise InvalidQuery(f"There is no word to look for in {quoted(given)}.")
    return terms
