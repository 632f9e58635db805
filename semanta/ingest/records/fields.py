"""The fields of records: their paths, and what each is for."""

from dataclasses import dataclass

import numpy as np

from semanta.base.arrays.columnar import Array, joined
from semanta.base.arrays.map_unique import flagged, rows_where
from semanta.base.text.field_roles import NAME_PARTS, WHOLE_NAMES, Role, is_own_id, role_of
from semanta.base.text.value_types import Shape
from semanta.ingest.records.detect_records import RecordDetector, local
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.string_pool import Look

_LONGEST_TEXT_NAME = 80
_BARE_PARTS = ("first", "middle", "last", "family", "given")


@dataclass
class FoundFields:
    """A row for each field, in order of record."""

    record: Array
    """The element that is its record."""
    element: Array
    attribute: Array
    """0 for the element's text."""
    path: Array
    """Local names from the record down to the field."""
    name: Array
    """The last name in the path that says anything."""
    text: Array
    role: Array
    own: Array
    """Whether it may name or identify the record itself, and not something within it."""
    declared: Array
    """Whether its role is not guessed, but given in the settings."""

    def __len__(self) -> int:
        return len(self.record)

    def reorder(self, order: Array) -> None:
        for name in list(vars(self)):
            setattr(self, name, getattr(self, name)[order])

    def having(self, *roles: Role) -> Array:
        found: Array = flagged(np.array(roles), len(Role))[self.role]
        return found


def number_of_part(name: str) -> int:
    return int(name[-1]) if name[-1] in "123456" else 0


def _below(path: str, name: str) -> str:
    return f"{path}/{name}" if path else name


def find_fields(
    outline: ElementTable, shapes: RecordDetector, is_record: Array, owner: Array
) -> FoundFields:
    """`owner` is the nearest record at or above each element."""
    collector = _Collector(outline, shapes, is_record)
    parts = [collector.texts(), collector.attributes(), collector.settings()]
    del collector
    columns = [np.concatenate([part.pop(0) for part in parts]) for _ in range(len(parts[0]))]
    fields = FoundFields(owner[columns[0]], *columns, np.zeros(len(columns[0]), bool))  # type: ignore[call-arg]
    del columns
    fields.reorder(np.argsort(fields.record.astype(np.int64) << 32 | fields.element, kind="stable"))
    _weigh_together(outline, fields)
    return fields


class _Collector:
    """Each sort of field as the columns of `FoundFields` from `element` to `own`."""

    def __init__(self, outline: ElementTable, shapes: RecordDetector, is_record: Array) -> None:
        self._outline, self._is_record = outline, is_record
        self._setting = shapes.setting_name * ~is_record
        self._path = path = np.zeros(len(outline), np.int32)
        self._passes_own = passes_own = is_record.copy()
        """Whether the element's attributes and children are its record's own."""
        is_done, waiting = is_record.copy(), rows_where(~is_record)
        while len(waiting):
            is_ready = is_done[outline.parent[waiting]]
            level, waiting = waiting[is_ready], waiting[~is_ready]
            above = outline.parent[level]
            path[level] = outline.symbols.derive(
                lambda path, tag: _below(path, local(tag)), path[above], outline.tag[level]
            )
            passes_own[level] = passes_own[above] & shapes.is_about_parent[level]
            is_done[level] = True

    def texts(self) -> list[Array]:
        outline, is_record, symbols = self._outline, self._is_record, self._outline.symbols
        element = rows_where((outline.text > 0) & (self._setting == 0))
        parent, of_record = outline.parent[element], is_record[element]
        is_mere_value = outline.is_generic[element] & ~of_record & ~is_record[parent]
        named = np.where(is_mere_value, parent, element)
        tag = outline.tag[named]
        role = symbols.ask(role_of, tag, outline.of_parent(outline.kind)[named], dtype=np.uint8)
        is_name = self._are_own_names(element[of_record]) & (role[of_record] == Role.PLAIN)
        role[of_record] = np.where(is_name, Role.NAME, Role.PLAIN)
        name = symbols.derive(local, tag)
        path = np.where(of_record, name, self._path[element])
        own = of_record | self._passes_own[parent]
        return [element, np.zeros_like(element), path, name, outline.text[element], role, own]

    def _are_own_names(self, records: Array) -> Array:
        """<author id="a7">Ada Brook</author>: the text of an element with an id is its name."""
        outline, ask = self._outline, self._outline.symbols.ask
        if not len(records):
            return np.zeros(0, bool)
        names, tags = outline.attributes.name, outline.tag[outline.attributes.element]
        has_name = outline.having(ask(role_of, names, tags, dtype=np.uint8) == Role.NAME)
        fit = outline.having(ask(is_own_id, names, tags)) & ~has_name & (outline.child_count == 0)
        return outline.texts.ask(
            lambda text: 0 < len(text) <= _LONGEST_TEXT_NAME and not text.endswith((".", "?", "!")),
            outline.text[records] * fit[records],
        )

    def attributes(self) -> list[Array]:
        outline, symbols = self._outline, self._outline.symbols
        attributes = outline.attributes
        rows = np.flatnonzero(self._setting[attributes.element] == 0)
        element, attribute = attributes.element[rows], attributes.name[rows]
        is_within, name = ~self._is_record[element], symbols.derive(local, attribute)
        path = symbols.derive(_below, self._path[element], name)
        within = outline.kind[element]
        values = np.flatnonzero(is_within & (name == symbols["value"]))
        name[values] = symbols.derive(local, outline.tag[element[values]])
        within[values] = outline.tag[outline.parent[element[values]]]
        role = symbols.ask(role_of, name, within, dtype=np.uint8)
        beside = outline.text[element]
        is_measured = (
            is_within & (beside > 0) & (outline.texts.column("shape", beside) < Shape.TEXT)
        )
        role[is_measured & (role == Role.PLAIN)] = Role.KIND  # it only qualifies a number or a date
        own = self._passes_own[element]
        return [element, attribute, path, name, attributes.text[rows], role, own]

    def settings(self) -> list[Array]:
        """Fields written as `<field name="phone">…</field>`."""
        outline, symbols = self._outline, self._outline.symbols
        element = rows_where(self._setting)
        if not len(element):
            return [*[element] * 5, np.zeros(0, np.uint8), np.zeros(0, bool)]
        parent, text = outline.parent[element], outline.text[element]
        name = outline.texts.ask(symbols.__getitem__, self._setting[element], np.int32)
        path = symbols.derive(
            lambda path, name: _below(path, name.replace("/", " ")), self._path[parent], name
        )
        within = outline.kind[outline.nearest(self._is_record)[element]]
        role = symbols.ask(role_of, name, within, dtype=np.uint8)
        attribute = joined([(text == 0) * symbols["value"]])
        text = np.where(text > 0, text, outline.value_of("value")[element])
        return [element, attribute, path, name, text, role, self._passes_own[parent]]


def _weigh_together(outline: ElementTable, fields: FoundFields) -> None:
    """Correct the roles that depend on the record's other fields."""
    ask, role = outline.symbols.ask, fields.role

    def beside(flags: Array) -> Array:
        found: Array = flagged(fields.record[flags], len(outline))[fields.record]
        return found

    has_whole = beside(fields.own & (role == Role.GIVEN_NAME))
    has_whole &= beside(fields.own & fields.having(*NAME_PARTS[1:]))
    has_name = has_whole | beside(fields.own & (role == Role.NAME))
    role[fields.having(*WHOLE_NAMES) & ~fields.own] = Role.PLAIN  # it names something else
    born = np.flatnonzero(role == Role.BIRTH_DATE)
    is_date = outline.texts.ask(lambda text: any(map(str.isdigit, text)), fields.text[born])
    role[born[~is_date]] = Role.PLAIN  # born: Riga
    role[(role == Role.TITLE) & has_name] = Role.KIND  # beside a name, it is "Dr" or "Director"
    parts = np.flatnonzero(fields.having(*NAME_PARTS) & ~has_whole)
    role[parts[ask(_BARE_PARTS.__contains__, fields.name[parts])]] = Role.PLAIN

    parts = np.flatnonzero(fields.having(*NAME_PARTS))
    numbered = parts[ask(number_of_part, fields.name[parts])]
    if len(numbered):
        record = fields.record[numbered]
        is_word = ~outline.texts.look(Look.SPACED, fields.text[numbered])
        are_parts = (np.bincount(record) > 2)[record] | np.isin(record, record[is_word])
        role[numbered[~are_parts]] = Role.PLAIN  # name1 and name2 are two people
