"""The kinds of edge, and one table of what each rests on and does."""

from collections.abc import Iterable
from enum import Enum, Flag, IntEnum, auto
from functools import cached_property

import numpy as np

from semanta.base.arrays.columnar import Array


class EdgeKind(IntEnum):
    """The numbers only break ties between equally cheap edges. Ask the table for all else."""

    STATEMENT = 0
    """A statement between two resources."""
    STATED_FACT = auto()
    """A nameless node that relates two resources, by its statement of the second."""
    LITERAL = auto()
    """A statement that gives its subject a value."""
    TYPE = auto()
    """An `rdf:type` statement."""
    TYPE_BY_DOMAIN = auto()
    """A statement that makes its subject an instance, by a domain or an inverse's range."""
    TYPE_BY_RANGE = auto()
    """Likewise its object."""
    USE = auto()
    """A statement, as the reason why its subject has the property."""
    SCHEMA = auto()
    """An axiom of the schema."""
    FACT = auto()
    """A fact that a document states. It rests on edges of the kinds that follow."""
    POSSIBLE_FACT = auto()
    """One of whose parties is only a possible match."""
    REFERENCE = auto()
    """A field that points to a record."""
    MENTION_BY_IRI = auto()
    """A field that names an entity."""
    MENTION_BY_IDENTIFIER = auto()
    MENTION_BY_NAME = auto()
    CONFIRMED_MENTION = auto()
    POSSIBLE_MENTION = auto()
    IDENTIFIED_IN_TEXT = auto()
    """A field whose running text names an entity."""
    NAMED_IN_TEXT = auto()
    CONFIRMED_IN_TEXT = auto()
    POSSIBLY_IN_TEXT = auto()
    FIELD_VALUE = auto()
    """A field that gives its record a value."""
    NESTING = auto()
    """A record, as the child of another."""
    ARC = auto()
    """The `to` field of an XLink arc, which joins two other records."""
    SEGMENT = auto()
    """A holding of a matching segment."""
    POSSIBLE_MATCH = auto()
    """A record that may describe an entity."""
    POSSIBLE_NAME = auto()
    """A field with a bare name that may be an entity's."""
    CLASS_VALUE = auto()
    """A field whose value is the name of a class."""
    CLASS_TAG = auto()
    """An element that is no record, and whose tag is the name of a class."""
    ELEMENT_TAG = auto()
    """An element, as the reason why its record belongs to a tag, class or property."""
    ATTRIBUTE_TAG = auto()
    """A field in an attribute, likewise."""
    RELATION = auto()
    """A pair of a complex relation that a question takes for a step."""


class Row(Enum):
    """The table in which an edge's `row` counts."""

    STATEMENT = auto()
    AXIOM = auto()
    FACT = auto()
    FIELD = auto()
    RECORD = auto()
    ELEMENT = auto()
    HOLDING = auto()
    RELATION = auto()


class Is(Flag):
    PLAIN = 0
    WHOLE_MENTION = auto()
    IN_TEXT = auto()
    DOUBTFUL = auto()
    NAMING_A_CLASS = auto()
    IMPLIED = auto()
    """No statement says it, but a domain or range does."""
    TYPING = auto()
    """It says what its start is or has, and serves only at the end of a link."""
    LISTING = auto()
    """Its start's record holds its end."""
    VOTING = auto()
    """It is someone's word for the other end, unlike a shared value or a possible match."""


_K = EdgeKind
_NAMES = Is.LISTING | Is.VOTING
_TABLE: dict[EdgeKind, tuple[Row, Is]] = {
    _K.STATEMENT: (Row.STATEMENT, Is.VOTING),
    _K.STATED_FACT: (Row.STATEMENT, Is.VOTING),
    _K.LITERAL: (Row.STATEMENT, Is.PLAIN),
    _K.TYPE: (Row.STATEMENT, Is.TYPING),
    _K.TYPE_BY_DOMAIN: (Row.STATEMENT, Is.TYPING | Is.IMPLIED),
    _K.TYPE_BY_RANGE: (Row.STATEMENT, Is.TYPING | Is.IMPLIED),
    _K.USE: (Row.STATEMENT, Is.TYPING),
    _K.SCHEMA: (Row.AXIOM, Is.PLAIN),
    _K.FACT: (Row.FACT, Is.VOTING),
    _K.POSSIBLE_FACT: (Row.FACT, Is.DOUBTFUL),
    _K.REFERENCE: (Row.FIELD, _NAMES),
    _K.MENTION_BY_IRI: (Row.FIELD, _NAMES | Is.WHOLE_MENTION),
    _K.MENTION_BY_IDENTIFIER: (Row.FIELD, _NAMES | Is.WHOLE_MENTION),
    _K.MENTION_BY_NAME: (Row.FIELD, _NAMES | Is.WHOLE_MENTION),
    _K.CONFIRMED_MENTION: (Row.FIELD, _NAMES | Is.WHOLE_MENTION),
    _K.POSSIBLE_MENTION: (Row.FIELD, Is.LISTING | Is.WHOLE_MENTION | Is.DOUBTFUL),
    _K.IDENTIFIED_IN_TEXT: (Row.FIELD, _NAMES | Is.IN_TEXT),
    _K.NAMED_IN_TEXT: (Row.FIELD, _NAMES | Is.IN_TEXT),
    _K.CONFIRMED_IN_TEXT: (Row.FIELD, _NAMES | Is.IN_TEXT),
    _K.POSSIBLY_IN_TEXT: (Row.FIELD, Is.LISTING | Is.IN_TEXT | Is.DOUBTFUL),
    _K.FIELD_VALUE: (Row.FIELD, Is.LISTING),
    _K.NESTING: (Row.RECORD, _NAMES),
    _K.ARC: (Row.FIELD, Is.VOTING),
    _K.SEGMENT: (Row.HOLDING, Is.PLAIN),
    _K.POSSIBLE_MATCH: (Row.RECORD, Is.DOUBTFUL),
    _K.POSSIBLE_NAME: (Row.FIELD, Is.DOUBTFUL),
    _K.CLASS_VALUE: (Row.FIELD, Is.LISTING | Is.NAMING_A_CLASS),
    _K.CLASS_TAG: (Row.ELEMENT, Is.LISTING | Is.NAMING_A_CLASS),
    _K.ELEMENT_TAG: (Row.ELEMENT, Is.TYPING),
    _K.ATTRIBUTE_TAG: (Row.FIELD, Is.TYPING),
    _K.RELATION: (Row.RELATION, Is.PLAIN),
}


class Kinds(frozenset[EdgeKind]):
    """A set of kinds that can also judge a whole column."""

    @cached_property
    def _flags(self) -> Array:
        return np.array([kind in self for kind in EdgeKind])

    def among(self, kinds: Array) -> Array:
        found: Array = self._flags[kinds]
        return found

    def plus(self, others: Iterable[EdgeKind]) -> "Kinds":
        return Kinds(self.union(others))

    def minus(self, others: Iterable[EdgeKind]) -> "Kinds":
        return Kinds(self.difference(others))


def _counting(*rows: Row) -> Kinds:
    return Kinds(kind for kind in EdgeKind if _TABLE[kind][0] in rows)


def _being(traits: Is) -> Kinds:
    return Kinds(kind for kind in EdgeKind if _TABLE[kind][1] & traits)


OF_STATEMENTS = _counting(Row.STATEMENT)
FACTS = _counting(Row.FACT)
OF_FIELDS = _counting(Row.FIELD)
OF_RECORDS = _counting(Row.RECORD)
OF_DOCUMENTS = _counting(Row.FACT, Row.FIELD, Row.RECORD, Row.ELEMENT, Row.HOLDING)

WHOLE_MENTIONS = _being(Is.WHOLE_MENTION)
IN_TEXT = _being(Is.IN_TEXT)
DOUBTFUL = _being(Is.DOUBTFUL)
NAMING_A_CLASS = _being(Is.NAMING_A_CLASS)
IMPLIED = _being(Is.IMPLIED)
TYPING = _being(Is.TYPING)
LISTING = _being(Is.LISTING)
VOTING = _being(Is.VOTING)
STATED = OF_STATEMENTS.minus(IMPLIED)
SHORTLISTED = _being(Is.IN_TEXT | Is.NAMING_A_CLASS)
"""The kinds that count only once the query for their hint has found them."""
