"""A pattern of named nodes and edges, as a template gives it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import Array, distinct
from semanta.evidence.class_members import Members
from semanta.graph.edge_kinds import EdgeKind
from semanta.relations.relation import Relation


@dataclass(frozen=True, eq=False)
class Kind:
    """A class that a node must be an instance of."""

    label: str
    members: Members

    @cached_property
    def instances(self) -> Array:
        edges = self.members.edges
        return distinct(edges.start[edges.kind != EdgeKind.SCHEMA])


@dataclass(frozen=True, eq=False)
class Slot:
    name: str
    kinds: tuple[Kind, ...] = ()
    pinned: Array | None = None
    at_least: int = 0
    """0 for a node that has one value in each match."""

    @cached_property
    def domain(self) -> Array | None:
        """What it may be, in rising order; None for anything."""
        found = self.pinned
        for kind in self.kinds:
            found = kind.instances if found is None else found[np.isin(found, kind.instances)]
        return found

    @cached_property
    def _flags(self) -> Array:
        domain = self.domain if self.domain is not None else np.empty(0, np.int32)
        flags = np.zeros(domain.max(initial=0) + 2, bool)
        flags[domain] = True
        return flags

    def admits(self, nodes: Array) -> Array:
        if self.domain is None:
            return np.ones(len(nodes), bool)
        found: Array = self._flags[np.minimum(nodes, len(self._flags) - 1)]
        return found

    def among(self, nodes: Array) -> "Slot":
        pinned = distinct(nodes)
        return replace(
            self, pinned=pinned if self.pinned is None else np.intersect1d(self.pinned, pinned)
        )


@dataclass(frozen=True, eq=False)
class PatternEdge:
    start: str
    relation: Relation
    end: str | None
    """None if the relation only has to hold."""

    @property
    def names(self) -> set[str]:
        return {self.start, self.end or self.start}

    def __str__(self) -> str:
        return f"{self.start} –{self.relation.label}→ {self.end or 'anything'}"


@dataclass(frozen=True)
class Pattern:
    """Connected. Nodes with different names are different entities, unless it is `loose`."""

    slots: dict[str, Slot]
    edges: tuple[PatternEdge, ...]
    loose: bool = False

    @property
    def singles(self) -> list[str]:
        return [name for name, slot in self.slots.items() if not slot.at_least]

    def with_slot(self, slot: Slot) -> "Pattern":
        return replace(self, slots=self.slots | {slot.name: slot})

    def where(self, name: str, nodes: Array | None) -> "Pattern":
        return self if nodes is None else self.with_slot(self.slots[name].among(nodes))

    def part(self, name: str, edges: Iterable[PatternEdge]) -> "Pattern":
        """What these edges join to one node."""
        edges = tuple(edges)
        names = connected(name, [edge.names for edge in edges])
        slots = {each: slot for each, slot in self.slots.items() if each in names}
        return replace(
            self, slots=slots, edges=tuple(edge for edge in edges if edge.start in names)
        )


def connected(name: str, edges: list[set[str]]) -> set[str]:
    reached = {name}
    while more := {each for edge in edges if edge & reached for each in edge} - reached:
        reached |= more
    return reached
