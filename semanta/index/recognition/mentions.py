"""Which entity a field names: by IRI, identifier or whole name."""

from collections import defaultdict
from functools import cache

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
_IDENTIFYING_ROLES = (Role.PLAIN, Role.IDENTIFIER)

Found = tuple[TieKind, tuple[int, ...]]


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
        found = []
        for row in self._promising().tolist():
            holder = int(self._record_node[self._fields.record[row]])
            name = self._profiles.symbols[self._fields.name[row]]
            hit = self._by_iri(row) or self._by_identifier(row, name) or self._by_name(row, name)
            if hit:
                found += [(holder, node, hit[0], row) for node in hit[1]]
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

    def _by_iri(self, row: int) -> Found | None:
        key, ontologies = int(self._fields.iri_key[row]), self._known.ontologies
        if not key:
            return None
        nodes = ontologies.statements.node_of[ontologies.statements.terms.lookup[key]].tolist()
        nodes = [node for node in nodes if ontologies.schema.term_kind[node] != TermKind.PROPERTY]
        nodes = nodes or [node for scheme, node in self._owners.get(key, ()) if scheme == "iri"]
        return (TieKind.MENTION_BY_IRI, (min(nodes),)) if nodes else None

    def _by_identifier(self, row: int, name: str) -> Found | None:
        fields = self._fields
        if fields.role[row] not in _IDENTIFYING_ROLES:
            return None
        key, text = int(fields.value_key[row]), fields.text[row]
        if fields.role[row] == Role.PLAIN and not fields.traits[row] & Trait.JOINS:
            return None
        scheme = self._scheme(row, name)
        distinctive = is_distinctive(text) and (
            not text.isdigit() or fields.role[row] == Role.IDENTIFIER or is_pointing(name)
        )
        is_own = fields.traits[row] & Trait.ID
        node = (
            None if is_own and not distinctive else holder_of(self._known, key, scheme, distinctive)
        )
        if node is None and not is_own:
            owners = self._owners.get(key, set())
            nodes = {owner for its_scheme, owner in owners if its_scheme == scheme}
            if not nodes and (distinctive or (is_pointing(name) and not text.isdigit())):
                nodes = {owner for _, owner in owners}
            node = nodes.pop() if len(nodes) == 1 else None
        if node is None and distinctive:  # the last part of an IRI that has no other name
            called = self._known.called(int(fields.name_key[row]))
            node = (
                called[0] if len(called) == 1 and not self._known.stated_names(called[0]) else None
            )
        return None if node is None else (TieKind.MENTION_BY_IDENTIFIER, (node,))

    def _scheme(self, row: int, name: str) -> str:
        steps = self._profiles.symbols[self._fields.path[row]].split("/")
        tag = self._profiles.symbols[self._profiles.documents.record_tag[self._fields.record[row]]]
        return scheme_of(name, steps[-2] if len(steps) > 1 else tag)

    def _by_name(self, row: int, name: str) -> Found | None:
        fields = self._fields
        if not fields.traits[row] & Trait.TEXT or fields.traits[row] & Trait.ID:
            return None
        key, record = int(fields.name_key[row]), int(fields.record[row])
        is_short = len(fold(fields.text[row])) < _SHORTEST_BARE_NAME
        needs_fit = is_short or fields.role[row] == Role.IDENTIFIER
        fit, candidates = self._namesakes(key, self._says(row, name))
        if not candidates or (needs_fit and fit != Fit.AGREES):
            return None
        if len(candidates) == 1:
            sure = fit > Fit.CLASH
            return TieKind.MENTION_BY_NAME if sure else TieKind.POSSIBLE_MENTION, candidates
        if max(candidates) < self._first_record_node:
            context = self._profiles.context(record)
            if record in self._profiles.of:
                context.update(each.key for each in self._profiles.of[record].names)
            winner = best_supported(self._known, candidates, context - {key})
            if winner is not None:
                return TieKind.MENTION_BY_NAME, (winner,)
        return TieKind.POSSIBLE_MENTION, candidates

    def _says(self, row: int, name: str) -> str:
        """What the field says that it holds: `company` for `companyName` or `company/name`."""
        parts = tag_words(name)
        if parts[-1:] not in (("name",), ("code",)):
            return name
        steps = self._profiles.symbols[self._fields.path[row]].split("/")
        return " ".join(parts[:-1]) or (steps[-2] if len(steps) > 1 else name)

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
