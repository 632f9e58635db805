"""What a record's other fields say for and against its being some entity."""

from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from semanta.resolution.features.conflicts import add_marks, conflict
from semanta.resolution.features.context import Context
from semanta.resolution.features.rdf_profiles import Claims, EntityProfiles
from semanta.resolution.features.record_profiles import Profiles
from semanta.resolution.matching.disambiguate import Weight

# Nobody says which fields are lasting traits, so that is learnt from the plain matches.
_LEAST_SAMPLES = 8
_STEADY = 0.8
_UNSTEADY = 0.5
_MOST_RECORDS = 20


class FieldComparer:
    def __init__(self, profiles: Profiles, known: EntityProfiles) -> None:
        self._profiles, self._known = profiles, known
        self.context = Context(profiles)
        self._steady: set[tuple[str, str]] = set()
        self._unsteady: set[tuple[str, str]] = set()
        self._tags_with_steady: set[str] = set()
        self._is_comparable = cache(known.is_value_of)

    def learn(self, plain_matches: Iterable[tuple[int, int]]) -> None:
        """From records, each with the only entity of its name: which fields nearly always agree."""
        compared: Counter[tuple[str, str]] = Counter()
        agreed: Counter[tuple[str, str]] = Counter()
        for record, node in plain_matches:
            tag, theirs = self.context.tag(record), self._known.claims(node)
            for name, keys in self.context.claims(record).items():
                if name in theirs:
                    compared[tag, name] += 1
                    agreed[tag, name] += not keys.isdisjoint(theirs[name])
        shares = {at: agreed[at] / n for at, n in compared.items() if n >= _LEAST_SAMPLES}
        self._steady = {at for at, share in shares.items() if share >= _STEADY}
        self._unsteady = {at for at, share in shares.items() if share < _UNSTEADY}
        self._tags_with_steady = {tag for tag, _ in self._steady}

    def is_contradicted(self, record: int, node: int) -> bool:
        tag, marks = self.context.tag(record), self._profiles.of[record].marks
        if marks and conflict(marks, self._known.identifiers(node), soft=True):
            return True
        return tag in self._tags_with_steady and any(
            (tag, name) in self._steady
            for name in self._differing(record, self._known.claims(node))
        )

    def _differing(self, record: int, theirs: Claims) -> list[str]:
        tag = self.context.tag(record)
        return [
            name
            for name, keys in self.context.claims(record).items()
            if name in theirs
            and keys.isdisjoint(theirs[name])
            and (tag, name) not in self._unsteady
        ]

    def against_entity(self, record: int, node: int) -> Weight:
        """A "D" does not differ from "Democrat": a value counts only if some entity has it."""
        own = self.context.claims(record)
        differing = [
            name
            for name in self._differing(record, self._known.claims(node))
            if any(self._is_comparable(name, key) for key in own[name])
        ]
        agreeing = self._known.context(node) & self.context.keys(record)
        telling = self.context.without_kinds(agreeing, record)
        return Weight(agreeing, len(telling), len(differing), self.is_contradicted(record, node))

    def against_records(self, record: int, others: Sequence[int]) -> Weight:
        context, parent = self.context, self.context.parent(record)
        theirs: Claims = {}
        own, agreeing, is_listed_with = context.keys(record), frozenset[int](), False
        for other in others:
            add_marks(theirs, context.claims(other))
            agreeing |= own & context.keys(other)
            is_listed_with = is_listed_with or context.parent(other) == parent
        # Two entries of one list have that list in common, and are no likelier one for it.
        if is_listed_with:
            agreeing -= context.name_keys(parent)
        telling = context.without_kinds(agreeing, record)
        return Weight(agreeing, len(telling), len(self._differing(record, theirs)), False)

    def as_named_in(self, record: int, node: int, records: Sequence[int], name: int) -> Weight:
        """For an entity that a record only names. Their fields are about different things."""
        around = (self.context.keys(record) | self.context.name_keys(record)) - {name}
        theirs = [self.context.keys(other) for other in records[:_MOST_RECORDS] if other != record]
        if self._known.has(node):
            theirs.append(self._known.context(node))
        agreeing = frozenset().union(*(around & each for each in theirs))
        return Weight(agreeing, len(self.context.without_kinds(agreeing, record)), 0, False)
