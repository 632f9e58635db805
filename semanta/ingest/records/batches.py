"""Small documents, gathered so that the rules run once for all of them."""

from array import array
from collections.abc import Iterator
from typing import Generic, TypeVar

import numpy as np

from semanta.ingest.files.settings import RecordRule
from semanta.ingest.readers.xml.parser import AttributeTypes, Tree
from semanta.ingest.records.concat import Run
from semanta.ingest.records.extract import read_records
from semanta.ingest.records.flatten import Flattener, Node
from semanta.model.results import Problem

Label = TypeVar("Label")

# So few trees stay in the processor's cache until they are outlined.
_MOST_WAITING = 4_000


class Batch(Generic[Label]):
    """Documents of one syntax, under the same rules."""

    def __init__(self, rules: list[RecordRule], syntax: str, outliner: Flattener) -> None:
        self._rules, self._syntax, self._outliner = rules, syntax, outliner
        self._labels: list[Label] = []
        self._waiting: list[Node] = []
        self._lines = array("i")
        self._types: list[AttributeTypes] = []
        self._addresses: list[str] = []

    def add(self, label: Label, tree: Tree) -> None:
        self._labels.append(label)
        self._waiting += tree.nodes
        self._lines.fromlist(tree.lines)
        self._types.append(tree.attribute_types)
        self._addresses += tree.addresses or ()
        if len(self._waiting) > _MOST_WAITING:
            self._outline_waiting()

    def _outline_waiting(self) -> None:
        if self._waiting:
            self._outliner.add(self._waiting, {})
            self._waiting.clear()

    def finish(self) -> Iterator[tuple[Label, Run, list[Problem]]]:
        self._outline_waiting()
        outline = self._outliner.outline(np.frombuffer(self._lines, np.int32), self._types)
        parsed, problems = read_records(outline, self._rules, self._syntax, self._addresses)
        for number, (label, its_problems) in enumerate(zip(self._labels, problems, strict=True)):
            yield label, Run(parsed, number, number + 1), its_problems
