import subprocess
import sys
import zipfile

from tests.workspaces import REPOSITORY, run


def test_a_wheel_built_from_the_source_archive_works_outside_the_checkout(tmp_path):
    build = [sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, REPOSITORY]
    subprocess.run(build, check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        assert {"semanta/web/templates/links.html", "semanta/py.typed"} < set(archive.namelist())
    outside = {"cwd": tmp_path, "PYTHONPATH": str(tmp_path / "site")}
    made = run("init", "demo", "--sample", PYTHONVERBOSE="1", **outside)
    assert str(tmp_path / "site/semanta/scaffold.py") in made.stderr
    done = run("-w", "demo", "link", "Meridian Party", "Energy sector", **outside)
    assert "Norrowan Petroleum" in done.stdout
    assert "Warning" not in done.stderr
