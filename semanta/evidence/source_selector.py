"""From the name of a source, alias, ontology or namespace to what it takes in."""

import re
from collections.abc import Iterable
from pathlib import PurePosixPath
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np
from rapidfuzz import fuzz, process

from semanta.base import iris as v
from semanta.base.arrays.columnar import Array, distinct, ints, joined
from semanta.base.errors import InvalidQuery
from semanta.base.text.normalize import fold
from semanta.evidence.facade import Layers
from semanta.ingest.files.settings import SETTINGS_FILE, is_among
from semanta.ingest.readers.rdf.term_table import IRI
from semanta.store.rdf.schema import TermKind

_OUTSIDE = re.compile(r"^([A-Za-z]:)?/.*?/(?=(ontologies|documents)(/|$))")
"""The part of an absolute path that leads to the workspace."""


class Selection(NamedTuple):
    """A flag for each statement and for each document."""

    statements: Array
    documents: Array


def select_layers(layers: Layers, names: Iterable[str]) -> Selection:
    generation, names = layers.generation, set(names)
    in_class_layer = generation.ontologies.schema.in_class_layer
    return Selection(
        np.where(in_class_layer, "class" in names, "object" in names),
        np.full(len(generation.network.documents.sources), "document" in names),
    )


def select_sources(layers: Layers, names: Iterable[str]) -> Selection:
    """Raises `InvalidQuery` for a name that takes in nothing, since a slip would hide links."""
    aliases, parts = layers.generation.manifest.aliases, []
    for name in names:
        alias = next((each for each in aliases if fold(each) == fold(name)), None)
        for each in [name] if alias is None else aliases[alias]:
            if (part := find_sources(layers, each)) is None:
                raise _unknown(layers, each, alias)
            parts.append(part)
    statements, documents = (np.logical_or.reduce(column) for column in zip(*parts, strict=True))
    return Selection(statements, documents)


def _unknown(layers: Layers, name: str, alias: str | None) -> InvalidQuery:
    manifest = layers.generation.manifest
    if alias is not None:
        return InvalidQuery(f"{SETTINGS_FILE}, the alias “{alias}”: no source matches “{name}”.")
    known = [*manifest.aliases, *(each.source for each in manifest.sources)]
    alike = process.extract(name, known, scorer=fuzz.partial_ratio, limit=3, score_cutoff=70)
    near = [f"“{each[0]}”" for each in alike]
    advice = f"Did you mean {', '.join(near)}?" if near else "The status lists them."
    return InvalidQuery(f"No source, alias or ontology matches “{name}”. {advice}")


def find_sources(layers: Layers, name: str) -> Selection | None:
    """By path or glob; by a file's name without its suffix; or by an IRI."""
    generation, name = layers.generation, name.removeprefix("<").removesuffix(">")
    statements, documents = generation.ontologies.statements, generation.network.documents
    path = unquote(name.removeprefix("file:///")) if name.startswith("file:///") else name
    path = _OUTSIDE.sub("", path.replace("\\", "/"))
    everything = [each.source for each in generation.manifest.sources]
    chosen = {source for source in everything if is_among(source, path)} or {
        source
        for source in everything
        if fold(PurePosixPath(source).name.split(".")[0]) == fold(path)
    }
    if not chosen:
        return _by_iri(layers, name)
    files = np.array([source in chosen for source in statements.sources], bool)
    return Selection(
        files[statements.source], np.array([s in chosen for s in documents.sources], bool)
    )


def _by_iri(layers: Layers, name: str) -> Selection | None:
    """A named graph; the files that declare an ontology; or those that define a namespace."""
    statements, documents = (
        layers.generation.ontologies.statements,
        layers.generation.network.documents,
    )
    spaces = layers.nodes.namespaces(name)
    bare = {each.rstrip("/#") for each in (*layers.nodes.iris(name), *spaces)}
    terms = [
        t
        for each in bare
        for end in ("", "/", "#")
        if (t := statements.terms.find(each + end)) >= 0
    ]
    flags = np.isin(statements.graph, terms)
    declared = statements.by_object.gather(statements.nodes([v.OWL + "Ontology"]))
    rows = declared[np.isin(statements.subject[declared], terms)]
    is_thing = bool(terms) and not all(each.endswith(("/", "#", ":")) for each in spaces)
    if not (len(rows) or flags.any() or is_thing):
        nodes = in_namespaces(layers, spaces)
        defined = nodes[layers.generation.ontologies.schema.term_kind[nodes] != TermKind.INSTANCE]
        rows = statements.by_subject.gather(defined)
        if not len(rows):  # nothing defines it, so its files are those that use it
            rows = joined(
                [statements.by_subject.gather(nodes), statements.by_predicate.gather(nodes)]
            )
    flags |= np.isin(statements.source, distinct(statements.source[rows]))
    declaring = [
        any(uri.rstrip("/#") in bare for uri in each.values()) for each in documents.namespaces
    ]
    return Selection(flags, np.array(declaring, bool)) if flags.any() or any(declaring) else None


def under_namespace(layers: Layers, name: str) -> Array:
    """The name must end in a separator or a star, or a mistyped IRI could be taken for one."""
    if not name.rstrip(">").endswith((":", "/", "#", "*")):
        return ints([])
    return in_namespaces(layers, layers.nodes.namespaces(name))


def in_namespaces(layers: Layers, namespaces: Iterable[str]) -> Array:
    """The nodes with an IRI that begins with one of these."""
    statements = layers.generation.ontologies.statements
    found = joined(statements.terms.texts.starting_with(each) for each in namespaces)
    return distinct(ints(statements.node_of[found[statements.terms.forms[found] == IRI]]))
