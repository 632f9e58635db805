"""Which records with the same name describe the same thing."""

from collections import Counter, defaultdict
from functools import cache

from semanta.base.names.blocking_keys import SHORTEST_TELLING_TITLE
from semanta.base.names.compare import familiar_forms
from semanta.base.names.parser import Sort
from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import words
from semanta.base.text.value_types import is_placeholder
from semanta.resolution.features.conflicts import SOFT, Marks, add_marks
from semanta.resolution.features.rdf_profiles import EntityProfiles, Fit, kind_of
from semanta.resolution.features.record_profiles import Profile, Profiles, RecordName
from semanta.resolution.matching.clusters import Cluster, Clusters
from semanta.resolution.matching.compare_fields import FieldComparer
from semanta.resolution.matching.disambiguate import MOST_CANDIDATES
from semanta.resolution.matching.link_to_rdf import Basis

Bearer = tuple[Profile, RecordName]

_TITLE = Role.TITLE  # an enum is slow to ask in a loop
_LEAST_SAMPLES = 20
_STEADY = 0.9
_MOST_COMPARED = 30
_MANY_FIELDS = 3
"""People who differ in this many fields and agree in none may be mere namesakes."""


def tells(name: RecordName) -> bool:
    """Whether two records with this name are likely to be one thing."""
    if name.role == Role.TITLE:
        return len(words(name.text)) >= SHORTEST_TELLING_TITLE
    return name.role == Role.NAME or len(words(name.text)) > 1


class Namesakes:
    def __init__(
        self, profiles: Profiles, clusters: Clusters, known: EntityProfiles, comparer: FieldComparer
    ) -> None:
        self._comparer = comparer
        self._profiles, self._clusters, self._known = profiles, clusters, known
        self._unsettled: list[int] = []

    def join(self) -> list[int]:
        """Gives the name fields that are too common to merge by, and are shared values instead."""
        by_name: dict[object, list[Bearer]] = defaultdict(list)
        group_of: dict[tuple[str, bool], list[Bearer]] = {}
        for profile in self._profiles.of.values():
            for name in profile.spellings:
                spelling = name.text, (is_title := name.role is _TITLE)
                if spelling not in group_of:
                    label = name.key if is_title else name.read.canonical
                    group_of[spelling] = [] if is_placeholder(name.text) else by_name[label]
                group_of[spelling].append((profile, name))
        del group_of
        groups = [g for g in by_name.values() if len(g) > 1 and len(self._one_per_cluster(g)) > 1]
        self._mark_steady_fields(groups)
        for group in groups:
            bearers = self._one_per_cluster(group)
            if all(self._clusters.of[profile].entity is not None for profile, _ in bearers):
                continue
            telling = [bearer for bearer in bearers if tells(bearer[1])]
            self._settle(self._without_borrowed_aliases(telling))
            if len(bearers) > max(len(telling), 1):
                self._unsettled += [name.field for _, name in group]
        return self._unsettled

    def _one_per_cluster(self, group: list[Bearer]) -> list[Bearer]:
        firsts: dict[Cluster, Bearer] = {}
        for bearer in group:
            if not (cluster := self._clusters.of[bearer[0]]).in_doubt:
                firsts.setdefault(cluster, bearer)
        return list(firsts.values())

    def _mark_steady_fields(self, groups: list[list[Bearer]]) -> None:
        """Where namesakes nearly always have one `state`, another state means another person."""
        people = [[p for p, _ in group if p.sort == Sort.PERSON] for group in groups]
        context = self._comparer.context
        compared: Counter[str] = Counter()
        agreed: Counter[str] = Counter()
        for group in people:
            values: dict[str, list[frozenset[int]]] = defaultdict(list)
            for profile in dict.fromkeys(group[:_MOST_COMPARED]):
                for name, keys in context.claims(profile.record).items():
                    values[name].append(keys)
            for name, found in values.items():
                compared[name] += len(found) > 1
                agreed[name] += len(found) > 1 and bool(frozenset.intersection(*found))
        steady = [
            n for n, count in compared.items() if agreed[n] >= max(_STEADY * count, _LEAST_SAMPLES)
        ]

        @cache
        def marks_of(claims_key: bytes) -> Marks:
            claims = context.claims_by_key(claims_key)
            return {SOFT + name: claims[name] for name in claims.keys() & steady}

        for profile in (profile for group in people for profile in group if steady):
            add_marks(
                self._clusters.of[profile].marks, marks_of(context.claims_key(profile.record))
            )

    def _without_borrowed_aliases(self, bearers: list[Bearer]) -> list[Bearer]:
        """An alias merges only with a proper name in another list; else it is a possible match."""
        if all(name.role != Role.ALIAS for _, name in bearers):
            return bearers
        proper = [profile for profile, name in bearers if name.role != Role.ALIAS]
        lists = Counter((profile.document, profile.tag) for profile, _ in bearers)
        kept = []
        for number, (profile, name) in enumerate(bearers):
            if name.role != Role.ALIAS or (proper and lists[profile.document, profile.tag] == 1):
                kept.append((profile, name))
            elif len(bearers) > MOST_CANDIDATES:
                self._unsettled.append(name.field)
            else:
                self._suspect(profile, [*proper, *(other for other, _ in bearers[:number])])
        return kept

    def _suspect(self, profile: Profile, others: list[Profile]) -> None:
        clusters = self._clusters
        clusters.possible += [(profile, o) for o in others if clusters.may_be_one(profile, o)]

    def _settle(self, bearers: list[Bearer]) -> None:
        """Namesakes are one thing, unless some of them are known to differ."""
        clusters = [self._clusters.of[profile] for profile, _ in bearers]
        is_outcast = [
            bool(barred := cluster.declined | cluster.rejected)
            and any(self._clusters.is_among(o, barred) for o in clusters if o is not cluster)
            for cluster in clusters
        ]
        if any(is_outcast) and not all(is_outcast):
            for wanted in (False, True):
                self._settle(
                    [b for b, out in zip(bearers, is_outcast, strict=True) if out == wanted]
                )
            return
        contested = _contested(clusters)
        tags = {tag for cluster in clusters for tag in cluster.tags}
        clashing = {a for a in tags for b in tags if self._known.fit_of_tags(a, b) < Fit.OPEN}
        by_marks: dict[object, list[Bearer]] = defaultdict(list)
        unmarked = []
        for profile, name in bearers:
            cluster = self._clusters.of[profile]
            marks = frozenset(each for each in cluster.marks.items() if each[0] in contested)
            side = (marks, frozenset(map(kind_of, cluster.tags & clashing)))
            if any(side) or not (contested or clashing):
                self._join_or_add(profile, name, by_marks[side])
            else:
                unmarked.append((profile, name))
        sides = [bearer for each in by_marks.values() for bearer in each]
        if len(sides) > MOST_CANDIDATES:
            self._unsettled += [name.field for _, name in bearers]
            return
        for profile, name in unmarked:
            self._choose_side(profile, name, sides)
        for number, (profile, _) in enumerate(sides):
            self._suspect(profile, [other for other, _ in sides[:number]])

    def _join_or_add(self, profile: Profile, name: RecordName, things: list[Bearer]) -> None:
        """Join the one thing that the record can be, or else stand as another."""
        if not things:
            things.append((profile, name))
            return
        read = name.read
        is_given = bool(read.words and familiar_forms(read.words[0]))
        is_personal = not read.legal_form and not read.looks_impersonal and name.role != Role.TITLE
        is_personal &= (
            profile.sort == Sort.PERSON or read.sort == Sort.PERSON or read.ordered or is_given
        )
        fitting = things[:MOST_CANDIDATES]
        if is_personal:
            is_weak = len(read.words) < 2 or all(len(word) == 1 for word in read.words[:-1])
            weights = [
                self._comparer.against_records(profile.record, self._clusters.records(other))
                for other, _ in things[:_MOST_COMPARED]
            ]
            weighed = list(zip(things, weights, strict=False))
            fitting = [thing for thing, weight in weighed if weight.telling] or [
                thing
                for thing, weight in weighed
                if not is_weak and weight.differing < _MANY_FIELDS
            ]
        if len(fitting) == 1:
            ((first, its_name),) = fitting
            self._clusters.join(first, profile, Basis.NAME, (its_name.field, name.field))
        else:
            things.append((profile, name))

    def _choose_side(self, profile: Profile, name: RecordName, sides: list[Bearer]) -> None:
        alike = [side for side in sides if kind_of(side[0].tag) == kind_of(profile.tag)]
        # A tag tells a person from a ship, but not from another person in a list of another name.
        differ_in_class = all(
            self._known.fit_of_tags(profile.tag, side[0].tag) < Fit.OPEN
            for side in sides
            if side not in alike
        )
        if len(alike) == 1 and (differ_in_class or alike[0][0].document == profile.document):
            rows = (alike[0][1].field, name.field)
            self._clusters.join(alike[0][0], profile, Basis.NAME_AND_TAG, rows)
        else:
            others = alike if alike and differ_in_class else sides
            self._clusters.possible += [(profile, other) for other, _ in others]


def _contested(clusters: list[Cluster]) -> set[str]:
    """The schemes in which some of the clusters differ."""
    common: Marks = {}
    for cluster in clusters:
        for scheme, keys in cluster.marks.items():
            common[scheme] = common.get(scheme, keys) & keys
    return {scheme for scheme, keys in common.items() if not keys}
