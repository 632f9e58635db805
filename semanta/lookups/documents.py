"""`ws.documents`: the information sources."""

from collections.abc import Iterator

import numpy as np

from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct, joined, pairs, renumbered
from semanta.base.errors import InvalidQuery, TookTooLong
from semanta.base.text.value_types import value_key
from semanta.evidence.facade import Layers
from semanta.evidence.source_selector import select_sources
from semanta.explore.xpath import evaluate
from semanta.graph.edge_kinds import DOUBTFUL, OF_DOCUMENTS, EdgeKind
from semanta.ingest.records.detect_records import local
from semanta.lookups.dispatch import Layer, several, single
from semanta.model.queries.common import XPathQuery
from semanta.model.queries.option_types import Name, Text
from semanta.model.results import CommonNode, DocumentMatch, Hit, XPathResult


class DocumentLookups(Layer):
    """`sources` are files, folders, globs or aliases. Without any, all documents count."""

    @single
    def has_tag(self, tag: Name, *sources: Name) -> bool:
        """Whether an element or attribute has this name."""
        snapshot = self._snapshot()
        layers, network = snapshot.layers, snapshot.layers.generation.network
        tags = snapshot.resolver.tags(tag.removeprefix("@"))
        found = (layers.documents.tagged(node - network.first_tag, node) for node in tags)
        return _any_among(layers, joined(map(layers.elements_of, found)), sources)

    @single
    def has_literal(self, literal: Name, *sources: Name) -> bool:
        """Whether a field has this whole value, in any case, accents, spacing or punctuation."""
        layers = self._snapshot().layers
        fields = layers.generation.network.documents.fields
        return _any_among(layers, fields.element[fields.value_key == value_key(literal)], sources)

    @single
    def has_pattern(self, xpath: Text, *sources: Name) -> bool:
        """Whether the XPath selects something, or is true, in some document."""
        try:
            result = self._evaluate(f"if ({xpath}) then 1 else ()", sources, 1)
        except InvalidQuery:
            self._evaluate(xpath, sources, 1)  # its message has the columns of what was typed
            raise
        if not result.results and result.stopped:
            raise TookTooLong("The XPath ran out of time. Give fewer sources.")
        return bool(result.results)

    @several
    def common_nodes(self, a: Name, b: Name) -> Iterator[CommonNode]:
        """The fields with the same name and value in both documents, each where it first stands."""
        layers = self._snapshot().layers
        documents, network = layers.generation.network.documents, layers.generation.network
        fields, sides = documents.fields, [_fields_of(layers, each) for each in (a, b)]
        rows = joined(sides)
        names, _ = renumbered(documents.symbol_keys[fields.name[rows]])
        keys = np.split(pairs(names, network.field_value[rows]), [len(sides[0])])
        _, here, there = np.intersect1d(keys[0], keys[1], return_indices=True)

        def hit(row: int) -> Hit:
            place = layers.documents.locate(fields.element.item(row), fields.attribute.item(row))
            return Hit(**place, text=fields.text[row])

        for one, other in sorted(
            zip(sides[0][here].tolist(), sides[1][there].tolist(), strict=True)
        ):
            yield CommonNode(local(documents.symbols[fields.name[one]]), hit(one), hit(other))

    @single
    def match_documents(self, a: Name, b: Name) -> DocumentMatch:
        """The paths, entities and matching segments that two documents share."""
        layers = self._snapshot().layers
        network = layers.generation.network
        edges = network.document_edges
        edges = edges[OF_DOCUMENTS.among(edges.kind) & (edges.kind != EdgeKind.FIELD_VALUE)]
        edges = edges[~DOUBTFUL.among(edges.kind)]
        cited = network.documents.document_of(layers.elements_of(edges))
        described = network.documents.document_of(network.documents.record_element)

        def nodes_in(document: int) -> Array:
            own = network.resolution.record_node[described == document]
            return distinct(joined([own, edges.end[cited == document]]))

        numbers = [_document(layers, each) for each in (a, b)]
        one, other = (_paths_in(layers, number) for number in numbers)
        shared = np.intersect1d(nodes_in(numbers[0]), nodes_in(numbers[1])).tolist()
        return DocumentMatch(
            similarity=round(len(one & other) / len(one | other), 6),
            paths=tuple(sorted(one & other)),
            entities=tuple(layers.nodes[n] for n in shared if not layers.nodes.is_segment(n)),
            segments=tuple(layers.nodes[n] for n in shared if layers.nodes.is_segment(n)),
        )

    @several
    def collect(self, xpath: Text, *sources: Name) -> tuple[Hit, ...]:
        """All that the XPath selects. `ws.xpath` can instead stop at a limit."""
        result = self._evaluate(xpath, sources, limits.MAX_HITS)
        if not result.complete:
            raise TookTooLong("The XPath selects too much, or takes too long. Use “xpath” for it.")
        return result.results

    def _evaluate(self, xpath: str, sources: tuple[str, ...], limit: int) -> XPathResult:
        snapshot = self._snapshot()
        query = XPathQuery.of(expression=xpath, source=sources, limit=limit)
        return evaluate(snapshot.folder, snapshot.layers, query)


def _any_among(layers: Layers, elements: Array, sources: tuple[str, ...]) -> bool:
    if not sources:
        return bool(len(elements))
    chosen = select_sources(layers, sources).documents
    return bool(chosen[layers.generation.network.documents.document_of(elements)].any())


def _document(layers: Layers, source: str) -> int:
    chosen = np.flatnonzero(select_sources(layers, [source]).documents)
    if len(chosen) != 1:
        raise InvalidQuery(
            f"“{source}” matches {len(chosen):,} loaded documents. Give exactly one."
        )
    return int(chosen[0])


def _fields_of(layers: Layers, source: str) -> Array:
    documents = layers.generation.network.documents
    return np.flatnonzero(
        documents.document_of(documents.fields.element) == _document(layers, source)
    )


def _paths_in(layers: Layers, document: int) -> set[str]:
    """Of its elements and attributes, from the root, without positions or prefixes."""
    documents = layers.generation.network.documents
    (first, end), elements, fields = (
        documents.element_span(document),
        documents.elements,
        documents.fields,
    )
    names, paths = [local(each) for each in documents.symbols.tolist()], {-1: ""}
    for element in range(first, end):
        paths[element] = f"{paths[elements.parent.item(element)]}/{names[elements.tag[element]]}"
    rows = np.flatnonzero(
        (fields.element >= first) & (fields.element < end) & (fields.attribute > 0)
    )
    attributes = zip(fields.element[rows].tolist(), fields.attribute[rows].tolist(), strict=True)
    return {*paths.values(), *(f"{paths[e]}/@{names[name]}" for e, name in attributes)} - {""}
