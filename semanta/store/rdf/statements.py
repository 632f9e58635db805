"""The statements of all RDF files, over one table of terms."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from semanta.base.arrays.columnar import (
    Array,
    Groups,
    Lookup,
    Strings,
    changes,
    ints,
    joined,
    offsets_of,
    order_by,
    renumbered,
)
from semanta.base.iris import SAME_AS, TOP_CLASSES, TYPE
from semanta.base.text.normalize import key
from semanta.ingest.readers.rdf.term_table import BLANK, DEFAULT_GRAPH, RESOURCE_FORMS, ParsedRdf

_MIX = np.uint64(0x9E3779B97F4A7C15)


@dataclass(frozen=True)
class Terms:
    """A term's number is also its number as a node."""

    texts: Strings
    forms: Array
    form_names: list[str]
    lookup: Lookup

    def __len__(self) -> int:
        return len(self.forms)

    def find(self, iri: str) -> int:
        """The number of an IRI or blank node, or -1."""
        found = self.lookup[key(iri)]
        return found.item(0) if len(found) else -1

    def is_literal(self, terms: Array | int) -> Array:
        literal: Array = self.forms[terms] > BLANK
        return literal

    def form_of(self, term: int) -> str:
        return self.form_names[int(self.forms.item(term))]


class Sameness(NamedTuple):
    """Two terms that are one thing, and the statements that say or imply so."""

    one: int
    other: int
    premises: tuple[int, ...]


@dataclass(frozen=True)
class Statements:
    """Terms are as the files have them. The groups are by node, so they see through sameAs."""

    terms: Terms
    sources: list[str]
    subject: Array
    predicate: Array
    object: Array
    graph: Array
    source: Array
    node_of: Array
    """For each term, the one that stands for it and all that are the same as it."""
    by_subject: Groups
    by_predicate: Groups
    by_object: Groups
    same_terms: Array
    """Rows of two terms that were merged."""
    same_premises: Groups
    same_by_node: Groups

    def __len__(self) -> int:
        return len(self.subject)

    @cached_property
    def landmarks(self) -> tuple[int, frozenset[int]]:
        """The term `rdf:type`, and the classes that everything belongs to."""
        return self.terms.find(TYPE), frozenset(self.nodes(TOP_CLASSES))

    def subjects(self, rows: Array) -> Array:
        nodes: Array = self.node_of[self.subject[rows]]
        return nodes

    def objects(self, rows: Array) -> Array:
        nodes: Array = self.node_of[self.object[rows]]
        return nodes

    def nodes(self, iris: Iterable[str]) -> list[int]:
        """The nodes of those IRIs that occur."""
        return [int(self.node_of[term]) for term in map(self.terms.find, iris) if term >= 0]

    def using(self, *properties: str) -> Array:
        """The statements with one of these properties."""
        return self.by_predicate.gather(self.nodes(properties))

    def declared(self, kind: str, usable: Array | None = None) -> dict[int, int]:
        """What is stated to be of this class, each with a statement that says so."""
        rows = self.by_object.gather(self.nodes([kind]))
        rows = rows[self.predicate[rows] == self.landmarks[0]]
        rows = rows if usable is None else rows[usable[rows]]
        return dict(zip(self.subjects(rows).tolist(), rows.tolist(), strict=True))

    def sameness(self, rows: Array) -> list[Sameness]:
        return [
            Sameness(one, other, tuple(self.same_premises[row].tolist()))
            for row, (one, other) in zip(rows.tolist(), self.same_terms[rows].tolist(), strict=True)
        ]

    def merged(self, more: list[Sameness]) -> "Statements":
        """The same statements, in which these terms are one node too."""
        same = [*self.sameness(np.arange(len(self.same_terms))), *more]
        return replace(
            self, **_grouped(self.terms, self.subject, self.predicate, self.object, same)
        )

    def properties(self) -> list[int]:
        """Every node that is used as a property."""
        return [int(node) for node in np.flatnonzero(np.diff(self.by_predicate.offsets))]


def merge_statements(files: Mapping[str, ParsedRdf], same_as: bool) -> Statements:
    parts = list(files.values())
    keys = joined((part.keys for part in parts), np.int64)
    numbers, firsts = renumbered(keys)
    terms = _merge_terms(parts, keys, firsts)

    tables, start = [np.empty((0, 4), np.int32)], 0
    for part in parts:
        # The extra last entry is what the default graph's -1 picks.
        renumber = joined([numbers[start : start + len(part.keys)], ints([DEFAULT_GRAPH])])
        tables.append(_without_repeats(renumber[part.quads]))
        start += len(part.keys)
    source = ints(np.repeat(np.arange(len(parts)), [len(table) for table in tables[1:]]))
    subject, predicate, object_, graph = (joined(t[:, i] for t in tables) for i in range(4))

    stated = np.flatnonzero(
        (predicate == terms.find(SAME_AS)) & ~terms.is_literal(object_) & same_as
    )
    same = [Sameness(subject.item(row), object_.item(row), (row,)) for row in stated.tolist()]
    return Statements(
        terms=terms,
        sources=list(files),
        subject=subject,
        predicate=predicate,
        object=object_,
        graph=graph,
        source=source,
        **_grouped(terms, subject, predicate, object_, same),
    )


def _grouped(
    terms: Terms, subject: Array, predicate: Array, object_: Array, same: list[Sameness]
) -> dict[str, Any]:
    """The fields of `Statements` that depend on which terms are one node."""
    node_of = np.arange(len(terms), dtype=np.int32)
    same_terms = ints([each[:2] for each in same]).reshape(-1, 2)
    _merge_same(node_of, terms, subject, same_terms[:, 0], same_terms[:, 1])
    premises = ints([row for each in same for row in each.premises])
    return {
        "node_of": node_of,
        "by_subject": Groups.of(node_of[subject], len(terms)),
        "by_predicate": Groups.of(node_of[predicate], 0),
        "by_object": Groups.of(node_of[object_], len(terms)),
        "same_terms": same_terms,
        "same_premises": Groups(offsets_of([len(each.premises) for each in same]), premises),
        "same_by_node": Groups.of(node_of[same_terms[:, 0]], 0),
    }


def _merge_terms(parts: list[ParsedRdf], keys: Array, firsts: Array) -> Terms:
    form_numbers = {form: number for number, form in enumerate(RESOURCE_FORMS)}
    forms = []
    for part in parts:
        renumber = [form_numbers.setdefault(form, len(form_numbers)) for form in part.form_names]
        forms.append(ints(renumber)[part.forms])
    is_first = np.zeros(len(keys), bool)
    is_first[firsts] = True
    return Terms(
        texts=Strings.concatenate([part.texts for part in parts]).kept(is_first),
        forms=joined(forms)[firsts],
        form_names=list(form_numbers),
        lookup=Lookup.of(keys[firsts]),
    )


def _without_repeats(quads: Array) -> Array:
    """Repeats are rare, so only the rows that share a checksum with another are compared."""
    halves = quads.view(np.uint64)
    sums = ((halves[:, 0] * _MIX >> np.uint64(7)) + halves[:, 0] + halves[:, 1]) * _MIX
    sums >>= np.uint64(33)
    order = order_by(sums.view(np.int64))
    alone = changes(sums[order])
    alone[:-1] &= alone[1:]
    rows = np.sort(order[~alone])
    suspects = quads[rows] - DEFAULT_GRAPH
    order = order_by(*suspects.T)
    repeats = rows[order[~changes(*suspects[order].T)]]
    if not len(repeats):
        return quads
    stays = np.ones(len(quads), bool)
    stays[repeats] = False
    return quads.compress(stays, axis=0)


def _merge_same(node_of: Array, terms: Terms, subject: Array, left: Array, right: Array) -> None:
    """Of terms that are the same, the IRI about which most is said stands for the rest."""
    said = np.bincount(subject, minlength=len(terms)) if len(left) else left

    def root(term: int) -> int:
        while node_of[term] != term:
            node_of[term] = node_of[node_of[term]]
            term = int(node_of[term])
        return term

    def rank(term: int) -> tuple[bool, int, int]:
        return terms.forms[term] == BLANK, -said[term], term

    for one, other in zip(left.tolist(), right.tolist(), strict=True):
        best, worst = sorted((root(one), root(other)), key=rank)
        node_of[worst] = best
    for term in (*left.tolist(), *right.tolist()):
        node_of[term] = root(term)
