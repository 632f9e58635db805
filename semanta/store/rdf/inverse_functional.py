"""Things that are one because they have the same value of an inverse-functional property."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import Lookup, joined, pairs, run_starts
from semanta.base.text.value_types import is_placeholder
from semanta.model.results.phrases import short
from semanta.store.rdf.property_hierarchy import Sense, implying
from semanta.store.rdf.schema import Schema, TermKind
from semanta.store.rdf.statements import Sameness, Statements

MOST_HOLDERS = 10
"""A value that more things share is a default or a slip, such as the hash of an empty address."""


def shared_keys(statements: Statements, schema: Schema) -> tuple[list[Sameness], list[str]]:
    """What is the same but not yet one node, and warnings about the values that are ignored."""
    found, warnings = list[Sameness](), []
    transitive = statements.declared(v.TRANSITIVE)
    for prop, declaration in statements.declared(v.INVERSE_FUNCTIONAL).items():
        holdings, ignored = _Holdings(statements, schema, Sense(prop, False)), dict[str, int]()
        found += holdings.sharing((declaration,), ignored)
        for sense, rows in holdings.senses.items():
            if sense.property in transitive:
                reasons = (*rows, transitive[sense.property], declaration)
                found += _Holdings(statements, schema, sense).chained(reasons)
        if ignored:
            warnings.append(_warning(statements.terms.texts[prop], ignored))
    clashing = _stated_to_differ(statements, found)
    if clashing:
        one, other = (statements.terms.texts[term] for term in clashing[0][:2])
        more = f" So do {len(clashing) - 1:,} more pairs." if len(clashing) > 1 else ""
        warnings.append(f"<{one}> and <{other}> share a key, but are stated to differ.{more}")
    return sorted(set(found) - set(clashing)), warnings


def _stated_to_differ(statements: Statements, found: list[Sameness]) -> list[Sameness]:
    rows = statements.using(v.OWL + "differentFrom")
    ends = np.column_stack([statements.subjects(rows), statements.objects(rows)])
    apart = set(map(frozenset, ends.tolist()))
    return [same for same in found if frozenset(map(statements.node_of.item, same[:2])) in apart]


class _Holdings:
    """Each instance with each of its values of a property, once, in order of value."""

    def __init__(self, statements: Statements, schema: Schema, sense: Sense) -> None:
        self._statements = statements
        self.senses = implying(schema, [sense], statements.declared(v.SYMMETRIC))
        parts = [statements.by_predicate[each.property] for each in self.senses]
        rows, senses = joined(parts), np.repeat(np.arange(len(parts)), list(map(len, parts)))
        backward = np.array([each.backward for each in self.senses])[senses]
        subject, object_ = statements.subject[rows], statements.object[rows]
        holder, value = np.where(backward, (object_, subject), (subject, object_))
        keys = pairs(statements.node_of[value], statements.node_of[holder])
        order = np.flatnonzero(schema.term_kind[statements.node_of[holder]] == TermKind.INSTANCE)
        order = order[np.argsort(keys[order], kind="stable")]
        order = order[run_starts(keys[order])]
        self._rows, self._senses = rows[order], senses[order]
        self._holder, self._value = holder[order], value[order]

    def _same(self, one: int, other: int, reasons: tuple[int, ...]) -> Sameness:
        premises = list(self.senses.values())
        rows = (
            *self._rows[[one, other]].tolist(),
            *(row for at in (one, other) for row in premises[self._senses[at]]),
        )
        return Sameness(
            self._holder.item(one), self._holder.item(other), tuple(dict.fromkeys(rows + reasons))
        )

    def sharing(self, reasons: tuple[int, ...], ignored: dict[str, int]) -> Iterator[Sameness]:
        """An implausible value goes into `ignored`, with its number of holders."""
        bounds = np.append(run_starts(self._statements.node_of[self._value]), len(self._value))
        for start, end in (each for each in pairwise(bounds.tolist()) if each[1] - each[0] > 1):
            text = self._statements.terms.texts[self._value[start]]
            if end - start > MOST_HOLDERS or _is_empty(text):
                ignored[text] = end - start
            else:
                yield from (self._same(start, other, reasons) for other in range(start + 1, end))

    def chained(self, reasons: tuple[int, ...]) -> Iterator[Sameness]:
        """By a transitive property, a holder has its value's values too, and so is that value."""
        holders, values = (
            self._statements.node_of[self._holder],
            self._statements.node_of[self._value],
        )
        onward = Lookup.of(holders).first(values)
        for at in np.flatnonzero((onward >= 0) & (holders != values)).tolist():
            yield self._same(at, onward.item(at), reasons)


def _is_empty(text: str) -> bool:
    return not text.isdigit() and is_placeholder(text.removeprefix("mailto:"))


def _warning(prop: str, ignored: dict[str, int]) -> str:
    text = max(ignored, key=ignored.__getitem__)
    more = f" So are {len(ignored) - 1:,} more of its values." if len(ignored) > 1 else ""
    return (
        f"“{short(prop)}” is inverse-functional, but {ignored[text]:,} things have the value "
        f"“{text:.80}”. That is implausible, so the value is ignored and they stay apart.{more}"
    )
