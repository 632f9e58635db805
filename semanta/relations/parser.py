"""The relation vocabulary: from statements to the form of a definition."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import pyoxigraph as ox
from rapidfuzz import process

from semanta.base import iris as v
from semanta.ingest.userfiles.relation_definitions import DefinitionFile
from semanta.model.results import RelationKind
from semanta.model.results.phrases import quoted
from semanta.relations.patterns import connected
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

_KINDS: dict[str, RelationKind] = {
    v.SEM + "OrRelation": "or",
    v.SEM + "AndRelation": "and",
    v.SEM + "ChainRelation": "chain",
    v.SEM + "DocumentRelation": "document",
    v.SEM + "Template": "template",
}
_TERMS = {
    "or": ["members"],
    "and": ["members", "sameObject"],
    "chain": ["members"],
    "document": ["path"],
    "inverse": ["inverseOf"],
    "template": ["subject", "object", "node", "edge"],
    "node": ["name", "class", "entity", "atLeast"],
    "edge": ["from", "relation", "to", "transitive", "equivalent", "inverse"],
}
_DEEPEST = 100
_MOST_EDGES = 50


def is_own(term: Any) -> bool:
    return isinstance(term, ox.NamedNode) and term.value.startswith(v.SEM)


class DefinitionParser:
    def __init__(self, files: Sequence[DefinitionFile]) -> None:
        self._said: dict[Any, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
        self._parts = set()
        for triple in dict.fromkeys(each for file in files for each in file.triples):
            self._said[triple.subject][triple.predicate.value].append(triple.object)
            if triple.predicate.value in (v.SEM + "node", v.SEM + "edge"):
                self._parts.add(triple.object)

    def is_part(self, subject: Any) -> bool:
        """A template's node or edge may have an IRI too."""
        return subject in self._parts or bool(
            self._all(subject, "name") or self._all(subject, "from")
        )

    def texts(self, subject: Any, prop: str) -> list[str]:
        return [
            each.value for each in self._said[subject].get(prop, ()) if isinstance(each, ox.Literal)
        ]

    def _all(self, subject: Any, term: str) -> list[Any]:
        return self._said[subject].get(v.SEM + term, [])

    def _one(self, subject: Any, term: str, of: str, *, required: bool = True) -> Any:
        if len(values := self._all(subject, term)) > 1:
            raise Fault(
                f"{of} has {len(values)} of sem:{term}. Give one"
                + ", as a list: ( :a :b )" * (term == "members")
            )
        if required and not values:
            raise Fault(f"{of} has no sem:{term}")
        return values[0] if values else None

    def _flag(self, subject: Any, term: str, of: str) -> bool:
        value = self._one(subject, term, of, required=False)
        if value is not None and getattr(value, "value", "") not in ("true", "false", "1", "0"):
            raise Fault(f"sem:{term} of {of} is {value}. Write true or false")
        return value is not None and value.value in ("true", "1")

    def _check_terms(self, subject: Any, role: str, of: str) -> None:
        """A misspelt condition would otherwise be left out without a word."""
        for prop in (each for each in self._said[subject] if not each.startswith(v.SEM)):
            if (term := v.local_name(prop)) in _TERMS[role] and not self._all(subject, term):
                raise Fault(f"{of} has <{prop}>. Write sem:{term}")
            if role == "node" and prop == v.TYPE:
                raise Fault(
                    f"{of} has a type of its own. For the class of its values, write sem:class"
                )
        for prop in (each for each in self._said[subject] if each.startswith(v.SEM)):
            if (term := prop.removeprefix(v.SEM)) not in _TERMS[role]:
                near = process.extractOne(term, _TERMS[role], score_cutoff=70)
                known = ", ".join(f"sem:{each}" for each in _TERMS[role])
                raise Fault(
                    f"{of} cannot have sem:{term}. "
                    + (f"Is it sem:{near[0]}?" if near else f"It takes {known}")
                )

    def kind_of(self, subject: Any) -> RelationKind:
        types = [each.value for each in self._said[subject].get(v.TYPE, ()) if is_own(each)]
        if not types and self._all(subject, "inverseOf"):
            return "inverse"
        if not types and v.INVERSE in self._said[subject]:
            raise Fault("owl:inverseOf defines nothing here. Write sem:inverseOf")
        if len(types) != 1 or types[0] not in _KINDS:
            known = ", ".join(f"sem:{v.local_name(each)}" for each in _KINDS)
            of = "a part of it" if isinstance(subject, ox.BlankNode) else "it"
            raise Fault(f"{of} must be exactly one of {known}")
        return _KINDS[types[0]]

    def _form(self, term: Any, depth: int) -> Form:
        if isinstance(term, ox.BlankNode):
            return self.defined(term, depth + 1)
        return self._name(term)

    def _name(self, term: Any) -> NameForm:
        if not isinstance(term, ox.NamedNode | ox.Literal) or not term.value.strip():
            raise Fault("a class, entity or property must be an IRI or a name")
        return NameForm(term.value, isinstance(term, ox.NamedNode))

    def defined(self, subject: Any, depth: int) -> Form:
        if depth > _DEEPEST:
            raise Fault("a part without an IRI refers to itself, or is nested too deeply")
        kind, of = self.kind_of(subject), "a part of it" if depth else "it"
        self._check_terms(subject, kind, of)
        if kind == "template":
            return self._template(subject, depth, of)
        if kind == "document":
            return FieldPath(self._name(self._one(subject, "path", of)).text)
        if kind == "inverse":
            return Combination(kind, (self._form(self._one(subject, "inverseOf", of), depth),))
        members = tuple(
            self._form(each, depth) for each in self._listed(self._one(subject, "members", of))
        )
        if not members:
            raise Fault("sem:members lists nothing. Write ( :one :other ), or an rdf:Bag")
        return Combination(kind, members, self._flag(subject, "sameObject", of))

    def _listed(self, container: Any) -> Iterator[Any]:
        slots = [prop for prop in self._said[container] if v.is_container_slot(prop)]
        for slot in sorted(slots, key=lambda each: (len(each), each)):
            yield from self._said[container][slot]
        yield from (
            each
            for prop in (v.RDF + "li", v.RDFS + "member")
            for each in self._said[container].get(prop, ())
        )
        seen = set()
        while container not in seen and v.FIRST in self._said[container]:
            seen.add(container)
            yield from self._said[container][v.FIRST]
            container = self._said[container].get(v.REST, [container])[0]

    def _template(self, subject: Any, depth: int, of: str) -> TemplateForm:
        nodes = [self._node(each) for each in self._all(subject, "node")]
        if not (names := [node.name for node in nodes]):
            raise Fault(f"{of} has no sem:node")
        if twice := [name for name in names if names.count(name) > 1]:
            raise Fault(f"two nodes are named “{twice[0]}”")

        def declared(term: Any, what: str) -> str | None:
            name = None if term is None else self._node_name(term)
            if name is not None and name not in names:
                raise Fault(
                    f"{what} “{name}”, which no sem:node declares. Declared: {quoted(names)}"
                )
            return name

        edges = []
        for each in self._all(subject, "edge"):
            self._check_terms(each, "edge", "an edge")
            edges.append(
                EdgeForm(
                    start=str(declared(self._one(each, "from", "an edge"), "an edge is from")),
                    relation=self._form(self._one(each, "relation", "an edge"), depth),
                    end=declared(self._one(each, "to", "an edge", required=False), "an edge is to"),
                    transitive=self._flag(each, "transitive", "an edge"),
                    equivalents=self._forms(each, "equivalent", depth),
                    inverses=self._forms(each, "inverse", depth),
                )
            )
        if (
            not (edges or any(node.classes or node.entities for node in nodes))
            or len(edges) > _MOST_EDGES
        ):
            raise Fault(f"{of} must have 1 to {_MOST_EDGES} of sem:edge")
        start, end = (
            declared(self._one(subject, t, of, required=False), f"its {t} is")
            for t in ("subject", "object")
        )
        start = start or (edges[0].start if edges else names[0])
        joined = connected(start, [{edge.start, edge.end or edge.start} for edge in edges])
        if apart := [name for name in names if name not in joined]:
            raise Fault(
                f"it falls into unconnected parts: no edge joins {quoted(apart)} to “{start}”"
            )
        return TemplateForm(tuple(nodes), tuple(edges), start, end)

    def _forms(self, subject: Any, term: str, depth: int) -> tuple[Form, ...]:
        """Given one by one, or in a list."""
        if any(
            getattr(each, "value", "") in ("true", "false") for each in self._all(subject, term)
        ):
            raise Fault(f"sem:{term} takes another relation. To turn an edge round, swap its ends")
        terms = (
            each for value in self._all(subject, term) for each in [*self._listed(value)] or [value]
        )
        return tuple(self._form(each, depth) for each in terms)

    def _node_name(self, term: Any) -> str:
        """An edge gives a node's name, or the node itself."""
        return next(iter(self.texts(term, v.SEM + "name")), None) or str(self._name(term))

    def _node(self, subject: Any) -> NodeForm:
        name = str(self._name(self._one(subject, "name", "a node")))
        of = f"the node “{name}”"
        self._check_terms(subject, "node", of)
        count = self._one(subject, "atLeast", of, required=False)
        text = "0" if count is None else getattr(count, "value", "")
        if not (text.isdecimal() and len(text) < 7) or (count is not None and not int(text)):
            raise Fault(f"sem:atLeast of {of} is “{text}”. Write a whole number from 1 up")
        classes, entities = (
            tuple(map(self._name, self._all(subject, t))) for t in ("class", "entity")
        )
        return NodeForm(name, classes, entities, int(text))
