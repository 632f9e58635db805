"""Runs recognition over all documents, and keeps what it decided as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, Lookup, ints, longs
from semanta.base.names.parser import read_name
from semanta.base.text.field_roles import Role
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edge, Edges
from semanta.resolution.features.decisions import Target, Verdicts
from semanta.resolution.features.rdf_profiles import EntityProfiles
from semanta.resolution.features.record_profiles import Profiles
from semanta.resolution.matching.clusters import Cluster
from semanta.resolution.matching.compare_fields import FieldComparer
from semanta.resolution.matching.dedupe import Clustering
from semanta.resolution.matching.link_to_rdf import Basis, match_records
from semanta.resolution.mentions.gazetteer import Gazetteer
from semanta.resolution.mentions.in_fields import Mention, Mentions, as_decided
from semanta.resolution.mentions.in_text import find_passages
from semanta.resolution.mentions.name_only_entities import BareNames
from semanta.store.documents.tables import Documents
from semanta.store.rdf.build import Ontologies
from semanta.store.rdf.name_index import STANDING_OF_ROLE, Name, Names, Standing

_NAMING = (EdgeKind.MENTION_BY_NAME, EdgeKind.CONFIRMED_MENTION)
_STANDINGS = [STANDING_OF_ROLE.get(role, Standing.NAME) for role in Role]


@dataclass(frozen=True)
class Resolution:
    """A thing known only from documents is the node `len(terms)` + its first record.

    Those that only fields name follow, after all the records.
    """

    record_node: Array
    basis: Array
    basis_field: Array
    """The field by which each record was recognised, or -1."""
    records_by_node: Groups
    bare_name_count: int
    names: Names
    """The names that documents give, to things of either layer."""
    iri_field: Array
    """For each record, the field that has its own IRI, or -1."""
    records_by_iri: Lookup
    mentions: Edges
    """From a field's record to what the field names, in order of field. Still without costs."""
    mention_start: Array
    mention_end: Array
    """Where in running text the entity is named."""
    doubts: Edges
    """From records and bare names to what they may be the same as."""
    unsettled_names: Array

    def mentions_in(self, field: int) -> slice:
        return slice(*self.mentions.row.searchsorted(ints([field, field + 1])))

    def passage_of(self, edge: Edge) -> slice:
        """Where in its field's text an edge's entity is named."""
        rows = self.mentions_in(edge.row)
        is_it = (self.mentions.end[rows] == edge.end) & (self.mentions.kind[rows] == edge.kind)
        at = rows.start + int(is_it.argmax())
        return slice(int(self.mention_start[at]), int(self.mention_end[at]))


def resolve(documents: Documents, ontologies: Ontologies, verdicts: Verdicts) -> Resolution:
    known = EntityProfiles(ontologies)
    profiles = Profiles(documents, known, verdicts.records())
    comparer = FieldComparer(profiles, known)
    matches = match_records(profiles, known, comparer, verdicts)
    clustering = Clustering(profiles, matches, known, comparer, verdicts)

    count, first_node = documents.record_count, len(ontologies.statements.terms)
    record_node = np.arange(first_node, first_node + count, dtype=np.int32)
    basis = np.full(count, Basis.STRUCTURE, np.uint8)
    basis_field, iri_field = np.full((2, count), -1, np.int32)
    clusters, nodes = clustering.clusters, record_node.data
    bases, basis_fields, firsts = basis.data, basis_field.data, dict[Cluster, int]()
    for profile, cluster in clusters.of.items():  # in order of record
        node = firsts.setdefault(cluster, first_node + profile.record)
        nodes[profile.record] = node if cluster.entity is None else cluster.entity
    possible = [(one.record, nodes[other.record]) for one, other in clusters.doubts()]
    for profile, reason in clusters.reasons.items():
        bases[profile.record], basis_fields[profile.record] = reason
    named: dict[tuple[int, str, int], None] = {}
    for record, profile in profiles.of.items():
        match, node = matches.get(profile), nodes[record]
        if match and match.certain:
            bases[record], basis_fields[record] = match.basis, match.field
        elif match and node >= first_node:
            refused = clusters.of[profile].rejected
            possible += [(record, n) for n in match.candidates if Target("term", n) not in refused]
        if profile.iri_fields:
            iri_field[record] = profile.iri_fields[0]
        for name in profile.names:
            named[node, name.text, _STANDINGS[name.role]] = None
    names, unsettled_names = list(map(Name._make, named)), ints(clustering.unsettled_names)
    del clustering, clusters, firsts, matches, named

    doubted, candidates = ints(possible).reshape(-1, 2).T
    may_be_known = set(record_node[doubted[candidates < first_node]].tolist())
    gazetteer = Gazetteer(profiles, known, comparer, record_node, may_be_known)
    bare_names = BareNames(first_node + count)
    mentions, bare_doubts = _read_fields(gazetteer, bare_names, verdicts, record_node)
    names += _names_from(mentions, bare_names, gazetteer)

    # Their caches refer back to them, so only a slow search for cycles would free all this.
    for each in (known, comparer.context, gazetteer):
        vars(each).clear()

    row, end, kind, starts, ends = (
        np.fromiter(chain.from_iterable(mentions), np.int32).reshape(-1, 5).T
    )
    with_iri = np.flatnonzero(iri_field >= 0)
    return Resolution(
        record_node=record_node,
        basis=basis,
        basis_field=basis_field,
        records_by_node=Groups.of(record_node, 0),
        bare_name_count=len(bare_names.of_node),
        names=Names.of(dict.fromkeys(names), for_prose=False),
        iri_field=iri_field,
        records_by_iri=Lookup.of(longs(documents.fields.iri_key[iri_field[with_iri]]), with_iri),
        mentions=Edges.of(record_node[documents.fields.record[row]], end, kind, row),
        mention_start=starts,
        mention_end=ends,
        doubts=Edges.concatenate(
            [
                Edges.of(record_node[doubted], candidates, EdgeKind.POSSIBLE_MATCH, doubted),
                bare_doubts,
            ]
        ),
        unsettled_names=unsettled_names,
    )


def _read_fields(
    gazetteer: Gazetteer, bare_names: BareNames, verdicts: Verdicts, record_node: Array
) -> tuple[list[Mention], Edges]:
    """What each field names, and what each bare name may be the same as."""
    mentions = Mentions(gazetteer, bare_names).find()
    named = {each.field: each.node for each in mentions if each.kind in _NAMING}
    mentions += find_passages(gazetteer, bare_names, {each.field for each in mentions})

    def node_of(target: Target) -> int | None:
        if target.kind == "field":
            return named.get(target.number)
        return int(record_node[target.number]) if target.kind == "record" else target.number

    holders = record_node[gazetteer.profiles.documents.fields.record].data
    firsts: dict[tuple[int, int, EdgeKind], Mention] = {}
    for each in sorted(as_decided(mentions, verdicts, node_of)):
        if each.node != holders[each.field]:
            firsts.setdefault(each[:3], each)

    refused = {
        frozenset((node_of(subject), node_of(target)))
        for subject, targets in verdicts.rejected.items()
        for target in targets
    }
    in_use = {each.node for each in firsts.values()}
    doubts = [
        (node, other, row)
        for node, spellings in bare_names.of_node.items()
        for spelling in spellings
        for other, row in spelling.doubts.items()
        if node in in_use and (other in in_use or other not in bare_names.of_node)
        if frozenset((node, other)) not in refused
    ]
    start, end, rows = ints(doubts).reshape(-1, 3).T
    return list(firsts.values()), Edges.of(start, end, EdgeKind.POSSIBLE_NAME, rows)


def _names_from(
    mentions: list[Mention], bare_names: BareNames, gazetteer: Gazetteer
) -> Iterator[Name]:
    """The bare names, and the other spellings by which fields have named an entity."""
    fields = gazetteer.profiles.documents.fields
    keys = fields.name_key.data
    spelt = {(each.node, keys[each.field]): each.field for each in mentions if each.kind in _NAMING}
    for node, spellings in bare_names.of_node.items():
        used = [each for each in spellings if (node, keys[each.fields[0]]) in spelt]
        if any(read_name(each.text).legal_form for each in used):  # a firm goes by its usual one
            used.sort(key=lambda each: (not read_name(each.text).legal_form, -len(each.fields)))
        yield from (Name(node, " ".join(each.text.split()), Standing.NAME) for each in used)
    for (node, key), row in spelt.items():
        if node not in gazetteer.called.get(key, ()) and node not in gazetteer.known.called(key):
            yield Name(node, " ".join(fields.text[row].split()), Standing.SPELLING)
