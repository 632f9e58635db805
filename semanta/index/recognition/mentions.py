"""Which entity a whole field names: by IRI, identifier or name."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from semanta.index.recognition.bare_names import BareNames, names_a_party
from semanta.index.recognition.choosing import Choice
from semanta.index.recognition.directory import Directory
from semanta.index.recognition.known import Fit
from semanta.index.recognition.matching import holder_of
from semanta.index.recognition.verdicts import Target, Verdicts
from semanta.index.schema import TermKind
from semanta.index.ties import TieKind
from semanta.model.names.likeness import Likeness
from semanta.model.roles import Role, is_address, is_pointing, scheme_of
from semanta.model.tables import Array, longs
from semanta.model.words import fold, tag_words
from semanta.sources.records import Trait

# "MD" or "AL" is a state only in a field that says so.
_SHORTEST_BARE_NAME = 3
_NAMING_ROLES = (Role.PLAIN, Role.QUANTITY, Role.IDENTIFIER)


class Mention(NamedTuple):
    field: int
    node: int
    kind: TieKind
    start: int = 0
    end: int = 0
    """Where in running text the entity is named."""


class _Field(NamedTuple):
    """A row of the field table, without its place, so that equal fields are looked up once."""

    tag: str
    path: str
    name: str
    role: int
    traits: int
    name_key: int
    value_key: int
    iri_key: int
    text: str

    def has(self, trait: Trait) -> bool:
        return bool(self.traits & int(trait))

    @property
    def wrapper(self) -> str:
        """The element between the record and the field, if there is one."""
        return self.path.rpartition("/")[0].rpartition("/")[2]

    @property
    def says(self) -> str:
        """What the field says that it holds: `company` for `companyName` or `company/name`."""
        parts = tag_words(self.name)
        if parts[-1:] not in (("name",), ("code",)):
            return self.name
        return " ".join(parts[:-1]) or self.wrapper or self.name

    @property
    def is_namelike(self) -> bool:
        return self.has(Trait.NAMELIKE) and self.role != Role.IDENTIFIER and not self.has(Trait.ID)


class Mentions:
    def __init__(self, directory: Directory, bare_names: BareNames) -> None:
        self._directory, self._bare_names = directory, bare_names
        self._profiles, self._known = directory.profiles, directory.known
        self._fields = self._profiles.documents.fields

    def find(self) -> list[Mention]:
        """Each entity that a field does or may name. This also fills and settles the bare names."""
        found, unsettled = [], []
        by_code = cache(lambda field: self._by_iri(field) or self._by_identifier(field))
        is_party = cache(self._is_party)
        for row, record, field in self._promising():
            if hit := by_code(field):
                found.append(Mention(row, *hit))
                continue
            choice = self._by_name(field, record)
            is_exact = any(option.likeness == Likeness.SAME for option in choice.doubts)
            if choice.winner or is_exact:
                found += _mentions(row, choice)
            elif is_party(field):
                self._bare_names.add(row, field.text, field.says, choice.doubts)
            elif field.is_namelike:
                unsettled.append((row, field.text, choice))

        self._bare_names.settle()
        for node, spellings in self._bare_names.of_node.items():
            rows = (row for spelling in spellings for row in spelling.fields)
            found += [Mention(row, node, TieKind.MENTION_BY_NAME) for row in rows]
        among_bare_names = cache(self._bare_names.choose)
        for row, text, choice in unsettled:
            # Nothing says that this field holds a name, so a faint likeness is chance.
            doubts = tuple(each for each in choice.doubts if each.likeness >= Likeness.CLOSE)
            winner = among_bare_names(text).winner if self._bare_names.of_node else None
            found += _mentions(row, Choice(winner, doubts))
        return found

    def _promising(self) -> list[tuple[int, int, _Field]]:
        """The row, record and content of each field that could be a name, identifier or IRI."""
        fields, symbols, rows = self._fields, self._profiles.symbols, self._promising_rows()
        records = fields.record[rows]
        tags = self._profiles.documents.record_tag[records]
        columns = (tags, *(getattr(fields, name)[rows] for name in _Field._fields[1:-1]))
        is_wanted = np.zeros(len(fields.record), bool)
        is_wanted[rows] = True
        texts = fields.text.kept(is_wanted).tolist()
        table = zip(
            rows.tolist(), records.tolist(), *(c.tolist() for c in columns), texts, strict=True
        )
        return [
            (row, record, _Field(symbols[tag], symbols[path], symbols[name], *rest))
            for row, record, tag, path, name, *rest in table
        ]

    def _promising_rows(self) -> Array:
        fields, ontologies = self._fields, self._known.ontologies
        is_name = ontologies.names.by_key.first(fields.name_key) >= 0
        is_name |= np.isin(fields.name_key, longs(list(self._directory.called)))
        is_name |= (fields.traits & Trait.NAMELIKE > 0) & (fields.role != Role.IDENTIFIER)
        is_name &= (fields.traits & Trait.TEXT > 0) & (fields.traits & Trait.ID == 0)
        # Most identifiers are their record's own, and stand nowhere else.
        _, numbers, counts = np.unique(fields.value_key, return_inverse=True, return_counts=True)
        is_id = np.isin(fields.value_key, longs(list(self._directory.owners))) & (
            counts[numbers] > 1
        )
        is_id |= ontologies.holdings.by_key.first(fields.value_key) >= 0
        is_id |= ontologies.names.by_key.first(fields.name_key) >= 0
        wanted = (is_name | is_id) & np.isin(fields.role, _NAMING_ROLES)
        wanted |= (fields.iri_key != 0) & (fields.role != Role.KIND)
        return np.flatnonzero(wanted & (fields.traits & Trait.REFERENCE == 0))

    def _by_iri(self, field: _Field) -> tuple[int, TieKind] | None:
        key, ontologies = field.iri_key, self._known.ontologies
        if not key:
            return None
        owners = self._directory.owners.get(key, ())
        nodes = ontologies.statements.node_of[ontologies.statements.terms.lookup[key]].tolist()
        nodes = [node for node in nodes if ontologies.schema.kind_of(node) != TermKind.PROPERTY]
        nodes = nodes or [node for scheme, node in owners if scheme == "iri"]
        return (min(nodes), TieKind.MENTION_BY_IRI) if nodes else None

    def _by_identifier(self, field: _Field) -> tuple[int, TieKind] | None:
        if field.role != Role.IDENTIFIER and not (
            field.role == Role.PLAIN and field.has(Trait.JOINS)
        ):
            return None
        known, text, is_own = self._known, field.text, field.has(Trait.ID)
        scheme = scheme_of(field.name, field.wrapper or field.tag)
        distinctive = field.has(Trait.DISTINCTIVE) and (
            not text.isdigit() or field.role == Role.IDENTIFIER or is_pointing(field.name)
        )
        node = None
        if distinctive or not is_own:
            node = holder_of(known, field.value_key, scheme, distinctive)
        if node is None and not is_own:
            owners = self._directory.owners.get(field.value_key, set())
            nodes = {owner for its_scheme, owner in owners if its_scheme == scheme}
            if not nodes and (distinctive or (is_pointing(field.name) and not text.isdigit())):
                nodes = {owner for _, owner in owners}
            node = nodes.pop() if len(nodes) == 1 else None
        if node is None and distinctive:  # the last part of an IRI that has no other name
            called = known.called(field.name_key)
            node = called[0] if len(called) == 1 and not known.stated_names(called[0]) else None
        return None if node is None else (node, TieKind.MENTION_BY_IDENTIFIER)

    def _by_name(self, field: _Field, record: int) -> Choice:
        if not field.has(Trait.TEXT) or field.has(Trait.ID):
            return Choice(None)
        options = self._directory.options(field.text, field.says, field.is_namelike)
        if options and (
            field.role == Role.IDENTIFIER or len(fold(field.text)) < _SHORTEST_BARE_NAME
        ):
            options = tuple(option for option in options if option.fit == Fit.AGREES)
        return self._directory.choose(field.text, options, record) if options else Choice(None)

    def _is_party(self, field: _Field) -> bool:
        if not field.is_namelike or not field.has(Trait.JOINS):
            return False
        if self._known.is_class_name(field.name_key) or is_address(field.path):
            return False
        is_of_a_class = self._known.classes_of_tag(field.says)
        return names_a_party(field.text, field.says) or bool(is_of_a_class)


def _mentions(row: int, choice: Choice) -> list[Mention]:
    if choice.winner:
        return [Mention(row, choice.winner.node, TieKind.MENTION_BY_NAME)]
    return [Mention(row, option.node, TieKind.POSSIBLE_MENTION) for option in choice.doubts]


def as_decided(
    mentions: list[Mention], verdicts: Verdicts, node_of: Callable[[Target], int | None]
) -> list[Mention]:
    """The mentions after the user's decisions. A field means one entity; running text, many."""
    subjects = (*verdicts.confirmed, *verdicts.rejected)
    decided: dict[int, list[Mention]] = {t.number: [] for t in subjects if t.kind == "field"}
    kept: list[Mention] = []
    for each in mentions:
        decided.get(each.field, kept).append(each)
    for row, own in decided.items():
        refused = set(map(node_of, verdicts.rejected.get(Target("field", row), ())))
        own = [each for each in own if each.node not in refused]
        for node in map(node_of, verdicts.confirmed.get(Target("field", row), ())):
            passages = [each for each in own if each.end]
            if meant := next((each for each in passages if each.node == node), None):
                own = [each for each in passages if each.start != meant.start]
                own.append(meant._replace(kind=TieKind.CONFIRMED_IN_TEXT))
            elif node is not None:
                own = [*passages, Mention(row, node, TieKind.CONFIRMED_MENTION)]
        kept += own
    return kept
