"""A place in a file, in the terms of the file's own format."""

from typing import Literal, TypedDict

Addressing = Literal["xpath", "cell", "pointer"]
"""What the addresses that a reader gives its elements mean, from the root down.

- `xpath`: nothing. The line and the XPath, which every element has, are all there is.
- `cell`: the first is a row's number, and the second a column's heading.
- `pointer`: together they are a path such as a JSON Pointer.
"""


class Location(TypedDict):
    """The fields by which every kind of result says where something is."""

    source: str
    line: int
    xpath: str
    namespaces: dict[str, str]
    row: int | None
    column: str | None
    pointer: str | None


def location_of(
    source: str,
    line: int,
    xpath: str,
    declared: dict[str, str],
    addressing: Addressing,
    addresses: list[str],
) -> Location:
    """Of the `declared` namespaces, it keeps those that the XPath needs."""
    is_cell = addressing == "cell"
    return {
        "source": source,
        "line": line,
        "xpath": xpath,
        "namespaces": {p: uri for p, uri in declared.items() if f"{p}:" in xpath},
        "row": int(addresses[0]) if is_cell and addresses else None,
        "column": addresses[1] if is_cell and len(addresses) > 1 else None,
        "pointer": "".join(addresses) if addressing == "pointer" else None,
    }
