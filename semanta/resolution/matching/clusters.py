"""Records that are taken for one thing, and what keeps two such groups apart."""

from dataclasses import dataclass
from functools import cache

from semanta.base.text.normalize import key
from semanta.resolution.features.conflicts import SOFT, Marks, add_marks, conflict
from semanta.resolution.features.decisions import Target, Verdicts
from semanta.resolution.features.rdf_profiles import EntityProfiles, Fit, kind_of
from semanta.resolution.features.record_profiles import Profile
from semanta.resolution.matching.link_to_rdf import Basis, RecordMatch

_ENTITY = "entity"
_MOST_COMPARED = 8


@dataclass(eq=False, slots=True)
class Cluster:
    """Its marks must not conflict with those of one that joins."""

    profiles: list[Profile]
    marks: Marks
    tags: frozenset[str]
    entity: int | None = None
    in_doubt: bool = False
    """It may be any of several known namesakes, so its name cannot join it to other records."""
    declined: frozenset[Target] = frozenset()
    """The known entities that its name was not enough for."""
    rejected: frozenset[Target] = frozenset()
    """What the user has said that it is not."""


class Clusters:
    def __init__(
        self,
        profiles: dict[int, Profile],
        matches: dict[Profile, RecordMatch],
        known: EntityProfiles,
        verdicts: Verdicts,
    ) -> None:
        self._profiles, self._known = profiles, known
        self._of_tag = cache(lambda tag: (frozenset([tag]), key(kind_of(tag))))
        self.of = {each: self._alone(each, matches.get(each)) for each in profiles.values()}
        for record in verdicts.records():
            self.of[profiles[record]].rejected = frozenset(verdicts.rejected_for(record))
        self.reasons: dict[Profile, tuple[Basis, int]] = {}
        """For each record that joined others: on what basis, and by which field."""
        self.possible: list[tuple[Profile, Profile]] = []
        """A record, and one that may describe the same thing."""

    def _alone(self, profile: Profile, match: RecordMatch | None) -> Cluster:
        marks, (tags, kind) = profile.marks.copy(), self._of_tag(profile.tag)
        if profile.local_id is not None:  # two ids in one list may only number its rows
            marks[f"{SOFT}id in {profile.document}"] = frozenset([profile.local_id ^ kind])
        cluster = Cluster([profile], marks, tags)
        if match and match.entity is not None:
            known = self._known.identifiers(match.entity)
            cluster.marks = {**known, **marks, _ENTITY: frozenset([match.entity])}
        elif match:
            cluster.in_doubt = match.is_near
            cluster.declined = frozenset(Target("term", node) for node in match.declined)
        cluster.entity = match.entity if match else None
        return cluster

    def records(self, profile: Profile) -> list[int]:
        """Enough of its cluster's records to compare another with."""
        return [each.record for each in self.of[profile].profiles[:_MOST_COMPARED]]

    def is_among(self, cluster: Cluster, targets: frozenset[Target]) -> bool:
        return bool(targets) and (
            (cluster.entity is not None and Target("term", cluster.entity) in targets)
            or any(
                t.kind == "record" and self.of[self._profiles[t.number]] is cluster for t in targets
            )
        )

    def are_kept_apart(self, one: Cluster, other: Cluster) -> bool:
        return self.is_among(one, other.rejected) or self.is_among(other, one.rejected)

    def join(self, one: Profile, other: Profile, basis: Basis, rows: tuple[int, int]) -> None:
        small, large = self.of[one], self.of[other]
        if small is large or (
            small.entity is not None and large.entity not in (None, small.entity)
        ):
            return
        if (small.rejected or large.rejected) and self.are_kept_apart(small, large):
            return
        if len(small.profiles) > len(large.profiles):
            small, large = large, small
        if one not in self.reasons:
            self.reasons[one] = basis, rows[0]
        self.reasons.setdefault(other, (basis, rows[1]))
        large.profiles += small.profiles
        if small.entity is not None:
            large.entity = small.entity
        if small.tags is not large.tags:
            large.tags |= small.tags
        large.in_doubt = large.in_doubt or small.in_doubt
        if small.declined or small.rejected:
            large.declined |= small.declined
            large.rejected |= small.rejected
        add_marks(large.marks, small.marks)
        for profile in small.profiles:
            self.of[profile] = large

    def may_be_one(self, profile: Profile, other: Profile) -> bool:
        apart = profile.document == other.document and profile.tag != other.tag
        clash = self._known.fit_of_tags(profile.tag, other.tag) == Fit.CLASH
        return not (apart or clash or conflict(self.of[profile].marks, self.of[other].marks))

    def doubts(self) -> list[tuple[Profile, Profile]]:
        """The possible matches that still stand."""
        return [
            (one, other)
            for one, other in dict.fromkeys(self.possible)
            if self.of[one] is not self.of[other]
            and not self.are_kept_apart(self.of[one], self.of[other])
        ]
