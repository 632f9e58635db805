"""The domains of directed search, and how much each node is of interest."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, joined
from semanta.base.errors import UnknownEntity, WorkspaceError
from semanta.base.text.normalize import fold
from semanta.evidence.class_members import members_of
from semanta.evidence.source_selector import find_sources, select_sources, under_namespace
from semanta.ingest.files.settings import SETTINGS_FILE
from semanta.question.entity_lookup import Resolver
from semanta.store.rdf.schema import TermKind

NEUTRAL = -1
_REMEMBERED = 32


class Interest:
    """Where domains overlap the narrowest decides, so a subclass can be set against its class."""

    def __init__(self, domains: list[tuple[Array, float]]) -> None:
        self._domains = sorted(domains, key=lambda each: (-len(each[0]), each[1]))

    def of(self, nodes: Array) -> tuple[Array, Array]:
        """The domain of each node, or `NEUTRAL`, and its weight."""
        numbers, weights = np.full(len(nodes), NEUTRAL), np.zeros(len(nodes))
        for number, (members, weight) in enumerate(self._domains):
            inside = members.searchsorted(nodes, "right") > members.searchsorted(nodes)
            numbers[inside], weights[inside] = number, weight
        return numbers, weights


class Domains:
    """Lives for one generation."""

    def __init__(self, resolver: Resolver) -> None:
        self._resolver, self._layers = resolver, resolver.layers
        self._nodes = lru_cache(_REMEMBERED)(self._find)

    def interest(self, weights: Mapping[str, float]) -> Interest:
        return Interest([(self._nodes(name), weight) for name, weight in weights.items()])

    def _find(self, name: str) -> Array:
        for title, parts in self._layers.generation.manifest.domains.items():
            if fold(title) == fold(name):
                try:
                    return distinct(joined(map(self._part, parts)))
                except UnknownEntity as error:
                    raise WorkspaceError(
                        f"{SETTINGS_FILE}, the domain “{title}”: {error}"
                    ) from None
        return distinct(self._part(name))

    def _part(self, name: str) -> Array:
        """A namespace; else a class; else an ontology or other source; else an entity."""
        layers, generation = self._layers, self._layers.generation
        if len(nodes := under_namespace(layers, name)):
            return self._with_instances(nodes)
        resolved = self._resolver.find(name)
        if resolved and any(self._is_class_called(node, name) for node in resolved.matches):
            return resolved.members.nodes
        is_alias = fold(name) in map(fold, generation.manifest.aliases)
        found = select_sources(layers, [name]) if is_alias else find_sources(layers, name)
        if found is None:
            return (resolved or self._resolver.resolve(name)).members.nodes
        documents, statements = generation.network.documents, generation.ontologies.statements
        written = found.documents[documents.document_of(documents.record_element)]
        described = self._with_instances(distinct(statements.subjects(found.statements)))
        return joined([described, generation.network.resolution.record_node[written]])

    def _is_class_called(self, node: int, name: str) -> bool:
        """By its whole name or IRI, so that the file "industry" is not "Heavy industry"."""
        ontologies = self._layers.generation.ontologies
        return ontologies.schema.kind_of(node) == TermKind.CLASS and (
            ":" in name or fold(name) in map(fold, ontologies.names.of_node(node))
        )

    def _with_instances(self, nodes: Array) -> Array:
        classes = nodes[
            self._layers.generation.ontologies.schema.term_kind[nodes] == TermKind.CLASS
        ]
        return joined([nodes, members_of(self._layers, classes.tolist()).nodes])
