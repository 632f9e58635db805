"""Writing to a terminal without letting the data control it."""

import re
import sys

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    r"""The text on one line, with control characters spelt out.

    >>> printable("a\x1b[2Jb\nc")
    'a\\x1b[2Jb\\nc'
    """
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def tell(message: str) -> None:
    """Progress, warnings and errors go to standard error."""
    print(printable(message), file=sys.stderr, flush=True)


def width(text: str) -> int:
    """The columns that the text takes up."""
    from rich.cells import cell_len

    return cell_len(text)
