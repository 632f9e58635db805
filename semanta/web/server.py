"""Running the application on waitress."""

import ipaddress
import logging
import re
import socket
from collections.abc import Sequence
from pathlib import Path

from waitress.server import create_server

from semanta.links.hints import running
from semanta.links.search.paths import prepare
from semanta.model.errors import InvalidQuery, SemantaError
from semanta.model.progress import Progress, silent
from semanta.web.app import create_app
from semanta.workspace import Workspace

_THREADS = 16


class Server:
    """Once made, it is listening, its index is fresh and its search is compiled."""

    def __init__(
        self,
        folder: Path,
        host: str,
        port: int,
        progress: Progress = silent,
        origins: Sequence[str] = (),
    ) -> None:
        origins = list(map(_origin, origins))
        starting = Workspace(folder, progress=progress)
        self._socket = _bind(host, port)
        address, port = self._socket.getsockname()[:2]
        self.url = f"http://{f'[{address}]' if ':' in address else address}:{port}/"
        self.warnings = list(starting.refresh().warnings)
        prepare(progress)
        running.prepare()
        is_local = ipaddress.ip_address(address).is_loopback
        if not is_local:
            self.warnings.append(
                f"There is no login. Anyone who can reach {address} can read the whole workspace."
            )
        if "*" in origins:
            self.warnings.append("Any site that you visit can read the whole workspace.")
        self._app = create_app(Workspace(folder), local_only=is_local, origins=origins)

    def run(self) -> None:
        """Serve until interrupted."""
        # Waitress warns whenever a request has to wait for a thread, which is no fault.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        create_server(self._app, sockets=[self._socket], threads=_THREADS).run()


def _origin(text: str) -> str:
    """As a browser sends it."""
    if not (found := re.fullmatch(r"(\*|https?://[^/\s?#@]+)/?", text.lower())):
        raise InvalidQuery(f"“{text}” is no origin. Write it like http://127.0.0.1:3333.")
    return found[1]


def _bind(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        return socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise SemantaError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host."
        ) from None
