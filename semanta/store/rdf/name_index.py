"""Names, and finding nodes by a whole name or by its words."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce
from typing import NamedTuple, Self

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import (
    Array,
    Groups,
    Lookup,
    Strings,
    distinct,
    ints,
    joined,
    longs,
)
from semanta.base.names.blocking_keys import block_keys, family_key, phrase_keys, search_keys
from semanta.base.names.parser import LONGEST_NAME, ReadName, read_name
from semanta.base.text.field_roles import Role, role_of
from semanta.base.text.normalize import key, last_part, spaced
from semanta.ingest.readers.rdf.term_table import IRI
from semanta.store.rdf.name_tokens import Spelling, last_parts
from semanta.store.rdf.schema import Schema, TermKind
from semanta.store.rdf.statements import Statements

LARGEST_BLOCK = 200
"""Names are not compared within a larger block, such as that of every "Wang, Y…"."""
COMMON_SURNAME = 10
"""With more bearers than this, a name that is only close to another may well be someone else's."""


class Standing(IntEnum):
    """Where a name comes from. A node is labelled with its name of lowest standing."""

    LABEL = 0
    NAME = 1
    ASSEMBLED = 2
    TITLE = 3
    ALIAS = 4
    FROM_IRI = 5
    SPELLING = 6
    """Another way in which a field has written the name."""


STANDING_OF_ROLE = {
    Role.NAME: Standing.NAME,
    Role.TITLE: Standing.TITLE,
    Role.ALIAS: Standing.ALIAS,
}


class Name(NamedTuple):
    node: int
    text: str
    standing: int


@dataclass(frozen=True)
class Names:
    node: Array
    text: Strings
    standing: Array
    key: Array
    by_node: Groups
    """The rows of each node, the best first."""
    by_key: Lookup
    by_word: Lookup
    """Rows of names with several words. A name of one word is found by its key."""
    by_block: Lookup
    surnames: Array
    """A key for each name that may be a person's, sorted."""
    phrases: Array
    """The hashes under which running text would give the names."""

    @classmethod
    def of(cls, names: Iterable[Name], *, for_prose: bool = True) -> Self:
        """Among names of equal standing, the earlier is the better."""
        ordered = sorted(names, key=lambda name: name.standing)
        return cls.of_columns(
            ints([name.node for name in ordered]),
            Strings.of(name.text for name in ordered),
            np.array([name.standing for name in ordered], np.uint8),
            for_prose=for_prose,
        )

    @classmethod
    def of_columns(
        cls, nodes: Array, texts: Strings, standing: Array, *, for_prose: bool = True
    ) -> Self:
        """The rows must be in order of standing."""
        spelling = Spelling.of(texts)
        blocks: list[int] = []
        phrases: set[int] = set()
        block_rows, surnames = [], []
        # What an IRI ends in is mostly a code, which nobody spells in another way.
        is_read = (standing != Standing.FROM_IRI) | spelling.is_alphabetic
        columns = (
            np.flatnonzero(is_read),
            texts.kept(is_read),
            standing[is_read] == Standing.TITLE,
        )
        for row, text, is_title in zip(*(column.tolist() for column in columns), strict=True):
            if not is_title and len(text) <= LONGEST_NAME:
                read = read_name(text)
                blocks += (filed := block_keys(read))
                block_rows += [row] * len(filed)
                surnames.append(family_key(read) or 0)
            if for_prose:
                phrases.update(phrase_keys(text, is_title))
        return cls(
            node=nodes,
            text=texts,
            standing=standing,
            key=spelling.keys,
            by_node=Groups.of(nodes, 0),
            by_key=Lookup.of(spelling.keys),
            by_word=Lookup.of(spelling.word_keys, spelling.word_rows),
            by_block=Lookup.of(blocks, block_rows),
            surnames=np.sort(longs(surnames)),
            phrases=np.sort(longs(list(phrases))),
        )

    def of_node(self, node: int) -> list[str]:
        return [self.text[row] for row in self.by_node.few(node)]

    def label(self, node: int) -> str | None:
        rows = self.by_node.few(node)
        return self.text[rows[0]] if rows else None

    def stated_label(self, node: int) -> str | None:
        """The label, unless it is only read off the IRI."""
        rows = self.by_node.few(node)
        return self.text[rows[0]] if rows and self.standing.item(rows[0]) < Standing.ALIAS else None

    def called(self, name_key: int) -> list[int]:
        """The nodes with this whole name."""
        return sorted(set(self.node[self.by_key[name_key]].tolist()))

    def near(self, name: ReadName) -> list[tuple[int, ReadName]]:
        """The names that are worth comparing with this one, each with its node."""
        blocks = (self.by_block[key] for key in search_keys(name))
        rows = {row for block in blocks if len(block) <= LARGEST_BLOCK for row in block.tolist()}
        return [(self.node.item(row), read_name(self.text[row])) for row in sorted(rows)]

    def is_common(self, name: ReadName) -> bool:
        family = family_key(name)
        first, end = self.surnames.searchsorted([family, family + 1]) if family else (0, 0)
        return bool(end - first > COMMON_SURNAME)

    def containing(self, wanted: list[str]) -> list[int]:
        """The nodes with a name that has all these words."""
        if not wanted:
            return []
        rows = reduce(np.intersect1d, (self.by_word[key(word)] for word in wanted))
        return [int(node) for node in distinct(self.node[rows])]


def property_roles(
    statements: Statements, schema: Schema, name_properties: Iterable[str]
) -> dict[int, Role]:
    """The role of each property in use. Subproperties of a naming property name too."""
    texts = statements.terms.texts
    declared = np.flatnonzero(schema.term_kind == TermKind.PROPERTY).tolist()
    roles = {node: role_of(last_part(texts[node]).rpartition(".")[2]) for node in declared}
    for node in statements.nodes([*v.LABELS, *name_properties]):
        roles[node] = Role.NAME
    naming = [node for node, role in roles.items() if role == Role.NAME]
    for node in schema.at_or_below(naming):
        if roles.get(node, Role.PLAIN) == Role.PLAIN:
            roles[node] = Role.NAME
    declarations = statements.by_object.gather(statements.nodes([v.INVERSE_FUNCTIONAL]))
    for node in statements.subjects(declarations).tolist():
        if roles.get(node) in (Role.PLAIN, Role.CONTACT):
            roles[node] = Role.IDENTIFIER
    for node in statements.nodes([v.RDFS + "comment"]):
        roles[node] = Role.KIND  # an editor's note, often the same on every item
    return {node: roles[node] for node in statements.properties() if node in roles}


def name_resources(statements: Statements, schema: Schema, roles: dict[int, Role]) -> Names:
    names = [*_stated_names(statements, roles), *_assembled_names(statements, roles)]
    terms = statements.terms
    named = np.zeros(len(terms), bool)
    named[[name.node for name in names if name.standing < Standing.ALIAS]] = True
    # People who know a vocabulary type its terms as they are spelt in it, whatever the label.
    in_schema = schema.term_kind != TermKind.INSTANCE
    wanted = (terms.forms == IRI) & (in_schema | ~named)[statements.node_of]
    # A node that stands for several IRIs is labelled after its own.
    is_alias = statements.node_of != np.arange(len(terms))
    names.sort(key=lambda name: name.standing)
    nodes, texts = [ints([name.node for name in names])], [Strings.of(name.text for name in names)]
    for chosen in (wanted & ~is_alias, wanted & is_alias):
        for of_schema in (False, True):
            rows = chosen & (in_schema == of_schema)
            parts = last_parts(terms.texts, np.flatnonzero(rows))
            nodes.append(statements.node_of[rows])
            texts.append(Strings.of(spaced(p) or p for p in parts.tolist()) if of_schema else parts)
    standing = np.full(sum(map(len, nodes)), Standing.FROM_IRI, np.uint8)
    standing[: len(names)] = [name.standing for name in names]
    return Names.of_columns(joined(nodes), Strings.concatenate(texts), standing)


def _literals(statements: Statements, prop: int) -> Iterator[tuple[int, str, str]]:
    """The subject, text and form of each literal that the property gives."""
    terms = statements.terms
    rows = statements.by_predicate[prop]
    rows = rows[terms.is_literal(statements.object[rows])]
    for node, term in zip(
        statements.subjects(rows).tolist(), statements.object[rows].tolist(), strict=True
    ):
        text = " ".join(terms.texts[term].split())
        if text:
            yield node, text, terms.form_of(term)


def _stated_names(statements: Statements, roles: dict[int, Role]) -> list[Name]:
    labels = statements.nodes(v.LABELS)
    english: list[Name] = []
    foreign: list[Name] = []
    for prop, role in roles.items():
        if role in STANDING_OF_ROLE:
            standing = Standing.LABEL if prop in labels else STANDING_OF_ROLE[role]
            for node, text, form in _literals(statements, prop):
                is_foreign = form.startswith("@") and form.partition("-")[0] != "@en"
                (foreign if is_foreign else english).append(Name(node, text, standing))
    return list(dict.fromkeys(english + foreign))


def _assembled_names(statements: Statements, roles: dict[int, Role]) -> Iterator[Name]:
    parts: dict[Role, dict[int, str]] = defaultdict(dict)
    for prop, role in roles.items():
        if role in (Role.GIVEN_NAME, Role.FAMILY_NAME):
            for node, text, _ in _literals(statements, prop):
                parts[role].setdefault(node, text)
    given, family = parts[Role.GIVEN_NAME], parts[Role.FAMILY_NAME]
    for node in sorted(given.keys() & family.keys()):
        yield Name(node, f"{given[node]} {family[node]}", Standing.ASSEMBLED)
