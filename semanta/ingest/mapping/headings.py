"""What the words of a heading, a tag or a role say."""

import re
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from semanta.base.text.normalize import singular, spaced, tag_words, word_set, words
from semanta.ingest.mapping.vocabulary import PartyRole, Phrase, spelt_out, vocabulary

_NUMBER = re.compile(r"(?<=[^\W\d_])(\d{1,2})(?![\d])")
_COMPOUNDING, _SHORTEST_ENDING = frozenset(["de", "nl"]), 5
_SHORTEST_START = 4
"""A "Voreigentümer" is no owner."""
_INFLECTING, _SHORT = frozenset(["pl", "ru", "uk"]), 6
_TURNING = tuple((each,) for each in word_set("of for at de di da du von van par por door"))
"""After a role, these make the column the other party's: "Director of", "Controllata da"."""
_IDLE = frozenset(["fields.name", "fields.id", "other.filler"])
_NEUTRAL = frozenset(
    f"fields.{each}" for each in ("name", "id", "person", "company", "bank", "account", "register")
) | {"other.filler", "other.modifier", "other.former"}


@dataclass(frozen=True)
class Heading:
    """A heading as a run of known phrases and unknown words."""

    parts: tuple[tuple[Phrase, frozenset[str]], ...]
    number: str
    """The 2 of "Director 2"."""

    @cached_property
    def concepts(self) -> frozenset[str]:
        return frozenset().union(*(concepts for _, concepts in self.parts))

    def has(self, *fields: str) -> bool:
        return any(f"fields.{each}" in self.concepts for each in fields)

    def is_only(self, *fields: str) -> bool:
        """Whether it says one of these, and nothing else."""
        allowed = {f"fields.{each}" for each in fields} | {"other.filler"}
        return self.has(*fields) and all(concepts & allowed for _, concepts in self.parts)

    def ends_in(self, concept: str) -> bool:
        return bool(self.parts) and concept in self.parts[-1][1]

    def head_is(self, prefix: str) -> bool:
        """Of the word that counts: English has it last ("Owner type"), and Spanish first."""
        telling = [part for part in self.parts if not part[1] & _IDLE]
        if not telling:
            return False
        is_foreign = "en" not in vocabulary().languages.get(telling[0][0], {"en"})
        heads = (telling[-1], telling[0]) if is_foreign else telling[-1:]
        return any(each.startswith(prefix) for _, concepts in heads for each in concepts)

    def named(self, table: str) -> list[str]:
        """The keys of one table of the word lists that it has."""
        found = (each.partition(".") for _, concepts in self.parts for each in sorted(concepts))
        return list(dict.fromkeys(key for its_table, _, key in found if its_table == table))

    @cached_property
    def roles(self) -> tuple[PartyRole, ...]:
        """What the party under this heading may be. Any further word may change that entirely.

        >>> [[role.name for role in read_heading(each).roles]
        ...  for each in ("Name of owner 2", "Product owner", "Owner's lawyer")]
        [['owner'], [], []]
        """
        known, telling = vocabulary().roles, self._telling
        if len(telling) == 2 and telling[1][0] in (*_TURNING, ("to",)):
            return tuple(known[name].opposite for name in _keys(telling[0][1], "roles"))
        if len(telling) != 1:
            return ()
        if nouns := _keys(telling[0][1], "roles"):
            return tuple(known[name] for name in nouns)
        return tuple(known[name].opposite for name in _keys(telling[0][1], "verbs"))

    @cached_property
    def _telling(self) -> list[tuple[Phrase, frozenset[str]]]:
        """Without "name", "id" and "company", which say what a party is but not its part."""
        last = self.parts[-1:] if len(self.parts) > 1 else ()
        return [
            part
            for part in self.parts
            if _keys(part[1], "roles")
            or not part[1] & _NEUTRAL
            or (part in last and part[0] in _TURNING)
        ]

    @cached_property
    def stem(self) -> frozenset[str]:
        """The words by which "Payer's country" is seen to belong with "Payer name"."""
        kept = (
            singular(word)
            for phrase, concepts in self.parts
            if not concepts & {"fields.name", "fields.id", "other.filler"}
            or concepts & {"fields.from", "fields.to"}
            for word in phrase
        )
        return frozenset(kept) | ({self.number} if self.number else set())

    @cached_property
    def own_words(self) -> frozenset[str]:
        """What sets it apart from a plain heading: the "new" of "New role", or an unknown word."""
        apart = {"other.modifier", "other.former"}
        return frozenset(
            word
            for phrase, concepts in self.parts
            for word in phrase
            if not concepts or _concepts((word,)) & apart
        )

    @property
    def is_former(self) -> bool:
        return len(self.parts) > 1 and "other.former" in self.parts[0][1]

    @cached_property
    def languages(self) -> list[frozenset[str]]:
        known = vocabulary().languages
        return [known[phrase] for phrase, _ in self.parts if phrase in known]


def _keys(concepts: frozenset[str], table: str) -> list[str]:
    return sorted(each.partition(".")[2] for each in concepts if each.startswith(f"{table}."))


@lru_cache(maxsize=16_384)
def read_heading(text: str) -> Heading:
    """The longest known phrases are taken first. A path is read as one heading.

    >>> read_heading("Anteil in %").has("share"), read_heading("originator_bank_id").named("roles")
    (True, ['sender'])
    """
    apart = _NUMBER.sub(r" \1 ", text.replace("%", " percent ").replace("'s ", " "))
    found = [word for step in re.split("[/:]", apart) for word in tag_words(spaced(step))]
    numbers = [word for word in found if word.isdigit() and len(word) < 3]
    found = spelt_out(word for word in found if word not in numbers)
    known, parts, at = vocabulary(), [], 0
    while at < len(found):
        for length in range(min(known.longest, len(found) - at), 0, -1):
            phrase = tuple(found[at : at + length])
            if (concepts := _concepts(phrase)) or length == 1:
                parts.append((phrase, concepts))
                at += length
                break
    return Heading(tuple(parts), numbers[-1] if numbers else "")


@cache
def _role_stems() -> dict[str, frozenset[str]]:
    """Slavic nouns change their last letters, as in "nazwa zleceniodawcy"."""
    known = vocabulary()
    return {
        phrase[0].rstrip("aeiyаьяіи"): concepts
        for phrase, concepts in known.concepts.items()
        if len(phrase) == 1 and len(phrase[0]) > _SHORT and known.languages[phrase] <= _INFLECTING
        if _keys(concepts, "roles")
    }


def _concepts(phrase: Phrase) -> frozenset[str]:
    known = vocabulary().concepts
    found = known.get(phrase, frozenset()) | known.get((*phrase[:-1], singular(phrase[-1])), set())
    if found or len(phrase) > 1:
        return found
    if inflected := _role_stems().get(phrase[0][:-1]) or _role_stems().get(phrase[0][:-2]):
        return inflected
    elided = (phrase[0][1:],)  # "d'entrée"
    if phrase[0][0] in "dl" and vocabulary().languages.get(elided) == frozenset(["fr"]):
        return known[elided]
    # German and Dutch run words together. The last part says what the whole is.
    word = phrase[0]
    for at in range(_SHORTEST_START, len(word) - _SHORTEST_ENDING + 1):
        ending = (word[at:],)
        languages = vocabulary().languages.get(ending, frozenset())
        if languages & _COMPOUNDING and "en" not in languages:
            return known[ending]
    return frozenset()


@lru_cache(maxsize=16_384)
def role_in_cell(text: str) -> tuple[PartyRole | None, bool]:
    """The first party's role, if the whole text is a known one; and whether it shows a direction.

    >>> [(role and role.name, directed) for role, directed in map(
    ...     role_in_cell, ("Shareholder of", "owned by", "Director", "Art director"))]
    [('shareholder', True), ('owned', True), ('director', False), (None, False)]
    """
    known, phrase = vocabulary(), tuple(words(spaced(text)))
    phrase = phrase[1:] if phrase[:1] == ("is",) else phrase
    phrase = phrase[1:] if phrase[:1] in (("a",), ("an",), ("the",)) else phrase
    if verbs := _keys(known.concepts.get(phrase, frozenset()), "verbs"):
        return known.roles[verbs[0]], True
    is_directed = phrase[-1:] in (("of",), ("for",), ("at",), ("de",), ("von",), ("di",), ("van",))
    nouns = _keys(known.concepts.get(phrase[:-1] if is_directed else phrase, frozenset()), "roles")
    # "Parent" may be a father or a holding company, and "sender" says no kind.
    if len(nouns) == 1 and known.roles[nouns[0]].kind != "other":
        return known.roles[nouns[0]], is_directed
    return None, is_directed
