"""HTTP that keeps to a deadline, a budget and a server's wishes, and keeps credentials at home."""

import os
import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import suppress
from email.utils import parsedate_to_datetime
from importlib.metadata import version
from typing import NamedTuple

import httpx

from semanta.base.errors import InvalidQuery, RemoteError
from semanta.base.progress import Progress

AGENT = "Semanta"
LEAST_WAIT = 1.0
LONGEST_WAIT = 300
_ATTEMPTS = 5
_MOST_REDIRECTS = 8
_ERRORS_A_MINUTE = 25  # Wikidata allows 30
_MOST_BYTES = 500_000_000

Params = Mapping[str, str | list[str]]


class Reply(NamedTuple):
    status: int
    headers: httpx.Headers
    body: bytes
    url: httpx.URL

    def describe(self) -> str:
        """The status, and the start of what the server says."""
        is_page = "html" in self.headers.get("Content-Type", "")
        said = "" if is_page else " ".join(self.body[:1000].decode(errors="replace").split())
        return f"status {self.status}" + f", “{said:.200}”" * bool(said)


class Unanswered(Exception):
    """No whole answer came, but one to a smaller request might."""


class TooLarge(Unanswered):
    pass


class Unreachable(RemoteError):
    """Waiting has not helped."""


class OutOfRequests(Exception):
    pass


def address(text: str) -> httpx.URL:
    try:
        url = httpx.URL(text)
    except (httpx.InvalidURL, UnicodeError) as error:
        raise InvalidQuery(f"The address is malformed: {error}.") from None
    if url.userinfo:
        raise InvalidQuery(
            "Leave the password out of the address, which is stored. "
            "Set SEMANTA_PULL_USER and SEMANTA_PULL_PASSWORD."
        )
    if url.scheme not in ("http", "https") or not url.host or not 0 < (url.port or 1) < 1 << 16:
        raise InvalidQuery(f"“{text:.200}” is no http or https address. Files need “spark”.")
    return url.copy_with(fragment=None)


def shown(url: httpx.URL) -> str:
    """Without the query, which may hold a key."""
    return str(url.copy_with(query=None))


class Connection:
    """Safe to share between threads."""

    def __init__(self, home: httpx.URL, timeout: float, allowed: int, progress: Progress) -> None:
        """Credentials go only to the scheme, host and port of `home`, or to its https twin."""
        self.home, self.allowed, self.requests = home, allowed, 0
        self._timeout, self._progress, self._lock = timeout, progress, threading.Lock()
        self._not_before, self._errors = 0.0, deque[float](maxlen=_ERRORS_A_MINUTE)
        self._token, self._user, self._password, contact = (
            _setting(name) for name in ("TOKEN", "USER", "PASSWORD", "CONTACT")
        )
        self._auth: httpx.Auth | None = (
            httpx.BasicAuth(self._user, self._password) if self._user and not self._token else None
        )
        agent = f"{AGENT}/{version('semanta')} (link discovery{f'; {contact}' * bool(contact)})"
        self._client = httpx.Client(headers={b"User-Agent": agent.encode()}, timeout=timeout)

    def close(self) -> None:
        self._client.close()

    def pause(self, seconds: float) -> None:
        """No thread sends anything for so long."""
        self._not_before = max(self._not_before, time.monotonic() + seconds)

    def request(
        self,
        url: httpx.URL,
        accept: str,
        form: Params | None = None,
        most_bytes: int = _MOST_BYTES,
        check: Callable[[httpx.URL], object] = lambda _: None,
    ) -> Reply:
        """A POST if there is a form. `check` sees each address first, and may raise."""
        for _ in range(_MOST_REDIRECTS):
            check(url)
            reply = self._patiently(url, accept, form, most_bytes)
            if reply.status not in (301, 302, 303, 307, 308) or "Location" not in reply.headers:
                return reply
            try:
                url = address(str(url.join(reply.headers["Location"])))
            except (InvalidQuery, httpx.InvalidURL):
                raise RemoteError(f"{shown(url)} redirects to no http or https address.") from None
            form = None if reply.status == 303 else form
        raise RemoteError(f"{shown(url)} redirects more than {_MOST_REDIRECTS} times.")

    def _patiently(
        self, url: httpx.URL, accept: str, form: Params | None, most_bytes: int
    ) -> Reply:
        for attempt in range(_ATTEMPTS):
            wait = LEAST_WAIT * 2**attempt
            try:
                reply = self._send(url, accept, form, most_bytes)
            except (httpx.ConnectError, httpx.ConnectTimeout, httpx.ProxyError) as error:
                cause = f"cannot be reached: {error}"
                if self.requests == 1 or url.netloc != self.home.netloc:  # it was never up
                    break
            except httpx.TimeoutException:
                raise Unanswered(f"no answer within {self._timeout:g} s") from None
            except (httpx.RequestError, httpx.InvalidURL) as error:
                raise Unanswered(f"the answer broke off: {error}") from None
            else:
                challenge = reply.headers.get("WWW-Authenticate", "").lower()
                if challenge.startswith("digest") and isinstance(self._auth, httpx.BasicAuth):
                    self._auth, cause = httpx.DigestAuth(self._user, self._password), "refuses"
                    continue
                if reply.status not in (429, 503) or "Retry-After" not in reply.headers:
                    return reply
                wait = max(wait, _seconds(reply.headers["Retry-After"]))
                cause = f"asks to be left alone for {wait:,.0f} s ({reply.describe()})"
                if wait > LONGEST_WAIT:
                    break
            self.pause(wait)
        raise Unreachable(f"{url.netloc.decode()} {cause}.")

    def _send(self, url: httpx.URL, accept: str, form: Params | None, most_bytes: int) -> Reply:
        with self._lock:
            if self.requests >= self.allowed:
                raise OutOfRequests
            self.requests += 1
            while (wait := self._not_before - time.monotonic()) > 0:
                self._progress(f"Waiting for {url.host}", 0, 0)
                time.sleep(wait)
        headers, auth = {"Accept": accept}, None
        if (url.netloc == self.home.netloc) and url.scheme in (self.home.scheme, "https"):
            auth = self._auth
            headers |= {"Authorization": f"Bearer {self._token}"} if self._token else {}
        deadline, body = time.monotonic() + self._timeout, bytearray()
        method = "GET" if form is None else "POST"
        with self._client.stream(method, url, data=form, headers=headers, auth=auth) as response:
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > most_bytes:
                    raise TooLarge(f"more than {most_bytes / 1e6:g} MB")
                if time.monotonic() > deadline:
                    raise httpx.ReadTimeout("The answer trickles.")
        if response.is_server_error or response.status_code in (400, 429):
            self._errors.append(time.monotonic())
            if len(self._errors) == _ERRORS_A_MINUTE:
                self.pause(self._errors[0] + 60 * LEAST_WAIT - time.monotonic())
        return Reply(response.status_code, response.headers, bytes(body), url)


def _setting(name: str) -> str:
    value = os.environ.get(variable := f"SEMANTA_PULL_{name}", "")
    value = value if name == "PASSWORD" else value.strip()
    if not value.isprintable() or (name == "TOKEN" and not value.isascii()):
        raise InvalidQuery(f"{variable} has a character that HTTP cannot carry.")
    return value


def _seconds(retry_after: str) -> float:
    with suppress(ValueError):
        return float(retry_after)
    with suppress(ValueError):
        return parsedate_to_datetime(retry_after).timestamp() - time.time()
    return 0
