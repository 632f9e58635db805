import shutil

import pytest

import semanta
from tests.browsing import Tab, chromium
from tests.workspaces import serving, write

HOSTILE = '<img src=x onerror="document.title=1"><script>document.title=1</script>'


@pytest.fixture(scope="package")
def served(sample, tmp_path_factory):
    """A real server's address, and its workspace: the sample and one hostile name."""
    folder = tmp_path_factory.mktemp("served")
    shutil.copytree(sample.folder, folder, dirs_exist_ok=True)
    write(folder, "ontologies/x.ttl", f":mallory rdfs:label '{HOSTILE}' ; :knows :trent .")
    write(folder, "ontologies/y.ttl", "<javascript:alert(1)> :names :nobody .")
    with serving(folder) as url:
        yield url, semanta.open(folder)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def tab(browser, served):
    with Tab(browser, served[0]) as opened:
        yield opened
