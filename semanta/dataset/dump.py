"""A whole workspace as content to export."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from itertools import groupby, starmap

import numpy as np
import pyoxigraph as ox

from semanta.base.arrays.columnar import distinct, joined
from semanta.base.errors import UnreadableSource
from semanta.base.progress import Progress
from semanta.dataset.facts import facts_on, written_facts
from semanta.dataset.quads import batches, entity_quads, stated_quads, things
from semanta.evidence.wording.edge_labels import wording_of
from semanta.export import rdf_terms as terms
from semanta.export.content import Cell, ExportedEdge, Table, fact_fields
from semanta.export.fact_cells import FACT_HEADINGS, fact_cells
from semanta.graph.edge_kinds import FACTS, OF_DOCUMENTS, OF_STATEMENTS, EdgeKind
from semanta.graph.edges import COST_UNIT, Edge
from semanta.ingest.readers.rdf.term_table import IRI
from semanta.ingest.userfiles.accepted_links import accepted_files, accepted_statements
from semanta.model.results import Node, StatedFact
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.schema import TermKind

_EDGE = ("start", "end", "label", "cost", "layer", "source")
_RELATING = FACTS.plus([EdgeKind.STATED_FACT])
_Sourced = tuple[Edge, str, str]
"""An edge with its layer and source."""


def _plain(edge: ExportedEdge) -> dict[str, object]:
    return dict(zip(_EDGE, edge, strict=False), fact=edge.fact and fact_fields(edge.fact))


class WorkspaceContent:
    """As a graph, it is what searches run on, and the schema. As RDF, it is all that is stated."""

    def __init__(self, snapshot: Snapshot, progress: Progress) -> None:
        self._folder, self._layers, self._progress = snapshot.folder, snapshot.layers, progress
        self._ontologies, self._network = (
            snapshot.layers.generation.ontologies,
            snapshot.layers.generation.network,
        )
        self._graphs = (self._network.graph, self._ontologies.schema.graph)
        self._node = cache(snapshot.layers.nodes.__getitem__)

    def json(self) -> Iterator[str]:
        def listed(things: Iterable[object]) -> Iterator[str]:
            for number, thing in enumerate(things):
                yield f"{',' * bool(number)}\n{json.dumps(thing, ensure_ascii=False)}"

        yield '{"nodes": ['
        yield from listed(node.to_dict() for node in self.nodes())
        yield '\n], "edges": ['
        yield from listed(map(_plain, self.edges()))
        yield "\n]}\n"

    def table(self) -> Table:
        def row(start: Node, edge: ExportedEdge, end: Node) -> tuple[Cell, ...]:
            own = (edge.start, edge.end, edge.label, edge.cost, edge.layer, edge.source)
            return *own, start.label, end.label, *fact_cells([edge.fact] if edge.fact else [])

        headings = (*_EDGE, "start_label", "end_label", *FACT_HEADINGS)
        return Table(headings, starmap(row, self._edges()))

    def nodes(self) -> Iterator[Node]:
        schema, statements = self._ontologies.schema, self._ontologies.statements
        described = np.flatnonzero(np.diff(statements.by_subject.offsets))
        described = np.setdiff1d(described, self._ontologies.relators.node)
        parts = [
            described[schema.term_kind[described] != TermKind.OTHER],
            things(self._network),
        ]
        nodes = distinct(
            joined([*parts, *(np.flatnonzero(np.diff(g.offsets)) for g in self._graphs)])
        )
        for batch in batches(self._progress, "Exporting nodes", len(nodes)):
            yield from map(self._node, nodes[batch].tolist())

    def edges(self) -> Iterator[ExportedEdge]:
        return (edge for _, edge, _ in self._edges())

    def _edges(self) -> Iterator[tuple[Node, ExportedEdge, Node]]:
        """One for each label and direction of a step, or for each fact that it has."""
        for _, step in groupby(self._sourced_edges(), lambda each: {each[0].start, each[0].end}):
            alike: dict[tuple[int, int, str], list[_Sourced]] = {}
            for each in step:
                key = (each[0].start, each[0].end, wording_of(self._layers, each[0]).label)
                alike.setdefault(key, []).append(each)
            for (one, other, label), same in alike.items():
                start, end = self._node(one), self._node(other)
                for fact, own in self._by_fact(same):
                    edges, *places = zip(*own, strict=True)
                    cost = min(edge.cost for edge in edges) / COST_UNIT
                    layers, sources = ("; ".join(dict.fromkeys(each)) for each in places)
                    yield (
                        start,
                        ExportedEdge(start.id, end.id, label, cost, layers, sources, fact),
                        end,
                    )

    def _by_fact(self, same: list[_Sourced]) -> list[tuple[StatedFact | None, list[_Sourced]]]:
        """A statement of no known kind, or a step to a value, is given no fact."""
        stating = {
            each[0]: each
            for each in same
            if each[0].kind in _RELATING or self._layers.claims.kind_of(each[0])[0] != "other"
        }
        facts = facts_on(self._layers, list(stating)) if stating else ()
        found: list[tuple[StatedFact | None, list[_Sourced]]]
        found = [(fact, [stating[edge] for edge in edges]) for fact, edges in facts] or [(None, [])]
        found[0][1].extend(each for each in same if each[0] not in stating)
        return found

    def _sourced_edges(self) -> Iterator[_Sourced]:
        statements, documents = self._ontologies.statements, self._network.documents
        names = [*statements.sources, *documents.sources]
        of_documents = np.arange(len(statements.sources), len(names))
        for graph in self._graphs:
            for batch in batches(self._progress, "Exporting steps", len(graph.edges)):
                edges = graph.edges[batch]
                side = 1 * OF_DOCUMENTS.among(edges.kind) - OF_STATEMENTS.among(edges.kind)
                sources = self._layers.by_origin(edges, statements.source, of_documents)
                for edge, layer, source in zip(edges, side.tolist(), sources.tolist(), strict=True):
                    yield edge, ("class", "document", "object")[layer], names[source]

    def prefixes(self) -> Mapping[str, str]:
        own = {prefix: spaces[0] for prefix, spaces in self._ontologies.prefixes.items()}
        # `dbr:Acme_Inc\.` is valid Turtle, but rdflib cannot read it.
        table = self._ontologies.statements.terms
        iris = np.flatnonzero(table.forms == IRI)
        dotted = [
            table.texts[n]
            for n in iris[table.texts.data[table.texts.offsets[iris + 1] - 1] == ord(".")]
        ]
        own = {
            p: space for p, space in own.items() if not any(iri.startswith(space) for iri in dotted)
        }
        return terms.usable_prefixes({**terms.PREFIXES, **own})

    def quads(self) -> Iterator[ox.Quad]:
        statements = self._ontologies.statements
        for batch in batches(self._progress, "Exporting statements", len(statements)):
            yield from stated_quads(statements, batch)
        yield from entity_quads(self._layers, self._progress, "Exporting fields")
        facts = written_facts(self._layers, self._progress, "Exporting facts", with_records=False)
        yield from (quad for quad, _ in facts)
        for file in accepted_files(self._folder):
            with suppress(UnreadableSource):  # the export's warnings name it
                yield from accepted_statements(self._folder, file)
