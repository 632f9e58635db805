"""From a file's bytes to its text: compression, byte-order marks and encodings."""

import bz2
import codecs
import gzip
import lzma
import os
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any

from semanta.model.errors import UnreadableSource
from semanta.model.results import Problem

_OPENERS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
_PACKED = tuple(_OPENERS)
_HEAD = 1 << 16
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)[\"']")
_PLAIN_START = re.compile(rb"""<\?xml[^>]*?encoding=["'](?i:utf-8)["']|(?!\s*<\?xml)[\t-~]{2}""")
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


def read_start(path: str, most: int) -> bytes:
    """The content, unpacked, up to this length."""
    # For a small file, a stream costs more to make than to read.
    with suppress(OSError):
        descriptor = os.open(path, os.O_RDONLY | getattr(os, "O_BINARY", 0))
        try:
            data = os.read(descriptor, min(most, _HEAD))
            if not data.startswith(_PACKED) and not os.read(descriptor, 1):
                return data
        finally:
            os.close(descriptor)
    with opened(Path(path)) as (stream, _):
        return stream.read(most)


def read_text(path: Path, encoding: str | None = None) -> Decoded:
    """`encoding` is what the settings say of a file that is not Unicode."""
    with opened(path) as (stream, _):
        return decode(stream.read(), encoding)


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    if not encoding and _PLAIN_START.match(data) and (b"\n" in data or b"\r" not in data):
        with suppress(UnicodeDecodeError):  # the usual case, which needs only one pass
            return Decoded(data.decode())
    decoding = Decoding(data, lambda: [data], encoding)
    return Decoded("".join(decoding.pieces([data])), decoding.problems)


def chunks_of(
    path: Path, size: int, advance: Callable[[int], None] | None = None
) -> Iterator[bytes]:
    with opened(path) as (stream, position):
        for chunk in iter(partial(stream.read, size), b""):
            yield chunk
            if advance:
                advance(position())


class Decoding:
    """Decode by the mark, else as UTF-8 if the bytes are that, else as declared.

    Valid UTF-8 outranks a declaration, because other encodings almost never produce it by
    chance, while editors often convert a file and leave its declaration behind.
    """

    def __init__(
        self, head: bytes, chunks: Callable[[], Iterable[bytes]], encoding: str | None = None
    ) -> None:
        """`head` is how the content begins, and `chunks` gives all of it each time it is called."""
        self._chunks, wide = chunks, wide_encoding(head)
        self._skipped = len(codecs.BOM_UTF8) if head.startswith(codecs.BOM_UTF8) else 0
        self.problems: tuple[Problem, ...] = ()
        declared = encoding or _declared_encoding(head[self._skipped : _HEAD])
        if wide:
            self._settle(wide)
        elif declared and declared.startswith("iso2022"):  # seven-bit, so it passes for UTF-8
            self._settle(declared)
        else:
            try:
                self._settle("utf-8")
            except UnreadableSource as error:
                self._settle(declared or self._guess(error.line))

    def _guess(self, line: int | None) -> str:
        if not all(map(str.isascii, self._decoded(self._chunks(), "utf-8", "ignore"))):
            raise UnreadableSource("The file mixes UTF-8 with other bytes. Save it as UTF-8.", line)
        guess = "The file is not UTF-8, so it was read as Windows-1252. If accents look wrong, "
        self.problems = (Problem("warning", line, guess + "save it as UTF-8."),)
        return "cp1252"

    def _settle(self, encoding: str) -> None:
        self._encoding, self._has_line_feed = encoding, False
        for text in self._decoded(self._chunks(), encoding):
            self._has_line_feed = self._has_line_feed or "\n" in text

    def pieces(self, chunks: Iterable[bytes]) -> Iterator[str]:
        """The text. Lone carriage returns become line feeds, so that parsers count lines alike."""
        for text in self._decoded(chunks, self._encoding):
            yield text if self._has_line_feed else text.replace("\r", "\n")

    def _decoded(
        self, chunks: Iterable[bytes], encoding: str, errors: str = "strict"
    ) -> Iterator[str]:
        is_windows = encoding in ("iso8859-1", "cp1252")
        decoder = codecs.getincrementaldecoder("latin-1" if is_windows else encoding)(errors)
        skipped, line = self._skipped, 1
        for chunk in chain(chunks, [None]):
            data, skipped = (chunk or b"")[skipped:], max(skipped - len(chunk or b""), 0)
            state = decoder.getstate()
            try:
                text = decoder.decode(data, chunk is None)
            except UnicodeDecodeError as error:
                decoder.setstate(state)
                decoder.errors = "replace"
                sound = data[: max(len(data) - len(error.object) + error.start, 0)]
                line += decoder.decode(sound).count("\n")
                cause = f"The file is not valid {encoding}: {error.reason}"
                raise UnreadableSource(cause, line) from None
            except UnicodeError as error:
                raise UnreadableSource(f"The file is not valid {encoding}: {error}", line) from None
            line += text.count("\n")
            yield text.translate(_WINDOWS_1252) if is_windows else text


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
