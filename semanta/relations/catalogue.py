"""Every relation that can be asked for, by its name."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from semanta.base import iris as v
from semanta.base.arrays.columnar import distinct, ints, joined
from semanta.base.errors import UnknownRelation, WorkspaceError
from semanta.base.text.normalize import fold, singular
from semanta.evidence.class_members import Members, members_of
from semanta.evidence.edge_filter import EdgeFilter
from semanta.graph.edge_kinds import EdgeKind
from semanta.graph.edges import Edges
from semanta.ingest.records.detect_records import local
from semanta.model.queries.deadline import Budget
from semanta.model.results import Problem
from semanta.model.results.phrases import quoted
from semanta.relations.definitions import Definition, Definitions
from semanta.relations.operators import And, Chain, Inverse, Or, Repeated
from semanta.relations.patterns import Kind, Pattern, PatternEdge, Slot
from semanta.relations.properties import Property, Typing
from semanta.relations.property_edges import Reading
from semanta.relations.property_set import Reasoning, field_relation, near_names, plain_relation
from semanta.relations.relation import Relation
from semanta.relations.syntax_tree import (
    Combination,
    EdgeForm,
    Fault,
    FieldPath,
    Form,
    NameForm,
    NodeForm,
    TemplateForm,
)
from semanta.relations.templates import Template
from semanta.store.rdf.schema import TermKind

_DEEPEST = 100
_REMEMBERED = 64


class Catalogue:
    """The relations as one choice of sources and inferences sees them. It keeps their pairs.

    `find` gives the nodes that have exactly some name, IRI or value.
    """

    def __init__(
        self,
        definitions: Definitions,
        reasoning: Reasoning,
        edge_filter: EdgeFilter,
        find: Callable[[str], list[int]],
    ) -> None:
        self.definitions, self._reasoning, self._edge_filter, self._find = (
            definitions,
            reasoning,
            edge_filter,
            find,
        )
        self._layers = edge_filter.layers
        self._made: dict[str, Relation] = {}
        self._plain = lru_cache(_REMEMBERED)(self._make_plain)
        self._kind = lru_cache(_REMEMBERED)(self._make_kind)

    def definition(self, text: str) -> Definition | None:
        return self.definitions.called(text, self._layers.nodes.iris(text))

    def called(self, text: str) -> Relation:
        """A definition comes before a property or tag of the same name."""
        if definition := self.definition(text):
            if problem := self.problem_of(definition):
                raise WorkspaceError(problem.describe(definition.file.source))
            return self._made[definition.iri]
        if text.startswith("tag:") and self._layers.nodes.with_id(text):
            text = text.rpartition(":")[2]
        try:
            return self._plain(text, Reading.OF_THINGS)
        except UnknownRelation as error:
            raise self.unknown(text, error.suggestions) from None

    def unknown(self, text: str, others: Sequence[str] = ()) -> UnknownRelation:
        """It may be in a file that cannot be read, so those are named too."""
        defined = [each.names[0] for each in self.definitions.by_iri.values()]
        unread = [f.problem.describe(f.source) for f in self.definitions.files if f.problem]
        return UnknownRelation(
            text,
            [*near_names(text, defined), *others],
            [*self._layers.generation.warnings, *unread],
        )

    def problem_of(self, definition: Definition) -> Problem | None:
        try:
            self._defined(definition, ())
        except Fault as fault:
            message = f"The relation “{definition.names[0]}” cannot be used: {fault}"
            line = definition.file.line_of(definition.iri)
            return Problem("error", line, message if message.endswith("?") else f"{message}.")
        return None

    def _defined(self, definition: Definition, within: tuple[Definition, ...]) -> Relation:
        if definition.iri not in self._made:
            if definition.form is None:
                raise Fault(definition.fault)
            made = self._of_form(definition.form, (*within, definition), definition.names[0])
            self._made[definition.iri] = made
        return self._made[definition.iri]

    def _of_form(self, form: Form, within: tuple[Definition, ...], label: str = "") -> Relation:
        match form:
            case NameForm():
                return self._named(form, within)
            case FieldPath():
                if not (plain := field_relation(form.path, self._reasoning)):
                    raise Fault(f"no document has the path “{form.path}”")
                return Property(
                    label or form.path,
                    plain,
                    self._reasoning,
                    self._edge_filter,
                    Reading.OF_RECORDS,
                )
            case Combination():
                return _combined(
                    form, [self._of_form(each, within) for each in form.members], label
                )
            case TemplateForm():
                slots = {node.name: self._slot(node) for node in form.nodes}
                pattern = Pattern(slots, tuple(self._edge(edge, within) for edge in form.edges))
                self._check_pins(pattern)
                return Template(
                    label or "a template", self._layers, pattern, form.subject, form.object
                )

    def _named(self, name: NameForm, within: tuple[Definition, ...]) -> Relation:
        by_iri = self.definitions.by_iri
        if other := by_iri.get(name.text) if name.is_iri else self._by_text(name.text, within):
            return self._used(other, within)
        if name.is_iri and any(map(self._is_class, self._layers.nodes.with_iri(name.text))):
            raise Fault(f"“{name}” is a class, where a property or relation is wanted")
        # A template or a chain may pass through a record that has no name.
        passes = _has_inner_nodes(within[-1].form)
        reading = Reading.BOTH if passes else Reading.OF_THINGS
        try:
            return self._plain(name.text, reading)
        except UnknownRelation:
            # A field whose tag names a property counts as it, though no ontology has it.
            if name.is_iri and field_relation(str(name), self._reasoning):
                return self._plain(str(name), reading)
            raise Fault(
                f"it names the unknown property “{name.text}”{self._near(str(name))}"
            ) from None

    def _is_class(self, node: int) -> bool:
        is_stated = self._layers.generation.ontologies.schema.kind_of(node) == TermKind.CLASS
        return is_stated or self._layers.nodes.types.is_type(node)

    def _by_text(self, text: str, within: tuple[Definition, ...]) -> Definition | None:
        """Within a relation called "employer", that text is the tag."""
        named = (
            each for each in self.definitions.by_iri.values() if fold(text) in map(fold, each.names)
        )
        return next((each for each in named if each is not within[-1]), None)

    def _used(self, other: Definition, within: tuple[Definition, ...]) -> Relation:
        if other is within[0]:
            through = f", through {quoted(each.names[0] for each in within[1:])}" * (
                len(within) > 1
            )
            raise _Circle(f"it refers to itself{through}")
        if any(other is each for each in within) or len(within) > _DEEPEST:
            raise Fault("it is nested too deeply")
        try:
            return self._defined(other, within)
        except _Circle:
            raise
        except Fault:
            raise Fault(f"it needs “{other.names[0]}”, which has a problem of its own") from None

    def _near(self, text: str) -> str:
        try:
            plain_relation(text, self._reasoning)
            near = [text]
        except UnknownRelation as error:
            near = list(self.unknown(text, error.suggestions).suggestions)
        return f". Is it {quoted(near[:1])}?" if near else ""

    def _make_plain(self, text: str, reading: Reading) -> Relation:
        plain = plain_relation(text, self._reasoning)
        labels = [self._layers.nodes[node].label for node in plain.named]
        label = labels[0] if len(set(labels)) == 1 else text
        if plain.named == (self._layers.generation.ontologies.statements.landmarks[0],):
            return Typing(v.WORDINGS[v.TYPE], self._edge_filter)
        return Property(label, plain, self._reasoning, self._edge_filter, reading)

    def _edge(self, form: EdgeForm, within: tuple[Definition, ...]) -> PatternEdge:
        relation, *others = (
            self._of_form(each, within) for each in (form.relation, *form.equivalents)
        )
        others += [Inverse("", self._of_form(each, within)) for each in form.inverses]
        relation = Or(relation.label, [relation, *others]) if others else relation
        return PatternEdge(
            form.start, Repeated(relation) if form.transitive else relation, form.end
        )

    def _check_pins(self, pattern: Pattern) -> None:
        """A class may be pinned where edges lead to it as a thing, as they do to a symptom."""
        for slot in pattern.slots.values():
            if slot.pinned is not None and all(map(self._is_class, slot.pinned.tolist())):
                ways = (
                    (e.relation, e.start != slot.name)
                    for e in pattern.edges
                    if slot.name in e.names
                )
                if not all(
                    len(r.leaving(slot.pinned, Budget(), backward=b).starting_at(slot.pinned))
                    for r, b in ways
                ):
                    raise Fault(f"the node “{slot.name}” is pinned to a class. Use sem:class")

    def _slot(self, form: NodeForm) -> Slot:
        pinned = []
        for name in form.entities:
            if not (nodes := self._find(name.text)):
                raise Fault(f"the node “{form.name}” is pinned to the unknown entity “{name.text}”")
            pinned += nodes
        kinds = tuple(map(self._kind, form.classes))
        return Slot(form.name, kinds, distinct(ints(pinned)) if pinned else None, form.at_least)

    def _make_kind(self, name: NameForm) -> Kind:
        """A class; or else the tag of some records, which a class's IRI may end in too."""
        layers, classes = self._layers, list(filter(self._is_class, self._find(name.text)))
        if classes:
            members = members_of(layers, classes, edge_filter=self._reasoning.edge_filter)
            return Kind(layers.nodes[classes[0]].label, members)
        network, wanted = layers.generation.network, singular(fold(str(name)))
        documents = network.documents
        own = documents.elements.tag[documents.record_element]
        tags = [
            t
            for t in distinct(joined([own, documents.record_tag])).tolist()
            if singular(fold(local(documents.symbols[t]))) == wanted
        ]
        if not tags:
            raise Fault(f"it names the unknown class “{name.text}”")
        # Rows and items go by their list's tag, and that list is not one of them.
        is_entry, parents = np.isin(documents.record_tag, tags), documents.parent_records()
        is_list = np.isin(np.arange(len(own)), parents[is_entry]) & ~layers.paths.is_named
        records = np.flatnonzero((is_entry | np.isin(own, tags)) & ~is_list)
        tag, nodes = network.first_tag + tags[0], network.resolution.record_node[records]
        edges = self._reasoning.edge_filter.kept(
            Edges.of(nodes, tag, EdgeKind.ELEMENT_TAG, documents.record_element[records])
        )
        return Kind(str(name), Members.of([tag], Edges.concatenate([]), edges))


class _Circle(Fault):
    """The definition that was asked for is among those that it needs."""


def _has_inner_nodes(form: Form | None) -> bool:
    if isinstance(form, Combination):
        return form.kind in ("chain", "and") or any(map(_has_inner_nodes, form.members))
    return isinstance(form, TemplateForm)


def _combined(form: Combination, members: list[Relation], label: str) -> Relation:
    labels = [member.label for member in members]
    if form.kind == "inverse":
        return Inverse(label or f"inverse of {labels[0]}", members[0])
    label = label or f"({f' {_WORDS[form.kind]} '.join(labels)})"
    if form.kind == "and":
        return And(label, members, form.same_object)
    return Or(label, members) if form.kind == "or" else Chain(label, members)


_WORDS = {"or": "or", "and": "and", "chain": "then"}
