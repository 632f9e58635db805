"""Dates as each locale writes them. The order of day and month is decided for a whole column."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache
from typing import Literal

from semanta.base.text.normalize import fold, words
from semanta.ingest.mapping.vocabulary import means, vocabulary

Order = Literal["DMY", "MDY", "YMD"]
Day = int
"""yyyymmdd, with 00 for what is not known, so that dates sort as numbers. 0 is no date."""

_ISO = re.compile(r"(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?(?:Z|[+-]\d\d:\d\d)?")
_COMPACT = re.compile(r"((?:1[89]|20)\d\d)(\d\d)(\d\d)")
_NUMERIC = re.compile(r"(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d)(?: ?[rгр]\.?)?")
_MONTH_AND_YEAR = re.compile(r"(\d\d?)[-/.](\d{4})")
_TIME = re.compile(r"(?:T|,?\s+)\d\d?:\d\d.*$")
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_SPAN = re.compile(r"\s*(?:\.\.|[–—])\s*|\s+(?:-|to|bis)(?:\s+|$)|(?<=^\d{4})-(?=\d{4}$|\D|$)")
_AROUND = frozenset(
    ["de", "of", "del", "st", "nd", "rd", "th", "er", "r", "г", "р", "года", "року"]
)
_ENGLISH = "january february march april may june july august september october november december"
_YEARS = range(1000, 2200)
_FILLERS = (17530101, 18991230, 18991231, 19000101)
"""What databases and spreadsheets write for no date."""
_LAST_SHORT_YEAR = 39
"""Two digits up to this are of this century."""


@cache
def _english_months() -> dict[str, int]:
    names = enumerate(_ENGLISH.split(), 1)
    return {name[:length]: month for month, name in names for length in (3, 4, 9)}


@cache
def _other_months() -> dict[str, int]:
    from babel.dates import get_month_names

    found: dict[str, int] = {}
    for language in vocabulary().decimal_signs:
        for width in ("wide", "abbreviated"):
            for context in ("format", "stand-alone"):
                for month, name in get_month_names(width, context, language).items():
                    found |= dict.fromkeys((fold(name), fold(name)[:3]), month)
    del found["jui"]  # June or July
    return found | {"mrz": 3}


def _day(year: int, month: int = 0, day: int = 0) -> Day:
    try:
        date(year, month or 1, day or 1)
    except ValueError:
        return 0
    found = year * 10_000 + month * 100 + day * bool(month)
    return found if year in _YEARS and found not in _FILLERS else 0


def _year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year <= _LAST_SHORT_YEAR else 1900)


def read_date(text: str, order: Order | None = None) -> Day:
    """Where day and month could be either way round, only the year is kept.

    >>> [read_date(each) for each in ("Mar 25, 2015", "14. März 2012", "2015-06", "3/4/2019")]
    [20150325, 20120314, 20150600, 20190000]
    """
    if len(text) > 60:
        return 0
    text = _TIME.sub("", text.strip())
    if found := _ISO.fullmatch(text) or _COMPACT.fullmatch(text):
        return _day(*(int(each or 0) for each in found.groups()))
    if found := _MONTH_AND_YEAR.fullmatch(text):
        return _day(int(found[2]), int(found[1]))
    if found := _NUMERIC.fullmatch(text):
        first, second, year = int(found[1]), int(found[3]), _year(found[4])
        if order == "YMD":
            return _day(_year(found[1]), second, int(found[4]))
        if order := order or _order_shown(first, second):
            return _day(year, *((second, first) if order == "DMY" else (first, second)))
        return _day(year, first, second) if first == second else _day(year)
    return _with_month_name(text)


def _with_month_name(text: str) -> Day:
    pieces = _PIECE.findall(re.sub(r"^[^\W\d]{2,10}\.?,\s", "", text))  # without a weekday
    numbers = [each for each in pieces if each.isdecimal()]
    names = [word for each in pieces if each.isalpha() for word in words(each)]
    names = [each for each in names if each not in _AROUND]
    if len(names) != 1 or len(numbers) not in (1, 2):
        return 0
    if not (month := _english_months().get(names[0]) or _other_months().get(names[0])):
        return 0
    if len(numbers) == 1:
        return _day(int(numbers[0]), month)
    day, year = numbers[::-1] if len(numbers[0]) == 4 else numbers
    return _day(_year(year), month, int(day))


def _order_shown(first: int, second: int) -> Order | None:
    return "DMY" if first > 12 else "MDY" if second > 12 else None


def is_open(text: str) -> bool:
    """Whether the text says that something has not ended."""
    return text.startswith(("9999", "31.12.9999", "31/12/9999", "12/31/9999")) or means(
        text, "other.ongoing"
    )


def read_period(text: str, order: Order | None = None) -> tuple[Day, Day]:
    """
    >>> read_period("2004-2009"), read_period("May 2010 – present")
    ((20040000, 20090000), (20100500, 0))
    """
    first, _, rest = text.strip().partition(" ")
    is_end = means(first, "other.until")
    if is_end != means(first, "other.since") and (day := read_date(rest, order)):
        return (0, day) if is_end else (day, 0)
    parts = _SPAN.split(text.strip())
    if len(parts) != 2:
        return 0, 0
    start, end = (read_date(each, order) for each in parts)
    return (start, end) if end or not parts[1] or is_open(parts[1]) else (0, 0)


def orders_shown(texts: Iterable[str]) -> tuple[set[Order], str]:
    """The orders that some of these dates prove, and the separator of those that need one."""
    found: set[Order] = set()
    separator = ""
    for text in texts:
        for part in _SPAN.split(text) if len(text) < 60 else ():
            if parts := _NUMERIC.fullmatch(_TIME.sub("", part.strip())):
                separator = parts[2]
                found.update(filter(None, [_order_shown(int(parts[1]), int(parts[3]))]))
    return found, separator


@lru_cache(maxsize=16_384)
def iso(day: Day) -> str | None:
    """
    >>> iso(20040000), iso(20150600), iso(0)
    ('2004', '2015-06', None)
    """
    if not day:
        return None
    parts = (f"{day // 10_000:04}", f"{day // 100 % 100:02}", f"{day % 100:02}")
    return "-".join(each for each in parts if int(each))


@lru_cache(maxsize=16_384)
def in_words(day: Day) -> str:
    """
    >>> in_words(20160715), in_words(20150600), in_words(20040000)
    ('15 July 2016', 'June 2015', '2004')
    """
    month = ["", *_ENGLISH.title().split()][day // 100 % 100]
    return " ".join(str(each) for each in (day % 100, month, day // 10_000) if each)
