"""Running the application on a port."""

import asyncio
import logging
import signal
import socket

import uvicorn
from starlette.types import ASGIApp

from graphindex.errors import InputError
from graphindex.serve.guards import is_loopback
from graphindex.serve.limits import SHUTDOWN_SECONDS

TOKEN_VARIABLE = "GRAPHINDEX_TOKEN"
WRITE_TOKEN_VARIABLE = "GRAPHINDEX_WRITE_TOKEN"


def listen(host: str, port: int, has_token: bool) -> socket.socket:
    """A listening socket. Port 0 is any that is free."""
    if not (has_token or is_loopback(host)):
        raise InputError(
            f"other machines could reach --host {host}, so it needs a token: "
            f"set {TOKEN_VARIABLE} to a long secret"
        )
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (while")[0]
        raise InputError(f"cannot listen on port {port} of {host}: {cause}") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    """The URL of the page."""
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def run(app: ASGIApp, listener: socket.socket) -> None:
    """Serves until Ctrl-C or SIGTERM. Requests are not logged: they hold people's structures."""
    config = uvicorn.Config(
        app,
        log_level="warning",
        access_log=False,
        ws="none",
        server_header=False,
        timeout_graceful_shutdown=SHUTDOWN_SECONDS,
    )
    logging.getLogger("uvicorn.error").addFilter(_is_no_cancellation)
    server = uvicorn.Server(config)
    for number in signal.SIGINT, signal.SIGTERM:  # Uvicorn raises it again once it has stopped
        signal.signal(number, server.handle_exit)
    server.run([listener])


def _is_no_cancellation(record: logging.LogRecord) -> bool:
    """Uvicorn logs a traceback for each request that it cancels at shutdown."""
    return not (record.exc_info and isinstance(record.exc_info[1], asyncio.CancelledError))
