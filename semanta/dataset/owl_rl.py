"""The full OWL 2 RL closure, by owlrl. It is slow, so it runs only when it is asked for."""

from collections.abc import Iterator
from typing import Any

import owlrl
import rdflib
from owlrl.Namespaces import ERRNS
from rdflib.namespace import OWL, RDF, RDFS

from semanta.base import iris as v
from semanta.base.atomic_write import write_atomically
from semanta.base.errors import WorkspaceError
from semanta.base.progress import Progress
from semanta.dataset.quads import stated_quads
from semanta.export import networkx_rdflib as libraries
from semanta.ingest.files.discovery import INFERRED_SOURCE
from semanta.model.results import Inferred
from semanta.model.results.phrases import counted
from semanta.question.snapshot import Snapshot
from semanta.store.rdf.inferred_file import MARK, heading, premises

_REFLEXIVE = {
    OWL.sameAs,
    RDFS.subClassOf,
    RDFS.subPropertyOf,
    OWL.equivalentClass,
    OWL.equivalentProperty,
}
_EVERYTHING = {OWL.Thing, RDFS.Resource}
_MOST_CONTRADICTIONS = 20


def infer(snapshot: Snapshot, progress: Progress) -> Inferred:
    """What an earlier run stored is no premise, so a conclusion goes when its reasons have."""
    statements = snapshot.layers.generation.ontologies.statements
    graph = libraries.graph_of(stated_quads(statements, premises(statements)))
    stated = set(graph)
    progress("Inferring", 0, 0)
    owlrl.DeductiveClosure(owlrl.OWLRL_Semantics).expand(graph)

    new, unwritable = rdflib.Graph(bind_namespaces="core"), 0
    for prefix, namespaces in snapshot.layers.generation.ontologies.prefixes.items():
        new.bind(prefix, namespaces[0])
    for triple in (each for each in graph if each not in stated and _says_something(*each)):
        if any(isinstance(term, rdflib.BNode) for term in triple):
            unwritable += not _is_about_axioms(*triple)
        else:
            new.add(triple)
    _store(
        snapshot, heading(statements) + b"\n" + libraries.from_rdflib(new)[0] if len(new) else None
    )
    others = (each for each in snapshot.layers.generation.warnings if INFERRED_SOURCE not in each)
    warnings = (*others, *_contradictions(graph))
    if unwritable:
        left_out = counted(unwritable, "new statement")
        warnings += (f"Left out: {left_out} about blank nodes, which another file cannot name.",)
    return Inferred(INFERRED_SOURCE if len(new) else None, len(new), warnings)


def _says_something(subject: Any, predicate: Any, object_: Any) -> bool:
    """Not what holds of everything, of the languages' own terms, or of literals."""
    if isinstance(subject, rdflib.Literal) or not isinstance(predicate, rdflib.URIRef):
        return False
    is_trivial = (subject == object_ and predicate in _REFLEXIVE) or object_ in _EVERYTHING
    return not (is_trivial or v.is_built_in(str(subject)) or ERRNS in f"{predicate} {object_}")


def _is_about_axioms(subject: Any, predicate: Any, object_: Any) -> bool:
    """Being of an unnamed class is only a step on the way to the named ones."""
    return v.is_built_in(str(predicate)) and (
        predicate != RDF.type or isinstance(object_, rdflib.BNode)
    )


def _contradictions(graph: rdflib.Graph) -> Iterator[str]:
    found = sorted(map(str, graph.objects(None, ERRNS.error)))
    yield from (
        f"The statements contradict each other: {each}" for each in found[:_MOST_CONTRADICTIONS]
    )
    if rest := len(found[_MOST_CONTRADICTIONS:]):
        yield f"There are {rest:,} more contradictions."


def _store(snapshot: Snapshot, data: bytes | None) -> None:
    path = snapshot.folder / INFERRED_SOURCE
    try:
        if path.parent.is_symlink() or path.is_symlink():
            raise OSError("it is reached by a symbolic link")
        if path.exists() and not path.read_bytes().startswith(MARK):
            raise OSError("a file of your own has that name. Rename it")
        if data:
            path.parent.mkdir(exist_ok=True)
            write_atomically(path, [data])
        else:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise WorkspaceError(f"{INFERRED_SOURCE} cannot be written: {error}.") from None
