"""How nearly two written names are one name."""

from enum import IntEnum
from functools import cache, lru_cache

from semanta.base.names import wordlists
from semanta.base.names.parser import REMEMBERED_NAMES, ReadName, Sort

Words = tuple[str, ...]

MOST_PERSONAL_WORDS = 6
_MOST_COMPARED = 30
_NOT_AS_WRITTEN = wordlists.LINKING_WORDS.union(wordlists.ABBREVIATIONS)


class Similarity(IntEnum):
    NONE = 0
    DOUBTFUL = 1
    """As two related things are named: "Acme Ltd" and "Acme GmbH", "Al Ek" and "Al Ek Jr."."""
    LOOSE = 2
    """One fits others too: it has an initial or nickname for a given name, or lacks a word."""
    CLOSE = 3
    """One leaves out a middle name, a legal form or a note, or has its words in another order."""
    SAME = 4
    """They differ only in case, accents, punctuation, titles or "Surname, Given"."""


@cache
def _familiar_forms() -> dict[str, frozenset[str]]:
    from nicknames import NickNamer

    namer = NickNamer()
    tables = (namer.nickname_lookup, namer.canonical_lookup)
    return {
        name: frozenset().union(*(table.get(name, ()) for table in tables))
        for name in {*tables[0], *tables[1]}
    }


def familiar_forms(given: str) -> frozenset[str]:
    """The English nicknames of a given name, and the names that it is a nickname of."""
    return _familiar_forms().get(given, frozenset())


def fingerprint(name: ReadName) -> str:
    """An organisation's name with abbreviations spelt out, and without "the", "of" and "and"."""
    if _NOT_AS_WRITTEN.isdisjoint(name.words):
        return "".join(name.words)
    telling = [word for word in name.words if word not in wordlists.LINKING_WORDS] or name.words
    return "".join(wordlists.ABBREVIATIONS.get(word, word) for word in telling)


def similarity(
    one: ReadName, other: ReadName, one_is: Sort = Sort.OPEN, other_is: Sort = Sort.OPEN
) -> Similarity:
    """`one_is` and `other_is` are what tags or classes say of the bearers.

    Parts of a name are optional only for people: "Lake Upper Como" is not "Lake Como".

    >>> from semanta.base.names.parser import read_name
    >>> ada = read_name("Ada M. Brook")
    >>> [similarity(ada, read_name(n)).name for n in ("BROOK, Ada M", "Ada Brook", "Ada K. Brook")]
    ['SAME', 'CLOSE', 'NONE']
    """
    sorts = [_sort(one, one_is), _sort(other, other_is)]
    personal = Sort.PERSON in sorts and Sort.ORGANISATION not in sorts
    if _differ(one.generation, other.generation) or _differ(one.sex, other.sex):
        return Similarity.NONE
    if "".join(one.words) == "".join(other.words):
        found = Similarity.SAME
    elif fingerprint(one) == fingerprint(other):
        found = Similarity.CLOSE
    elif personal and _may_be_personal(one, one_is) and _may_be_personal(other, other_is):
        found = _of_people(one, other)
    else:
        return Similarity.NONE
    if one.generation != other.generation:
        found = min(found, Similarity.DOUBTFUL if personal else Similarity.NONE)
    if one.legal_form != other.legal_form:
        bare, its_sort = (other, sorts[1]) if one.legal_form else (one, sorts[0])
        found = min(found, _without_form(bare, its_sort))
    if one.notes != other.notes:
        says_which = (one.notes and other.notes) or len(one.words) == 1 or one.legal_form
        found = min(found, Similarity.DOUBTFUL if says_which else Similarity.SAME)
        found = found if personal else min(found, Similarity.CLOSE)
    return found


@lru_cache(maxsize=REMEMBERED_NAMES)
def fullest(names: tuple[ReadName, ...], sort: Sort) -> tuple[ReadName, ...]:
    """One bearer's names, without those that only leave something out of another.

    "Al Ek", known also as "Al B. Ek Jr.", must not be taken for "Al C. Ek" or for his father.
    """

    def shortens(name: ReadName, other: ReadName) -> bool:
        if name.fullness >= other.fullness or not name.words or name.words[-1:] != other.words[-1:]:
            return False
        as_full = name._replace(generation=name.generation or other.generation)
        return (
            name.words[0] == other.words[0]
            and similarity(as_full, other, sort, sort) >= Similarity.CLOSE
        )

    if not 1 < len(names) <= _MOST_COMPARED:
        return names
    return tuple(name for name in names if not any(shortens(name, other) for other in names))


def _differ(one: str, other: str) -> bool:
    return bool(one and other and one != other)


def _sort(name: ReadName, said: Sort) -> Sort:
    return Sort.ORGANISATION if name.legal_form else said or name.sort


def _may_be_personal(name: ReadName, said: Sort) -> bool:
    plausible = Sort.PERSON in (said, name.sort) or not name.looks_impersonal
    return plausible and 1 < len(name.words) <= MOST_PERSONAL_WORDS


def _without_form(name: ReadName, sort: Sort) -> Similarity:
    """How this name compares to the same one with a legal form that it lacks."""
    if sort == Sort.PERSON:
        return Similarity.NONE
    if name.legal_form:
        return Similarity.DOUBTFUL
    if sort == Sort.ORGANISATION or name.looks_impersonal:
        return Similarity.CLOSE
    # Firms are named after places and founders.
    is_namesake = len(name.words) == 1 or familiar_forms(name.words[0])
    return Similarity.DOUBTFUL if is_namesake else Similarity.CLOSE


def _of_people(one: ReadName, other: ReadName) -> Similarity:
    found = _in_order(one.words, other.words)
    for name, rest in ((one, other), (other, one)):
        if name.nickname and (name.nickname, name.words[-1]) == (rest.words[0], rest.words[-1]):
            found = max(found, Similarity.CLOSE)
        if not name.ordered:  # its family name may come first
            turned = _in_order((*name.words[1:], name.words[0]), rest.words)
            # "Morgan James" is as likely as not someone other than "James Morgan".
            is_ambiguous = familiar_forms(name.words[0]) and familiar_forms(name.words[1])
            if turned and name.words[1] == rest.words[0]:
                found = max(found, Similarity.LOOSE if is_ambiguous else turned)
        # A second surname is left out; or else a middle name is taken for the surname.
        if len(name.words) > 2 and name.words[:-1] == rest.words:
            found = max(found, Similarity.DOUBTFUL)
    return found


def _in_order(one: Words, other: Words) -> Similarity:
    if one[-1] != other[-1] or len(one[-1]) == 1:
        return Similarity.NONE
    few, many = sorted((one[:-1], other[:-1]), key=len)
    if len(many[0]) == 1 and len(few[0]) > 1 and few == many[1:]:  # goes by the middle name
        return Similarity.LOOSE
    if few[0] == many[0] and len(few[0]) > 1:
        found = Similarity.CLOSE
    elif _is_short_for(few[0], many[0]) or many[0] in familiar_forms(few[0]):
        found = Similarity.LOOSE
    else:
        return Similarity.NONE
    middles = iter(many[1:])
    if not all(any(_is_short_for(word, each) for each in middles) for word in few[1:]):
        return Similarity.NONE
    # What is left out may be a first surname, or half of a given name: "José García López".
    left_out = [w for w in many[1:] if len(w) > 1 and not any(_is_short_for(w, k) for k in few[1:])]
    is_middle_name = len(left_out) < 2 and all(map(familiar_forms, left_out))
    return found if is_middle_name else Similarity.LOOSE


def _is_short_for(one: str, other: str) -> bool:
    """Whether either is the other, its initial, or its beginning. "Daniel" is not "Daniela"."""
    if one[0] != other[0]:
        return False
    short, long = (one, other) if len(one) <= len(other) else (other, one)
    is_clipped = len(short) == 1 or (len(short) > 2 and len(long) - len(short) > 2)
    return short == long or (is_clipped and long.startswith(short))
