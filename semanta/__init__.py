"""Find, rank and prove the links between entities across RDF schemas, RDF data and raw XML.

The names in `__all__` are the public interface. The subpackages are internal.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from semanta.base.errors import (
    InvalidQuery,
    RemoteError,
    SemantaError,
    UnknownEntity,
    WorkspaceError,
)
from semanta.base.progress import Progress, silent
from semanta.model.results import (
    AcceptedLink,
    AcceptedResult,
    Added,
    Decision,
    Deepening,
    DoubtsResult,
    EntityResult,
    Exploration,
    HintsResult,
    Inferred,
    Link,
    LinkResult,
    LookupResult,
    MappedShape,
    MappingResult,
    MatchResult,
    Node,
    Pulled,
    RankResult,
    ReconcileResult,
    RelatedResult,
    RelationsResult,
    Removed,
    SavedMappings,
    SchemaMap,
    ScreenResult,
    SearchResult,
    SparqlResult,
    StatedFact,
    Status,
    Step,
    Suggestions,
    WhyNotResult,
    XPathResult,
)

if TYPE_CHECKING:
    from wsgiref.types import WSGIApplication

    from semanta.workspace import Workspace

__all__ = [
    "AcceptedLink",
    "AcceptedResult",
    "Added",
    "Decision",
    "Deepening",
    "DoubtsResult",
    "EntityResult",
    "Exploration",
    "HintsResult",
    "Inferred",
    "InvalidQuery",
    "Link",
    "LinkResult",
    "LookupResult",
    "MappedShape",
    "MappingResult",
    "MatchResult",
    "Node",
    "Pulled",
    "RankResult",
    "ReconcileResult",
    "RelatedResult",
    "RelationsResult",
    "RemoteError",
    "Removed",
    "SavedMappings",
    "SchemaMap",
    "ScreenResult",
    "SearchResult",
    "SemantaError",
    "SparqlResult",
    "StatedFact",
    "Status",
    "Step",
    "Suggestions",
    "UnknownEntity",
    "WhyNotResult",
    "Workspace",
    "WorkspaceError",
    "XPathResult",
    "open",
    "wsgi",
]


def open(
    folder: str | os.PathLike[str] = ".", *, progress: Progress = silent, strict: bool = False
) -> Workspace:
    """Open a workspace. `progress(task, done, total)` is called during long work.

    `strict` refuses an RDF file with any fault, instead of loading the rest of it.
    """
    from semanta.workspace import Workspace

    return Workspace(folder, progress=progress, strict=strict)


def wsgi(
    folder: str | os.PathLike[str] = ".",
    *,
    allow_hosts: Iterable[str] = (),
    allow_origins: Iterable[str] = (),
    read_only: bool = False,
) -> WSGIApplication:
    """The page and the HTTP API for any WSGI server, as in `gunicorn 'semanta:wsgi("case")'`.

    Callers need the token in `SEMANTA_TOKEN`. Without one, only this machine is answered.
    """
    from semanta.web.server import hosted

    return hosted(Path(folder), allow_hosts, allow_origins, read_only=read_only)


def __getattr__(name: str) -> Any:
    # The workspace brings in NumPy and the parsers, which `semanta --help` can do without.
    if name == "Workspace":
        from semanta.workspace import Workspace

        return Workspace
    raise AttributeError(f"module 'semanta' has no attribute {name!r}")
