"""Checking a document against the XML Schema that the settings name for it."""

from functools import cache, partial
from pathlib import Path

from lxml import etree

from semanta.base.errors import UnreadableSource
from semanta.ingest.files.discovery import SCHEMA_FOLDERS
from semanta.ingest.files.encoding import read_text
from semanta.ingest.files.settings import SETTINGS_FILE
from semanta.ingest.readers.xml.parser import Tree, WorkspaceOnly, base_iri, without_declaration
from semanta.model.results import Problem

_MOST_LISTED = 20


class Schemas:
    """Compiles each schema once."""

    def __init__(self, folder: Path) -> None:
        self._compiled = cache(partial(_compile, folder))

    def validate(self, tree: Tree, schema: str) -> tuple[bool | None, list[Problem]]:
        """Whether the document is valid, or None if the schema is unusable; and what is wrong."""
        compiled = self._compiled(schema)
        if isinstance(compiled, str):
            message = f"It was not validated: the schema {schema} in {SETTINGS_FILE} {compiled}"
            return None, [Problem("warning", None, message)]
        if compiled.validate(tree.root):
            return True, []
        errors = list(compiled.error_log)
        problems = [
            Problem("note", error.line or None, f"Not valid by {schema}: {error.message}")
            for error in errors[:_MOST_LISTED]
        ]
        if rest := len(errors) - len(problems):
            problems.append(
                Problem("note", None, f"Not valid by {schema} in {rest:,} more places.")
            )
        return False, problems


def _compile(folder: Path, schema: str) -> etree.XMLSchema | str:
    resolver = WorkspaceOnly(folder, (".xsd",))
    path = resolver.path_of(base_iri(schema))
    if path is None:
        return f"is not an .xsd file in {', '.join(f'{name}/' for name in SCHEMA_FOLDERS)}."
    parser = etree.XMLParser(encoding="utf-8", resolve_entities="internal", no_network=True)
    parser.resolvers.add(resolver)
    try:
        text = without_declaration(read_text(path).text)
        return etree.XMLSchema(etree.fromstring(text.encode(), parser, base_url=base_iri(schema)))
    except (etree.LxmlError, UnreadableSource) as error:
        if resolver.refused:
            return f"needs “{resolver.refused[0]}”, which is not an .xsd file of the workspace."
        return f"cannot be read: {error}"
