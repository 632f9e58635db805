"""A document of any format as a tree of elements."""

from pathlib import Path

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.settings import Format
from semanta.ingest.readers.detect import syntax_of_file
from semanta.ingest.readers.reader import InputFile
from semanta.ingest.readers.registry import reader_of
from semanta.ingest.readers.xml.multi_document import trees_in
from semanta.ingest.readers.xml.parser import SeveralDocuments, Tree, XmlParser


def read_trees(folder: Path, name: str, format_: Format) -> list[Tree]:
    """One, unless several documents were run together."""
    if not isinstance(syntax := syntax_of_file(folder, name), str):
        raise UnreadableSource("It is RDF by now.")
    file = InputFile(folder, name, format_, XmlParser(folder))
    try:
        return [reader_of(syntax).read(file)]
    except SeveralDocuments:
        return list(trees_in(file.text(), name, file.xml))
