"""From a file's bytes to its text: compression, byte-order marks and encodings."""

import bz2
import codecs
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem

_OPENERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)[\"']")
# Files declared Latin-1 are nearly always Windows-1252, which differs only in control codes.
_WINDOWS_1252 = {
    code: bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(0x80, 0xA0)
}


@dataclass(frozen=True)
class Decoded:
    text: str
    problems: tuple[Problem, ...] = ()


@contextmanager
def opened(path: Path) -> Iterator[tuple[IO[bytes], Callable[[], int]]]:
    """The file's content, unpacked if its first bytes say so, and a gauge of the bytes read."""
    try:
        with path.open("rb") as raw:
            head = raw.read(6)
            raw.seek(0)
            unpack = next((how for magic, how in _OPENERS.items() if head.startswith(magic)), None)
            yield (unpack(raw) if unpack else raw), raw.tell
    except (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile) as error:
        raise UnreadableSource(f"The compressed file is damaged or cut short: {error}") from None
    except OSError as error:
        raise UnreadableSource(f"The file cannot be read: {error.strerror or error}") from None


def read_text(path: Path, encoding: str | None = None) -> Decoded:
    """`encoding` is what the settings say of a file that is not Unicode."""
    with opened(path) as (stream, _):
        return decode(stream.read(), encoding)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """Decode by the mark, else as UTF-8 if the bytes are that, else as declared.

    Valid UTF-8 outranks a declaration, because other encodings almost never produce it by
    chance, while editors often convert a file and leave its declaration behind.
    """
    wide = wide_encoding(data)
    if wide:
        return Decoded(_decode_as(data, wide))
    data = data.removeprefix(codecs.BOM_UTF8)
    declared = encoding or _declared_encoding(data)
    if declared and declared.startswith("iso2022"):  # seven-bit, so it passes for UTF-8
        return Decoded(_decode_as(data, declared))
    try:
        return Decoded(_one_line_end(data.decode()))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if declared:
        return Decoded(_decode_as(data, declared))
    if not data.decode(errors="ignore").isascii():
        raise UnreadableSource("The file mixes UTF-8 with other bytes. Save it as UTF-8.", line)
    guess = "The file is not UTF-8, so it was read as Windows-1252. If accents look wrong, "
    problem = Problem("warning", line, guess + "save it as UTF-8.")
    return Decoded(_decode_as(data, "cp1252"), (problem,))


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if the first bytes show it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) >= 2 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _declared_encoding(data: bytes) -> str | None:
    """The declared encoding, unless it is one that the bytes have already been tried as."""
    declaration = _DECLARED.match(data)
    name = declaration and text_encoding(declaration[1].decode())
    return name if name and not name.startswith(("utf", "ascii")) else None


def text_encoding(name: str) -> str | None:
    """The standard name of an encoding, if it is one."""
    try:
        b"<".decode(name, "ignore")  # refuses codecs that are not text encodings
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None


def _decode_as(data: bytes, encoding: str) -> str:
    if encoding in ("iso8859-1", "cp1252"):
        return _one_line_end(data.decode("latin-1").translate(_WINDOWS_1252))
    try:
        return _one_line_end(data.decode(encoding))
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise UnreadableSource(f"The file is not valid {encoding}: {error.reason}", line) from None


def _one_line_end(text: str) -> str:
    """Turn lone carriage returns into line feeds, so that every parser counts lines alike."""
    return text if "\n" in text else text.replace("\r", "\n")
