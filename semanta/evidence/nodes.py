"""From a node's number to its id, label, kind and types, and from an id back."""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Lookup, distinct, joined
from semanta.base.text.normalize import in_plain_words, key, last_part, name_key
from semanta.base.text.value_types import value_key
from semanta.evidence.entity_types import EntityTypes
from semanta.evidence.from_documents import InformationSources
from semanta.evidence.record_labels import label_of, place_label
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.index.generation import Generation
from semanta.ingest.readers.rdf.term_table import BLANK, IRI
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.extract import Trait
from semanta.model.results import Node, NodeKind
from semanta.store.rdf.build import spellings
from semanta.store.rdf.schema import TermKind

_KINDS: dict[int, NodeKind] = {TermKind.CLASS: "class", TermKind.PROPERTY: "property"}
RECORD_ID = re.compile(r"record:(.+)#([0-9]{1,10})", re.DOTALL)
KEYED_ID = re.compile(r"(value|name|segment):([0-9a-f]{16})")
_SCHEME = re.compile(r"[a-zA-Z][\w+.-]*:\S+$")
_REMEMBERED = 50_000


def _keyed_id(kind: str, key_: int) -> str:
    return f"{kind}:{key_ & (2**64 - 1):016x}"


def value_node(text: str) -> Node:
    return Node(_keyed_id("value", value_key(text)), text, "value", ())


class Nodes:
    def __init__(
        self,
        generation: Generation,
        documents: InformationSources,
        prefixes: Iterable[tuple[str, str]],
    ) -> None:
        self.prefixes = {
            prefix: list(spaces) for prefix, spaces in generation.ontologies.prefixes.items()
        }
        """Those of the RDF files and settings, and the others that are given."""
        for prefix, namespace in prefixes:
            if namespace not in self.prefixes.setdefault(prefix, []):
                self.prefixes[prefix].append(namespace)
        self._generation, self._documents = generation, documents
        self._ontologies, self._network = generation.ontologies, generation.network
        self._terms = generation.ontologies.statements.terms
        self.types = EntityTypes(generation.network)
        self._described = lru_cache(_REMEMBERED)(self._describe)

    def __getitem__(self, node: int) -> Node:
        return self._described(node)

    def all_of(self, nodes: Iterable[int]) -> tuple[Node, ...]:
        return tuple(map(self._described, nodes))

    def degree(self, node: int) -> int:
        return self._network.graph.true_degree(node)

    def names(self, node: int) -> list[str]:
        tables = (self._ontologies.names, self._network.resolution.names)
        return list(dict.fromkeys(name for names in tables for name in names.of_node(node)))

    def labels(self, node: int) -> tuple[str, ...]:
        """A record without a name also answers to its place."""
        described, record = self[node], node - self._network.first_record
        if not 0 <= record < self._network.documents.record_count:
            return (described.label,)
        return described.label, place_label(self._network, record)

    def is_named_by_iri(self, node: int) -> bool:
        """Whether no source gives it a name."""
        stated = self._ontologies.names.stated_label(node)
        return not (stated or self._network.resolution.names.label(node))

    def is_value(self, node: int) -> bool:
        return self._network.first_value <= node < self._network.first_tag

    def is_tag(self, node: int) -> bool:
        return self._network.first_tag <= node < self._network.first_segment

    def is_segment(self, node: int) -> bool:
        return node >= self._network.first_segment

    def _describe(self, node: int) -> Node:
        network = self._network
        if node < network.first_record:
            return self._term(node)
        if node < network.first_bare_name:
            return self._record(node)
        if node < network.first_value:
            return self._bare_name(node)
        if self.is_segment(node):
            return self._segment(node - network.first_segment)
        if node < network.first_tag:
            return value_node(self._value_text(node))
        symbol = node - network.first_tag
        tag = self._documents.symbol(symbol)
        if self.types.is_type(node):
            return Node(tag, local(tag), "class", ())
        kind: NodeKind = "class" if self._documents.is_record_tag(symbol) else "property"
        return Node(f"tag:{tag}", local(tag), kind, ())

    def _term(self, node: int) -> Node:
        ontologies, texts = self._ontologies, self._terms.texts
        if self._terms.forms.item(node) > BLANK:
            return value_node(texts[node])
        kind = _KINDS.get(ontologies.schema.kind_of(node), "instance")
        types = ontologies.types_of(node)
        label = (
            ontologies.names.stated_label(node)
            or self._network.resolution.names.label(node)
            or ontologies.names.label(node)
            or self._describe_nameless(node, types)
        )
        label = in_plain_words(label) if kind == "property" else label
        return Node(texts[node], label, kind, tuple(map(texts.__getitem__, types)))

    def _describe_nameless(self, node: int, types: list[int]) -> str:
        """A blank node has no name, but it has a class, or is something of something else."""
        if self._terms.forms[node] == IRI:  # its names went to the node that it is the same as
            return self._terms.texts[node]
        statements, names = self._ontologies.statements, self._ontologies.names
        for row in statements.by_object[node][:1].tolist():
            owner = names.label(int(statements.node_of[statements.subject[row]]))
            prop = statements.terms.texts[statements.predicate[row]]
            if owner and not v.is_built_in(prop):
                what = names.label(types[0]) if types else in_plain_words(last_part(prop))
                return f"unnamed {what} of {owner}"
        return f"unnamed {(types and names.label(types[0])) or 'node'}"

    def _record(self, node: int) -> Node:
        network, resolution = self._network, self._network.resolution
        documents, record = network.documents, node - network.first_record
        element = int(documents.record_element[record])
        document = int(documents.document_of(element))
        source = documents.sources[document]
        id_ = f"record:{source}#{element - documents.element_offsets[document]}"
        records = resolution.records_by_node[node]
        iri_fields = resolution.iri_field[records]
        for row in iri_fields[iri_fields >= 0][:1].tolist():
            if self.with_iri(documents.fields.text[row]) == [node]:
                id_ = documents.fields.text[row]
        tags = dict.fromkeys(
            documents.record_tag[records[~self._generation.lists[records]]].tolist()
        )
        classes = [each for tag in tags for each in self._generation.tag_classes.get(tag, ())]
        types = tuple(self._terms.texts[each] for each in dict.fromkeys(classes))
        types = types or (self.types.iris(node) if network.is_node[record] else ())
        if name := resolution.names.label(node):
            return Node(id_, name, "instance", types)
        return Node(id_, label_of(network, record), "record", types)

    def _bare_name(self, node: int) -> Node:
        name, edges = self._network.resolution.names.label(node) or "", self._network.class_edges
        classes = distinct(edges.end[self._tagging[node]]).tolist()
        types = tuple(self._terms.texts[each] for each in classes) or self.types.iris(node)
        return Node(_keyed_id("name", name_key(name)), name, "instance", types)

    @cached_property
    def _tagging(self) -> Lookup:
        """For each bare name, the rows of the edges to the classes that its tags name."""
        edges = self._network.class_edges
        rows = np.flatnonzero(edges.kind == EdgeKind.CLASS_TAG)
        return Lookup.of(edges.start[rows], rows)

    def _segment(self, number: int) -> Node:
        segments, documents = self._network.segments, self._network.documents
        holding = int(segments.segment.searchsorted(np.int32(number)))
        rows = np.sort(segments.fields[holding])
        parts = map(
            documents.fields.text.__getitem__,
            rows[documents.fields.traits[rows] & Trait.JOINS > 0].tolist(),
        )
        return Node(_keyed_id("segment", int(segments.keys[number])), "; ".join(parts), "value", ())

    def _value_text(self, node: int) -> str:
        edge = next(iter(self.holders(node)[:1]))
        if edge.kind == EdgeKind.LITERAL:
            return self._terms.texts[self._ontologies.statements.object[edge.row]]
        network = self._network
        rows = network.fields_by_value[node - network.first_value].tolist()
        if network.field_value[rows[0]] == node - network.first_value:
            return network.documents.fields.text[rows[0]]
        return next(filter(None, map(network.identifying.text_of, rows)))

    def value(self, value_key_: int) -> int | None:
        """The node of the value with this key, if anything holds it."""
        found = joined(
            [self._ontologies.literals.by_key[value_key_], self._network.values_by_key[value_key_]]
        )
        return self._network.first_value + int(found[0]) if len(found) else None

    def holders(self, node: int) -> Edges:
        """Edges to a value from all that hold it, whether or not sharing it would be a link."""
        network, literals = self._network, self._ontologies.literals
        value = node - network.first_value
        stated, rows = literals.statement[literals.by_value[value]], network.fields_by_value[value]
        own = network.resolution.record_node[network.documents.fields.record[rows]]
        records = np.where(network.holder[rows] >= 0, network.holder[rows], own)
        return Edges.concatenate(
            [
                Edges.of(
                    self._ontologies.statements.subjects(stated), node, EdgeKind.LITERAL, stated
                ),
                Edges.of(records, node, EdgeKind.FIELD_VALUE, rows),
            ]
        )

    def iris(self, text: str) -> list[str]:
        """What a typed IRI or prefixed name may stand for."""
        bare = text[1:-1] if text.startswith("<") and text.endswith(">") else text
        return [bare, *spellings(bare, self.prefixes)]

    def namespaces(self, text: str) -> list[str]:
        """What a typed prefix, or the beginning of IRIs, may stand for."""
        bare, *expanded = self.iris(text.removesuffix("*"))
        expanded = expanded or self.prefixes.get(bare, [])
        return expanded or ([bare] if _SCHEME.match(bare) else [])

    def with_iri(self, iri: str) -> list[int]:
        """The term with this IRI or blank node id; failing that, the records that claim it."""
        term = self._terms.find(iri)
        if term >= 0 and (self._terms.forms.item(term) == IRI or iri.startswith("_:")):
            return [self._ontologies.statements.node_of.item(term)]
        resolution = self._network.resolution
        claiming = resolution.record_node[resolution.records_by_iri[key(iri)]]
        return sorted(set(claiming.tolist())) or self.types.called(iri)

    def with_id(self, id_: str) -> list[int]:
        """The node with one of the ids that Semanta makes up, if there is one."""
        network, documents = self._network, self._network.documents
        if (found := RECORD_ID.fullmatch(id_)) and found[1] in documents.numbers:
            start, end = documents.element_span(documents.numbers[found[1]])
            if (element := start + int(found[2])) < end:
                return [int(network.resolution.record_node[documents.elements.record[element]])]
        if found := KEYED_ID.fullmatch(id_):
            key_ = int(np.uint64(int(found[2], 16)).astype(np.int64))
            if found[1] == "segment":
                return [network.first_segment + int(n) for n in network.segments.by_key[key_]]
            if found[1] == "name":
                named = network.resolution.names.called(key_)
                return [node for node in named if node >= network.first_bare_name] or named
            return [] if (node := self.value(key_)) is None else [node]
        if id_.startswith("tag:"):
            symbols = self._documents.tags_called(name_key(local(id_)))
            return [network.first_tag + s for s in symbols if self._documents.symbol(s) == id_[4:]]
        return []
