"""A document of any format as a tree of elements."""

from pathlib import Path

from semanta.sources.decoding import read_text
from semanta.sources.json_tree import parse_json, parse_json_lines
from semanta.sources.listing import suffix_of
from semanta.sources.settings import Format
from semanta.sources.table_tree import parse_table
from semanta.sources.xml import Tree, parse_xml

TABLE_SUFFIXES = (".csv", ".tsv", ".tab")
JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")


def read_tree(folder: Path, name: str, format_: Format) -> Tree:
    decoded, suffix = read_text(folder / name, format_.encoding), suffix_of(name)
    if suffix in TABLE_SUFFIXES:
        tree = parse_table(decoded.text, name, format_)
    elif suffix in JSON_SUFFIXES:
        tree = (parse_json if suffix == ".json" else parse_json_lines)(decoded.text, name)
    else:
        tree = parse_xml(decoded.text, folder, name)
    return tree.with_problems(decoded.problems)
