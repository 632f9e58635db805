import json
import os
import pty
import subprocess
import sys

import pytest

from tests.workspaces import REPOSITORY, run, write

STORY = ":ada :knows :bob . :bob :knows :cyd . :eve :knows :fay ."


@pytest.mark.slow
def test_init_makes_a_sample_that_answers_from_its_own_folder(tmp_path):
    assert run("init", "--sample", cwd=tmp_path).returncode == 0
    done = run("link", "Ilse Varnhagen", "Tomas Okonde", cwd=tmp_path)
    assert done.returncode == 0
    assert "University of Carrow" in done.stdout
    assert "documents/biographies/" in done.stdout


def test_init_never_replaces_a_file(tmp_path):
    mine = write(tmp_path, "ontologies/people.ttl", b"mine")
    done = run("init", tmp_path, "--sample")
    assert (done.returncode, mine.read_text()) == (1, "mine")
    assert "people.ttl is already there" in done.stderr
    assert list(tmp_path.rglob("*.*")) == [mine]


@pytest.mark.slow
def test_json_is_the_python_result(workspace):
    ws = workspace(STORY)
    for arguments, result in [
        (["link", "ada", "cyd", "--limit", "all", "--span", "3"], ws.link("ada", "cyd", span=3)),
        (["link", "ada", "cyd", "--rank", "shortest"], ws.link("ada", "cyd", rank="shortest")),
        (["entity", "bob"], ws.entity("bob")),
        (["status"], ws.status()),
    ]:
        done = run("-w", ws.folder, *arguments, "--format", "json")
        assert json.loads(done.stdout) == result.to_dict()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status", "stream", "words"),
    [
        (["link", "ada", "eve"], 0, "stdout", "No link within span 8, or any other."),
        (["link", "ada", "cyd", "--timeout", "0"], 0, "stdout", "Stopped early"),
        (["link", "ada", "cydd"], 1, "stderr", "Unknown entity “cydd”. Did you mean “cyd”?"),
        (["link", "ada", "cyd", "--span", "0"], 2, "stderr", "span"),
        (["link", "ada", "cyd", "--limit", "many"], 2, "stderr", "limit 'many'"),
        (["link", "ada", " "], 2, "stderr", "entity"),
        (["link", "ada"], 2, "stderr", "Missing argument"),
        (["entity", "bob"], 0, "stdout", "<--knows-- ada"),
        (["index"], 0, "stdout", "3 statements"),
    ],
)
def test_each_outcome_has_its_words_stream_and_status(workspace, arguments, status, stream, words):
    done = run("-w", workspace(STORY).folder, *arguments)
    assert done.returncode == status
    assert words in getattr(done, stream)
    assert bool(done.stdout) == (status == 0)


@pytest.mark.slow
def test_a_bad_file_fails_index_and_only_warns_elsewhere(workspace):
    folder = workspace(STORY, "<r>\n<a></r>").folder
    for arguments, status in [(["index"], 1), (["status"], 0), (["link", "ada", "bob"], 0)]:
        done = run("-w", folder, *arguments)
        assert done.returncode == status
        assert "Warning: documents/1.xml, line 2: Not well-formed XML" in done.stderr


@pytest.mark.slow
def test_data_cannot_control_the_terminal_or_break_a_narrow_one(workspace):
    ws = workspace(r':ada rdfs:label "Ada\u001b[2J 世界" ; :knows :bob .')
    done = run("-w", ws.folder, "link", ":ada", "bob", PYTHONIOENCODING="ascii")
    assert r"Ada\x1b[2J \u4e16\u754c knows bob." in done.stdout
    done = run("-w", ws.folder, "entity", ":ada", "--format", "json", PYTHONIOENCODING="ascii")
    assert json.loads(done.stdout)["entity"]["label"] == "Ada\x1b[2J 世界"


@pytest.mark.slow
def test_a_terminal_gets_a_progress_bar(workspace):
    ws = workspace(" ".join(f":n{n} :p :n{n + 1} ." for n in range(70_000)))
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "semanta", "-w", ws.folder, "index"]
    environment = {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, cwd=REPOSITORY, env=environment, stdout=theirs, stderr=theirs):
        shown = b""
        while b"70,000 statements" not in shown:
            shown += os.read(ours, 65536)
    os.close(ours)
    os.close(theirs)
    assert "━" in shown.decode(errors="ignore")
    assert b"Reading ontologies/data.ttl" in shown


def test_help_imports_no_heavy_library():
    imported = run("link", "--help", PYTHONPROFILEIMPORTTIME="1").stderr
    assert " typer" in imported
    assert not [name for name in ("numpy", "numba", "lxml", "flask") if name in imported]


@pytest.mark.slow
def test_a_listed_query_runs_again(sample):
    printed = run("-w", sample.folder, "link", "Corwin Adderley", "Opaline Consulting").stdout
    done = run("-w", sample.folder, "xpath", printed.splitlines()[-1], "--source", "biographies")
    assert done.stdout.startswith("documents/biographies/corwin-adderley.xml:17  /person/summary")
    assert (
        printed.splitlines()[-1] in run("-w", sample.folder, "hints", "Opaline Consulting").stdout
    )
    assert run("-w", sample.folder, "xpath", "doc('x')").returncode == 2


@pytest.mark.slow
def test_a_table_is_added_and_its_doubt_decided(workspace, tmp_path):
    folder = workspace(':ada rdfs:label "Ada Lund" .').folder
    table = write(tmp_path, "gifts.csv", "Donor,Recipient\nA. Lund,Al Ek")
    assert run("-w", folder, "add", table).stdout == "Added documents/gifts.csv: 2 records.\n"
    assert "row 2, column “Donor”" in run("-w", folder, "doubts").stdout
    assert run("-w", folder, "confirm", "A. Lund", "Ada Lund", "--note", "Seen").returncode == 0
    assert "[confirmed]" in run("-w", folder, "link", "Ada Lund", "Al Ek").stdout
    assert run("-w", folder, "reject", "gifts.csv:2", "Ada Lund").returncode == 0
    assert "No link" in run("-w", folder, "link", "Ada Lund", "Al Ek").stdout
