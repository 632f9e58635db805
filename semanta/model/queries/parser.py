"""The query language: three parts, of which `x` marks what is wanted, and then the sources.

query   = part [part part {x part}] [sources]
part    = "x" | name ["(" class ")"]
sources = ["in"] {["¬" | "not"] name [","]}
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from semanta.base.errors import InvalidQuery

_CLOSERS = {"'": "'’‘", "‘": "'’‘", "’": "'’‘", '"': '"”“', "“": '"”“', "”": '"”“', "„": '"”“'}
_BRACKETS = {"<": ">", "⟨": "⟩", "〈": "〉", "(": ")"}
_QUOTES = "".join(_CLOSERS)
# Anywhere else a quotation mark is an apostrophe, as in 'O'Brien'.
_AFTER_A_NAME = re.compile(rf"$|[\s,(¬]|[xX×](\s|$|[{_QUOTES}])")
_WORD = re.compile(rf"[xX](?=[{_QUOTES}])|[×,¬]|[^\s,¬()<>⟨⟩〈〉]+")
_KEYWORDS = {"x": "x", "×": "x", "not": "not", "¬": "not", "in": "in", ",": ","}
_EXAMPLE = "'A' x 'B', 'A' 'relation' x, or x 'relation' 'B'"


class _Token(NamedTuple):
    kind: str
    """`name`, `source` for a name in angle brackets, `class`, `end`, or a keyword."""
    text: str
    column: int


class QueryTerm(NamedTuple):
    name: str
    class_: str = ""
    """What the brackets after the name say that it is."""


@dataclass(frozen=True)
class ParsedQuery:
    """A part that is `x` is None. Three or more entities come with no relation."""

    entities: tuple[QueryTerm | None, ...]
    relation: str | None
    sources: tuple[str, ...]
    skip_sources: tuple[str, ...]


def parse_query(text: str) -> ParsedQuery:
    """Raises `InvalidQuery` with the column of the first fault.

    >>> parsed = parse_query("‘O'Brien’ (Person) 'works for' x ¬<leaks/>")
    >>> parsed.entities, parsed.relation, parsed.skip_sources
    ((QueryTerm(name="O'Brien", class_='Person'), None), 'works for', ('leaks/',))
    """
    return _Parser(text).query()


def _fault(column: int, cause: str) -> InvalidQuery:
    return InvalidQuery(f"Syntax error at column {column}: {cause}.", column)


def _tokens(text: str) -> Iterator[_Token]:
    at = 0
    while at < len(text):
        first, column = text[at], at + 1
        if first.isspace():
            at += 1
            continue
        if first in _CLOSERS:
            kind, (word, at) = "name", _quoted(text, at)
        elif first in _BRACKETS:
            if (end := text.find(_BRACKETS[first], at)) < 0:
                raise _fault(column, f"this “{first}” is never closed by “{_BRACKETS[first]}”")
            kind, word, at = "class" if first == "(" else "source", text[at + 1 : end], end + 1
            word = word.strip().strip(_QUOTES)
        elif found := _WORD.match(text, at):
            kind, word, at = _KEYWORDS.get(found[0].lower(), "name"), found[0], found.end()
        else:
            raise _fault(column, f"this “{first}” closes nothing")
        if not word.strip():
            raise _fault(column, "this name is empty")
        yield _Token(kind, word.strip(), column)
    yield _Token("end", "", len(text.rstrip()) + 1)


def _quoted(text: str, start: int) -> tuple[str, int]:
    """The name, and the position after its closing mark. A backslash keeps a mark as text."""
    closers, name, at = _CLOSERS[text[start]], "", start + 1
    while at < len(text):
        if text[at] == "\\" and text[at + 1 : at + 2] in ("\\", *_QUOTES):
            at += 1
        elif text[at] in closers and _AFTER_A_NAME.match(text, at + 1):
            return name, at + 1
        name, at = name + text[at], at + 1
    raise _fault(start + 1, "this quotation mark is never closed")


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(_tokens(text))[::-1]

    def query(self) -> ParsedQuery:
        start = self._tokens[-1]
        entities, relation = [self._entity()], None
        # A lone name may be followed by sources in angle brackets. A relation has a third part.
        is_lone = self._next in ("end", "not", "in") or (
            self._next == "source" and self._tokens[-2].kind in ("end", ",", "not")
        )
        if not is_lone or entities[0] is None:
            middle = self._take("a relation or x", "name", "source", "x")
            relation = None if middle.kind == "x" else middle.text
            entities.append(self._entity())
            while self._next == "x" and relation is None and all(entities):
                self._tokens.pop()
                entities.append(self._entity(may_be_wanted=False))
        if relation is None and not any(entities):
            raise _fault(start.column, f"every part is x. Write {_EXAMPLE}")
        return ParsedQuery(tuple(entities), relation, *self._sources())

    @property
    def _next(self) -> str:
        return self._tokens[-1].kind

    def _take(self, expected: str, *kinds: str) -> _Token:
        if (token := self._tokens.pop()).kind not in kinds:
            found = f"found “{token.text}”" if token.text else "the query ends"
            raise _fault(token.column, f"expected {expected}, but {found}. Write {_EXAMPLE}")
        return token

    def _entity(self, *, may_be_wanted: bool = True) -> QueryTerm | None:
        expected = "a name in quotes or x" if may_be_wanted else "a name in quotes"
        token = self._take(expected, "name", "source", *["x"] * may_be_wanted)
        if token.kind == "x":
            return None
        return QueryTerm(token.text, self._tokens.pop().text if self._next == "class" else "")

    def _sources(self) -> tuple[tuple[str, ...], tuple[str, ...]]:
        wanted: list[str] = []
        skipped: list[str] = []
        # Without a keyword or brackets, one more word is more likely part of an unquoted name.
        if self._next not in ("end", "in", "not", "source", ","):
            token = self._tokens[-1]
            raise _fault(
                token.column,
                f"“{token.text}” comes after the three parts. Put a name of several words in "
                "quotes, and a source in <angle brackets> or after “in” or “not”",
            )
        while self._next != "end":
            marks = []
            for mark in (",", "not", "in"):
                marks += [self._tokens.pop().kind] if self._next == mark else []
            source = self._take("a source", "name", "source")
            if skipped and not {"not", "in"} & {*marks}:
                raise _fault(source.column, f"write “not” or “in” before “{source.text}” too")
            (skipped if "not" in marks else wanted).append(source.text)
        return tuple(wanted), tuple(skipped)
