"""The ties that state a plain relation, in RDF or in documents."""

from typing import NamedTuple

import numpy as np

from semanta.index.ties import WHOLE_MENTIONS, TieKind, Ties
from semanta.layers.evidence import Layers
from semanta.layers.paths import Path
from semanta.layers.sieve import Sieve
from semanta.model.tables import Array, distinct, ints, joined
from semanta.model.words import tag_words, word_set
from semanta.relations.plain import PlainRelation

_NAMING = (TieKind.REFERENCE, TieKind.ARC, TieKind.CLASS_VALUE, *WHOLE_MENTIONS)
_REFERRING = word_set("ref idref href resource iri uri")


class Stated(NamedTuple):
    """Rows of a subject, an object and the tie that says so."""

    subject: Array
    object: Array
    ties: Ties
    backward: Array
    """Whether the tie leads from the object to the subject."""


def stated(relation: PlainRelation, sieve: Sieve, *, loosely: bool) -> Stated:
    """`loosely` looks through records without a name, as someone who types one tag expects.

    A definition can name such a record, so there a field is its own record's, and a tag leads to
    the record that it stands on.
    """
    layers, parts, backwards = relation.layers, list[tuple[Array, Ties]](), []
    for backward in (False, True):
        ties = _statements(
            layers, [each.property for each in relation.senses if each.backward == backward]
        )
        found = [(ties.start, ties)]
        for run in sorted(relation.tags(backward)):
            if layers.paths.having({run}).any():
                found.append(
                    _Fields(layers, run).loosely() if loosely else _Fields(layers, run).strictly()
                )
        parts += found
        backwards.append(np.full(sum(len(start) for start, _ in found), backward))
    ties = Ties.concatenate([each for _, each in parts])
    usable = sieve.passes(ties)
    start, ties, is_backward = (
        joined(each for each, _ in parts)[usable],
        ties[usable],
        joined(backwards, bool)[usable],
    )
    subject, object_ = np.where(is_backward, (ties.end, start), (start, ties.end))
    return Stated(subject, object_, ties, is_backward)


def _statements(layers: Layers, props: list[int]) -> Ties:
    ontologies = layers.generation.ontologies
    statements, holdings = ontologies.statements, ontologies.holdings
    rows = statements.by_predicate.gather(props)
    ends, kinds = statements.objects(rows), np.full(len(rows), TieKind.STATEMENT)
    held = np.flatnonzero(statements.terms.is_literal(ends))
    held = held[np.isin(rows[held], holdings.statement)]
    values = holdings.value[holdings.statement.searchsorted(rows[held])]
    ends[held], kinds[held] = layers.generation.network.first_value + values, TieKind.LITERAL
    return Ties.of(statements.subjects(rows), ends, kinds, rows)


class _Fields:
    """What stands under a run of tags: records, things that are named, and values.

    Both ways of reading them give the node that each tie speaks for, and the ties.
    """

    def __init__(self, layers: Layers, run: Path) -> None:
        self._layers, self._run, self._network = layers, run, layers.generation.network
        network, paths, fields = self._network, layers.paths, self._network.documents.fields
        within, self._ending = paths.having({run}), paths.ending_in({run})
        ties = network.graph.ties
        ties = ties[np.isin(ties.kind, (TieKind.NESTING, *_NAMING))]
        ties = ties[within[paths.of(ties)]]
        self._records, self._named = (
            ties[ties.kind == TieKind.NESTING],
            ties[ties.kind != TieKind.NESTING],
        )
        holders, rows = (
            network.recognition.record_node[fields.record],
            np.arange(len(fields.record)),
        )
        values = Ties.of(
            holders, network.first_value + network.field_value, TieKind.FIELD_VALUE, rows
        )
        self._values = values[self._ending[paths.of(values)] & ~np.isin(rows, self._named.row)]

    def loosely(self) -> tuple[Array, Ties]:
        records, paths = self._records, self._layers.paths
        found = Ties.concatenate([records[paths.is_named[records.row]], self._named, self._values])
        # A record without a name is given only if it is all there is to show.
        rest = records[~paths.is_named[records.row] & self._ending[paths.of(records)]]
        ties = Ties.concatenate(
            [found, rest[~np.isin(rest.end, joined([records.start, found.start]))]]
        )
        return self._speakers(ties.start), ties

    def strictly(self) -> tuple[Array, Ties]:
        documents, paths = self._network.documents, self._layers.paths
        elements, fields = documents.elements, documents.fields
        ties = Ties.concatenate([self._records, self._named, self._values])
        cited, is_field = self._layers.elements_of(ties), ties.kind != TieKind.NESTING
        is_attribute = np.zeros(len(ties), bool)
        is_attribute[is_field] = fields.attribute[ties.row[is_field]] > 0
        is_attribute |= ties.kind == TieKind.ARC
        below = paths.below(self._run)[paths.of(ties)] + 1 - is_attribute
        # The elements on which the tie's own tag, and the last and first tags of the run, hang.
        own, last, first = (
            self._above(cited, n) for n in (1 - is_field, below, below + len(self._run) - 1)
        )
        is_own = (last >= 0) & (elements.record[last] == elements.record[own])
        pointers = (
            ~is_own & is_field & (ties.kind != TieKind.FIELD_VALUE) & self._points(ties, is_field)
        )
        pointers &= elements.record[last] == documents.parent_records()[elements.record[own]]
        is_own &= is_field | ~np.isin(ties.end, distinct(ties.start[pointers]))
        chosen = (is_own | pointers) & (first >= 0)
        holders = self._network.recognition.record_node[elements.record[first]]
        return np.where(ties.kind == TieKind.ARC, ties.start, holders)[chosen], ties[chosen]

    def _above(self, elements: Array, levels: Array) -> Array:
        """Each element's ancestor so many levels up, or -1."""
        parents, found = self._network.documents.elements.parent, elements.copy()
        for level in range(levels.max(initial=0)):
            rising = (levels > level) & (found >= 0)
            found[rising] = parents[found[rising]]
        return found

    def _points(self, ties: Ties, is_field: Array) -> Array:
        """Whether a field is how its record points on, as in `<knows ref="p2" since="1999"/>`."""
        documents, found = self._network.documents, np.zeros(len(ties), bool)
        fields, rows = documents.fields, ties.row[is_field]
        element, record = fields.element[rows], documents.record_element[fields.record[rows]]
        names = distinct(fields.name[rows]).tolist()
        refers = np.isin(
            fields.name[rows],
            [n for n in names if _REFERRING & {*tag_words(documents.symbols[n])[-1:]}],
        )
        as_attribute = (element == record) & refers
        as_text = (fields.attribute[rows] == 0) & (
            (element == record) | (refers & (documents.elements.parent[element] == record))
        )
        found[is_field] = as_attribute | as_text
        return found

    def _speakers(self, nodes: Array) -> Array:
        """For a record without a name, the node of the nearest one around it that has one."""
        network = self._network
        rows = np.flatnonzero((nodes >= network.first_record) & (nodes < network.first_bare_name))
        found, records = ints(nodes).copy(), nodes[rows] - network.first_record
        parents = network.documents.parent_records()
        while len(rows):
            is_named = self._layers.paths.is_named[records]
            found[rows[is_named]] = network.recognition.record_node[records[is_named]]
            goes_on = ~is_named & (parents[records] >= 0)
            rows, records = rows[goes_on], parents[records[goes_on]]
        return found
