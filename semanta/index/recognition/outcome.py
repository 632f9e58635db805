"""Runs recognition over all documents, and keeps what it decided as arrays."""

from dataclasses import dataclass

import numpy as np

from semanta.index.documents import Documents
from semanta.index.names import STANDING_OF_ROLE, Name, Names, Standing
from semanta.index.ontologies import Ontologies
from semanta.index.recognition.clustering import Clustering
from semanta.index.recognition.known import Known
from semanta.index.recognition.matching import Basis, match_records
from semanta.index.recognition.mentions import Mentions
from semanta.index.recognition.profiles import Profiles
from semanta.index.ties import TieKind, Ties
from semanta.model.tables import Array, Groups, Lookup, ints, longs


@dataclass(frozen=True)
class Recognition:
    """A thing known only from documents is the node `len(terms)` + its first record."""

    record_node: Array
    basis: Array
    basis_field: Array
    """The field by which each record was recognised, or -1."""
    records_by_node: Groups
    names: Names
    """The names that records give, to things of either layer."""
    iri_field: Array
    """For each record, the field that has its own IRI, or -1."""
    records_by_iri: Lookup
    ties: Ties
    """Mentions and possible matches, still without costs."""
    unsettled_names: Array


def recognise(documents: Documents, ontologies: Ontologies) -> Recognition:
    known, profiles = Known(ontologies), Profiles(documents)
    matches = match_records(profiles, known)
    clustering = Clustering(list(profiles.of.values()), matches, known)

    count, first_node = documents.record_count, len(ontologies.statements.terms)
    record_node = np.arange(first_node, first_node + count, dtype=np.int32)
    basis = np.full(count, Basis.STRUCTURE, np.uint8)
    basis_field, iri_field = np.full((2, count), -1, np.int32)
    for cluster in dict.fromkeys(clustering.cluster_of.values()):
        records = [profile.record for profile in cluster.profiles]
        record_node[records] = (
            first_node + min(records) if cluster.entity is None else cluster.entity
        )
    possible = [(one.record, record_node[other.record]) for one, other, _ in clustering.possible]
    names = []
    for record, profile in profiles.of.items():
        match, node = matches.get(profile), int(record_node[record])
        if match and match.certain:
            basis[record], basis_field[record] = match.basis, match.field
        elif profile in clustering.reasons:
            basis[record], basis_field[record] = clustering.reasons[profile]
        if match and not match.certain and node >= first_node:
            possible += [(record, candidate) for candidate in match.candidates]
        iri_field[record] = profile.iri_fields[0] if profile.iri_fields else -1
        for name in profile.names:
            names.append(Name(node, name.text, STANDING_OF_ROLE.get(name.role, Standing.NAME)))

    doubted, candidates = ints(possible).reshape(-1, 2).T
    may_be_known = set(record_node[doubted[candidates < first_node]].tolist())
    mentions = Mentions(profiles, known, record_node, may_be_known).find()
    doubts = Ties.of(record_node[doubted], candidates, TieKind.POSSIBLE_MATCH, doubted)
    with_iri = np.flatnonzero(iri_field >= 0)
    return Recognition(
        record_node=record_node,
        basis=basis,
        basis_field=basis_field,
        records_by_node=Groups.of(record_node, 0),
        names=Names.of(dict.fromkeys(names)),
        iri_field=iri_field,
        records_by_iri=Lookup.of(longs(documents.fields.iri_key[iri_field[with_iri]]), with_iri),
        ties=Ties.concatenate([mentions, doubts]),
        unsettled_names=ints(clustering.unsettled_names),
    )
