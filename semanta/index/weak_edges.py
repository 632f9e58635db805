"""The links that lists and describing values make. Only a question with `weak` has them."""

from dataclasses import replace

import numpy as np

from semanta.base.arrays.columnar import joined
from semanta.base.text.field_roles import Role
from semanta.graph.edge_kinds import WHOLE_MENTIONS, EdgeKind
from semanta.graph.edges import Edges, units
from semanta.index.build_graph import Network
from semanta.index.link_edges import Holdings, fact_edges, priced, value_edges
from semanta.ingest.records.extract import Trait
from semanta.store.mapped.apply import RecordKind, having
from semanta.store.rdf.build import Ontologies

WEAK = 4.0
"""What such a step costs more, so that any true link of its length comes first."""


def weak_edges(network: Network, ontologies: Ontologies) -> Edges:
    facts = network.table.facts
    edges = Edges.concatenate(
        [
            fact_edges(network.table, facts.is_weak),
            _described(network, ontologies),
            _listed(network),
        ]
    )
    return replace(edges, cost=edges.cost + units(WEAK))


def _described(network: Network, ontologies: Ontologies) -> Edges:
    fields, mentions = network.documents.fields, network.resolution.mentions
    is_word = (fields.traits & Trait.TEXT > 0) | (fields.traits & Trait.JOINS > 0)
    is_word &= fields.traits & (Trait.REFERENCE | Trait.ID | Trait.PLACEHOLDER) == 0
    is_word &= having(network.mapped.meaning, "property", "text", "role", "address", "address part")
    is_word &= ~np.isin(fields.role, (Role.DATE, Role.BIRTH_DATE))
    is_word[mentions.row[WHOLE_MENTIONS.among(mentions.kind)]] = False
    is_word[network.identifying.field] = False
    # A subject or an activity that has a record of its own describes the thing around it.
    is_name = having(network.mapped.meaning, "name")
    is_name &= network.mapped.kind[fields.record] == RecordKind.DESCRIPTION
    around = network.speaker[network.documents.parent_records()[fields.record]]
    rows, holder = np.flatnonzero(is_word | is_name), np.where(is_name, around, network.holder)
    held = Holdings(rows, holder[rows], network.field_value[rows], fields.path[rows], rows * 0)
    return value_edges(ontologies, ontologies.literals.describes, held, network.first_value)


def _listed(network: Network) -> Edges:
    """From each list to its entries, and to the parties of those that are facts."""
    parents, nodes = network.documents.parent_records(), network.resolution.record_node
    is_list, facts = network.mapped.kind == RecordKind.LIST, network.table.facts
    children = np.flatnonzero(parents >= 0)
    record = joined([children, facts.record, facts.record])
    entry = joined([network.speaker[children], facts.subject, facts.object])
    kept = (parents[record] >= 0) & is_list[parents[record]] & (entry >= 0)
    kept &= entry != network.speaker[parents[record]]
    record, entry = record[kept], entry[kept]
    lists = np.flatnonzero(is_list & (parents >= 0) & is_list[parents])
    record, entry = joined([record, lists]), joined([entry, nodes[lists]])
    nested = Edges.of(nodes[parents[record]], entry, EdgeKind.NESTING, record)
    named = network.resolution.mentions
    named = named[
        is_list[network.documents.fields.record[named.row]] & WHOLE_MENTIONS.among(named.kind)
    ]
    edges = Edges.concatenate([nested, named])
    return priced(edges, np.zeros_like(edges.row), 0)
