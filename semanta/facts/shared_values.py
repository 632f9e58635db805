"""The values that identify their holders: one for each phone or address, in any spelling."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np

from semanta.base.arrays.columnar import Array, Strings, ints, joined, longs, pairs, renumbered
from semanta.base.arrays.map_unique import among
from semanta.base.text.value_types import value_key
from semanta.ingest.mapping.identifiers import address_spelling, is_dummy, phone_spellings
from semanta.ingest.mapping.spec import IDENTIFYING, MEANINGS
from semanta.ingest.records.extract import Trait
from semanta.ingest.records.string_pool import taken
from semanta.store.mapped.apply import Mapped


@dataclass(frozen=True)
class Identifying:
    """The fields whose values join, in rising order. The first part of an address stands for it."""

    field: Array
    key: Array
    """The same for all spellings: the value key of one of them."""
    composed_field: Array
    composed: Strings
    """The whole text of those addresses in parts that others are spelt after."""

    def text_of(self, field: int) -> str | None:
        at = int(self.composed_field.searchsorted(np.int32(field)))
        is_there = at < len(self.composed_field) and self.composed_field[at] == field
        return self.composed[at] if is_there else None


def find_identifying(mapped: Mapped, stated_keys: Array) -> Identifying:
    """`stated_keys` are those of the ontologies' literals, whose spellings are preferred."""
    fields = mapped.documents.fields
    is_filled = fields.traits & (Trait.PLACEHOLDER | Trait.REFERENCE | Trait.ID) == 0
    is_telling = fields.traits & (Trait.JOINS | Trait.DISTINCTIVE) > 0
    rows = np.flatnonzero(
        is_filled & is_telling & mapped.having(*IDENTIFYING) & ~mapped.having("address")
    )
    reachable = rows[mapped.having("phone", "email")[rows]]
    written = zip(
        taken(fields.text, reachable).tolist(), mapped.meaning[reachable].tolist(), strict=True
    )
    is_dummy_ = np.array([is_dummy(text, MEANINGS[meaning]) for text, meaning in written], bool)
    rows = np.setdiff1d(rows, reachable[is_dummy_])
    keys, is_phone = fields.value_key[rows], mapped.having("phone")[rows]
    spellings = phone_spellings(taken(fields.text, rows[is_phone]).tolist())
    keys[is_phone] = keys[is_phone][_spelt_after(spellings, keys[is_phone], stated_keys)]

    leads, texts = ints([]), list[str]()
    for more_leads, more_texts in _addresses(mapped, is_filled):
        leads, texts = joined([leads, more_leads]), texts + more_texts
    order = np.argsort(leads)
    leads, texts = leads[order], [texts[each] for each in order.tolist()]
    spellings = _address_spellings(texts)
    exact = [at for at, each in enumerate(spellings) if each]
    leads, texts = leads[exact], [texts[at] for at in exact]
    own_keys = fields.value_key[leads]
    is_composed = (
        longs([len(each.encode()) for each in texts]) != np.diff(fields.text.offsets)[leads]
    )
    own_keys[is_composed] = [value_key(texts[at]) for at in np.flatnonzero(is_composed).tolist()]
    after = _spelt_after([spellings[at] for at in exact], own_keys, stated_keys)
    shown = np.unique(after[is_composed[after]])

    rows, keys = joined([rows, leads]), joined([keys, own_keys[after]], np.int64)
    order = np.argsort(rows)
    return Identifying(
        rows[order], keys[order], leads[shown], Strings.of(texts[at] for at in shown.tolist())
    )


def _spelt_after(spellings: list[str], keys: Array, stated_keys: Array) -> Array:
    """For each value, the place of the one that stands for all with its spelling."""
    firsts: dict[str, int] = {}
    for at in np.flatnonzero(among(keys, stated_keys)).tolist():
        firsts.setdefault(spellings[at], at)
    return ints([firsts.setdefault(each, at) for at, each in enumerate(spellings)])


def _address_spellings(texts: list[str]) -> list[str]:
    """The country counts only where two that are otherwise equal name different ones."""
    read = {text: address_spelling(text) for text in dict.fromkeys(texts)}
    countries = defaultdict(set)
    for spelling, country in read.values():
        if country and spelling:
            countries[spelling].add(country)
    whole = {
        text: f"{spelling} {country}" if len(countries.get(spelling, ())) > 1 else spelling
        for text, (spelling, country) in read.items()
    }
    return list(map(whole.__getitem__, texts))


def _addresses(mapped: Mapped, is_filled: Array) -> Iterator[tuple[Array, list[str]]]:
    """The first field and the whole text of each."""
    documents, fields = mapped.documents, mapped.documents.fields
    groups, is_lead = defaultdict(list), mapped.having("address")
    for shape, _, column, field in mapped.each_column():
        if field.meaning in ("address", "address part") and not column.child:
            groups[shape, field.group, field.of].append(column)
    for columns in groups.values():
        rows = np.sort(joined(map(mapped.layout.rows_of, columns)))
        rows = rows[is_filled[rows]]
        texts = taken(fields.text, rows).tolist()
        if len(columns) == 1 and not columns[0].wrapper:
            yield rows[is_lead[rows]], list(compress(texts, is_lead[rows]))
            continue
        element = fields.element[rows]
        around = np.where(fields.attribute[rows] > 0, element, documents.elements.parent[element])
        whole, firsts = renumbered(pairs(fields.record[rows], np.maximum(around, 0)))
        parts: list[list[str]] = [[] for _ in firsts]
        is_last = np.isin(
            mapped.layout.of_field[rows],
            [mapped.layout.columns[c] for c in columns if c.heading.has("country")],
        )
        for at in np.argsort(is_last, kind="stable").tolist():
            parts[whole[at]].append(texts[at])
        leads = np.flatnonzero(is_lead[rows])  # a town without a street is no address
        whole, firsts = np.unique(whole[leads], return_index=True)
        yield rows[leads[firsts]], [_written(parts[each]) for each in whole.tolist()]


def _written(parts: list[str]) -> str:
    """
    >>> _written(["Lahnweg", "5", "35037", "Marburg"]), _written(["14", "Cinder Lane", "Leith"])
    ('Lahnweg 5, 35037, Marburg', '14 Cinder Lane, Leith')
    """
    if any(len(each) < 5 and each[0].isdigit() for each in parts[:2]):
        parts = [" ".join(parts[:2]), *parts[2:]]
    return ", ".join(
        each for at, each in enumerate(parts) if len(each) < 4 or each not in " ".join(parts[:at])
    )
