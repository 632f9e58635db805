"""Records, names and identifiers as the settings declare them, in place of guesses."""

from collections.abc import Iterator
from functools import cache

from semanta.model.results import Problem
from semanta.model.roles import NAME_PARTS, Role
from semanta.model.words import fold
from semanta.sources.fields import Field
from semanta.sources.outline import Element
from semanta.sources.settings import SETTINGS_FILE, RecordRule
from semanta.sources.shapes import local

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
    """The rules of one document. Of two for one tag, the later holds."""

    def __init__(self, rules: list[RecordRule], elements: list[Element]) -> None:
        self._rules = {_plain(rule.tag): rule for rule in rules}
        self._roles = {tag: list(_roles(rule)) for tag, rule in self._rules.items()}
        self._elements = [each for each in elements if rules and _plain(each.tag) in self._rules]
        self._used: set[tuple[str, str]] = set()

    def records(self, guessed: list[Element]) -> list[Element]:
        """What lies on the way to a declared field is part of its record."""
        found = set(guessed)
        for record in self._elements:
            for path, _ in self._roles[_plain(record.tag)]:
                level = [record]
                for step in _steps(path):
                    level = [c for each in level for c in each.children if _plain(c.tag) == step]
                    found.difference_update(level)
        return sorted(found.union(self._elements), key=lambda record: record.number)

    def fields(self, record: Element, fields: list[Field]) -> list[Field]:
        tag = _plain(record.tag)
        if not self._roles.get(tag):
            return fields
        rule = self._rules[tag]
        for field in fields:
            if rule.name and field.role in (Role.NAME, Role.TITLE, *NAME_PARTS):
                field.role = Role.PLAIN
            elif rule.identifier and field.role == Role.IDENTIFIER:
                field.own = False
        placed = []
        for path, role in self._roles[tag]:
            # A table's heading may itself have a slash.
            spellings = (_steps(path), (fold(path),))
            for field in fields:
                is_own_text = path == "." and field.element is record and not field.attribute
                if is_own_text or _steps(field.path) in spellings:
                    field.role, field.own, field.declared = role, True, True
                    self._used.add((tag, path))
                    placed.append(field)
        return list(dict.fromkeys(placed + fields))

    def problems(self) -> list[Problem]:
        """A rule that finds nothing is more likely mistyped than unneeded."""
        present = {_plain(element.tag) for element in self._elements}
        missing = [
            f"the tag “{rule.tag}”"
            for tag, rule in self._rules.items()
            if tag not in present and rule.model_fields_set
        ]
        missing += [
            f"the field “{path}” in “{self._rules[tag].tag}”"
            for tag in sorted(present)
            for path, _ in self._roles[tag]
            if (tag, path) not in self._used
        ]
        return [
            Problem("note", None, f"{SETTINGS_FILE} names {each}, which this file does not have.")
            for each in missing
        ]
