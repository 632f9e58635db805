"""Taking a written name apart."""

import re
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from semanta.base.names import wordlists
from semanta.base.text.normalize import singular, tag_words, without_marks, words

LONGEST_NAME = 160
REMEMBERED_NAMES = 1 << 16

# Most names are plain words, which need none of the rules below.
_SIMPLE = re.compile(r"[A-Za-z]{2,30}(?: (?![A-Z]{2}$)[A-Za-z]{2,30}){0,4}")
_NUMBERED = re.compile(r"[0-9]{1,9}(?: [A-Za-z]{2,30}){1,4}")
_SPECIAL = frozenset().union(
    wordlists.TITLES,
    wordlists.RANKS,
    wordlists.HONOURS,
    wordlists.GENERATIONS,
    wordlists.LEGAL_FORMS,
    ("partnership",),
)
# Nor do "Ada M. Brook" and "BROOK, Ada M".
_WITH_INITIAL = re.compile(r"([A-Za-z]{3,30}) ([A-Z])\.? ([A-Za-z]{3,30})")
_INVERTED = re.compile(r"([A-Za-z]{3,30}), ([A-Za-z]{3,30})(?: ([A-Z])\.?)?")
_FORM_ENDINGS = frozenset(form[at:] for form in wordlists.LEGAL_FORMS for at in range(len(form)))
_FORM_BEGINNINGS = frozenset(
    spelling[: at + 1]
    for spelling, form in wordlists.LEGAL_FORMS.items()
    if form in wordlists.LEADING_FORMS
    for at in range(len(spelling))
)
_NOT_ONLY_NAMES = _SPECIAL | wordlists.NOT_PERSONAL | _FORM_BEGINNINGS
_ASIDE = re.compile(r"[(\[\"“„«'‘]")
_NO_PART_OF_A_NAME = re.compile(r"[\n@;_]|: |://")
_SIGNED = re.compile(r"^/s/\s*", re.IGNORECASE)
_QUOTED = re.compile(r"(?<!\S)[\"“„«'‘]([^\"“”«»'‘’]{2,30})[\"”“»'’](?![^\s,])")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_INITIALS = re.compile(r"([^\W\d_]\.-?)+([^\W\d_]\.?)?")
_RUN_OF_INITIALS = re.compile(r"(?!UK|US|EU|UN|TV|FC|IT|II|IV|JR|SR)[A-Z]{2}")
_DOTTED_WORD = re.compile(r"[^\W\d_]{3,}\.")


class Sort(IntEnum):
    """What bears a name."""

    OPEN = 0
    PERSON = 1
    ORGANISATION = 2


class ReadName(NamedTuple):
    words: tuple[str, ...]
    """The name proper, in spoken order. A hyphenated name is one word."""
    sort: Sort = Sort.OPEN
    """As far as the writing proves it: by a title, an initial or a legal form."""
    ordered: bool = False
    """Whether the last word is sure to be the family name."""
    legal_form: str = ""
    generation: str = ""
    sex: str = ""
    nickname: str = ""
    notes: str = ""

    @property
    def fullness(self) -> tuple[int, int, int]:
        """Of two forms of one name, the one that says more is the greater."""
        extras = bool(self.legal_form) + bool(self.generation)
        return sum(map(len, self.words)), extras, len(self.notes)

    @property
    def canonical(self) -> str:
        """Equal for spellings that differ only in order, titles and the like."""
        return "|".join(("".join(self.words), self.legal_form, self.generation, self.notes))

    @property
    def looks_impersonal(self) -> bool:
        has_digit = not "".join(self.words).isalpha()
        return has_digit or not wordlists.NOT_PERSONAL.isdisjoint(self.words)


@lru_cache(maxsize=16_384)
def sort_of_tag(tag: str) -> Sort | None:
    """What a tag, column or class says that its members are. None if they need not be parties.

    >>> [sort_of_tag(tag) for tag in ("authors", "OilCompanyName", "donor", "authorCountry")]
    [<Sort.PERSON: 1>, <Sort.ORGANISATION: 2>, <Sort.OPEN: 0>, None]
    """
    parts = [singular(word.rstrip("0123456789")) for word in tag_words(tag) if not word.isdigit()]
    if parts[:2] == ["name", "of"]:
        parts = parts[2:3]
    while parts and parts[-1] in ("name", "fullname", "full", "info", "detail", "list"):
        parts.pop()
    last = parts[-1] if parts and parts[-2:-1] not in (["of"], ["to"], ["for"], ["is"]) else ""
    if last in wordlists.PEOPLE:
        return Sort.PERSON
    if last in wordlists.ORGANISATIONS:
        return Sort.ORGANISATION
    return Sort.OPEN if last in wordlists.EITHER else None


def could_be_a_name(text: str) -> bool:
    """Whether the text is short, has a capital or is in a script without any, and is no address."""
    if len(text) > LONGEST_NAME or len(text) < 3 or text.islower() or text.count(" ") > 11:
        return False
    return not _NO_PART_OF_A_NAME.search(text)


@lru_cache(maxsize=REMEMBERED_NAMES)
def read_name(text: str) -> ReadName:
    """The parts of a name. Any text can be read; most is then just its words.

    >>> name = read_name('Rep. Lund, Henry C. "Hank," Jr. [D-GA-4]')
    >>> name.words, name.generation, name.nickname, name.notes
    (('henry', 'c', 'lund'), 'jr', 'hank', 'dga4')
    >>> read_name("The Quay Oil Co., L.L.C.")[:4]
    (('quay', 'oil'), <Sort.ORGANISATION: 2>, False, 'llc')
    """
    if _SIMPLE.fullmatch(text) and _SPECIAL.isdisjoint(simple := text.lower().split()):
        return ReadName(tuple(simple))
    if _NUMBERED.fullmatch(text):  # "12 Quay Street"
        parts = text.lower().split()
        if _SPECIAL.isdisjoint(parts) and parts[-1] not in _FORM_ENDINGS:
            return ReadName(tuple(parts))
    if usual := _read_usual_person(text):
        return usual
    text, nickname, notes = _without_asides(_SIGNED.sub("", without_marks(text[:LONGEST_NAME])))
    tokens = text.replace(",", " , ").split()
    tokens, legal_form = _without_legal_form(tokens)
    if not legal_form:
        name = _read_person(tokens)
        return name._replace(nickname=nickname, notes=notes) if nickname or notes else name
    proper = words(" ".join(tokens))
    proper = proper[1:] if len(proper) > 1 and proper[0] == "the" else proper
    # Within a company's name, "(UK)" is no nickname.
    return ReadName(tuple(proper), Sort.ORGANISATION, False, legal_form, notes=nickname + notes)


def _read_usual_person(text: str) -> ReadName | None:
    """What the rules would make of the two commonest ways to write a name, without them."""
    if found := _WITH_INITIAL.fullmatch(text):
        given, initial, family = map(str.lower, found.groups())
    elif found := _INVERTED.fullmatch(text):
        family, given, initial = map(str.lower, found.groups(""))
    else:
        return None
    is_inverted = found.re is _INVERTED
    last = given + initial if is_inverted else family
    if given in _NOT_ONLY_NAMES or family in _NOT_ONLY_NAMES or last in _FORM_ENDINGS:
        return None
    if initial:
        return ReadName((given, initial, family), Sort.PERSON, is_inverted)
    return ReadName((given, family), Sort.OPEN, True)


@lru_cache(maxsize=16_384)
def _plain(token: str) -> str:
    return "".join(words(token))


def _without_asides(text: str) -> tuple[str, str, str]:
    """The text without what is quoted or bracketed, then its nickname and its notes."""
    if not _ASIDE.search(text):
        return text, "", ""
    nicknames: list[str] = []
    notes: list[str] = []

    def bracketed(found: re.Match[str]) -> str:
        within = found[1].isalpha() and found.start() > 0 and _plain(found.string[found.end() :])
        (nicknames if within else notes).append(_plain(found[1]))
        return " "

    def quoted(found: re.Match[str]) -> str:
        nicknames.append(_plain(found[1]))
        return " "

    rest = _BRACKETED.sub(bracketed, text)
    # A firm's name is quoted after its legal form; a nickname stands within a name.
    is_within = not _QUOTED.match(rest) and (
        "," in rest or rest.rstrip()[-1:].isalnum() or rest.endswith(".")
    )
    if is_within and len(words(_QUOTED.sub(" ", rest))) > 1:
        rest = _QUOTED.sub(quoted, rest)
    if not any(map(str.isalnum, rest)):
        return text, "", ""
    return rest, "".join(nicknames), "".join(notes)


def _without_legal_form(tokens: list[str]) -> tuple[list[str], str]:
    forms: list[str] = []
    rest = [token for token in tokens if _plain(token)]
    while len(rest) > 1:
        length, form = _form_at_end(rest)
        if not length:
            break
        forms.append(form)
        rest = rest[:-length]
        if len(rest) > 1 and rest[-1].lower() == "and":
            rest.pop()
    may_lead = not forms and len(rest) > 1 and _plain(rest[0]) in _FORM_BEGINNINGS
    for length in range(1, min(5, len(rest))) if may_lead else ():
        form = wordlists.LEGAL_FORMS.get("".join(map(_plain, rest[:length])), "")
        if form in wordlists.LEADING_FORMS and (length > 2 or rest[0].isupper()):
            forms, rest = [form], rest[length:]
            break
    telling = [form for form in reversed(forms) if form != "co"]
    return (rest, " ".join(telling) or "co") if forms else (tokens, "")


def _form_at_end(tokens: list[str]) -> tuple[int, str]:
    if _plain(tokens[-1]) not in _FORM_ENDINGS:
        return 0, ""
    for length in range(min(4, len(tokens) - 1), 0, -1):
        spelling = "".join(map(_plain, tokens[-length:]))
        if spelling not in wordlists.LEGAL_FORMS or (length > 1 and len(spelling) < 3):
            continue
        is_word = tokens[-1].isalpha() and not any(map(str.isupper, tokens[-1][1:]))
        if not (is_word and spelling in wordlists.FORMS_ONLY_IN_CAPITALS):
            return length, wordlists.LEGAL_FORMS[spelling]
    return 0, ""


def _proper(tokens: list[str]) -> list[str]:
    """The tokens as words: "J.-P." is two, "Jean-Pierre" is one."""
    found: list[str] = []
    for token in tokens:
        if "." in token:
            found += words(token)
        elif word := _plain(token):
            found.append(word)
    return found


def _read_person(tokens: list[str]) -> ReadName:
    kept = [token for token in tokens if token == "," or _plain(token)]
    if len(kept) == 2 and kept[0].istitle() and _RUN_OF_INITIALS.fullmatch(kept[1]):  # "Lund HC"
        return ReadName((*kept[1].lower(), *_proper(kept[:1])), ordered=True)
    plain = ReadName(tuple(_proper(kept)))
    impersonal, proven, sex, generation = plain.looks_impersonal, False, "", ""

    def has_spare() -> bool:
        return len(kept) - kept.count(",") > 2

    while has_spare():
        first = _plain(kept[0])
        is_title = first in wordlists.TITLES and (not impersonal or kept[0].endswith("."))
        is_title |= "," in kept and not impersonal and bool(_DOTTED_WORD.fullmatch(kept[0]))
        if kept[1] == "," or not (is_title or (first in wordlists.RANKS and not impersonal)):
            break
        proven, sex = proven or is_title, wordlists.SEX_OF_TITLE.get(first, sex)
        del kept[0]
    for at in range(len(kept) - 1, 0, -1):
        word, is_last = _plain(kept[at]), kept[at + 1 : at + 2] in ([], [","])
        if not has_spare():
            break
        if word in wordlists.GENERATIONS and is_last and (not impersonal or word in ("jr", "sr")):
            generation = wordlists.GENERATIONS[word]
            proven |= generation in ("jr", "sr")
            del kept[at]
        elif (word in wordlists.HONOURS and is_last) or (
            word in wordlists.TITLES and kept[at - 1] == ","
        ):
            proven, sex = proven or not impersonal, wordlists.SEX_OF_TITLE.get(word, sex)
            del kept[at]

    groups = [group for part in " ".join(kept).split(",") if (group := _proper(part.split()))]
    ordered = len(groups) == 2
    proper = [word for group in (groups[::-1] if ordered else groups) for word in group]
    if not impersonal and 1 < len(proper) < 6 and len(groups) < 3:
        proven |= any(_INITIALS.fullmatch(token) for token in kept)
        proven |= len(proper) > 2 and any(len(word) == 1 for word in proper[1:-1])
        if not ordered and len(proper[-1]) == 1 < len(proper[0]):  # "LUND HENRY C", "Lund H."
            proper, ordered = [*proper[1:], proper[0]], True
    sort = Sort.PERSON if proven else Sort.OPEN
    return ReadName(tuple(proper), sort, ordered or bool(sex), "", generation, sex)
