"""Keys that bring like names together, so that no name is compared with all the others.

They are 32-bit checksums. A collision costs only a comparison.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from zlib import crc32

from semanta.base.names.compare import MOST_PERSONAL_WORDS, familiar_forms, fingerprint
from semanta.base.names.parser import ReadName, read_name
from semanta.base.text.normalize import words

LONGEST_PHRASE = 10
PHRASE_BASE = 1_000_003
PHRASE_MASK = 0xFFFFFFFF
INITIAL = 1 << 32
SHORTEST_TELLING_TITLE = 4
"""In words. "Director" or "Annual report" is the title of many things."""


def checksum(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


def _may_be_personal(name: ReadName) -> bool:
    return not name.legal_form and 1 < len(name.words) <= MOST_PERSONAL_WORDS


def family_key(name: ReadName) -> int | None:
    return checksum(name.words[-1]) if _may_be_personal(name) else None


def _surnames(name: ReadName) -> tuple[list[str], list[str]]:
    """Surname and initial as the name most likely reads, and as it otherwise might."""
    if not _may_be_personal(name):
        return [], []
    parts = name.words
    first, second, last = parts[0], parts[1], parts[-1]
    likely, other = [f"{last} {first[0]}"], []
    if name.nickname:
        likely.append(f"{last} {name.nickname[0]}")
    if len(first) == 1:
        other.append(f"{last} {second[0]}")
    elif not name.ordered:
        other.append(f"{first} {second[0]}")
    if len(parts) > 2 and len(parts[-2]) > 1:
        other.append(f"{parts[-2]} {first[0]}")
    return likely, other


def _checksums(name: ReadName, plain: list[str], apart: list[str]) -> list[int]:
    keys = {fingerprint(name), "".join(name.words), *plain}
    for key in apart:
        keys.add("?" + key)
    return sorted(map(crc32, map(str.encode, keys)))


def block_keys(name: ReadName) -> list[int]:
    """What a name is filed under.

    Unlikely readings are filed apart and never meet each other. Otherwise every "John S…" would
    be compared with every other.
    """
    return _checksums(name, *_surnames(name))


def search_keys(name: ReadName) -> list[int]:
    """Where the names like this one are filed. "Bob" is also looked for under R."""
    likely, other = _surnames(name)
    if likely:
        for form in familiar_forms(name.words[0]):
            other.append(f"{name.words[-1]} {form[0]}")
    return _checksums(name, likely + other, likely)


@lru_cache(maxsize=16_384)
def word_key(word: str) -> int:
    """The same for "Brook" and "Brook's". That of an initial has the bit `INITIAL` too."""
    is_initial = len(word) == 1 and word.isascii() and word.isalpha()
    return checksum(word.rstrip("s")) + INITIAL * is_initial


def phrase_key(parts: Iterable[str]) -> int:
    """A hash that can also be rolled along the words of a text."""
    key = 0
    for word in parts:
        key = (key * PHRASE_BASE + word_key(word)) & PHRASE_MASK
    return key


def phrase_keys(text: str, is_title: bool) -> list[int]:
    """The ways in which running text would give a name or a title."""
    written = words(text)
    forms: list[Sequence[str]] = [written]
    if is_title:
        forms = [written] if len(written) >= SHORTEST_TELLING_TITLE else []
    elif len(written) > 1:
        name = read_name(text)
        forms.append(name.words)
        if "-" in text:  # a text keeps the halves of "Hyde-Smith" apart
            before, _, after = text.partition("(")[0].partition(",")
            forms.append(spoken := words(f"{after} {before}"))
            if len(name.words) > 2 and before.split():
                forms.append((*spoken[:1], *words(before.split()[-1])))
        if _may_be_personal(name) and not name.looks_impersonal:
            forms.append((name.nickname or name.words[0], name.words[-1]))
            forms.append((name.words[0], name.words[-1]))
            if not name.ordered and text.isupper():
                forms.append((name.words[1], name.words[0]))
    return [phrase_key(f) for f in set(map(tuple, forms)) if 0 < len(f) <= LONGEST_PHRASE]
