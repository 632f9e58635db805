"""The application under a server that is not ours."""

import os
import socket
import subprocess
import sys

import pytest

import semanta
from tests.workspaces import REPOSITORY, get, write

TOKEN = "correct-horse-battery"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="gunicorn needs Unix")
def test_every_gunicorn_worker_answers_and_sees_a_new_file(workspace):
    folder = workspace(":ada :knows :bob .").folder
    with socket.create_server(("127.0.0.1", 0)) as listening:
        url = f"http://127.0.0.1:{listening.getsockname()[1]}/api/v1/links"
        options = ["--workers=2", "--preload", f"--bind=fd://{listening.fileno()}"]
        server = subprocess.Popen(
            [sys.executable, "-m", "gunicorn", *options, f"semanta:wsgi({str(folder)!r})"],
            pass_fds=[listening.fileno()],
            env={**os.environ, "PYTHONPATH": str(REPOSITORY), "HOME": str(folder.parent)},
        )
    try:
        for count in (1, 2):
            answers = [get(url, entity=["ada", "bob"])[2] for _ in range(20)]
            assert {len(answer["links"]) for answer in answers} == {count}
            write(folder, "ontologies/more.ttl", ":ada :knows :cyd . :cyd :knows :bob .")
    finally:
        server.terminate()
        server.wait(30)


def test_other_machines_are_answered_only_with_a_token(workspace, monkeypatch):
    def status(address, **headers):
        client = semanta.wsgi(folder, allow_hosts="case.example").test_client()
        caller = {"REMOTE_ADDR": address, "HTTP_HOST": "case.example"}
        return client.get("/api/v1/status", environ_overrides=caller, headers=headers).status_code

    folder = workspace().folder
    assert [status("127.0.0.1"), status("::1"), status("192.0.2.7")] == [200, 200, 403]
    monkeypatch.setenv("SEMANTA_TOKEN", TOKEN)
    assert [status("192.0.2.7"), status("192.0.2.7", Authorization=f"Bearer {TOKEN}")] == [401, 200]
