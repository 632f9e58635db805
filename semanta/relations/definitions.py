"""What the files of `relation_ontology/` define."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.base.errors import InvalidQuery
from semanta.base.text.normalize import fold
from semanta.ingest.userfiles.relation_definitions import DefinitionFile
from semanta.model.results import RelationKind
from semanta.model.results.phrases import short
from semanta.relations.parser import DefinitionParser, is_own
from semanta.relations.syntax_tree import Fault, Form


@dataclass(frozen=True)
class Definition:
    """It has a form, or else a fault."""

    iri: str
    names: tuple[str, ...]
    """Its labels, and then the end of its IRI."""
    comment: str
    kind: RelationKind | None
    file: DefinitionFile
    form: Form | None
    fault: str | None


def _definitions_in(files: Sequence[DefinitionFile]) -> dict[str, Definition]:
    """By their IRIs. Anything with an IRI of which the vocabulary says something is one."""
    reader, homes = DefinitionParser(files), defaultdict[Any, list[DefinitionFile]](list)
    for file in files:
        used = (
            t
            for t in file.triples
            if v.SEM in t.predicate.value or (is_own(t.object) and t.predicate.value == v.TYPE)
        )
        for subject in dict.fromkeys(
            t.subject for t in used if isinstance(t.subject, ox.NamedNode)
        ):
            homes[subject].append(file)
    found = {}
    for subject, (file, *others) in homes.items():
        if reader.is_part(subject):
            continue
        kind = form = fault = None
        try:
            if others:
                raise Fault(f"{others[0].source} defines it too. Keep one of them")
            kind = reader.kind_of(subject)
            form = reader.defined(subject, 0)
        except Fault as error:
            fault = str(error)
        names = (
            *reader.texts(subject, v.RDFS + "label"),
            short(v.local_name(subject.value) or subject.value),
        )
        comment = " ".join(reader.texts(subject, v.RDFS + "comment"))
        found[subject.value] = Definition(subject.value, names, comment, kind, file, form, fault)
    return found


class Definitions:
    """What some files define."""

    def __init__(self, files: Sequence[DefinitionFile]) -> None:
        self.files, self.by_iri = tuple(files), _definitions_in(files)

    def called(self, text: str, iris: list[str]) -> Definition | None:
        """By its IRI, a label, or its IRI's end. `iris` are the text's other readings."""
        found = {iri: self.by_iri[iri] for iri in iris if iri in self.by_iri} or {
            iri: each for iri, each in self.by_iri.items() if fold(text) in map(fold, each.names)
        }
        if len(found) > 1:
            raise InvalidQuery(
                f"“{text}” is the name of several relations. Give its IRI: {', '.join(found)}"
            )
        return next(iter(found.values()), None)
