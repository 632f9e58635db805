"""Running the application on waitress."""

import logging
import socket
from pathlib import Path

from waitress.server import create_server

from semanta.links.hints import running
from semanta.links.search.paths import prepare
from semanta.model.errors import SemantaError
from semanta.model.progress import Progress, silent
from semanta.web.access import Access
from semanta.web.activity import Activity
from semanta.web.app import create_app
from semanta.workspace import Workspace

_THREADS = 16


class Server:
    """Once made, it is listening, its index is fresh and its search is compiled."""

    def __init__(
        self, folder: Path, host: str, port: int, access: Access, progress: Progress = silent
    ) -> None:
        starting = Workspace(folder, progress=progress)
        self._socket = _bind(host, port)
        address, port = self._socket.getsockname()[:2]
        self.url = f"http://{f'[{address}]' if ':' in address else address}:{port}/"
        self.access = access.at(host, address)
        self.warnings = list(starting.refresh().warnings)
        prepare()
        running.prepare()
        if not self.access.is_local:
            self.warnings.append(
                "This is plain HTTP. On a network that others share, put it behind TLS."
            )
        if "*" in access.origins and not self.access.token:
            self.warnings.append("Any site that you visit can read the whole workspace.")
        activity = Activity()
        self._app = create_app(Workspace(folder, progress=activity.report), self.access, activity)

    def run(self) -> None:
        """Serve until interrupted."""
        # Waitress warns whenever a request has to wait for a thread, which is no fault.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        create_server(self._app, sockets=[self._socket], threads=_THREADS).run()


def _bind(host: str, port: int) -> socket.socket:
    try:
        family, _, _, _, address = min(socket.getaddrinfo(host, port, type=socket.SOCK_STREAM))
        return socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", None) or error).partition(" (while")[0]
        raise SemantaError(
            f"Cannot listen on {host}, port {port}: {cause}. Choose another --port or --host."
        ) from None
