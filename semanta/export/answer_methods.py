"""What the export methods of every `Answer` do."""

from typing import TYPE_CHECKING

from semanta.export.answers import AnswerContent
from semanta.export.formats import export
from semanta.export.networkx_rdflib import to_networkx, to_rdflib
from semanta.model.results.base import Answer, Destination

if TYPE_CHECKING:
    import networkx
    import rdflib


def export_answer(answer: Answer, file: Destination, format: str | None) -> None:
    export(AnswerContent(answer), file, format)


def answer_to_networkx(answer: Answer) -> "networkx.MultiDiGraph[str]":
    return to_networkx(AnswerContent(answer))


def answer_to_rdflib(answer: Answer) -> "rdflib.Graph":
    return to_rdflib(AnswerContent(answer))
