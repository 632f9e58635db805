"""Which entity of the ontologies a record describes: by IRI, then identifier, then whole name."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from enum import IntEnum

from semanta.index.recognition.known import Fit, Known
from semanta.index.recognition.profiles import (
    Identifier,
    Profile,
    Profiles,
    conflict,
    could_be_one,
    kind_of,
    share_a_word,
)
from semanta.index.schema import TermKind
from semanta.model.words import words

MOST_CANDIDATES = 100
"""A name with more namesakes than this points to none of them."""

# In a list of many names of which few are known, a one-word match is likely a coincidence.
_LONG_LIST = 8
_FEW_KNOWN = 0.25


class Basis(IntEnum):
    """Why a record is taken for the node that it is part of, from the surest down."""

    STRUCTURE = 0
    """It is the only record of its node."""
    IRI = 1
    IDENTIFIER = 2
    NAME = 3
    NAME_AND_TAG = 4
    NAME_AND_FIELDS = 5


@dataclass(frozen=True)
class Match:
    """One entity for certain, or any number of possible ones."""

    candidates: tuple[int, ...]
    certain: bool
    basis: Basis
    field: int

    @property
    def entity(self) -> int | None:
        return self.candidates[0] if self.certain else None


def match_records(profiles: Profiles, known: Known) -> dict[Profile, Match]:
    if not len(known.ontologies.statements):
        return {}
    matcher = _Matcher(profiles, known)
    matches = {p: match for p in profiles.of.values() if (match := matcher.match(p))}
    matcher.keep_apart(matches)
    return matches


def best_supported(known: Known, candidates: Collection[int], context: set[int]) -> int | None:
    """The one namesake that the record's other fields clearly favour, if there is one."""
    support = sorted(
        ((known.context(node) & context, node) for node in candidates), key=lambda s: -len(s[0])
    )
    best, winner = support[0]
    clear = all(other < best or len(other) + 2 <= len(best) for other, _ in support[1:])
    return winner if best and clear else None


def holder_of(known: Known, key: int, scheme: str, distinctive: bool) -> int | None:
    """The only entity with this identifier. One that could be a coincidence needs its scheme."""
    by_scheme = known.identified_by(key)
    holders = by_scheme.get(scheme, set())
    if not holders and distinctive:
        holders = holders.union(*by_scheme.values())
    return next(iter(holders)) if len(holders) == 1 else None


class _Matcher:
    def __init__(self, profiles: Profiles, known: Known) -> None:
        self._profiles = profiles
        self._known = known
        names: dict[str, dict[int, bool]] = defaultdict(dict)
        for profile in profiles.of.values():
            for name in profile.names[:1]:
                names[profile.tag][name.key] = bool(known.called(name.key))
        self._mostly_unknown = {
            tag
            for tag, found in names.items()
            if len(found) >= _LONG_LIST and sum(found.values()) < _FEW_KNOWN * len(found)
        }

    def match(self, profile: Profile) -> Match | None:
        return self._by_iri(profile) or self._by_identifier(profile) or self._by_name(profile)

    def _by_iri(self, profile: Profile) -> Match | None:
        ontologies = self._known.ontologies
        for row in profile.iri_fields:
            key = int(self._profiles.documents.fields.iri_key[row])
            for term in ontologies.statements.terms.lookup[key].tolist():
                node = int(ontologies.statements.node_of[term])
                if ontologies.schema.kind_of(node) != TermKind.PROPERTY:
                    return Match((node,), True, Basis.IRI, row)
        return None

    def _by_identifier(self, profile: Profile) -> Match | None:
        held = {}
        for each in profile.identifiers:
            if each.distinctive or not each.generic or profile.names:
                node = holder_of(self._known, each.key, each.scheme, each.distinctive)
                if node is not None:
                    held[node] = each
        fitting = [
            Match((node,), True, Basis.IDENTIFIER, each.field)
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

    def _by_name(self, profile: Profile, taken: Collection[int] = ()) -> Match | None:
        known = self._known
        named: dict[int, int] = {}
        for number, name in enumerate(profile.names):
            for node in known.called(name.key):
                if node not in taken and not conflict(profile.marks, known.identifiers(node)):
                    named.setdefault(node, number)
        if not named:
            return None
        fit = max(known.fit(profile.tag, node) for node in named)
        candidates = tuple(node for node in named if known.fit(profile.tag, node) == fit)
        if len(candidates) > MOST_CANDIDATES:
            return None
        name = profile.names[named[candidates[0]]]
        weak = fit == Fit.OPEN and profile.tag in self._mostly_unknown and len(words(name.text)) < 2
        if len(candidates) == 1 and fit >= Fit.OPEN and not weak:
            basis = Basis.NAME_AND_TAG if fit == Fit.AGREES else Basis.NAME
            return Match(candidates, True, basis, name.field)
        if fit >= Fit.COUSIN:
            context = self._profiles.context(profile.record) - {name.key}
            if (winner := best_supported(known, candidates, context)) is not None:
                return Match(
                    (winner,), True, Basis.NAME_AND_FIELDS, profile.names[named[winner]].field
                )
        return Match(candidates, False, Basis.NAME, name.field)

    def keep_apart(self, matches: dict[Profile, Match]) -> None:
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
            namesakes = (node for name in profile.names for node in self._known.called(name.key))
            taken = {
                node
                for node in namesakes
                if owned.get(node, kind) != kind and self._known.fit(profile.tag, node) < Fit.AGREES
            }
            if not taken.isdisjoint(matches[profile].candidates):
                del matches[profile]
                if second := self._by_name(profile, taken):
                    matches[profile] = second
        self._settle_rivals(matches, [profile for profile in by_name if profile in matches])

    def _settle_rivals(self, matches: dict[Profile, Match], by_name: list[Profile]) -> None:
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
            support = [len(known_context & self._profiles.context(p.record)) for p in claimants]
            open_contest = len({p.local_id for p in claimants}) == rivals[claimed]
            for profile, score in zip(claimants, support, strict=True):
                if not (open_contest and score == max(support) and support.count(score) == 1):
                    matches[profile] = Match((entity,), False, Basis.NAME, matches[profile].field)
