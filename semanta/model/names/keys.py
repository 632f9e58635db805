"""Keys that bring like names together, so that no name is compared with all the others.

They are 32-bit checksums. A collision costs only a comparison.
"""

from collections.abc import Iterable, Sequence
from zlib import crc32

from semanta.model.names.likeness import MOST_PERSONAL_WORDS, essence, familiar_forms
from semanta.model.names.reading import ReadName, read_name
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


def block_keys(name: ReadName) -> set[int]:
    """What a name is filed under: its essence, and each possible surname with an initial."""
    keys = {essence(name), "".join(name.words)}
    if _may_be_personal(name):
        first, second, last = name.words[0], name.words[1], name.words[-1]
        keys.add(f"{last} {first[0]}")
        if name.nickname:
            keys.add(f"{last} {name.nickname[0]}")
        if len(first) == 1:
            keys.add(f"{last} {second[0]}")
        elif not name.ordered:
            keys.add(f"{first} {second[0]}")
        if len(name.words) > 2 and len(name.words[-2]) > 1:
            keys.add(f"{name.words[-2]} {first[0]}")
    return set(map(checksum, keys))


def search_keys(name: ReadName) -> set[int]:
    """Where the names like this one are filed. "Bob" is also looked for under R."""
    keys = block_keys(name)
    if _may_be_personal(name):
        initials = {form[0] for form in familiar_forms(name.words[0])}
        keys.update(checksum(f"{name.words[-1]} {initial}") for initial in initials)
    return keys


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


def phrase_keys(text: str, is_title: bool) -> set[int]:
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
            forms.append(words(f"{after} {before}"))
        if _may_be_personal(name) and not name.looks_impersonal:
            forms.append((name.nickname or name.words[0], name.words[-1]))
            forms.append((name.words[0], name.words[-1]))
            if not name.ordered and text.isupper():
                forms.append((name.words[1], name.words[0]))
    return {phrase_key(form) for form in forms if 0 < len(form) <= LONGEST_PHRASE}
