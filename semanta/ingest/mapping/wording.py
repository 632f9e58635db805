"""What a fact says, from a mapping's rule and the role that a cell gives."""

import re
from functools import lru_cache
from typing import NamedTuple, cast

from semanta.base.names.parser import sort_of_tag
from semanta.base.text.field_roles import is_note
from semanta.base.text.grammar import is_preposition, is_verb, with_article
from semanta.base.text.normalize import in_plain_words, singular, words
from semanta.ingest.mapping.headings import read_heading, role_in_cell
from semanta.ingest.mapping.parties import is_role_noun, type_of_heading
from semanta.ingest.mapping.shapes import Column
from semanta.ingest.mapping.spec import FactMapping
from semanta.ingest.mapping.vocabulary import PartyRole, means, spelt_out, vocabulary
from semanta.model.results import FactKind

CONNECTED = "is connected to"
FORMER = "former"
"""A rule's word begins with this if its facts are over."""
MENTIONS = "mentions"
HAVING = re.compile(r"has (the|an?) (.+)")
"""A word such as "has the capital" says what the object is to the subject."""
LISTED_WITH = "is listed with"
_IDLE = frozenset(
    [
        "name",
        "names",
        "id",
        "ids",
        "ref",
        "refs",
        "idref",
        "href",
        "list",
        "full",
        "fullname",
        "info",
        "details",
    ]
)
MUTUAL = ("spouse", "sibling", "relative", "associate")
_OF_STAFF = ("employment", "directorship", "membership", "ownership", "family")
_BY_NOUN = ("directorship", "representation", "family", "associate")


class Predicate(NamedTuple):
    """All that a fact says but for its parties, dates and sums."""

    kind: FactKind
    word: str
    """A noun for what the subject is to the object, or a verb. Empty if the kind says it all."""
    role: str | None = None
    """The file's own word."""
    directed: bool = True
    adds_role: bool = False
    """Whether the role says something that the word does not."""
    is_former: bool = False
    """Whether it is said to be over, though perhaps not since when."""

    @property
    def relation(self) -> str:
        """Equal for the facts that are alternatives to each other."""
        if self.kind != "other":
            return self.kind
        return (self.word == CONNECTED and self.role) or self.word


def _words_of(text: str) -> list[str]:
    return spelt_out(in_plain_words(re.sub("[:()]", " ", text)).split()) or [text]


def noun_of(text: str) -> str:
    """
    >>> noun_of("cosponsors"), noun_of("Director 2 name"), noun_of("registeredOwner")
    ('cosponsor', 'director', 'registered owner')
    """
    parts = [each.rstrip("0123456789") or "" for each in _words_of(text)]
    parts = [each for each in parts if each and each.lower() not in _IDLE] or parts
    parts = [each.lower() if len(each) > 3 else each for each in parts]
    parts = parts[1:] if len(parts) > 1 and parts[0] in ("of", "has") else parts
    return " ".join([*parts[:-1], *map(singular, parts[-1:])])


def word_of(role: PartyRole, text: str) -> str:
    """In English the file's own noun is the most exact: "wife", "nominee director"."""
    known, noun = vocabulary(), noun_of(text).lower().removesuffix(" of")
    phrase = tuple(noun.split())
    is_own = f"roles.{role.name}" in known.concepts.get(phrase, ()) and role.side == "subject"
    is_english = "en" in known.languages.get(phrase, ())
    if is_own and is_english and role.kind in _BY_NOUN and noun not in ("board", "next of kin"):
        return noun.upper() if re.fullmatch("c.o", noun) else noun
    return role.word


def plain_word(column: Column, *, is_occasion: bool = False) -> str:
    """What a record does to the thing that a field of no known kind names."""
    text = column.text if is_role_noun(column.text) else column.phrase
    return _plain_word(text, column.child is not None, column.is_many, is_occasion)


@lru_cache(maxsize=4_096)
def _plain_word(text: str, is_nested: bool, is_many: bool, is_occasion: bool) -> str:
    """
    >>> [_plain_word(each, False, False, False) for each in ("authors", "flowsInto", "to water")]
    ['has an author', 'flows into', 'is connected to (to water)']
    """
    heading, phrase, noun = read_heading(text), in_plain_words(text), noun_of(text)
    parts = phrase.lower().split()
    if not is_nested and (is_note(text) or heading.ends_in("fields.text")):
        return MENTIONS
    if all(map(is_preposition, parts)) or not noun:
        return CONNECTED
    if is_preposition(parts[-1]):
        return phrase.lower()
    if is_role_noun(text):
        return f"has {with_article(noun)}"
    if len(parts) > 2 and is_preposition(parts[-2]) and parts[-2] != "of":
        return " ".join(parts[:-1])  # "located at sea"
    if is_preposition(parts[0]) or (
        len(parts) < 3
        and parts[0].endswith(("ing", "ed"))
        and not is_nested
        and not is_verb(phrase)
    ):
        return f"{CONNECTED} ({phrase.lower()})"
    if heading.ends_in("records.entry") or heading.is_only("name", "id"):
        return "has a participant" if is_occasion else LISTED_WITH
    if type_of_heading(heading) in ("Person", "Organization") and not is_occasion:
        is_english = all("en" in each for each in heading.languages)
        return f"{LISTED_WITH} the {noun}" if is_english else LISTED_WITH
    is_thing = is_nested or sort_of_tag(text) is not None or phrase.endswith("ships")
    if is_verb(phrase) and not is_thing and (len(parts) == 1 or not heading.head_is("fields.")):
        return phrase
    return f"has {with_article(noun) if is_many else f'the {noun}'}"


def predicate_of(
    rule: FactMapping, cell: str, status: str = "", *, is_backward: bool, is_of_firm: bool = False
) -> tuple[Predicate, bool]:
    """And whether the rule's subject and object change places.

    `is_backward` says that the object's column comes first, so a verb in a cell reads from it.
    """
    first, rest = (*re.split(r"[\s_-]+", cell, maxsplit=1), "")[:2]
    is_past = bool(rest) and means(first, "other.former")
    cell, is_past = rest if is_past else cell, is_past or rule.word.startswith(FORMER)
    rule = rule.model_copy(update={"word": rule.word.removeprefix(FORMER).strip()})
    predicate, swaps = _predicate(rule, cell, is_backward)
    if is_of_firm and predicate.kind == "family":  # nobody is the daughter of a ministry
        return Predicate("other", CONNECTED, predicate.role, False, bool(predicate.role)), False
    if means(status, "other.void"):  # a payment that was rejected is no payment
        noun = predicate.role or (
            "" if predicate.kind == "other" else predicate.word or predicate.kind
        )
        is_english = "en" in vocabulary().languages[tuple(words(status))]
        said = f"{status.lower()} {noun}" if is_english else f"{noun} marked “{status}”"
        return Predicate("other", CONNECTED, said.strip(), True, True), swaps
    return predicate._replace(is_former=is_past or means(status, "other.former")), swaps


def _predicate(rule: FactMapping, cell: str, is_backward: bool) -> tuple[Predicate, bool]:
    having = HAVING.fullmatch(rule.word)
    if rule.word.startswith(f"{CONNECTED} ("):
        return Predicate(
            rule.kind,
            CONNECTED,
            cell or rule.word[len(CONNECTED) :].strip(" ()"),
            rule.directed,
            True,
        ), False
    if not cell:
        is_noun = rule.kind in _BY_NOUN or (rule.kind == "other" and rule.directed)
        own = having[2] if having else rule.word.removeprefix(f"{LISTED_WITH} the ")
        is_own = is_noun and own not in ("", CONNECTED, LISTED_WITH)
        return Predicate(rule.kind, rule.word, own if is_own else None, rule.directed), False
    noun = cell.lower() if len(cell) > 3 and (cell.istitle() or cell.isupper()) else cell
    if having:  # nobody is the director of a meeting, so the role is only a word
        if is_verb(noun) or noun.count(" ") > 3:
            return Predicate("other", rule.word, cell, adds_role=True), False
        return Predicate("other", f"has {with_article(noun)}", cell), False
    role, is_phrase = role_in_cell(cell)
    if role and rule.kind == "employment" and role.kind not in _OF_STAFF:
        role, is_phrase = None, False  # a shop's buyer is not its customer
    phrase = in_plain_words(cell)
    phrase = phrase.lower() if phrase.isupper() and len(phrase) > 4 else phrase
    is_edge = rule.word == CONNECTED
    reads_back = is_backward and rule.kind in ("family", "associate", "other") and not is_edge
    if role:
        # Between "From" and "To", a bare "father" or "subsidiary" may be meant of either.
        is_usual = role.side == "subject" and role.kind != "family"
        if is_phrase or (rule.directed and (is_usual or not is_edge)) or role.name in MUTUAL:
            swaps = (role.side == "object") != (is_phrase and reads_back)
            return Predicate(role.kind, word_of(role, cell), cell), swaps
        kind: FactKind = "family" if role.kind == "family" else "other"
        return Predicate(kind, CONNECTED, cell, False, True), False
    kinds = [each for each in vocabulary().concepts.get(tuple(words(cell)), ()) if "kinds." in each]
    if kinds and rule.directed and is_edge:
        return Predicate(cast(FactKind, min(kinds).partition(".")[2]), "", cell), False
    if rule.kind == "other" and (is_phrase or is_verb(phrase)):
        return Predicate("other", phrase, cell), reads_back
    if rule.directed and not is_verb(rule.word or "x") and rule.kind in ("other", *_BY_NOUN):
        return Predicate(rule.kind, noun, cell), False
    return Predicate(rule.kind, rule.word, cell, rule.directed, True), False
