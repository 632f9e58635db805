"""A document of any format as a tree of elements."""

from pathlib import Path

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.encoding import Decoded, read_text
from semanta.ingest.files.settings import Format
from semanta.ingest.readers.detect import syntax_of_file
from semanta.ingest.readers.json_reader import parse_json, parse_json_lines
from semanta.ingest.readers.tabular.reader import parse_table
from semanta.ingest.readers.xml.multi_document import trees_in
from semanta.ingest.readers.xml.parser import SeveralDocuments, Syntax, Tree, XmlParser


def read_trees(folder: Path, name: str, format_: Format) -> list[Tree]:
    """One, unless several documents were run together."""
    if not isinstance(syntax := syntax_of_file(folder, name), str):
        raise UnreadableSource("It is RDF by now.")
    decoded, xml = read_text(folder / name, format_.encoding), XmlParser(folder)
    try:
        return [tree_of(decoded, name, syntax, format_, xml)]
    except SeveralDocuments:
        return list(trees_in(decoded.text, name, xml))


def tree_of(decoded: Decoded, name: str, syntax: Syntax, format_: Format, xml: XmlParser) -> Tree:
    if syntax == "xml":
        tree = xml.parse(decoded.text, name)
    elif syntax == "table":
        tree = parse_table(decoded.text, name, format_)
    else:
        tree = (parse_json if syntax == "json" else parse_json_lines)(decoded.text, name)
    return tree.with_problems(decoded.problems)
