"""The classes, properties and instances around an entity, and where documents name them."""

from collections.abc import Iterator

import numpy as np

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.arrays.columnar import distinct, joined
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import IN_TEXT, NAMING_A_CLASS, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.links.hints.probes import Probe, Probes
from semanta.links.hints.run_xpath import Runner
from semanta.model.queries.common import HintsQuery
from semanta.model.results import Hint, HintsResult
from semanta.question.entity_lookup import Resolver
from semanta.store.rdf.schema import DOMAINS, TermKind

_MOST_EDGES = 200
_MOST_QUERIES_FOR_A_HINT = 10
_MOST_HINTS_QUERIED = 500
_MOST_RECORDS_PASSED = 3
_KINDS = ("class", "property", "instance")


def gather_hints(resolver: Resolver, query: HintsQuery) -> HintsResult:
    """Level by level, and in each level the most specific first."""
    layers, resolved = resolver.layers, resolver.resolve(query.entity)
    found: dict[str, dict[int, int]] = {kind: {} for kind in _KINDS}
    level = resolved.matches[: limits.MAX_LISTED_MATCHES]
    seen, complete = set(resolved.matches), len(level) == len(resolved.matches)
    for span in range(1, query.span + 1):
        reached = [each for node in level for each in _around(layers, node, span == 1)]
        if span == 1:
            reached += resolved.members.nodes.tolist()
        level = []
        for node in reached:
            if node not in seen and (kind := _kind(layers, node)) in found:
                seen.add(node)
                if len(found[kind]) < query.limit:
                    found[kind][node] = span
                    level.append(node)
                else:
                    complete = False

    runner = Runner(layers)
    for node in [*resolved.matches, *found["class"], *found["instance"]][:_MOST_HINTS_QUERIED]:
        _run_queries(layers, runner, node)
    classes, properties, instances = (
        tuple(Hint.of(layers.nodes[node], span) for node, span in found[kind].items())
        for kind in _KINDS
    )
    return HintsResult(
        matches=resolved.listed(),
        span=query.span,
        classes=classes,
        properties=properties,
        instances=instances,
        queries=runner.queries(),
        complete=complete,
        warnings=(*layers.generation.warnings, *resolved.warnings()),
    )


def _kind(layers: Layers, node: int) -> str | None:
    """Like a node's own kind, but without looking up its label."""
    ontologies, network = layers.generation.ontologies, layers.generation.network
    if layers.nodes.is_tag(node):
        return layers.nodes[node].kind
    if node >= network.first_record:
        return "instance" if len(network.resolution.names.by_node[node]) else None
    kind = ontologies.schema.kind_of(node)
    if kind == TermKind.INSTANCE:
        return "instance"
    is_own = kind != TermKind.OTHER and not v.is_built_in(ontologies.statements.terms.texts[node])
    return kind.name.lower() if is_own else None


def _around(layers: Layers, node: int, is_match: bool) -> Iterator[int]:
    generation = layers.generation
    schema, statements = generation.ontologies.schema, generation.ontologies.statements
    kind = schema.kind_of(node)
    if kind == TermKind.PROPERTY and not is_match:
        return
    if kind == TermKind.CLASS:
        axioms = schema.by_end.gather(sorted(schema.at_or_above([node])))
        yield from schema.start[axioms[np.isin(schema.kind[axioms], DOMAINS)]].tolist()
        instances = layers.objects.instances([node]).start
        said = statements.by_subject.gather(instances[:_MOST_EDGES])
        yield from distinct(statements.node_of[statements.predicate[said]]).tolist()
        yield from instances.tolist()
    if kind != TermKind.INSTANCE:
        yield from schema.graph.neighbours_of(node).tolist()
    else:
        yield from generation.ontologies.types_of(node)
        rows = joined([statements.by_subject[node], statements.by_object[node]])
        yield from distinct(statements.node_of[statements.predicate[rows]]).tolist()
        yield from _tags(layers, node)
    yield from _neighbours(layers, node)


def _tags(layers: Layers, node: int) -> Iterator[int]:
    """For a thing that records describe: what they call it, and what they call its fields."""
    network = layers.generation.network
    documents, records = network.documents, network.resolution.records_by_node[node][:_MOST_EDGES]
    for tag in distinct(documents.record_tag[records]).tolist():
        yield from layers.generation.tag_classes.get(tag, [network.first_tag + tag])
    for row in (row for record in records.tolist() for row in documents.fields_of(record)):
        tag = (
            documents.fields.attribute[row] or documents.elements.tag[documents.fields.element[row]]
        )
        yield network.first_tag + int(tag)


def _neighbours(layers: Layers, node: int) -> Iterator[int]:
    """Records without a name are no hints, so what they lead to counts as next to the node."""
    network = layers.generation.network
    level, seen = [node], {node}
    for _ in range(1 + _MOST_RECORDS_PASSED):
        reached = [
            n for each in level[:_MOST_EDGES] for n in network.graph.neighbours_of(each).tolist()
        ]
        yield from reached
        level = [
            each
            for each in dict.fromkeys(reached)
            if network.first_record <= each < network.first_bare_name
            if each not in seen and _kind(layers, each) is None
        ]
        seen.update(level)


def _run_queries(layers: Layers, runner: Runner, node: int) -> None:
    tried: dict[str, set[str]] = {}
    for probe in _shortlist(layers, node):
        if probe.xpath in tried or len(tried) < _MOST_QUERIES_FOR_A_HINT:
            sources, source = (
                tried.setdefault(probe.xpath, set()),
                layers.documents.source_of(probe.element),
            )
            if source not in sources and runner.use(node, probe):
                sources.add(source)


def _shortlist(layers: Layers, node: int) -> Iterator[Probe]:
    network, ontologies = layers.generation.network, layers.generation.ontologies
    probes, mentions = Probes(network), network.resolution.mentions
    for record in network.resolution.records_by_node[node][:_MOST_EDGES].tolist():
        yield from probes.of_record(record)
    if layers.nodes.is_value(node):
        edges = layers.nodes.holders(node)
    elif layers.nodes.is_tag(node):
        edges = layers.documents.tagged(node - network.first_tag, node)
    else:
        edges = Edges.concatenate([mentions[layers.mentions_by_node[node]], network.class_edges])
    naming = (
        *WHOLE_MENTIONS,
        *IN_TEXT,
        *NAMING_A_CLASS,
        EdgeKind.FIELD_VALUE,
        EdgeKind.ELEMENT_TAG,
    )
    for edge in edges[(edges.end == node) & np.isin(edges.kind, naming)][:_MOST_EDGES]:
        yield probes.of_edge(edge)
        if edge.kind == EdgeKind.CLASS_VALUE:
            rows = network.documents.fields_of(layers.record_of(edge))
            for each in mentions[slice(*mentions.row.searchsorted([rows.start, rows.stop]))][
                :_MOST_EDGES
            ]:
                classes = ontologies.schema.at_or_above(ontologies.types_of(each.end))
                if each.kind in WHOLE_MENTIONS and node in classes:
                    yield probes.of_both(edge.row, each.row)
    if ontologies.schema.kind_of(node) == TermKind.CLASS:
        yield from map(probes.of_edge, layers.generation.records_of_classes({node})[:_MOST_EDGES])
