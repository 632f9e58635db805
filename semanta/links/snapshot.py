"""Everything that answers questions about one generation, and what it remembers between them."""

from functools import cached_property, lru_cache, partial
from pathlib import Path

from semanta.index.derived import Derived
from semanta.index.generation import Generation
from semanta.layers.class_map import ClassMap
from semanta.layers.evidence import Layers
from semanta.layers.members import instances_of
from semanta.links.accepting import Acceptances
from semanta.links.constraints import Constraints, OnEvidence
from semanta.links.domains import Domains
from semanta.links.ends import Resolver
from semanta.links.scope import Scope
from semanta.model.progress import Progress, silent
from semanta.model.queries import Steered
from semanta.ranking.importance import Importance
from semanta.ranking.pfipf import Pfipf
from semanta.relations.catalogue import Catalogue
from semanta.relations.definitions import Definitions
from semanta.search.keywords import Keywords
from semanta.sources.accepted import accepted_state
from semanta.sources.definitions import read_definitions
from semanta.sources.listing import File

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
