import csv
import io
import os
import re
import shutil
import subprocess
import sys

import pytest

from tests.workspaces import REPOSITORY, run, write

FORK = ":a :p :b1, :c1 . :b1 :p :b2 . :b2 :p :z . :c1 :p :c2 . :c2 :p :c3 . :c3 :p :z ."


def in_a_terminal(folder, arguments, replies):
    """All that a real terminal shows. Each reply is typed once its prompt is there."""
    screen, terminal = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-m", "semanta", "-w", folder, *arguments]
    environment = {**os.environ, "PYTHONPATH": str(REPOSITORY), "TERM": "dumb"}
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    with subprocess.Popen(command, env=environment, **streams) as process:
        os.close(terminal)
        shown, typed = b"", 0
        try:
            while chunk := os.read(screen, 65536):
                shown += chunk
                if shown.count(b"quit) [all]") > typed:
                    os.write(screen, f"{[*replies, 'quit'][typed]}\n".encode())
                    typed += 1
        except OSError:  # the command has ended
            os.close(screen)
    assert process.returncode == 0
    return shown.decode()


@pytest.mark.slow
def test_deepening_in_a_terminal_asks_at_each_stop(workspace):
    replies = ["7", "nonesuch", "more", "1", "back", "more", "2 - 2", "", "c2"]
    arguments = ["deepen", "a", "z", "--depth=1", "--span=4", "--page-size=1"]
    shown = in_a_terminal(workspace(FORK).folder, arguments, replies)
    assert "Number 7 has not been shown" in shown
    assert "Unknown entity “nonesuch”" in shown
    assert "2. c1 (type unknown), degree 2, 3 more to the other end" in shown
    assert "2 nodes at 1 step from “z”" in shown
    ending = shown.rpartition("[all]")[2]
    assert ("Pruned. 1 link within span 4" in ending, "c3" in ending, "b2" in ending) == (
        True,
        True,
        False,
    )


@pytest.mark.slow
def test_quitting_gives_a_token_that_goes_on_without_a_terminal(workspace):
    folder = workspace(FORK).folder
    token = re.search(r"Token: (\S+)", in_a_terminal(folder, ["deepen", "a", "z", "--span=4"], []))[
        1
    ]
    done = run("-w", folder, "deepen", "--token", token, "--keep", "b2")
    assert "1. a has p b1" in done.stdout


@pytest.mark.slow
def test_an_export_cannot_control_a_terminal(workspace):
    folder = workspace(r':a rdfs:label "x\u001b[2J\u009by" ; :p :b .').folder
    for format_ in ("csv", "json"):
        shown = in_a_terminal(folder, ["link", ":a", "b", "--format", format_], [])
        assert ("\x1b[2J" in shown, "\x9b" in shown, "[2J" in shown) == (False, False, True)


def test_a_syntax_error_is_pointed_at(sample):
    done = run("-w", sample.folder, "query", "'東京' x 'B")
    assert (done.returncode, done.stderr.splitlines()[:2]) == (2, ["'東京' x 'B", "         ^"])


@pytest.mark.slow
def test_screening_writes_csv_and_warns_of_missing_names(sample, tmp_path):
    staff = write(tmp_path, "staff.txt", "Nadia Ferrant\r\n\r\nNobody Atall\r\n")
    watch = write(tmp_path, "watch.csv", "no;Last name;First name\n1;Maddock;Jory\n")
    done = run("-w", sample.folder, "screen", staff, watch)
    rows = [
        (row["a"], row["b"], row["outcome"]) for row in csv.DictReader(io.StringIO(done.stdout))
    ]
    assert rows == [("Nadia Ferrant", "Jory Maddock", "linked"), ("Nobody Atall", "", "not found")]
    assert (done.returncode, "“Nobody Atall”" in done.stderr) == (0, True)


@pytest.mark.slow
def test_a_link_is_accepted_by_the_id_that_is_shown(sample, tmp_path):
    folder = shutil.copytree(sample.folder, tmp_path / "copy")
    id_ = re.search(r"\(id (\w+)\)", run("-w", folder, "link", "Oswin", "Yunhe").stdout)[1]
    assert (
        f"Stored in accepted/{id_}.ttl" in run("-w", folder, "accept", id_, "--note", "Seen").stdout
    )
    assert run("-w", folder, "link", "Yunhe", "Oswin").stdout.count("   accepted  (id ") == 1
    assert "Note: Seen" in run("-w", folder, "accepted").stdout
    assert run("-w", folder, "withdraw", id_).stdout.startswith("Withdrawn: ")
    assert run("-w", folder, "withdraw", id_).returncode == 2


@pytest.mark.slow
def test_an_export_that_is_not_complete_says_so(sample):
    options = ("--interest=Company=1", "--window=1", "--format=csv")
    assert (
        "not complete (stopped: pruned)"
        in run("-w", sample.folder, "link", "Carrow", "Yunhe", *options).stderr
    )
