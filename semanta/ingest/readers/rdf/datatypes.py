"""Literals whose text does not fit their XML Schema datatype: numbers, truth values and times.

elementpath has these datatypes too, and the tests compare with it, but it cannot stand in. Its
`is_valid` passes 2023-02-29 as a date. Its full check refuses 256 as a float, and takes five to ten
times as long for a date.
"""

import re
from calendar import isleap
from collections.abc import Callable
from functools import partial
from math import inf

import numpy as np

from semanta.base.arrays.columnar import Array, joined
from semanta.base.iris import XSD
from semanta.ingest.readers.rdf.term_table import ParsedRdf

_DECIMAL = r"[+-]?(\d+(\.\d*)?|\.\d+)"
_YEAR, _MONTH = r"(?P<year>-?([1-9]\d{3,17}|0\d{3}))", r"(?P<month>0[1-9]|1[0-2])"
_DATE = rf"{_YEAR}-{_MONTH}-(?P<day>0[1-9]|[12]\d|3[01])"
_TIME = r"(([01]\d|2[0-3]):[0-5]\d:[0-5]\d(\.\d+)?|24:00:00(\.0+)?)"
_ZONE = r"(Z|[+-]((0\d|1[0-3]):[0-5]\d|14:00))"
_FLOAT = rf"{_DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN"
_PATTERNS = {
    "boolean": "true|false|1|0",
    "decimal": _DECIMAL,
    "float": _FLOAT,
    "double": _FLOAT,
    "time": f"{_TIME}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "duration": r"-?P(?!$)(\d+Y)?(\d+M)?(\d+D)?(T(?!$)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?",
}
_DAYS = {
    "date": f"{_DATE}{_ZONE}?",
    "dateTime": f"{_DATE}T{_TIME}{_ZONE}?",
    "dateTimeStamp": f"{_DATE}T{_TIME}{_ZONE}",
}
_WIDTHS = {"long": 64, "int": 32, "short": 16, "byte": 8}
_RANGES: dict[str, tuple[float, float]] = {
    "integer": (-inf, inf),
    "nonNegativeInteger": (0, inf),
    "positiveInteger": (1, inf),
    "nonPositiveInteger": (-inf, 0),
    "negativeInteger": (-inf, -1),
    **{name: (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for name, bits in _WIDTHS.items()},
    **{f"unsigned{name.title()}": (0, 2**bits - 1) for name, bits in _WIDTHS.items()},
}
_INTEGER = re.compile(r"([+-]?)0*(\d+)", re.ASCII)
_LONGEST_BOUND = 21


def _is_within(least: float, most: float, text: str) -> bool:
    found = _INTEGER.fullmatch(text)
    return bool(found and least <= int(found[1] + found[2][:_LONGEST_BOUND]) <= most)


def _is_a_day(pattern: re.Pattern[str], text: str) -> bool:
    if not (found := pattern.fullmatch(text)):
        return False
    if found["month"] == "02":
        return int(found["day"]) <= 28 + isleap(int(found["year"]))
    return found["day"] != "31" or found["month"] not in ("04", "06", "09", "11")


_FITS: dict[str, Callable[[str], object]] = {
    **{XSD + name: re.compile(each, re.ASCII).fullmatch for name, each in _PATTERNS.items()},
    **{XSD + name: partial(_is_a_day, re.compile(each, re.ASCII)) for name, each in _DAYS.items()},
    **{XSD + name: partial(_is_within, *bounds) for name, bounds in _RANGES.items()},
}


def ill_typed(parsed: ParsedRdf) -> Array:
    """Their numbers as terms. Space around a value is allowed, as in XML."""
    found = []
    for form, name in enumerate(parsed.form_names):
        if fits := _FITS.get(name):
            terms = np.flatnonzero(parsed.forms == form)
            texts = map(str.strip, map(parsed.texts.__getitem__, terms.tolist()))
            found.append(terms[~np.fromiter(map(bool, map(fits, texts)), bool, len(terms))])
    return joined(found)
