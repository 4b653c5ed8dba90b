"""Answers as JSON, and errors with their status."""

import json
import weakref
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from tempfile import SpooledTemporaryFile
from typing import Any

import anyio
from pydantic_core import PydanticSerializationError, to_json
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from graphindex.errors import GraphIndexError, InputError, NotFoundError
from graphindex.results import as_json, json_pieces
from graphindex.serve.workers import UnfinishedError

JSON = "application/json"
BLOCK_BYTES = 262_144
Piece = bytes | Generator[bytes]

_SPOOLED_BYTES = 1_000_000
_STATUSES = {InputError: 400, NotFoundError: 404, UnfinishedError: 422}


def status_of(error: GraphIndexError) -> int:
    """What is not the request's fault is the index's, and may pass."""
    return next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 503)


def encoded(value: Any) -> bytes:
    """The JSON that a command would print."""
    return json.dumps(as_json(value)).encode()


def encoded_answers(answers: Any) -> bytes:
    """As ``encoded``, but several times as fast, for values that hold only what JSON has."""
    try:
        return to_json(answers, inf_nan_mode="null")
    except PydanticSerializationError:  # a lone surrogate, which only an escape can spell
        return encoded(answers)


def answer_pieces(fields: dict[str, Any]) -> Piece:
    """The JSON of one answer: at once, or lazily if its records are streamed."""
    if isinstance(fields["records"], list):
        return encoded_answers(fields)
    return _streamed(fields)


def _streamed(fields: dict[str, Any]) -> Generator[bytes]:
    with closing(fields["records"]):  # which ends their transaction
        yield from map(str.encode, json_pieces(fields, lambda part: encoded_answers(part).decode()))


class SpooledResponse(Response):
    """An answer of any size. It is written whole, to a temporary file if large, and then sent."""

    def __init__(self, media_type: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(None, 200, headers, media_type)
        self.file = SpooledTemporaryFile(_SPOOLED_BYTES)  # noqa: SIM115
        self._close = weakref.finalize(self, self.file.close)  # it may never be sent

    async def write(self, pieces: Iterable[Piece]) -> None:
        """Appends the pieces. Lazy ones are read in a thread, while the client is still there."""
        for piece in pieces:
            if isinstance(piece, bytes):
                self.file.write(piece)
            else:
                await run_in_threadpool(self._write_lazy, piece)

    def _write_lazy(self, piece: Generator[bytes]) -> None:
        with closing(piece):
            for part in piece:
                anyio.from_thread.check_cancelled()
                self.file.write(part)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        self.headers["content-length"] = str(size := self.file.tell())
        self.file.seek(0)
        try:
            await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
            while True:
                block = self.file.read(BLOCK_BYTES)
                more = self.file.tell() < size
                await send({"type": "http.response.body", "body": block, "more_body": more})
                if not more:
                    return
                await anyio.lowlevel.checkpoint()  # a send that need not wait lets nothing else run
        finally:
            self._close()


def json_response(value: Any) -> Response:
    """Status 200 and a value."""
    return Response(encoded(value), media_type=JSON)


def error_response(status: int, cause: str, headers: Mapping[str, str] | None = None) -> Response:
    """The one form of an error."""
    return Response(encoded({"error": cause}), status, headers, JSON)
