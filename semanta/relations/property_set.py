"""A plain relation: a property with those that imply it, and the fields that are named for them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process, utils

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, offsets_of
from semanta.base.errors import UnknownRelation
from semanta.base.text.normalize import fold, name_key
from semanta.base.text.value_types import value_key
from semanta.evidence.edge_filter import EdgeFilter
from semanta.evidence.facade import Layers
from semanta.evidence.fact_edges import FactEdges, kind_called, label_key
from semanta.evidence.field_paths import Path, path_called
from semanta.evidence.source_selector import in_namespaces
from semanta.graph.edge_kinds import FACTS, EdgeKind
from semanta.ingest.mapping.spec import FACT_KINDS, TYPE_IRIS
from semanta.store.rdf.property_hierarchy import Sense, Senses, implying
from semanta.store.rdf.schema import DOMAINS, RANGES, TermKind

_MOST_SUGGESTIONS = 5
_TEST = re.compile(r"""\[([^\[\]=]+)=\s*(?:'([^']*)'|"([^"]*)")\s*\]""")


class Test(NamedTuple):
    """The keys of a field's tag and of its value."""

    name: int
    value: int


@dataclass(frozen=True)
class Reasoning:
    """What may be applied. The filter has the axioms that the other switches leave."""

    edge_filter: EdgeFilter
    transitive: bool

    def declared(self, kind: str) -> dict[int, int]:
        """The properties that are of this class, each with the statement that says so."""
        return self.edge_filter.layers.generation.ontologies.statements.declared(
            kind, self.edge_filter.statements
        )


@dataclass(frozen=True)
class PlainRelation:
    layers: Layers
    named: tuple[int, ...]
    """The properties that the name itself matches."""
    senses: Senses
    typed: Path = ()
    """The name, as a run of tags."""
    tests: tuple[Test, ...] = ()
    """What the record at the end of those tags must have."""
    facts: FactEdges | None = None
    said: frozenset[str] = frozenset()
    """The kinds and the folded labels of the facts that it is too."""

    @classmethod
    def of(cls, senses: Iterable[Sense], reasoning: Reasoning, typed: Path = ()) -> "PlainRelation":
        layers, senses = reasoning.edge_filter.layers, list(senses)
        schema, symmetric = layers.generation.ontologies.schema, reasoning.declared(v.SYMMETRIC)
        found = implying(schema, senses, symmetric, reasoning.edge_filter.axioms)
        named, facts = tuple(sense.property for sense in senses), reasoning.edge_filter.fact_edges
        labels = (layers.nodes[each.property].label for each in found if not each.backward)
        return cls(layers, named, found, typed, (), facts, frozenset(map(fold, labels)))

    @property
    def is_exact(self) -> bool:
        """Whether it is a path that only matching can follow, and no filter for single steps."""
        is_plain = self.senses or self.said or self.layers.paths.having({self.typed}).any()
        return bool(self.tests) or not is_plain

    def tags(self, backward: bool) -> set[Path]:
        """The runs of tags that say the relation in a document, or that say it the other way."""
        props = [sense.property for sense in self.senses if sense.backward == backward]
        found = {(key,) for prop in props for key in _name_keys(self.layers, prop)}
        is_symmetric = any(Sense(prop, True) in self.senses for prop in self.named)
        return found | ({self.typed} if self.typed and (not backward or is_symmetric) else set())

    def senses_in(self, path: Path, backward: bool) -> Senses:
        """Those whose property a tag of the path names."""
        return {
            sense: rows
            for sense, rows in self.senses.items()
            if sense.backward == backward and _name_keys(self.layers, sense.property) & set(path)
        }

    def flags(self) -> tuple[Array, Array, Array, Array]:
        """For each statement, axiom, path and fact, whether it says the relation either way."""
        ontologies = self.layers.generation.ontologies
        statements, schema = ontologies.statements, ontologies.schema
        props = sorted({sense.property for sense in self.senses})
        stated = np.zeros(len(statements), bool)
        stated[statements.by_predicate.gather(props)] = True
        axioms = np.diff(offsets_of(stated[schema.statements.rows])[schema.statements.offsets]) > 0
        axioms |= np.isin(schema.property, props)
        axioms |= np.isin(schema.start, props) & np.isin(schema.kind, DOMAINS + RANGES)
        paths = self.layers.paths.having(self.tags(False) | self.tags(True))
        subjects, objects = self.layers.paths.of_parties
        facts = paths[subjects] | paths[objects]
        if self.facts:
            edges = self.facts.all[self.facts.having(self.said)[0]]
            is_fact, is_stated = FACTS.among(edges.kind), edges.kind == EdgeKind.STATED_FACT
            facts[edges.row[is_fact]] = stated[edges.row[is_stated]] = True
            paths[self.layers.paths.of(edges[~is_fact & ~is_stated])] = True
        relators = ontologies.relators
        stated[relators.statement[np.isin(relators.property, props)]] = True
        return stated, axioms, paths, facts


def _name_keys(layers: Layers, prop: int) -> set[int]:
    iri = layers.generation.ontologies.statements.terms.texts[prop]
    wording = v.WORDINGS.get(v.RDFS + "member" if v.is_container_slot(iri) else iri)
    # A field called `first` or `type` is not the language's own property.
    names = (
        [] if v.is_built_in(iri) and wording else layers.generation.ontologies.names.of_node(prop)
    )
    return set(map(name_key, [*names, wording] if wording else names))


def plain_relation(text: str, reasoning: Reasoning) -> PlainRelation:
    """By a property's IRI or name, a field's tag or path, or a namespace."""
    layers = reasoning.edge_filter.layers
    ontologies = layers.generation.ontologies

    def properties(nodes: Iterable[int]) -> list[Sense]:
        return [Sense(n, False) for n in nodes if ontologies.schema.kind_of(n) == TermKind.PROPERTY]

    facts, kind = reasoning.edge_filter.fact_edges, kind_called(layers, text)
    if kind and ":" in text and (of_kind := _of_kind(kind, reasoning)):
        return of_kind
    if senses := properties(
        n for iri in layers.nodes.iris(text) for n in layers.nodes.with_iri(iri)
    ):
        return PlainRelation.of(senses, reasoning)
    key, typed = name_key(text), path_called(text) if _may_be_path(layers, text) else ()
    worded = [n for n in ontologies.statements.properties() if key in _name_keys(layers, n)]
    if senses := properties([*ontologies.names.called(key), *worded]):
        return PlainRelation.of(senses, reasoning, typed)
    if kind and (of_kind := _of_kind(kind, reasoning)):
        is_field = layers.paths.ending_in({typed})[np.concatenate(layers.paths.of_parties)].any()
        return replace(of_kind, typed=typed) if is_field else of_kind
    label = frozenset([label_key(text)]) & facts.names()
    if found := field_relation(text, reasoning):
        return found
    if label:
        return PlainRelation(layers, (), {}, facts=facts, said=label)
    if senses := properties(in_namespaces(layers, layers.nodes.namespaces(text)).tolist()):
        return PlainRelation.of(senses, reasoning)
    raise UnknownRelation(text, _near(layers, text), layers.generation.warnings)


def _of_kind(kind: str, reasoning: Reasoning) -> PlainRelation | None:
    """All the facts of one kind, and the properties that imply it; None if there are none."""
    layers, facts = reasoning.edge_filter.layers, reasoning.edge_filter.fact_edges
    roles = [(prop, role) for prop, role in layers.claims.roles.items() if role.kind == kind]
    senses: Senses = {Sense(prop, role.side == "object"): () for prop, role in roles}
    is_used = senses or kind in facts.names()
    return (
        PlainRelation(layers, (), senses, facts=facts, said=frozenset([kind])) if is_used else None
    )


def field_relation(text: str, reasoning: Reasoning) -> PlainRelation | None:
    """By a path, in which `[field='value']` may ask more of the record at its end."""
    layers, path = reasoning.edge_filter.layers, _TEST.sub("", text)
    if not (_may_be_path(layers, path) and (run := path_called(path))):
        return None
    tests = tuple(
        Test((*path_called(t[1]), 0)[-2:][0], value_key(t[2] or t[3] or ""))
        for t in _TEST.finditer(text)
    )
    if not all(layers.documents.tags_called(test.name) for test in tests):
        return None
    is_there = layers.paths.having({run}).any() or (
        len(run) > 1 and layers.whole_paths.having({run}).any()
    )
    return PlainRelation(layers, (), {}, run, tests) if is_there else None


def _may_be_path(layers: Layers, text: str) -> bool:
    """Not an IRI, nor a name with a prefix that nothing declares."""
    namespaces = layers.generation.network.documents.namespaces
    return (
        not text.endswith(":")
        and "[" not in text
        and all(
            prefix == "xml"
            or prefix in layers.nodes.prefixes
            or any(prefix in each for each in namespaces)
            for prefix in re.findall(r"([^/@:<]*):", text)
        )
    )


def _near(layers: Layers, text: str) -> list[str]:
    ontologies, documents = layers.generation.ontologies, layers.generation.network.documents
    props = np.flatnonzero(ontologies.schema.term_kind == TermKind.PROPERTY).tolist()
    names = {
        *(layers.nodes[prop].label for prop in props),
        *documents.symbols.tolist(),
        *FACT_KINDS,
    }
    return near_names(text, sorted(names - {"", "other", *TYPE_IRIS}))


def near_names(text: str, names: list[str]) -> list[str]:
    near = process.extract(
        v.local_name(text) or text,
        names,
        scorer=fuzz.ratio,
        processor=utils.default_process,
        limit=_MOST_SUGGESTIONS,
        score_cutoff=65,
    )
    return [name for name, _, _ in near]
