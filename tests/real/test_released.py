"""The two promises: what was released still works, and what it stored still opens."""

import subprocess
import sys

import pytest

from tests.conftest import SHARED_DATA

CHECK = SHARED_DATA.parent / "released" / "check.py"


@pytest.mark.slow
@pytest.mark.skipif(not CHECK.exists(), reason="the releases are not in ../shared/released")
def test_each_release_keeps_its_interface_and_its_stored_workspace():
    done = subprocess.run([sys.executable, CHECK], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
