"""Whether a thing that only documents describe is a person, a company and so on."""

from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import Array, ints
from semanta.base.names.parser import read_name
from semanta.graph.edge_kinds import DOUBTFUL, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges
from semanta.index.build_graph import Network
from semanta.ingest.mapping.parties import type_of_name
from semanta.ingest.mapping.spec import ENTITY_TYPES, TYPE_IRIS

_PERSON, _COMPANY, _ORGANIZATION = map(ENTITY_TYPES.index, ("Person", "Company", "Organization"))


class EntityTypes:
    """Each type is the node of one of the last tags."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self.first = network.first_segment - len(ENTITY_TYPES)

    def is_type(self, node: int) -> bool:
        return self.first <= node < self._network.first_segment

    def of(self, node: int) -> int:
        """Its place in `ENTITY_TYPES`, or -1.

        A legal form outranks what its column is taken for.
        """
        mapped: int = self._network.types.item(node) - 1
        name = self._network.resolution.names.label(node)
        if not name or mapped not in (-1, _PERSON, _ORGANIZATION):
            return mapped
        if read_name(name).legal_form:
            return _COMPANY
        is_party = mapped == _PERSON or node >= self._network.first_bare_name
        return _ORGANIZATION if is_party and type_of_name(name) == "Organization" else mapped

    def iris(self, node: int) -> tuple[str, ...]:
        return (TYPE_IRIS[found],) if (found := self.of(node)) >= 0 else ()

    @cached_property
    def typing(self) -> Edges:
        """From each thing to its type, by its first record or the first field that names it."""
        network, mentions = self._network, self._network.resolution.mentions
        own = network.first_record + np.arange(network.documents.record_count)
        records = np.flatnonzero(network.is_node & (network.resolution.record_node == own))
        mentions = mentions[WHOLE_MENTIONS.minus(DOUBTFUL).among(mentions.kind)]
        bare, firsts = np.unique(mentions.end, return_index=True)
        firsts = firsts[bare >= network.first_bare_name]
        elements = network.documents.record_element[records]
        edges = Edges.concatenate(
            [
                Edges.of(own[records], 0, EdgeKind.ELEMENT_TAG, elements),
                Edges.of(mentions.end[firsts], 0, EdgeKind.ATTRIBUTE_TAG, mentions.row[firsts]),
            ]
        )
        types: Array = ints(list(map(self.of, edges.start.tolist())))
        return Edges.of(edges.start, self.first + types, edges.kind, edges.row)[types >= 0]

    def instances(self, node: int) -> Edges:
        """A company is an organization too."""
        ends = [node, self.first + _COMPANY] if node == self.first + _ORGANIZATION else [node]
        found = self.typing[np.isin(self.typing.end, ends)]
        return Edges.of(found.start, node, found.kind, found.row)

    def called(self, iri: str) -> list[int]:
        """The type with this IRI, if anything has it."""
        node = self.first + TYPE_IRIS.index(iri) if iri in TYPE_IRIS else None
        return [node] if node is not None and len(self.instances(node)) else []
