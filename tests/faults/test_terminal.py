"""Control characters in data, in files' names and in errors cannot steer a terminal."""

import json
import os
import re
import subprocess
import sys

import pytest

from tests.workspaces import EX, REPOSITORY, write

pty = pytest.importorskip("pty")

EVIL = "\x1b]0;owned\x07\x1b[2J\x9b31m\u202e\x08"
COMMANDS = [
    "index",
    "status",
    "link ada cyd --summary",
    "link ada cyd --format json",
    "link ada cyd --format csv",
    "link ada cyd --format turtle",
    "link ada mallorz",
    "deepen ada cyd --depth 1",
    "related ada knows",
    "why-not ada knows cyd",
    "relations",
    "entity ada",
    "hints ada",
    "search mallory",
    "suggest mall",
    "reconcile mallory",
    "rank",
    "explore ada",
    "schema",
    "xpath //*",
    "sparql SELECT*{?s?p?o}",
    "export",
    "remove bad",
]
# One process runs them all, since each would take seconds to start.
RUNNING = """
import json, sys
from semanta.cli.app import app
for command in json.loads(sys.argv[2]):
    print("\\n$", command, flush=True)
    app(["-w", sys.argv[1], *command.split()], standalone_mode=False)
"""


@pytest.mark.slow
def test_every_command_spells_them_out(tmp_path):
    name = json.dumps(f"Mallory {EVIL}")
    write(
        tmp_path,
        f"ontologies/{EVIL}.ttl",
        f":ada a :C ; :knows :m ; :says {name} . :m rdfs:label {name} ; :knows :cyd . "
        f":knows rdfs:label {name} . :C rdfs:label {name} .",
    )
    write(tmp_path, "documents/a.csv", f"name,{EVIL}\nada,{EVIL}mallory")
    for folder in ("one", "two"):
        write(tmp_path, f"documents/{folder}{EVIL}/bad", f"<a>{EVIL}")
    write(tmp_path, "ontologies/b.nt", f"<{EX}a> <{EX}p> <{EX}b> .\n<{EX}a> <{EX}p> <{EVIL}> .")
    definition = f":r rdfs:label {name} ; <urn:semanta:inverseOf> :knows ."
    write(tmp_path, "relation_ontology/a.ttl", definition)
    own, other = pty.openpty()
    with subprocess.Popen(
        [sys.executable, "-c", RUNNING, tmp_path, json.dumps(COMMANDS)],
        cwd=REPOSITORY,
        env=os.environ | {"TERM": "dumb"},  # so that the progress bar sends no codes of its own
        stdin=subprocess.DEVNULL,
        stdout=other,
        stderr=other,
    ) as process:
        os.close(other)
        shown = b"".join(iter(lambda: read(own), b"")).decode()
    os.close(own)
    assert process.returncode == 0, shown[-2_000:]
    assert re.findall(r"[\x00-\x09\x0b\x0c\x0e-\x1f\x7f-\x9f\u202e]|\r(?!\n)", shown) == []
    outputs = shown.split("\n$ ")[1:]
    assert len(outputs) == len(COMMANDS)
    assert [each for each in outputs if "\\x1b" not in each] == []


def read(terminal):
    try:
        return os.read(terminal, 1 << 16)
    except OSError:  # how Linux says that the other side has closed
        return b""
