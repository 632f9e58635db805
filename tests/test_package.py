import shutil
import subprocess
import sys
import zipfile

import pytest

from tests.browsing import Tab, chromium
from tests.workspaces import REPOSITORY, run, serving

pytestmark = pytest.mark.slow

PAIR = ["Meridian Party", "Energy sector"]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The unpacked wheel, as it is built from the source archive."""
    folder = tmp_path_factory.mktemp("package")
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, REPOSITORY]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def test_the_wheel_works_outside_the_checkout(site, tmp_path):
    assert (site / "semanta/py.typed").exists()
    outside = {"cwd": tmp_path, "PYTHONPATH": str(site)}
    made = run("init", "demo", "--sample", PYTHONVERBOSE="1", **outside)
    assert str(site / "semanta/workspace/scaffold.py") in made.stderr
    done = run("-w", "demo", "link", *PAIR, **outside)
    assert "Norrowan Petroleum" in done.stdout
    assert "Warning" not in done.stderr


def test_the_wheel_serves_the_page_with_its_picture_and_that_ones_licence(site, sample):
    licence = site / "semanta/web/static/vendor/cytoscape-LICENSE.txt"
    assert "The Cytoscape Consortium" in licence.read_text()
    licence.with_name("here.txt").touch()
    with (
        serving(sample.folder, PYTHONPATH=str(site), PYTHONSAFEPATH="1") as url,
        chromium() as browser,
        Tab(browser, url) as tab,
    ):
        assert tab.open(entity=PAIR).request.get(f"{url}/static/vendor/here.txt").ok
        assert "Norrowan Petroleum" in tab.picture("cy.nodes().map((node) => node.data('label'))")


def test_a_read_only_install_says_that_it_compiles_and_does_so_once(site, sample, tmp_path):
    shutil.copytree(site, locked := tmp_path / "site", ignore=shutil.ignore_patterns("__pycache__"))
    # The superuser may write anywhere, but not in a file that stands where the folder would.
    for package in locked.rglob("__init__.py"):
        package.with_name("__pycache__").touch()
    outside = {"cwd": tmp_path, "PYTHONPATH": str(locked), "XDG_CACHE_HOME": str(tmp_path / "c")}
    runs = [run("-w", sample.folder, "link", *PAIR, **outside) for _ in range(2)]
    assert ["Compiling" in each.stderr for each in runs] == [True, False]
    assert "Norrowan Petroleum" in runs[0].stdout == runs[1].stdout
