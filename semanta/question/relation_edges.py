"""Complex relations in links: as constraints, and as steps of their own."""

from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from semanta.base.errors import InvalidQuery
from semanta.evidence.facade import Layers
from semanta.graph.csr import Graph
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges, step_costs, units
from semanta.model.queries.deadline import Budget, SearchStopped
from semanta.model.results import Evidence
from semanta.relations.operators import Inverse, Or
from semanta.relations.properties import Property
from semanta.relations.property_set import PlainRelation
from semanta.relations.relation import Relation

_MOST_STEPS = 5_000_000
_SECONDS_TO_LIST = 60.0
_MOST_COUNTED = 20


def split(relation: Relation) -> tuple[list[PlainRelation], Relation | None]:
    """The members that ordinary steps can say, and whatever is left of the relation."""
    if isinstance(relation, Property):
        return (
            ([], relation) if relation.stating.plain.is_exact else ([relation.stating.plain], None)
        )
    if isinstance(relation, Inverse):
        plain, rest = split(relation.member)
        return plain, rest and Inverse(relation.label, rest)
    if not isinstance(relation, Or):
        return [], relation
    parts = list(map(split, relation.members))
    others = [rest for _, rest in parts if rest]
    return [each for plain, _ in parts for each in plain], Or(
        relation.label, others
    ) if others else None


@dataclass(frozen=True, eq=False)
class _AsStep:
    relation: Relation

    @property
    def label(self) -> str:
        return self.relation.label

    def evidence(self, start: int, end: int) -> tuple[Evidence, ...]:
        return self.relation.proof(start, end, Budget())


@dataclass(frozen=True)
class _Extended(Graph):
    relations: list[_AsStep] = field(default_factory=list)
    """Held here, since the layers know them only for as long as a graph uses them."""


def with_steps(layers: Layers, graph: Graph, relations: list[Relation]) -> Graph:
    """Each pair is priced like a statement, and 1 more for each further step that it rests on."""
    parts, steps = [graph.edges], list(map(_AsStep, relations))
    for step in steps:
        try:
            pairs = step.relation.leaving(None, Budget.of(_SECONDS_TO_LIST))
        except SearchStopped:
            pairs = None
        if pairs is None or len(pairs) > _MOST_STEPS:
            raise InvalidQuery(
                f"“{step.label}” holds for too many pairs to be a step: over {_MOST_STEPS:,}, or "
                "more than can be listed in a minute. Narrow its definition."
            )
        pairs = pairs[
            (pairs.start != pairs.end) & (np.maximum(pairs.start, pairs.end) < graph.node_count)
        ]
        cost = step_costs(pairs.start, np.zeros_like(pairs.start), pairs.end)
        cost += units(np.minimum(pairs.cost, _MOST_COUNTED) - 1)
        parts.append(Edges.of(pairs.start, pairs.end, EdgeKind.RELATION, layers.enrol(step), cost))
    made = Graph.of(Edges.concatenate(parts), graph.node_count)
    columns: dict[str, Any] = {each.name: getattr(made, each.name) for each in fields(Graph)}
    columns["inner_cost"] = graph.inner_cost
    return _Extended(**columns, relations=steps)
