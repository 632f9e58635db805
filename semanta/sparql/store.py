"""The workspace as pyoxigraph's store. It rewrites literals, so it is derived, never the truth.

The default graph has every statement once. Each is also in its own named graph, or else its file's.
"""

import os
import shutil
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import pyoxigraph as ox

from semanta.dataset.facts import stated_facts, written_facts
from semanta.dataset.quads import batches, document_quads, stated_quads
from semanta.index.lazy_parts import WHOLE
from semanta.ingest.readers.xml.parser import base_iri
from semanta.question.snapshot import Snapshot

_TASK = "Building the SPARQL store"


def store_of(snapshot: Snapshot, *, afresh: bool = False) -> Path:
    """That of the RDF is kept apart, so a change to a document does not load it again."""
    derived, generation = snapshot.derived, snapshot.layers.generation

    def of_statements(path: Path) -> None:
        _load(path, _statements(snapshot))

    def base() -> Path:
        ontologies = generation.manifest.ontologies
        return derived.folder(ontologies, "sparql", of_statements, afresh=afresh)

    def with_documents(path: Path) -> None:
        shutil.copytree(base(), path, copy_function=_share, ignore=shutil.ignore_patterns(WHOLE))
        _load(path, _documents(snapshot))

    if not generation.network.documents.sources:
        return base()
    return derived.folder(generation.manifest.network, "sparql", with_documents, afresh=afresh)


def _share(source: str, target: str) -> None:
    """A store's tables never change, so two stores can have the same file."""
    if source.endswith(".sst"):
        with suppress(OSError):
            os.link(source, target)
            return
    shutil.copyfile(source, target)


def _load(path: Path, quads: Iterator[ox.Quad]) -> None:
    store = ox.Store(path)
    store.bulk_extend(quads)
    store.flush()


def _statements(snapshot: Snapshot) -> Iterator[ox.Quad]:
    statements = snapshot.layers.generation.ontologies.statements
    files = [ox.NamedNode(base_iri(source)) for source in statements.sources]
    for rows in batches(snapshot.derived.progress, _TASK, len(statements)):
        for quad, source in zip(
            stated_quads(statements, rows), statements.source[rows].tolist(), strict=True
        ):
            is_named = not isinstance(quad.graph_name, ox.DefaultGraph)
            yield quad
            yield ox.Quad(
                quad.subject, quad.predicate, quad.object, None if is_named else files[source]
            )
    yield from _also_in_files(stated_facts(snapshot.layers, snapshot.derived.progress, _TASK))


def _documents(snapshot: Snapshot) -> Iterator[ox.Quad]:
    files = [
        ox.NamedNode(base_iri(s)) for s in snapshot.layers.generation.network.documents.sources
    ]
    for quad, document in document_quads(snapshot.layers, snapshot.derived.progress, _TASK):
        yield quad
        if document >= 0:
            yield ox.Quad(quad.subject, quad.predicate, quad.object, files[document])
    progress = snapshot.derived.progress
    yield from _also_in_files(written_facts(snapshot.layers, progress, _TASK, with_records=True))


def _also_in_files(sourced: Iterator[tuple[ox.Quad, str]]) -> Iterator[ox.Quad]:
    graph_of = cache(lambda source: ox.NamedNode(base_iri(source)))
    for quad, source in sourced:
        yield quad
        yield ox.Quad(quad.subject, quad.predicate, quad.object, graph_of(source))
