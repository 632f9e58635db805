"""What templates need put into words or into groups."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from semanta.base.iris import SEM
from semanta.base.text.normalize import spaced
from semanta.evidence.wording import captions
from semanta.export.rdf_terms import FIELDS, id_of
from semanta.export.sparql_json import as_text
from semanta.model.results import (
    End,
    Exploration,
    ExploredStep,
    Fact,
    Node,
    Snippet,
    SparqlTerm,
    StatementEvidence,
    phrases,
)

_KINDS = {
    "instance": "",
    "record": "",
    "value": "value",
    "class": "class",
    "property": "property",
}

caption = captions.caption


def kind(node: Node) -> str:
    types = (spaced(phrases.short(each)) for each in node.types[:2])
    return _KINDS[node.kind] if node.kind == "class" or not node.types else ", ".join(types)


def shown_as(text: str, known: Iterable[Node]) -> str:
    """A node's label in place of its id, since a chosen namesake is asked for by id."""
    return next((node.label for node in known if node.id == text), text)


def statement(cited: StatementEvidence, known: Iterable[Node]) -> tuple[str, str, str]:
    """With labels for the nodes that are known, and the property as its file has it."""
    labels = {node.id: node.label for node in known}
    subject, object_ = (labels.get(t) or phrases.short(t) for t in (cited.subject, cited.object))
    is_literal = cited.datatype or cited.language
    return subject, phrases.short(cited.predicate), f"“{cited.object}”" if is_literal else object_


def with_labels(sentence: str, known: Iterable[Node]) -> str:
    for node in known:
        sentence = sentence.replace(f"“{node.id}”", f"“{node.label}”")
    return sentence


def apart(node: Node, namesakes: Iterable[Node]) -> str:
    """The shortest end of its id that no namesake's has, unless its class already says which."""
    rivals = [
        n.id
        for n in namesakes
        if n.id != node.id and (n.label, kind(n)) == (node.label, kind(node))
    ]
    parts = node.id.rstrip("/").split("/")
    tails = ("/".join(parts[-count:]) for count in range(1, len(parts) + 1))
    unique = (
        t for t in tails if not any(f"/{other.rstrip('/')}".endswith(f"/{t}") for other in rivals)
    )
    return next(unique, node.id) if rivals else ""


def matches(ends: Sequence[End]) -> list[Node]:
    return [node for end in ends for node in end.matches]


def grouped(facts: Iterable[Fact]) -> dict[tuple[str, bool], list[Fact]]:
    groups: dict[tuple[str, bool], list[Fact]] = {}
    for fact in facts:
        groups.setdefault((fact.label, fact.forward), []).append(fact)
    return groups


def pieces(snippet: Snippet) -> Iterator[tuple[str, bool]]:
    """Each with whether it is marked."""
    at = 0
    for start, end in snippet.marks:
        yield from ((snippet.text[at:start], False), (snippet.text[start:end], True))
        at = end
    yield snippet.text[at:], False


def cell(term: SparqlTerm | None) -> tuple[str, str | None]:
    """Its text, and the id of the node that it is."""
    if term and term["type"] == "uri":
        id_ = id_of(term["value"])
        if id_.startswith(SEM) and not id_.startswith(FIELDS):  # an ontology may have a Person too
            return f"sem:{phrases.short(id_)}", id_
        return id_.rpartition("/")[2] if id_.startswith("record:") else phrases.short(id_), id_
    return as_text(term), None


def type_of(schema: dict[str, Any]) -> str:
    """A JSON Schema in a few words."""
    if "$ref" in schema:
        return str(schema["$ref"]).rpartition("/")[2]
    if "anyOf" in schema:
        return " or ".join(dict.fromkeys(map(type_of, schema["anyOf"])))
    if "enum" in schema or "const" in schema:
        return " or ".join(f"“{each}”" for each in schema.get("enum") or [schema["const"]])
    if schema.get("type") == "array":
        return f"list of {type_of(schema.get('items', {}))}"
    return str(schema.get("type", "any"))


def steps_back(result: Exploration) -> dict[str, list[tuple[ExploredStep, Node]]]:
    """For each node, its steps to those before it."""
    place = {node.id: at for at, node in enumerate(result.nodes)}
    found: dict[str, list[tuple[ExploredStep, Node]]] = {id_: [] for id_ in place}
    for step in result.steps:
        earlier, later = sorted((step.start, step.end), key=place.__getitem__)
        found[later].append((step, result.nodes[place[earlier]]))
    return found


def whole_number(text: str) -> int:
    return max(int(text), 0)


def file_on_disk(source: str) -> str:
    """
    >>> file_on_disk("documents/A.ZIP/in/b.xml"), file_on_disk("documents/b.xml")
    ('documents/A.ZIP', 'documents/b.xml')
    """
    return re.sub(r"(?is)(\.zip)/.*", r"\1", source)
