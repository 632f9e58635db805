"""What each record says about who or what it is."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

import numpy as np

from semanta.index.documents import Documents
from semanta.index.recognition.known import BORN, birth_years
from semanta.model.roles import (
    GENERIC_IDS,
    IRI_FIELDS,
    NAME_PARTS,
    WHOLE_NAMES,
    Role,
    is_lifelong_id,
    is_own_id,
    is_register,
    scheme_of,
)
from semanta.model.tables import Groups
from semanta.model.values import is_distinctive, is_placeholder
from semanta.model.words import singular, tag_words, words
from semanta.sources.records import Trait

_COMPANY_FORMS = frozenset(
    {"the", "of", "and", "co", "company", "inc", "ltd", "limited", "llc", "plc", "corp", "gmbh"}
)
# A scheme under which more records than this share an id with a stranger identifies nobody.
_MOST_SHARED = 0.2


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


@dataclass(slots=True, eq=False)
class Profile:
    record: int
    document: int
    tag: str
    names: list[RecordName] = field(default_factory=list)
    identifiers: list[Identifier] = field(default_factory=list)
    iri_fields: list[int] = field(default_factory=list)
    local_id: int | None = None
    marks: dict[str, set[int]] = field(default_factory=dict)
    """What two descriptions of one thing cannot differ in: lifelong identifiers, year of birth."""

    @property
    def name_texts(self) -> list[str]:
        return [name.text for name in self.names]


@cache
def kind_of(tag: str) -> str:
    """One spelling for what a tag says its records are."""
    return "".join(map(singular, tag_words(tag)))


def conflict(one: dict[str, set[int]], other: dict[str, set[int]]) -> bool:
    return any(keys.isdisjoint(other[scheme]) for scheme, keys in one.items() if scheme in other)


def share_a_word(names: list[str], others: list[str]) -> bool:
    def telling(texts: list[str]) -> set[str]:
        return {word for text in texts for word in words(text) if len(word) > 1} - _COMPANY_FORMS

    return not telling(names).isdisjoint(telling(others))


def could_be_one(names: list[str], others: list[str]) -> bool:
    """Whether each word of a name begins, or is begun by, a word of one of the others.

    >>> could_be_one(["Chris Lund"], ["LUND, Christopher A."]), could_be_one(["Al Ek"], ["Bo Ek"])
    (True, False)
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

    def __init__(self, documents: Documents) -> None:
        self.documents = documents
        self.symbols = documents.symbols.tolist()
        self._parents = documents.parent_records()
        self._references = Groups.of(
            documents.fields.record[documents.reference_field], documents.record_count
        )
        self._tags = documents.record_tag.tolist()
        self._document_of = documents.document_of(documents.record_element).tolist()
        self.of: dict[int, Profile] = {}
        self._read_names()
        self._read_identifiers()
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

    def _read_identifiers(self) -> None:
        fields = self.documents.fields
        kinds = {kind_of(self.symbols[tag]) for tag in set(self._tags)}
        holds_iri = np.array(
            ["".join(tag_words(symbol)) in IRI_FIELDS | GENERIC_IDS for symbol in self.symbols]
        )
        is_iri = holds_iri[fields.name] & (fields.iri_key != 0)
        is_id = fields.traits & Trait.ID > 0
        wanted = is_iri | is_id | np.isin(fields.role, (Role.IDENTIFIER, Role.BIRTH_DATE))
        wanted &= is_id | (fields.traits & (Trait.OWN | Trait.REFERENCE) == Trait.OWN)

        @cache
        def read_name(name: str, tag: str) -> tuple[str, bool, bool, bool, bool]:
            scheme, own = scheme_of(name, tag), is_own_id(name, tag)
            own |= scheme == kind_of(tag)
            # <payment><accountId> is the id of an account, where there are accounts.
            lifelong = own or (is_lifelong_id(name) and scheme not in kinds)
            whole = "".join(tag_words(name))
            return scheme, whole in GENERIC_IDS, own, lifelong, whole.endswith("code")

        for row in np.flatnonzero(wanted).tolist():
            text, key = fields.text[row], int(fields.value_key[row])
            if is_placeholder(text) and not is_id[row]:
                continue
            profile = self._profile(int(fields.record[row]))
            if is_id[row] and profile.local_id is None:
                profile.local_id = key
            if is_iri[row]:
                profile.iri_fields.append(row)
                key = int(fields.iri_key[row])
                profile.identifiers.append(Identifier("iri", key, row, True, True, True, True))
            elif int(fields.role[row]) == Role.BIRTH_DATE:
                if years := birth_years(text):
                    profile.marks.setdefault(BORN, set()).update(years)
            else:
                scheme, *traits = read_name(self.symbols[fields.name[row]], profile.tag)
                identifier = Identifier(scheme, key, row, is_distinctive(text), *traits)
                profile.identifiers.append(identifier)

    def _drop_shared_schemes(self) -> None:
        """An `employerId` looks like an identifier until different people turn out to share it."""
        holders: dict[str, dict[int, list[Profile]]] = defaultdict(lambda: defaultdict(list))
        for profile in self.of.values():
            for each in profile.identifiers:
                if profile.names and not each.generic and not is_register(each.scheme):
                    holders[each.scheme][each.key].append(profile)
        shared = set()
        for scheme, by_key in holders.items():
            strangers = sum(
                not could_be_one(group[0].name_texts, list(names)) and 2
                for group in by_key.values()
                for names in {tuple(profile.name_texts) for profile in group[1:]}
            )
            if strangers > _MOST_SHARED * (len(by_key) + strangers / 2):
                shared.add(scheme)
        for profile in self.of.values():
            profile.identifiers = [
                each._replace(own=False, lifelong=False) if each.scheme in shared else each
                for each in profile.identifiers
            ]

    def context(self, record: int) -> set[int]:
        """The keys of the record's other values, and of the names of the records next to it."""
        documents, fields = self.documents, self.documents.fields
        keys: set[int] = set()
        for row in documents.fields_of(record):
            telling = int(fields.traits[row]) & Trait.TEXT or len(fields.text[row]) > 2
            if telling and int(fields.role[row]) not in WHOLE_NAMES + NAME_PARTS:
                keys.update((int(fields.name_key[row]), int(fields.value_key[row])))
        around = documents.reference_record[self._references[record]].tolist()
        for other in (int(self._parents[record]), *around):
            if other in self.of:
                keys.update(name.key for name in self.of[other].names)
        return keys
