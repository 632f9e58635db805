"""The values that RDF literals give their subjects."""

from dataclasses import dataclass

import numpy as np

from semanta.base.arrays.columnar import Array, Groups, Lookup, distinct, ints, longs, renumbered
from semanta.base.text.field_roles import Role
from semanta.base.text.normalize import last_part
from semanta.base.text.value_types import Shape, joins, shape_of, value_key
from semanta.ingest.mapping.guess.one_column import joins_holders
from semanta.ingest.mapping.shapes import Column
from semanta.store.rdf.schema import Schema
from semanta.store.rdf.statements import Statements

_SAMPLED = 40
_DESCRIBING = ("country", "region", "type", "property", "currency", "postcode")
JOINS = np.array([[joins(shape, role) for role in Role] for shape in Shape])


@dataclass(frozen=True)
class LiteralValues:
    """One row for each statement of the object base that has a literal, in their order."""

    statement: Array
    value: Array
    role: Array
    joins: Array
    """Whether the value identifies its holder or names a party, so that sharing it is a link."""
    describes: Array
    """Whether sharing it is a weak link."""
    value_keys: Array
    by_key: Lookup
    by_value: Groups
    identifying: Array
    """The properties that give identifiers."""

    def with_key(self, key: int) -> Array:
        """The rows that hold the value with this key."""
        found = self.by_key[key]
        return self.by_value[found[0] if len(found) else -1]


def build_literal_values(
    statements: Statements, schema: Schema, roles: dict[int, Role]
) -> LiteralValues:
    terms = statements.terms
    rows = np.flatnonzero(terms.is_literal(statements.object) & ~schema.in_class_layer)
    held = np.zeros(len(terms), bool)
    held[statements.object[rows]] = True
    texts = terms.texts.kept(held).tolist()
    forms = [terms.form_names[form] for form in terms.forms[held].tolist()]
    keys = longs([value_key(text) for text in texts])
    shapes = ints([shape_of(text, form) for text, form in zip(texts, forms, strict=True)])
    values, firsts = renumbered(keys)

    literal = (np.cumsum(held) - 1)[statements.object[rows]]
    role_of_term = np.zeros(len(terms), np.uint8)
    role_of_term[list(roles)] = list(roles.values())
    role = role_of_term[statements.node_of[statements.predicate[rows]]]
    is_telling, identifies = JOINS[shapes[literal], role], np.zeros(len(rows), bool)
    by_property = Groups.of(statements.predicate[rows[is_telling]], 0)
    telling = np.flatnonzero(is_telling)
    for prop in np.flatnonzero(np.diff(by_property.offsets)).tolist():
        own = telling[by_property[prop]]
        sampled = own[:: 1 + len(own) // _SAMPLED]
        name = last_part(terms.texts[prop]).rpartition(".")[2]
        samples = [texts[each] for each in literal[sampled].tolist()]
        column = Column(name, name, samples, keys[literal[sampled]], Role(role[own[0]]))
        # An ontology's author has chosen its identifiers, however many things share one.
        identifies[own] = role[own[0]] != Role.PLAIN or joins_holders(column)
        identifies[own] &= role[own[0]] != Role.QUANTITY and not column.heading.has(*_DESCRIBING)
    return LiteralValues(
        statement=ints(rows),
        value=values[literal],
        role=role,
        joins=is_telling & identifies,
        describes=is_telling & ~identifies,
        value_keys=keys[firsts],
        by_key=Lookup.of(keys[firsts]),
        identifying=distinct(statements.predicate[rows[role == Role.IDENTIFIER]]),
        by_value=Groups.of(values[literal], len(firsts)),
    )
