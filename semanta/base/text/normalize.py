"""Comparing text as people do: without regard to case, accents, spacing or punctuation."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b
from urllib.parse import unquote_plus

RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹"

_LETTER = rf"(?:[^\W\d_{RAISED_DIGITS}]|[\u0300-\u036f])"
_MARK = re.compile(
    rf"[™℠]|[{RAISED_DIGITS}](?:(?<={_LETTER}{{2}}.)|(?<=[.)].))(?:(?:, ?|[–-])?[{RAISED_DIGITS}])*"
)
_ASCII_WORD = re.compile(r"[a-z0-9]+")
_CAMEL_HUMP = re.compile(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_RUN_TOGETHER_ID = re.compile(r"(?!\w*(?:valid|paid|oid|quid|brid|amid|caid)$)([a-z]{4,})id")
_CLIPPED = {"nm": "name", "dt": "date", "nbr": "number", "pers": "person"}
_IRREGULAR = {"people": "person", "children": "child", "men": "man", "women": "woman"}
# Letters whose accent is part of the glyph, so that Unicode does not decompose them.
_UNDECOMPOSED = {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
# Persian and Arabic keyboards give different codes for these letters.
_UNDECOMPOSED |= {"ی": "ي", "ى": "ي", "ک": "ك", "ـ": ""}


class _Letters(dict[int, str]):
    """A translation table, filled on demand, that keeps letters and blanks punctuation."""

    def __missing__(self, code: int) -> str:
        character = chr(code)
        category = unicodedata.category(character)
        is_vowel_point = 0x591 <= code <= 0x6ED and category == "Mn"  # of Hebrew or Arabic
        if 0x300 <= code <= 0x36F or is_vowel_point or character in "'’ʼ" or category == "Cf":
            self[code] = ""
        else:
            # Other marks stay: in Indic scripts and kana they tell words apart.
            self[code] = _UNDECOMPOSED.get(character, character) if category[0] in "LNM" else " "
        return self[code]


_LETTERS = _Letters()


def without_marks(text: str) -> str:
    """Without signs of trade marks and numbers of footnotes, which would decompose into the word.

    >>> without_marks("Acme™, Ada Lund¹,², C² Labs, 10³")
    'Acme, Ada Lund, C² Labs, 10³'
    """
    return _MARK.sub("", text)


def words(text: str) -> list[str]:
    """The words of a text, in lower case and without accents.

    >>> words("Søren O'Brien-Müller, Jr.")
    ['soren', 'obrien', 'muller', 'jr']
    """
    if text.isascii():
        return _ASCII_WORD.findall(text.lower().replace("'", ""))
    return unicodedata.normalize("NFKD", without_marks(text)).casefold().translate(_LETTERS).split()


def word_set(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


def fold(text: str) -> str:
    """The form in which two spellings of one name are equal."""
    return "".join(words(text)) or text.strip()


def key(text: str) -> int:
    """A 64-bit stand-in for a text, the same on every run and machine."""
    digest = blake2b(text.encode("utf-8", "surrogatepass"), digest_size=8).digest()
    return int.from_bytes(digest, "little", signed=True)


def packed_keys(texts: Iterable[str]) -> bytes:
    """The `key` of each text, as little-endian 64-bit numbers. It is quicker for many."""
    blank, found = blake2b(digest_size=8).copy, bytearray()
    for text in texts:
        digest = blank()
        digest.update(text.encode("utf-8", "surrogatepass"))
        found += digest.digest()
    return bytes(found)


def name_key(name: str) -> int:
    return key(fold(name))


def spaced(identifier: str) -> str:
    """Put the spaces back into a programmer's name.

    >>> spaced("flowsInto"), spaced("UN_LIST_TYPE"), spaced("homeURLPath")
    ('flows Into', 'UN LIST TYPE', 'home URL Path')
    """
    return " ".join(_CAMEL_HUMP.sub(" ", identifier).replace("_", " ").split())


def in_plain_words(label: str) -> str:
    """A property's name as it would stand within a sentence.

    >>> in_plain_words("flowsInto"), in_plain_words("Has ISBN")
    ('flows into', 'has ISBN')
    """
    parts = spaced(label).split()
    return " ".join(part.lower() if part.istitle() else part for part in parts) or label


@lru_cache(maxsize=16_384)
def tag_words(tag: str) -> tuple[str, ...]:
    """The words of a tag, attribute or property name, without its prefix.

    >>> tag_words("x:issuerName"), tag_words("CUSTOMERID"), tag_words("valid")
    (('issuer', 'name'), ('customer', 'id'), ('valid',))
    """
    parts = [_CLIPPED.get(word, word) for word in words(spaced(tag.rpartition(":")[2]))]
    if parts and (run_together := _RUN_TOGETHER_ID.fullmatch(parts[-1])):
        parts[-1:] = run_together[1], "id"
    return tuple(parts)


def singular(word: str) -> str:
    """A rough singular, good enough to compare a tag with a class."""
    if word in _IRREGULAR:
        return _IRREGULAR[word]
    if word.endswith("ies") and len(word) > 4:
        return word[:-3] + "y"
    if word.endswith("sses"):
        return word[:-2]
    plural = word.endswith("s") and not word.endswith(("ss", "us", "is")) and len(word) > 3
    return word[:-1] if plural else word


def last_part(iri: str) -> str:
    """The name that an IRI suggests.

    >>> last_part("http://example.org/seas/North+Sea/"), last_part("urn:x:caf%C3%A9_noir")
    ('North Sea', 'café noir')
    """
    trimmed = iri.rstrip("/#")
    cut = max(trimmed.rfind("/"), trimmed.rfind("#"))
    part = trimmed[(cut if cut >= 0 else trimmed.rfind(":")) + 1 :]
    if "%" in part or "+" in part:
        part = unquote_plus(part)
    return part.replace("_", " ").strip() or iri
