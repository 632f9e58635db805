"""What the ontologies know about an entity, in the terms in which a record can be compared."""

from enum import IntEnum
from functools import cache

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, joined
from semanta.base.names.compare import Similarity, fullest, similarity
from semanta.base.names.parser import ReadName, Sort, read_name, sort_of_tag
from semanta.base.text.field_roles import NAMING, Role, scheme_of
from semanta.base.text.normalize import key, last_part, name_key, singular, tag_words
from semanta.resolution.features.conflicts import Marks, add_marks, of_birth
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.name_index import Standing
from semanta.store.rdf.schema import TermKind

# A hub is next to everything, so reading all its neighbours would cost much and tell nothing.
_MOST_NEIGHBOURS = 500

Claims = dict[str, frozenset[int]]
"""The keys of what is said of a thing, by the plain name of the field or property."""

_SURELY_PEOPLE = ("person", "individual")
_SURELY_ORGANISATIONS = ("company", "corporation", "firm", "organisation", "organization")


@cache
def kind_of(tag: str) -> str:
    """One spelling for what a tag says its records are."""
    return "".join(map(singular, tag_words(tag)))


class Fit(IntEnum):
    """How a tag sits with an entity's classes."""

    CLASH = 0
    COUSIN = 1
    """Different classes under a common one, such as company and party."""
    OPEN = 2
    AGREES = 3


def named_by_tag(ontologies: Ontologies, tag: str, kind: TermKind) -> frozenset[int]:
    """The classes or properties that a tag is the name of."""
    parts = tag_words(tag)
    if not parts:
        return frozenset()
    forms = {"".join(parts), "".join((*parts[:-1], singular(parts[-1])))}
    forms |= {form.replace("isation", "ization") for form in forms}
    forms |= {form.replace("ization", "isation") for form in forms}
    nodes = {node for form in forms for node in ontologies.names.called(key(form))}
    return frozenset(node for node in nodes if ontologies.schema.kind_of(node) == kind)


class EntityProfiles:
    """Lives for one build, and remembers what it has looked up."""

    def __init__(self, ontologies: Ontologies) -> None:
        self.ontologies = ontologies
        self._statements = ontologies.statements
        self.classes_of_tag = cache(self._classes_of_tag)
        self.fit = cache(self._fit)
        self.called = cache(self._called)
        self.context = cache(self._context)
        self.identifiers = cache(self._identifiers)
        self.identified_by = cache(self._identified_by)
        self.stated_names = cache(self._stated_names)
        self._properties_of_tag = cache(lambda t: named_by_tag(ontologies, t, TermKind.PROPERTY))
        self.named_like = cache(self._named_like)
        self.claims = cache(self._claims)
        self.fit_of_tags = cache(self._fit_of_tags)
        self.sort_of = cache(self._find_sort)
        self._sort_of_classes = cache(self._find_sort_of_classes)
        self._property_name = cache(self._find_property_name)
        self._above = cache(self._find_above)
        self._scheme = cache(self._find_scheme)

    def has(self, node: int) -> bool:
        return node < len(self._statements.terms)

    def is_class_name(self, name_key: int) -> bool:
        kind_of = self.ontologies.schema.kind_of
        return any(kind_of(n) == TermKind.CLASS for n in self.ontologies.names.called(name_key))

    def _classes_of_tag(self, tag: str) -> frozenset[int]:
        return named_by_tag(self.ontologies, tag, TermKind.CLASS)

    def _find_above(self, classes: frozenset[int]) -> set[int]:
        return self.ontologies.schema.at_or_above(classes) - self._statements.landmarks[1]

    def _fit(self, tag: str, node: int) -> Fit:
        wanted = self.classes_of_tag(tag)
        return self._compare(
            wanted, frozenset(self.ontologies.types_of(node)) if wanted else wanted
        )

    def _fit_of_tags(self, tag: str, other: str) -> Fit:
        kinds = {kind_of(tag), kind_of(other)}
        if not (kinds.isdisjoint(_SURELY_PEOPLE) or kinds.isdisjoint(_SURELY_ORGANISATIONS)):
            return Fit.CLASH
        return self._compare(self.classes_of_tag(tag), self.classes_of_tag(other))

    def _compare(self, wanted: frozenset[int], types: frozenset[int]) -> Fit:
        if wanted & self._above(types):
            return Fit.AGREES
        if not wanted or not types or types & self._above(wanted):
            return Fit.OPEN
        return Fit.COUSIN if self._above(wanted) & self._above(types) else Fit.CLASH

    def is_object_of(self, tag: str, node: int) -> bool:
        """Whether statements point to the node with a property that the tag names."""
        properties = self._properties_of_tag(tag)
        used = self._statements.predicate[self._statements.by_object[node][:_MOST_NEIGHBOURS]]
        return not properties.isdisjoint(used.tolist())

    def _called(self, name_key: int) -> list[int]:
        """The instances with this name. Those that only their IRI calls so come second."""
        names = self.ontologies.names
        if not len(names.key) or not len(rows := names.by_key[name_key]):
            return []
        rows = rows[self.ontologies.schema.term_kind[names.node[rows]] == TermKind.INSTANCE]
        stated = rows[names.standing[rows] != Standing.FROM_IRI]
        return sorted(set(names.node[stated if len(stated) else rows].tolist()))

    def _named_like(self, text: str, sort: Sort) -> dict[int, Similarity]:
        """The instances with a name like this one. Of each one's names, the fullest count."""
        if not len(self.ontologies.names.key):
            return {}
        name, kinds = read_name(text), self.ontologies.schema.term_kind
        near: dict[int, list[ReadName]] = {}
        for node, other in self.ontologies.names.near(name):
            if kinds.item(node) == TermKind.INSTANCE:
                near.setdefault(node, []).append(other)
        found = {}
        for node, others in near.items():
            its_sort = self.sort_of(node)
            alike = [
                similarity(name, each, sort, its_sort) for each in fullest(tuple(others), its_sort)
            ]
            if like := max(alike):
                found[node] = like
        return found

    def _find_sort(self, node: int) -> Sort:
        return self._sort_of_classes(frozenset(self.ontologies.types_of(node)))

    def _find_sort_of_classes(self, types: frozenset[int]) -> Sort:
        names = (
            name for each in self._above(types) for name in self.ontologies.names.of_node(each)
        )
        sorts = {sort for name in names if (sort := sort_of_tag(name))}
        return sorts.pop() if len(sorts) == 1 else Sort.OPEN

    def proper_names(self, node: int) -> list[str]:
        names = self.ontologies.names
        rows = names.by_node[node].tolist()
        return [names.text[row] for row in rows if names.standing.item(row) != Standing.ALIAS]

    def _stated_names(self, node: int) -> tuple[str, ...]:
        names = self.ontologies.names
        rows = names.by_node[node].tolist()
        return tuple(names.text[n] for n in rows if names.standing.item(n) != Standing.FROM_IRI)

    def _holdings(self, node: int) -> Array:
        held = self.ontologies.literals.statement
        rows = self._statements.by_subject[node]
        if not len(held):
            return rows[:0]
        at = np.minimum(held.searchsorted(rows), len(held) - 1)
        found: Array = at[held[at] == rows]
        return found

    def _context(self, node: int) -> frozenset[int]:
        """The keys of the node's values and of its neighbours' names."""
        statements, names, literals = (
            self._statements,
            self.ontologies.names,
            self.ontologies.literals,
        )
        held = self._holdings(node)
        held = held[~np.isin(literals.role[held], NAMING)]
        around = joined(
            [
                statements.objects(statements.by_subject[node][:_MOST_NEIGHBOURS]),
                statements.subjects(statements.by_object[node][:_MOST_NEIGHBOURS]),
            ]
        )
        keys = names.key[names.by_node.gather(around[around != node])].tolist()
        return frozenset(keys + literals.value_keys[literals.value[held]].tolist())

    def _find_property_name(self, prop: int) -> str:
        return kind_of(last_part(self._statements.terms.texts[prop])).removeprefix("has")

    def _claims(self, node: int) -> Claims:
        statements, names = self._statements, self.ontologies.names
        found: dict[str, set[int]] = {}
        for row in statements.by_subject[node][:_MOST_NEIGHBOURS].tolist():
            term = statements.object.item(row)
            keys = found.setdefault(self._property_name(statements.predicate.item(row)), set())
            if statements.terms.is_literal(term):
                keys.add(name_key(statements.terms.texts[term]))
            else:
                keys.update(names.key[names.by_node[statements.node_of.item(term)]].tolist())
        return {name: frozenset(keys) for name, keys in found.items()}

    def is_value_of(self, name: str, key: int) -> bool:
        """Whether any entity has this text, or a thing so named, under a property so named."""
        statements, literals = self._statements, self.ontologies.literals
        rows = [literals.statement[literals.with_key(key)]]
        rows += [statements.by_object[node] for node in self.called(key)]
        used = distinct(statements.predicate[joined(rows)]).tolist()
        return name in map(self._property_name, used)

    def schemes(self) -> set[str]:
        """Those in which entities have identifiers."""
        return set(map(self._scheme, self.ontologies.literals.identifying.tolist()))

    def _find_scheme(self, prop: int) -> str:
        return scheme_of(last_part(self._statements.terms.texts[prop]))

    def _identifiers(self, node: int) -> Marks:
        """The node's identifiers by scheme, and the marks of its date of birth."""
        literals = self.ontologies.literals
        found: Marks = {}
        for row in self._holdings(node).tolist():
            statement, role = literals.statement[row], int(literals.role[row])
            if role == Role.IDENTIFIER:
                scheme = self._scheme(int(self._statements.predicate[statement]))
                add_marks(
                    found, {scheme: frozenset([int(literals.value_keys[literals.value[row]])])}
                )
            elif role == Role.BIRTH_DATE:
                text = self._statements.terms.texts[self._statements.object[statement]]
                add_marks(found, of_birth(text))
        return {scheme: keys for scheme, keys in found.items() if scheme and keys}

    def _identified_by(self, value_key: int) -> dict[str, set[int]]:
        """The nodes that have this value as an identifier, by scheme."""
        literals, statements = self.ontologies.literals, self._statements
        if not len(literals.value_keys) or not len(rows := literals.with_key(value_key)):
            return {}
        found: dict[str, set[int]] = {}
        for row in literals.statement[rows[literals.role[rows] == Role.IDENTIFIER]].tolist():
            holder = int(statements.node_of[statements.subject[row]])
            found.setdefault(self._scheme(int(statements.predicate[row])), set()).add(holder)
        return found
