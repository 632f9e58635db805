"""The words of ten languages for parties, facts and fields, from `words/` and `roles.toml`."""

import tomllib
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Literal, NamedTuple

from semanta.base.text.normalize import words
from semanta.model.results import FactKind

_HERE = Path(__file__).parent
_TABLES = ("roles", "verbs", "kinds", "fields", "records", "other")

Phrase = tuple[str, ...]


class PartyRole(NamedTuple):
    """The part that a party plays in a fact."""

    name: str
    kind: FactKind
    side: Literal["subject", "object"]
    word: str = ""

    @property
    def opposite(self) -> "PartyRole":
        return self._replace(side="object" if self.side == "subject" else "subject")


@dataclass(frozen=True)
class Vocabulary:
    concepts: dict[Phrase, frozenset[str]]
    """What each phrase may mean, as `table.key`: `roles.owner`, `fields.amount`."""
    languages: dict[Phrase, frozenset[str]]
    roles: dict[str, PartyRole]
    decimal_signs: dict[str, str]
    """By language."""
    abbreviations: dict[str, str]
    longest: int


def read_data(name: str) -> dict[str, Any]:
    return tomllib.loads((_HERE / name).read_text("utf-8"))


@cache
def vocabulary() -> Vocabulary:
    concepts: dict[Phrase, set[str]] = defaultdict(set)
    languages: dict[Phrase, set[str]] = defaultdict(set)
    signs, abbreviations = {}, dict[str, str]()
    for path in sorted((_HERE / "words").glob("*.toml")):
        tables = read_data(f"words/{path.name}")
        signs[path.stem] = tables["decimal"]
        abbreviations |= tables.get("abbreviations", {})
        for table in _TABLES:
            for key, listed in tables[table].items():
                for phrase in (tuple(words(each)) for each in listed.split(",")):
                    concepts[phrase].add(f"{table}.{key}")
                    languages[phrase].add(path.stem)
    return Vocabulary(
        concepts={phrase: frozenset(each) for phrase, each in concepts.items()},
        languages={phrase: frozenset(each) for phrase, each in languages.items()},
        roles={name: PartyRole(name, **each) for name, each in read_data("roles.toml").items()},
        decimal_signs=signs,
        abbreviations=abbreviations,
        longest=max(map(len, concepts)),
    )


def spelt_out(parts: Iterable[str]) -> list[str]:
    """
    >>> spelt_out(["CONTBR", "nm", "2"])
    ['contributor', 'name', '2']
    """
    known = vocabulary().abbreviations
    return [word for each in parts for word in known.get(each.lower(), each).split()]


def means(text: str, concept: str) -> bool:
    """Whether the whole text is a phrase for this.

    >>> means("Grand total:", "other.total"), means("Total SA", "other.total")
    (True, False)
    """
    return concept in vocabulary().concepts.get(tuple(words(text)), ())
