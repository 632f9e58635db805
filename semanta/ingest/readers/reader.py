"""What a document format has to provide, and what it is given to read."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from semanta.ingest.files.compression import opened
from semanta.ingest.files.encoding import decode, read_text
from semanta.ingest.files.settings import Format
from semanta.ingest.readers.location import Addressing
from semanta.ingest.readers.xml.parser import Tree, XmlParser
from semanta.model.results import Problem


class InputFile:
    """A file of the workspace, whether it is plain, compressed or in an archive."""

    def __init__(
        self, folder: Path, name: str, format_: Format, xml: XmlParser, data: bytes | None = None
    ) -> None:
        """`data` is all of the file's bytes, if they are at hand already."""
        self.name, self.format, self.xml = name, format_, xml
        self._folder, self._data = folder, data
        self.encoding_problems: tuple[Problem, ...] = ()

    def data(self) -> bytes:
        if self._data is not None:
            return self._data
        with opened(self._folder / self.name) as (stream, _):
            return stream.read()

    def text(self) -> str:
        if self._data is None:
            decoded = read_text(self._folder / self.name, self.format.encoding)
        else:
            decoded = decode(self._data, self.format.encoding)
        self.encoding_problems = decoded.problems
        return decoded.text


@dataclass(frozen=True)
class Reader:
    """A document format. It becomes a tree of elements, and is treated as XML from there on."""

    syntax: str
    """Its name in the index, which `parse` also gives to its `TreeBuilder`."""
    suffixes: tuple[str, ...]
    """In small letters, with the dot."""
    parse: Callable[[InputFile], Tree]
    """Raises `UnreadableSource` if the file is not of this format."""
    addressing: Addressing = "xpath"
    is_sniffed: bool = False
    """Whether `detect` tells it by its content, which may overrule the suffix."""

    def read(self, file: InputFile) -> Tree:
        tree = self.parse(file)
        return tree.with_problems(file.encoding_problems)
