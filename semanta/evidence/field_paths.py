"""What a document's edge has in place of a property: the path of tags that leads to it."""

import re
from functools import cached_property

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, Groups, ints, longs, pairs
from semanta.base.text.normalize import name_key
from semanta.evidence.from_documents import InformationSources
from semanta.facts.parties import ITSELF
from semanta.graph.edge_kinds import FACTS, OF_FIELDS, TYPING, EdgeKind
from semanta.graph.edges import Edges
from semanta.index.build_graph import Network
from semanta.ingest.records.element_table import stands_for_value

Path = tuple[int, ...]
"""The name key of each tag."""

_BY_FIELD = OF_FIELDS.minus([*TYPING, EdgeKind.POSSIBLE_NAME])
_NAMELESS = 0
_REMARK = re.compile(r"\s*\((in text|possible match)\)$")


def path_called(text: str) -> Path:
    """A tag or path, as it is typed or as a step's label has it."""
    parts = _REMARK.sub("", text).strip("<>").split("/")
    return tuple(name_key(part.strip("@ ").rpartition(":")[2]) for part in parts if part)


class Paths:
    """A path starts below the nearest record that has a name, so `occupation/employer` is one.

    A `whole` one starts at the root. Paths are few, and are known by their numbers.
    """

    def __init__(self, network: Network, sources: InformationSources, whole: bool = False) -> None:
        self._network, self._sources = network, sources
        documents = network.documents
        elements, fields, keys = documents.elements, documents.fields, documents.symbol_keys
        self._numbers: dict[Path, int] = {(): 0}
        self.paths: list[Path] = [()]
        self._generic = {
            key for key, tag in zip(keys.tolist(), documents.symbols.tolist(), strict=True)
            if stands_for_value(tag)
        }  # fmt: skip
        self.is_named = network.named_by_any_source()
        """For each record."""

        restarts = np.zeros(len(elements.tag), bool)
        restarts[documents.record_element[self.is_named]] = not whole
        self._of_element = np.zeros(len(elements.tag), np.int32)
        children = Groups.of(elements.parent + 1, 0)
        level, above = children[0], np.zeros(len(children[0]), np.int32)
        while len(level):
            self._of_element[level] = self._extended(above, keys[elements.tag[level]])
            level = children.gather(level + 1)
            parents = elements.parent[level]
            above = np.where(restarts[parents], 0, self._of_element[parents])

        self._of_field = self._of_element[fields.element]
        rows = np.flatnonzero(fields.attribute)
        above = np.where(restarts[fields.element[rows]], 0, self._of_field[rows])
        self._of_field[rows] = self._extended(above, keys[fields.attribute[rows]])
        arcs = np.unique(documents.arcs[:, 0])
        roles = [name_key(sources.role_of_arc(row)) for row in arcs.tolist()]
        self._of_field[arcs] = self._extended(np.zeros_like(arcs), longs(roles))

        self._of_record = self._of_element[documents.record_element]
        self._of_record[~self.is_named] = self._ending(self._of_record[~self.is_named], _NAMELESS)
        holdings = self._of_element[network.segments.element]
        self._of_holding = self._ending(holdings, name_key("matching segment"))
        self._doubt = self._number(path_called("possible match"))
        self._typing = self._number(path_called(v.WORDINGS[v.TYPE]))

    def _number(self, path: Path) -> int:
        if path not in self._numbers:
            self._numbers[path] = len(self.paths)
            self.paths.append(path)
        return self._numbers[path]

    def _extended(self, paths: Array, keys: Array) -> Array:
        _, ranks = np.unique(keys, return_inverse=True)
        _, firsts, same = np.unique(pairs(paths, ranks), return_index=True, return_inverse=True)
        longer = [self._number((*self.paths[paths[at]], keys.item(at))) for at in firsts.tolist()]
        found: Array = ints(longer)[same]
        return found

    def _ending(self, paths: Array, key: int) -> Array:
        return self._extended(paths, np.full(len(paths), key))

    def of(self, edges: Edges) -> Array:
        """The path of each edge of a document."""
        found = np.full(len(edges), self._doubt, np.int32)
        found[TYPING.among(edges.kind)] = self._typing
        by_field = _BY_FIELD.among(edges.kind)
        for chosen, table in (
            (by_field, self._of_field),
            (edges.kind == EdgeKind.NESTING, self._of_record),
            (edges.kind == EdgeKind.SEGMENT, self._of_holding),
            (edges.kind == EdgeKind.CLASS_TAG, self._of_element),
        ):
            found[chosen] = table[edges.row[chosen]]
        if (is_fact := FACTS.among(edges.kind)).any():
            subject, object_ = (each[edges.row[is_fact]] for each in self.of_parties)
            found[is_fact] = np.where(object_ > 0, object_, subject)
        return found

    @cached_property
    def of_parties(self) -> tuple[Array, Array]:
        """For each fact, the path of its subject and of its object; 0 for one that has no field."""
        facts = self._network.table.facts

        def paths(kind: Array, row: Array) -> Array:
            found = np.zeros(len(kind), np.int32)
            is_cited = (kind != ITSELF) & ((kind != EdgeKind.NESTING) | (row != facts.record))
            found[is_cited] = self.of(Edges.of(row[is_cited], 0, kind[is_cited], row[is_cited]))
            return found

        return paths(facts.subject_kind, facts.subject_row), paths(
            facts.object_kind, facts.object_row
        )

    def having(self, parts: set[Path]) -> Array:
        """For each path, whether one of these runs of tags is in it."""
        lengths = {len(part) for part in parts} - {0}
        return np.array(
            [
                any(path[at : at + n] in parts for n in lengths for at in range(len(path) - n + 1))
                for path in self.paths
            ]
        )

    def ending_in(self, parts: set[Path]) -> Array:
        """For each path, whether it ends in one of these, but for tags such as `item`."""

        def ends(path: Path) -> bool:
            if any(part and path[-len(part) :] == part for part in parts):
                return True
            return bool(path) and path[-1] in (_NAMELESS, *self._generic) and ends(path[:-1])

        return np.array(list(map(ends, self.paths)))

    def below(self, run: Path) -> Array:
        """For each path, how many tags follow the last place where it has this run; or -1."""

        def count(path: Path) -> int:
            path = path[:-1] if path[-1:] == (_NAMELESS,) else path
            ends = (
                end
                for end in range(len(path), len(run) - 1, -1)
                if path[end - len(run) : end] == run
            )
            return len(path) - next(ends, len(path) + 1)

        return ints([count(path) if run else -1 for path in self.paths])
