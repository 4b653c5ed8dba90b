"""Who may ask, and what a browser may do with the answer."""

import base64
import binascii
import hmac
import re
from collections.abc import Collection
from dataclasses import dataclass
from ipaddress import ip_address

from starlette.datastructures import Headers
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from graphindex.serve.responses import error_response

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([^:\[\]]+))(?::[0-9]*)?").fullmatch
# No script runs, unless an answer has a policy of its own that names one.
POLICY = (
    "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'self'"
)
_HEADERS = {
    b"content-security-policy": POLICY.encode(),
    b"x-content-type-options": b"nosniff",
    b"referrer-policy": b"no-referrer",  # a link holds the structures that were asked for
}
# Two headers, as browsers read only the first scheme in each.
_CHALLENGES = [
    (b"www-authenticate", b'Basic realm="graphindex"'),
    (b"www-authenticate", b'Bearer realm="graphindex"'),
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


def host_name(header: str) -> str:
    """The name in a Host header, without its port; empty if the header is malformed."""
    found = _HOST(header.lower())
    return (found[1] or found[2]) if found else ""


@dataclass(frozen=True, repr=False)
class Guard:
    """ASGI middleware that every request passes."""

    app: ASGIApp
    tokens: Collection[str]  # any of these lets a request read; without any, all may
    hosts: Collection[str]  # besides the loopback names; "*" is any

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)

        is_head = scope["method"] == "HEAD"

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = dict(message["headers"])
                defaults = [header for header in _HEADERS.items() if header[0] not in own]
                message["headers"] = [*message["headers"], *defaults]
            elif is_head:
                message["body"] = b""
            await send(message)

        app = self._refusal(Headers(scope=scope)) or self.app
        await app({**scope, "method": "GET"} if is_head else scope, receive, send_with_headers)

    def _refusal(self, headers: Headers) -> Response | None:
        # A foreign page can point its own name at 127.0.0.1, but then sends that name as Host.
        host = host_name(headers.get("host", ""))
        if not ("*" in self.hosts or host in self.hosts or is_loopback(host)):
            cause = f"this service does not answer to the host {host!r}"
            return error_response(403, f"{cause}; whoever runs it can add --allow-host")
        if self.tokens and not any(_sends(headers, token) for token in self.tokens):
            cause = "send the token as 'Authorization: Bearer TOKEN', or as any user's password"
            refusal = error_response(401, cause)
            refusal.raw_headers += _CHALLENGES
            return refusal
        return None


async def may_write(request: Request) -> None:
    """Refuses all but a program that sends the write token.

    A browser repeats a password to any page's request, but never a bearer token.
    """
    headers = request.headers
    if "origin" in headers:  # browsers send it with every POST, and our own page never writes
        raise HTTPException(403, "a web page may not write to the index")
    is_bearer = headers.get("authorization", "").lower().startswith("bearer ")
    if not (is_bearer and _sends(headers, request.app.state.write_token)):
        challenge = {"WWW-Authenticate": 'Bearer realm="graphindex registration"'}
        raise HTTPException(401, "send the write token as 'Authorization: Bearer TOKEN'", challenge)


def _sends(headers: Headers, token: str) -> bool:
    return hmac.compare_digest(_token_in(headers), token.encode())


def _token_in(headers: Headers) -> bytes:
    """Programs send it as a bearer token. Browsers ask for it, and send it as a password."""
    kind, _, value = headers.get("authorization", "").encode("latin-1").partition(b" ")
    if kind.lower() == b"basic":
        try:
            return base64.b64decode(value).partition(b":")[2]
        except binascii.Error:
            return b""
    return value.strip() if kind.lower() == b"bearer" else b""
