"""Copying a file into the workspace, or what an XSLT sheet makes of it."""

import filecmp
import os
from collections.abc import Iterable
from functools import partial
from hashlib import blake2b
from pathlib import Path

from semanta.base import limits
from semanta.base.atomic_write import staged
from semanta.base.errors import SemantaError, SourceExists, UnreadableSource, WorkspaceError
from semanta.ingest.files.archives import is_archive
from semanta.ingest.files.discovery import File, files_within, is_litter, is_plain_name
from semanta.ingest.files.settings import Settings, read_settings
from semanta.ingest.readers.detect import is_xml, syntax_of_file
from semanta.ingest.readers.xml.xsd import Schemas
from semanta.ingest.records.loader import Loader
from semanta.ingest.sandbox.runner import OutOfTime, run
from semanta.model.results import Problem

_TWINS = {".ttl": ".trig", ".trig": ".ttl"}


def add_file(folder: Path, path: Path, sheet: Path | None, *, replace: bool, strict: bool) -> File:
    """Nothing is written unless it can be read, and no other content is replaced unasked."""
    for given in filter(None, (path, sheet)):
        if given.is_dir():
            raise SemantaError(f"{given} is a folder. Copy it into documents/, or add it as a zip.")
        if not given.is_file():
            raise SemantaError(f"There is no file {given}.")
    if is_litter(path.name):
        raise SemantaError(
            f"{path.name} would be passed over as a hidden or backup file. Rename it."
        )
    try:
        if sheet:
            output = _transform(folder, path, sheet)
            stem = Path(path.stem).stem if path.suffix in (".gz", ".bz2", ".xz") else path.stem
            file = File(f"ontologies/{stem}{'.rdf' if is_xml(output) else '.ttl'}")
            place(folder, file, [output.encode()], f"The output of {sheet}", replace, strict)
            return file
        file = File(f"documents/{path.name}")
        try:
            is_data = file.is_source and not is_archive(path.name)
            if is_data and not isinstance(syntax_of_file(path.parent, path.name), str):
                file = File(f"ontologies/{path.name}")
        except UnreadableSource as error:
            raise _refused(str(path), error.line, error.cause) from None
        with path.open("rb") as source:
            place(
                folder, file, iter(partial(source.read, 1 << 20), b""), str(path), replace, strict
            )
    except OSError as error:
        raise WorkspaceError(f"{path} cannot be added: {error}") from None
    return file


def rdf_file(name: str, suffix: str) -> File:
    file = File(f"ontologies/{name.removesuffix(suffix)}{suffix}")
    if not is_plain_name(name) or not file.is_source:
        raise SemantaError(f"“{name}” cannot be the name of a source. Give a plain file name.")
    return file


def add_rdf(folder: Path, data: bytes, suffix: str, name: str | None, *, replace: bool) -> File:
    """Without a name, the content gives one, so that adding the same again changes nothing."""
    stem = f"graph-{blake2b(data, digest_size=4).hexdigest()}" if name is None else name
    file = rdf_file(stem, suffix)
    # A graph is Turtle and a dataset TriG, but one name is one source.
    twin = (folder / file.name).with_suffix(_TWINS[suffix]) if suffix in _TWINS else None
    if twin and twin.exists() and not replace:
        raise SemantaError(f"ontologies/{twin.name} is already there. Ask to replace it.")
    try:
        place(folder, file, [data], "The graph", replace)
        if twin:
            twin.unlink(missing_ok=True)
    except OSError as error:
        raise WorkspaceError(f"The graph cannot be added: {error}") from None
    return file


def _refused(what: str, line: int | None, cause: str) -> SemantaError:
    return SemantaError(
        f"{Problem('error', line, cause).describe(what).rstrip('.')}. Nothing was added."
    )


def _transform(folder: Path, path: Path, sheet: Path) -> str:
    request = {"folder": folder, "name": f"documents/{path.name}", "document": path, "sheet": sheet}
    try:
        (answer,) = run("XSLT", {k: str(each) for k, each in request.items()}, limits.XSLT_SECONDS)
    except OutOfTime:
        raise _refused(
            str(sheet), None, f"It was stopped after {limits.XSLT_SECONDS:g} s"
        ) from None
    if "error" in answer:
        raise _refused(answer["file"], answer["line"], answer["error"])
    if not answer["output"].strip():
        raise _refused(str(sheet), None, f"It makes nothing of {path}. Check its namespaces")
    return str(answer["output"])


def place(
    folder: Path,
    file: File,
    chunks: Iterable[bytes],
    what: str,
    replace: bool,
    strict: bool = False,
) -> None:
    target, settings = folder / file.name, read_settings(folder)
    if target.parent.is_symlink():
        raise WorkspaceError(f"{target.parent} is a symbolic link, so nothing is written there.")
    target.parent.mkdir(exist_ok=True)
    with staged(target, chunks) as temporary:
        if file.is_source:
            hidden = File(temporary.relative_to(folder).as_posix())
            _check(folder, hidden, file, settings.made_strict() if strict else settings, what)
        if not replace and os.path.lexists(target):
            if target.is_file() and filecmp.cmp(temporary, target, shallow=False):
                return
            raise SourceExists(
                f"{file.source} is already there, and differs. Rename it, or ask to replace it."
            )
        temporary.replace(target)


def _check(folder: Path, hidden: File, file: File, settings: Settings, what: str) -> None:
    """An archive needs one file that can be read. Where reading is strict, all must be."""
    within = files_within(folder, hidden) if is_archive(file.name) else [hidden]
    formats = {
        each: settings.format_of(file.source + each.source.removeprefix(hidden.source))
        for each in within
        if each.name == hidden.name or each.is_source
    }
    tasks = ((each, format_, lambda _: None) for each, format_ in formats.items())
    refusal, has_data = None, False
    for each, parsed in Loader(folder, Schemas(folder)).read(tasks):
        if parsed.document or (parsed.rdf and len(parsed.rdf.quads)):
            has_data = True
            continue
        cause = Problem("error", None, "It has no statements") if parsed.rdf else parsed.problems[0]
        own = _refused(what + each.source.removeprefix(hidden.source), cause.line, cause.message)
        if formats[each].strict:
            raise own
        refusal = refusal or own
    if not has_data:
        raise refusal or _refused(what, None, "It has no data")
