"""Names by block, filled as recognition goes on."""

from array import array
from collections import Counter
from collections.abc import Callable, Hashable
from itertools import compress
from typing import Generic, TypeVar

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.map_unique import among, flagged, rows_where
from semanta.base.names.blocking_keys import block_keys, family_key, search_keys
from semanta.base.names.compare import Similarity, similarity
from semanta.base.names.parser import ReadName, Sort, read_name
from semanta.store.rdf.name_index import COMMON_SURNAME, LARGEST_BLOCK

Bearer = TypeVar("Bearer", bound=Hashable)


class Sought:
    """Where each of many texts would be looked for. Most are no names, and lead to no block."""

    def __init__(self, texts: list[str], wanted: Array) -> None:
        """Only the `wanted` ones are looked for."""
        keys, counts = array("q"), array("q")
        for text in compress(texts, wanted.tolist()):
            keys.fromlist(its_keys := search_keys(read_name(text)))
            counts.append(len(its_keys))
        self._keys, self._count = np.frombuffer(keys, np.int64), len(texts)
        self._texts = np.repeat(rows_where(wanted), np.frombuffer(counts, np.int64))

    def meet(self, blocks: Array) -> Array:
        """For each text, whether it leads to one of these blocks, which are in order."""
        return flagged(self._texts[among(self._keys, blocks)], self._count)


class BlockingIndex(Generic[Bearer]):
    def __init__(self) -> None:
        self.blocks: dict[int, list[int]] = {}
        """The numbers of the names under each key."""
        self._numbers: dict[tuple[ReadName, Sort], int] = {}
        self._entries: list[tuple[ReadName, Sort, list[Bearer]]] = []
        self._families: Counter[int | None] = Counter()

    def add(self, name: ReadName, sort: Sort, bearer: Bearer) -> None:
        number = self._numbers.setdefault((name, sort), len(self._entries))
        if number < len(self._entries):
            self._entries[number][2].append(bearer)
            return
        self._entries.append((name, sort, [bearer]))
        self._families[family_key(name)] += 1
        for key in dict.fromkeys(block_keys(name)):
            self.blocks.setdefault(key, []).append(number)

    def is_common(self, name: ReadName) -> bool:
        family = family_key(name)
        return family is not None and self._families[family] > COMMON_SURNAME

    def like(
        self, name: ReadName, sort: Sort, wanted: Callable[[Bearer], bool] | None = None
    ) -> dict[Bearer, Similarity]:
        """Those who bear a name like this one, each with the best likeness."""
        near: list[int] = []
        for block in map(self.blocks.get, search_keys(name)):
            if block and len(block) <= LARGEST_BLOCK:
                near += block
        found: dict[Bearer, Similarity] = {}
        for number in dict.fromkeys(near):
            other, its_sort, all_bearers = self._entries[number]
            bearers = all_bearers[:LARGEST_BLOCK]
            bearers = list(filter(wanted, bearers)) if wanted else bearers
            if bearers and (like := similarity(name, other, sort, its_sort)):
                for bearer in bearers:
                    found[bearer] = max(like, found.get(bearer, like))
        return found
