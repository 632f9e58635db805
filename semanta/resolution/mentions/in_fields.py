"""Which entity a whole field names: by IRI, identifier or name."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from semanta.base.arrays.columnar import Array
from semanta.base.arrays.map_unique import among, in_order
from semanta.base.names.compare import Similarity
from semanta.base.text.field_roles import Role, is_address, is_pointing, scheme_of
from semanta.base.text.normalize import fold
from semanta.graph.edge_kinds import EdgeKind
from semanta.ingest.records.extract import Trait
from semanta.resolution.features.decisions import Target, Verdicts
from semanta.resolution.features.rdf_profiles import Fit
from semanta.resolution.matching.disambiguate import Choice, Option
from semanta.resolution.matching.link_to_rdf import holder_of
from semanta.resolution.mentions.distinct_fields import DistinctFields, Field
from semanta.resolution.mentions.gazetteer import Gazetteer, is_plain
from semanta.resolution.mentions.name_only_entities import BareNames, names_a_party
from semanta.store.rdf.schema import TermKind

# "MD" or "AL" is a state only in a field that says so.
_SHORTEST_BARE_NAME = 3
_NAMING_ROLES = (Role.PLAIN, Role.QUANTITY, Role.IDENTIFIER)
_ONE_NAME = re.compile(r"(?=.*\w)[^\s;]{1,80}(?: [^\s;]{1,40}){0,4}")
_NOBODY = Choice(None)


class Mention(NamedTuple):
    field: int
    node: int
    kind: EdgeKind
    start: int = 0
    end: int = 0
    """Where in running text the entity is named."""


class Mentions:
    def __init__(self, gazetteer: Gazetteer, bare_names: BareNames) -> None:
        self._gazetteer, self._bare_names = gazetteer, bare_names
        self._profiles, self._known = gazetteer.profiles, gazetteer.known
        self._fields = self._profiles.documents.fields

    def find(self) -> list[Mention]:
        """Each entity that a field does or may name. This also fills and settles the bare names."""
        table = DistinctFields(self._profiles, self._promising_rows())
        found: list[Mention] = []
        is_idle, unsettled = table.is_namelike.copy(), []
        waiting: dict[int, tuple[Field, tuple[Option, ...], bool]] = {}
        for number, field, may_be_coded, may_be_named in table.fields(*self._prospects(table)):
            hit = (self._by_iri(field) or self._by_identifier(field)) if may_be_coded else None
            options = self._options(field) if may_be_named and not hit else ()
            if is_plain(options):
                hit = options[0].node, EdgeKind.MENTION_BY_NAME
            if hit:
                found += [Mention(row, *hit) for row in table.rows_of(number)]
            elif (is_party := self._is_party(field)) or options:
                waiting[number] = field, options, is_party
            else:
                continue
            is_idle[number] = False

        for row, record, number in table.rows_among(waiting):
            field, options, is_party = waiting[number]
            choice = self._gazetteer.choose(field.text, options, record) if options else _NOBODY
            if choice.winner or any(each.similarity == Similarity.SAME for each in choice.doubts):
                found += _mentions(row, choice)
            elif is_party:
                self._bare_names.add(row, field.text, field.says, choice.doubts)
            elif field.is_namelike:
                unsettled.append((row, field.text, choice))

        self._bare_names.settle()
        for node, spellings in self._bare_names.of_node.items():
            rows = (row for spelling in spellings for row in spelling.fields)
            found += [Mention(row, node, EdgeKind.MENTION_BY_NAME) for row in rows]
        is_idle &= self._bare_names.may_name(table.name_keys, table.sought)[table.text]
        for number in np.flatnonzero(is_idle).tolist():
            text = table.texts[table.text[number]]
            unsettled += [(row, text, _NOBODY) for row in table.rows_of(number)]
        among_bare_names = cache(self._bare_names.choose)
        for row, text, choice in unsettled:
            # Nothing says that this field holds a name, so a faint likeness is chance.
            doubts = tuple(each for each in choice.doubts if each.similarity >= Similarity.CLOSE)
            winner = among_bare_names(text).winner if self._bare_names.of_node else None
            found += _mentions(row, Choice(winner, doubts))
        return found

    def _prospects(self, table: DistinctFields) -> tuple[Array, Array]:
        """For each distinct field: whether any entity may have it as a code, and as a name."""
        fields, ontologies, gazetteer = self._fields, self._known.ontologies, self._gazetteer
        is_stated = among(table.name_keys, ontologies.names.by_key.keys)
        is_named = is_stated | among(table.name_keys, in_order(gazetteer.called))
        if table.is_namelike.any():
            is_named |= table.sought.meet(ontologies.names.by_block.keys)
            is_named |= table.sought.meet(in_order(gazetteer.blocking.blocks))
        values = fields.value_key[table.firsts]
        is_coded = is_stated[table.text] | (fields.iri_key[table.firsts] != 0)
        is_coded |= among(values, ontologies.literals.by_key.keys)
        is_coded |= among(values, in_order(gazetteer.owners))
        return is_coded, is_named[table.text]

    def _promising_rows(self) -> Array:
        """Those that could be a name, identifier or IRI."""
        fields, ontologies = self._fields, self._known.ontologies
        is_name = among(fields.name_key, in_order(self._gazetteer.called))
        is_name |= (fields.traits & Trait.NAMELIKE > 0) & (fields.role != Role.IDENTIFIER)
        # What only describes can name nothing but an entity of the ontologies, exactly.
        is_name &= fields.traits & Trait.DESCRIBES == 0
        is_name &= (fields.traits & Trait.TEXT > 0) & (fields.traits & Trait.ID == 0)
        # Most identifiers are their record's own, and stand nowhere else.
        owned = in_order(self._gazetteer.owners)
        is_id = among(fields.value_key, owned[among(owned, self._profiles.repeated_values)])
        is_id |= among(fields.value_key, ontologies.literals.by_key.keys)
        is_id |= among(fields.name_key, ontologies.names.by_key.keys)
        wanted = (is_name | is_id) & np.isin(fields.role, _NAMING_ROLES)
        wanted |= (fields.iri_key != 0) & (fields.role != Role.KIND)
        wanted |= fields.traits & Trait.PARTY > 0
        return np.flatnonzero(wanted & (fields.traits & Trait.REFERENCE == 0))

    def _by_iri(self, field: Field) -> tuple[int, EdgeKind] | None:
        key, ontologies = field.iri_key, self._known.ontologies
        if not key:
            return None
        owners = self._gazetteer.owners.get(key, ())
        nodes = ontologies.statements.node_of[ontologies.statements.terms.lookup[key]].tolist()
        nodes = [node for node in nodes if ontologies.schema.kind_of(node) != TermKind.PROPERTY]
        nodes = nodes or [node for scheme, node in owners if scheme == "iri"]
        return (min(nodes), EdgeKind.MENTION_BY_IRI) if nodes else None

    def _by_identifier(self, field: Field) -> tuple[int, EdgeKind] | None:
        if field.role != Role.IDENTIFIER and not (
            field.role == Role.PLAIN and field.has(Trait.JOINS)
        ):
            return None
        known, text, is_own = self._known, field.text, field.has(Trait.ID)
        scheme = scheme_of(field.name, field.wrapper or field.tag)
        distinctive = field.has(Trait.DISTINCTIVE) and (
            not text.isdigit() or field.role == Role.IDENTIFIER or is_pointing(field.name)
        )
        node = None
        if distinctive or not is_own:
            node = holder_of(known, field.value_key, scheme, distinctive)
        if node is None and not is_own:
            owners = self._gazetteer.owners.get(field.value_key, set())
            nodes = {owner for its_scheme, owner in owners if its_scheme == scheme}
            if not nodes and (distinctive or (is_pointing(field.name) and not text.isdigit())):
                nodes = {owner for _, owner in owners}
            node = nodes.pop() if len(nodes) == 1 else None
        if node is None and distinctive:  # the last part of an IRI that has no other name
            called = known.called(field.name_key)
            node = called[0] if len(called) == 1 and not known.stated_names(called[0]) else None
        return None if node is None else (node, EdgeKind.MENTION_BY_IDENTIFIER)

    def _options(self, field: Field) -> tuple[Option, ...]:
        if not field.has(Trait.TEXT) or field.has(Trait.ID):
            return ()
        options = self._gazetteer.options(field.text, field.says, field.is_namelike)
        if options and (
            field.role == Role.IDENTIFIER or len(fold(field.text)) < _SHORTEST_BARE_NAME
        ):
            options = tuple(option for option in options if option.fit == Fit.AGREES)
        return options

    def _is_party(self, field: Field) -> bool:
        if field.has(Trait.PARTY):
            is_one = field.has(Trait.NAMELIKE) or bool(_ONE_NAME.fullmatch(field.text))
            return is_one and not self._known.is_class_name(field.name_key)
        if not field.is_namelike or not field.has(Trait.JOINS) or field.has(Trait.DESCRIBES):
            return False
        says = field.says
        is_someone = bool(self._known.classes_of_tag(says)) or names_a_party(field.text, says)
        return (
            is_someone
            and not is_address(field.path)
            and not self._known.is_class_name(field.name_key)
        )


def _mentions(row: int, choice: Choice) -> list[Mention]:
    if choice.winner:
        return [Mention(row, choice.winner.node, EdgeKind.MENTION_BY_NAME)]
    return [Mention(row, option.node, EdgeKind.POSSIBLE_MENTION) for option in choice.doubts]


def as_decided(
    mentions: list[Mention], verdicts: Verdicts, node_of: Callable[[Target], int | None]
) -> list[Mention]:
    """The mentions after the user's decisions. A field means one entity; running text, many."""
    subjects = (*verdicts.confirmed, *verdicts.rejected)
    decided: dict[int, list[Mention]] = {t.number: [] for t in subjects if t.kind == "field"}
    kept: list[Mention] = []
    for each in mentions:
        decided.get(each.field, kept).append(each)
    for row, own in decided.items():
        refused = set(map(node_of, verdicts.rejected.get(Target("field", row), ())))
        own = [each for each in own if each.node not in refused]
        for node in map(node_of, verdicts.confirmed.get(Target("field", row), ())):
            passages = [each for each in own if each.end]
            if meant := next((each for each in passages if each.node == node), None):
                own = [each for each in passages if each.start != meant.start]
                own.append(meant._replace(kind=EdgeKind.CONFIRMED_IN_TEXT))
            elif node is not None:
                own = [*passages, Mention(row, node, EdgeKind.CONFIRMED_MENTION)]
        kept += own
    return kept
