"""Everything that depends on the documents, and the one graph of all three layers."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, Lookup, joined, renumbered
from semanta.facts.parties import Parties
from semanta.facts.qualifiers import note_cells
from semanta.facts.shared_values import Identifying, find_identifying
from semanta.facts.table import FactFinder, FactTable
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.index.link_edges import (
    Holdings,
    class_edges,
    fact_edges,
    other_edges,
    segment_edges,
    structure_edges,
    value_edges,
)
from semanta.ingest.mapping.spec import IDENTIFYING, PARTIES
from semanta.ingest.records.extract import Trait
from semanta.model.results import Problem
from semanta.resolution.features.decisions import Verdicts
from semanta.resolution.pipeline import Resolution, resolve
from semanta.store.documents.shared_subtrees import Segments, find_segments
from semanta.store.documents.subsumed_subtrees import SubsumedSubtrees
from semanta.store.documents.tables import Documents
from semanta.store.mapped.apply import Mapped, RecordKind
from semanta.store.mapped.report import MappedRecords, mapped_records
from semanta.store.rdf.build import Ontologies


@dataclass(frozen=True)
class Network:
    """Nodes are numbered in six runs: RDF terms, records, bare names, values, tags, segments."""

    documents: Documents
    resolution: Resolution
    mapped: MappedRecords
    is_node: Array
    """For each record, whether it stands for a thing, rather than for a fact, a part or a list."""
    speaker: Array
    """For each record, the node that its fields speak of; or -1."""
    holder: Array
    """Likewise for each field."""
    types: Array
    """For each node before the values, what the mappings take it for."""
    table: FactTable
    identifying: Identifying
    segments: Segments
    subsumed: SubsumedSubtrees
    first_record: int
    first_value: int
    first_tag: int
    field_value: Array
    """For each field, the number of its value. The ontologies' values keep their numbers."""
    values_by_key: Lookup
    """The values that only documents have."""
    fields_by_value: Groups
    """Also those that have it in another spelling, or have its first part."""
    class_edges: Edges
    """From the records that name a class."""
    graph: Graph
    """The links: claims about the world, and not about a file."""

    @property
    def first_bare_name(self) -> int:
        return self.first_record + self.documents.record_count

    @property
    def first_segment(self) -> int:
        return self.first_tag + len(self.documents.symbols)

    @cached_property
    def document_edges(self) -> Edges:
        """The documents as they stand, where every record is a node.

        No search for links uses these.
        """
        own = self.graph.parts[-1].edges
        parts = [structure_edges(self.documents, self.resolution), self.class_edges]
        edges = Edges.concatenate([*parts, own[own.kind == EdgeKind.SEGMENT]])
        return edges[edges.start != edges.end]

    def named_by_any_source(self) -> Array:
        """For each record, whether its node has a name in some document or is an RDF term."""
        nodes = self.resolution.record_node
        flags: Array = (nodes < self.first_record) | np.isin(nodes, self.resolution.names.node)
        return flags


def build_network(
    mapped: Mapped, ontologies: Ontologies, verdicts: Verdicts, origins: list[str | None]
) -> tuple[Network, dict[str, list[Problem]]]:
    """With notes on each file. `origins` has the user's file that each mapping is from."""
    documents, first_record = mapped.documents, len(ontologies.statements.terms)
    fields, resolution = documents.fields, resolve(documents, ontologies, verdicts)
    parties = Parties(mapped, resolution, first_record)
    holder, doubt = parties.holders()
    finder = FactFinder(mapped, parties, first_record)
    table, notes = finder.find(holder), finder.qualifiers.notes
    _note_nobodies(mapped, notes)

    identifying = find_identifying(mapped, ontologies.literals.by_key.keys)
    respelt = identifying.field[
        is_respelt := identifying.key != fields.value_key[identifying.field]
    ]
    keys = joined([fields.value_key, identifying.key[is_respelt]], np.int64)
    value, known_values = (
        ontologies.literals.by_key.first(keys),
        len(ontologies.literals.value_keys),
    )
    is_new = value < 0
    numbers, firsts = renumbered(keys[is_new])
    value[is_new] = known_values + numbers
    by_value = Groups.of(value, 0)
    field_value, shared_value = value[: len(holder)], value[: len(holder)].copy()
    shared_value[respelt] = value[len(holder) :]

    segments = _segments(mapped, resolution, parties, identifying)
    first_value = first_record + documents.record_count + resolution.bare_name_count
    first_tag = first_value + known_values + len(firsts)
    first_segment = first_tag + len(documents.symbols)
    rows = _joining(mapped, resolution, identifying, field_value, ontologies)
    naming_classes = class_edges(ontologies, documents, resolution)
    edges = [
        fact_edges(table, ~table.facts.is_weak),
        other_edges(documents, resolution, parties, holder, doubt, naming_classes),
        value_edges(
            ontologies,
            ontologies.literals.joins,
            Holdings(rows, holder[rows], shared_value[rows], fields.path[rows], doubt[rows]),
            first_value,
        ),
        segment_edges(segments, parties, first_segment),
    ]
    network = Network(
        documents=documents,
        resolution=resolution,
        mapped=mapped_records(mapped, origins),
        is_node=parties.is_node,
        speaker=parties.speaker,
        holder=holder,
        types=parties.types(),
        table=table,
        identifying=identifying,
        segments=segments,
        subsumed=SubsumedSubtrees.of(segments, parties.speaker, first_segment),
        first_record=first_record,
        first_value=first_value,
        first_tag=first_tag,
        field_value=field_value,
        values_by_key=Lookup.of(keys[is_new][firsts], known_values + np.arange(len(firsts))),
        fields_by_value=Groups(
            by_value.offsets, joined([np.arange(len(holder)), respelt])[by_value.rows]
        ),
        class_edges=naming_classes,
        graph=ontologies.graph.with_edges(Edges.concatenate(edges), first_segment + len(segments)),
    )
    return network, notes


def _joining(
    mapped: Mapped,
    resolution: Resolution,
    identifying: Identifying,
    field_value: Array,
    ontologies: Ontologies,
) -> Array:
    """The fields whose values join their holders."""
    fields, literals, mentions = mapped.documents.fields, ontologies.literals, resolution.mentions
    # A field that names a party leads there, and holds a value only if a literal does too.
    is_stated = np.isin(field_value, literals.value[literals.joins])
    joining = is_stated & (fields.traits & (Trait.JOINS | Trait.ID) == Trait.JOINS)
    joining &= mapped.having(*PARTIES, "text")
    named = mentions.row[WHOLE_MENTIONS.among(mentions.kind)]
    joining[np.setdiff1d(identifying.field, named[~is_stated[named]])] = True
    # Two minutes or milestones with one title have no more in common than two with one status.
    unsettled = resolution.unsettled_names
    joining[unsettled[mapped.kind[fields.record[unsettled]] != RecordKind.EVENT]] = True
    # The literal that has an identifier is the named entity's own, so it would repeat the step.
    joining[mentions.row[mentions.kind == EdgeKind.MENTION_BY_IDENTIFIER]] = False
    return np.flatnonzero(joining)


def _segments(
    mapped: Mapped, resolution: Resolution, parties: Parties, identifying: Identifying
) -> Segments:
    """Beside the parties of a row, what it shares with another is only the same fact again."""
    documents, fields = mapped.documents, mapped.documents.fields
    joining = np.zeros(len(fields.record), bool)
    joining[identifying.field] = True
    is_within = (mapped.kind == RecordKind.PART) & (mapped.layout.parents >= 0)
    is_wrapped = np.array(["/" in each for each in documents.symbols.tolist()])[fields.path]
    is_nested = (is_within[fields.record] | is_wrapped) & (fields.traits & Trait.JOINS > 0)
    telling = joining | (is_nested & ~mapped.having(*IDENTIFYING, "address part"))
    naming = is_nested & mapped.having(*PARTIES)
    owner = documents.owners(parties.is_node)
    telling &= parties.is_node[owner[fields.record]]
    return find_segments(
        documents, resolution.record_node, owner, parties.is_node, telling, joining + 2 * naming
    )


def _note_nobodies(mapped: Mapped, notes: dict[str, list[Problem]]) -> None:
    fields = mapped.documents.fields
    is_empty = (
        fields.traits & (Trait.PLACEHOLDER | Trait.PARTY | Trait.REFERENCE) == Trait.PLACEHOLDER
    )
    rows = np.flatnonzero(is_empty & mapped.having("name", *PARTIES, *IDENTIFYING))
    note_cells(mapped, notes, rows, "stood for nothing or had been spoilt, and joined nobody")
    totals = mapped.documents.field_offsets[np.flatnonzero(mapped.kind == RecordKind.TOTAL)]
    note_cells(mapped, notes, totals, "began a row of totals, which was left out")
