"""A document of any format as a tree of elements."""

from pathlib import Path

from semanta.sources.decoding import Decoded, read_text
from semanta.sources.json_tree import parse_json, parse_json_lines
from semanta.sources.listing import suffix_of
from semanta.sources.settings import Format
from semanta.sources.table_tree import parse_table
from semanta.sources.xml import Tree, XmlParser

TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")


def read_tree(folder: Path, name: str, format_: Format) -> Tree:
    decoded = read_text(folder / name, format_.encoding)
    return tree_of(decoded, name, suffix_of(name), format_, XmlParser(folder))


def tree_of(decoded: Decoded, name: str, suffix: str, format_: Format, xml: XmlParser) -> Tree:
    if suffix in TABLE_SUFFIXES:
        tree = parse_table(decoded.text, name, format_)
    elif suffix in JSON_SUFFIXES:
        tree = (parse_json if suffix == ".json" else parse_json_lines)(decoded.text, name)
    else:
        tree = xml.parse(decoded.text, name)
    return tree.with_problems(decoded.problems)
