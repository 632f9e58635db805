"""One readable sentence for a link."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

from semanta.evidence.edge_labels import Wording
from semanta.model.results import Node

_LONGEST_LABEL = 100
_RECORD = "the record "
_REPEATING_WORD = {"is": "is", "was": "was", "has": "has", "had": "had", "may": "may"}


@dataclass(slots=True)
class _Clause:
    subject: Node
    wording: Wording
    object: Node
    entry: Node | None = None
    """The nameless record that the clause passes over."""


def sentence(
    nodes: Sequence[Node],
    steps: Sequence[tuple[Wording, bool]],
    asides: dict[Node, Node],
    *,
    in_full: bool = False,
) -> str:
    """`steps` are each a wording and whether it reads forward. `asides` say what an end is.

    `in_full` also mentions the nameless records that the link only passes through.

    >>> ada, acme, bob = (Node(name, name, "instance", ()) for name in ("Ada", "Acme", "Bob"))
    >>> works = Wording("works for", "works for")
    >>> sentence([ada, acme, bob], [(works, True), (works, False)], {})
    'Ada works for Acme, as does Bob.'
    """

    def name(node: Node) -> str:
        own = _name(node.label, node.kind)
        if asides and (aside := asides.get(node)):
            return f"{own} ({_name(aside.label, aside.kind)})"
        return own

    clauses = [
        _Clause(one, wording, other) if forward else _Clause(other, wording, one)
        for one, other, (wording, forward) in zip(nodes, nodes[1:], steps, strict=False)
    ]
    text, previous = "", None
    if not in_full and "record" in [node.kind for node in nodes]:
        clauses = _without_nameless_records(clauses)
    for clause in clauses:
        is_apart = (
            previous and previous.entry and clause.entry and previous.subject == clause.subject
        )
        if is_apart and clause.subject.kind == "record":
            text += f" and, in another entry, {name(clause.object)}{_place(clause)}"
            previous = None
        elif (
            previous
            and clause.wording.path
            and (previous.subject, previous.wording) == (clause.subject, clause.wording)
        ):
            text = f"{text.removesuffix(_place(clause))} and {name(clause.object)}{_place(clause)}"
            previous = None
        elif previous and (continued := _continuation(previous, clause, name)):
            text, previous = text + continued, None
        else:
            text += f"{'; ' if text else ''}{name(clause.subject)} {_predicate(clause, name)}"
            previous = clause
    if text.startswith((_RECORD, "unnamed ")):
        text = text[0].upper() + text[1:]
    return text if text.endswith(".") else f"{text}."


@lru_cache(maxsize=4_096)
def _name(label: str, kind: str) -> str:
    label = " ".join(label.split())
    label = label if len(label) <= _LONGEST_LABEL else f"{label[: _LONGEST_LABEL - 1]}…"
    if kind == "record":
        return _RECORD + label
    return f"“{label}”" if kind in ("value", "property") else label


def _place(clause: _Clause) -> str:
    return f" under “{clause.wording.path}”" if clause.wording.path else ""


def _predicate(clause: _Clause, name: Callable[[Node], str]) -> str:
    verb, object_ = clause.wording.verb, name(clause.object)
    if verb == "is a" and object_[:1].lower() in "aeio":
        verb = "is an"
    return f"{verb} {object_}{_place(clause)}"


def _continuation(previous: _Clause, clause: _Clause, name: Callable[[Node], str]) -> str | None:
    """The clause in fewer words, if it shares its subject or all else with the one before."""
    if clause.wording == previous.wording and clause.object.id == previous.object.id:
        first = clause.wording.verb.split()[0]
        is_past = first.endswith("ed") or not (first.endswith("s") or clause.wording.path)
        word = _REPEATING_WORD.get(first, "did" if is_past else "does")
        return f", as {'does' if word == 'has' else word} {name(clause.subject)}"
    if clause.subject.id != previous.subject.id:
        return None
    if clause.wording.verb == previous.wording.verb and clause.wording.verb != "is a":
        return f" and {name(clause.object)}{_place(clause)}"
    return f" and {_predicate(clause, name)}"


def _without_nameless_records(clauses: list[_Clause]) -> list[_Clause]:
    """Where A lists a nameless record and that lists B, say that A lists B under both paths."""
    kept: list[_Clause] = []
    for clause in clauses:
        joined = kept and (_through(kept[-1], clause) or _through(clause, kept[-1]))
        if joined:
            kept[-1] = joined
        else:
            kept.append(clause)
    return kept


def _through(outer: _Clause, inner: _Clause) -> _Clause | None:
    nameless = outer.object == inner.subject and outer.object.kind == "record"
    if not (nameless and outer.wording.verb == "lists" and inner.wording.path):
        return None
    path = f"{outer.wording.path}/{inner.wording.path}"
    wording = inner.wording._replace(label=path, path=path)
    return _Clause(outer.subject, wording, inner.object, outer.object)
