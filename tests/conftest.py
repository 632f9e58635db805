import shutil
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

import semanta
from tests.workspaces import REPOSITORY, write

SHARED_DATA = REPOSITORY.parent / "shared" / "data"


def pytest_collection_modifyitems(items):
    """Spark takes minutes, so one worker begins with it while the other does the rest."""
    items.sort(key=lambda item: item.path.name != "test_spark.py")


def pytest_make_parametrize_id(val, argname):
    """Workers must agree on the names of tests, and the bytes of an archive hold the time."""
    return argname if isinstance(val, bytes) else None


@pytest.fixture
def workspace(tmp_path):
    """Opens a workspace with some Turtle, some XML documents and any other files."""

    def make(turtle="", *documents, **files):
        folder = tmp_path / "workspace"
        (folder / "documents").mkdir(parents=True, exist_ok=True)
        if turtle:
            write(folder, "ontologies/data.ttl", turtle)
        for number, text in enumerate(documents, 1):
            write(folder, f"documents/{number}.xml", text)
        for name, content in files.items():
            write(folder, name, content)
        return semanta.open(folder)

    return make


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sample")
    for name in ("ontologies", "documents", "relation_ontology"):
        shutil.copytree(REPOSITORY / name, folder / name)
    return semanta.open(folder)


@pytest.fixture(scope="session")
def real_data(tmp_path_factory):
    """Copies a public data set to a writable folder. None of them is in the repository."""

    def copy(name, into=""):
        source = SHARED_DATA / name
        if not source.exists():
            pytest.skip(f"the public data set {name} is not in ../shared/data")
        folder = tmp_path_factory.mktemp(Path(name).name)
        for path in source.rglob("*") if source.is_dir() else [source]:
            if path.is_file():
                target = path.relative_to(source if source.is_dir() else source.parent)
                write(folder, Path(into) / target, path.read_bytes())
        return folder

    return copy


@pytest.fixture
def listener():
    """A web server of our own that counts its visitors."""
    visits = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            visits.append(self.path)
            self.send_error(404)

    server = HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}", visits
    server.shutdown()
    server.server_close()
