"""Values that identify: what they look like, and when two spellings are one value."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from semanta.base.text.normalize import fold, words
from semanta.base.text.value_types import is_placeholder
from semanta.ingest.mapping.spec import Meaning
from semanta.ingest.mapping.vocabulary import read_data, vocabulary

_EMAIL = re.compile(r"(mailto:)?[^\s@]+@[^\s@]+\.\w+")
_PHONE = re.compile(r"(tel:)?(\+|00|\(?0|\(\d)[\d\s().-]{7,20}|\d{3}[-. ]\d{3}[-. ]\d{4}")
_IBAN = re.compile(r"[A-Z]{2}\d\d( ?[A-Z\d]){11,30}")
_RUN_ON_STREET = re.compile(r"(?<=\w{3})(stra(?:ss|ß)e|straat|str)\b")
_RUNS = ("0123456789", "1234567890", "9876543210")
_SHORTEST_NATIONAL = 7


@cache
def _address_words() -> dict[str, str]:
    """The usual spelling of each."""
    listed = read_data("addresses.toml")["spellings"]
    return {word: words(each)[0] for each in listed for word in words(each)}


@cache
def _countries() -> dict[str, str]:
    """The code of each, by its folded names."""
    from babel import Locale

    found = {
        fold(name): code
        for language in vocabulary().decimal_signs
        for code, name in Locale(language).territories.items()
    }
    others = read_data("addresses.toml")["countries"].items()
    return found | {fold(name): code for code, names in others for name in names}


def country_code(text: str) -> str | None:
    return _countries().get(fold(text))


def looks_like(text: str) -> Meaning | None:
    """What a value identifies by, if its form shows it.

    >>> [looks_like(each) for each in ("a@b.org", "+44 20 7946 0958", "14 Cinder Lane", "Leith")]
    ['email', 'phone', 'address', None]
    """
    if len(text) > 200:
        return None
    if _EMAIL.fullmatch(text):
        return "email"
    if _PHONE.fullmatch(text) and sum(map(str.isdigit, text)) > 8:
        return "phone"
    if _IBAN.fullmatch(text):
        return "account"
    parts = words(_RUN_ON_STREET.sub(r" \1", text))
    is_street = any(word in _address_words() for word in parts)
    is_numbered = any(word[0].isdigit() and len(word) < 5 for word in parts)
    is_prose = sum(word.islower() for word in text.split()) > 3
    return "address" if is_street and is_numbered and not is_prose else None


def is_dummy(text: str, meaning: Meaning) -> bool:
    """Whether it was typed only to fill the field.

    >>> is_dummy("123-456-789", "phone"), is_dummy("none@example.com", "email")
    (True, True)
    """
    if meaning == "email":
        return "@" not in text or is_placeholder(text.partition("@")[0].removeprefix("mailto:"))
    if meaning != "phone":
        return False
    digits = re.sub(r"\D", "", text)
    return len(set(digits[-7:])) < 2 or (len(digits) > 5 and any(digits in run for run in _RUNS))


def address_spelling(text: str) -> tuple[str, str | None]:
    """Equal for two spellings of one address, and empty for a mere town. Then its country's code.

    >>> address_spelling("14 Cinder Ln., LEITH, UK"), address_spelling("London, United Kingdom")
    (('14 cinder lane leith', 'GB'), ('', 'GB'))
    """
    rest, _, last = text.replace("\n", ",").rpartition(",")
    country = country_code(last) if rest else None
    text, usual = rest if country else text, _address_words()
    parts = [usual.get(word, word) for word in words(_RUN_ON_STREET.sub(r" \1", text))]
    # Flat 1 at number 23 is not flat 23 at number 1, but a postcode may stand anywhere.
    numbers = [word for word in parts if word[0].isdigit() and len(word) < 4]
    others = sorted(set(parts).difference(numbers))
    is_street = not usual.keys().isdisjoint(others)
    is_exact = (numbers and others) or (len(others) > 2 and (is_street or parts[0].isdigit()))
    return " ".join((*numbers, *others)) if is_exact or text.count(",") > 2 else "", country


def phone_spellings(texts: Sequence[str]) -> list[str]:
    """A national number is the international one that ends in it, if only one does.

    >>> phone_spellings(["+44 (0)20 7946 0958", "020 7946 0958", "0044 2079460958"])
    ['+442079460958', '+442079460958', '+442079460958']
    """
    cleaned = [re.sub(r"[^\d+]", "", text.replace("(0)", "")) for text in texts]
    cleaned = [f"+{each[2:]}" if each.startswith("00") else each for each in cleaned]
    ending_in = defaultdict(set)
    for number in cleaned:
        for cut in range(1, 5) if number.startswith("+") else ():
            ending_in[number[cut:]].add(number)

    def spelling(number: str) -> str:
        found = ending_in.get(number.lstrip("0"), ())
        is_sure = len(found) == 1 and len(number.lstrip("0")) >= _SHORTEST_NATIONAL
        return next(iter(found)) if is_sure else number

    return list(map(spelling, cleaned))
