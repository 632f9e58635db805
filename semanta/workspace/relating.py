"""The questions about relations, and their definitions."""

import os
import warnings
from pathlib import Path
from typing import Unpack

from semanta.base import limits
from semanta.explore import match_pattern as matching
from semanta.explore.related import find_related
from semanta.ingest.userfiles.relation_definitions import read_given
from semanta.model.queries.common import (
    DefineQuery,
    MatchQuery,
    RelatedQuery,
    RelationsQuery,
    UndefineQuery,
    WhyNotQuery,
)
from semanta.model.queries.option_types import Inference, Most, Named
from semanta.model.results import (
    Inferred,
    MatchResult,
    RelatedResult,
    RelationsResult,
    WhyNotResult,
)
from semanta.model.results.phrases import long_inference
from semanta.relations import manage as keeping
from semanta.workspace.opened import Opened


class Relating(Opened):
    def related(
        self,
        entity: Named | None,
        relation: str,
        *,
        backward: bool = False,
        limit: Most = limits.DEFAULT_RELATED,
        offset: int = 0,
        **constraints: Unpack[Inference],
    ) -> RelatedResult:
        """What an entity, or a class's instances, have a relation to; or `backward`, from."""
        given = {"backward": backward, "limit": limit, "offset": offset}
        query = RelatedQuery.of(entity=entity, relation=relation, **given, **constraints)
        return find_related(self._snapshot(), query)

    def match(
        self,
        relation: str,
        *,
        entity: Named | None = None,
        near: bool = False,
        limit: Most = limits.DEFAULT_RELATED,
        offset: int = 0,
        **constraints: Unpack[Inference],
    ) -> MatchResult:
        """Every match of a template or other relation; or with `near`, those that lack one edge."""
        given = {"entity": entity, "near": near, "limit": limit, "offset": offset}
        query = MatchQuery.of(relation=relation, **given, **constraints)
        return matching.find_matches(self._snapshot(), query)

    def why_not(
        self,
        entity: Named,
        relation: str,
        other: Named | None = None,
        **constraints: Unpack[Inference],
    ) -> WhyNotResult:
        """Which member or edge keeps an entity from having a relation, to `other` or at all."""
        query = WhyNotQuery.of(entity=entity, relation=relation, other=other, **constraints)
        return matching.why_not(self._snapshot(), query)

    def relations(self, name: str | None = None) -> RelationsResult:
        """The complex relations, or one of them, each checked against the data."""
        query = RelationsQuery.of(name=name)
        return keeping.list_relations(self._snapshot().catalogue, query.name)

    def define(
        self,
        turtle: str | os.PathLike[str],
        *,
        name: str | None = None,
        replace: bool = False,
        dry_run: bool = False,
    ) -> RelationsResult:
        """Add the definitions in some Turtle, or in the file at a `Path`, if all can be used."""
        if isinstance(turtle, os.PathLike):
            turtle, name = read_given(Path(turtle)), name or Path(turtle).stem
        query = DefineQuery.of(turtle=turtle, name=name, replace=replace, dry_run=dry_run)
        with self._changing() as snapshot:
            return keeping.define(
                self.folder, snapshot.definitions, snapshot.constraints.checker, query
            )

    def undefine(self, name: str) -> RelationsResult:
        """Cut a definition out of its file, unless another needs it. Gives it as it was written."""
        query = UndefineQuery.of(name=name)
        with self._changing() as snapshot:
            return keeping.undefine(
                self.folder, snapshot.catalogue, snapshot.constraints.checker, query.name
            )

    def infer(self) -> Inferred:
        """Store what follows from the RDF by OWL 2 RL. Before a long run, it gives a warning."""
        from semanta.dataset.owl_rl import infer

        snapshot = self._snapshot(look_now=True)
        if warning := long_inference(len(snapshot.layers.generation.ontologies.statements)):
            warnings.warn(warning, RuntimeWarning, stacklevel=2)
        return infer(snapshot, self._progress)
