"""What every request must pass before it reaches a page or the API."""

import base64
import hmac
from collections.abc import Iterable
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from probgraph.web.rendering import page

LOOPBACK_NAMES = ("localhost", "127.0.0.1", "::1")

_RESPONSE_HEADERS = {
    "Content-Security-Policy": "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class Guard:
    def __init__(
        self, app: ASGIApp, token: str | None, hosts: Iterable[str], most_bytes: int
    ) -> None:
        self._app = app
        self._token = token
        self._hosts = {host.lower() for host in (*LOOPBACK_NAMES, *hosts)}
        self._most_bytes = most_bytes

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        try:
            self._check(scope, Headers(scope=scope))
        except HTTPException as refusal:
            response: Response = JSONResponse(
                {"detail": refusal.detail}, refusal.status_code, refusal.headers
            )
            if refusal.status_code == 413 and not scope["path"].startswith("/api"):
                response = page("refusal.html", 413, detail=too_large(self._most_bytes))
            await response(scope, receive, send)
            return
        received = 0

        async def counting_receive() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            self._check_size(received)
            return message

        async def marking_send(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_RESPONSE_HEADERS)
            await send(message)

        await self._app(scope, counting_receive, marking_send)

    def _check(self, scope: Scope, headers: Headers) -> None:
        host = headers.get("host", "").lower()
        # A foreign name that resolves to this address would make another site's page same-origin.
        own_address = (scope.get("server") or ("",))[0]
        if _host_name(host) not in {*self._hosts, own_address}:
            raise HTTPException(400, "This server does not answer to that Host. See --allow-host.")
        if self._token is not None and not hmac.compare_digest(
            _offered_token(headers), self._token.encode()
        ):
            raise HTTPException(
                401,
                "Send the server's token as a bearer token, or as the password with any user name.",
                {"WWW-Authenticate": 'Basic realm="probgraph", charset="UTF-8"'},
            )
        if scope["method"] not in ("GET", "HEAD"):
            origin = headers.get("origin", f"http://{host}").lower()
            site = headers.get("sec-fetch-site", "none")
            if origin.partition("://")[2] != host or site not in ("same-origin", "none"):
                raise HTTPException(403, "A page of another site cannot write to this server.")
        if (length := headers.get("content-length", "")).isdecimal():
            self._check_size(int(length))

    def _check_size(self, size: int) -> None:
        if size > self._most_bytes:
            raise HTTPException(
                413, f"A request can hold at most {self._most_bytes:,} bytes. Compress the file."
            )


def _host_name(host: str) -> str | None:
    with suppress(ValueError):
        parts = urlsplit(f"//{host}")
        if parts.netloc == host and "@" not in host:
            return parts.hostname
    return None


def _offered_token(headers: Headers) -> bytes:
    scheme, _, credentials = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip().encode("latin-1")
    if scheme.lower() == "basic":
        with suppress(ValueError):
            return base64.b64decode(credentials).partition(b":")[2]
    return b""


def too_large(most_bytes: int) -> str:
    return (
        f"These files are larger than the {most_bytes / 2**20:.3g} MB that this server takes. "
        "Upload only the tables, without pictures or other sheets, or compress each file as a zip."
    )
