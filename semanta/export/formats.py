"""Choosing a format, and writing content in it."""

import csv
import io
import os
import re
import secrets
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, cast

import pyoxigraph as ox

from semanta.base.errors import InvalidQuery, SemantaError
from semanta.export.content import Cell, Content, Table
from semanta.export.graphml_gexf import NOT_IN_XML, gexf, graphml
from semanta.model.queries.option_help import FORMATS
from semanta.model.results import Destination

_OTHER_NAMES = {"xml": "rdfxml"} | {s[1:]: f for f, (s, _) in FORMATS.items()}
_SYNTAXES = {
    "turtle": ox.RdfFormat.TURTLE,
    "ntriples": ox.RdfFormat.N_TRIPLES,
    "nquads": ox.RdfFormat.N_QUADS,
    "trig": ox.RdfFormat.TRIG,
    "n3": ox.RdfFormat.TURTLE,  # which every reader of N3 takes, and some take only that much
    "rdfxml": ox.RdfFormat.RDF_XML,
    "jsonld": ox.RdfFormat.JSON_LD,
}
_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f\u200b\ufeff]*[=+\-@＝＋－＠]")


def format_named(name: str) -> str:
    """A format by its name or its usual suffix.

    >>> format_named("JSON-LD"), format_named("ttl")
    ('jsonld', 'turtle')
    """
    plain = re.sub(r"[\W_]", "", str(name).lower())
    if plain not in FORMATS and plain not in _OTHER_NAMES:
        raise InvalidQuery(f"Unknown format “{name}”. Known: {', '.join(FORMATS)}.")
    return _OTHER_NAMES.get(plain, plain)


def export(content: Content, file: Destination, format_: str | None) -> None:
    """A path gets the whole export or keeps what it had."""
    if not isinstance(file, str | os.PathLike):
        if format_ is None:
            raise InvalidQuery(f"A stream needs a format: {', '.join(FORMATS)}.")
        if isinstance(file, io.TextIOBase):
            _write(content, format_named(format_), whole := io.BytesIO())
            file.write(whole.getvalue().decode())
        else:
            _write(content, format_named(format_), cast(IO[bytes], file))
        return
    path = Path(file).expanduser()
    if not (format_ or path.suffix):
        raise InvalidQuery(f"“{path}” has no suffix, so give a format: {', '.join(FORMATS)}.")
    format_ = format_named(format_ or path.suffix)
    is_device = path.exists() and not path.is_file()  # renaming would replace the device itself
    temporary = path if is_device else path.with_name(f".{secrets.token_hex(4)}.part")
    try:
        with temporary.open("wb") as stream:
            _write(content, format_, stream)
        temporary.replace(path)
    except OSError as error:
        raise SemantaError(f"{path} cannot be written: {error.strerror or error}.") from None
    finally:
        if not is_device:
            temporary.unlink(missing_ok=True)


def _write(content: Content, format_: str, stream: IO[bytes]) -> None:
    if syntax := _SYNTAXES.get(format_):
        quads = content.quads()
        if syntax == ox.RdfFormat.RDF_XML:
            quads = map(_fit_for_xml, quads)
        said = quads if syntax.supports_datasets else (quad.triple for quad in quads)
        # In JSON-LD a prefix that is also a scheme, or that ends in no separator, changes IRIs.
        prefixes = None if syntax == ox.RdfFormat.JSON_LD else dict(content.prefixes())
        target = (
            cast(IO[bytes], _KeepingReturns(stream)) if syntax == ox.RdfFormat.RDF_XML else stream
        )
        ox.serialize(said, target, syntax, prefixes=prefixes)
        return
    if format_ == "csv":
        chunks = _csv(content.table())
    else:
        chunks = content.json() if format_ == "json" else _GRAPHS[format_](content)
    stream.writelines(chunk.encode(errors="backslashreplace") for chunk in chunks)


_GRAPHS = {"graphml": graphml, "gexf": gexf}


class _KeepingReturns:
    """An XML parser would read a plain carriage return as a line feed."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream, self.flush = stream, stream.flush

    def write(self, data: bytes) -> int:
        self._stream.write(data.replace(b"\r", b"&#13;"))
        return len(data)


def _fit_for_xml(quad: ox.Quad) -> ox.Quad:
    if not re.search(r"[^\W\d][\w.-]*$", quad.predicate.value):
        raise InvalidQuery(
            f"RDF/XML has no way to write the property {quad.predicate}. Choose Turtle."
        )
    value = quad.object
    if not isinstance(value, ox.Literal) or not NOT_IN_XML.search(value.value):
        return quad
    text = NOT_IN_XML.sub("\ufffd", value.value)
    form = {"language": value.language} if value.language else {"datatype": value.datatype}
    return ox.Quad(quad.subject, quad.predicate, ox.Literal(text, **form))


def _csv(table: Table) -> Iterator[str]:
    """All text is quoted, so that no other separator can start a cell within it."""
    line = io.StringIO()
    writer = csv.writer(line, quoting=csv.QUOTE_NONNUMERIC)

    def written(row: Iterable[Cell]) -> str:
        line.seek(0)
        line.truncate()
        writer.writerow(map(_inert, row))
        return line.getvalue()

    yield written(table.headings)
    yield from map(written, table.rows)


def _inert(cell: Cell) -> Cell:
    """An apostrophe keeps a spreadsheet from taking text for a formula.

    >>> _inert("=1+1"), _inert(" @x"), _inert("a=b"), _inert(-1.5)
    ("'=1+1", "' @x", 'a=b', -1.5)
    """
    if isinstance(cell, bool):
        return str(cell).lower()
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
