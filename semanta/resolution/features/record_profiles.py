"""What each record says about who or what it is."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints, run_starts
from semanta.base.arrays.map_unique import among, flagged
from semanta.base.names.compare import fullest
from semanta.base.names.parser import ReadName, Sort, read_name, sort_of_tag
from semanta.base.names.wordlists import LEGAL_FORMS, LINKING_WORDS, ORGANISATIONS
from semanta.base.text.field_roles import (
    GENERIC_IDS,
    IRI_FIELDS,
    NAME_PARTS,
    Role,
    is_lifelong_id,
    is_own_id,
    is_register,
    scheme_of,
)
from semanta.base.text.normalize import fold, tag_words, words
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.extract import Trait
from semanta.ingest.records.string_pool import taken
from semanta.resolution.features.conflicts import Marks, add_marks, of_birth, of_sex
from semanta.resolution.features.nearby_identifiers import nearby_identifiers
from semanta.resolution.features.rdf_profiles import EntityProfiles, kind_of
from semanta.store.documents.tables import Documents

_COMPANY_FORMS = LINKING_WORDS | set(LEGAL_FORMS)
# A scheme under which more records than this share an id with a stranger identifies nobody.
_MOST_SHARED = 0.2
_REMEMBERED = 20_000
_SEX_FIELDS = ("gender", "sex", "title", "salutation", "honorific")
# Plain numbers, since flags are slow in a loop.
_ID, _DECLARED, _DISTINCTIVE = map(int, (Trait.ID, Trait.DECLARED, Trait.DISTINCTIVE))
_BIRTH_DATE = int(Role.BIRTH_DATE)


class RecordName(NamedTuple):
    key: int
    text: str
    role: Role
    field: int
    read: ReadName


class Identifier(NamedTuple):
    scheme: str
    key: int
    field: int
    distinctive: bool
    generic: bool
    """A bare `id`, which may mean nothing outside its document."""
    own: bool
    """Plainly the record's own, rather than perhaps a reference to something else."""
    lifelong: bool
    classifies: bool = False
    """A `code`, which may well say what sort of thing the record is, as an `actionCode` does."""
    declared: bool = False
    """The settings say that it identifies the record, in whatever document."""


@dataclass(slots=True, eq=False)
class Profile:
    record: int
    document: int
    tag: str
    names: tuple[RecordName, ...]
    name_texts: tuple[str, ...]
    spellings: tuple[RecordName, ...]
    """The names that are not mere short forms of another of them."""
    sort: Sort
    marks: Marks
    identifiers: tuple[Identifier, ...] = ()
    iri_fields: tuple[int, ...] = ()
    local_id: int | None = None


def share_a_word(names: tuple[str, ...], others: tuple[str, ...]) -> bool:
    def telling(texts: tuple[str, ...]) -> set[str]:
        return {word for text in texts for word in words(text) if len(word) > 1} - _COMPANY_FORMS

    return not telling(names).isdisjoint(telling(others))


@lru_cache(_REMEMBERED)
def could_be_one(names: tuple[str, ...], others: tuple[str, ...]) -> bool:
    """Whether each word of a name begins, or is begun by, a word of one of the others.

    >>> [could_be_one(("Chris Lund",), (name,)) for name in ("LUND, Christopher A.", "Bo Lund")]
    [True, False]
    """
    for name in names:
        for other in others:
            few, many = sorted(
                (set(words(text)) - _COMPANY_FORMS for text in (name, other)), key=len
            )
            if all(any(a.startswith(b) or b.startswith(a) for b in many) for a in few):
                return True
    return False


def _sort_by_names(names: tuple[RecordName, ...]) -> Sort:
    for name in names:
        if name.role in NAME_PARTS and " " in name.text:
            return Sort.OPEN if names[0].read.looks_impersonal else Sort.PERSON
    return Sort.OPEN


def _spellings(names: tuple[RecordName, ...], sort: Sort) -> tuple[RecordName, ...]:
    # An alias with one more word does not make the proper name a short form.
    kept = fullest(tuple(name.read for name in names if name.role != Role.ALIAS), sort)
    return tuple(name for name in names if name.role == Role.ALIAS or name.read in kept)


class Profiles:
    """The profiles of the records that have a name, an identifier or an IRI."""

    def __init__(self, documents: Documents, known: EntityProfiles, decided: set[int]) -> None:
        """`decided` records get one anyway."""
        self.documents = documents
        self.symbols = documents.symbols.tolist()
        ordered = np.sort(documents.fields.value_key)
        self.repeated_values = distinct(ordered[1:][ordered[1:] == ordered[:-1]])
        """The keys of the values that more than one field has."""
        del ordered
        # By roots, since several documents that were run together in one file are not one.
        self._document_of = ints(np.cumsum(documents.parent_records() < 0) - 1)
        self.of: dict[int, Profile] = {}
        self._read_names()
        self._read_identifiers(known, decided)
        self._read_nearby()
        for record in decided:
            self._profile(record)
        self.of = {record: self.of[record] for record in sorted(self.of)}
        self._drop_shared_schemes()
        alone = cache(lambda scheme, key: {scheme: frozenset([key])})
        for profile in self.of.values():
            for each in profile.identifiers:
                if each.lifelong and not each.generic:
                    add_marks(profile.marks, alone(each.scheme, each.key))

    def _profile(self, record: int) -> Profile:
        if record not in self.of:
            tag = self.symbols[self.documents.record_tag[record]]
            document = self._document_of.item(record)
            self.of[record] = Profile(record, document, tag, (), (), (), Sort.OPEN, {})
        return self.of[record]

    def _read_names(self) -> None:
        names, texts = self.documents.names, self.documents.names.text.tolist()
        # Each name is read once, however many there are, and its bearers share the outcome.
        readings = {text: (text, read_name(text)) for text in dict.fromkeys(texts)}
        texts = [readings[text][0] for text in texts]
        roles = map(tuple(Role).__getitem__, self.documents.fields.role[names.field].tolist())
        reads = [readings[text][1] for text in texts]
        columns = zip(names.key.tolist(), texts, roles, names.field.tolist(), reads, strict=True)
        listed, written = tuple(map(RecordName._make, columns)), tuple(texts)
        starts = run_starts(names.record)
        records = names.record[starts]
        for record, document, symbol, (start, end) in zip(
            records.tolist(),
            self._document_of[records].tolist(),
            self.documents.record_tag[records].tolist(),
            pairwise([*starts.tolist(), len(listed)]),
            strict=True,
        ):
            own, tag = listed[start:end], self.symbols[symbol]
            sort, sex = sort_of_tag(tag) or _sort_by_names(own), own[0].read.sex
            spellings = own if len(own) == 1 else _spellings(own, sort)
            marks = dict(of_sex(sex)) if sex else {}
            self.of[record] = Profile(
                record, document, tag, own, written[start:end], spellings, sort, marks
            )

    def _read_identifiers(self, known: EntityProfiles, decided: set[int]) -> None:
        fields, schemes = self.documents.fields, known.schemes()
        kinds = {kind_of(self.symbols[tag]) for tag in distinct(self.documents.record_tag).tolist()}
        holds_iri = np.array(
            ["".join(tag_words(symbol)) in IRI_FIELDS | GENERIC_IDS for symbol in self.symbols]
        )
        is_iri = holds_iri[fields.name] & (fields.iri_key != 0)
        is_id = fields.traits & Trait.ID > 0
        wanted = is_iri | is_id | np.isin(fields.role, (Role.IDENTIFIER, Role.BIRTH_DATE))
        # A field called `bioguide` is an identifier where something has a `bioguideId`.
        identifying = distinct(fields.name[fields.role == Role.IDENTIFIER]).tolist()
        schemes = (schemes | {scheme_of(self.symbols[name]) for name in identifying}) - kinds - {""}
        names_a_scheme = np.array([scheme_of(symbol) in schemes for symbol in self.symbols])
        is_code = (
            fields.traits & (Trait.DISTINCTIVE | Trait.JOINS) == Trait.DISTINCTIVE | Trait.JOINS
        )
        wanted |= names_a_scheme[fields.name] & (fields.role == Role.PLAIN) & is_code
        wanted &= is_id | (fields.traits & Trait.PLACEHOLDER == 0)
        wanted &= is_id | (fields.traits & (Trait.OWN | Trait.REFERENCE) == Trait.OWN)

        @cache
        def read_scheme(name: str, tag: str) -> tuple[str, bool, bool, bool, bool]:
            scheme, own = scheme_of(name, tag), is_own_id(name, tag)
            own |= scheme == kind_of(tag)
            # <payment><accountId> is the id of an account, where there are accounts.
            lifelong = own or (is_lifelong_id(name) and scheme not in kinds)
            whole = "".join(tag_words(name))
            return scheme, whole in GENERIC_IDS, own, lifelong, whole.endswith("code")

        rows = self._without_lone_ids(np.flatnonzero(wanted), is_id & ~is_iri, known, decided)
        dated = rows[(fields.role[rows] == Role.BIRTH_DATE) & ~is_iri[rows]]
        births = iter(taken(fields.text, dated).tolist())
        columns = (fields.record, fields.name, fields.role, fields.traits, fields.value_key, is_iri)
        for row, record, name, role, traits, key, has_iri in zip(
            rows.tolist(), *(column[rows].tolist() for column in columns), strict=True
        ):
            profile = self.of.get(record) or self._profile(record)
            distinctive = traits & _DISTINCTIVE > 0
            if traits & _ID and profile.local_id is None:
                profile.local_id = key
            if has_iri:
                profile.iri_fields += (row,)
                key = int(fields.iri_key[row])
                profile.identifiers += (Identifier("iri", key, row, True, True, True, True),)
            elif role == _BIRTH_DATE:
                add_marks(profile.marks, of_birth(next(births)))
            elif traits & _DECLARED:
                scheme = scheme_of(self.symbols[name], profile.tag)
                declared = Identifier(scheme, key, row, distinctive, False, True, True)
                profile.identifiers += (declared._replace(declared=True),)
            else:
                scheme, generic, own, lifelong, classifies = read_scheme(
                    self.symbols[name], profile.tag
                )
                if scheme in ORGANISATIONS and profile.names and profile.names[0].read.legal_form:
                    lifelong = True  # a company's company number
                found = (scheme, key, row, distinctive, generic, own, lifelong, classifies, False)
                profile.identifiers += (Identifier._make(found),)

    def _without_lone_ids(
        self, rows: Array, is_id: Array, known: EntityProfiles, decided: set[int]
    ) -> Array:
        """A record that has only an id, which stands nowhere else, can be nothing but itself."""
        fields, count = self.documents.fields, self.documents.record_count
        records, keys = fields.record[rows], fields.value_key[rows]
        matters = ~is_id[rows] | among(keys, self.repeated_values)
        matters |= among(keys, known.ontologies.literals.by_key.keys)
        kept = flagged(records[matters], count) | self.documents.named_records()
        kept[list(decided)] = True
        found: Array = rows[kept[records]]
        return found

    def _read_nearby(self) -> None:
        fields, is_named = self.documents.fields, self.documents.named_records()
        for record, row, scheme in nearby_identifiers(self.documents, is_named):
            found = Identifier(scheme, int(fields.value_key[row]), row, True, False, False, True)
            self.of[record].identifiers += (found,)
        tells_sex = np.array([fold(local(symbol)) in _SEX_FIELDS for symbol in self.symbols])
        for row in np.flatnonzero(tells_sex[fields.name] & is_named[fields.record]).tolist():
            add_marks(self.of[int(fields.record[row])].marks, of_sex(fields.text[row]))

    def _drop_shared_schemes(self) -> None:
        """An `employerId` looks like an identifier until different people turn out to share it."""
        holders: dict[str, dict[int, list[Profile]]] = defaultdict(lambda: defaultdict(list))
        for profile in self.of.values():
            for each in profile.identifiers:
                if profile.names and not (
                    each.generic or each.declared or is_register(each.scheme)
                ):
                    holders[each.scheme][each.key].append(profile)
        shared = set()
        for scheme, by_key in holders.items():
            strangers = sum(
                not could_be_one(group[0].name_texts, names) and 2
                for group in by_key.values()
                if len(group) > 1
                for names in {profile.name_texts for profile in group[1:]}
            )
            if strangers > _MOST_SHARED * (len(by_key) + strangers / 2):
                shared.add(scheme)
        for profile in self.of.values() if shared else ():
            if any(e.scheme in shared and e.key == profile.local_id for e in profile.identifiers):
                profile.local_id = None
            profile.identifiers = tuple(
                each._replace(own=False, lifelong=False) if each.scheme in shared else each
                for each in profile.identifiers
            )
