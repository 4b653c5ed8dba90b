"""Bounds what all requests together may hold, and stops the work of a client that has left.

Large requests take turns. A body waits in a temporary file before the turn, and the turn ends
before the answer is sent, so a slow client keeps nobody else waiting.
"""

import asyncio
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from typing import IO

import anyio
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from graphindex.serve import limits
from graphindex.serve.responses import BLOCK_BYTES, error_response

_EXCHANGE = "graphindex.exchange"
_WATCH_AFTER_SECONDS = 0.1  # most requests end sooner, and so need no task to watch their client


async def take_turn(request: Request) -> None:
    """Waits until this request may use much memory. It may be called more than once."""
    await request.scope[_EXCHANGE].take_turn()


class Admission:
    """ASGI middleware that every request passes."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app
        self.places = asyncio.Semaphore(limits.LARGE_OPEN)
        self.turns = asyncio.Semaphore(limits.LARGE_AT_WORK)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        exchange = scope[_EXCHANGE] = _Exchange(self, receive, send)
        with exchange, exchange.work:
            try:
                if scope["method"] == "POST":
                    await exchange.read_body()
            except HTTPException as error:
                refusal = error_response(error.status_code, error.detail, error.headers)
                return await refusal(scope, receive, send)
            exchange.watch_client()
            if exchange.has_place:
                await exchange.take_turn()
            await self.app(scope, exchange.receive, exchange.send)


class _Exchange(ExitStack):
    """One request and its answer. Leaving the ``with`` block frees all that they hold."""

    def __init__(self, admission: Admission, receive: Receive, send: Send) -> None:
        super().__init__()
        self._admission, self._receive, self._send = admission, receive, send
        self._body: IO[bytes] | None = None
        self._has_turn = self.has_place = False
        self.work = anyio.CancelScope()

    async def read_body(self) -> None:
        """Counts the bytes as they come, since a body need not declare its length."""
        body = self._body = self.enter_context(SpooledTemporaryFile(limits.SMALL_BODY_BYTES))  # noqa: SIM115
        message: Message = {"more_body": True}
        while message.get("more_body"):
            try:
                async with asyncio.timeout(limits.STALL_SECONDS):
                    message = await self._receive()
            except TimeoutError:
                cause = f"no more of the body came for {limits.STALL_SECONDS:g} seconds"
                raise HTTPException(408, cause, {"Connection": "close"}) from None
            if message["type"] == "http.disconnect":
                raise HTTPException(400, "the body was cut short")
            size = body.tell() + len(block := message.get("body", b""))
            if size > limits.BODY_BYTES:
                cause = f"the body is past the limit of {limits.BODY_BYTES:,} bytes"
                raise HTTPException(413, cause)
            if size > limits.SMALL_BODY_BYTES:
                await self._take_place()
            body.write(block)
        body.seek(0)

    def watch_client(self) -> None:
        """From now on, cancels the work if the client leaves."""

        async def watch() -> None:
            while (await self._receive())["type"] != "http.disconnect":
                pass
            self.work.cancel()

        def start() -> None:
            self.callback(asyncio.create_task(watch()).cancel)

        self.callback(asyncio.get_running_loop().call_later(_WATCH_AFTER_SECONDS, start).cancel)

    async def take_turn(self) -> None:
        await self._take_place()
        if not self._has_turn:
            await self._admission.turns.acquire()
            self._has_turn = True
            self.callback(self._end_turn)

    async def _take_place(self) -> None:
        if not self.has_place:
            await self._admission.places.acquire()
            self.has_place = True
            self.callback(self._admission.places.release)

    def _end_turn(self) -> None:
        if self._has_turn:
            self._has_turn = False
            self._admission.turns.release()

    async def receive(self) -> Message:
        """The body that was read."""
        block = self._body.read(BLOCK_BYTES) if self._body else b""
        return {"type": "http.request", "body": block, "more_body": bool(block)}

    async def send(self, message: Message) -> None:
        """Sends a large answer only as fast as it is read, or the server would buffer it."""
        self._end_turn()
        if not (self.has_place and (body := message.get("body"))):
            return await self._send(message)
        for start in range(0, len(body), BLOCK_BYTES):
            stop = start + BLOCK_BYTES
            more = stop < len(body) or message.get("more_body", False)
            self.work.deadline = anyio.current_time() + limits.STALL_SECONDS
            await self._send({**message, "body": body[start:stop], "more_body": more})
