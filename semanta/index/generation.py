"""One whole, unchanging state of the index. A query sees a single generation throughout."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, distinct
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import SHORTLISTED, EdgeKind
from semanta.graph.edges import Edges, step_costs
from semanta.index.build_graph import Network
from semanta.index.source_status import Statuses
from semanta.index.weak_edges import weak_edges
from semanta.ingest.records.extract import Trait
from semanta.model.results import SourceStatus
from semanta.resolution.features.rdf_profiles import named_by_tag
from semanta.store.mapped.apply import RecordKind
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.schema import AxiomKind, TermKind

_MOST_WARNINGS = 20


@dataclass(frozen=True)
class Manifest:
    """Names the files of a generation. Replacing it is what publishes a new one."""

    code: str
    """Stands for the version of Semanta that built it."""
    fingerprint: str
    """Of the files that the generation was built from."""
    strict: bool
    ontologies: str
    network: str
    statuses: Statuses
    warnings: list[str]
    """About the settings and the decisions."""
    parses: list[str]
    """The files in `parsed/` that it was built from."""
    aliases: dict[str, list[str]]
    domains: dict[str, list[str]]
    trust: dict[str, float]
    """By source or named graph, where the settings give it."""

    def serves(self, fingerprint: str, *, strict: bool) -> bool:
        """Where no file has a problem, strictness makes no difference."""
        is_alike = strict == self.strict or not self.statuses.remarked
        return fingerprint == self.fingerprint and is_alike

    @cached_property
    def sources(self) -> tuple[SourceStatus, ...]:
        return self.statuses.listed()


@dataclass(frozen=True)
class Generation:
    manifest: Manifest
    ontologies: Ontologies
    network: Network

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What every answer must say, since a missed link looks just like no link."""
        lines = [
            problem.describe(each.source) + ("" if each.loaded else " (This file is not loaded.)")
            for each in sorted(self.manifest.statuses.remarked, key=lambda each: each.loaded)
            for problem in each.problems
            if problem.severity != "note"
        ]
        lines += (*self.manifest.warnings, *self.ontologies.warnings)
        rest = len(lines) - _MOST_WARNINGS
        more = [f"There are {rest} more problems. The status lists them."] if rest > 0 else []
        return (*lines[:_MOST_WARNINGS], *more)

    @cached_property
    def tag_classes(self) -> dict[int, list[int]]:
        """For each record tag that is the name of a class, the classes."""
        documents = self.network.documents
        named = {
            tag: sorted(named_by_tag(self.ontologies, documents.symbols[tag], TermKind.CLASS))
            for tag in distinct(documents.record_tag).tolist()
        }
        return {tag: classes for tag, classes in named.items() if classes}

    @cached_property
    def lists(self) -> Array:
        """For each record, whether it is only a list: `<people>` holds persons, and is none."""
        found: Array = self.network.mapped.kind == RecordKind.LIST
        return found

    @cached_property
    def has_provisional_steps(self) -> bool:
        """Those that a hint's query must confirm, or that a larger segment may outdo."""
        kinds = self.network.graph.parts[-1].edges.kind
        return bool(SHORTLISTED.plus([EdgeKind.SEGMENT]).among(kinds).any())

    def graph(
        self, *, through_classes: bool = False, weak: bool = False, by_hops: bool = False
    ) -> Graph:
        """The graph to search. All but the usual one are made on first use."""
        if (key := (through_classes, weak, by_hops)) not in self._graphs:
            if by_hops:
                made = self.graph(through_classes=through_classes, weak=weak).by_hops()
            else:
                more = [self._class_edges()] if through_classes else []
                more += [weak_edges(self.network, self.ontologies)] if weak else []
                made = self.with_edges(*more)
            self._graphs[key] = made
        return self._graphs[key]

    @cached_property
    def _graphs(self) -> dict[tuple[bool, bool, bool], Graph]:
        return {(False, False, False): self.network.graph}

    @cached_property
    def structure(self) -> Graph:
        """Every record and relating node as a node. Links of format 1 were accepted along these."""
        network, fields = self.network, self.network.documents.fields
        rows = np.flatnonzero(fields.traits & Trait.JOINS > 0)
        holders, values = (
            network.resolution.record_node[fields.record[rows]],
            network.field_value[rows],
        )
        return self.with_edges(
            self._class_edges(),
            weak_edges(network, self.ontologies),
            network.document_edges,
            Edges.of(holders, network.first_value + values, EdgeKind.FIELD_VALUE, rows),
            self.ontologies.relators.replaced,
        )

    def with_edges(self, *more: Edges) -> Graph:
        plain = self.network.graph
        edges = Edges.concatenate([plain.edges, *more])
        return Graph.of(edges, plain.node_count, self.ontologies.whole.degree)

    def schema_graph(self, *, by_hops: bool) -> Graph:
        return self._schema_by_hops if by_hops else self.ontologies.schema.graph

    @cached_property
    def _schema_by_hops(self) -> Graph:
        return self.ontologies.schema.graph.by_hops()

    def _class_edges(self) -> Edges:
        statements, schema = self.ontologies.statements, self.ontologies.schema
        typing = statements.using(v.TYPE)
        axioms = np.flatnonzero(np.isin(schema.kind, (AxiomKind.SUBCLASS, AxiomKind.EQUIVALENT)))
        edges = Edges.concatenate(
            [
                Edges.of(
                    statements.subjects(typing), statements.objects(typing), EdgeKind.TYPE, typing
                ),
                Edges.of(schema.start[axioms], schema.end[axioms], EdgeKind.SCHEMA, axioms),
                self.records_of_classes(None),
            ]
        )
        telling = schema.term_kind == TermKind.CLASS
        telling[statements.nodes(v.TOP_CLASSES + v.CLASS_TYPES + v.PROPERTY_TYPES)] = False
        edges = edges[telling[edges.end]]
        cost = step_costs(edges.start, edges.kind == EdgeKind.SCHEMA, edges.end)
        return Edges.of(edges.start, edges.end, edges.kind, edges.row, cost)

    def records_of_classes(self, classes: set[int] | None) -> Edges:
        """Edges from records to those of these classes (or any) that their tags name."""
        documents, nodes = self.network.documents, self.network.resolution.record_node
        parts = []
        for tag, named in self.tag_classes.items():
            for each in named if classes is None else classes.intersection(named):
                records = np.flatnonzero((documents.record_tag == tag) & ~self.lists)
                elements = documents.record_element[records]
                parts.append(Edges.of(nodes[records], each, EdgeKind.ELEMENT_TAG, elements))
        return Edges.concatenate(parts)
