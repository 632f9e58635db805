"""Choosing entities by their class, and by the values of their properties."""

import re
from typing import NamedTuple

from semanta.base.arrays.columnar import Array, distinct, ints, joined
from semanta.base.errors import InvalidQuery, UnknownClass
from semanta.base.text.value_types import value_key
from semanta.evidence.class_members import members_of
from semanta.model.queries.deadline import Budget
from semanta.question.snapshot import Snapshot
from semanta.relations.relation import Relation
from semanta.store.rdf.schema import TermKind

_CONDITION = re.compile(r"(<[^>]*>|[^=]*)(?:\s*=(.*))?", re.DOTALL)


def instances_called(snapshot: Snapshot, names: list[str]) -> Array:
    """What is of any of these classes or tags, in rising order."""
    resolver, found = snapshot.resolver, []
    for name in names:
        if not (classes := resolver.classes_called(name)):
            near = [each for each in resolver.suggestions(name) if resolver.classes_called(each)]
            raise UnknownClass(name, near, snapshot.layers.generation.warnings)
        found += classes
    return distinct(joined(map(snapshot.instances, found)))


class PropertyFilter(NamedTuple):
    relation: Relation
    value: str | None

    @classmethod
    def of(cls, snapshot: Snapshot, text: str) -> "PropertyFilter":
        found = _CONDITION.fullmatch(text)
        name, value = found.groups() if found else (text, None)
        if name.rstrip().endswith(("!", "<", ">", "~")) and not name.startswith("<"):
            raise InvalidQuery(f"“{text}” compares. Only “=” is known here; SPARQL has the rest.")
        return cls(snapshot.catalogue.called(name.strip()), (value or "").strip() or None)

    def values(self, snapshot: Snapshot) -> Array:
        """What has the value as its name or text. A class also stands for its instances."""
        layers, text = snapshot.layers, self.value or ""
        named, literal = snapshot.resolver.called(text), layers.nodes.value(value_key(text))
        kind_of = layers.generation.ontologies.schema.kind_of
        classes = [node for node in named if kind_of(node) == TermKind.CLASS]
        nodes = ints(named if literal is None else [*named, literal])
        return distinct(joined([nodes, members_of(layers, classes).nodes]))

    def holders(self, snapshot: Snapshot, budget: Budget) -> Array:
        if self.value is None:
            return self.relation.leaving(None, budget).starts
        if not len(values := self.values(snapshot)) and (
            found := snapshot.resolver.find(self.value)
        ):
            values = ints(found.matches)
        return distinct(
            self.relation.leaving(values, budget, backward=True).starting_at(values).end
        )
