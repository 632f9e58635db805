"""Who may use a server, and for what."""

import hmac
import ipaddress
import re
import secrets
import socket
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self
from urllib.parse import urlsplit

from semanta.base.errors import InvalidQuery

_SHORTEST_TOKEN = 12


@dataclass(frozen=True)
class Access:
    token: str | None = None
    hosts: frozenset[str] = frozenset()
    """The names that it answers to, beside localhost."""
    origins: frozenset[str] = frozenset()
    """The sites whose pages may use SPARQL and reconciliation."""
    read_only: bool = False
    is_local: bool = True

    @classmethod
    def of(
        cls, token: str | None, hosts: Iterable[str], origins: Iterable[str], *, read_only: bool
    ) -> Self:
        if token and not re.fullmatch(rf"[!-~]{{{_SHORTEST_TOKEN},}}", token):
            raise InvalidQuery(
                f"SEMANTA_TOKEN needs {_SHORTEST_TOKEN} or more ASCII characters, and no space."
            )
        return cls(token, frozenset(map(_name, hosts)), frozenset(map(_origin, origins)), read_only)

    def at(self, host: str, address: str) -> Self:
        """For a server that was asked to listen on `host`, and so listens on `address`."""
        if ipaddress.ip_address(address).is_loopback:
            return self
        hosts = self.hosts | {_name(host), socket.gethostname().lower()}
        return replace(
            self, token=self.token or secrets.token_urlsafe(24), hosts=hosts, is_local=False
        )

    def answers_to(self, host: str) -> bool:
        """A site can point its own name at this machine, but cannot pass for a bare address."""
        if (name := _name(host)) == "localhost" or (name and name in self.hosts):
            return True
        try:
            return ipaddress.ip_address(name).is_loopback or not self.is_local
        except ValueError:
            return False

    @property
    def cookie(self) -> str:
        """What a browser keeps in place of the token."""
        return hmac.new((self.token or "").encode(), b"semanta cookie", "sha256").hexdigest()

    def admits(self, token: str, cookie: str = "") -> bool:
        pairs = ((token, self.token or ""), (cookie, self.cookie))
        return not self.token or any(
            hmac.compare_digest(a.encode(errors="replace"), b.encode()) for a, b in pairs
        )


def is_this_machine(address: str | None) -> bool:
    """A caller through a Unix socket has no address."""
    try:
        return not address or ipaddress.ip_address(address.removeprefix("::ffff:")).is_loopback
    except ValueError:
        return False


def _name(host: str) -> str:
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _origin(text: str) -> str:
    """As a browser sends it."""
    if not (found := re.fullmatch(r"(\*|https?://[^/\s?#@]+)/?", text.lower())):
        raise InvalidQuery(f"“{text}” is no origin. Write it like http://127.0.0.1:3333.")
    return found[1]
