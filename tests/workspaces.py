"""Writing small workspaces, running the product on them, and reading its answers."""

import io
import json
import os
import signal
import subprocess
import sys
import urllib.error
import urllib.request
import zipfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

REPOSITORY = Path(__file__).parent.parent
EX = "http://example.org/"
# One line, so that a test's own text starts on line 1.
PREFIXES = (
    f"@prefix : <{EX}> . "
    "@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . "
    "@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . "
    "@prefix owl: <http://www.w3.org/2002/07/owl#> . "
    "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> . "
)


def write(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, str):
        content = ((PREFIXES if path.suffix in (".ttl", ".trig", ".n3") else "") + content).encode()
    path.write_bytes(content)
    return path


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, compression)
    return stream.getvalue()


def routes(result):
    """Each link as the labels of its nodes."""
    return [[node.label for node in link.nodes] for link in result.links]


def evidence_of(link):
    return [each for step in link.steps for each in step.evidence]


def _command(arguments):
    return [sys.executable, "-m", "semanta", *map(str, arguments)]


def run(*arguments, cwd=None, **environment):
    return subprocess.run(
        _command(arguments),
        cwd=cwd,
        env={**os.environ, "PYTHONPATH": str(REPOSITORY), **environment},
        capture_output=True,
        text=True,
        timeout=300,
    )


@contextmanager
def serving(folder, *options, **environment):
    """A real `semanta serve` on a free port. Gives its address."""
    process = subprocess.Popen(
        _command(["-w", folder, "serve", "--port", "0", *options]),
        env={**os.environ, "PYTHONPATH": str(REPOSITORY), **environment},
        stdout=subprocess.PIPE,
        text=True,
    )
    try:
        yield process.stdout.readline().split()[2].rstrip("/")
    finally:
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=30)


def get(url, headers=None, method="GET", body=None, **query):
    """The status, the headers, and the body as JSON or else as text."""
    request = urllib.request.Request(
        f"{url}?{urlencode(query, doseq=True)}", body, headers=headers or {}, method=method
    )
    try:
        response = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request)
    except urllib.error.HTTPError as error:
        response = error
    with response:
        body = response.read().decode()
    is_json = "json" in response.headers["Content-Type"]
    return response.status, response.headers, json.loads(body) if is_json else body
