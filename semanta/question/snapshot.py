"""Everything that answers questions about one generation, and what it remembers between them."""

from functools import cached_property, lru_cache, partial
from pathlib import Path

from semanta.base.progress import Progress, silent
from semanta.evidence.class_map import ClassMap
from semanta.evidence.class_members import instances_of
from semanta.evidence.facade import Layers
from semanta.fulltext.score import Keywords
from semanta.index.generation import Generation
from semanta.index.lazy_parts import Derived
from semanta.ingest.files.discovery import File
from semanta.ingest.userfiles.accepted_links import accepted_state
from semanta.ingest.userfiles.relation_definitions import read_definitions
from semanta.model.queries.common import Steered
from semanta.question.accepted_links import Acceptances
from semanta.question.constraints import Constraints, OnEvidence
from semanta.question.domains import Domains
from semanta.question.entity_lookup import Resolver
from semanta.question.scope import Scope
from semanta.ranking.importance import Importance
from semanta.ranking.pfipf import Pfipf
from semanta.relations.catalogue import Catalogue
from semanta.relations.definitions import Definitions

_REMEMBERED_CLASSES = 64


class Snapshot:
    """Safe to share between threads."""

    def __init__(
        self,
        folder: Path,
        generation: Generation,
        defining: tuple[File, ...] = (),
        progress: Progress = silent,
    ) -> None:
        self.folder, self.defining = folder, defining
        self.definitions = Definitions([read_definitions(folder, file) for file in defining])
        self.layers = Layers(
            generation, (p for file in self.definitions.files for p in file.prefixes)
        )
        self.resolver = Resolver(self.layers)
        self.derived = Derived(folder, progress)
        self.importance = Importance(self.layers, self.derived)
        self.constraints = Constraints(self.resolver, self.definitions, self.importance)
        self.domains = Domains(self.resolver)
        self.instances = lru_cache(_REMEMBERED_CLASSES)(partial(instances_of, self.layers))
        self._accepted: tuple[object, Acceptances] | None = None

    @property
    def catalogue(self) -> Catalogue:
        return self.constraints.catalogue(OnEvidence())

    @cached_property
    def class_map(self) -> ClassMap:
        return ClassMap(self.layers)

    @cached_property
    def keywords(self) -> Keywords:
        return Keywords(self.layers, self.derived)

    @cached_property
    def pfipf(self) -> Pfipf:
        return Pfipf(self.layers)

    def acceptances(self, *, afresh: bool = False) -> Acceptances:
        state, known = accepted_state(self.folder), self._accepted
        if afresh or known is None or known[0] != state:
            self._accepted = known = state, Acceptances.read(self.folder, self.layers)
        return known[1]

    def scope(self, query: Steered) -> Scope:
        """Its warnings are all those that an answer must give, but for those about its ends."""
        accepted = self.acceptances()
        warnings = (*self.layers.generation.warnings, *accepted.warnings)
        return self.constraints.scope(query, accepted.routes, warnings)
