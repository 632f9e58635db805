"""Marks: what two descriptions of one thing do not differ in."""

import re
from functools import lru_cache

from semanta.base.names.wordlists import SEX_OF_TITLE
from semanta.base.text.normalize import words

Marks = dict[str, frozenset[int]]
"""Keys by scheme. Records that say the same share one set."""

SOFT = "~"
"""Begins the scheme of a mark that forbids a merge by name, but leaves a possible match."""

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR = re.compile(r"(?<!\d)(?:1[6-9]|20)\d\d")
_SHORT_DATE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d\d)")
_SEXES = SEX_OF_TITLE | {"m": "male", "male": "male", "f": "female", "female": "female"}


def conflict(one: Marks, other: Marks, *, soft: bool = False) -> bool:
    """Soft marks count only if asked for."""
    if len(one) > len(other):
        one, other = other, one
    for scheme, keys in one.items():
        if scheme in other and keys.isdisjoint(other[scheme]) and (soft or scheme[:1] != SOFT):
            return True
    return False


def add_marks(marks: Marks, more: Marks) -> None:
    for scheme, keys in more.items():
        held = marks.setdefault(scheme, keys)
        if held is not keys and not keys <= held:
            marks[scheme] = held | keys


@lru_cache(maxsize=65_536)
def of_birth(date: str) -> Marks:
    """The year; and softly, the day and month in either order, since publishers differ in that.

    >>> of_birth("4 March 1961") == of_birth("1961-03-04") == of_birth("03/04/1961")
    True
    >>> of_birth("1961-01-01")  # as a mere year is often written
    {'born': frozenset({1961})}
    """
    years = frozenset(map(int, _YEAR.findall(date)))
    rest = words(_YEAR.sub(" ", date.partition("T")[0] if date[:1].isdigit() else date))
    if short := _SHORT_DATE.fullmatch(date):
        years, rest = frozenset((1900 + int(short[3]), 2000 + int(short[3]))), rest[:2]
    numbers = [int(word) for word in rest if word.isdecimal() and len(word) < 3]
    numbers += [_MONTHS.index(word[:3]) + 1 for word in rest if word[:3] in _MONTHS]
    marks = {"born": years} if years else {}
    if years and len(numbers) == 2 and max(numbers) > 1 and min(numbers) > 0:
        marks[f"{SOFT}birthday"] = frozenset([100 * min(numbers) + max(numbers)])
    return marks


@lru_cache(maxsize=1024)
def of_sex(text: str) -> Marks:
    """From a field such as `gender`, or a title such as "Mrs"."""
    sex = _SEXES.get("".join(words(text)))
    return {f"{SOFT}sex": frozenset([sex == "male"])} if sex else {}
