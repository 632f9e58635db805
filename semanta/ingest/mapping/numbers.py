"""Amounts, currencies and shares as each locale writes them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import cache
from typing import Literal
from unicodedata import normalize

from semanta.ingest.mapping.vocabulary import means, read_data

Sign = Literal[".", ","]

_DIGITS = r"\d(?:[\d.,'’]|\s(?=\d{3}(?!\d)))*(?:[eE][+-]?\d\d?(?![^\W_]))?|[.,]\d+"
_NUMBER = re.compile(_DIGITS)
_AMOUNT = re.compile(rf"([^\d]{{0,12}}?)({_DIGITS})([^\d]{{0,24}})")
_PLAIN = re.compile(r"\d{1,18}(\.\d{1,2})?")
_GROUPED = re.compile(r"\d{1,3}(_\d{2,3})*_\d{3}|\d*")
_FRACTION = re.compile(r"(\d{1,4})\s*/\s*([1-9]\d{0,4})")
_ABOVE = re.compile(r">|≥|\+|\b(more|over|above|least|mehr|über|plus|más|более|понад)\b")
_BELOW = re.compile(r"<|≤|\b(less|under|below|up to|unter|bis|moins|menos|менее|до)\b")
_SCALES = {"other.thousands": 10**3, "other.millions": 10**6, "other.billions": 10**9}


@cache
def _signs() -> dict[str, str]:
    listed = read_data("currencies.toml").items()
    return {
        sign.strip(): code for code, signs in listed for sign in (code.lower(), *signs.split(","))
    }


@cache
def _codes() -> frozenset[str]:
    from babel.numbers import list_currencies

    return frozenset(list_currencies())


def read_currency(text: str) -> str | None:
    """
    >>> [read_currency(each) for each in ("€", "sek", "руб.", "kr")]
    ['EUR', 'SEK', 'RUB', None]
    """
    text = normalize("NFKC", text).strip(" .()[]")
    if found := _signs().get(text.lower()):
        return found
    return text.upper() if len(text) == 3 and text.upper() in _codes() else None


def in_heading(heading: str) -> tuple[str | None, int]:
    """The currency and the scale that a heading such as "Amount (EUR thousands)" gives."""
    pieces = re.findall(r"[^\W\d_]+\$?|[^\w\s]|000s?", heading)
    # As small words, "all", "top" and "try" are no currencies.
    sure = (each for each in pieces if each.isupper() or each.lower() in _signs())
    currency = next(filter(None, map(read_currency, sure)), None)
    return currency, 1000 if "000" in pieces else max(map(_scale, pieces), default=1)


def _scale(word: str) -> int:
    return next((scale for concept, scale in _SCALES.items() if means(word, concept)), 1)


def _sign_shown(digits: str) -> Sign | None:
    """The decimal sign, if this number proves it. "1,250" does not."""
    digits = re.split("[eE]", digits)[0].rstrip(".,")
    if not (signs := re.findall("[.,]", digits)):
        return None
    last: Sign = "." if signs[-1] == "." else ","
    if len(signs) > 1 and len(set(signs)) == 1:
        return "," if last == "." else "."
    whole, _, rest = digits.rpartition(last)
    could_group = len(rest) == 3 and re.fullmatch(r"[1-9]\d{0,2}", whole)
    return None if could_group else last


def signs_shown(texts: Iterable[str]) -> tuple[set[Sign], str]:
    """The decimal signs that some of these numbers prove, and a sign that another leaves open."""
    found: set[Sign] = set()
    unsure = ""
    for digits in (each for text in texts for each in _NUMBER.findall(text[:60])):
        if sign := _sign_shown(digits):
            found.add(sign)
        elif separator := re.search(r"[.,](?=\d)", digits):
            unsure = separator[0]
    return found, unsure


def _number(digits: str, sign: Sign | None) -> Decimal | None:
    digits, _, power = digits.lower().rstrip(".,").partition("e")
    sign = sign or _sign_shown(digits) or ("." if power else None)
    if not sign and re.search("[.,]", digits):
        return None
    whole, _, rest = digits.partition(sign or ".")
    whole = re.sub(r"[.,'’\s]", "_", whole)
    if not _GROUPED.fullmatch(whole) or (rest and not rest.isdecimal()):
        return None
    return Decimal(f"{whole.replace('_', '') or 0}.{rest}e{power or 0}")


def read_amount(text: str, sign: Sign | None = None) -> tuple[Decimal, str | None] | None:
    """The number, and the currency if the text has one.

    >>> read_amount("1.250,50 €"), read_amount("($2.5m)"), read_amount("1,250")
    ((Decimal('1250.50'), 'EUR'), (Decimal('-2500000.0'), 'USD'), None)
    """
    if sign != "," and _PLAIN.fullmatch(text):
        return Decimal(text), None
    text = normalize("NFKC", text)
    found = _AMOUNT.fullmatch(text.strip().replace(",-", "")) if len(text) < 60 else None
    if not found or (number := _number(found[2], sign)) is None:
        return None
    around, currency = f"{found[1]} {found[3]}", None
    for piece in re.findall(r"[^\W\d_]+\$?|[^\w\s().+−-]", around):
        if (scale := _scale(piece)) > 1:
            number *= scale
        elif not (currency := read_currency(piece)) and piece.lower() != "kr":
            return None
    is_negative = bool(re.search("[−-]", around)) or ("(" in found[1] and ")" in found[3])
    return -number if is_negative else number, currency


def read_share(text: str, unit: str | None = None) -> tuple[float, float | None] | None:
    """From 0 to 1, with the top of the band if it is one. A bare number needs a `unit`.

    >>> [read_share(each) for each in ("51,5 %", "25-50%", "more than 75%", "1/4", "40")]
    [(0.515, None), (0.25, 0.5), (0.75, 1.0), (0.25, None), None]
    """
    lowered = text.strip().lower()
    if found := _FRACTION.fullmatch(lowered):
        return (share, None) if (share := int(found[1]) / int(found[2])) <= 1 else None
    is_percent = "%" in lowered or "percent" in lowered or "per cent" in lowered
    written = _NUMBER.findall(lowered) if len(text) < 100 else []
    if len(written) not in (1, 2) or not (is_percent or unit) or lowered.startswith("-"):
        return None
    # No share has thousands, so any sign in it is the decimal one.
    numbers = [_number(each, "," if "," in each else ".") for each in written]
    whole = 100 if is_percent or unit == "percent" else 1
    shares = [float(each / whole) for each in numbers if each is not None and each <= whole]
    if len(shares) != len(written) or shares != sorted(shares):
        return None
    if len(shares) == 2:
        return shares[0], shares[1]
    if _BELOW.search(lowered):
        return 0.0, shares[0]
    return shares[0], 1.0 if _ABOVE.search(lowered) else None
