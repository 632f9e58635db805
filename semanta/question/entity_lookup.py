"""From what the user typed to the nodes that it names."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.arrays.columnar import Array, distinct, ints, joined
from semanta.base.errors import UnknownEntity
from semanta.base.names.compare import Similarity, similarity
from semanta.base.names.parser import Sort, read_name
from semanta.base.text.field_roles import NAME_PARTS
from semanta.base.text.normalize import name_key, words
from semanta.base.text.value_types import value_key
from semanta.evidence.class_members import Members, members_of
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.evidence.same_as import Identity
from semanta.graph.edge_kinds import FACTS, WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.model.results import End, Node, StatementEvidence
from semanta.model.results.phrases import NO_SOURCES
from semanta.question.did_you_mean import MOST_NEAR_NAMES, NearNames
from semanta.store.rdf.schema import TermKind

_MOST_DOTS = 8
_RECORD_LABEL = re.compile(r".+ \(.+:([0-9]{1,9})\)")
_WITH_CLASS = re.compile(r"(.*[^\s)])\s*\(([^()]+)\)", re.DOTALL)


@dataclass(frozen=True)
class Resolved:
    layers: Layers
    text: str
    matches: list[int]
    """The best connected first."""
    holders: Array | None = None
    """For `Class.attribute`: the instances of the class."""
    edge_filter: EdgeFilter | None = None
    """The evidence on which membership may rest, if not all."""
    is_bare: bool = False
    """Whether the matches stand for themselves alone, even if they are classes or values."""

    @classmethod
    def node(cls, layers: Layers, node: int) -> "Resolved":
        """A node within a link, as the end of a part of that link."""
        return cls(layers, layers.nodes[node].id, [node], is_bare=True)

    @cached_property
    def members(self) -> Members:
        if self.is_bare:
            return Members.only(self.matches)
        return members_of(self.layers, self.matches, self.holders, self.edge_filter)

    def end(self) -> End:
        return End(self.text, self.listed())

    def listed(self) -> tuple[Node, ...]:
        return self.layers.nodes.all_of(self.matches[: limits.MAX_LISTED_MATCHES])

    def warnings(self) -> list[str]:
        if len(self.matches) <= limits.MAX_LISTED_MATCHES:
            return []
        return [
            f"“{self.text}” has {len(self.matches):,} matches. All count, "
            f"but only the {limits.MAX_LISTED_MATCHES:,} best connected are listed."
        ]

    def alias_evidence(self, node: int) -> list[StatementEvidence]:
        if not self.layers.generation.ontologies.statements.same_by_node.few(node):
            return []
        return self.layers.objects.alias_evidence(node, self._bearers(node))

    def _bearers(self, node: int) -> list[int]:
        return self.layers.objects.bearers(node, self.layers.nodes.iris(self.text), self.text)

    def is_spoken_of(self, node: int, edges: list[Edge], identity: Identity | None) -> bool:
        """False if only a skipped source says that the edges speak of what was asked for."""
        if not identity or node not in identity.doubtful or self.is_bare:
            return True
        own = self.members.edges[self.members.edges.start == node]
        terms = set(self._bearers(node)) | identity.terms_in(own, node)
        return not terms or bool(identity.same_as(terms, node) & identity.terms_in(edges, node))


def _dotted(text: str) -> Iterator[tuple[str, str]]:
    dots = [at for at, character in enumerate(text) if character == "."]
    for dot in reversed(dots[-_MOST_DOTS:]):
        if (owner := text[:dot].strip()) and (attribute := text[dot + 1 :].strip()):
            yield owner, attribute


class Resolver:
    """Tries each way of naming in turn. The first that finds anything decides."""

    def __init__(self, layers: Layers) -> None:
        self.layers = layers
        self._ontologies, self._network = layers.generation.ontologies, layers.generation.network
        self._names = (self._ontologies.names, self._network.resolution.names)
        self._near_names = NearNames(layers.generation)

    def resolve(self, text: str, edge_filter: EdgeFilter | None = None) -> Resolved:
        if (resolved := self.find(text, edge_filter)) is None:
            generation = self.layers.generation
            empty = () if generation.manifest.statuses.sources else (NO_SOURCES,)
            raise UnknownEntity(text, self.suggestions(text), (*empty, *generation.warnings))
        return resolved

    def find(self, text: str, edge_filter: EdgeFilter | None = None) -> Resolved | None:
        for nodes, holders in self._attempts(text):
            if nodes:
                found = sorted(set(map(int, nodes)))
                found.sort(key=self.layers.nodes.degree, reverse=True)
                return Resolved(self.layers, text, found, holders, edge_filter)
        return None

    def suggestions(self, text: str) -> list[str]:
        alike = [self.layers.nodes[node].label for node in self.named_like(text)]
        return list(dict.fromkeys([*alike, *self._near_names.of(text)]))[:MOST_NEAR_NAMES]

    def as_attribute(self, text: str) -> tuple[str, str] | None:
        """The two parts, if the text is `Class.attribute`, `entity.attribute` or `entity.value`."""
        if self.called(text):
            return None
        return next((parts for parts in _dotted(text) if self._by_dot(*parts)[0]), None)

    def _attempts(self, text: str) -> Iterator[tuple[list[int], Array | None]]:
        yield self.called(text), None
        for owner, attribute in _dotted(text):
            yield self._by_dot(owner, attribute)
        value = self.layers.nodes.value(value_key(text))
        values = [] if value is None else [value]
        # "Liming" is someone's first name, and the user means that someone.
        is_name_part = value is not None and self._is_part_of_names(value)
        yield [] if is_name_part else values, None
        yield self.tags(text) or self.layers.nodes.types.called(v.SEM + text.title()), None
        yield [node for names in self._names for node in names.containing(words(text))], None
        yield values, None
        yield self._by_class(text), None
        yield self._labelled(text), None
        close = (node for node, like in self.named_like(text).items() if like >= Similarity.CLOSE)
        yield [node for node in close if self._has_kind(node, TermKind.INSTANCE)], None

    def _labelled(self, text: str) -> list[int]:
        """Records without a name, by the label that answers give them."""
        network = self._network
        documents, nodes = network.documents, network.resolution.record_node
        if found := _RECORD_LABEL.fullmatch(text):
            near = nodes[documents.elements.line[documents.record_element] == int(found[1])]
        else:
            shapes = range(len(network.mapped.reports))
            nouns = (network.mapped.report(n).mapping.noun for n in shapes)
            fitting = [n for n, noun in enumerate(nouns) if f"{text} ".startswith(f"{noun} ")]
            near = nodes[np.isin(network.mapped.shape, fitting) & ~documents.named_records()]
        return [node for node in near.tolist() if text in self.layers.nodes.labels(node)]

    def named_like(self, text: str) -> dict[int, Similarity]:
        """Whoever types "Ada M. Brook" or "Dr Brook, Ada" means a person."""
        name = read_name(text)
        found: dict[int, Similarity] = {}
        sort = name.sort or (Sort.OPEN if name.looks_impersonal else Sort.PERSON)
        for node, other in (each for names in self._names for each in names.near(name)):
            if like := max(
                similarity(name, other, sort), similarity(name, other, other_is=name.sort)
            ):
                found[node] = max(like, found.get(node, like))
        return found

    def exactly(self, text: str) -> list[int]:
        """By IRI, id, whole name or whole value. A definition must not drift with the data."""
        value = self.layers.nodes.value(value_key(text))
        return self.called(text) or ([] if value is None else [value])

    def called(self, text: str) -> list[int]:
        """By IRI, id or whole name alone."""
        nodes = self.layers.nodes
        return (
            [node for iri in nodes.iris(text) for node in nodes.with_iri(iri)]
            or nodes.with_id(text)
            or self._with_name(name_key(text))
        )

    def _with_name(self, key: int) -> list[int]:
        return self._without_undecided([n for names in self._names for n in names.called(key)])

    def _without_undecided(self, namesakes: list[int]) -> list[int]:
        """A record that may be any of several namesakes is reached from each, by a step."""
        known = ints([node for node in namesakes if node < self._network.first_record])
        if len(known) < 2:
            return namesakes

        def is_undecided(node: int) -> bool:
            edges = self._network.graph.edges_at(node)
            candidates = distinct(edges.end[edges.kind == EdgeKind.POSSIBLE_MATCH])
            return int(np.isin(candidates, known).sum()) > 1

        return [n for n in namesakes if n < self._network.first_record or not is_undecided(n)]

    def tags(self, text: str) -> list[int]:
        name = text.strip("<>/").rpartition(":")[2] if " " not in text else text
        return [
            self._network.first_tag + s for s in self.layers.documents.tags_called(name_key(name))
        ]

    def _is_part_of_names(self, node: int) -> bool:
        value, literals = node - self._network.first_value, self._ontologies.literals
        rows = self._network.fields_by_value[value]
        roles = [literals.role[literals.by_value[value]], self._network.documents.fields.role[rows]]
        return bool(np.isin(joined(roles), NAME_PARTS).any())

    def _has_kind(self, node: int, kind: TermKind) -> bool:
        return self._ontologies.schema.kind_of(node) == kind

    def _by_class(self, text: str) -> list[int]:
        """`Name (Class)` is those of the name's matches that are in the class."""
        if not (found := _WITH_CLASS.fullmatch(text)) or not (named := self.find(found[1])):
            return []
        classes = self._classes_among(self.called(found[2]) or self.tags(found[2]))
        members = members_of(self.layers, classes)
        return [node for node in named.matches if node in members]

    def classes_called(self, text: str) -> list[int]:
        """The classes with this name, and the tags."""
        named = self._classes_among(self.called(text))
        is_id = ":" in text and bool(named)
        found = named if is_id else [*named, *self.tags(text)]
        return found or self.layers.nodes.types.called(v.SEM + text.title())

    def _classes_among(self, nodes: list[int]) -> list[int]:
        return [
            n for n in nodes if self._has_kind(n, TermKind.CLASS) or self.layers.nodes.is_tag(n)
        ]

    def _by_dot(self, owner: str, attribute: str) -> tuple[list[int], Array | None]:
        """After a class, the instances that have the attribute or value; else its values."""
        if not (owners := self.called(owner) or self.tags(owner)):
            return [], None
        named, classes = self.called(attribute), self._classes_among(owners)
        holders = members_of(self.layers, classes or owners).nodes
        attributes = [n for n in named if self._has_kind(n, TermKind.PROPERTY)] or self.tags(
            attribute
        )
        having = members_of(self.layers, attributes, holders).edges
        having = having[having.kind != EdgeKind.SCHEMA]
        if len(having):
            return (attributes, holders) if classes else (self._values_of(having), None)
        value = self.layers.nodes.value(value_key(attribute))
        parts = [self._network.graph.edges_at(node) for node in named]
        # A fact may read from either of its parties.
        parts += [Edges.of(e.end, e.start, e.kind, e.row)[FACTS.among(e.kind)] for e in parts]
        held = Edges.concatenate(
            parts if value is None else [*parts, self.layers.nodes.holders(value)]
        )
        held = held[np.isin(held.start, holders) & np.isin(held.end, [*named, value or -1])]
        return (held.start if classes else held.end).tolist(), None

    def _values_of(self, having: Edges) -> list[int]:
        network, statements = self._network, self._ontologies.statements
        documents, found = network.documents, []
        for edge in having:
            if edge.kind == EdgeKind.USE:
                term = int(statements.object[edge.row])
                if not statements.terms.is_literal(term):
                    found.append(int(statements.node_of[term]))
                elif value := self.layers.nodes.value(value_key(statements.terms.texts[term])):
                    found.append(value)
                continue
            rows = [edge.row]
            if edge.kind == EdgeKind.ELEMENT_TAG:
                record = int(documents.elements.record[edge.row])
                if documents.record_element[record] == edge.row:
                    found.append(int(network.resolution.record_node[record]))
                    continue
                rows = [r for r in documents.fields_of(record) if documents.is_within(r, edge.row)]
            for row in rows:
                found += self._field_targets(row)
        return found

    def _field_targets(self, row: int) -> list[int]:
        network = self._network
        edges = network.resolution.mentions[network.resolution.mentions_in(row)]
        named, documents = edges.end[WHOLE_MENTIONS.among(edges.kind)], network.documents
        pointed = documents.reference_record[documents.references_of(row)]
        targets: list[int] = joined([named, network.resolution.record_node[pointed]]).tolist()
        return targets or [network.first_value + int(network.field_value[row])]
