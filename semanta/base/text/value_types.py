"""When two values are the same, and whether sharing one says anything about its holders."""

import re
from enum import IntEnum
from pathlib import Path

from semanta.base.iris import XSD
from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import fold, key, words


class Shape(IntEnum):
    MUTE = 0
    """A boolean, date, measurement, short number or placeholder."""
    NUMBER = 1
    """Digits that are more likely a quantity, unless the field says otherwise."""
    DIGITS = 2
    """Digits that are more likely a code, unless the field says otherwise."""
    TEXT = 3


_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_TIME = r"\d{1,2}:\d\d(:\d\d([.,]\d+)?)?\s?([ap]m)?\s?(z|utc|gmt|[+-]\d\d:?(\d\d)?)?"
_DAY = (
    r"-?\d{4}[-/.]\d\d?([-/.]\d\d?)?(z|[+-]\d\d:\d\d)?|\d\d?[-/.]\d\d?[-/.](\d\d|\d{4})"
    r"|\d\d?[-/]\d{4}|(1[5-9]|20)\d\d\s?[-–/]\s?(1[5-9]|20)\d\d"
    rf"|([a-z]{{3,9}},\s)?(\d\d?(st|nd|rd|th|\.)?[\s-])?{_MONTH}[\s-](\d\d?(st|nd|rd|th)?,?\s)?\d{{2,4}}"
)
_DATE = rf"({_DAY})([t,\s]\s?{_TIME})?|{_TIME}|\d{{8}}t\d{{4,6}}z?"
_COMPACT_DATE = re.compile(r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])(\d{6})?")
_AMOUNT = r"[+-]?(\d{1,3}([,.\s']\d{3})+|\d+)([.,]\d+)?(e[+-]?\d+)?|[+-]?\.\d+"
_MONEY = r"[$€£¥]|usd|eur|gbp|chf|jpy|cny|cad|aud"
_UNIT = (
    rf"{_MONEY}|%|°[cfnsew]?|[kcm]?m[23²³]?|[km]?g|[mc]?l|[kmgt](b|wh?)|t|s|h|k|bn|ha|mi|ft|in|lbs?"
    r"|oz|min|km/h|mph|(second|minute|hour|day|week|month|year|mile|metre|meter|ton|tonne|acre"
    r"|dollar|euro|share|page|percent|million|billion)s?"
)
_MEASUREMENT = rf"({_MONEY})\s?({_AMOUNT})\s?({_UNIT})?|({_AMOUNT})\s?({_UNIT})"
_DATE_OR_MEASUREMENT = re.compile(f"{_DATE}|{_MEASUREMENT}")
_DECIMAL = re.compile(
    r"[+-]?(\d{1,3}(,\d{3})+(\.\d+)?|\d{1,3}(\.\d{3}){1,2}(,\d+)?|\d*[.,]\d+(e[+-]?\d+)?)|-\d+"
)
# Punctuation is significant in e-mail, web and IP addresses, and in signed or decimal numbers.
_EXACT = re.compile(r"\S+@\S+|[a-z][a-z0-9+.-]*://\S+|\d{1,3}(\.\d{1,3}){3}|-?\d*\.\d+|-\d+")
_LISTED = Path(__file__).with_name("placeholders.txt").read_text("utf-8").splitlines()
_PLACEHOLDERS = frozenset(fold(line) for line in _LISTED if line[0] != "#" and "…" not in line)
_DENIALS = tuple(line[:-1] for line in _LISTED if line[-1] == "…")
_LACKS = tuple(line[1:] for line in _LISTED if line[0] == "…")
_NAMES = frozenset(["Nan"])
"""Written just so, these are names. A program writes "NaN" or "nan"."""
# A spreadsheet's error in any language, such as #REF! or #NV, a long number that it rounded, and
# a number with part of it masked, which strangers may share. Also "[withheld]" and "same as buyer".
_DAMAGED = re.compile(
    r"#[¡¿]?[^\W\d_][\w/. ]{1,14}[!?]|#(n[/.]?[adbv]\.?|н/д|#+)|err:5\d\d|n[/.]d\.?"
    r"|\d([.,]\d{1,5})?e\+[1-9]\d|#\w+#|\[[^\W\d]+( [^\W\d]+)*\]|same as .*"
    r"|[\d*x ./-]{0,30}?(\*\*|xxx)[\d*x ./-]{0,30}"
)
_TEXT_TYPES = {XSD + name for name in ("string", "normalizedString", "token", "anyURI", "NMTOKEN")}
_WHOLE_NUMBER_TYPES = ("nteger", "#int", "#long")
_SIGNS = bytes(code for code in range(128) if not chr(code).isalnum())
_DIGITS = b"0123456789"
_LONGEST_CODE = 500


def _letters(text: str) -> tuple[str, int]:
    """The text's words run together, and how many digits they have."""
    if text.isascii():
        kept = text.encode().translate(None, _SIGNS).lower()
        return kept.decode(), len(kept) - len(kept.translate(None, _DIGITS))
    letters = "".join(words(text))
    return letters, sum(map(str.isdigit, letters))


def value_key(text: str) -> int:
    """Equal for two spellings of one value, such as a phone number with and without dashes."""
    lowered = text.strip().lower()
    return key(_spelling(lowered, *_letters(lowered)))


def _spelling(lowered: str, letters: str, digits: int) -> str:
    if lowered == letters or (
        (digits or "@" in lowered or ":" in lowered) and _EXACT.fullmatch(lowered)
    ):
        return lowered
    if digits > 1:
        numbers = [part for part in words(lowered) if part.isdigit()]
        if len(numbers) > 1 and sum(map(len, numbers)) < 6:
            return letters + " ".join(numbers)  # flat 1-23 is not flat 12-3
    return letters or lowered


def shape_of(text: str, datatype: str = "") -> Shape:
    """What a value looks like.

    >>> [shape_of(text).name for text in ("12 Quay St", "3 May 2021", "40 km", "0441 5521", "17")]
    ['TEXT', 'MUTE', 'MUTE', 'DIGITS', 'MUTE']
    """
    if datatype and datatype.startswith(XSD) and datatype not in _TEXT_TYPES:
        whole = datatype.endswith(_WHOLE_NUMBER_TYPES) and len(fold(text.lower())) >= 5
        return Shape.NUMBER if whole else Shape.MUTE
    lowered = text.strip().lower()
    return _shape(lowered, *_letters(lowered))


def _shape(lowered: str, letters: str, digits: int) -> Shape:
    folded = letters or lowered
    if folded in _PLACEHOLDERS or not (folded.isalnum() or any(map(str.isalnum, folded))):
        return Shape.MUTE
    if (len(folded) < 2 and folded.isascii()) or _is_damaged(lowered):
        return Shape.MUTE
    if digits and len(lowered) < 48:
        if not lowered.isdigit() and _DATE_OR_MEASUREMENT.fullmatch(lowered):
            return Shape.MUTE
        if digits == len(folded):
            return _shape_of_digits(lowered, folded)
    return Shape.TEXT


def read_value(text: str) -> tuple[int, int, Shape, bool, bool]:
    """A stripped text's name key, value key and shape; whether it is distinctive; a placeholder.

    This is several times quicker than asking for each.
    """
    if text in _NAMES:
        return key(text.lower()), key(text.lower()), Shape.TEXT, False, False
    lowered = text.lower()
    letters, digits = of_lowered = _letters(text)
    if not text.isascii():
        of_lowered = _letters(lowered)
    spelling, as_name = _spelling(lowered, *of_lowered), key(letters or text)
    is_short = len(text) < _LONGEST_CODE
    return (
        as_name,
        as_name if spelling == letters else key(spelling),
        _shape(lowered, *of_lowered),
        is_short and digits > 1 and _is_distinctive(letters, digits),
        is_short and _stands_for_nothing(text, lowered, letters),
    )


def _shape_of_digits(written: str, digits: str) -> Shape:
    if len(digits) < 5 or len(set(digits)) == 1:
        return Shape.MUTE
    if _DECIMAL.fullmatch(written) or _COMPACT_DATE.fullmatch(written) or len(digits) < 6:
        return Shape.NUMBER
    return Shape.NUMBER if written.isdigit() and written.endswith("000") else Shape.DIGITS


def joins(shape: Shape, role: Role) -> bool:
    """Whether the holders of such a value, in such a field, are linked by it."""
    if role in (Role.IDENTIFIER, Role.CONTACT):
        return shape != Shape.MUTE
    if role == Role.QUANTITY:
        return shape == Shape.TEXT  # <value>Acme</value> is no quantity after all
    return role == Role.PLAIN and shape >= Shape.DIGITS


def is_placeholder(text: str) -> bool:
    """Whether the text stands where a value is missing or was lost.

    >>> [is_placeholder(text) for text in ("N/A", "000-000", "#WERT!", "4.47912E+11", "#12")]
    [True, True, True, True, False]
    """
    if text in _NAMES:
        return False
    folded, _ = _letters(text)
    return _stands_for_nothing(text, text.strip().lower(), folded)


def _stands_for_nothing(text: str, lowered: str, folded: str) -> bool:
    """ "Not yet appointed" is a phrase, where "Not Just Travel" is a name."""
    is_denial = lowered.startswith(_DENIALS) and text.partition(" ")[2].islower()
    is_denial = is_denial or (text.endswith(_LACKS) and text.count(" ") < 3)
    return folded in _PLACEHOLDERS or not folded.strip("0") or is_denial or _is_damaged(lowered)


def _is_damaged(lowered: str) -> bool:
    is_suspect = lowered.startswith(("#", "err:", "n/", "n.", "[", "same as ")) or "e+" in lowered
    is_suspect = is_suspect or "**" in lowered or "xxx" in lowered
    return is_suspect and bool(_DAMAGED.fullmatch(lowered))


def is_distinctive(identifier: str) -> bool:
    """Whether two equal identifiers are unlikely to be equal by chance."""
    return _is_distinctive(*_letters(identifier))


def _is_distinctive(folded: str, digits: int) -> bool:
    return (
        digits >= 6 or (digits >= 4 and len(folded) > digits) or (digits > 1 and len(folded) > 15)
    )


def is_quotable(identifier: str) -> bool:
    """Whether this, met in running text, is likely an identifier rather than a number or date.

    >>> [is_quotable(text) for text in ("AB.115", "0001640147", "H1N1", "250000", "2021-03-04")]
    [True, True, False, False, False]
    """
    folded, digits = _letters(identifier)
    if digits == len(folded):
        return digits > 6 and shape_of(identifier) == Shape.DIGITS
    return digits >= 3 and len(folded) >= 5 and shape_of(identifier) == Shape.TEXT
