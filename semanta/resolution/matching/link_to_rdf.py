"""Which entity of the ontologies a record describes: by IRI, then identifier, then name."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum
from functools import partial

from semanta.base.names.compare import Similarity
from semanta.base.names.parser import read_name
from semanta.base.text.field_roles import NAME_PARTS, Role
from semanta.base.text.normalize import words
from semanta.resolution.features.conflicts import conflict
from semanta.resolution.features.decisions import Target, Verdicts
from semanta.resolution.features.rdf_profiles import EntityProfiles, Fit, kind_of
from semanta.resolution.features.record_profiles import (
    Identifier,
    Profile,
    Profiles,
    RecordName,
    could_be_one,
    share_a_word,
)
from semanta.resolution.matching.compare_fields import FieldComparer
from semanta.resolution.matching.disambiguate import Option, choose
from semanta.store.rdf.schema import TermKind

# In a list of many names of which few are known, a one-word match is likely a coincidence.
_LONG_LIST = 8
_FEW_KNOWN = 0.25
_MOST_SAMPLES = 200


class Basis(IntEnum):
    """Why a record is taken for the node that it is part of, from the surest down."""

    STRUCTURE = 0
    """It is the only record of its node."""
    CONFIRMED = 1
    IRI = 2
    IDENTIFIER = 3
    NAME = 4
    NAME_AND_TAG = 5
    NAME_AND_FIELDS = 6


@dataclass(frozen=True)
class RecordMatch:
    """One entity for certain, or any number of possible ones."""

    candidates: tuple[int, ...]
    certain: bool
    basis: Basis
    field: int
    declined: frozenset[int] = frozenset()
    """The entities with a like name that it was not taken for."""
    is_near: bool = True
    """Whether a candidate has the same name, or a close one."""

    @property
    def entity(self) -> int | None:
        return self.candidates[0] if self.certain else None


def match_records(
    profiles: Profiles, known: EntityProfiles, comparer: FieldComparer, verdicts: Verdicts
) -> dict[Profile, RecordMatch]:
    if not len(known.ontologies.statements):
        return {}
    matcher = _Matcher(profiles, known, comparer, verdicts)
    matches = {p: match for p in profiles.of.values() if (match := matcher.match(p))}
    matcher.keep_apart(matches)
    return matches


def holder_of(known: EntityProfiles, key: int, scheme: str, distinctive: bool) -> int | None:
    """The only entity with this identifier. One that could be a coincidence needs its scheme."""
    by_scheme = known.identified_by(key)
    holders = by_scheme.get(scheme, set())
    if not holders and distinctive:
        holders = holders.union(*by_scheme.values())
    return next(iter(holders)) if len(holders) == 1 else None


class _Matcher:
    def __init__(
        self, profiles: Profiles, known: EntityProfiles, comparer: FieldComparer, verdicts: Verdicts
    ):
        self._profiles, self._known = profiles, known
        self._comparer, self._verdicts = comparer, verdicts
        names: dict[str, dict[int, bool]] = defaultdict(dict)
        samples: dict[str, dict[int, int]] = defaultdict(dict)
        for profile in profiles.of.values():
            for name in profile.names[:1]:
                names[profile.tag][name.key] = bool(known.called(name.key))
            if profile.names and len(samples[profile.tag]) < _MOST_SAMPLES:
                same = [
                    n for n, (like, _) in self._named(profile).items() if like == Similarity.SAME
                ]
                if len(same) == 1 and known.fit(profile.tag, same[0]) >= Fit.OPEN:
                    samples[profile.tag].setdefault(same[0], profile.record)
        comparer.learn((record, node) for each in samples.values() for node, record in each.items())
        self._mostly_unknown = {
            tag
            for tag, found in names.items()
            if len(found) >= _LONG_LIST and sum(found.values()) < _FEW_KNOWN * len(found)
        }

    def match(self, profile: Profile) -> RecordMatch | None:
        if target := self._verdicts.confirmed_as(profile.record):
            is_known = target.kind == "term"
            return RecordMatch((target.number,), True, Basis.CONFIRMED, -1) if is_known else None
        match = self._by_iri(profile) or self._by_identifier(profile)
        if match and Target("term", match.candidates[0]) in self._verdicts.rejected_for(
            profile.record
        ):
            match = None
        return match or self._by_name(profile)

    def _by_iri(self, profile: Profile) -> RecordMatch | None:
        ontologies = self._known.ontologies
        for row in profile.iri_fields:
            key = int(self._profiles.documents.fields.iri_key[row])
            for term in ontologies.statements.terms.lookup[key].tolist():
                node = int(ontologies.statements.node_of[term])
                if ontologies.schema.kind_of(node) != TermKind.PROPERTY:
                    return RecordMatch((node,), True, Basis.IRI, row)
        return None

    def _by_identifier(self, profile: Profile) -> RecordMatch | None:
        held = {}
        for each in profile.identifiers:
            if each.distinctive or not each.generic or profile.names:
                node = holder_of(self._known, each.key, each.scheme, each.distinctive)
                if node is not None:
                    held[node] = each
        fitting = [
            RecordMatch((node,), True, Basis.IDENTIFIER, each.field)
            for node, each in held.items()
            if self._is_self(profile, each, node, alone=len(held) == 1)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def _is_self(self, profile: Profile, identifier: Identifier, node: int, alone: bool) -> bool:
        """Whether the record is the identified entity, rather than something that refers to it."""
        known = self._known
        fit, names = known.fit(profile.tag, node), known.stated_names(node)
        if conflict(profile.marks, known.identifiers(node)) and not identifier.own:
            return False
        if profile.names and names:
            if could_be_one(profile.name_texts, names):
                return fit != Fit.CLASH or identifier.own or identifier.lifelong
            if identifier.generic and not identifier.distinctive:
                return False
            if identifier.lifelong and fit >= Fit.OPEN and share_a_word(profile.name_texts, names):
                return True
            # A company may have been renamed; but <company><parentNumber> is another company.
            same_scheme = identifier.scheme in known.identifiers(node)
            return fit == Fit.AGREES and (identifier.own or same_scheme)
        if fit < Fit.OPEN or identifier.own:
            return fit >= Fit.OPEN and (identifier.distinctive or not identifier.generic)
        if identifier.scheme not in known.identifiers(node):
            return False
        has_own_id = any(each.own for each in profile.identifiers)
        return alone and (fit == Fit.AGREES or (identifier.lifelong and not has_own_id))

    def _named(self, profile: Profile) -> dict[int, tuple[Similarity, RecordName]]:
        """The entities with a name like one of the record's, and the best such name."""
        named: dict[int, tuple[Similarity, RecordName]] = {}
        for name in profile.spellings:
            alike = (
                {} if name.role == Role.TITLE else self._known.named_like(name.text, profile.sort)
            )
            for node, like in (
                dict.fromkeys(self._known.called(name.key), Similarity.SAME) | alike
            ).items():
                if node not in named or like > named[node][0]:
                    named[node] = like, name
        return named

    def _by_name(self, profile: Profile, taken: Collection[int] = ()) -> RecordMatch | None:
        known, record, named = self._known, profile.record, self._named(profile)
        if not named:
            return None
        rejected = self._verdicts.rejected_for(record)
        options = [
            Option(node, like, known.fit(profile.tag, node))
            for node, (like, _) in named.items()
            if node not in taken and Target("term", node) not in rejected
            if not conflict(profile.marks, known.identifiers(node))
        ]
        name = max(named.values(), key=lambda each: each[0])[1]
        is_weak = len(words(name.text)) < 2 and (
            profile.tag in self._mostly_unknown or name.role in NAME_PARTS
        )
        choice = choose(
            options,
            partial(self._comparer.against_entity, record),
            partial(self._comparer.is_contradicted, record),
            is_common=known.ontologies.names.is_common(read_name(name.text)),
            least_fit=Fit.AGREES if is_weak else Fit.OPEN,
        )
        if winner := choice.winner:
            basis = Basis.NAME_AND_TAG if winner.fit == Fit.AGREES else Basis.NAME
            basis = Basis.NAME_AND_FIELDS if choice.by_fields else basis
            return RecordMatch((winner.node,), True, basis, named[winner.node][1].field)
        candidates = tuple(option.node for option in choice.doubts)
        is_near = any(option.similarity >= Similarity.CLOSE for option in choice.doubts)
        return RecordMatch(candidates, False, Basis.NAME, name.field, frozenset(named), is_near)

    def keep_apart(self, matches: dict[Profile, RecordMatch]) -> None:
        """A document that gives two records different ids says that they are different things."""
        owners: dict[int, dict[int, str]] = defaultdict(dict)
        for profile, match in matches.items():
            if profile.local_id is not None and (entity := match.entity) is not None:
                sure = (
                    match.basis < Basis.NAME or self._known.fit(profile.tag, entity) == Fit.AGREES
                )
                if sure:
                    owners[profile.document][entity] = kind_of(profile.tag)
        by_name = [
            p for p, m in matches.items() if p.local_id is not None and m.basis >= Basis.NAME
        ]
        # The airport that is named after a listed city is not that city.
        for profile in by_name:
            owned, kind = owners[profile.document], kind_of(profile.tag)
            taken = {
                node
                for node in self._named(profile)
                if owned.get(node, kind) != kind and self._known.fit(profile.tag, node) < Fit.AGREES
            }
            if not taken.isdisjoint(matches[profile].candidates):
                del matches[profile]
                if second := self._by_name(profile, taken):
                    matches[profile] = second
        self._settle_rivals(matches, [profile for profile in by_name if profile in matches])

    def _settle_rivals(self, matches: dict[Profile, RecordMatch], by_name: list[Profile]) -> None:
        """Of two listed people with one name, at most one is the known person."""

        def claim(profile: Profile, entity: int) -> tuple[int, int, str]:
            # An entity that is both a city and a province may be listed once as each.
            agrees = self._known.fit(profile.tag, entity) == Fit.AGREES
            return profile.document, entity, kind_of(profile.tag) if agrees else ""

        claims = {
            (claim(profile, match.entity), profile.local_id)
            for profile, match in matches.items()
            if match.entity is not None and profile.local_id is not None
        }
        rivals = Counter(each for each, _ in claims)
        contested: dict[tuple[int, int, str], list[Profile]] = defaultdict(list)
        for profile in by_name:
            entity = matches[profile].entity
            if entity is not None and rivals[claim(profile, entity)] > 1:
                contested[claim(profile, entity)].append(profile)
        for claimed, claimants in contested.items():
            entity = claimed[1]
            known_context = self._known.context(entity)
            support = [
                (
                    self._named(p)[entity][0],
                    len(known_context & self._comparer.context.keys(p.record)),
                )
                for p in claimants
            ]
            open_contest = len({p.local_id for p in claimants}) == rivals[claimed]
            for profile, score in zip(claimants, support, strict=True):
                if not (open_contest and score == max(support) and support.count(score) == 1):
                    matches[profile] = RecordMatch(
                        (entity,), False, Basis.NAME, matches[profile].field
                    )
