"""Running the application on waitress."""

import gc
import logging
import os
import socket
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from flask import Flask
from waitress.server import create_server

from semanta.base import limits
from semanta.base.errors import SemantaError
from semanta.base.progress import Progress, silent
from semanta.graph.paths.k_shortest import prepare
from semanta.links.hints import run_xpath
from semanta.web.access import Access
from semanta.web.app import create_app
from semanta.web.progress import Activity
from semanta.workspace import Workspace

_THREADS = 16
_SECONDS_PER_TURN = 0.0005


class Server:
    """Once made, it is listening, its index is fresh and its search is compiled."""

    def __init__(
        self, folder: Path, host: str, port: int, access: Access, progress: Progress = silent
    ) -> None:
        workspace, activity = _opened(folder, progress)
        self._socket = _bind(host, port)
        address, port = self._socket.getsockname()[:2]
        self.url = f"http://{f'[{address}]' if ':' in address else address}:{port}/"
        self.access = access.at(host, address)
        self.warnings = _ready(workspace, activity)
        if not self.access.is_local:
            self.warnings.append(
                "This is plain HTTP. On a network that others share, put it behind TLS."
            )
        if "*" in access.origins and not self.access.token:
            self.warnings.append("Any site that you visit can read the whole workspace.")
        self._app = create_app(workspace, self.access, activity)

    def run(self) -> None:
        """Serve until interrupted."""
        # Waitress warns whenever a request has to wait for a thread, which is no fault.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # A quick question gives up the interpreter a dozen times, and would wait 5 ms for a slow
        # one each time. What was imported stays for good, so no pause need go to looking it over.
        sys.setswitchinterval(_SECONDS_PER_TURN)
        gc.freeze()
        most = limits.MAX_UPLOAD + 1
        create_server(
            self._app, sockets=[self._socket], threads=_THREADS, max_request_body_size=most
        ).run()


def hosted(folder: Path, hosts: Iterable[str], origins: Iterable[str], *, read_only: bool) -> Flask:
    """For a server of someone else's, which does not tell where it listens."""
    hosts, origins = ([each] if isinstance(each, str) else each for each in (hosts, origins))
    access = Access.of(os.environ.get("SEMANTA_TOKEN") or None, hosts, origins, read_only=read_only)
    workspace, activity = _opened(folder, silent)
    for warning in _ready(workspace, activity):
        logging.getLogger("semanta").warning("%s", warning)
    return create_app(workspace, replace(access, is_local=not access.token), activity)


def _opened(folder: Path, progress: Progress) -> tuple[Workspace, Activity]:
    activity = Activity(progress)
    return Workspace(folder, progress=activity.report), activity


def _ready(workspace: Workspace, activity: Activity) -> list[str]:
    """Do what the first request would otherwise wait for, and give the workspace's warnings."""
    warnings = list(workspace.refresh().warnings)
    prepare()
    run_xpath.prepare()
    activity.start_serving()
    return warnings


def _bind(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        return socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise SemantaError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host."
        ) from None
