"""JSON and JSON Lines as a tree: an element for each member, repeated for each item of a list."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from semanta.base.errors import UnreadableSource
from semanta.base.limits import MAX_NESTING
from semanta.ingest.readers.reader import Reader
from semanta.ingest.readers.xml.parser import Tree
from semanta.ingest.readers.xml.tree_builder import TreeBuilder, xml_name, xml_text
from semanta.model.results import Problem

_TOKEN = re.compile(r'"[^"\\]*(?:\\.[^"\\]*)*"|[\[\]{}\n]|[^\s,:\[\]{}"]+')
_PLAIN_WORDS = re.compile(r"[a-z]+([A-Z_-][A-Za-z][a-z]*)*[0-9]?|([A-Z][a-z]+)+")
_ITEM = "item"
_MANY_KEYS = 30


class _Value(NamedTuple):
    """The standard parser would lose lines, the spelling of numbers, and repeated keys."""

    line: int
    opening: str
    """`{` or `[`; empty for a single value."""
    text: str
    members: list[tuple[str, "_Value"]]


def parse_json(text: str, name: str) -> Tree:
    try:
        json.loads(text, parse_int=str)
    except json.JSONDecodeError as error:
        if error.msg == "Extra data" and "\n" not in text[: error.pos].strip():
            return parse_json_lines(text, name)
        raise _unreadable(error, error.lineno) from None
    except RecursionError:
        raise _too_deep(1) from None
    builder = TreeBuilder(name, "json")
    if not _is_by_columns(whole := _scan(text, 1)):
        _fill(builder, builder.root, whole)
        return builder.tree()
    for cells in zip(*(column.members for _, column in whole.members), strict=True):
        row = builder.add(builder.root, _ITEM, cells[0][1].line, "")
        for (key, _), (index, cell) in zip(whole.members, cells, strict=True):
            if cell.text:
                _add(builder, row, xml_name(key, _ITEM), _step(key) + _step(index), cell)
    return builder.tree((Problem("note", None, "It is read as a table that is kept by columns."),))


def _is_by_columns(value: _Value) -> bool:
    """As data frames are written: nothing but lists of values that are equally long or numbered."""
    columns = [member.members for _, member in value.members]
    if value.opening != "{" or len(columns) < 2 or len(columns[0]) < 2:
        return False
    numbers = [key for key, _ in columns[0]]
    return all(map(str.isdecimal, numbers)) and all(
        [key for key, _ in cells] == numbers and not any(cell.opening for _, cell in cells)
        for cells in columns
    )


def check_json(text: str) -> None:
    """Refuses what is invalid or nested too deep."""
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        raise _unreadable(error, error.lineno) from None
    except RecursionError:
        raise _too_deep(1) from None
    except ValueError:
        raise UnreadableSource("A number in it has thousands of digits.") from None
    depth = 0
    for found in _TOKEN.finditer(text):
        if (depth := depth + (found[0] in "[{") - (found[0] in "]}")) > MAX_NESTING:
            raise _too_deep(text.count("\n", 0, found.start()) + 1)


def parse_json_lines(text: str, name: str) -> Tree:
    builder = TreeBuilder(name, "json lines")
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            try:
                json.loads(line, parse_int=str)
            except json.JSONDecodeError as error:
                raise _unreadable(error, number) from None
            except RecursionError:
                raise _too_deep(number) from None
            _add(builder, builder.root, _ITEM, "", _scan(line, number))
    return builder.tree()


def _unreadable(error: json.JSONDecodeError, line: int) -> UnreadableSource:
    cause = error.msg.removesuffix(" at")
    return UnreadableSource(f"Not valid JSON: {cause}, at column {error.colno}.", line)


def _too_deep(line: int) -> UnreadableSource:
    return UnreadableSource(f"The JSON is nested more than {MAX_NESTING} deep.", line)


def _scan(text: str, line: int) -> _Value:
    """The text must be valid JSON."""
    stack, key = [_Value(line, "[", "", [])], None
    for token in _TOKEN.findall(text):
        around = stack[-1]
        if token == "\n":
            line += 1
        elif token in ("]", "}"):
            stack.pop()
        elif around.opening == "{" and key is None:
            key = json.loads(token)
        else:
            if token in ("[", "{"):
                stack.append(value := _Value(line, token, "", []))
            else:
                scalar = json.loads(token) if token[0] == '"' else "" if token == "null" else token
                value = _Value(line, "", scalar, [])
            around.members.append((str(len(around.members)) if key is None else key, value))
            key = None
            if len(stack) > MAX_NESTING:
                raise _too_deep(line)
    return stack[0].members[0][1]


def _step(key: str) -> str:
    return "/" + key.replace("~", "~0").replace("/", "~1")


def _add(
    builder: TreeBuilder, parent: etree._Element, tag: str, pointer: str, value: _Value
) -> etree._Element:
    element = builder.add(parent, tag, value.line, pointer)
    _fill(builder, element, value)
    return element


def _fill(builder: TreeBuilder, element: etree._Element, value: _Value) -> None:
    element.text = xml_text(value.text) or None
    is_keyed = value.opening == "{" and _keys_are_data(value)
    for key, member in value.members:
        if is_keyed:
            entry = _add(builder, element, _ITEM, _step(key), member)
            # A list under a key is about what the key stands for; an object is that thing.
            says = "ref" if member.opening == "[" else "name" if " " in key.strip() else "id"
            entry.set(says, xml_text(key))
        elif value.opening == "[":
            _add(builder, element, _ITEM, _step(key), member)
        elif member.opening == "[":
            for index, item in member.members:
                _add(builder, element, xml_name(key, _ITEM), _step(key) + _step(index), item)
        elif member.opening or member.text:
            _add(builder, element, xml_name(key, _ITEM), _step(key), member)


def _keys_within(value: _Value) -> Iterator[str]:
    inner = value.members[0][1] if value.opening == "[" and value.members else value
    yield from {key for key, _ in inner.members} if inner.opening == "{" else ("",)


def _keys_are_data(value: _Value) -> bool:
    """Whether the object is a table of like things by id or name, rather than a thing's fields."""
    members = [member for _, member in value.members]
    if len(members) < 2 or {member.opening for member in members} not in ({"{"}, {"["}):
        return False
    shared = Counter(key for member in members for key in _keys_within(member))
    if not shared or 2 * max(shared.values()) <= len(members):
        return False
    keys = [key for key, _ in value.members]
    odd = sum(not _PLAIN_WORDS.fullmatch(key) or len(key.rstrip("0123456789")) < 2 for key in keys)
    return len(keys) >= _MANY_KEYS or odd >= 0.8 * len(keys)


JSON = Reader(
    "json", (".json",), lambda file: parse_json(file.text(), file.name), "pointer", is_sniffed=True
)
JSON_LINES = Reader(
    "json lines",
    (".jsonl", ".ndjson"),
    lambda file: parse_json_lines(file.text(), file.name),
    "pointer",
    is_sniffed=True,
)
