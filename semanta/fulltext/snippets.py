"""The part of a text that shows why it was found."""

from collections.abc import Sequence

from semanta.fulltext.languages import stemmed_as
from semanta.fulltext.query_parser import Term
from semanta.fulltext.tokenizer import composed, tokens

_LONGEST, _BEFORE = 200, 50
_MOST_STARTS = 200
Marks = tuple[tuple[int, int], ...]


def excerpt(text: str, language: str, terms: Sequence[Term]) -> tuple[str, Marks]:
    """The stretch with the most different terms, and where in it they stand.

    >>> from semanta.fulltext.query_parser import read_terms
    >>> excerpt("She  runs two Cafés.", "", read_terms("cafe running"))
    ('She runs two Cafés.', ((4, 8), (13, 18)))
    """
    text = " ".join(composed(text).split())
    cut, stems = list(tokens(text)), stemmed_as(language)
    found = sorted((*at, term.words) for term in terms for at in term.places(cut, stems))

    def variety(at: int) -> int:
        near = found[at : at + _LONGEST]
        return len({words for _, end, words in near if end <= found[at][0] + _LONGEST - _BEFORE})

    start, end = 0, len(text)
    if end > _LONGEST:
        first = found[max(range(min(len(found), _MOST_STARTS)), key=variety)][0] if found else 0
        start = max(min(first - _BEFORE, end - _LONGEST), 0)
        start = next((token.start for token in cut if token.start >= start), 0) if start else 0
        if start + _LONGEST < end:
            ends = (token.end for token in cut if start < token.end <= start + _LONGEST)
            end = max(ends, default=start + _LONGEST)
    shift, marks = bool(start) - start, list[tuple[int, int]]()
    for left, right, _ in found:
        if start <= left < end and not (marks and left + shift < marks[-1][1]):
            marks.append((left + shift, min(right, end) + shift))
    return "…" * bool(start) + text[start:end] + "…" * (end < len(text)), tuple(marks)
