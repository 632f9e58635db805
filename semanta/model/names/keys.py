"""Keys that bring like names together, so that no name is compared with all the others.

They are 32-bit checksums. A collision costs only a comparison.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from zlib import crc32

from semanta.model.names.likeness import MOST_PERSONAL_WORDS, essence, familiar_forms
from semanta.model.names.reading import REMEMBERED_NAMES, ReadName, read_name
from semanta.model.words import words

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


def _surnames(name: ReadName) -> tuple[set[str], set[str]]:
    """Surname and initial as the name most likely reads, and as it otherwise might."""
    if not _may_be_personal(name):
        return set(), set()
    first, second, last = name.words[0], name.words[1], name.words[-1]
    likely, other = {f"{last} {given[0]}" for given in (first, name.nickname) if given}, set()
    if len(first) == 1:
        other.add(f"{last} {second[0]}")
    elif not name.ordered:
        other.add(f"{first} {second[0]}")
    if len(name.words) > 2 and len(name.words[-2]) > 1:
        other.add(f"{name.words[-2]} {first[0]}")
    return likely, other


@lru_cache(maxsize=REMEMBERED_NAMES)
def block_keys(name: ReadName) -> tuple[int, ...]:
    """What a name is filed under.

    Unlikely readings are filed apart and never meet each other. Otherwise every "John S…" would
    be compared with every other.
    """
    likely, other = _surnames(name)
    keys = {essence(name), "".join(name.words), *likely, *(f"?{key}" for key in other)}
    return tuple(sorted(map(checksum, keys)))


@lru_cache(maxsize=REMEMBERED_NAMES)
def search_keys(name: ReadName) -> tuple[int, ...]:
    """Where the names like this one are filed. "Bob" is also looked for under R."""
    likely, other = _surnames(name)
    keys = {essence(name), "".join(name.words), *likely, *other, *(f"?{key}" for key in likely)}
    if likely:
        keys.update(f"{name.words[-1]} {form[0]}" for form in familiar_forms(name.words[0]))
    return tuple(sorted(map(checksum, keys)))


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


@lru_cache(maxsize=REMEMBERED_NAMES)
def phrase_keys(text: str, is_title: bool) -> tuple[int, ...]:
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
    return tuple(phrase_key(f) for f in set(map(tuple, forms)) if 0 < len(f) <= LONGEST_PHRASE)
