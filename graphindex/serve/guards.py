"""Who may ask, how much they may send, and what a browser may do with the answer."""

import base64
import binascii
import hmac
import re
from collections.abc import Collection
from dataclasses import dataclass
from ipaddress import ip_address

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from graphindex.serve import limits
from graphindex.serve.responses import error_response

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([^:\[\]]+))(?::[0-9]*)?").fullmatch
# No script runs, in the page or in a drawing that is opened on its own.
_POLICY = (
    b"default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; "
    b"form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
)
_HEADERS = [
    (b"content-security-policy", _POLICY),
    (b"x-content-type-options", b"nosniff"),
    (b"referrer-policy", b"no-referrer"),  # a link holds the structures that were asked for
]


def is_loopback(host: str) -> bool:
    """Whether a name or an address can only mean this machine.

    >>> [is_loopback(host) for host in ("localhost", "::1", "127.0.0.1.example.org")]
    [True, True, False]
    """
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


@dataclass(frozen=True, repr=False)
class Guard:
    """ASGI middleware that every request passes."""

    app: ASGIApp
    token: str | None
    hosts: Collection[str]  # besides the loopback names; "*" is any

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                message["headers"] = [*message["headers"], *_HEADERS]
            await send(message)

        app = self._refusal(Headers(scope=scope)) or self.app
        await app(scope, _limited(receive), send_with_headers)

    def _refusal(self, headers: Headers) -> Response | None:
        # A foreign page can point its own name at 127.0.0.1, but then sends that name as Host.
        found = _HOST(headers.get("host", "").lower())
        host = (found[1] or found[2]) if found else ""
        if not ("*" in self.hosts or host in self.hosts or is_loopback(host)):
            return error_response(403, f"this service does not answer to the host {host!r}")
        if self.token and not hmac.compare_digest(_token_in(headers), self.token.encode()):
            cause = "send the token as 'Authorization: Bearer TOKEN', or as any user's password"
            return error_response(401, cause, {"WWW-Authenticate": 'Basic realm="graphindex"'})
        return None


def _token_in(headers: Headers) -> bytes:
    """Programs send it as a bearer token. Browsers ask for it, and send it as a password."""
    kind, _, value = headers.get("authorization", "").encode("latin-1").partition(b" ")
    if kind.lower() == b"basic":
        try:
            return base64.b64decode(value).partition(b":")[2]
        except binascii.Error:
            return b""
    return value.strip() if kind.lower() == b"bearer" else b""


def _limited(receive: Receive) -> Receive:
    """Counts the bytes as they come, since a body need not declare its length."""
    size = 0

    async def limited() -> Message:
        nonlocal size
        message = await receive()
        size += len(message.get("body", b""))
        if size > limits.BODY_BYTES:
            raise HTTPException(413, f"the body is past the limit of {limits.BODY_BYTES:,} bytes")
        return message

    return limited
