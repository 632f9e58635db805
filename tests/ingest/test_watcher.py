"""Whatever happens to the files, the next look gives what a plain listing does."""

import os
import random
import shutil
import sys

import pytest

from semanta.ingest.files import watcher
from semanta.ingest.files.discovery import list_files
from semanta.ingest.files.watcher import Lookout
from tests.workspaces import write

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells of changes")


@pytest.fixture
def watched(tmp_path, monkeypatch):
    monkeypatch.setattr(watcher, "_MANY_FILES", 1)
    write(folder := tmp_path / "workspace", "documents/a/1.xml", "<a/>")
    lookout = Lookout(folder)
    lookout.files()
    return folder, lookout


def change(folder, rng, number):
    place = rng.choice(["documents/a", "documents/a/b", "documents/c", "ontologies"])
    new = folder / place / f"{number}.xml"
    files = sorted(path for path in folder.rglob("*.xml") if path.exists())
    action = rng.randrange(8) if files else 0
    if action in (2, 3, 4):
        new.parent.mkdir(parents=True, exist_ok=True)
    old = rng.choice(files) if files else None
    if action == 0:
        write(folder, new, "<a/>")
    elif action == 1:
        old.write_text("x" * number)
    elif action == 2:
        old.rename(new)
    elif action == 3:  # the target lies in a folder that is no source
        new.symlink_to(write(folder, f"kept/{number}.xml", "<a/>"))
    elif action == 4:
        new.hardlink_to(write(folder, f"kept/{number}.xml", "<a/>"))
    elif action == 5:
        old.unlink()
    elif action == 6:
        old.parent.rename(old.parent.with_name(f"moved-{number}"))
    else:
        write(folder, "semanta.toml", "#" * number)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
def test_every_change_is_seen_at_the_next_look(watched, seed):
    (folder, lookout), rng = watched, random.Random(seed)
    for number in range(10, 130):
        change(folder, rng, number)
        assert lookout.files() == list_files(folder), number


@on_linux
def test_nothing_is_listed_while_only_litter_and_the_index_change(watched, monkeypatch):
    folder, lookout = watched
    if not lookout._watch:
        pytest.skip("the temporary folder is not on a local file system")
    before = lookout.files()
    monkeypatch.delattr(watcher, "list_files")
    write(folder, ".semanta/manifest", "")
    write(folder, "documents/a/.1.xml.swp", "")
    assert lookout.files() is before


def test_another_folder_that_takes_the_path_is_seen(watched, tmp_path):
    folder, lookout = watched
    shutil.move(folder, tmp_path / "aside")
    for name in ("2", "3"):
        write(folder, f"documents/{name}.xml", "<a/>")
        assert lookout.files()[-1].name == f"documents/{name}.xml"


@on_linux
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_worker_does_not_take_the_news_from_its_parent(watched):
    folder, lookout = watched
    write(folder, "documents/2.xml", "<a/>")
    if not (child := os.fork()):
        os._exit(len(lookout.files()))
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 2
    assert len(lookout.files()) == 2


def test_a_network_drive_is_listed_rather_than_watched(tmp_path, monkeypatch):
    monkeypatch.setattr(watcher, "_file_system", lambda _: "nfs4")
    lookout = Lookout(tmp_path)
    for count in range(1, 12):
        write(tmp_path, f"documents/{count}.xml", "<a/>")
        assert len(lookout.files()) == count
    assert lookout._watch is None
