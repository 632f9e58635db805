"""The pairs of nodes for which a plain relation is stated, in RDF or in documents."""

from dataclasses import dataclass, replace

import numpy as np

from semanta.index.ties import WHOLE_MENTIONS, TieKind, Ties
from semanta.layers.evidence import Layers
from semanta.layers.sieve import Sieve
from semanta.model.tables import Array, ints, joined
from semanta.relations.plain import PlainRelation

_BY_FIELD = (TieKind.REFERENCE, TieKind.ARC, TieKind.CLASS_VALUE, *WHOLE_MENTIONS)


@dataclass(frozen=True)
class Pairs:
    """Rows of a subject, an object and the tie that says so."""

    subject: Array
    object: Array
    ties: Ties
    backward: Array
    """Whether the tie leads from the object to the subject."""

    def __len__(self) -> int:
        return len(self.subject)

    def __getitem__(self, rows: Array) -> "Pairs":
        return Pairs(self.subject[rows], self.object[rows], self.ties[rows], self.backward[rows])

    def reversed(self) -> "Pairs":
        return replace(self, subject=self.object, object=self.subject, backward=~self.backward)

    def starting_at(self, nodes: Array) -> "Pairs":
        """A record without a name speaks for the one around it, unless it is asked for itself."""
        own = np.where(self.backward, self.ties.end, self.ties.start)
        subject = np.where(np.isin(own, nodes), own, self.subject)
        return replace(self, subject=subject)[np.isin(subject, nodes)]


def pairs_of(relation: PlainRelation, sieve: Sieve) -> Pairs:
    layers, sides = relation.layers, []
    for backward in (False, True):
        props = [sense.property for sense in relation.senses if sense.backward == backward]
        parts = [_stated(layers, props), _written(relation, backward)]
        sides.append(sieve.kept(Ties.concatenate(parts)))
    ties = Ties.concatenate(sides)
    is_backward = np.arange(len(ties)) >= len(sides[0])
    start = _speaker(layers, ties.start)
    subject, object_ = np.where(is_backward, (ties.end, start), (start, ties.end))
    return Pairs(subject, object_, ties, is_backward)


def _stated(layers: Layers, props: list[int]) -> Ties:
    ontologies = layers.generation.ontologies
    statements, holdings = ontologies.statements, ontologies.holdings
    rows = statements.by_predicate.gather(props)
    ends, kinds = statements.objects(rows), np.full(len(rows), TieKind.STATEMENT)
    held = np.isin(rows, holdings.statement)
    values = holdings.value[holdings.statement.searchsorted(rows[held])]
    ends[held], kinds[held] = layers.generation.network.first_value + values, TieKind.LITERAL
    return Ties.of(statements.subjects(rows), ends, kinds, rows)


def _written(relation: PlainRelation, backward: bool) -> Ties:
    """What is named anywhere under the tag, and the tag's own value where it names nothing."""
    layers, tags = relation.layers, relation.tags(backward)
    network, paths = layers.generation.network, layers.paths
    if not (within := paths.having(tags)).any():
        return Ties.concatenate([])
    ties, fields = network.graph.ties, network.documents.fields
    ties = ties[np.isin(ties.kind, (TieKind.NESTING, *_BY_FIELD))]
    ties = ties[within[paths.of(ties)]]
    is_nesting = ties.kind == TieKind.NESTING
    is_nameless = is_nesting.copy()
    is_nameless[is_nesting] = ~paths.is_named[ties.row[is_nesting]]

    holders, rows = network.recognition.record_node[fields.record], np.arange(len(fields.record))
    values = Ties.of(holders, network.first_value + network.field_value, TieKind.FIELD_VALUE, rows)
    ending = paths.ending_in(tags)
    values = values[ending[paths.of(values)] & ~np.isin(rows, ties.row[~is_nesting])]
    found = Ties.concatenate([ties[~is_nameless], values])
    # A record that is all there is to show stands for its fields.
    empty = ties[is_nameless & ending[paths.of(ties)]]
    return Ties.concatenate([found, empty[~np.isin(empty.end, joined([ties.start, values.start]))]])


def _speaker(layers: Layers, nodes: Array) -> Array:
    """For the node of a record without a name, that of the nearest one around it that has one."""
    network = layers.generation.network
    rows = np.flatnonzero((nodes >= network.first_record) & (nodes < network.first_bare_name))
    found, records = ints(nodes).copy(), nodes[rows] - network.first_record
    parents = network.documents.parent_records() if len(rows) else rows
    while len(rows):
        is_named = layers.paths.is_named[records]
        found[rows[is_named]] = network.recognition.record_node[records[is_named]]
        goes_on = ~is_named & (parents[records] >= 0)
        rows, records = rows[goes_on], parents[records[goes_on]]
    return found
