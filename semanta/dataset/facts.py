"""The distinct facts of a whole workspace, and those facts as RDF."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pyoxigraph as ox

from semanta.base import iris as v
from semanta.base.arrays.columnar import order_by, pairs
from semanta.base.progress import Progress
from semanta.dataset.quads import batches
from semanta.evidence.facade import Layers
from semanta.evidence.wording.edge_labels import wording_of
from semanta.evidence.wording.step_facts import StepFacts
from semanta.export.rdf_facts import FACT, described_fact
from semanta.export.rdf_terms import Said, file_iri, resource, said_of
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.model.results import Evidence, StatedFact


class Supported(NamedTuple):
    """A fact, with the edges that state it in place of its evidence."""

    fact: StatedFact
    edges: list[Edge]


def facts_on(layers: Layers, edges: list[Edge]) -> Iterator[Supported]:
    """Those that an answer would give for a step with these edges, each of which states a fact."""
    groups: list[list[Edge]] = []

    def cite(own: list[Edge]) -> tuple[Evidence, ...]:
        groups.append(own)
        return ()

    facts, _ = StepFacts(layers, edges).stated(cite)
    return (Supported(*each) for each in zip(facts, groups, strict=True))


def written_facts(
    layers: Layers, progress: Progress, task: str, *, with_records: bool
) -> Iterator[tuple[ox.Quad, str]]:
    """The facts of the documents. Each statement comes with a source that gives it.

    A possible match states nothing for certain, and a weak fact only describes. Both are left out.
    """
    network = layers.generation.network
    facts, documents = network.table.facts, network.documents
    rows = np.flatnonzero(~facts.is_weak & ~facts.is_doubtful)
    edges = Edges.of(facts.subject[rows], facts.object[rows], EdgeKind.FACT, rows)
    for fact, own in _by_step(layers, edges, progress, task):
        name = ox.BlankNode(f"fact{own[0].row}")
        described = list(described_fact(name, fact, wording_of(layers, own[0]).label))
        for record in dict.fromkeys(facts.record.item(edge.row) for edge in own):
            source = layers.documents.source_of(documents.record_element.item(record))
            said: Said = {v.PROV + "hadPrimarySource": file_iri(source)}
            if with_records:
                holder = layers.nodes[network.resolution.record_node.item(record)]
                said[v.PROV + "wasDerivedFrom"] = resource(holder.id)
            yield from ((quad, source) for quad in (*described, *said_of(name, said)))


def stated_facts(layers: Layers, progress: Progress, task: str) -> Iterator[tuple[ox.Quad, str]]:
    """Likewise for relating nodes and well-known properties, but for those of a `sem:Fact`."""
    ontologies = layers.generation.ontologies
    statements, relators, edges = ontologies.statements, ontologies.relators, ontologies.edges
    properties = statements.node_of[statements.predicate[edges.row]]
    is_relating = edges.kind == EdgeKind.STATED_FACT
    is_known = (edges.kind == EdgeKind.STATEMENT) & np.isin(properties, list(layers.claims.roles))
    exported = statements.subjects(statements.by_object.gather(statements.nodes([FACT])))
    is_had = is_relating & np.isin(edges.row, relators.statement[np.isin(relators.node, exported)])
    ends = pairs(edges.start, edges.end)
    edges = edges[(is_relating | is_known) & ~np.isin(ends, ends[is_had])]
    for fact, own in _by_step(layers, edges, progress, task):
        name = ox.BlankNode(f"stated{own[0].row}")
        described = list(described_fact(name, fact, wording_of(layers, own[0]).label))
        for source in dict.fromkeys(statements.sources[statements.source[e.row]] for e in own):
            said: Said = {v.PROV + "hadPrimarySource": file_iri(source)}
            yield from ((quad, source) for quad in (*described, *said_of(name, said)))


def _by_step(layers: Layers, edges: Edges, progress: Progress, task: str) -> Iterator[Supported]:
    edges = edges[order_by(edges.start, edges.end)]
    each = (edge for batch in batches(progress, task, len(edges)) for edge in edges[batch])
    for _, step in groupby(each, lambda edge: (edge.start, edge.end)):
        yield from facts_on(layers, list(step))
