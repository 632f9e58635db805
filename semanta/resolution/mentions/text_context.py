"""Whether some words of a running text are used as a name, judged by how they stand there."""

import re
from enum import Enum
from functools import lru_cache

from semanta.base.names import wordlists as terms
from semanta.base.names.parser import Sort, read_name
from semanta.base.text.normalize import fold

_CLIPPED = "|".join(sorted({*terms.TITLES, *terms.LEGAL_FORMS, *terms.ABBREVIATIONS, "no", "mt"}))
_BREAK = re.compile(rf"[;:!?<>]|\b(?!(?i:{_CLIPPED})\.)[^\W\d_]{{2,}}\.\s")
_TAIL = re.compile(r",? (?:& )?(?:[A-Z][\w./]*|plc)")
_PARTICLES = r"(?:(?:al|el|ul|bin|ibn|van|von|de|der|da|di|du|la|le)[ -])*"
_NEXT = re.compile(rf"[ -]{_PARTICLES}([^\W\d_]+)")
_PREVIOUS = re.compile(rf"\b(?!{_PARTICLES}$)([^\W\d_]+)[ -]{_PARTICLES}$")
_SENTENCE_START = re.compile(r"(^|[.!?:>\n])[\s\"“‘'(]*$")
_BEFORE_NAMES = terms.TITLES | terms.RANKS | terms.PEOPLE | terms.EITHER
_SHORTEST_WORD = 4
_NEARBY = 80


class TextContext(Enum):
    NO_NAME = 0
    PERHAPS = 1
    NAME = 2


def widened(text: str, start: int, end: int) -> int:
    """The end of the name, with the "GmbH" or "Jr." that may tell its bearer from another."""
    end += text.startswith(")", end) and text.count("(", start, end) > text.count(")", start, end)
    while tail := _TAIL.match(
        text, end + text.startswith(". ", end) * _is_clipped(text[start:end])
    ):
        stop = tail.end() - tail[0].endswith(".")
        shorter, longer = read_name(text[start:end]), read_name(text[start:stop])
        if "".join(longer.words) != "".join(shorter.words) or not (
            longer.legal_form or longer.generation
        ):
            break
        end = stop
    return end


def _is_clipped(name: str) -> bool:
    return fold(name.rpartition(" ")[2]) in ("co", "pty", "pvt", "pte")


def read_in_place(text: str, start: int, end: int) -> TextContext:
    """A name has capitals, and is not part of a longer one such as "Ada Brook Foundation"."""
    first = max(start - _NEARBY, 0)
    return _read(text[first:start], text[start:end], text[end : end + _NEARBY])


@lru_cache(maxsize=16_384)
def _read(before: str, written: str, after: str) -> TextContext:
    nearby = before + written + after
    name, parts = read_name(written), written.split()
    is_complete = bool(name.legal_form or name.generation)
    is_one_word = len(parts) == 1 and "-" not in written
    if _BREAK.search(written) or ("," in written and len(parts) < 4 and not is_complete):
        return TextContext.NO_NAME
    if is_one_word and (
        len(written) < _SHORTEST_WORD - written.isupper() or not written[0].isalpha()
    ):
        return TextContext.NO_NAME
    if nearby.isupper() or nearby.islower():  # capitals tell nothing here
        return TextContext.PERHAPS if is_one_word else TextContext.NAME
    if parts[-1].islower() and not is_complete:
        is_wordy = is_one_word or not terms.FUNCTION_WORDS.isdisjoint(name.words)
        return TextContext.NO_NAME if is_wordy else TextContext.PERHAPS

    previous, following = _PREVIOUS.search(before), _NEXT.match(after)
    goes_on = bool(following and following[1].istitle() and not is_complete)
    goes_back = bool(
        previous
        and previous[1].istitle()
        and fold(previous[1]) not in _BEFORE_NAMES
        and not _SENTENCE_START.search(before[: previous.start()])
    )
    if goes_on and following and (is_one_word or fold(following[1]) in terms.NOT_PERSONAL):
        return TextContext.NO_NAME
    if is_one_word:
        if goes_back:
            return TextContext.NO_NAME
        opens = _SENTENCE_START.search(before) and not written.isupper()
        return TextContext.PERHAPS if opens else TextContext.NAME
    is_body = name.sort == Sort.ORGANISATION or name.looks_impersonal
    return TextContext.PERHAPS if (goes_on or goes_back) and not is_body else TextContext.NAME
