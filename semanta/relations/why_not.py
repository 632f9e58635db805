"""Which member or edge of a relation fails for an entity."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np

from semanta.base.arrays.columnar import Array, distinct, ints
from semanta.evidence.facade import Layers
from semanta.model.queries.deadline import Budget
from semanta.model.results import Condition, Evidence
from semanta.relations.join import Rows, matches_of
from semanta.relations.operators import And, Chain, Inverse, Or, Repeated
from semanta.relations.patterns import Pattern, PatternEdge, Slot
from semanta.relations.relation import Relation
from semanta.relations.templates import Template

_NAMED = 3


class Diagnosis:
    def __init__(
        self,
        layers: Layers,
        budget: Budget,
        shown: Callable[[Iterable[Evidence]], tuple[Evidence, ...]],
    ) -> None:
        self._layers, self._budget, self._shown = layers, budget, shown

    def _names(self, nodes: Array) -> str:
        nodes = distinct(nodes)
        names = ", ".join(self._layers.nodes[node].label for node in nodes[:_NAMED].tolist())
        return names + f" and {len(nodes) - _NAMED:,} more" * (len(nodes) > _NAMED)

    def of(self, relation: Relation, subjects: Array, objects: Array | None) -> Condition:
        """Whether it holds from any of the subjects, to any of the objects if they are given."""
        every = relation.leaving(subjects, self._budget).starting_at(subjects)
        found = every if objects is None else every[np.isin(every.end, objects)]
        if len(found):
            at = found.cost.argmin()
            proof = relation.proof(found.start.item(at), found.end.item(at), self._budget)
            detail = f"{self._names(found.start)}: {self._names(found.end)}"
            return Condition(relation.label, True, detail, self._shown(proof), ())
        but = f"only {self._names(every.end)}" if len(every) else "nothing"
        parts = tuple(self._parts(relation, subjects, objects))
        return Condition(relation.label, False, f"{self._names(subjects)}: {but}", (), parts)

    def _parts(
        self, relation: Relation, subjects: Array, objects: Array | None
    ) -> Iterator[Condition]:
        match relation:
            case Or():
                yield from (self.of(member, subjects, objects) for member in relation.members)
            case And():
                same = objects if relation.same_object else None
                parts = [self.of(member, subjects, same) for member in relation.members]
                yield from parts
                if all(part.holds for part in parts):
                    what = (
                        "one object for all members"
                        if relation.same_object and len(subjects) == 1
                        else "all members together"
                    )
                    yield Condition(what, False, "each holds, but not of the same entities", (), ())
            case Chain():
                yield from self._along(relation, subjects, objects)
            case Repeated():
                yield from self._parts(relation.member, subjects, objects)
            case Inverse() if objects is not None:
                yield from self._parts(relation.member, objects, subjects)
            case Template():
                pattern = relation.pattern.where(relation.subject, subjects)
                pattern = pattern.where(
                    relation.objects[0], objects if len(relation.objects) == 1 else None
                )
                parts = list(self._conditions(pattern, relation.subject))
                yield from parts
                if objects is not None and all(part.holds for part in parts):
                    yield Condition(f"another node is {self._names(objects)}", False, "", (), ())

    def _along(self, chain: Chain, nodes: Array, objects: Array | None) -> Iterator[Condition]:
        for number, member in enumerate(chain.members, 1):
            if not len(nodes):
                yield Condition(member.label, None, "not reached", (), ())
                continue
            yield self.of(member, nodes, objects if number == len(chain.members) else None)
            nodes = member.leaving(nodes, self._budget).starting_at(nodes).end

    def _conditions(self, whole: Pattern, subject: str) -> Iterator[Condition]:
        """Outward from the subject, each is kept if the pattern so far still has a match."""
        first = whole.slots[subject]
        pattern = Pattern(
            {subject: Slot(subject, pinned=first.pinned, at_least=min(first.at_least, 1))}, ()
        )
        left, counted = list(whole.edges), list[Slot]()
        if (rows := self._rows(pattern)) is None:
            yield Condition(f"{subject} is the pinned entity", False, "it is another", (), ())
            return

        def attempt(what: str, stricter: Pattern, name: str) -> Condition:
            nonlocal pattern, rows
            found = self._rows(stricter)
            if found is not None:
                pattern, rows = stricter, found
            assert rows is not None
            values = self._names(rows.columns[name]) if name in rows.columns else ""
            return Condition(what, found is not None, values, (), ())

        def of_slot(slot: Slot) -> Iterator[Condition]:
            own = pattern.slots[slot.name]
            if slot.pinned is not None and own.pinned is None:
                what = f"{slot.name} is {self._names(slot.pinned)}"
                yield attempt(what, pattern.with_slot(replace(own, pinned=slot.pinned)), slot.name)
            for kind in slot.kinds:
                own = pattern.slots[slot.name]
                stricter = pattern.with_slot(replace(own, kinds=(*own.kinds, kind)))
                yield attempt(f"{slot.name} is of the class {kind.label}", stricter, slot.name)
            counted.extend([slot] * (slot.at_least > 1))

        yield from of_slot(first)
        while edge := _next_edge(left, set(pattern.slots)):
            left.remove(edge)
            before, new = rows, [whole.slots[name] for name in edge.names - set(pattern.slots)]
            slots = pattern.slots | {s.name: Slot(s.name, at_least=min(s.at_least, 1)) for s in new}
            name = new[0].name if new else edge.start
            outcome = attempt(str(edge), Pattern(slots, (*pattern.edges, edge)), name)
            yield outcome if outcome.holds else self._failure(edge, before)
            yield from (each for slot in new if outcome.holds for each in of_slot(slot))
        for slot in counted:
            stricter = pattern.with_slot(replace(pattern.slots[slot.name], at_least=slot.at_least))
            yield attempt(f"at least {slot.at_least} of {slot.name}", stricter, slot.name)
        yield from (Condition(str(edge), None, "not reached", (), ()) for edge in left)

    def _failure(self, edge: PatternEdge, rows: Rows) -> Condition:
        ends = rows.columns.get(edge.end or "")
        if edge.start in rows.columns:
            tried = self.of(edge.relation, distinct(rows.columns[edge.start]), ends)
        else:
            tried = self.of(Inverse("", edge.relation), distinct(ints(ends)), None)  # type: ignore[arg-type]
        detail = f"{tried.detail}, but not together with the rest" if tried.holds else tried.detail
        return Condition(str(edge), False, detail, (), tried.parts)

    def _rows(self, pattern: Pattern) -> Rows | None:
        """Some that match."""
        return next((each.rows for each in matches_of(pattern, self._budget)), None)


def _next_edge(edges: list[PatternEdge], bound: set[str]) -> PatternEdge | None:
    """Those that only test come first, so that blame falls near the subject."""
    touching = [edge for edge in edges if edge.names & bound]
    return min(touching, key=lambda edge: len(edge.names - bound), default=None)
