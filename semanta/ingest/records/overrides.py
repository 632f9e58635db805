"""Records, names and identifiers as the settings declare them, in place of guesses."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from semanta.base.arrays.columnar import Array, distinct
from semanta.base.text.field_roles import NAME_PARTS, Role
from semanta.base.text.normalize import fold
from semanta.ingest.files.settings import SETTINGS_FILE, RecordRule
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.fields import FoundFields
from semanta.model.results import Problem

Path = tuple[str, ...]


@cache
def _plain(tag: str) -> str:
    return fold(local(tag))


@cache
def _steps(path: str) -> Path:
    """Without regard to case, prefixes, spacing or `@`, so that a heading can be typed as it is."""
    return tuple(map(_plain, path.split("/")))


def _roles(rule: RecordRule) -> Iterator[tuple[str, Role]]:
    if len(rule.name) == 1:
        yield rule.name[0], Role.NAME
    elif rule.name:
        middle = [Role.MIDDLE_NAME] * (len(rule.name) - 2)
        yield from zip(rule.name, (Role.GIVEN_NAME, *middle, Role.FAMILY_NAME), strict=True)
    yield from ((path, Role.ALIAS) for path in rule.alias)
    yield from ((path, Role.IDENTIFIER) for path in rule.identifier)


class Declared:
    """The rules that some documents have in common. Of two for one tag, the later holds."""

    def __init__(self, rules: list[RecordRule], outline: ElementTable) -> None:
        self._outline = outline
        self._rules = {_plain(rule.tag): rule for rule in rules}
        self._roles = {tag: list(_roles(rule)) for tag, rule in self._rules.items()}
        self._elements = {tag: self._tagged(tag) for tag in self._rules}
        self._users: dict[tuple[str, str], set[int]] = {}
        """For each tag and path, the documents that have such a field."""

    def _tagged(self, wanted: str) -> Array:
        return self._outline.symbols.ask(lambda tag: _plain(tag) == wanted, self._outline.tag)

    def _documents(self, elements: Array) -> set[int]:
        return set(distinct(self._outline.document[elements]).tolist())

    def correct_records(self, is_record: Array) -> None:
        """What lies on the way to a declared field is part of its record."""
        for tag, elements in self._elements.items():
            for path, _ in self._roles[tag]:
                level = elements
                for step in _steps(path):
                    level = self._outline.of_parent(level) & self._tagged(step)
                    is_record &= ~level
        for elements in self._elements.values():
            is_record |= elements

    def correct_fields(self, fields: FoundFields) -> None:
        """Declared fields get their roles, and go first in their records."""
        if not (last := max(map(len, self._roles.values()), default=0)):
            return
        rank = np.full(len(fields), last)
        for tag, rule in self._rules.items():
            within = self._elements[tag][fields.record]
            if rule.identifier:
                fields.own[within & (fields.role == Role.IDENTIFIER)] = False
            if rule.name:
                fields.role[within & fields.having(Role.NAME, Role.TITLE, *NAME_PARTS)] = Role.PLAIN
            for number, (path, role) in enumerate(self._roles[tag]):
                rows = np.flatnonzero(within & self._lie_at(path, fields))
                fields.role[rows], fields.own[rows], fields.declared[rows] = role, True, True
                rank[rows] = np.minimum(rank[rows], number)
                self._users[tag, path] = self._documents(fields.record[rows])
        fields.reorder(np.lexsort((rank, fields.record)))

    def _lie_at(self, path: str, fields: FoundFields) -> Array:
        # A table's heading may itself have a slash.
        spellings = (_steps(path), (fold(path),))
        found = self._outline.symbols.ask(lambda each: _steps(each) in spellings, fields.path)
        if path == ".":
            found |= (fields.element == fields.record) & (fields.attribute == 0)
        return found

    def problems(self) -> Iterator[list[Problem]]:
        """For each document. A rule that finds nothing is more likely mistyped than unneeded."""
        having = {tag: self._documents(elements) for tag, elements in self._elements.items()}
        for document in range(len(self._outline.namespaces)):
            missing = [
                f"the tag “{rule.tag}”"
                for tag, rule in self._rules.items()
                if document not in having[tag] and rule.model_fields_set
            ]
            missing += [
                f"the field “{path}” in “{self._rules[tag].tag}”"
                for tag in sorted(having)
                for path, _ in self._roles[tag]
                if document in having[tag] and document not in self._users[tag, path]
            ]
            yield [
                Problem("note", None, f"{SETTINGS_FILE} names {it}, which this file does not have.")
                for it in missing
            ]
