"""Records that are taken for one thing, and what keeps two such groups apart."""

from dataclasses import dataclass, field

from semanta.index.recognition.known import Fit, Known, kind_of
from semanta.index.recognition.marks import SOFT, add_marks, conflict
from semanta.index.recognition.matching import Basis, Match
from semanta.index.recognition.profiles import Profile
from semanta.index.recognition.verdicts import Target, Verdicts
from semanta.model.words import key

_ENTITY = "entity"
_MOST_COMPARED = 8


@dataclass(eq=False, slots=True)
class Cluster:
    """Its marks must not conflict with those of one that joins."""

    profiles: list[Profile]
    marks: dict[str, set[int]]
    tags: set[str]
    in_doubt: bool = False
    """It may be any of several known namesakes, so its name cannot join it to other records."""
    declined: set[Target] = field(default_factory=set)
    """The known entities that its name was not enough for."""
    rejected: set[Target] = field(default_factory=set)
    """What the user has said that it is not."""

    @property
    def entity(self) -> int | None:
        return next(iter(self.marks[_ENTITY])) if _ENTITY in self.marks else None


class Clusters:
    def __init__(
        self,
        profiles: dict[int, Profile],
        matches: dict[Profile, Match],
        known: Known,
        verdicts: Verdicts,
    ) -> None:
        self._profiles, self._known = profiles, known
        self.of = {
            profile: self._alone(profile, matches.get(profile), verdicts.rejected_for(record))
            for record, profile in profiles.items()
        }
        self.reasons: dict[Profile, tuple[Basis, int]] = {}
        """For each record that joined others: on what basis, and by which field."""
        self.possible: list[tuple[Profile, Profile]] = []
        """A record, and one that may describe the same thing."""

    def _alone(self, profile: Profile, match: Match | None, rejected: set[Target]) -> Cluster:
        marks = {scheme: set(keys) for scheme, keys in profile.marks.items()}
        if profile.local_id is not None:  # two ids in one list may only number its rows
            marks[f"{SOFT}id in {profile.document}"] = {
                profile.local_id ^ key(kind_of(profile.tag))
            }
        cluster = Cluster([profile], marks, {profile.tag}, rejected=set(rejected))
        if match and match.entity is not None:
            known = self._known.identifiers(match.entity)
            cluster.marks = {**known, **marks, _ENTITY: {match.entity}}
        elif match:
            cluster.in_doubt = match.is_near
            cluster.declined = {Target("term", node) for node in match.declined}
        return cluster

    def records(self, profile: Profile) -> list[int]:
        """Enough of its cluster's records to compare another with."""
        return [each.record for each in self.of[profile].profiles[:_MOST_COMPARED]]

    def is_among(self, cluster: Cluster, targets: set[Target]) -> bool:
        return bool(targets) and (
            (cluster.entity is not None and Target("term", cluster.entity) in targets)
            or any(
                t.kind == "record" and self.of[self._profiles[t.number]] is cluster for t in targets
            )
        )

    def are_kept_apart(self, one: Cluster, other: Cluster) -> bool:
        return self.is_among(one, other.rejected) or self.is_among(other, one.rejected)

    def join(self, one: Profile, other: Profile, basis: Basis, rows: tuple[int, int]) -> None:
        small, large = sorted((self.of[one], self.of[other]), key=lambda each: len(each.profiles))
        are_two = None not in (small.entity, large.entity) and small.entity != large.entity
        if small is large or are_two or self.are_kept_apart(small, large):
            return
        for profile, row in zip((one, other), rows, strict=True):
            self.reasons.setdefault(profile, (basis, row))
        large.profiles += small.profiles
        large.tags |= small.tags
        large.in_doubt = large.in_doubt or small.in_doubt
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
