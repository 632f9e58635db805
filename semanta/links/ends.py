"""From what the user typed to the nodes that it names."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semanta.index.ontologies import spellings
from semanta.index.schema import TermKind
from semanta.index.ties import WHOLE_MENTIONS, TieKind, Ties
from semanta.layers.evidence import Layers
from semanta.links.members import Members, members_of
from semanta.links.near_names import MOST_NEAR_NAMES, NearNames
from semanta.model import limits
from semanta.model.errors import UnknownEntity
from semanta.model.names.likeness import Likeness, likeness
from semanta.model.names.reading import Sort, read_name
from semanta.model.results import Node, StatementEvidence
from semanta.model.roles import NAME_PARTS
from semanta.model.tables import Array, distinct, ints, joined
from semanta.model.values import value_key
from semanta.model.words import name_key, words

_MOST_DOTS = 8


@dataclass(frozen=True)
class Resolved:
    layers: Layers
    text: str
    matches: list[int]
    """The best connected first."""
    holders: Array | None = None
    """For `Class.attribute`: the instances of the class."""

    @cached_property
    def members(self) -> Members:
        return members_of(self.layers, self.matches, self.holders)

    def listed(self) -> tuple[Node, ...]:
        return tuple(self.layers.nodes[n] for n in self.matches[: limits.MAX_LISTED_MATCHES])

    def warnings(self) -> list[str]:
        if len(self.matches) <= limits.MAX_LISTED_MATCHES:
            return []
        return [
            f"“{self.text}” has {len(self.matches):,} matches. All count, "
            f"but only the {limits.MAX_LISTED_MATCHES:,} best connected are listed."
        ]

    def alias_evidence(self, node: int) -> list[StatementEvidence]:
        return self.layers.objects.alias_evidence(node, _iris(self.layers, self.text), self.text)


def _iris(layers: Layers, text: str) -> list[str]:
    bare = text[1:-1] if text.startswith("<") and text.endswith(">") else text
    return [bare, *spellings(bare, layers.generation.ontologies.prefixes)]


class Resolver:
    """Tries each way of naming in turn. The first that finds anything decides."""

    def __init__(self, layers: Layers) -> None:
        self.layers = layers
        self._ontologies, self._network = layers.generation.ontologies, layers.generation.network
        self._names = (self._ontologies.names, self._network.recognition.names)
        self._near_names = NearNames(layers.generation)

    def resolve(self, text: str) -> Resolved:
        for nodes, holders in self._attempts(text):
            if nodes:
                found, offsets = distinct(ints(nodes)), self._network.graph.offsets
                order = np.argsort(offsets[found] - offsets[found + 1], kind="stable")
                return Resolved(self.layers, text, found[order].tolist(), holders)
        alike = [self.layers.nodes[node].label for node in self._named_like(text)]
        near = list(dict.fromkeys([*alike, *self._near_names.of(text)]))[:MOST_NEAR_NAMES]
        raise UnknownEntity(text, near, self.layers.generation.warnings)

    def _attempts(self, text: str) -> Iterator[tuple[list[int], Array | None]]:
        yield self._by_id_or_name(text), None
        dots = [at for at, character in enumerate(text) if character == "."]
        for dot in reversed(dots[-_MOST_DOTS:]):
            yield self._by_attribute(text[:dot].strip(), text[dot + 1 :].strip())
        value = self.layers.nodes.value(value_key(text))
        values = [] if value is None else [value]
        # "Liming" is someone's first name, and the user means that someone.
        is_name_part = value is not None and self._is_part_of_names(value)
        yield [] if is_name_part else values, None
        yield self._tags(text), None
        yield [node for names in self._names for node in names.containing(words(text))], None
        yield values, None
        yield (
            [node for node, like in self._named_like(text).items() if like >= Likeness.CLOSE],
            None,
        )

    def _named_like(self, text: str) -> dict[int, Likeness]:
        """Whoever types "Ada M. Brook" or "Dr Brook, Ada" means a person."""
        name = read_name(text)
        found: dict[int, Likeness] = {}
        sort = name.sort or (Sort.OPEN if name.looks_impersonal else Sort.PERSON)
        for node, other in (each for names in self._names for each in names.near(name)):
            if like := max(likeness(name, other, sort), likeness(name, other, other_is=name.sort)):
                found[node] = max(like, found.get(node, like))
        return found

    def _by_id_or_name(self, text: str) -> list[int]:
        nodes, key = self.layers.nodes, name_key(text)
        return (
            [node for iri in _iris(self.layers, text) for node in nodes.with_iri(iri)]
            or nodes.with_id(text)
            or self._without_undecided([n for names in self._names for n in names.called(key)])
        )

    def _without_undecided(self, namesakes: list[int]) -> list[int]:
        """A record that may be any of several namesakes is reached from each, by a step."""
        known = ints([node for node in namesakes if node < self._network.first_record])
        if len(known) < 2:
            return namesakes

        def is_undecided(node: int) -> bool:
            ties = self._network.graph.ties_at(node)
            candidates = distinct(ties.end[ties.kind == TieKind.POSSIBLE_MATCH])
            return int(np.isin(candidates, known).sum()) > 1

        return [n for n in namesakes if n < self._network.first_record or not is_undecided(n)]

    def _tags(self, text: str) -> list[int]:
        name = text.strip("<>/").rpartition(":")[2] if " " not in text else text
        return [
            self._network.first_tag + s for s in self.layers.documents.tags_called(name_key(name))
        ]

    def _is_part_of_names(self, node: int) -> bool:
        value, holdings = node - self._network.first_value, self._ontologies.holdings
        rows = self._network.fields_by_value[value]
        roles = [holdings.role[holdings.by_value[value]], self._network.documents.fields.role[rows]]
        return bool(np.isin(joined(roles), NAME_PARTS).any())

    def _has_kind(self, node: int, kind: TermKind) -> bool:
        return self._ontologies.schema.kind_of(node) == kind

    def _by_attribute(self, owner: str, attribute: str) -> tuple[list[int], Array | None]:
        """`Class.attribute` is the instances that have it; `entity.attribute` is its values."""
        if not owner or not attribute:
            return [], None
        owners = self._by_id_or_name(owner) or self._tags(owner)
        attributes = [
            n for n in self._by_id_or_name(attribute) if self._has_kind(n, TermKind.PROPERTY)
        ]
        attributes = attributes or self._tags(attribute)
        if not owners or not attributes:
            return [], None
        classes = [
            n for n in owners if self._has_kind(n, TermKind.CLASS) or self.layers.nodes.is_tag(n)
        ]
        holders = members_of(self.layers, classes or owners).nodes
        having = members_of(self.layers, attributes, holders).ties
        having = having[having.kind != TieKind.SCHEMA]
        if classes:
            return (attributes if len(having) else []), holders
        return self._values_of(having), None

    def _values_of(self, having: Ties) -> list[int]:
        network, statements = self._network, self._ontologies.statements
        documents, found = network.documents, []
        for tie in having:
            if tie.kind == TieKind.USE:
                term = int(statements.object[tie.row])
                if not statements.terms.is_literal(term):
                    found.append(int(statements.node_of[term]))
                elif value := self.layers.nodes.value(value_key(statements.terms.texts[term])):
                    found.append(value)
                continue
            rows = [tie.row]
            if tie.kind == TieKind.ELEMENT_TAG:
                record = int(documents.elements.record[tie.row])
                if documents.record_element[record] == tie.row:
                    found.append(int(network.recognition.record_node[record]))
                    continue
                rows = [r for r in documents.fields_of(record) if documents.is_within(r, tie.row)]
            for row in rows:
                found += self._field_targets(row)
        return found

    def _field_targets(self, row: int) -> list[int]:
        network = self._network
        ties = network.recognition.mentions[network.recognition.mentions_in(row)]
        named, documents = ties.end[np.isin(ties.kind, WHOLE_MENTIONS)], network.documents
        pointed = documents.reference_record[documents.references_of(row)]
        targets: list[int] = joined([named, network.recognition.record_node[pointed]]).tolist()
        return targets or [network.first_value + int(network.field_value[row])]
