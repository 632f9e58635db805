"""After a kill or a full disk, the workspace is as it was before the work or as it is after."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.workspaces import REPOSITORY, write

KILLS = {"index": 50, "reindex": 40, "upload": 70, "accept": 50, "words": 10}
WAY = ["ada", "bob", "cyd"]

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux", reason="It forks with threads running."),
]


def trials(fault, work, folder, times):
    done = subprocess.run(
        [sys.executable, "-m", "tests.faults.victim", fault, work, folder, str(times)],
        cwd=REPOSITORY,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    (_, before), (_, after), *rest = map(json.loads, done.stdout.splitlines())
    assert (WAY in after["links"], WAY in before["links"]) == (True, work != "upload")
    assert (len(after["accepted"]), after["warnings"]) == (work == "accept", [])
    assert [each for each in rest if each[1] not in (before, after)] == []
    return before, after, rest


@pytest.mark.parametrize("work", KILLS)
def test_a_kill_at_any_moment_leaves_the_files_whole_and_the_next_answer_right(work, tmp_path):
    before, after, rest = trials("kill", work, tmp_path, KILLS[work])
    assert [end for end, _ in rest] == ["SIGKILL"] * KILLS[work]
    assert all(state in [found for _, found in rest] for state in (before, after))


@pytest.mark.parametrize("work", [*KILLS, "sparql"])
def test_a_full_disk_is_a_clear_error_and_nothing_is_lost(work, tmp_path):
    _, after, rest = trials("disk", work, tmp_path, 4 if work == "sparql" else 12)
    refusals = [end for end, state in rest if (end, state) != ("done", after)]
    assert refusals
    assert [
        end for end in refusals if not end.startswith("refused") or "too large" not in end
    ] == []


def test_a_full_disk_under_the_output_is_a_clear_error(workspace):
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "semanta", "-w", workspace().folder, "status"]
        done = subprocess.run(command, cwd=REPOSITORY, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (
        1,
        b"Error: Standard output: No space left on device.\n",
    )


def test_what_a_killed_writer_left_is_cleared_away_in_time(workspace, tmp_path):
    ws = workspace()
    old, young = (write(ws.folder, f"documents/.semanta-0123abc{n}-a.xml", "<") for n in "01")
    os.utime(old, (time.time() - 2 * 86_400,) * 2)
    assert ws.add(write(tmp_path, "a.xml", "<a/>")).warnings == ()
    assert (old.exists(), young.exists()) == (False, True)
