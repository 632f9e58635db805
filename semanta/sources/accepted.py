"""`accepted/`: the links that the user has accepted, as Turtle, one in each file.

These files are not indexed. A finding is no new evidence, so it must not make links cheaper.
"""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, get_args

import pyoxigraph as ox

from semanta.model import vocabulary as v
from semanta.model.errors import UnreadableSource, WorkspaceError
from semanta.model.export import terms
from semanta.model.export.provenance import described_link, link_iri, said_of
from semanta.model.results import Link, Node, NodeKind, Problem
from semanta.sources.decoding import read_text
from semanta.sources.listing import File, files_under
from semanta.sources.writing import write_atomically
from semanta.sources.xml import base_iri

ACCEPTED_FOLDER = "accepted"
_ACCEPTED = ox.NamedNode(v.SEM + "AcceptedLink")


@dataclass(frozen=True)
class StoredLink:
    id: str
    explanation: str
    nodes: tuple[Node, ...]
    date: str
    note: str
    file: File


def accepted_state(folder: Path) -> object:
    """Differs once a link is accepted or withdrawn. This runs before every query."""
    path = f"{folder}/{ACCEPTED_FOLDER}"
    try:
        return os.stat(path).st_mtime_ns, os.listdir(path)  # noqa: PTH116, PTH208
    except OSError:
        return None


def read_accepted(folder: Path) -> tuple[list[StoredLink], list[str]]:
    """The links, oldest first, and a warning for each file that cannot be read."""
    links, warnings = [], []
    for file in accepted_files(folder):
        try:
            links += _links_in(file, accepted_statements(folder, file))
        except UnreadableSource as error:
            cause = f"{error.cause.rstrip('.')}. Its link does not show as accepted."
            warnings.append(Problem("error", error.line, cause).describe(file.source))
    return sorted(links, key=lambda link: link.date), warnings


def accepted_files(folder: Path) -> list[File]:
    return [
        file for file in files_under(folder, ACCEPTED_FOLDER) if file.name.lower().endswith(".ttl")
    ]


def accepted_statements(folder: Path, file: File) -> list[ox.Quad]:
    if file.refusal:
        raise UnreadableSource(file.refusal)
    try:
        text, base = read_text(folder / file.name).text, base_iri(file.name)
        return list(ox.parse(text, ox.RdfFormat.TURTLE, base_iri=base, rename_blank_nodes=True))
    except SyntaxError as error:
        raise UnreadableSource(f"Not valid Turtle: {error.msg}", error.lineno) from None


def _links_in(file: File, quads: list[ox.Quad]) -> list[StoredLink]:
    said: dict[tuple[Any, str], list[Any]] = defaultdict(list)
    for quad in quads:
        said[quad.subject, quad.predicate.value].append(quad.object)

    def text(subject: Any, prop: str) -> str:
        return next((str(getattr(each, "value", "")) for each in said[subject, prop]), "")

    def nodes(link: Any) -> Iterator[Node]:
        visits = {text(each, v.SEM + "position"): each for each in said[link, v.SEM + "passes"]}
        for position in range(1, max(len(said[link, v.SEM + "passes"]), 1) + 1):
            visit = visits.get(str(position))
            at, kind = text(visit, v.SEM + "at"), text(visit, v.SEM + "kind")
            if not at or kind not in get_args(NodeKind):
                raise UnreadableSource(f"Node {position} of the link is missing or incomplete")
            yield Node(terms.id_of(at), text(visit, terms.LABEL.value), kind, ())  # type: ignore[arg-type]

    links = [
        StoredLink(
            id=v.local_name(link.value),
            explanation=text(link, terms.LABEL.value),
            nodes=tuple(nodes(link)),
            date=text(link, v.PROV + "generatedAtTime"),
            note=text(link, v.RDFS + "comment"),
            file=file,
        )
        for link in dict.fromkeys(quad.subject for quad in quads)
        if isinstance(link, ox.NamedNode) and _ACCEPTED in said[link, v.TYPE]
    ]
    if not links:
        raise UnreadableSource("It describes no sem:AcceptedLink")
    return links


def store_accepted(folder: Path, link: Link, note: str) -> None:
    now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    date = ox.Literal(now, datatype=ox.NamedNode(v.XSD + "dateTime"))
    said = {v.TYPE: _ACCEPTED, v.PROV + "generatedAtTime": date, v.RDFS + "comment": note or None}
    quads = [*said_of(link_iri(link.id), said), *described_link(link)]  # type: ignore[arg-type]
    data = ox.serialize(quads, format=ox.RdfFormat.TURTLE, prefixes=terms.PREFIXES)
    try:
        _writable(folder).mkdir(exist_ok=True)
        write_atomically(folder / ACCEPTED_FOLDER / f"{link.id}.ttl", [data])
    except OSError as error:
        raise WorkspaceError(f"The link cannot be stored in {ACCEPTED_FOLDER}/: {error}") from None


def remove_accepted(folder: Path, file: File) -> None:
    try:
        _writable(folder)
        (folder / file.name).unlink(missing_ok=True)
    except OSError as error:
        raise WorkspaceError(f"{file.source} cannot be removed: {error}") from None


def _writable(folder: Path) -> Path:
    if (path := folder / ACCEPTED_FOLDER).is_symlink():
        raise WorkspaceError(f"{path} is a symbolic link, so nothing is changed there.")
    return path
