"""`accepted/`: the links that the user has accepted, as Turtle, one in each file.

These files are not indexed. A finding is no new evidence, so it must not make links cheaper.
"""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple, cast, get_args

import pyoxigraph as ox

from semanta.base import iris as v
from semanta.base.atomic_write import write_atomically
from semanta.base.errors import UnreadableSource, WorkspaceError
from semanta.export import rdf_terms as terms
from semanta.export.provenance import described_link, link_iri
from semanta.export.rdf_facts import qualifiers
from semanta.ingest.files.discovery import File, files_under
from semanta.ingest.files.encoding import read_text
from semanta.ingest.readers.rdf.depth_limit import refuse_deep_terms
from semanta.ingest.readers.xml.parser import base_iri
from semanta.model.results import Link, Node, NodeKind, Problem, StatedFact, StatementEvidence, Step

ACCEPTED_FOLDER = "accepted"
_ACCEPTED = ox.NamedNode(v.SEM + "AcceptedLink")


_FIGURES = ("start", "end", "date", "share", "shareMax", "amount", "currency")
Figures = tuple[str, ...]
"""The dates, share and amount of one fact, as they are stored."""


def figures_of(fact: StatedFact) -> Figures:
    stored = qualifiers(fact)
    return tuple(str(getattr(stored[each], "value", stored[each] or "")) for each in _FIGURES)


class Claim(NamedTuple):
    """What a step says."""

    label: str
    forward: bool
    statements: frozenset[tuple[str, str]]
    """The subject and property of each that it cites."""
    figures: frozenset[Figures]
    """Of its facts. A file of the first format has none."""


class LinkOutline(NamedTuple):
    """What a link is recognised by."""

    nodes: tuple[Node, ...]
    checksums: tuple[str, ...]
    """For each node; empty where there is none."""
    claims: tuple[Claim, ...]

    @classmethod
    def of(cls, link: Link) -> "LinkOutline":
        def claim(step: Step) -> Claim:
            cited = (each for each in step.evidence if isinstance(each, StatementEvidence))
            statements = frozenset((each.subject, each.predicate) for each in cited)
            figures = frozenset(map(figures_of, step.facts))
            return Claim(step.label, step.forward, statements, figures)

        return cls(link.nodes, ("",) * len(link.nodes), tuple(map(claim, link.steps)))


@dataclass(frozen=True)
class StoredLink:
    id: str
    explanation: str
    outline: LinkOutline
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
        refuse_deep_terms([text.encode()])
        return list(ox.parse(text, ox.RdfFormat.TURTLE, base_iri=base, rename_blank_nodes=True))
    except SyntaxError as error:
        raise UnreadableSource(f"Not valid Turtle: {error.msg}", error.lineno) from None


def _links_in(file: File, quads: list[ox.Quad]) -> list[StoredLink]:
    said: dict[tuple[Any, str], list[Any]] = defaultdict(list)
    for quad in quads:
        said[quad.subject, quad.predicate.value].append(quad.object)

    def text(subject: Any, prop: str) -> str:
        return next((str(getattr(each, "value", "")) for each in said[subject, prop]), "")

    def in_order(link: Any, name: str, what: str) -> Iterator[Any]:
        parts = {text(each, v.SEM + "position"): each for each in said[link, v.SEM + name]}
        for position in range(1, len(said[link, v.SEM + name]) + 1):
            if str(position) not in parts:
                raise UnreadableSource(f"{what} {position} of the link is missing")
            yield parts[str(position)]

    def node(visit: Any) -> Node:
        at, kind = text(visit, v.SEM + "at"), text(visit, v.SEM + "kind")
        if not at or kind not in get_args(NodeKind):
            raise UnreadableSource("A node of the link lacks its sem:at or sem:kind")
        return Node(terms.id_of(at), text(visit, v.SEM + "shownAs"), cast(NodeKind, kind), ())

    def claim(step: Any) -> Claim:
        pieces = said[step, v.PROV + "wasDerivedFrom"]
        cited = frozenset(
            (text(p, v.RDF + "subject"), text(p, v.RDF + "predicate")) for p in pieces
        )
        figures = frozenset(
            tuple(text(fact, v.SEM + each) for each in _FIGURES)
            for fact in said[step, v.SEM + "says"]
        )
        is_forward = text(step, v.SEM + "forward") == "true"
        return Claim(text(step, v.SEM + "shownAs"), is_forward, cited, figures)

    def outline(link: Any) -> LinkOutline:
        visits, steps = list(in_order(link, "passes", "Node")), list(in_order(link, "step", "Step"))
        if len(visits) != len(steps) + 1:
            raise UnreadableSource(f"The link has {len(visits)} nodes and {len(steps)} steps")
        checksums = tuple(text(each, v.SEM + "checksum") for each in visits)
        return LinkOutline(tuple(map(node, visits)), checksums, tuple(map(claim, steps)))

    links = [
        StoredLink(
            id=v.local_name(link.value),
            explanation=text(link, terms.LABEL.value),
            outline=outline(link),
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


def store_accepted(
    folder: Path, link: Link, checksums: list[str], note: str, replaced: File | None
) -> None:
    """An acceptance that no longer holds may have the same id, and its file stays."""
    now = datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    date = ox.Literal(now, datatype=ox.NamedNode(v.XSD + "dateTime"))
    said = {v.TYPE: _ACCEPTED, v.PROV + "generatedAtTime": date, v.RDFS + "comment": note or None}
    quads = [*terms.said_of(link_iri(link.id), said), *described_link(link, checksums)]  # type: ignore[arg-type]
    data = ox.serialize(quads, format=ox.RdfFormat.TURTLE, prefixes=terms.PREFIXES)
    try:
        _writable(folder).mkdir(exist_ok=True)
        names = (f"{ACCEPTED_FOLDER}/{link.id}{f'-{n}' * (n > 1)}.ttl" for n in count(1))
        free = next(name for name in names if not os.path.lexists(folder / name))
        write_atomically(folder / (replaced.name if replaced else free), [data])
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
