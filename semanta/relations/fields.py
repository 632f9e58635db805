"""What stands under a run of tags in the documents: records, things that are named, and values."""

import numpy as np

from semanta.base.arrays.columnar import Array, Lookup, distinct, joined, pairs
from semanta.base.text.field_roles import NAMING
from semanta.base.text.normalize import tag_words, word_set
from semanta.evidence.facade import Layers
from semanta.evidence.field_paths import Path
from semanta.facts.parties import ITSELF
from semanta.graph.edge_kinds import OF_FIELDS, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.relations.property_set import Test
from semanta.store.mapped.apply import RecordKind

_NAMING = (EdgeKind.REFERENCE, EdgeKind.ARC, EdgeKind.CLASS_VALUE, *WHOLE_MENTIONS)
_REFERRING = word_set("ref idref href resource iri uri")


class FieldsAtPath:
    """Both ways of reading them give the node that each edge speaks for, and the edges."""

    def __init__(self, layers: Layers, run: Path, tests: tuple[Test, ...] = ()) -> None:
        self._layers, self._run, self._network = layers, run, layers.generation.network
        self._documents, self._nodes = (
            self._network.documents,
            self._network.resolution.record_node,
        )
        # A run that begins at a record with a name, or passes one, is only in the whole paths.
        self._paths = paths = (
            layers.paths if layers.paths.having({run}).any() else layers.whole_paths
        )
        within, self._ending = paths.having({run}), paths.ending_in({run})
        edges = self._network.document_edges
        edges = edges[np.isin(edges.kind, (EdgeKind.NESTING, *_NAMING))]
        values = self._values()
        edges, values = (each[within[paths.of(each)]] for each in (edges, values))
        if (
            len(edges) or self._ending[paths.of(values)].any()
        ):  # else a wrapper stands for its parts
            values = values[self._ending[paths.of(values)]]
        self._edges = self._passing(Edges.concatenate([edges, values]), tests)

    def _values(self) -> Edges:
        """Of the fields that name nothing."""
        network, mentions = self._network, self._network.resolution.mentions
        naming = [
            self._documents.reference_field,
            mentions.row[WHOLE_MENTIONS.among(mentions.kind)],
        ]
        classes = network.document_edges.row[network.document_edges.kind == EdgeKind.CLASS_VALUE]
        rows = np.setdiff1d(
            np.arange(len(network.field_value)),
            joined([*naming, classes, self._documents.arcs[:, 0]]),
        )
        holders = self._nodes[self._documents.fields.record[rows]]
        return Edges.of(
            holders, network.first_value + network.field_value[rows], EdgeKind.FIELD_VALUE, rows
        )

    def _passing(self, edges: Edges, tests: tuple[Test, ...]) -> Edges:
        """Those whose own record has each field with its value."""
        documents, fields = self._documents, self._documents.fields
        for name, value in tests:
            tags = np.where(
                fields.attribute, fields.attribute, documents.elements.tag[fields.element]
            )
            fitting = fields.record[
                (documents.symbol_keys[tags] == name) & (fields.value_key == value)
            ]
            edges = edges[
                np.isin(documents.elements.record[self._layers.elements_of(edges)], fitting)
            ]
        return edges

    def loosely(self) -> tuple[Array, Edges]:
        """In a record that relates two parties, each one's field is the other's."""
        edges, paths, network = self._edges, self._paths, self._network
        if paths is not self._layers.paths:
            return self.strictly()
        is_nameless = edges.kind == EdgeKind.NESTING
        is_nameless[is_nameless] = ~paths.is_named[edges.row[is_nameless]]
        # A record without a name is given only if it is all there is to show.
        edges = edges[
            ~is_nameless | (self._ending[paths.of(edges)] & ~np.isin(edges.end, edges.start))
        ]
        elements, is_child = self._layers.elements_of(edges), edges.kind == EdgeKind.NESTING
        records = self._documents.elements.record[self._above(elements, 1 * is_child)]
        speakers = np.where(network.speaker[records] >= 0, network.speaker[records], edges.start)
        by_field = OF_FIELDS.among(edges.kind) & (edges.kind != EdgeKind.ARC)
        holders = network.holder[edges.row * by_field] if by_field.any() else speakers
        speakers = np.where(by_field & (holders >= 0), holders, speakers)
        # What a bill's amendments have is not the bill's, nor what its parts have if it has its
        # own.
        hung = self._holders(self._hanging(edges, len(self._run) - 1))
        kept = (hung == speakers) | ~np.isin(speakers, speakers[hung == speakers])
        kept |= network.mapped.kind[records] == RecordKind.FACT
        is_arc = edges.kind == EdgeKind.ARC
        speakers = np.where(is_arc, edges.start, speakers)
        others, related = self._of_other_parties(edges)
        kept &= ~related & (speakers != edges.end)
        return joined([speakers[kept], others[0]]), Edges.concatenate([edges[kept], others[1]])

    def _of_other_parties(self, edges: Edges) -> tuple[tuple[Array, Edges], Array]:
        """For the edges that are one party of a fact between two: the other party, and the edge.

        Also flags those edges.
        """
        facts = self._network.table.facts
        lookup = Lookup.of(pairs(edges.row, edges.kind))
        is_between = (facts.subject_kind != ITSELF) & (facts.object_kind != ITSELF)
        is_between &= self._network.mapped.kind[facts.record] == RecordKind.FACT
        others, rows = [], []
        for kind, row, node, other in (
            (facts.subject_kind, facts.subject_row, facts.subject, facts.object),
            (facts.object_kind, facts.object_row, facts.object, facts.subject),
        ):
            at = lookup.first(pairs(row[is_between], kind[is_between]))
            own = edges[at[at >= 0]]
            others.append(other[is_between][at >= 0])
            rows.append(Edges.of(own.start, node[is_between][at >= 0], own.kind, own.row))
        found = Edges.concatenate(rows)
        related = np.isin(pairs(edges.row, edges.kind), pairs(found.row, found.kind))
        return (joined(others), found), related

    def strictly(self) -> tuple[Array, Edges]:
        documents, edges, size = self._documents, self._edges, len(self._run)
        records, is_field = documents.elements.record, edges.kind != EdgeKind.NESTING
        own = records[self._above(self._layers.elements_of(edges), 1 - is_field)]
        last, first = self._hanging(edges, 0), self._hanging(edges, size - 1)
        is_own = (last >= 0) & (records[last] == own)
        pointers = ~is_own & (edges.kind != EdgeKind.FIELD_VALUE) & self._points(edges, is_field)
        pointers &= (last >= 0) & (records[last] == documents.parent_records()[own])
        is_own &= is_field | ~np.isin(edges.end, distinct(edges.start[pointers]))
        if size > 1 and self._paths is not self._layers.paths:
            top = self._hanging(edges, size - 2)  # "bill/sponsors" is the bill's
            is_named = (documents.record_element[records[top]] == top) & self._paths.is_named[
                records[top]
            ]
            first = np.where(is_named | (first < 0), top, first)
        if size > 1:
            top = self._hanging(edges, size - 2)  # "lease/landlord" is the lease's, not its list's
            is_listed = self._network.mapped.kind[records[first]] == RecordKind.LIST
            is_record = documents.record_element[records[top]] == top
            first = np.where(is_record & (is_listed | (first < 0)), top, first)
        holders = np.where(edges.kind == EdgeKind.ARC, edges.start, self._holders(first))
        chosen = (is_own | pointers) & (holders >= 0)
        return holders[chosen], self._named_by(edges, holders)[chosen]

    def _named_by(self, edges: Edges, holders: Array) -> Edges:
        """The name of another record, as in `directors/name`, stands for that record."""
        is_name = (edges.kind == EdgeKind.FIELD_VALUE) & (edges.start != holders)
        is_name[is_name] = np.isin(self._documents.fields.role[edges.row[is_name]], NAMING)
        return Edges.of(
            edges.start, np.where(is_name, edges.start, edges.end), edges.kind, edges.row
        )

    def _hanging(self, edges: Edges, before: int) -> Array:
        """The element on which the run's last tag hangs, or the tag so many before it; or -1."""
        is_field = edges.kind != EdgeKind.NESTING
        is_attribute = edges.kind == EdgeKind.ARC
        is_attribute[is_field] |= self._documents.fields.attribute[edges.row[is_field]] > 0
        levels = self._paths.below(self._run)[self._paths.of(edges)] + 1 - is_attribute + before
        return self._above(self._layers.elements_of(edges), levels)

    def _holders(self, elements: Array) -> Array:
        return np.where(elements >= 0, self._nodes[self._documents.elements.record[elements]], -1)

    def _above(self, elements: Array, levels: Array) -> Array:
        """Each element's ancestor so many levels up, or -1."""
        parents, found = self._network.documents.elements.parent, elements.copy()
        for level in range(levels.max(initial=0)):
            rising = (levels > level) & (found >= 0)
            found[rising] = parents[found[rising]]
        return found

    def _points(self, edges: Edges, is_field: Array) -> Array:
        """Whether a field is how its record points on, as in `<knows ref="p2" since="1999"/>`."""
        documents, found = self._network.documents, np.zeros(len(edges), bool)
        fields, rows = documents.fields, edges.row[is_field]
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
