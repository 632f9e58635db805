"""Fields that point to records of the same document: by the DTD's word, or by their look."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.map_unique import cases, flagged, rows_where
from semanta.base.text.field_roles import Role, is_own_id, is_pointing
from semanta.base.text.normalize import singular, tag_words
from semanta.ingest.records.detect_records import local
from semanta.ingest.records.element_table import ElementTable
from semanta.ingest.records.fields import FoundFields

_NEVER_POINTING = (Role.NAME, Role.TITLE, Role.ALIAS, Role.DATE, Role.BIRTH_DATE)
# Ids made of letters alone, such as "NO" or "red", can equal a value by chance.
_LEAST_SHARE_FOR_WORDS = 0.9
_BLOCK = 1 << 14

Ids = dict[str, list[int]]
"""The records of one document that have each id."""


class _Field(NamedTuple):
    column: int
    row: int
    record: int
    text: str


class References:
    """A column is the fields of one document at one path below one tag. Its first speaks for it."""

    def __init__(self, outline: ElementTable, fields: FoundFields) -> None:
        self._outline, self._fields = outline, fields
        paths = cases(outline.tag[fields.record], fields.path, fields.attribute)[0]
        column, firsts = cases(outline.document[fields.record], paths)
        self._first = np.sort(firsts)
        self._column = np.argsort(np.argsort(firsts)).astype(np.int32)[column]
        self._document = outline.document[fields.record[self._first]]
        self._declared = self._declared_types()
        self._ids: dict[int, Ids] = defaultdict(dict)
        self.is_id = self._find_ids()
        """For each field, whether it is its record's id."""
        self.field, self.record = self._find_references()
        """Each field with the element of a record that it points to, in order of field."""

    def _declared_types(self) -> Array:
        """The symbol of each column's type in the DTD, or 0."""
        outline, fields, first = self._outline, self._fields, self._first
        symbols, attribute = outline.symbols, fields.attribute[first]
        types = np.zeros(len(first), np.int32)
        has_dtd = np.array(list(map(bool, outline.attribute_types)), bool)
        for at in np.flatnonzero(has_dtd[self._document] & (attribute > 0)).tolist():
            tag, name = outline.tag[fields.element[first[at]]], attribute[at]
            place = local(symbols.texts[tag]), local(symbols.texts[name])
            types[at] = symbols[outline.attribute_types[self._document[at]].get(place, "")]
        types[attribute == symbols.get("xml:id", -1)] = symbols["id"]
        return types

    def _listed(self, flags: Array) -> Iterator[_Field]:
        """The flagged fields, a column at a time."""
        rows = rows_where(flags)
        rows = rows[np.argsort(self._column[rows], kind="stable")]
        for start in range(0, len(rows), _BLOCK):
            block = rows[start : start + _BLOCK]
            columns = (self._column[block], block, self._fields.record[block])
            texts = self._outline.texts.each(self._fields.text[block])
            yield from map(_Field, *(each.tolist() for each in columns), texts)

    def _find_ids(self) -> Array:
        outline, fields, first = self._outline, self._fields, self._first
        is_identifier = fields.role[first] == Role.IDENTIFIER
        sure = (self._declared == outline.symbols["id"]) | (fields.declared[first] & is_identifier)
        is_open = ~sure & fields.own[first] & (self._declared == 0)
        kinds = outline.kind[fields.record[first]]
        plain = is_open & outline.symbols.ask(is_own_id, fields.name[first], kinds)
        possible = is_open & ~plain & (fields.attribute[first] > 0) & is_identifier

        adopted, documents = array("i"), self._document.tolist()
        identified: set[int] = set()

        def adopt(field: _Field) -> None:
            adopted.append(field.row)
            self._ids[documents[field.column]].setdefault(field.text, []).append(field.record)
            identified.add(field.record)

        # <member id="p1"/> points to the fuller <person id="p1">…</person>.
        is_plain, is_bare = plain[self._column], self._are_bare()[fields.record]
        for flags in (sure[self._column], is_plain & ~is_bare):
            for field in self._listed(flags):
                adopt(field)
        for field in [
            field
            for field in self._listed(is_plain & is_bare)
            if not self._repeats_id(field, self._ids[documents[field.column]])
        ]:
            adopt(field)
        for number, group in groupby(self._listed(possible[self._column]), lambda each: each[0]):
            ids, column = self._ids[documents[number]], dict[str, _Field]()
            for field in group:
                if field.text in column or field.text in ids or field.record in identified:
                    break
                column[field.text] = field
            else:
                for field in column.values():
                    adopt(field)
        return flagged(np.frombuffer(adopted, np.int32), len(fields))

    def _are_bare(self) -> Array:
        outline = self._outline
        names = outline.attributes.name
        naming = outline.symbols.ask(lambda name: tag_words(name)[-1:] == ("name",), names)
        found: Array = (outline.child_count == 0) & (outline.text == 0) & ~outline.having(naming)
        return found

    def _repeats_id(self, field: _Field, ids: Ids) -> bool:
        others, tag = ids.get(field.text, ()), self._outline.tag
        return any(not field.text.isdigit() or tag[other] == tag[field.record] for other in others)

    def _find_references(self) -> tuple[Array, Array]:
        fields, found = self._fields, array("i")
        may_point = (self._declared > 0) | ~np.isin(fields.role[self._first], _NEVER_POINTING)
        with_ids = np.array([document for document, ids in self._ids.items() if ids], int)
        may_point &= flagged(with_ids, len(self._outline.namespaces))[self._document]
        pointing = may_point[self._column] & ~self.is_id
        sizes = np.bincount(self._column[pointing], minlength=len(self._first))
        # Few fields have an id of any document, and only those need a closer look.
        anywhere = set[str]().union(*self._ids.values())
        pointing[pointing] = self._outline.texts.ask(
            lambda text: text in anywhere or not anywhere.isdisjoint(_split(text)),
            fields.text[pointing],
        )
        for column, group in groupby(self._listed(pointing), lambda each: each[0]):
            for pair in self._follow(column, group, int(sizes[column])):
                found.extend(pair)
        field, record = np.frombuffer(found, np.int32).reshape(-1, 2).T
        order = np.argsort(field, kind="stable")
        return field[order], record[order]

    def _follow(self, column: int, group: Iterator[_Field], size: int) -> Iterator[tuple[int, int]]:
        """`group` are those of the column's `size` fields that may have an id."""
        fields, first, tag = self._fields, self._first[column], self._outline.tag.item
        ids, symbols = self._ids[self._document.item(column)], self._outline.symbols.texts
        is_attribute, found = bool(fields.attribute[first]), []
        for _, row, record, text in group:
            tokens = _tokens(text, is_attribute, ids)
            size += len(tokens) - 1
            found += [(row, record, token) for token in tokens if token in ids]
        role, path = fields.role.item(first), symbols[fields.path[first]]
        said = bool(self._declared[column]) or is_pointing(symbols[fields.name[first]])
        mostly = len(found) >= _LEAST_SHARE_FOR_WORDS * size and role != Role.KIND
        for row, record, token in found:
            targets = [target for target in ids[token] if target != record]
            named = [target for target in targets if _is_hinted(symbols[tag(target)], path)]
            if token.isdigit():
                believed = said or (bool(named) and mostly and role != Role.QUANTITY)
            else:
                believed = said or mostly or not token.isalpha()
            # Records with one id and one tag are one thing, mentioned several times.
            if believed and len(set(map(tag, named or targets))) == 1:
                yield row, (named or targets)[0]


@lru_cache(maxsize=16_384)
def _is_hinted(tag: str, path: str) -> bool:
    hints = {singular(word) for part in path.split("/") for word in tag_words(part)}
    parts = tag_words(tag)
    return bool(parts) and singular(parts[-1]) in hints


def _split(text: str) -> list[str]:
    if "," in text or ";" in text or "#" in text:
        return [token.strip(",;").removeprefix("#") for token in text.split()]
    return text.split()


def _tokens(text: str, is_attribute: bool, ids: Ids) -> list[str]:
    if text in ids:
        return [text]
    tokens = _split(text)
    # Running text may happen to contain an id; a list of references is mostly ids.
    is_list = 2 * sum(token in ids for token in tokens) >= len(tokens) + (not is_attribute)
    return tokens if is_list else [text]
