"""The index is derived: whatever has become of it, the answers are right."""

import os
import pickletools
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import semanta
from semanta.index import fingerprints
from tests.workspaces import routes, run, write

MEMO = "<memo><name>Memo</name><from>bob</from><to>cyd</to></memo>"
PEOPLE = ":ada :knows :bob . :cyd :age 3 ."
NOTE = "is damaged or from another version, so it is built again"


def answers(folder, sparql=False):
    ws = semanta.open(folder)
    rows = sparql and len(ws.sparql("SELECT * { ?s ?p ?o }").results.bindings)
    return ws.link("ada", "cyd"), ws.search("memo"), ws.rank(), rows


def files_of(folder):
    return sorted(p for p in (folder / ".semanta").rglob("*") if p.is_file() and p.stat().st_size)


@pytest.mark.slow
def test_each_file_of_the_index_may_be_cut_short_or_lost(workspace):
    folder = workspace(PEOPLE, MEMO).folder
    expected = answers(folder)
    count = len(files_of(folder))
    for number in range(2 * count):
        shutil.rmtree(folder / ".semanta")
        answers(folder)
        path = files_of(folder)[number % count]
        path.unlink() if number < count else os.truncate(path, path.stat().st_size // 2)
        assert answers(folder) == expected, path
    assert count > 10


@pytest.mark.slow
@pytest.mark.parametrize("pattern", ["*.sst", "MANIFEST*", "CURRENT"])
def test_a_sparql_store_that_is_cut_short_is_built_again(workspace, pattern):
    folder = workspace(PEOPLE, MEMO).folder
    expected = answers(folder, sparql=True)
    for path in (damaged := list((folder / ".semanta").rglob(pattern))):
        os.truncate(path, path.stat().st_size // 2)
    assert damaged
    assert answers(folder, sparql=True) == expected


def test_a_rebuild_is_noted_once_and_a_first_build_not_at_all(workspace, caplog):
    folder = workspace(PEOPLE, MEMO).folder
    answers(folder)
    assert caplog.messages == []
    os.truncate(next((folder / ".semanta").glob("network-*[0-9a-f]")), 99)
    assert NOTE in run("-w", folder, "index").stderr
    answers(folder)
    assert [each for each in caplog.messages if "The index is" in each] == []


def test_the_index_of_another_version_is_built_again_with_a_note(workspace, monkeypatch, caplog):
    folder = workspace(PEOPLE, MEMO).folder
    with monkeypatch.context() as patch:
        patch.setattr(fingerprints, "_code_fingerprint", lambda: "earlier")
        expected, earlier = answers(folder), set(files_of(folder))
    assert answers(folder) == expected
    assert caplog.messages == [f"Note: The index {NOTE}."]
    assert [path.name for path in earlier & set(files_of(folder))] == ["manifest"]


def test_an_index_that_came_with_a_workspace_is_not_believed(workspace, tmp_path):
    ws = workspace(PEOPLE, MEMO)
    ws.refresh()
    copy = shutil.copytree(ws.folder, tmp_path / "copy")
    times = (memo := copy / "documents/1.xml").stat()
    memo.write_text(MEMO.replace("cyd", "dan"))
    os.utime(memo, ns=(times.st_atime_ns, times.st_mtime_ns))
    assert semanta.open(copy).link("ada", "cyd").links == ()


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="There are no named pipes here.")
def test_a_pipe_in_the_place_of_a_file_holds_nothing_up(workspace):
    folder = workspace(PEOPLE, MEMO).folder
    (folder / ".semanta").mkdir()
    for name in (".semanta/manifest", "documents/pipe.xml", "semanta.toml", "decisions.jsonl"):
        os.mkfifo(folder / name)
    assert run("-w", folder, "index").returncode == 0


def test_the_index_holds_no_pickle(workspace):
    def is_pickle(data):
        try:
            return [*pickletools.genops(data)][-1][2] == len(data) - 1
        except ValueError:
            return False

    answers(folder := workspace(PEOPLE, MEMO).folder, sparql=True)
    assert is_pickle(b"\x80\x04K\x01.")
    assert [path for path in files_of(folder) if is_pickle(path.read_bytes())] == []


def test_other_indexers_and_queries_wait_for_a_rebuild_and_do_not_repeat_it(workspace):
    folder = workspace(PEOPLE, MEMO.replace("cyd", "dan")).folder
    serving = semanta.open(folder)
    assert serving.link("ada", "cyd").links == ()
    write(folder, "documents/1.xml", MEMO)
    begun, waiting, tasks = threading.Event(), threading.Event(), []

    def hold(task, *_):
        begun.set()
        assert waiting.wait(60)

    def wait(task, *_):
        tasks.append(task)
        waiting.set()

    with ThreadPoolExecutor(3) as pool:
        first = pool.submit(semanta.open(folder, progress=hold).refresh)
        assert begun.wait(60)
        query = pool.submit(serving.link, "ada", "cyd")
        second = pool.submit(semanta.open(folder, progress=wait).refresh)
    assert (first.result(), tasks) == (second.result(), ["Waiting for another indexer"])
    assert routes(query.result()) == [["ada", "bob", "cyd"]]


WHOLE = {
    "documents/m.xml": MEMO,
    "documents/m.csv": "name,from,to\nMemo,bob,cyd\n",
    "documents/m.json": '{"name": "Memo", "from": "bob", "to": "cyd"}',
    "ontologies/m.ttl": "@prefix : <http://example.org/> . :Memo :from :bob ; :to :cyd .",
}


@pytest.mark.slow
@pytest.mark.parametrize("name", WHOLE)
def test_a_file_that_is_caught_half_written_is_picked_up_when_whole(workspace, name):
    ws = workspace(PEOPLE, **{name: b""})
    with (ws.folder / name).open("w") as file:
        for start in range(0, len(WHOLE[name]), 5):
            assert ws.link("ada", "bob").links
            file.write(WHOLE[name][start : start + 5])
            file.flush()
        result = ws.link("ada", "cyd")
    between = ["Memo"] if name.endswith(".ttl") else []  # in a document, the memo is one fact
    assert (routes(result), result.warnings) == ([["ada", "bob", *between, "cyd"]], ())
