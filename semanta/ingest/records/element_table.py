"""The elements and attributes of some documents, as columns in document order."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from semanta.base.arrays.columnar import Array, ints, pairs
from semanta.base.arrays.map_unique import Symbols, flagged, places, rows_where
from semanta.base.text.field_roles import GENERIC_TAGS
from semanta.base.text.normalize import tag_words
from semanta.ingest.readers.xml.parser import AttributeTypes
from semanta.ingest.records.string_pool import StringPool


@lru_cache(maxsize=16_384)
def stands_for_value(tag: str) -> bool:
    """Whether the tag says nothing by itself, so that its parent's tag says what it holds."""
    return "".join(tag_words(tag)) in GENERIC_TAGS


@dataclass(frozen=True)
class Attributes:
    """Those that have a value, and are more than XML's own machinery."""

    element: Array
    name: Array
    text: Array


@dataclass(frozen=True)
class ElementTable:
    """Names are numbers in `symbols`, with the prefixes that XPaths will use."""

    symbols: Symbols
    texts: StringPool
    element_offsets: Array
    """Where each document's elements begin."""
    namespaces: list[dict[str, str]]
    attribute_types: list[AttributeTypes]
    tag: Array
    parent: Array
    """-1 for a root."""
    line: Array
    text: Array
    """All the text within, if any of it is the element's own; otherwise 0."""
    attributes: Attributes
    languages: dict[int, str]
    """The elements that have an `xml:lang`."""
    bases: dict[int, str]
    """The base address of each element that has an `href`."""

    def __len__(self) -> int:
        return len(self.tag)

    @cached_property
    def document(self) -> Array:
        counts = np.diff(self.element_offsets)
        return np.repeat(np.arange(len(counts), dtype=np.int32), counts)

    def of_parent(self, column: Array) -> Array:
        """For each element, its parent's value; for a root, 0."""
        found: Array = column[self.parent]
        found[self.element_offsets[:-1]] = 0
        return found

    @cached_property
    def is_generic(self) -> Array:
        """Whether it is a mere `item`, `row` or `value` of its parent."""
        found: Array = self.symbols.ask(stands_for_value, self.tag) & (self.parent >= 0)
        return found

    @cached_property
    def kind(self) -> Array:
        """The tag that says what it is: its own, or its list's if it is generic."""
        return np.where(self.is_generic, self.of_parent(self.tag), self.tag)

    @cached_property
    def child_count(self) -> Array:
        return ints(np.bincount(self.parent + 1, minlength=len(self) + 1)[1:])

    @cached_property
    def position(self) -> Array:
        """Its place among the siblings with its tag, from 1; or 0 if it has none."""
        rows = rows_where(self.of_parent(self.child_count) > 1)
        siblings = pairs(self.parent[rows], self.tag[rows])
        order = np.argsort(siblings, kind="stable")
        rows, siblings = rows[order], siblings[order]
        del order
        place, count = places(siblings)
        position = np.zeros(len(self), np.int32)
        position[rows] = (place + 1) * (count > 1)
        return position

    def having(self, attributes: Array) -> Array:
        """For each element, whether it has one of the flagged attributes."""
        return flagged(self.attributes.element[attributes], len(self))

    def value_of(self, attribute: str) -> Array:
        """For each element, the text of this attribute, or 0."""
        rows = np.flatnonzero(self.attributes.name == self.symbols.get(attribute, -1))
        values = np.zeros(len(self), np.int32)
        values[self.attributes.element[rows]] = self.attributes.text[rows]
        return values

    def nearest(self, is_wanted: Array) -> Array:
        """For each element, the nearest wanted one at or above it; failing that, its root."""
        found = np.arange(len(self), dtype=np.int32)
        np.copyto(found, self.parent, where=~is_wanted & (self.parent >= 0))
        while not np.array_equal(further := found[found], found):
            found = further
        return found
