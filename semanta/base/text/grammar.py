"""The little English grammar that labels and sentences need."""

from functools import lru_cache

from semanta.base.text.normalize import word_set

_PREPOSITIONS = word_set(
    "of in at on by to for from with into as under over through about within near after "
    "before against between"
)
_AUXILIARIES = word_set("is was has had can may are were")
_IRREGULAR_PAST = word_set("made wrote won met sold bought paid sent led held built gave knew")
_PLURAL_NOUNS = word_set(
    "members authors editors partners parents owners directors officers shareholders players "
    "contents keywords topics subjects items tags parts names languages friends employees "
    "siblings colleagues interests series species alias proceedings"
)
_NOUN_ENDINGS = ("ss", "us", "is", "ics", "ions", "ments", "ities")
_ONLY_ONE = word_set(
    "father mother spouse wife husband chair chairman chairwoman president ceo treasurer"
)
_PAST = {"is": "was", "has": "had", "owns": "owned", "works": "worked", "owes": "owed"}
_PERFECT = _PAST | {"is": "been"}
_COUNTED = word_set("member director officer employee shareholder citizen student friend")


@lru_cache(maxsize=4_096)
def verb_of(label: str) -> str:
    """A property's label as the verb of a sentence.

    >>> [verb_of(label) for label in ("works for", "member of", "capital", "born in", "owns")]
    ['works for', 'is a member of', 'has capital', 'is born in', 'owns']
    """
    first, *rest = label.split() or [label]
    if rest and first.endswith("ly") and verb_of(after := " ".join(rest)) == after:
        return label  # "wholly owns"
    is_present = first.endswith("s") and not first.endswith(_NOUN_ENDINGS)
    if first in _AUXILIARIES or (is_present and first not in _PLURAL_NOUNS):
        return label
    if rest == ["of"] and first in _COUNTED:
        return f"is {with_article(first)} of"
    if first in _PREPOSITIONS or (rest and rest[-1] in _PREPOSITIONS):
        return label if first in _INTRANSITIVE else f"is {label}"
    is_past = first.endswith("ed") or first in _IRREGULAR_PAST
    return label if is_past and not rest else f"has {label}"


_INTRANSITIVE = word_set(
    "worked studied lived died testified voted lobbied donated invested appeared served competed "
    "collaborated travelled traveled graduated resigned campaigned spoke met played"
)


def is_verb(phrase: str) -> bool:
    """Whether it can stand between two names, with "is" before it or without.

    >>> [is_verb(each) for each in ("mentors", "located at", "beneficial owner", "tenant")]
    [True, True, False, False]
    """
    return verb_of(phrase) != f"has {phrase}"


def is_preposition(word: str) -> bool:
    return word in _PREPOSITIONS


def with_article(noun: str) -> str:
    """
    >>> [with_article(each) for each in ("officer", "director", "father", "user")]
    ['an officer', 'a director', 'the father', 'a user']
    """
    lowered = noun.lower()
    if lowered in _ONLY_ONE or lowered.startswith(("chief ", "parent c", "managing d")):
        return f"the {noun}"
    is_vowel = lowered[:1] in "aeiou" and not lowered.startswith(("us", "uni", "eu", "ub"))
    return f"{'an' if is_vowel else 'a'} {noun}"


def plural(noun: str) -> str:
    """
    >>> [plural(each) for each in ("secretary", "witness", "child", "board member")]
    ['secretaries', 'witnesses', 'children', 'board members']
    """
    if noun.endswith(("child", "man")):
        return f"{noun}ren" if noun.endswith("d") else f"{noun[:-2]}en"
    if noun.endswith("y") and noun[-2:-1] not in "aeou":
        return f"{noun[:-1]}ies"
    return f"{noun}es" if noun.endswith(("s", "x", "ch", "sh")) else f"{noun}s"


def in_tense(verb: str, *, perfect: bool) -> str | None:
    """The past or the present perfect. None for a verb whose forms we do not know.

    >>> in_tense("is a director of", perfect=True), in_tense("beneficially owns", perfect=False)
    ('has been a director of', 'beneficially owned')
    """
    parts = verb.split()
    at = int(parts[0].endswith("ly") and len(parts) > 1)
    if not (form := (_PERFECT if perfect else _PAST).get(parts[at])):
        return None
    return " ".join([*["has"] * perfect, *parts[:at], form, *parts[at + 1 :]])
