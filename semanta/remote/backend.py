"""What the cutting asks of a large graph.

A back end runs SQL that both SQLite and Spark understand. Its terms are written as in N-Triples.
Each `Part` is a table `(s, p, o, g)`, which need have only what was loaded. A set of nodes is a
table with the column `node`.
"""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple, Protocol

from semanta.base import iris as v

AXIOMS = (
    v.TYPE, v.SUBCLASS, v.SUBPROPERTY, v.EQUIVALENT_CLASS, v.EQUIVALENT_PROPERTY, v.INVERSE,
    *v.DOMAINS, *v.RANGES,
)  # fmt: skip
"""These describe their subject. As in the index, they are no steps, and nor is the rest of OWL."""
NO_STEPS = (*(iri for iri in AXIOMS if not iri.startswith(v.OWL)), v.RDFS + "isDefinedBy")
LABELS = (*v.LABELS, v.FOAF + "name", *(base + "name" for base in v.SCHEMA_ORG))


class Part(StrEnum):
    STEPS = "steps"
    """Statements that join a node to another IRI, in either direction."""
    SAME = "same"
    """Those of `owl:sameAs`, unless the settings take them for steps."""
    FACTS = "facts"
    """A node's literals, types and axioms."""


class SqlTable(NamedTuple):
    name: str
    size: int

    def __str__(self) -> str:
        return self.name


class Backend(Protocol):
    def table(self, query: str) -> SqlTable:
        """Keep the result of a query."""

    def listed(self, nodes: Iterable[str]) -> SqlTable: ...

    def rows(self, query: str) -> Iterator[tuple[Any, ...]]:
        """Only what goes through here leaves a cluster."""

    def labelled(self, text: str) -> list[str]:
        """The nodes with this label: all, or more than may be pulled."""

    def load(self, part: Part, nodes: SqlTable) -> None:
        """See to it that the part has all statements of these nodes, or else note a gap."""

    def degrees(self, nodes: SqlTable) -> SqlTable:
        """`(node, degree)`, with the number of neighbours, for at least those that have any."""

    def fans(self, nodes: SqlTable) -> Iterator[tuple[str, str, bool, int]]:
        """A node, a property, whether its steps leave the node, and how many there are."""

    def pageranks(self, nodes: SqlTable) -> dict[str, float]:
        """In the whole graph, where that can be had."""
