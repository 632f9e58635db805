"""Which records describe the same thing, where the ontologies do not say."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from semanta.index.recognition.known import Fit, Known
from semanta.index.recognition.matching import MOST_CANDIDATES, Basis, Match
from semanta.index.recognition.profiles import (
    Identifier,
    Profile,
    RecordName,
    conflict,
    could_be_one,
    kind_of,
    share_a_word,
)
from semanta.model.roles import Role, is_register
from semanta.model.values import is_placeholder
from semanta.model.words import key, words

# "Director" or "Annual report" is the title of many things.
_SHORTEST_TELLING_TITLE = 4
_ENTITY = "entity"


@dataclass(eq=False)
class Cluster:
    """Records taken for one thing. Its marks must not conflict with those of one that joins."""

    profiles: list[Profile]
    marks: dict[str, set[int]]
    in_doubt: bool = False
    """It may be any of several known namesakes, so its name cannot join it to other records."""
    tags: set[str] = field(default_factory=set)

    @property
    def entity(self) -> int | None:
        return next(iter(self.marks[_ENTITY])) if _ENTITY in self.marks else None


class Clustering:
    def __init__(
        self, profiles: list[Profile], matches: dict[Profile, Match], known: Known
    ) -> None:
        self._known = known
        self.cluster_of = {
            profile: self._alone(profile, matches.get(profile)) for profile in profiles
        }
        self.reasons: dict[Profile, tuple[Basis, int]] = {}
        """For each record that joined others: on what basis, and by which field."""
        self.possible: list[tuple[Profile, Profile, int]] = []
        """A record, one that may describe the same thing, and the field that suggests it."""
        self.unsettled_names: list[int] = []
        """Name fields that are too common to merge by, and count as shared values instead."""
        self._join_by_identifier(profiles)
        self._join_by_name(profiles)

    def _alone(self, profile: Profile, match: Match | None) -> Cluster:
        marks = {scheme: set(keys) for scheme, keys in profile.marks.items()}
        if profile.local_id is not None:
            marks[f"id in {profile.document}"] = {profile.local_id ^ key(kind_of(profile.tag))}
        if match and match.entity is not None:
            marks = {**self._known.identifiers(match.entity), **marks, _ENTITY: {match.entity}}
        return Cluster([profile], marks, bool(match and not match.certain), {profile.tag})

    def _join(self, one: Profile, other: Profile, basis: Basis, rows: tuple[int, int]) -> None:
        small, large = sorted(
            (self.cluster_of[one], self.cluster_of[other]), key=lambda each: len(each.profiles)
        )
        if small is large:
            return
        for profile, row in zip((one, other), rows, strict=True):
            self.reasons.setdefault(profile, (basis, row))
        large.profiles += small.profiles
        large.tags |= small.tags
        large.in_doubt = large.in_doubt or small.in_doubt
        for scheme, keys in small.marks.items():
            large.marks[scheme] = large.marks.get(scheme, set()) | keys
        for profile in small.profiles:
            self.cluster_of[profile] = large

    def _join_by_identifier(self, profiles: list[Profile]) -> None:
        holders: dict[tuple[object, ...], list[tuple[Profile, Identifier]]] = defaultdict(list)
        for profile in profiles:
            for each in profile.identifiers:
                if each.own or (each.lifelong and profile.names):
                    # A short id means something only within its document.
                    scope = -1 if each.distinctive else profile.document
                    if each.distinctive or each.key == profile.local_id:
                        holders[each.scheme, each.key, scope].append((profile, each))
        for group in holders.values():
            first, first_id = max(group, key=lambda holder: bool(holder[0].names))
            for profile, each in group:
                if profile is not first and self._same_holder(first, profile, each):
                    basis = Basis.IRI if each.scheme == "iri" else Basis.IDENTIFIER
                    self._join(first, profile, basis, (first_id.field, each.field))

    def _same_holder(self, one: Profile, other: Profile, identifier: Identifier) -> bool:
        entities = {self.cluster_of[profile].entity for profile in (one, other)} - {None}
        if len(entities) > 1 or conflict(one.marks, other.marks):
            return False
        names, others = one.name_texts, other.name_texts
        if not names and not others and identifier.classifies:
            return False
        if identifier.scheme == "iri" or not names or not others or names == others:
            return True
        if identifier.generic:
            return could_be_one(names, others)
        return share_a_word(names, others) or (
            is_register(identifier.scheme) and one.tag == other.tag
        )

    def _join_by_name(self, profiles: list[Profile]) -> None:
        bearers: dict[int, list[tuple[Profile, RecordName]]] = defaultdict(list)
        for profile in profiles:
            for name in profile.names:
                if not is_placeholder(name.text):
                    bearers[name.key].append((profile, name))
        for group in bearers.values():
            clusters = {
                self.cluster_of[profile]: (profile, name)
                for profile, name in reversed(group)
                if not self.cluster_of[profile].in_doubt
            }
            if len(clusters) < 2 or all(cluster.entity is not None for cluster in clusters):
                continue
            telling = [bearer for bearer in reversed(clusters.values()) if _tells(bearer[1])]
            self._settle(self._without_borrowed_aliases(telling))
            if len(telling) < len(clusters):
                self.unsettled_names += [name.field for _, name in group]

    def _without_borrowed_aliases(
        self, bearers: list[tuple[Profile, RecordName]]
    ) -> list[tuple[Profile, RecordName]]:
        """An alias merges only with a proper name in another list; else it is a possible match."""
        proper = [profile for profile, name in bearers if name.role != Role.ALIAS]
        lists = Counter((profile.document, profile.tag) for profile, _ in bearers)
        kept = []
        for number, (profile, name) in enumerate(bearers):
            if name.role != Role.ALIAS or (proper and lists[profile.document, profile.tag] == 1):
                kept.append((profile, name))
            elif len(bearers) > MOST_CANDIDATES:
                self.unsettled_names.append(name.field)
            else:
                others = dict.fromkeys([*proper, *(other for other, _ in bearers[:number])])
                self.possible += [
                    (profile, other, name.field)
                    for other in others
                    if self._may_be_one(profile, other)
                ]
        return kept

    def _settle(self, bearers: list[tuple[Profile, RecordName]]) -> None:
        """Namesakes are one thing, unless some of them are known to differ."""
        contested = self._contested([self.cluster_of[profile] for profile, _ in bearers])
        tags = {tag for profile, _ in bearers for tag in self.cluster_of[profile].tags}
        clashing = {a for a in tags for b in tags if self._known.fit_of_tags(a, b) < Fit.OPEN}
        by_marks: dict[object, tuple[Profile, RecordName]] = {}
        unmarked = []
        for profile, name in bearers:
            cluster = self.cluster_of[profile]
            marks = frozenset((s, frozenset(k)) for s, k in cluster.marks.items() if s in contested)
            side = (marks, frozenset(map(kind_of, cluster.tags & clashing)))
            if any(side) or not (contested or clashing):
                first, first_name = by_marks.setdefault(side, (profile, name))
                self._join(first, profile, Basis.NAME, (first_name.field, name.field))
            else:
                unmarked.append((profile, name))
        sides = list(by_marks.values())
        if len(sides) > MOST_CANDIDATES:
            self.unsettled_names += [name.field for _, name in bearers]
            return
        for profile, name in unmarked:
            self._choose_side(profile, name, sides)
        for number, (profile, name) in enumerate(sides):
            for other, _ in sides[:number]:
                if self._may_be_one(profile, other):
                    self.possible.append((profile, other, name.field))

    def _choose_side(
        self, profile: Profile, name: RecordName, sides: list[tuple[Profile, RecordName]]
    ) -> None:
        alike = [side for side in sides if kind_of(side[0].tag) == kind_of(profile.tag)]
        if len(alike) == 1:
            self._join(alike[0][0], profile, Basis.NAME_AND_TAG, (alike[0][1].field, name.field))
        else:
            self.possible += [(profile, other, name.field) for other, _ in alike or sides]

    def _may_be_one(self, profile: Profile, other: Profile) -> bool:
        """Two ids in one list may only number its rows; anything else that differs is final."""
        marks = [
            {
                s: keys
                for s, keys in self.cluster_of[each].marks.items()
                if not s.startswith("id in")
            }
            for each in (profile, other)
        ]
        apart = profile.document == other.document and profile.tag != other.tag
        clash = self._known.fit_of_tags(profile.tag, other.tag) == Fit.CLASH
        return not (apart or clash or conflict(*marks))

    @staticmethod
    def _contested(clusters: list[Cluster]) -> set[str]:
        """The schemes in which some of the clusters differ."""
        common: dict[str, set[int]] = {}
        for cluster in clusters:
            for scheme, keys in cluster.marks.items():
                common[scheme] = common.get(scheme, keys) & keys
        return {scheme for scheme, keys in common.items() if not keys}


def _tells(name: RecordName) -> bool:
    """Whether two records with this name are likely to be one thing."""
    if name.role == Role.TITLE:
        return len(words(name.text)) >= _SHORTEST_TELLING_TITLE
    return name.role != Role.ALIAS or len(words(name.text)) > 1
