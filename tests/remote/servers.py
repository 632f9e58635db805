"""Servers on loopback: a real Virtuoso, and ones of our own that fail as they are told to."""

import os
import socket
import subprocess
import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qs, urlsplit

import pyoxigraph as ox
import pytest

JSON = {"Content-Type": "application/sparql-results+json"}
VIRTUOSO = """
[Database]
DatabaseFile = data.db
[TempDatabase]
DatabaseFile = temp.db
[Parameters]
ServerPort = 127.0.0.1:{sql}
DisableUnixSocket = 1
DirsAllowed = .
NumberOfBuffers = 20000
[HTTPServer]
ServerPort = 127.0.0.1:{http}
ServerThreads = 8
[SPARQL]
ResultSetMaxRows = {cap}
"""


def need(is_there, what):
    """CI has everything, so there a missing part is a failure."""
    if not is_there:
        (pytest.fail if os.environ.get("SEMANTA_SKIP_NOTHING") else pytest.skip)(f"it needs {what}")


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as spare:
        return spare.getsockname()[1]


@contextmanager
def virtuoso(folder, graphs, cap):
    """Its endpoint. `graphs` has N-Triples by graph name."""
    sql, http = free_port(), free_port()
    (folder / "virtuoso.ini").write_text(VIRTUOSO.format(sql=sql, http=http, cap=cap))
    loading = ""
    for number, (name, data) in enumerate(graphs.items()):
        (folder / f"{number}.nt").write_bytes(data)
        loading += f"DB.DBA.TTLP_MT(file_to_string_output('{number}.nt'), '', '{name}', 255);"
    with (folder / "log").open("w") as log:
        server = subprocess.Popen(["virtuoso-t", "-f"], cwd=folder, stdout=log, stderr=log)
    try:
        while "Server online" not in (said := (folder / "log").read_text()):
            assert server.poll() is None, said
            time.sleep(0.2)
        command = ["isql-vt", f"127.0.0.1:{sql}", "dba", "dba", f"exec={loading}"]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert "Error" not in done.stderr + done.stdout, done
        yield f"http://127.0.0.1:{http}/sparql"
    finally:
        server.kill()
        server.wait()


class Request(NamedTuple):
    method: str
    path: str
    fields: dict
    headers: dict
    time: float

    @property
    def query(self):
        return self.fields["query"][0]


@contextmanager
def serving_by(answer):
    """Its address, and the requests so far. `answer` gives a status, headers and a body.

    The body may be an iterator of pieces, and the whole may be None to drop the connection.
    """
    requests = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            target = urlsplit(self.path)
            form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
            fields = parse_qs(f"{target.query}&{form}")
            request = Request(self.command, target.path, fields, self.headers, time.monotonic())
            requests.append(request)
            if reply := answer(request):
                status, headers, body = reply
                with suppress(ConnectionError):
                    self.send_response(status)
                    for name, value in headers.items():
                        self.send_header(name, value)
                    self.end_headers()
                    for piece in [body] if isinstance(body, str | bytes) else body:
                        self.wfile.write(piece.encode() if isinstance(piece, str) else piece)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", requests
        finally:
            server.shutdown()


def store_of(turtle):
    store = ox.Store()
    store.load(turtle, ox.RdfFormat.TURTLE)
    return store


def honestly(store, request):
    try:
        found = store.query(request.query)
    except SyntaxError as error:
        return 400, {"Content-Type": "text/plain"}, str(error)
    if isinstance(found, ox.QueryTriples):
        kind = {"Content-Type": "application/rdf+xml"}
        return 200, kind, found.serialize(format=ox.RdfFormat.RDF_XML)
    return 200, JSON, found.serialize(format=ox.QueryResultsFormat.JSON)
