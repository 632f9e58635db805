"""Sixteen clients on loopback, beside an empty Flask route."""

import socket
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from urllib.parse import urlencode

from flask import Flask

from benchmarks.speed.figures import Table, megabytes, short, spread, timed
from benchmarks.speed.indexing import SEMANTA

CLIENTS, WORKERS, SECONDS = 16, 2, 5
_GUNICORN = (sys.executable, "-m", "gunicorn", f"--workers={WORKERS}", "--threads=8", "--bind")
_EMPTY = "benchmarks.speed.serving:empty"


def empty() -> Flask:
    app = Flask(__name__)
    app.add_url_rule("/healthz", "empty", lambda: "")
    return app


def _get(connection: HTTPConnection, path: str) -> int:
    connection.request("GET", path)
    response = connection.getresponse()
    response.read()
    return response.status


@contextmanager
def _running(*command: object) -> Iterator[tuple[int, int]]:
    """The port and process of a server. `{}` in the command stands for the port."""
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    words = [str(each).replace("{}", str(port)) for each in command]
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as server:
        try:
            while server.poll() is None:
                with suppress(ConnectionError):
                    _get(HTTPConnection("127.0.0.1", port), "/healthz")
                    break
                time.sleep(0.1)
            yield port, server.pid
        finally:
            server.terminate()


def _client(port: int, paths: Sequence[str], stop: threading.Event) -> list[tuple[float, int]]:
    connection, answers = HTTPConnection("127.0.0.1", port), []
    for path in cycle(paths):
        answers.append(timed(_get, connection, path))
        if stop.is_set():
            break
    return answers


def _load(port: int, clients: list[Sequence[str]]) -> list[list[tuple[float, int]]]:
    stop = threading.Event()
    threading.Timer(SECONDS, stop.set).start()
    with ThreadPoolExecutor(len(clients)) as pool:
        return list(pool.map(lambda paths: _client(port, paths, stop), clients))


def _path(ends: list[str], **options: object) -> str:
    return f"/api/v1/links?{urlencode({'entity': ends, 'span': 4, **options}, doseq=True)}"


def _processes(parent: int) -> list[int | str]:
    return [parent, *Path(f"/proc/{parent}/task/{parent}/children").read_text().split()]


def serve(folder: Path, pairs: list[list[str]], hubs: list[str]) -> Table:
    """The slow question is every link between two hubs, up to the cap."""
    table = Table(
        f"HTTP, {CLIENTS} clients", "Server", "Requests a second", "Empty route", "Errors",
        "One client", "Beside a slow question", "The slow one", "Memory", "Not of the index",
    )  # fmt: skip
    paths = list(map(_path, pairs))
    waitress = (sys.executable, "-m", "waitress", "--threads=16", "--listen=127.0.0.1:{}", "--call")
    servers = {
        "`semanta serve`": ((*SEMANTA, folder, "serve", "--port", "{}"), (*waitress, _EMPTY)),
        f"gunicorn, {WORKERS} workers": tuple(
            (*_GUNICORN, "127.0.0.1:{}", app)
            for app in (f"semanta:wsgi({str(folder)!r})", f"{_EMPTY}()")
        ),
    }
    for name, (ours, bare) in servers.items():
        with _running(*bare) as (port, _):
            plain = sum(map(len, _load(port, [["/healthz"]] * CLIENTS)))
        with _running(*ours) as (port, process):
            shares = [paths[client::CLIENTS] for client in range(CLIENTS)]
            answers = [_load(port, shares) for _ in range(2)]
            peak = sum(megabytes("Pss", each, "smaps_rollup") for each in _processes(process))
            own = sum(megabytes("RssAnon", each) for each in _processes(process))
            (alone,) = _load(port, [paths])
            beside, slow = _load(port, [paths, [_path(hubs, limit="all")]])
        every = [alone, beside, slow, *answers[0], *answers[1]]
        table.add(
            name,
            short(sum(map(len, answers[1])) / SECONDS),
            short(plain / SECONDS),
            sum(status != 200 for client in every for _, status in client),
            *(spread([seconds for seconds, _ in each]) for each in (alone, beside, slow)),
            *(f"{each:.0f} MB" for each in (peak, own)),
        )
    return table
