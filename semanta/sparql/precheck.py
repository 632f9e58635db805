"""What must be known of a query before it runs: its form, its graphs, and whether it may run."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import pyoxigraph as ox

from semanta.base.errors import InvalidQuery

BASE = "file:///"
READ_ONLY = "SPARQL is read-only here. To change the data, change the files."
FORMS = ("select", "ask", "construct", "describe")
UPDATES = ("insert", "delete", "load", "clear", "create", "drop", "copy", "move", "add", "with")
_TOKEN = re.compile(
    r"""\#[^\r\n]*
    | \"{3}(?:[^"\\]|\\.|"(?!""))*+\"{3} | \'{3}(?:[^'\\]|\\.|'(?!''))*+\'{3}
    | "(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+'
    | <[^<>"{}|^`\x00-\x20]*+> | [?$]\w+ | [\w:](?:[\w:%-]|\\.|\.(?=[\w:]))*+ | \S""",
    re.VERBOSE | re.DOTALL,
)
_PREFIXED = re.compile(r"([\w.-]*):")
_SERVICE = re.compile(r"(?<=servic)e", re.IGNORECASE)
_ESCAPED_LETTER = re.compile(r"\\(?:u|U0000)00([46][1-9a-fA-F]|[57][0-9aA])")
_ERROR = re.compile(r"error at (\d+):(\d+): (.*)", re.DOTALL)
_REASONS = re.compile(r"(?:The|SELECT|A|An|Variable|Invalid) [A-Za-z* ]{12,}")
_SERVICE_REFUSED = "SERVICE is refused: a query never reaches beyond the workspace."


class SparqlToken(NamedTuple):
    text: str
    start: int
    end: int
    depth: int
    """How many braces and brackets are open before it."""

    @property
    def keyword(self) -> str:
        return self.text.lower()


class CheckedQuery:
    def __init__(self, text: str, prefixes: dict[str, str]) -> None:
        self.text, self.prefixes = text, prefixes
        self.tokens = list(tokens_of(text))
        self.outer = [token for token in self.tokens if not token.depth]
        first = next((t for t in self.outer if t.keyword in (*FORMS, *UPDATES)), None)
        if first and first.keyword in UPDATES:
            raise InvalidQuery(READ_ONLY)
        if any(token.keyword == "service" for token in self.tokens):
            raise InvalidQuery(_SERVICE_REFUSED)
        self._check_syntax()
        if first is None:
            raise InvalidQuery("Put a space after SELECT, ASK, CONSTRUCT or DESCRIBE.")
        self.form, self._prologue = first.keyword, text[: first.start]

    def _check_syntax(self) -> None:
        """The parser takes keywords without spaces around them, so a SERVICE could be overlooked.

        Hence the word is misspelt throughout. That breaks the query exactly if it is the keyword.
        """
        plain = _ESCAPED_LETTER.sub(lambda found: chr(int(found[1], 16)), self.text)
        prefixes = {_SERVICE.sub("q", prefix): iri for prefix, iri in self.prefixes.items()}
        try:
            ox.Store().query(_SERVICE.sub("q", plain), base_iri=BASE, prefixes=prefixes)
        except SyntaxError as error:
            raise self._unknown_prefix() or _malformed(plain, error) from None
        except RuntimeError:  # it is well formed, and the real run will say what else is wrong
            return

    def _unknown_prefix(self) -> InvalidQuery | None:
        """The parser reports one only among much else that it expected."""
        known = {"_", *self.prefixes}
        known.update(
            name.text[:-1] for word, name in pairwise(self.outer) if word.keyword == "prefix"
        )
        for token in self.tokens:
            if (found := _PREFIXED.match(token.text)) and found[1] not in known:
                line = self.text.count("\n", 0, token.start) + 1
                advice = "Declare it with PREFIX."
                return InvalidQuery(
                    f"The prefix “{found[0]}”, at line {line}, is unknown. {advice}"
                )
        return None

    def in_order(self, variables: list[str]) -> list[str]:
        """For `SELECT *`, as they first appear."""
        if not self.selects_all:
            return variables
        written = dict.fromkeys(token.text[1:] for token in self.tokens if token.text[0] in "?$")
        return list(dict.fromkeys([*(name for name in written if name in variables), *variables]))

    @property
    def selects_all(self) -> bool:
        return any(token.text == "*" for token in self.outer)

    def graphs(self, after: str) -> Iterator[ox.NamedNode]:
        """Those after the keyword `from`, or after `named`."""
        for before, token in pairwise(self.outer):
            if before.keyword == after and token.keyword != "named":
                asking = f"{self._prologue} SELECT ?g {{ VALUES ?g {{ {token.text} }} }}"
                found = ox.Store().query(asking, base_iri=BASE, prefixes=self.prefixes)
                if isinstance(found, ox.QuerySolutions):
                    yield from (row["g"] for row in found)


def tokens_of(text: str) -> Iterator[SparqlToken]:
    depth = 0
    for found in _TOKEN.finditer(text):
        if not found[0].startswith("#"):
            yield SparqlToken(found[0], *found.span(), depth)
            depth += (found[0] in ("{", "(")) - (found[0] in ("}", ")"))


def _malformed(text: str, error: SyntaxError) -> InvalidQuery:
    if not (found := _ERROR.match(str(error))):
        return InvalidQuery(f"The query is malformed: {error}")
    line, column = int(found[1]), int(found[2])
    own = [*text.split("\n"), ""][min(line, text.count("\n") + 2) - 1]
    before = own[max(column - 31, 0) : column - 1]
    reason = _REASONS.search(found[3])
    why = f" {reason[0].strip()}." if reason else ""
    place = f"line {line}, column {column}" + (
        f", after “{before.strip()}”" if before.strip() else ""
    )
    return InvalidQuery(f"The query is malformed at {place}.{why}", column)
