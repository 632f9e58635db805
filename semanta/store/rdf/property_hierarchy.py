"""The properties that imply another: those below it, equal to it or inverse to it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from semanta.base.arrays.columnar import Array
from semanta.store.rdf.schema import AxiomKind, Schema


class Sense(NamedTuple):
    """A property, read as it is stated or from its object to its subject."""

    property: int
    backward: bool


Senses = dict[Sense, tuple[int, ...]]
"""Each with the statements by which it implies the first."""


def implying(
    schema: Schema, senses: Iterable[Sense], symmetric: dict[int, int], usable: Array | None = None
) -> Senses:
    """`symmetric` has the declaration of each such property. `usable` flags the axioms to use."""

    def next_to(prop: int, backward: bool) -> Iterator[tuple[Sense, tuple[int, ...]]]:
        if prop in symmetric:
            yield Sense(prop, not backward), (symmetric[prop],)
        for row in (*schema.by_end[prop].tolist(), *schema.by_start[prop].tolist()):
            axiom = schema.axiom(row)
            is_below = axiom.kind == AxiomKind.SUBPROPERTY and axiom.end == prop
            is_inverse = axiom.kind == AxiomKind.INVERSE
            if (usable is None or usable[row]) and (
                is_below or is_inverse or axiom.kind == AxiomKind.EQUIVALENT
            ):
                yield (
                    Sense(axiom.start ^ axiom.end ^ prop, backward != is_inverse),
                    axiom.statements,
                )

    found: Senses = dict.fromkeys(senses, ())
    queue = list(found)
    for sense in queue:
        for other, rows in next_to(*sense):
            if other not in found:
                found[other] = (*rows, *found[sense])
                queue.append(other)
    return found
