"""Which records describe the same thing, where the ontologies do not say."""

from collections import defaultdict

from semanta.base.names.compare import Similarity
from semanta.base.text.field_roles import Role, is_register
from semanta.base.text.value_types import is_placeholder
from semanta.resolution.features.blocking import BlockingIndex
from semanta.resolution.features.conflicts import Marks, conflict
from semanta.resolution.features.decisions import Verdicts
from semanta.resolution.features.rdf_profiles import EntityProfiles
from semanta.resolution.features.record_profiles import (
    Identifier,
    Profile,
    Profiles,
    RecordName,
    could_be_one,
    share_a_word,
)
from semanta.resolution.matching.clusters import Cluster, Clusters
from semanta.resolution.matching.compare_fields import FieldComparer
from semanta.resolution.matching.dedupe_by_name import Namesakes, tells
from semanta.resolution.matching.disambiguate import Option, Weight, choose
from semanta.resolution.matching.link_to_rdf import Basis, RecordMatch

_NOT_COMPARED = (Role.TITLE, Role.ALIAS)


class Clustering:
    """By the user's word, then by identifier, then by the same name, then by a like one."""

    def __init__(
        self,
        profiles: Profiles,
        matches: dict[Profile, RecordMatch],
        known: EntityProfiles,
        comparer: FieldComparer,
        verdicts: Verdicts,
    ) -> None:
        self._profiles, self._known, self._comparer = profiles.of, known, comparer
        self.clusters = clusters = Clusters(profiles.of, matches, known, verdicts)
        for record in sorted(verdicts.records()):
            if (target := verdicts.confirmed_as(record)) and target.kind == "record":
                pair = profiles.of[record], profiles.of[target.number]
                clusters.join(*pair, Basis.CONFIRMED, (-1, -1))
        self._join_by_identifier()
        self.unsettled_names = Namesakes(profiles, clusters, known, comparer).join()
        self._join_by_like_name()

    def _join_by_identifier(self) -> None:
        holders: dict[tuple[object, ...], list[tuple[Profile, Identifier]]] = defaultdict(list)
        for profile in self._profiles.values():
            for each in profile.identifiers:
                if each.own or (each.lifelong and profile.names):
                    # A short id means something only within its document.
                    travels = each.distinctive or each.declared
                    if travels or each.key == profile.local_id:
                        scope = -1 if travels else profile.document
                        holders[each.scheme, each.key, scope].append((profile, each))
                    if not travels and each.own and profile.names:  # or together with a name
                        named = each.scheme, each.key, profile.names[0].key
                        holders[named].append((profile, each))
        for group in holders.values():
            if len(group) == 1:
                continue
            first, first_id = next((each for each in group if each[0].names), group[0])
            basis = Basis.IRI if first_id.scheme == "iri" else Basis.IDENTIFIER
            for profile, each in group:
                if profile is not first and _same_holder(first, profile, each):
                    self.clusters.join(first, profile, basis, (first_id.field, each.field))

    def _join_by_like_name(self) -> None:
        """The fullest go first, so "Al Ek" sees "Al B. Ek" and "Al C. Ek", and joins neither."""
        spelt: dict[tuple[Cluster, str], tuple[Profile, RecordName]] = {}
        for profile, cluster in self.clusters.of.items():
            for name in profile.spellings:
                if (cluster, name.text) not in spelt and _is_comparable(name):
                    spelt[cluster, name.text] = profile, name
        if all(cluster.entity is not None or cluster.in_doubt for cluster, _ in spelt):
            return
        bearers = sorted(spelt.values(), key=lambda b: b[1].read.fullness, reverse=True)
        blocking: BlockingIndex[int] = BlockingIndex()
        for number, (profile, name) in enumerate(bearers):
            blocking.add(name.read, profile.sort, number)
        # For each bearer that has had its turn and still stands alone, its name's canonical form.
        earlier: dict[int, str] = {}
        for number, (profile, name) in enumerate(bearers):
            read, marks = name.read, self.clusters.of[profile].marks
            canonical = read.canonical

            def is_wanted(other: int, canonical: str = canonical, marks: Marks = marks) -> bool:
                is_another = earlier.get(other, canonical) != canonical
                return is_another and not conflict(
                    marks, self.clusters.of[bearers[other][0]].marks, soft=True
                )

            alike = blocking.like(read, profile.sort, is_wanted)
            if not (
                alike and self._join_one(profile, name, alike, bearers, blocking.is_common(read))
            ):
                earlier[number] = canonical

    def _join_one(
        self,
        profile: Profile,
        name: RecordName,
        alike: dict[int, Similarity],
        bearers: list[tuple[Profile, RecordName]],
        is_common: bool,
    ) -> bool:
        clusters, own = self.clusters, self.clusters.of[profile]
        options: dict[Cluster, Option] = {}
        for number, like in sorted(alike.items(), key=lambda each: -each[1]):
            other = bearers[number][0]
            cluster = clusters.of[other]
            settled = clusters.is_among(own, cluster.declined) or clusters.is_among(
                cluster, own.declined
            )
            if cluster is own or settled or clusters.are_kept_apart(own, cluster):
                continue
            options.setdefault(
                cluster, Option(number, like, self._known.fit_of_tags(profile.tag, other.tag))
            )
            # One publisher writes one person's name in one way.
            is_common |= (other.document, other.tag) == (profile.document, profile.tag)
            is_common |= own.in_doubt or cluster.in_doubt

        def weigh(number: int) -> Weight:
            records = clusters.records(bearers[number][0])
            return self._comparer.against_records(profile.record, records)

        choice = choose(options.values(), weigh, lambda _: False, is_common=is_common)
        if choice.winner:
            other, its_name = bearers[choice.winner.node]
            basis = Basis.NAME_AND_FIELDS if choice.by_fields else Basis.NAME
            clusters.join(other, profile, basis, (its_name.field, name.field))
        clusters.possible += [(profile, bearers[option.node][0]) for option in choice.doubts]
        return bool(choice.winner)


def _is_comparable(name: RecordName) -> bool:
    return name.role not in _NOT_COMPARED and tells(name) and not is_placeholder(name.text)


def _same_holder(one: Profile, other: Profile, identifier: Identifier) -> bool:
    if one.marks != other.marks and conflict(one.marks, other.marks):
        return False
    names, others = one.name_texts, other.name_texts
    if not names and not others and identifier.classifies:
        return False
    if (
        identifier.scheme == "iri"
        or identifier.declared
        or not (names and others)
        or names == others
    ):
        return True
    if identifier.generic:
        return could_be_one(names, others)
    return share_a_word(names, others) or (is_register(identifier.scheme) and one.tag == other.tag)
