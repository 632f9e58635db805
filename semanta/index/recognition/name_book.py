"""Names by block, filled as recognition goes on."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from semanta.index.names import COMMON_SURNAME, LARGEST_BLOCK
from semanta.model.names.keys import block_keys, family_key, search_keys
from semanta.model.names.likeness import Likeness, likeness
from semanta.model.names.reading import ReadName, Sort

Bearer = TypeVar("Bearer", bound=Hashable)


class NameBook(Generic[Bearer]):
    def __init__(self) -> None:
        self._blocks: dict[int, dict[tuple[ReadName, Sort], list[Bearer]]] = defaultdict(dict)
        self._bearers: dict[tuple[ReadName, Sort], list[Bearer]] = {}
        self._families: Counter[int | None] = Counter()

    def add(self, name: ReadName, sort: Sort, bearer: Bearer) -> None:
        if (name, sort) not in self._bearers:
            bearers = self._bearers.setdefault((name, sort), [])
            self._families[family_key(name)] += 1
            for key in block_keys(name):
                self._blocks[key][name, sort] = bearers
        self._bearers[name, sort].append(bearer)

    def is_common(self, name: ReadName) -> bool:
        family = family_key(name)
        return family is not None and self._families[family] > COMMON_SURNAME

    def like(
        self, name: ReadName, sort: Sort, wanted: Callable[[Bearer], bool] | None = None
    ) -> dict[Bearer, Likeness]:
        """Those who bear a name like this one, each with the best likeness."""
        near: dict[tuple[ReadName, Sort], list[Bearer]] = {}
        for key in search_keys(name):
            if len(block := self._blocks.get(key, ())) <= LARGEST_BLOCK:
                near.update(block)
        found: dict[Bearer, Likeness] = {}
        for (other, its_sort), all_bearers in near.items():
            bearers = all_bearers[:LARGEST_BLOCK]
            bearers = list(filter(wanted, bearers)) if wanted else bearers
            if bearers and (like := likeness(name, other, sort, its_sort)):
                for bearer in bearers:
                    found[bearer] = max(like, found.get(bearer, like))
        return found
