import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import pytest

import semanta
from semanta.index import build, fingerprints
from tests.workspaces import routes, run, write

MEMO = "<memo><from>ada</from><to>{}</to></memo>"
PEOPLE = ":ada :age 1 . :bob :age 2 . :cyd :age 3 ."


def test_added_changed_and_removed_files_are_noticed(workspace):
    ws = workspace(PEOPLE)

    def linked():
        return [name for name in ("bob", "cyd") if ws.link("ada", name).links]

    assert linked() == []
    path = write(ws.folder, "documents/sub/memo.xml", MEMO.format("bob"))
    assert linked() == ["bob"]
    before = path.stat()
    path.write_text(MEMO.format("cyd"))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))  # same size, same time
    assert linked() == ["cyd"]
    path.unlink()
    assert linked() == []


def test_only_changed_files_are_parsed_again(workspace):
    folder = workspace(PEOPLE, MEMO.format("bob"), MEMO.format("cyd")).folder

    def tasks():
        seen = set()
        semanta.open(folder, progress=lambda task, done, total: seen.add(task)).refresh()
        return seen

    assert len(tasks()) == 5
    assert tasks() == set()
    write(folder, "documents/2.xml", MEMO.format("bob"))
    assert tasks() == {"Reading documents/2.xml", "Joining the layers"}


def test_a_changed_dtd_changes_the_documents_that_use_it(workspace):
    document = '<!DOCTYPE memo SYSTEM "a.dtd">' + MEMO.format("&who;")
    ws = workspace(PEOPLE, document, **{"documents/a.dtd": '<!ENTITY who "bob">'})
    assert ws.link("ada", "bob").links
    write(ws.folder, "documents/a.dtd", '<!ENTITY who "cyd">')
    assert not ws.link("ada", "bob").links


@pytest.mark.parametrize("damage", ["delete", "truncate", "garble"])
def test_a_lost_or_damaged_index_is_rebuilt_with_the_same_answers(workspace, damage):
    ws = workspace(PEOPLE + ":ada :knows [ :knows :bob ] .", MEMO.format("bob"))
    expected = ws.link("ada", "bob")
    for path in [path for path in (ws.folder / ".semanta").rglob("*") if path.is_file()]:
        path.write_bytes(path.read_bytes()[:-9] if damage == "truncate" else b"\xff" * 99)
    if damage == "delete":
        shutil.rmtree(ws.folder / ".semanta")
    assert semanta.open(ws.folder).link("ada", "bob") == expected


def test_ids_survive_other_files_coming_and_the_folder_moving(workspace, tmp_path):
    ws = workspace(PEOPLE + ":ada :knows [ :knows :bob ] .", MEMO.format("bob"))
    expected = ws.link("ada", "bob").links
    write(ws.folder, "documents/0.xml", "<other><x>1</x></other>")
    write(ws.folder, "ontologies/a.ttl", "[] :p [] .")
    assert semanta.open(ws.folder.rename(tmp_path / "moved")).link("ada", "bob").links == expected


def test_a_failed_build_leaves_the_published_generation_whole(workspace, monkeypatch):
    ws = workspace(PEOPLE, MEMO.format("bob"))
    ws.refresh()
    manifest = (ws.folder / ".semanta/manifest").read_bytes()
    write(ws.folder, "documents/1.xml", MEMO.format("cyd"))

    def disk_full(*_):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(build, "build_network", disk_full)
        with pytest.raises(semanta.WorkspaceError, match="No space left"):
            ws.refresh()
    assert (ws.folder / ".semanta/manifest").read_bytes() == manifest
    assert ws.link("ada", "cyd").links


@pytest.mark.slow
def test_a_query_sees_one_generation_while_files_change(workspace):
    def version(number):
        padding = " ".join(f":pad{n} :p :q ." for n in range(number))
        return f"{padding} :ada :knows :v{number} . :v{number} :knows :bob ."

    ws = workspace(version(0))
    with ThreadPoolExecutor(4) as pool:
        answers = []
        for number in range(1, 25):
            answers += [pool.submit(ws.link, "ada", "bob") for _ in range(4)]
            write(ws.folder, "next.ttl", version(number)).replace(ws.folder / "ontologies/data.ttl")
            answers[-1].result()
        middles = set()
        for answer in answers:
            (link,) = answer.result().links
            assert link.steps[0].evidence[0].object == link.nodes[1].id
            assert link.steps[1].evidence[0].subject == link.nodes[1].id
            middles.add(link.nodes[1].id)
    assert len(middles) > 1


@pytest.mark.slow
def test_processes_may_index_one_folder_at_once(workspace):
    ws = workspace(" ".join(f":n{n} :p :n{n + 1} ." for n in range(20_000)))
    with ThreadPoolExecutor(3) as pool:
        done = list(pool.map(lambda _: run("-w", ws.folder, "index"), range(3)))
    assert [(each.returncode, "20,000 statements" in each.stdout) for each in done] == [
        (0, True)
    ] * 3


def test_a_read_only_workspace_is_indexed_in_the_users_cache(workspace, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    ws = workspace(":ada :knows :bob .")
    ws.folder.chmod(0o555)
    assert routes(ws.link("ada", "bob")) == [["ada", "bob"]]
    assert not (ws.folder / ".semanta").exists()


def test_an_empty_workspace_answers(workspace):
    ws = workspace()
    assert (ws.status().sources, ws.status().steps) == ((), 0)
    with pytest.raises(semanta.UnknownEntity):
        ws.link("a", "b")


@pytest.mark.parametrize("name", ["missing", "."])
def test_a_folder_that_is_no_workspace_is_left_alone(tmp_path, name):
    with pytest.raises(semanta.WorkspaceError, match="semanta init"):
        semanta.open(tmp_path / name)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("name", ["evidence/labels.py", "ingest/mapping/words/de.toml", "top.py"])
def test_the_fingerprint_changes_with_code_and_word_lists_anywhere_in_the_package(tmp_path, name):
    file = tmp_path / name
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text("a = 1")
    before = fingerprints.package_fingerprint(tmp_path)
    file.write_text("a = 2")
    assert fingerprints.package_fingerprint(tmp_path) != before
