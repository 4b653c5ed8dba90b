"""Answers as JSON, and errors with their status."""

import json
from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any

from pydantic_core import PydanticSerializationError, to_json
from starlette.responses import Response, StreamingResponse

from graphindex.errors import GraphIndexError, InputError, NotFoundError
from graphindex.results import as_json, json_pieces
from graphindex.serve.workers import UnfinishedError

JSON = "application/json"
Piece = bytes | Iterator[bytes]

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
    return map(str.encode, json_pieces(fields, lambda part: encoded_answers(part).decode()))


def pieces_response(pieces: list[Piece]) -> Response:
    """Status 200 and the pieces end to end. Lazy ones are sent as they are read."""
    if len(ready := [piece for piece in pieces if isinstance(piece, bytes)]) == len(pieces):
        return Response(b"".join(ready), media_type=JSON)
    parts = ([piece] if isinstance(piece, bytes) else piece for piece in pieces)
    return StreamingResponse(chain.from_iterable(parts), media_type=JSON)


def json_response(value: Any) -> Response:
    """Status 200 and a value."""
    return Response(encoded(value), media_type=JSON)


def error_response(status: int, cause: str, headers: Mapping[str, str] | None = None) -> Response:
    """The one form of an error."""
    return Response(encoded({"error": cause}), status, headers, JSON)
