"""From the user's "this is (not) that" to decisions that can be stored."""

import re
from datetime import date

import numpy as np

from semanta.base.errors import InvalidQuery
from semanta.base.text.field_roles import NAMING
from semanta.evidence.facade import Layers
from semanta.graph.edge_kinds import IN_TEXT
from semanta.ingest.records.extract import Trait
from semanta.ingest.userfiles.decisions import DecidedPlace, StoredDecision
from semanta.model.queries.common import DecisionQuery
from semanta.model.results import Node
from semanta.question.entity_lookup import Resolver
from semanta.resolution.features.decisions import Target, place_of
from semanta.store.rdf.schema import TermKind

_MOST_LISTED = 5
_ADDRESS = re.compile(r"([^:]+\.\w+):(\d+|/.*)")
_HOW = "Give SOURCE:LINE or SOURCE:XPATH as evidence shows them, or a place from “doubts”."


def decisions_for(resolver: Resolver, query: DecisionQuery) -> tuple[Node, list[StoredDecision]]:
    """The entity, and one decision for each record or field that the place stands for."""
    layers, network = resolver.layers, resolver.layers.generation.network
    entities = _things(resolver, query.entity)
    subjects = _at_address(layers, query.place, entities)
    if subjects is None:
        own = [node for node in _things(resolver, query.place) if [node] != entities]
        own = [node for node in own if node >= network.first_record] or own
        node = _only(layers, query.place, own)
        entity = _only(layers, query.entity, [each for each in entities if each != node])
        if node < network.first_record:
            node, entity = entity, node
        subjects = _targets_of(layers, node)
        if node < network.first_record:
            raise InvalidQuery(f"Both are entities of the ontologies; use owl:sameAs. {_HOW}")
    else:
        related = [n for n in entities if any(n in _nodes_at(layers, s) for s in subjects)]
        if query.verdict == "confirmed":  # its own node may answer to the same name
            related = [n for n in related if n != _node_of(layers, subjects[0])] or related
        entity = _only(layers, query.entity, related if len(related) == 1 else entities)

    documents, label = network.documents, layers.nodes[entity].label
    others = [each for each in _targets_of(layers, entity) if each not in subjects]
    if entity >= network.first_record and not others:
        raise InvalidQuery(f"“{query.place}” is all that is known of {label}. Name another entity.")
    if others and others[0].kind == "field" and subjects[0].kind == "record":
        subjects, others = others, subjects  # a bare name follows a record, not the other way
    anchor: str | DecidedPlace = layers.nodes[entity].id
    if entity >= network.first_record:
        anchor = place_of(documents, others[0])
    return layers.nodes[entity], [
        StoredDecision(
            verdict=query.verdict,
            place=place_of(documents, subject),
            entity=anchor,
            label=label,
            date=date.today().isoformat(),
            note=query.note,
        )
        for subject in subjects
    ]


def _things(resolver: Resolver, text: str) -> list[int]:
    layers = resolver.layers
    schema, first_value = layers.generation.ontologies.schema, layers.generation.network.first_value
    matches = resolver.resolve(text).matches
    things = [n for n in matches if n < first_value and schema.kind_of(n) == TermKind.INSTANCE]
    if not things:
        kind = layers.nodes[matches[0]].kind
        raise InvalidQuery(f"“{text}” is a {kind}. Only instances and records can be matched.")
    return things


def _only(layers: Layers, text: str, nodes: list[int]) -> int:
    if not nodes:
        raise InvalidQuery(f"“{text}” names the same entity as the other argument. {_HOW}")
    if len(nodes) > 1:
        ids = ", ".join(layers.nodes[node].id for node in nodes[:_MOST_LISTED])
        raise InvalidQuery(f"“{text}” has {len(nodes):,} matches. Give one by its id: {ids}")
    return nodes[0]


def _targets_of(layers: Layers, node: int) -> list[Target]:
    """Where a thing known only from documents stands."""
    network = layers.generation.network
    if node >= network.first_bare_name:
        mentions = network.resolution.mentions
        whole = mentions[(mentions.end == node) & ~IN_TEXT.among(mentions.kind)]
        return [Target("field", row) for row in whole.row.tolist()]
    records = network.resolution.records_by_node[node].tolist()
    return [Target("record", record) for record in records if node >= network.first_record]


def _node_of(layers: Layers, target: Target) -> int | None:
    resolution = layers.generation.network.resolution
    if target.kind == "record":
        return int(resolution.record_node[target.number])
    named = resolution.mentions.end[resolution.mentions_in(target.number)].tolist()
    return int(named[0]) if len(named) == 1 else None


def _nodes_at(layers: Layers, target: Target) -> set[int]:
    """What a record or field is, or may be, taken for."""
    resolution = layers.generation.network.resolution
    if target.kind == "record":
        nodes = [int(resolution.record_node[target.number])]
    else:
        nodes = resolution.mentions.end[resolution.mentions_in(target.number)].tolist()
    return {*nodes, *resolution.doubts.end[np.isin(resolution.doubts.start, nodes)].tolist()}


def _at_address(layers: Layers, address: str, entities: list[int]) -> list[Target] | None:
    """The record or field at `SOURCE:LINE`, `SOURCE:XPATH` or `SOURCE:POINTER`, if it is that."""
    documents = layers.generation.network.documents
    for number, source in enumerate(documents.sources):
        for prefix in (f"{source}:", f"{source.removeprefix('documents/')}:"):
            if address.startswith(prefix):
                targets = _targets_in(layers, number, address.removeprefix(prefix))
                related = [
                    each for each in targets if not _nodes_at(layers, each).isdisjoint(entities)
                ]
                named = [t for t in targets if t.kind == "record" and documents.name_of(t.number)]
                if len(chosen := related or named or targets) == 1:
                    return chosen
                if not chosen:
                    raise InvalidQuery(f"There is no record or field at “{address}”. {_HOW}")
                places = (place_of(documents, each).xpath for each in chosen[:_MOST_LISTED])
                listed = ", ".join(f"{source}:{xpath}" for xpath in places)
                raise InvalidQuery(f"There are several things at “{address}”. Give one: {listed}")
    if found := _ADDRESS.fullmatch(address):
        raise InvalidQuery(f"There is no loaded document “{found[1]}”. The status lists them.")
    return None


def _targets_in(layers: Layers, document: int, where: str) -> list[Target]:
    network = layers.generation.network
    documents, fields = network.documents, network.documents.fields
    first, end = documents.element_span(document)
    path, _, attribute = where.partition("/@")
    if where.isdecimal():
        elements = (
            first + np.flatnonzero(documents.elements.line[first:end] == int(where))
        ).tolist()
    else:
        elements = layers.documents.elements_at(document, path)
    targets = []
    for element in elements:
        record = int(documents.elements.record[element])
        if documents.record_element[record] == element and not attribute:
            targets.append(Target("record", record))
        for row in documents.fields_of(record):
            named = documents.symbols[fields.attribute[row]]
            if fields.element[row] == element and (where.isdecimal() or named == attribute):
                is_own = int(fields.role[row]) in NAMING or fields.traits[row] & Trait.ID
                is_own = is_own or row == network.resolution.basis_field[record]
                targets += [Target("record", record)] * bool(is_own)
                # A title names its record, and may have someone's name within it too.
                if not is_own or _nodes_at(layers, Target("field", row)):
                    targets.append(Target("field", row))
    return list(dict.fromkeys(targets))
