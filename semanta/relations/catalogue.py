"""Every relation that can be asked for, by its name."""

from collections.abc import Callable, Sequence
from functools import lru_cache

from semanta.index.schema import TermKind
from semanta.layers.members import members_of
from semanta.layers.paths import path_called
from semanta.layers.sieve import Sieve
from semanta.model import vocabulary as v
from semanta.model.errors import InvalidQuery, UnknownRelation, WorkspaceError
from semanta.model.phrases import quoted
from semanta.model.results import Problem
from semanta.model.tables import distinct, ints
from semanta.model.words import fold, name_key
from semanta.relations.combining import And, Chain, Inverse, Or, Repeated
from semanta.relations.definitions import (
    Combination,
    Definition,
    EdgeForm,
    Fault,
    FieldPath,
    Form,
    Name,
    NodeForm,
    TemplateForm,
    definitions_in,
)
from semanta.relations.patterns import Edge, Kind, Pattern, Slot
from semanta.relations.plain import PlainRelation, Reasoning, near_names, plain_relation
from semanta.relations.properties import Property, Typing
from semanta.relations.relation import Relation
from semanta.relations.templates import Template
from semanta.sources.definitions import DefinitionFile

_DEEPEST = 100
_REMEMBERED = 64


class Definitions:
    """What some files define."""

    def __init__(self, files: Sequence[DefinitionFile]) -> None:
        self.files, self.by_iri = tuple(files), definitions_in(files)

    def called(self, text: str, iris: list[str]) -> Definition | None:
        """By its IRI, a label, or its IRI's end. `iris` are the text's other readings."""
        prefix, _, rest = text.partition(":")
        own = [
            space + rest for file in self.files for each, space in file.prefixes if each == prefix
        ]
        found = {iri: self.by_iri[iri] for iri in (*iris, *own) if iri in self.by_iri} or {
            iri: each for iri, each in self.by_iri.items() if fold(text) in map(fold, each.names)
        }
        if len(found) > 1:
            raise InvalidQuery(
                f"“{text}” is the name of several relations. Give its IRI: {', '.join(found)}"
            )
        return next(iter(found.values()), None)


class Catalogue:
    """The relations as one choice of sources and inferences sees them. It keeps their pairs.

    `find` gives the nodes that have exactly some name, IRI or value.
    """

    def __init__(
        self,
        definitions: Definitions,
        reasoning: Reasoning,
        sieve: Sieve,
        find: Callable[[str], list[int]],
    ) -> None:
        self.definitions, self._reasoning, self._sieve, self._find = (
            definitions,
            reasoning,
            sieve,
            find,
        )
        self._layers = sieve.layers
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
        try:
            return self._plain(text, True)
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
            case Name():
                return self._named(form, within)
            case FieldPath():
                if not self._layers.paths.having({run := path_called(form.path)}).any():
                    raise Fault(f"no document has the path “{form.path}”{self._near(form.path)}")
                plain = PlainRelation.of([], self._reasoning, run)
                return Property(label or form.path, plain, self._reasoning, self._sieve, False)
            case Combination():
                return _combined(
                    form, [self._of_form(each, within) for each in form.members], label
                )
            case TemplateForm():
                slots = {node.name: self._slot(node) for node in form.nodes}
                pattern = Pattern(slots, tuple(self._edge(edge, within) for edge in form.edges))
                return Template(
                    label or "a template", self._layers, pattern, form.subject, form.object
                )

    def _named(self, name: Name, within: tuple[Definition, ...]) -> Relation:
        by_iri = self.definitions.by_iri
        if other := by_iri.get(name.text) if name.is_iri else self._by_text(name.text, within):
            return self._used(other, within)
        try:
            return self._plain(name.text, False)
        except UnknownRelation:
            # A field whose tag names a property counts as it, though no ontology has it.
            if name.is_iri and self._layers.paths.having({path_called(str(name))}).any():
                return self._plain(str(name), False)
            raise Fault(
                f"it names the unknown property “{name.text}”{self._near(str(name))}"
            ) from None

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

    def _make_plain(self, text: str, loosely: bool) -> Relation:
        plain = plain_relation(text, self._reasoning)
        labels = [self._layers.nodes[node].label for node in plain.named]
        label = labels[0] if len(set(labels)) == 1 else text
        if plain.named == (self._layers.generation.ontologies.statements.landmarks[0],):
            return Typing(v.WORDINGS[v.TYPE], self._sieve)
        return Property(label, plain, self._reasoning, self._sieve, loosely)

    def _edge(self, form: EdgeForm, within: tuple[Definition, ...]) -> Edge:
        relation, *others = (
            self._of_form(each, within) for each in (form.relation, *form.equivalents)
        )
        others += [Inverse("", self._of_form(each, within)) for each in form.inverses]
        relation = Or(relation.label, [relation, *others]) if others else relation
        return Edge(form.start, Repeated(relation) if form.transitive else relation, form.end)

    def _slot(self, form: NodeForm) -> Slot:
        pinned = []
        for name in form.entities:
            if not (nodes := self._find(name.text)):
                raise Fault(f"the node “{form.name}” is pinned to the unknown entity “{name.text}”")
            pinned += nodes
        kinds = tuple(map(self._kind, form.classes))
        return Slot(form.name, kinds, distinct(ints(pinned)) if pinned else None, form.at_least)

    def _make_kind(self, name: Name) -> Kind:
        """A class; or else the tag of some records, which a class's IRI may end in too."""
        layers, schema = self._layers, self._layers.generation.ontologies.schema
        classes = [node for node in self._find(name.text) if schema.kind_of(node) == TermKind.CLASS]
        tags = layers.documents.tags_called(name_key(str(name)))
        first_tag = layers.generation.network.first_tag
        if not (
            classes := classes or [first_tag + t for t in tags if layers.documents.is_record_tag(t)]
        ):
            raise Fault(f"it names the unknown class “{name.text}”")
        return Kind(
            layers.nodes[classes[0]].label, members_of(layers, classes, sieve=self._reasoning.sieve)
        )


class _Circle(Fault):
    """The definition that was asked for is among those that it needs."""


def _combined(form: Combination, members: list[Relation], label: str) -> Relation:
    labels = [member.label for member in members]
    if form.kind == "inverse":
        return Inverse(label or f"inverse of {labels[0]}", members[0])
    label = label or f"({f' {_WORDS[form.kind]} '.join(labels)})"
    if form.kind == "and":
        return And(label, members, form.same_object)
    return Or(label, members) if form.kind == "or" else Chain(label, members)


_WORDS = {"or": "or", "and": "and", "chain": "then"}
