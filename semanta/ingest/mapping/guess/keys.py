"""Which columns hold the ids of another table's records, small numbers included."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, joined, ranges
from semanta.base.text.normalize import singular, tag_words
from semanta.base.text.value_types import is_distinctive
from semanta.ingest.mapping.guess.formats import Fields
from semanta.ingest.mapping.guess.one_column import is_a_role, is_code, meaning
from semanta.ingest.mapping.parties import type_of_heading, type_of_values
from semanta.ingest.mapping.shapes import Column, Shape, field_key
from semanta.ingest.mapping.spec import NAME_PARTS, NAMING, EntityType

_UNCLEAR = "It may be a key, but no one table clearly has its values. Set “refers_to” to say which."
_SAMPLED = 500
_CONTACTS = ("phone", "email", "account")
_MAY_BE_KEYS = ("id", "identifier", "key", "account", "text", "property", "party")


class _Target(NamedTuple):
    shape: Shape
    column: Column
    type: EntityType | None


def end_of(column: Column) -> str | None:
    """`from` or `to`, for a heading such as "Source", "To account" or "node_id_end"."""
    heading = column.heading
    if {phrase for phrase, _ in heading.parts} - {("id",)} == {("node",)}:
        return {"1": "from", "2": "to"}.get(heading.number)
    ends = [each for each in ("from", "to") if heading.has(each)]
    neutral = ("name", "id", "person", "company", "account", "email", "phone", "bank")
    return ends[0] if len(ends) == 1 and heading.is_only(ends[0], *neutral) else None


def type_of_shape(shape: Shape, fields: Fields) -> EntityType | None:
    """What its named records are. Their names count for more than what their file is called."""
    names = [column for column, each in fields.items() if each.meaning == "name"]
    if any(each.meaning in NAME_PARTS[1:] for each in fields.values()):
        return "Person"
    if names and names[0].heading.is_only("address"):
        return "Address"
    by_tag, by_names = type_of_heading(shape.heading), names and type_of_values(names[0])
    if by_tag == "Asset" or (by_tag == "Organization" and by_names == "Person"):
        return None if shape.heading.named("roles") or shape.heading.has("person") else by_tag
    if by_names == "Person" and not (by_tag or shape.is_top or shape.heading.named("roles")):
        return None  # rivers and cities are written much like people
    return by_names or (None if names and shape.heading.named("roles") else by_tag)


def _is_of_another(
    column: Column, shape: Shape, fields: Fields, tables: set[frozenset[str]]
) -> bool:
    """Whether a code is said to be someone else's: `company_number` in a list of directors."""
    heading, own = column.heading, shape.heading
    if heading.stem and heading.stem == own.stem:
        return False
    if end_of(column) or set(heading.named("roles")) - set(own.named("roles")):
        return True
    if heading.has("company") or "company" in column.text.lower():
        is_listed = shape.is_top and bool(own.named("roles") or own.named("kinds"))
        return type_of_shape(shape, fields) == "Person" or is_listed
    return bool(heading.stem) and heading.stem in tables


def _is_named(fields: Fields) -> bool:
    meanings = [each.meaning for each in fields.values()]
    is_one_party = meanings.count("party") == 1 and (
        meanings.count("id") == 1 or not set(_CONTACTS).isdisjoint(meanings)
    )
    return is_one_party or not set(NAMING).isdisjoint(meanings)


def _is_of_accounts(shape: Shape) -> bool:
    return shape.is_table and shape.heading.is_only("account")


def is_code_list(shape: Shape) -> bool:
    """A table that only says which role each number stands for."""
    if (
        not shape.is_table
        or len(shape.columns) != 2
        or not shape.heading.is_only("role", "job", "type")
    ):
        return False
    code, word = shape.columns
    return is_code(code) and code.variety == 1 and word.part(is_a_role) > 0.3


class KeyFinder:
    def __init__(self, guessed: dict[Shape, Fields]) -> None:
        self._guessed = guessed
        self._tables = {shape.heading.stem for shape, each in guessed.items() if _is_named(each)}
        self._code_lists = {each.heading.stem: each for each in guessed if is_code_list(each)}
        self._targets = [
            _Target(shape, column, type_of_shape(shape, fields))
            for shape, fields in guessed.items()
            if (_is_named(fields) or _is_of_accounts(shape))
            and not _has_ends(shape)
            and (shape.is_top or not shape.is_xml)
            for column, field in fields.items()
            if (field.meaning in ("id", "identifier", "property") and is_code(column))
            or (field.meaning in _CONTACTS and column.variety == 1)
            if len(distinct(column.keys)) * len(shape.sources) >= 0.9 * len(column.keys)
            if not _is_of_another(column, shape, fields, self._tables)
        ]
        own = [distinct(each.column.keys) for each in self._targets]
        keys = joined(own, np.int64)
        order = np.argsort(keys, kind="stable")
        self._keys = keys[order]
        self._owner: Array = np.repeat(np.arange(len(own)), list(map(len, own)))[order]
        self._own_columns = {each.column for each in self._targets}

    def mark_keys(self) -> set[Shape]:
        """Changes the meaning of each key. Gives the shapes that some key refers to."""
        referred: set[Shape] = set()
        for shape, fields in self._guessed.items():
            for column, field in fields.items():
                if field.meaning not in _MAY_BE_KEYS or column in self._own_columns or column.child:
                    continue
                if (codes := self._code_lists.get(column.heading.stem, shape)) is not shape:
                    why = f"Its values are looked up in “{codes.tag}”."
                    label = codes.columns[0].label
                    fields[column] = meaning("role", why, refers_to=label, tables=[codes.tag])
                    column.target = None
                    continue
                if column.target is shape and self._points_away(column, shape, fields):
                    column.target, fields[column] = None, meaning("text", _UNCLEAR)
                if column.target or column.is_declared or _describes(column):
                    continue
                if self._is_own(column, shape, fields):
                    continue
                if targets := self._targets_of(column, shape):
                    first = targets[0]
                    fields[column] = meaning(
                        "key",
                        f"Its values are those of “{first.column.label}” in “{first.shape.tag}”.",
                        refers_to=first.column.label,
                        tables=list(dict.fromkeys(each.shape.tag for each in targets)),
                        type=first.type if len({each.type for each in targets}) == 1 else None,
                    )
                    referred.update(each.shape for each in targets)
                elif self._names_by_code(column, shape, fields):
                    fields[column] = meaning("party", "It is the number of another party.")
        return referred | {c.target for shape in self._guessed for c in shape.columns if c.target}

    def _points_away(self, column: Column, shape: Shape, fields: Fields) -> bool:
        """Edges and payments have ids too, which may by chance be those of their parties."""
        heading = column.heading
        is_party = set(heading.named("roles")) - {"parent", "parent_company", "child"}
        return (
            bool(end_of(column) and _has_ends(shape))
            or heading.stem in self._tables - {shape.heading.stem}
            or bool(is_party and shape.is_table and not _is_named(fields))
        )

    def _is_own(self, column: Column, shape: Shape, fields: Fields) -> bool:
        """A named record's number is its own, though another list has the same thing."""
        is_named = any(each.meaning in NAMING for each in fields.values())
        is_number = column.is_id or fields[column].meaning in ("id", "identifier", "account")
        is_other = _is_of_another(column, shape, fields, self._tables)
        return is_named and is_number and column.is_own and not (is_other or _has_ends(shape))

    def _names_by_code(self, column: Column, shape: Shape, fields: Fields) -> bool:
        """A company that no table describes is still one company."""
        heading = column.heading
        is_party = heading.roles or heading.has("company") or "company" in column.text.lower()
        if not (
            is_party and shape.is_top and is_code(column) and column.part(is_distinctive) > 0.5
        ):
            return False
        is_named = any(
            field.meaning == "party" and other.heading.stem <= heading.stem | {"company"}
            for other, field in fields.items()
        )
        is_other = not _is_named(fields) or _is_of_another(column, shape, fields, self._tables)
        return is_other and not is_named

    def _is_contact(self, target: _Target) -> bool:
        meaning_ = self._guessed[target.shape][target.column].meaning
        return meaning_ in _CONTACTS and not is_code(target.column)

    def _targets_of(self, column: Column, shape: Shape) -> list[_Target]:
        keys = distinct(column.keys[:: max(1, len(column.keys) // _SAMPLED)])
        starts = self._keys.searchsorted(keys)
        lengths = self._keys.searchsorted(keys, "right") - starts
        found: dict[_Target, set[int]] = defaultdict(set)
        for key, owner in zip(
            np.repeat(keys, lengths).tolist(),
            self._owner[ranges(starts, lengths)].tolist(),
            strict=True,
        ):
            found[self._targets[owner]].add(key)
        found = {each: its for each, its in found.items() if each.column is not column}
        # Whoever calls from a number is its holder. Two who merely list it only share it.
        is_party = bool(column.heading.roles or end_of(column))
        found = {t: its for t, its in found.items() if is_party or not self._is_contact(t)}
        heading, named = column.heading, [t for t in found if _is_named_for(column, t, shape)]
        if len(named) > 1 and (exact := [t for t in named if heading.stem == t.shape.heading.stem]):
            named = exact
        is_telling = column.part(is_distinctive) > 0.5
        is_pointing = bool(end_of(column) or heading.roles) or column.path == "ref"
        if _is_a_count(column):
            return []
        if not (named or is_pointing or (is_telling and not heading.is_only("id"))):
            return []
        targets = named or [each for each in found if _may_play(column, each)]
        if not named and end_of(column):
            targets = [t for t in targets if "node" in t.shape.tag.lower()] or targets
        whole = [each for each in targets if len(found[each]) == len(keys)]
        targets = whole or sorted(targets, key=lambda each: -len(found[each]))
        targets = list({each.shape: each for each in reversed(targets)}.values())[::-1]
        same = [
            t for t in targets if field_key(t.column.label) == field_key(targets[0].column.label)
        ]
        covered = set().union(*(found[each] for each in same))
        is_clear = sum(len(found[each]) for each in targets) == len(covered) or is_telling
        is_clear |= len(same) == len(targets) and all("node" in t.shape.tag.lower() for t in same)
        is_sure = named or column.path == "ref" or any(map(self._is_contact, same))
        return same if is_clear and len(covered) >= len(keys) * (0.15 if is_sure else 0.7) else []


def _has_ends(shape: Shape) -> bool:
    ends = {end_of(each) for each in shape.columns if not each.heading.has("date")}
    is_edge = any(
        each.heading.has("from") and not each.heading.has("start") for each in shape.columns
    )
    return ends >= {"from", "to"} and (
        is_edge or not any(c.role.name == "NAME" for c in shape.columns)
    )


def _is_a_count(column: Column) -> bool:
    """A small number under "children" or "employees" says how many, and not who."""
    said = tag_words(column.text)
    is_plural = said[-1:] == ("children",) or said[-1:] != tuple(map(singular, said[-1:]))
    is_counted = said[:1] in (("number",), ("no",), ("num",), ("n",)) or not is_code(column)
    is_small = column.part(lambda text: text.isdigit() and len(text) < 6) > 0.9
    return is_plural and is_counted and is_small and not column.is_repeated


def _describes(column: Column) -> bool:
    return column.heading.has(
        "country", "city", "region", "type", "property", "reporter", "currency", "role", "amount"
    ) and not end_of(column)


def _is_named_for(column: Column, target: _Target, shape: Shape) -> bool:
    """Whether the heading says which table is meant."""
    heading, table = column.heading, target.shape.heading
    if not heading.stem or not (is_code(column) or heading.stem == table.stem):
        return False
    if heading.stem <= table.stem or heading.stem == target.column.heading.stem:
        return target.shape is not shape
    said = type_of_heading(heading)
    held = type_of_heading(table) or ("Organization" if target.type == "Company" else target.type)
    return bool(said) and said == held and not heading.roles and target.shape is not shape


def _may_play(column: Column, target: _Target) -> bool:
    """Nobody owns or directs a person, and a company is nobody's spouse or employee."""
    for role in column.heading.roles:
        is_object = role.side == "object" and role.kind in ("ownership", "employment", "membership")
        is_personal = role.side == "subject" and role.kind in (
            "family",
            "employment",
            "directorship",
        )
        if not (target.type and (is_object if target.type == "Person" else is_personal)):
            return True
    return not column.heading.roles
