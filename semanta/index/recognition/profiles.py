"""What each record says about who or what it is."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from semanta.index.documents import Documents
from semanta.index.recognition.known import kind_of
from semanta.index.recognition.marks import Marks, add_marks, of_birth, of_sex
from semanta.index.recognition.nearby_identifiers import nearby_identifiers
from semanta.model.names.likeness import fullest
from semanta.model.names.reading import Sort, read_name, sort_of_tag
from semanta.model.names.terms import LEGAL_FORMS, LINKING_WORDS, ORGANISATIONS
from semanta.model.roles import (
    GENERIC_IDS,
    IRI_FIELDS,
    NAME_PARTS,
    Role,
    is_lifelong_id,
    is_own_id,
    is_register,
    scheme_of,
)
from semanta.model.tables import distinct
from semanta.model.words import fold, tag_words, words
from semanta.sources.records import Trait
from semanta.sources.shapes import local

_COMPANY_FORMS = LINKING_WORDS | set(LEGAL_FORMS)
# A scheme under which more records than this share an id with a stranger identifies nobody.
_MOST_SHARED = 0.2
_REMEMBERED = 20_000
_SEX_FIELDS = ("gender", "sex", "title", "salutation", "honorific")
# Plain numbers, since flags are slow in a loop.
_ID, _DECLARED, _DISTINCTIVE = map(int, (Trait.ID, Trait.DECLARED, Trait.DISTINCTIVE))


class RecordName(NamedTuple):
    key: int
    text: str
    role: Role
    field: int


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
    names: list[RecordName] = field(default_factory=list)
    spellings: list[RecordName] = field(default_factory=list)
    """The names that are not mere short forms of another of them."""
    sort: Sort = Sort.OPEN
    identifiers: list[Identifier] = field(default_factory=list)
    iri_fields: list[int] = field(default_factory=list)
    local_id: int | None = None
    marks: Marks = field(default_factory=dict)

    @property
    def name_texts(self) -> tuple[str, ...]:
        return tuple(name.text for name in self.names)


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


class Profiles:
    """The profiles of the records that have a name, an identifier or an IRI."""

    def __init__(self, documents: Documents, schemes: set[str], decided: set[int]) -> None:
        """`schemes` are the ontologies' kinds of identifier. `decided` records get one anyway."""
        self.documents = documents
        self.symbols = documents.symbols.tolist()
        self._tags: list[int] = documents.record_tag.tolist()
        self._document_of = documents.document_of(documents.record_element).tolist()
        self.of: dict[int, Profile] = {}
        self._read_names()
        self._read_identifiers(schemes)
        self._read_nearby()
        for record in decided:
            self._profile(record)
        self.of = dict(sorted(self.of.items()))
        self._drop_shared_schemes()
        for profile in self.of.values():
            for each in profile.identifiers:
                if each.lifelong and not each.generic:
                    profile.marks.setdefault(each.scheme, set()).add(each.key)

    def _profile(self, record: int) -> Profile:
        if record not in self.of:
            tag = self.symbols[self._tags[record]]
            self.of[record] = Profile(record, self._document_of[record], tag)
        return self.of[record]

    def _read_names(self) -> None:
        names, roles = self.documents.names, self.documents.fields.role
        columns = (names.record.tolist(), names.key.tolist(), names.field.tolist())
        for record, key, row, text in zip(*columns, names.text.tolist(), strict=True):
            self._profile(record).names.append(RecordName(key, text, Role(int(roles[row])), row))
        for profile in self.of.values():
            has_parts = any(name.role in NAME_PARTS and " " in name.text for name in profile.names)
            profile.sort = sort_of_tag(profile.tag) or Sort.OPEN
            if has_parts and not read_name(profile.names[0].text).looks_impersonal:
                profile.sort = profile.sort or Sort.PERSON
            if sex := read_name(profile.names[0].text).sex:
                add_marks(profile.marks, of_sex(sex))
            profile.spellings = profile.names
            if len(profile.names) > 1:
                # An alias with one more word does not make the proper name a short form.
                proper = tuple(read_name(n.text) for n in profile.names if n.role != Role.ALIAS)
                kept = fullest(proper, profile.sort)
                profile.spellings = [
                    n for n in profile.names if n.role == Role.ALIAS or read_name(n.text) in kept
                ]

    def _read_identifiers(self, schemes: set[str]) -> None:
        fields = self.documents.fields
        kinds = {kind_of(self.symbols[tag]) for tag in set(self._tags)}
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

        rows = np.flatnonzero(wanted)
        columns = (fields.record, fields.name, fields.role, fields.traits, fields.value_key, is_iri)
        for row, record, name, role, traits, key, has_iri in zip(
            rows.tolist(), *(column[rows].tolist() for column in columns), strict=True
        ):
            profile, distinctive = self._profile(record), bool(traits & _DISTINCTIVE)
            if traits & _ID and profile.local_id is None:
                profile.local_id = key
            if has_iri:
                profile.iri_fields.append(row)
                key = int(fields.iri_key[row])
                profile.identifiers.append(Identifier("iri", key, row, True, True, True, True))
            elif role == Role.BIRTH_DATE:
                add_marks(profile.marks, of_birth(fields.text[row]))
            elif traits & _DECLARED:
                scheme = scheme_of(self.symbols[name], profile.tag)
                declared = Identifier(scheme, key, row, distinctive, False, True, True)
                profile.identifiers.append(declared._replace(declared=True))
            else:
                scheme, *said = read_scheme(self.symbols[name], profile.tag)
                identifier = Identifier(scheme, key, row, distinctive, *said)
                if (
                    scheme in ORGANISATIONS
                    and profile.names
                    and read_name(profile.names[0].text).legal_form
                ):
                    identifier = identifier._replace(lifelong=True)  # a company's company number
                profile.identifiers.append(identifier)

    def _read_nearby(self) -> None:
        fields, is_named = self.documents.fields, self.documents.named_records()
        for record, row, scheme in nearby_identifiers(self.documents, is_named):
            found = Identifier(scheme, int(fields.value_key[row]), row, True, False, False, True)
            self.of[record].identifiers.append(found)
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
            profile.identifiers = [
                each._replace(own=False, lifelong=False) if each.scheme in shared else each
                for each in profile.identifiers
            ]
