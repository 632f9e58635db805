"""Applying an XSLT 1.0 sheet that can reach nothing but the document that it is given."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lxml import etree

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.encoding import read_text
from semanta.ingest.readers.xml.parser import WorkspaceOnly, parse_xml, without_declaration

_ALONE = "A sheet may not read or write any file or address."


def answers(folder: str, name: str, document: str, sheet: str) -> Iterator[dict[str, Any]]:
    """One answer: the output as text, or an error with its file and line."""
    at = document
    try:
        root = parse_xml(read_text(Path(document)).text, Path(folder), name).root
        at = sheet
        yield {"output": _transform(Path(folder), read_text(Path(sheet)).text, root)}
    except UnreadableSource as error:
        yield {"error": error.cause, "file": at, "line": error.line}


def _transform(folder: Path, sheet: str, root: etree._Element) -> str:
    # Access control does not cover `xsl:include` and `xsl:import`, which go to the resolver.
    resolver = WorkspaceOnly(folder, ())
    parser = etree.XMLParser(encoding="utf-8", resolve_entities="internal", no_network=True)
    parser.resolvers.add(resolver)
    try:
        parsed = etree.fromstring(without_declaration(sheet).encode(), parser)
        output = etree.XSLT(parsed, access_control=etree.XSLTAccessControl.DENY_ALL)(root)
    except etree.XMLSyntaxError as error:
        if not resolver.refused:
            raise UnreadableSource(f"Not well-formed XML: {error.msg}", error.lineno) from None
    except etree.XSLTError as error:
        if not resolver.refused:
            line = next((entry.line for entry in error.error_log if entry.line > 0), None)
            remedy = _ALONE if "rights" in str(error) else "Sheets are XSLT 1.0, with EXSLT."
            causes = dict.fromkeys(
                each.message.strip(" .\n") for each in list(error.error_log)[-4:]
            )
            raise UnreadableSource(f"{'; '.join(causes) or error}. {remedy}", line) from None
    if resolver.refused:
        raise UnreadableSource(f"It asks for “{resolver.refused[0]}”. {_ALONE}")
    return without_declaration(str(output)).lstrip()
