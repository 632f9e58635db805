"""Which entity a field names: by IRI, identifier or whole name."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from semanta.index.recognition.known import Fit, Known
from semanta.index.recognition.matching import MOST_CANDIDATES, best_supported, holder_of
from semanta.index.recognition.profiles import Profiles, kind_of
from semanta.index.schema import TermKind
from semanta.index.ties import TieKind, Ties
from semanta.model.roles import Role, is_pointing, scheme_of
from semanta.model.tables import Array, ints, longs
from semanta.model.values import is_distinctive
from semanta.model.words import fold, tag_words
from semanta.sources.records import Trait

# "MD" or "AL" is a state only in a field that says so.
_SHORTEST_BARE_NAME = 3
_NAMING_ROLES = (Role.PLAIN, Role.QUANTITY, Role.IDENTIFIER)

Found = tuple[TieKind, tuple[int, ...]]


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


class Mentions:
    def __init__(self, profiles: Profiles, known: Known, record_node: Array, doubted: set[int]):
        """`doubted` are the nodes of records that may be a known entity."""
        self._profiles, self._known, self._record_node = profiles, known, record_node
        self._fields = profiles.documents.fields
        self._first_record_node = len(known.ontologies.statements.terms)
        self._doubted = doubted
        self._called: dict[int, dict[int, None]] = defaultdict(dict)
        self._owners: dict[int, set[tuple[str, int]]] = defaultdict(set)
        self._tags: dict[int, set[str]] = defaultdict(set)
        for profile in profiles.of.values():
            node = int(record_node[profile.record])
            self._tags[node].add(profile.tag)
            for name in profile.names:
                self._called[name.key][node] = None
            for each in profile.identifiers:
                if each.own or each.key == profile.local_id or (each.lifelong and profile.names):
                    self._owners[each.key].add((each.scheme, node))
        self._namesakes = cache(self._find_namesakes)

    def find(self) -> Ties:
        """A tie from each field's record to each entity that the field does or may name."""
        fields, symbols, rows = self._fields, self._profiles.symbols, self._promising()
        records = fields.record[rows]
        tags = self._profiles.documents.record_tag[records]
        columns = (tags, *(getattr(fields, name)[rows] for name in _Field._fields[1:-1]))
        is_wanted = np.zeros(len(fields.record), bool)
        is_wanted[rows] = True
        table = zip(
            *(c.tolist() for c in columns), fields.text.kept(is_wanted).tolist(), strict=True
        )
        by_code = cache(lambda field: self._by_iri(field) or self._by_identifier(field))
        found = []
        for row, record, (tag, path, name, *rest) in zip(
            rows.tolist(), records.tolist(), table, strict=True
        ):
            field = _Field(symbols[tag], symbols[path], symbols[name], *rest)
            if hit := by_code(field) or self._by_name(field, record):
                holder = int(self._record_node[record])
                found += [(holder, node, int(hit[0]), row) for node in hit[1] if node != holder]
        return Ties.of(*ints(found).reshape(-1, 4).T)

    def _promising(self) -> Array:
        """The fields whose text is some name, identifier or IRI, found without a Python loop."""
        fields, ontologies = self._fields, self._known.ontologies
        owned = longs(list(self._owners))
        is_name = ontologies.names.by_key.first(fields.name_key) >= 0
        is_name |= np.isin(fields.name_key, longs(list(self._called)))
        is_id = np.isin(fields.value_key, owned)
        is_id |= ontologies.holdings.by_key.first(fields.value_key) >= 0
        wanted = (is_name | is_id) & np.isin(fields.role, _NAMING_ROLES)
        wanted |= (fields.iri_key != 0) & (fields.role != Role.KIND)
        return np.flatnonzero(wanted & (fields.traits & Trait.REFERENCE == 0))

    def _by_iri(self, field: _Field) -> Found | None:
        key, ontologies = field.iri_key, self._known.ontologies
        if not key:
            return None
        nodes = ontologies.statements.node_of[ontologies.statements.terms.lookup[key]].tolist()
        nodes = [node for node in nodes if ontologies.schema.kind_of(node) != TermKind.PROPERTY]
        nodes = nodes or [node for scheme, node in self._owners.get(key, ()) if scheme == "iri"]
        return (TieKind.MENTION_BY_IRI, (min(nodes),)) if nodes else None

    def _by_identifier(self, field: _Field) -> Found | None:
        if field.role != Role.IDENTIFIER and not (
            field.role == Role.PLAIN and field.has(Trait.JOINS)
        ):
            return None
        known, text, is_own = self._known, field.text, field.has(Trait.ID)
        scheme = scheme_of(field.name, field.wrapper or field.tag)
        distinctive = is_distinctive(text) and (
            not text.isdigit() or field.role == Role.IDENTIFIER or is_pointing(field.name)
        )
        node = None
        if distinctive or not is_own:
            node = holder_of(known, field.value_key, scheme, distinctive)
        if node is None and not is_own:
            owners = self._owners.get(field.value_key, set())
            nodes = {owner for its_scheme, owner in owners if its_scheme == scheme}
            if not nodes and (distinctive or (is_pointing(field.name) and not text.isdigit())):
                nodes = {owner for _, owner in owners}
            node = nodes.pop() if len(nodes) == 1 else None
        if node is None and distinctive:  # the last part of an IRI that has no other name
            called = known.called(field.name_key)
            node = called[0] if len(called) == 1 and not known.stated_names(called[0]) else None
        return None if node is None else (TieKind.MENTION_BY_IDENTIFIER, (node,))

    def _by_name(self, field: _Field, record: int) -> Found | None:
        if not field.has(Trait.TEXT) or field.has(Trait.ID):
            return None
        fit, candidates = self._namesakes(field.name_key, field.says)
        if not candidates:
            return None
        needs_fit = field.role == Role.IDENTIFIER or len(fold(field.text)) < _SHORTEST_BARE_NAME
        if needs_fit and fit != Fit.AGREES:
            return None
        if len(candidates) == 1:
            sure = fit > Fit.CLASH
            return TieKind.MENTION_BY_NAME if sure else TieKind.POSSIBLE_MENTION, candidates
        if max(candidates) < self._first_record_node:
            context = self._profiles.context(record)
            if record in self._profiles.of:
                context.update(each.key for each in self._profiles.of[record].names)
            winner = best_supported(self._known, candidates, context - {field.name_key})
            if winner is not None:
                return TieKind.MENTION_BY_NAME, (winner,)
        return TieKind.POSSIBLE_MENTION, candidates

    def _find_namesakes(self, key: int, tag: str) -> tuple[Fit, tuple[int, ...]]:
        """The entities with this name that fit the tag best."""
        known = self._known
        in_ontologies = known.called(key)
        in_documents = [
            node
            for node in self._called.get(key, ())
            if not (in_ontologies and node in self._doubted)
        ]
        fits = {node: self._fit(tag, node) for node in (*in_ontologies, *in_documents)}
        best = max(fits.values(), default=Fit.OPEN)
        candidates = tuple(node for node, fit in fits.items() if fit == best)
        return best, candidates if len(candidates) <= MOST_CANDIDATES else ()

    def _fit(self, tag: str, node: int) -> Fit:
        tags = self._tags.get(node, ())
        if any(kind_of(each) == kind_of(tag) for each in tags):
            return Fit.AGREES
        if node >= self._first_record_node:
            return max(self._known.fit_of_tags(tag, each) for each in tags)
        return Fit.AGREES if self._known.is_object_of(tag, node) else self._known.fit(tag, node)
