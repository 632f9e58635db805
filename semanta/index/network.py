"""Everything that depends on the documents, and the one graph of all three layers."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from semanta.index.documents import Documents, merge_documents
from semanta.index.graph import Graph
from semanta.index.ontologies import Ontologies
from semanta.index.recognition.matching import Basis
from semanta.index.recognition.outcome import Recognition, recognise
from semanta.index.ties import TieKind, Ties, step_costs, units
from semanta.model.tables import Array, Groups, Lookup, distinct, joined, pairs, renumbered
from semanta.sources.records import ParsedDocument, Trait

# What doubt adds to a step. A name is surer than nothing, but less sure than an identifier.
_BY_NAME = 0.25
_POSSIBLE = 4.0


@dataclass(frozen=True)
class Network:
    """Nodes are numbered in four runs: RDF terms, records, values, tags."""

    documents: Documents
    recognition: Recognition
    first_record: int
    first_value: int
    first_tag: int
    field_value: Array
    """For each field, the number of its value. The ontologies' values keep their numbers."""
    values_by_key: Lookup
    """The values that only documents have."""
    fields_by_value: Groups
    graph: Graph


def build_network(files: Mapping[str, ParsedDocument], ontologies: Ontologies) -> Network:
    documents = merge_documents(files)
    recognition = recognise(documents, ontologies)
    keys, known_values = documents.fields.value_key, len(ontologies.holdings.value_keys)
    field_value = ontologies.holdings.by_key.first(keys)
    is_new = field_value < 0
    numbers, firsts = renumbered(keys[is_new])
    field_value[is_new] = known_values + numbers

    first_record = len(ontologies.statements.terms)
    first_value = first_record + documents.record_count
    first_tag = first_value + known_values + len(firsts)
    ties = [
        ontologies.ties,
        _record_ties(documents, recognition),
        _value_ties(ontologies, documents, recognition, field_value, first_value),
    ]
    return Network(
        documents=documents,
        recognition=recognition,
        first_record=first_record,
        first_value=first_value,
        first_tag=first_tag,
        field_value=field_value,
        values_by_key=Lookup.of(keys[is_new][firsts], known_values + np.arange(len(firsts))),
        fields_by_value=Groups.of(field_value, 0),
        graph=Graph.of(Ties.concatenate(ties), first_tag + len(documents.symbols)),
    )


def _priced(ties: Ties, relation: Array, doubt: Array) -> Ties:
    cost = step_costs(ties.start, relation, ties.end) + units(doubt)
    return Ties.of(ties.start, ties.end, ties.kind, ties.row, cost)


def _record_doubt(recognition: Recognition) -> Array:
    return np.where(recognition.basis >= Basis.NAME, _BY_NAME, 0.0)


def _record_ties(documents: Documents, recognition: Recognition) -> Ties:
    """Nesting, references, mentions and possible matches. A field's path is its relation."""
    node, fields, doubt = recognition.record_node, documents.fields, _record_doubt(recognition)
    parents = documents.parent_records()
    child = np.flatnonzero(parents >= 0)
    nesting = Ties.of(node[parents[child]], node[child], TieKind.NESTING, child)

    row, target = documents.reference_field, documents.reference_record
    references = Ties.of(node[fields.record[row]], node[target], TieKind.REFERENCE, row)

    is_match = recognition.ties.kind == TieKind.POSSIBLE_MATCH
    matches, mentions = recognition.ties[is_match], recognition.ties[~is_match]
    mention_doubt = (
        doubt[fields.record[mentions.row]]
        + _BY_NAME * (mentions.kind == TieKind.MENTION_BY_NAME)
        + _POSSIBLE * (mentions.kind == TieKind.POSSIBLE_MENTION)
    )
    return Ties.concatenate(
        [
            _priced(nesting, documents.record_tag[child], doubt[parents[child]] + doubt[child]),
            _priced(references, fields.path[row], doubt[fields.record[row]] + doubt[target]),
            _priced(mentions, fields.path[mentions.row], mention_doubt),
            _priced(matches, np.zeros_like(matches.row), np.full(len(matches), _POSSIBLE)),
        ]
    )


def _value_ties(
    ontologies: Ontologies,
    documents: Documents,
    recognition: Recognition,
    field_value: Array,
    first_value: int,
) -> Ties:
    """Ties from holders to the values that at least two of them share."""
    statements, holdings, fields = ontologies.statements, ontologies.holdings, documents.fields
    stated, stated_value = holdings.statement[holdings.joins], holdings.value[holdings.joins]

    joining = fields.traits & Trait.JOINS > 0
    # An id of the document's own making, such as "row-1", means nothing in another.
    joining &= fields.traits & Trait.ID == 0
    joining[recognition.unsettled_names] = True
    # A field that names an entity leads there, and holds a value only if a literal does too.
    mentioning = recognition.ties.row[recognition.ties.kind != TieKind.POSSIBLE_MATCH]
    joining[mentioning] &= np.isin(field_value[mentioning], stated_value)
    # The literal that has an identifier is the named entity's own, so it would repeat the step.
    joining[recognition.ties.row[recognition.ties.kind == TieKind.MENTION_BY_IDENTIFIER]] = False
    row = np.flatnonzero(joining)

    holder = joined([statements.subjects(stated), recognition.record_node[fields.record[row]]])
    value = joined([stated_value, field_value[row]])
    relation = joined([statements.predicate[stated], len(statements.terms) + fields.path[row]])
    kind = np.repeat([TieKind.LITERAL, TieKind.FIELD_VALUE], [len(stated), len(row)])
    doubt = joined([np.zeros(len(stated)), _record_doubt(recognition)[fields.record[row]]], float)

    shared = np.bincount(distinct(pairs(value, holder)) >> 32)[value] > 1
    ties = Ties.of(holder, first_value + value, kind, joined([stated, row]))
    return _priced(ties[shared], relation[shared], doubt[shared])
