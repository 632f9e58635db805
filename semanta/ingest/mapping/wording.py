"""What a fact says, from a mapping's rule and the role that a cell gives."""

from functools import lru_cache
from typing import NamedTuple, cast

from semanta.base.names.parser import sort_of_tag
from semanta.base.text.field_roles import is_note
from semanta.base.text.grammar import is_preposition, is_verb, with_article
from semanta.base.text.normalize import in_plain_words, singular, words
from semanta.ingest.mapping.headings import read_heading, role_in_cell
from semanta.ingest.mapping.parties import is_role_noun, type_of_heading
from semanta.ingest.mapping.spec import FactMapping
from semanta.ingest.mapping.vocabulary import PartyRole, vocabulary
from semanta.model.results import FactKind

CONNECTED = "is connected to"
LISTED_WITH = "is listed with"
_IDLE = frozenset(["name", "names", "id", "ids", "ref", "refs", "idref", "href", "list", "full"])
MUTUAL = ("spouse", "sibling", "relative", "associate")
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


def noun_of(text: str) -> str:
    """
    >>> noun_of("cosponsors"), noun_of("Director 2 name"), noun_of("registeredOwner")
    ('cosponsor', 'director', 'registered owner')
    """
    parts = [each.rstrip("0123456789") or "" for each in in_plain_words(text).split()]
    parts = [each for each in parts if each and each.lower() not in _IDLE] or parts
    parts = [each.lower() if len(each) > 3 else each for each in parts]
    return " ".join([*parts[:-1], *map(singular, parts[-1:])])


def word_of(role: PartyRole, text: str) -> str:
    """In English the file's own noun is the most exact: "wife", "nominee director"."""
    known, noun = vocabulary(), noun_of(text).lower().removesuffix(" of")
    phrase = tuple(noun.split())
    is_own = f"roles.{role.name}" in known.concepts.get(phrase, ()) and role.side == "subject"
    is_english = "en" in known.languages.get(phrase, ())
    if is_own and is_english and role.kind in _BY_NOUN and noun not in ("board", "next of kin"):
        return "CEO" if noun == "ceo" else noun
    return role.word


@lru_cache(maxsize=4_096)
def plain_word(text: str, *, is_nested: bool = False, is_many: bool = False) -> tuple[str, bool]:
    """For a field of no known kind: its word, and whether what it names is the subject.

    >>> [plain_word(each) for each in ("cosponsors", "flowsInto", "capital", "Company")]
    [('cosponsor', True), ('flows into', False), ('has the capital', False), \
('is listed with', False)]
    """
    heading, phrase, noun = read_heading(text), in_plain_words(text), noun_of(text)
    parts = phrase.lower().split()
    if is_note(text) or heading.ends_in("fields.text"):
        return "is named in a note about", True
    if all(map(is_preposition, parts)) or not noun:
        return CONNECTED, False
    if is_preposition(parts[-1]):
        return phrase.lower(), False
    if is_role_noun(text):
        return noun, True
    if (
        type_of_heading(heading) in ("Person", "Organization")
        or "records.entry" in heading.concepts
    ):
        return LISTED_WITH, False
    is_thing = is_nested or sort_of_tag(text) is not None or phrase.endswith("ships")
    return phrase if is_verb(
        phrase
    ) and not is_thing else f"has {with_article(noun) if is_many else f'the {noun}'}", False


def predicate_of(rule: FactMapping, cell: str, *, is_backward: bool) -> tuple[Predicate, bool]:
    """And whether the rule's subject and object change places.

    `is_backward` says that the object's column comes first, so a verb in a cell reads from it.
    """
    if not cell:
        is_own = (
            rule.kind in ("other", *_BY_NOUN) and rule.directed and not is_verb(rule.word or "is")
        )
        return Predicate(rule.kind, rule.word, rule.word if is_own else None, rule.directed), False
    role, is_phrase = role_in_cell(cell)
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
    if kinds and rule.kind == "other" and rule.directed and is_edge:
        return Predicate(cast(FactKind, min(kinds).partition(".")[2]), "", cell), False
    if rule.kind == "other" and (is_phrase or is_verb(phrase)):
        return Predicate("other", phrase, cell), reads_back
    if rule.directed and not is_verb(rule.word or "x") and rule.kind in ("other", *_BY_NOUN):
        noun = cell.lower() if cell.istitle() or cell.isupper() else cell
        return Predicate(rule.kind, noun if len(cell) > 3 else cell, cell), False
    return Predicate(rule.kind, rule.word, cell, rule.directed, True), False
