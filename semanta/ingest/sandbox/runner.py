"""Starting the process, reading its answers, and ending it in time."""

import json
import os
import subprocess
import sys
import tempfile
import threading
from collections.abc import Generator
from pathlib import Path
from typing import Any

from semanta.base.errors import SemantaError
from semanta.ingest.files.discovery import File
from semanta.ingest.files.settings import Format

Expression = tuple[str, dict[str, str]]
"""With the namespaces of its prefixes."""

_WORKER = "import json, sys; sys.path[:] = json.loads(sys.argv[1]); import {0}; {0}.main()"
_LACK_OF_MEMORY = ("GB of memory", "memory allocation of", "bad_alloc")
_KEPT_VARIABLES = ("SYSTEMROOT", "LD_LIBRARY_PATH", "LANG", "LC_ALL", "LC_CTYPE")


class OutOfTime(Exception):
    """The answers given so far stand."""


class Ended(SemantaError):
    """The process failed."""

    def __init__(self, job: str, output: str, status: int) -> None:
        cause = output.strip().rpartition("\n")[2]
        super().__init__(f"The {job} process ended without an answer: {cause or status}")
        self.lacked_memory = any(words in output for words in _LACK_OF_MEMORY)
        self.was_signalled = status < 0


def run_xpath(
    folder: Path, tasks: list[tuple[File, Format, list[Expression]]], most: int, seconds: float
) -> Generator[Any, None, None]:
    """Up to `most` hits of each expression, as `sandbox.xpath.answers` gives them."""
    listed = [
        {"file": file.name, "format": format_.model_dump(exclude_unset=True), "expressions": each}
        for file, format_, each in tasks
    ]
    return run("XPath", {"folder": str(folder), "tasks": listed, "most": most}, seconds)


def run(
    job: str, request: dict[str, Any], seconds: float, module: str = "", memory: int = 4 << 30
) -> Generator[Any, None, None]:
    """The module's `answers` as they come. The time starts once the process has loaded its code."""
    module = module or f"semanta.ingest.sandbox.{job.lower()}"
    # The process finds its code where this one did, but never in the current folder.
    paths = [str(Path(__file__).parents[3]), *(path for path in sys.path if path)]
    code = _WORKER.format("semanta.ingest.sandbox.worker")
    expired = threading.Event()
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(
            [sys.executable, "-I", "-c", code, json.dumps(paths)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=errors,
            env={name: os.environ[name] for name in _KEPT_VARIABLES if name in os.environ},
        ) as process,
    ):

        def expire() -> None:
            expired.set()
            process.kill()

        timer = threading.Timer(min(seconds, threading.TIMEOUT_MAX), expire)
        try:
            assert process.stdin and process.stdout  # noqa: PT018
            with process.stdin:
                process.stdin.write(json.dumps([module, request, seconds, memory]).encode())
            process.stdout.readline()
            timer.start()
            yield from (json.loads(line) for line in process.stdout if line.endswith(b"\n"))
            failed = process.wait()
        finally:
            timer.cancel()
            process.kill()
        if failed and expired.is_set():
            raise OutOfTime
        if failed:
            errors.seek(0)
            raise Ended(job, errors.read().decode(errors="replace"), failed)
