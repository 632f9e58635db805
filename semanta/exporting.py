"""A whole workspace as content to export."""

import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from itertools import groupby
from typing import Any

import numpy as np
import pyoxigraph as ox

from semanta.index.schema import TermKind
from semanta.index.statements import Statements
from semanta.index.ties import COST_UNIT, WHOLE_MENTIONS, Tie, TieKind, Ties
from semanta.layers.nodes import value_node
from semanta.links.snapshot import Snapshot
from semanta.links.wording import wording_of
from semanta.model.errors import UnreadableSource
from semanta.model.export import terms
from semanta.model.export.content import Edge, Table
from semanta.model.progress import Progress
from semanta.model.results import Node
from semanta.model.tables import Array, distinct, joined
from semanta.sources.accepted import accepted_files, accepted_statements
from semanta.sources.rdf import BLANK, DEFAULT_GRAPH, IRI

_AT_A_TIME = 50_000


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

    def _batches(self, task: str, total: int) -> Iterator[slice]:
        for start in range(0, total, _AT_A_TIME):
            self._progress(task, start, total)
            yield slice(start, start + _AT_A_TIME)

    def json(self) -> Iterator[str]:
        def listed(things: Iterable[object]) -> Iterator[str]:
            for number, thing in enumerate(things):
                yield f"{',' * bool(number)}\n{json.dumps(thing, ensure_ascii=False)}"

        yield '{"nodes": ['
        yield from listed(node.to_dict() for node in self.nodes())
        yield '\n], "edges": ['
        yield from listed(edge._asdict() for edge in self.edges())
        yield "\n]}\n"

    def table(self) -> Table:
        rows = ((*edge, start.label, end.label) for start, edge, end in self._edges())
        return Table((*Edge._fields, "start_label", "end_label"), rows)

    def nodes(self) -> Iterator[Node]:
        schema, statements = self._ontologies.schema, self._ontologies.statements
        described = np.flatnonzero(np.diff(statements.by_subject.offsets))
        parts = [
            described[schema.term_kind[described] != TermKind.OTHER],
            self._network.recognition.record_node,
        ]
        nodes = distinct(
            joined([*parts, *(np.flatnonzero(np.diff(g.offsets)) for g in self._graphs)])
        )
        for batch in self._batches("Exporting nodes", len(nodes)):
            yield from map(self._node, nodes[batch].tolist())

    def edges(self) -> Iterator[Edge]:
        return (edge for _, edge, _ in self._edges())

    def _edges(self) -> Iterator[tuple[Node, Edge, Node]]:
        """One for each label and direction of a step."""
        for _, step in groupby(self._ties(), lambda each: {each[0].start, each[0].end}):
            alike: dict[tuple[int, int, str], list[tuple[Tie, str, str]]] = {}
            for tie, layer, source in step:
                key = (tie.start, tie.end, wording_of(self._layers, tie).label)
                alike.setdefault(key, []).append((tie, layer, source))
            for (one, other, label), same in alike.items():
                ties, *places = zip(*same, strict=True)
                start, end, cost = self._node(one), self._node(other), min(t.cost for t in ties)
                layers, sources = ("; ".join(dict.fromkeys(each)) for each in places)
                yield start, Edge(start.id, end.id, label, cost / COST_UNIT, layers, sources), end

    def _ties(self) -> Iterator[tuple[Tie, str, str]]:
        """Each with its layer and source."""
        statements, documents = self._ontologies.statements, self._network.documents
        said_by, names = (
            self._ontologies.schema.statements,
            [*statements.sources, *documents.sources],
        )
        for graph in self._graphs:
            for batch in self._batches("Exporting steps", len(graph.ties)):
                ties = graph.ties[batch]
                side = np.sign(ties.kind.astype(int) - TieKind.SCHEMA)
                sources = np.zeros(len(ties), int)
                sources[side < 0] = statements.source[ties.row[side < 0]]
                sources[side == 0] = statements.source[
                    said_by.rows[said_by.offsets[ties.row[side == 0]]]
                ]
                written = documents.document_of(self._layers.elements_of(ties[side > 0]))
                sources[side > 0] = len(statements.sources) + written
                for tie, layer, source in zip(ties, side.tolist(), sources.tolist(), strict=True):
                    yield tie, ("class", "document", "object")[layer], names[source]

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
        for batch in self._batches("Exporting statements", len(statements)):
            yield from stated_quads(statements, np.arange(*batch.indices(len(statements))))
        yield from self._documents()
        for file in accepted_files(self._folder):
            with suppress(UnreadableSource):  # the export's warnings name it
                yield from accepted_statements(self._folder, file)

    def _documents(self) -> Iterator[ox.Quad]:
        """Each record's label and classes, its steps, and the fields that lead nowhere."""
        network, fields = self._network, self._network.documents.fields
        ties: Ties = network.graph.ties
        ties = ties[
            (ties.kind > TieKind.SCHEMA)
            & ~np.isin(ties.kind, (TieKind.FIELD_VALUE, TieKind.SEGMENT))
        ]
        nodes = distinct(joined([network.recognition.record_node, ties.start, ties.end]))
        for node in nodes[nodes >= network.first_record].tolist():
            yield from terms.description(self._node(node))
        for tie in ties:
            label = wording_of(self._layers, tie).label
            yield terms.field_statement(self._node(tie.start), label, self._node(tie.end))
        leading = ties.row[np.isin(ties.kind, (TieKind.REFERENCE, *WHOLE_MENTIONS))]
        rows = np.setdiff1d(np.arange(len(fields.record)), leading)
        for batch in self._batches("Exporting fields", len(rows)):
            for row in rows[batch].tolist():
                holder = self._node(network.recognition.record_node.item(fields.record[row]))
                path = network.documents.symbols[fields.path[row]]
                yield terms.field_statement(holder, path, value_node(fields.text[row]))


def stated_quads(statements: Statements, rows: Array) -> Iterator[ox.Quad]:
    """As their files have them."""
    table = statements.terms

    def term(number: int) -> Any:
        if table.forms[number] <= BLANK:
            return terms.resource(table.texts[number])
        form = table.form_of(number)
        language = form[1:] if form.startswith("@") else None
        return terms.value(table.texts[number], form if ":" in form else None, language)

    columns = (statements.subject, statements.predicate, statements.object, statements.graph)
    numbers = np.column_stack([column[rows] for column in columns])
    made = {n: term(n) for n in distinct(numbers.ravel()).tolist() if n != DEFAULT_GRAPH}
    return (ox.Quad(made[s], made[p], made[o], made.get(g)) for s, p, o, g in numbers.tolist())
