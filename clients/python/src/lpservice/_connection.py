"""One kept-alive HTTP connection to the service, which waits out a restart."""

import http.client
import json
import os
import socket
import ssl
import time
import urllib.parse
from collections.abc import Mapping

from ._errors import InvalidRequest, ServiceError, ServiceUnavailable
from ._types import Json

DEFAULT_URL = "http://127.0.0.1:5080"

# How long a service that has once answered may stay away. LPSERVICE_RETRY_SECONDS overrides it.
RETRY_SECONDS = 300.0
FIRST_PAUSE, LONGEST_PAUSE = 0.05, 2.0

# Far longer than any wait that the service is asked for, so that only a dead peer reaches it.
SILENCE_SECONDS = 120
CONNECT_SECONDS = 10

# The queue is full, the database is away, or a proxy cannot reach the service.
PASSING_STATUSES = (429, 502, 503, 504)

HOW_TO_START = (
    "Start one with `dotnet run --project src/Api -c Release` or `docker compose up --build` in a clone of LpService, "
    "or point to yours with url= or the environment variable LPSERVICE_URL."
)


class Connection:
    """Every call that the package makes is safe to repeat, so any of them may be retried."""

    def __init__(self, url: str | None, key: str | None) -> None:
        self.url = (url or os.environ.get("LPSERVICE_URL") or DEFAULT_URL).strip().rstrip("/")
        if "://" not in self.url:
            self.url = f"http://{self.url}"
        parts = urllib.parse.urlsplit(self.url)
        if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc:
            raise ValueError(f"The service's URL must look like {DEFAULT_URL}. A key goes in key=, not in the URL.")
        kind = http.client.HTTPSConnection if parts.scheme == "https" else http.client.HTTPConnection
        self._http: http.client.HTTPConnection = kind(parts.netloc, timeout=CONNECT_SECONDS)
        self._prefix = parts.path
        self._key = key or os.environ.get("LPSERVICE_KEY")
        self._has_connected = False

    def call(self, method: str, path: str, body: bytes | None = None, headers: Mapping[str, str] | None = None) -> Json:
        sent = {"Content-Type": "application/json", **(headers or {})}
        if self._key:
            sent["Authorization"] = f"Bearer {self._key}"
        give_up_at = None
        pause = FIRST_PAUSE
        while True:
            try:
                status, text = self._exchange(method, path, body, sent)
                if status not in PASSING_STATUSES:
                    return self._read(status, text)
                trouble = f"it answers {status}: {_parse(text).get('detail', text[:200])}"
            except (OSError, http.client.HTTPException) as failure:
                if not self._has_connected:
                    raise self._not_found(failure) from None
                trouble = str(failure) or type(failure).__name__
            patience = float(os.environ.get("LPSERVICE_RETRY_SECONDS", RETRY_SECONDS))
            give_up_at = give_up_at or time.monotonic() + patience
            if time.monotonic() > give_up_at:
                raise ServiceUnavailable(f"The service at {self.url} has been unavailable for {patience:g} s: {trouble}")
            time.sleep(pause)
            pause = min(2 * pause, LONGEST_PAUSE)

    def close(self) -> None:
        self._http.close()

    def _exchange(self, method: str, path: str, body: bytes | None, headers: dict[str, str]) -> tuple[int, str]:
        try:
            if self._http.sock is None:
                self._connect()
            try:
                self._http.request(method, self._prefix + path, body, headers)
            except (BrokenPipeError, ConnectionResetError):
                pass  # A service that refuses a large body answers before it has all been sent.
            reply = self._http.getresponse()
            return reply.status, reply.read().decode(errors="replace")
        except BaseException:
            # After Ctrl+C too, half of an exchange may be left in the socket.
            self.close()
            raise

    def _connect(self) -> None:
        self._http.connect()
        self._http.sock.settimeout(SILENCE_SECONDS)
        self._http.sock.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._has_connected = True

    def _not_found(self, failure: Exception) -> ServiceUnavailable:
        if isinstance(failure, ssl.SSLCertVerificationError):
            return ServiceUnavailable(f"The certificate of {self.url} is not trusted: {failure}. Name its authority in SSL_CERT_FILE.")
        return ServiceUnavailable(f"No LpService answers at {self.url} ({failure}). {HOW_TO_START}")

    def _read(self, status: int, text: str) -> Json:
        document = _parse(text)
        if status < 300 and (status == 204 or "id" in document):
            return document
        if "detail" not in document:
            raise ServiceError(f"{self.url} does not look like an LpService: it answered {status}. {HOW_TO_START}", status)
        if status in (400, 413):
            errors: dict[str, list[str]] = document.get("errors") or {}
            lines = [f"{field}: {message}" for field, messages in errors.items() for message in messages]
            raise InvalidRequest("\n".join(lines) or document["detail"], status, errors)
        hint = " Give the key as key=, or in the environment variable LPSERVICE_KEY." if status == 401 else ""
        raise ServiceError(document["detail"] + hint, status)


def _parse(text: str) -> Json:
    try:
        document = json.loads(text)
    except ValueError:
        return {}
    return document if isinstance(document, dict) else {}
