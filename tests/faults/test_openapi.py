"""Schemathesis, seeded, against a real server: no 500, and answers that fit the document."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from semanta.web.openapi import document
from semanta.workspace.scaffold import make_workspace
from tests.workspaces import serving

pytestmark = pytest.mark.slow

CHECKS = "not_a_server_error,status_code_conformance,response_schema_conformance"
# With real names among the values, a question gets further than "unknown entity".
CONFIGURATION = """
[dictionaries.names]
values = ["Meridian Party", "Energy sector", "Person", "Ilse Varnhagen", "Tern Logistics"]
[dictionaries.relations]
values = ["money-laundering", "worksFor", "has worked at"]
[parameters]
"query.entity" = { dictionary = "names", probability = 0.7 }
"query.entity[*]" = { dictionary = "names", probability = 0.9 }
"query.other" = { dictionary = "names", probability = 0.7 }
"query.name" = { dictionary = "names", probability = 0.5 }
"query.relation" = { dictionary = "relations", probability = 0.7 }
"""


def test_no_request_gives_a_server_error(tmp_path, capfd):
    make_workspace(tmp_path / "case", sample=True)
    (tmp_path / "schemathesis.toml").write_text(CONFIGURATION)
    with serving(tmp_path / "case") as url:
        done = subprocess.run(
            [
                *(Path(sys.executable).with_name("schemathesis"), "run", f"{url}/openapi.json"),
                *("--checks", CHECKS, "--seed", "1", "--max-examples", "15"),
                *("--phases", "fuzzing", "--request-timeout", "120", "--no-color"),
                *("--suppress-health-check", "all", "--generation-database", "none"),
            ],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            timeout=600,
        )
    assert done.returncode == 0, re.sub(r"(.{500}).+", r"\1", done.stdout + done.stderr)
    assert f"Tested: {sum(map(len, document()['paths'].values()))}" in done.stdout
    assert "Traceback" not in capfd.readouterr().err
