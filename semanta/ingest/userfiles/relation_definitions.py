"""`relation_ontology/`: the user's complex relations, in Turtle.

These files are not indexed, so a change to a definition counts at once.
"""

import os
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.base import limits
from semanta.base.atomic_write import write_atomically
from semanta.base.errors import SemantaError, UnreadableSource, WorkspaceError
from semanta.ingest.files.discovery import DEFINITIONS_FOLDER, File, files_under, is_plain_name
from semanta.ingest.files.encoding import read_text
from semanta.ingest.readers.rdf.depth_limit import refuse_deep_terms
from semanta.ingest.readers.rdf.problems import cause_of
from semanta.ingest.readers.rdf.turtle_spans import Passage, passages
from semanta.ingest.readers.xml.parser import base_iri
from semanta.model.results import Problem

_NOTES = re.compile(r"(\.md|/(readme|licen[cs]e)[^/]*)$", re.IGNORECASE)
_KIND = re.compile(rf"<{v.SEM}(\w+Relation|Template)>")


@dataclass(frozen=True)
class DefinitionFile:
    """It has no statements if it has a problem."""

    name: str
    text: str
    triples: tuple[ox.Triple, ...] = ()
    prefixes: tuple[tuple[str, str], ...] = ()
    problem: Problem | None = None

    @classmethod
    def of(cls, name: str, text: str) -> "DefinitionFile":
        try:
            refuse_deep_terms([text.encode()])
            parser = ox.parse(
                text, ox.RdfFormat.TURTLE, base_iri=base_iri(name), rename_blank_nodes=True
            )
            triples = tuple(dict.fromkeys(quad.triple for quad in parser))
        except UnreadableSource as error:
            return cls(name, text, problem=Problem("error", error.line, error.cause))
        except SyntaxError as error:
            cause = f"Not valid Turtle: {cause_of(error)}"
            return cls(name, text, problem=Problem("error", error.lineno, cause))
        for prefix, namespace in parser.prefixes.items():
            if namespace != v.SEM and re.fullmatch(r"urn:semanta\W*", namespace, re.IGNORECASE):
                cause = f"{prefix}: is <{namespace}>, and the vocabulary is <{v.SEM}>."
                return cls(
                    name,
                    text,
                    problem=Problem("error", text.count("\n", 0, text.find(namespace)) + 1, cause),
                )
        return cls(name, text, triples, tuple(parser.prefixes.items()))

    @property
    def source(self) -> str:
        return File(self.name).source

    @cached_property
    def _passages(self) -> dict[str, list[Passage]]:
        """By the IRI of their subject."""
        found, directives = defaultdict(list), ""
        for passage in passages(self.text):
            text = self.text[passage.start : passage.end] + "\n"
            if passage.is_directive:
                directives += text
                continue
            for triple in DefinitionFile.of(self.name, directives + text).triples:
                if isinstance(triple.subject, ox.NamedNode):
                    found[triple.subject.value].append(passage)
                    break
        return found

    def written(self, iri: str) -> str:
        """What the file says of the IRI, as it is written."""
        return "\n".join(self.text[each.start : each.end] for each in self._passages.get(iri, ()))

    def line_of(self, iri: str) -> int | None:
        for passage in self._passages.get(iri, ()):
            lines = self.text[passage.start : passage.end].split("\n")
            comments = next(
                at for at, line in enumerate(lines) if not line.lstrip().startswith("#")
            )
            return self.text.count("\n", 0, passage.start) + 1 + comments
        return None

    def without(self, iri: str) -> "DefinitionFile":
        """The rest keeps its comments and layout."""
        text = self.text
        for passage in reversed(self._passages.get(iri, ())):
            text = text[: passage.start] + text[passage.end :].lstrip("\n")
        rest = DefinitionFile.of(self.name, text)

        def of_others(file: DefinitionFile) -> list[Any]:
            named = (each for each in file.triples if isinstance(each.subject, ox.NamedNode))
            return [
                (each.subject, each.predicate)
                for each in named
                if each.subject != ox.NamedNode(iri)
            ]

        if (
            rest.problem
            or of_others(rest) != of_others(self)
            or any(t.subject == ox.NamedNode(iri) for t in rest.triples)
        ):
            raise SemantaError(f"It cannot be cut out of {self.source} safely. Edit that by hand.")
        return rest


def definition_files(folder: Path) -> tuple[File, ...]:
    return tuple(
        each for each in files_under(folder, DEFINITIONS_FOLDER) if not _NOTES.search(each.name)
    )


def read_definitions(folder: Path, file: File) -> DefinitionFile:
    try:
        if file.refusal:
            raise UnreadableSource(file.refusal)
        return DefinitionFile.of(file.name, read_text(folder / file.name).text)
    except UnreadableSource as error:
        return DefinitionFile(file.name, "", problem=Problem("error", error.line, error.cause))


def read_given(path: Path) -> str:
    try:
        return read_text(path).text
    except UnreadableSource as error:
        raise SemantaError(Problem("error", error.line, error.cause).describe(str(path))) from None


def defines_relations(path: Path) -> bool:
    """Whether a file that is being added belongs here rather than among the ontologies."""
    if (
        path.suffix.lower() != ".ttl"
        or not path.is_file()
        or path.stat().st_size > limits.MAX_DEFINITIONS_LENGTH
    ):
        return False
    triples = DefinitionFile.of(path.name, read_given(path)).triples
    return any(
        _KIND.fullmatch(str(each.object)) and each.predicate.value == v.TYPE for each in triples
    )


def name_for(stem: str) -> str:
    """The place of a new file."""
    if not is_plain_name(stem):
        raise SemantaError(f"“{stem:.200}” cannot be the name of a file of definitions.")
    return f"{DEFINITIONS_FOLDER}/{stem.removesuffix('.ttl')}.ttl"


def write_definitions(folder: Path, file: DefinitionFile) -> None:
    """A file that is left without statements is removed."""
    path = folder / file.name
    if any(map(os.path.islink, (path, *path.parents[: file.name.count("/")]))):
        raise WorkspaceError(f"{file.source} is reached by a symbolic link, so it is not changed.")
    try:
        if file.triples:
            path.parent.mkdir(exist_ok=True)
            write_atomically(path, [file.text.encode()])
        else:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise WorkspaceError(f"{file.source} cannot be written: {error}") from None
