"""From lxml's elements to an outline. This is the only work that is done for each element."""

from array import array
from collections import defaultdict
from itertools import chain, compress, repeat
from operator import attrgetter, itemgetter

import numpy as np
from lxml import etree

from semanta.base.arrays.columnar import Array, ints, longs
from semanta.base.arrays.map_unique import Symbols, cases
from semanta.base.iris import XML
from semanta.ingest.readers.xml.mixed_content import shows_mixed_content, text_within
from semanta.ingest.readers.xml.parser import AttributeTypes
from semanta.ingest.records.element_table import Attributes, ElementTable
from semanta.ingest.records.string_pool import Readings, StringPool

Node = etree._Element

_LANGUAGE = f"{{{XML}}}lang"
_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"
_MACHINERY = {f"{{{XML}}}{name}" for name in ("lang", "space", "base")}
_MACHINERY |= {_XSI + name for name in ("nil", "schemaLocation", "noNamespaceSchemaLocation")}
_MACHINERY |= {f"{{http://www.w3.org/1999/xlink}}{name}" for name in ("type", "show", "actuate")}
_TAG, _TEXT, _TAIL = map(attrgetter, ("tag", "text", "tail"))


class _Prefixes:
    """One prefix for each namespace. XPath 1.0 has no default namespace, so that gets one too."""

    def __init__(self) -> None:
        self.by_namespace = {XML: "xml"}

    def qualify(self, name: str, element: Node) -> str:
        namespace, _, local = name[1:].rpartition("}")
        if namespace not in self.by_namespace:
            declared = (p for p, uri in element.nsmap.items() if p and uri == namespace)
            stem = prefix = next(declared, "ns")
            taken, number = set(self.by_namespace.values()), 1
            while prefix in taken:
                number += 1
                prefix = f"{stem}{number}"
            self.by_namespace[namespace] = prefix
        return f"{self.by_namespace[namespace]}:{local}"


class Flattener:
    """Takes elements in document order: many small documents at once, or a large one in parts."""

    def __init__(self, readings: Readings, *, is_one_file: bool = False) -> None:
        """The documents of one file share their prefixes."""
        self._symbols, self._texts = Symbols(), StringPool(readings)
        self._prefixes: dict[int, _Prefixes] = defaultdict(_Prefixes)
        if is_one_file:
            self._prefixes = defaultdict(repeat(_Prefixes()).__next__)
        self._tag, self._parent, self._text = array("i"), array("i"), array("i")
        self._attributes = array("i"), array("i"), array("i")
        self._languages: dict[int, str] = {}
        self._bases: dict[int, str] = {}
        self._document_count = 0

    def __len__(self) -> int:
        return len(self._tag)

    def add(self, nodes: list[Node], above: dict[Node, int]) -> dict[Node | None, int]:
        """Gives their numbers. `above` has those of their parents that were added before."""
        first, count = len(self), len(nodes)
        numbers: dict[Node | None, int] = {None: -1}
        numbers.update(chain(above.items(), zip(nodes, range(first, first + count), strict=True)))
        parents = np.fromiter(map(numbers.__getitem__, map(Node.getparent, nodes)), np.int32, count)
        tags = np.fromiter(map(self._symbols.__getitem__, map(_TAG, nodes)), np.int32, count)
        holders, names, values = self._read_attributes(nodes)

        documents = self._document_count - 1 + np.cumsum(parents < 0)
        self._document_count += int(np.count_nonzero(parents < 0))
        names, tags = self._qualified(nodes, documents, holders, names, tags)
        texts = self._read_texts(nodes, parents - first)
        for column, more in zip(
            (self._tag, self._parent, self._text, *self._attributes),
            (tags, parents, texts, holders + first, names, values),
            strict=True,
        ):
            column.frombytes(ints(more).tobytes())
        return numbers

    def _read_attributes(self, nodes: list[Node]) -> tuple[Array, Array, Array]:
        symbols, first = self._symbols, len(self)
        listed = list(map(Node.items, nodes))
        holders = np.repeat(np.arange(len(nodes)), np.fromiter(map(len, listed), int, len(nodes)))
        items = list(chain.from_iterable(listed))
        names = ints(list(map(symbols.__getitem__, map(itemgetter(0), items))))
        values = self._texts.add(list(map(itemgetter(1), items)))
        for row in np.flatnonzero(names == symbols.get(_LANGUAGE, -1)).tolist():
            self._languages[first + holders.item(row)] = items[row][1]
        is_address = symbols.ask(lambda name: name.rpartition("}")[2] == "href", names)
        for at in holders[is_address].tolist():
            self._bases[first + at] = nodes[at].base or ""
        kept = (values > 0) & ~symbols.ask(_MACHINERY.__contains__, names)
        return holders[kept], names[kept], values[kept]

    def _read_texts(self, nodes: list[Node], parents: Array) -> Array:
        written = list(map(_TEXT, nodes))
        branches = set(parents[parents >= 0].tolist())
        mixed = {at for at in branches if (text := written[at]) and not text.isspace()}
        tails = list(map(_TAIL, nodes))
        if telling := {tail for tail in set(tails) if tail and (tail[0] == " " or tail.strip())}:
            rows = compress(
                zip(nodes, parents.tolist(), strict=True), map(telling.__contains__, tails)
            )
            mixed.update(branches & {parent for node, parent in rows if shows_mixed_content(node)})
        for at in mixed:
            written[at] = text_within(nodes[at])
        return self._texts.add(written)

    def _qualified(
        self, nodes: list[Node], documents: Array, holders: Array, names: Array, tags: Array
    ) -> tuple[Array, Array]:
        """The names with prefixes for their namespaces, which each document gives out in turn."""
        symbols, both = self._symbols, np.concatenate([names, tags])
        rows = np.flatnonzero(symbols.ask(lambda name: name.startswith("{"), both))
        if len(rows):
            at = np.concatenate([holders, np.arange(len(nodes))])[rows]
            order = np.argsort(at, kind="stable")
            rows, at = rows[order], at[order]
            numbers, firsts = cases(documents[at] - documents[0], both[rows])
            order = np.argsort(firsts)
            firsts, qualified = firsts[order], np.empty(len(order), np.int32)
            qualified[order] = [
                symbols[self._prefixes[document].qualify(symbols.texts[name], nodes[element])]
                for document, name, element in zip(
                    documents[at[firsts]].tolist(),
                    both[rows[firsts]].tolist(),
                    at[firsts].tolist(),
                    strict=True,
                )
            ]
            both[rows] = qualified[numbers]
        return both[: len(names)], both[len(names) :]

    def set_text(self, element: int, text: str) -> None:
        """For an element that was added before its end had been read."""
        self._text[element] = self._texts.add([text]).item()

    def outline(self, lines: Array, types: list[AttributeTypes]) -> ElementTable:
        """`types` has an entry for each document."""
        tag, parent, text, *attributes = (
            np.frombuffer(column, np.int32)
            for column in (self._tag, self._parent, self._text, *self._attributes)
        )
        namespaces = list(map(dict[str, str], repeat((), len(types))))
        for document, prefixes in self._prefixes.items():
            namespaces[document] = {
                p: uri for uri, p in prefixes.by_namespace.items() if uri != XML
            }
        return ElementTable(
            symbols=self._symbols,
            texts=self._texts,
            element_offsets=longs(np.append(np.flatnonzero(parent < 0), len(parent))),
            namespaces=namespaces,
            attribute_types=types,
            tag=tag,
            parent=parent,
            line=lines,
            text=text,
            attributes=Attributes(*attributes),
            languages=self._languages,
            bases=self._bases,
        )
