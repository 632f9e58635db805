"""What all results have: their JSON, and for whole answers their other forms."""

import os
from dataclasses import dataclass
from typing import IO, TYPE_CHECKING, Any, Literal

if TYPE_CHECKING:
    import networkx
    import rdflib

Stopped = Literal["time", "cap", "pruned"]
Destination = str | os.PathLike[str] | IO[bytes] | IO[str]


@dataclass(frozen=True)
class Result:
    def to_dict(self) -> dict[str, Any]:
        """The same content as plain JSON types."""
        return {name: _plain(value) for name, value in vars(self).items()}


def _plain(value: Any) -> Any:
    if type(value) is str:
        return value
    if isinstance(value, Result):
        return value.to_dict()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    return {key: _plain(item) for key, item in value.items()} if isinstance(value, dict) else value


@dataclass(frozen=True)
class Answer(Result):
    """The whole result of one question."""

    def export(self, file: Destination, format: str | None = None) -> None:
        """Write to a path or a stream. Without a format, the path's suffix decides."""
        from semanta.model.export.answers import AnswerContent
        from semanta.model.export.writing import export

        export(AnswerContent(self), file, format)

    def to_networkx(self) -> "networkx.MultiDiGraph[str]":
        """The nodes by their ids, and an edge for each step, in the direction of its label."""
        from semanta.model.export.answers import AnswerContent
        from semanta.model.export.libraries import to_networkx

        return to_networkx(AnswerContent(self))

    def to_rdflib(self) -> "rdflib.Graph":
        """The statements that the answer rests on, and its links with their evidence in PROV."""
        from semanta.model.export.answers import AnswerContent
        from semanta.model.export.libraries import to_rdflib

        return to_rdflib(AnswerContent(self))
