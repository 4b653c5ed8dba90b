"""The JSON routes. Each answers with the fields of the command of its name."""

import json
from collections.abc import Iterable
from itertools import groupby
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Path, Query, Request, Response
from pydantic import ValidationError

from graphindex.errors import InputError
from graphindex.index.lookup import Question
from graphindex.results import Group, Record, Stats
from graphindex.serve import limits, schemas
from graphindex.serve.responses import (
    JSON,
    Piece,
    answer_pieces,
    encoded_answers,
    json_response,
    pieces_response,
)
from graphindex.serve.service import Service

Id = Annotated[str, Path(description="A record's id, its name or a key.", examples=["@1:1"])]

SVG = "image/svg+xml"

_ERRORS = {
    400: "The request cannot be used as given.",
    401: "The token is missing or wrong.",
    403: "The Host header is foreign.",
    404: "There is no such record.",
    413: "The body or the answer is past its limit.",
    422: "The graph ran out of time, or killed its worker.",
    503: "The index cannot be read just now.",
}


def _errors(*statuses: int) -> dict[int | str, dict[str, Any]]:
    content = {JSON: {"schema": schemas.Error.model_json_schema()}}
    return {status: {"description": _ERRORS[status], "content": content} for status in statuses}


router = APIRouter(prefix="/api", responses=_errors(401, 403, 503))


def service_of(request: Request) -> Service:
    """The Service of the application that a request came to."""
    service: Service = request.app.state.service
    return service


@router.get(
    "/lookup",
    response_model=schemas.Answer,
    responses=_errors(400, 422),
    openapi_extra={"parameters": schemas.query_parameters(schemas.Lookup)},
)
async def lookup(request: Request) -> Response:
    """Find the records that are this structure. If there are none, `found` is false."""
    service, asked = service_of(request), _asked(request)
    question = _question(service, asked, names=True)
    answer = await service.lookup(asked.q, question, asked.format)
    fields = service.lookups.fields(asked.q, answer, answer.nearest(), asked.closest)
    return pieces_response([answer_pieces(fields)])


def _question(service: Service, asked: schemas.Lookup | schemas.Batch, names: bool) -> Question:
    words, by = service.offered(asked.ignore), asked.by or None
    return Question(words, asked.closest and not by, names=names, by=by)


def _asked(request: Request) -> schemas.Lookup:
    """FastAPI's own reading of the parameters would take a fifth of a lookup's time."""
    given = request.query_params
    if len(given.getlist("q")) > 1:
        raise InputError("q is given more than once; send a list by POST")
    try:
        return schemas.Lookup.model_validate({**given, "ignore": given.getlist("ignore")})
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"{first['loc'][0]}: {first['msg']}") from None


@router.post(
    "/lookup",
    response_model=list[schemas.Answer | schemas.Rejection],
    responses=_errors(400, 413),
)
async def lookup_many(request: Request, batch: schemas.Batch) -> Response:
    """Look up each query. The answers are in order, and a bad query has `error` in its place."""
    service = service_of(request)
    queries = [one if isinstance(one, str) else _as_text(one) for one in batch.queries]
    question, records = _question(service, batch, names=False), 0
    parts: list[Piece] = []
    async for answers in service.lookup_many(queries, question, batch.format, service.deadline()):
        matches = [answer.nearest() for answer in answers]
        records += sum([match.members.size for match in matches if match])
        if records > limits.RECORDS:
            cause = (
                f"the answer is past the limit of {limits.RECORDS:,} records; send fewer queries"
            )
            raise HTTPException(413, cause)
        fields = [
            service.lookups.fields(answer.query, answer, match, batch.closest)
            for answer, match in zip(answers, matches, strict=True)
        ]
        for is_whole, group in groupby(fields, lambda one: isinstance(one["records"], list)):
            run = list(group)
            pieces: Iterable[Piece] = (
                [encoded_answers(run)[1:-1]] if is_whole else map(answer_pieces, run)
            )
            parts += (part for piece in pieces for part in (b",", piece))
    return pieces_response([b"[", *parts[1:], b"]"])


def _as_text(query: Any) -> str:
    return "" if query is None else json.dumps(query)


@router.get("/records/{id}", response_model=Record, responses=_errors(400, 404))
async def find(request: Request, id: Id) -> Response:
    """One record, with its properties."""
    return json_response(await service_of(request).find(id))


@router.get(
    "/records/{id}/symmetry",
    response_model=schemas.SymmetryFigures,
    responses=_errors(400, 404, 422),
)
async def symmetry(
    request: Request, id: Id, options: Annotated[schemas.SymmetryOptions, Query()]
) -> Response:
    """A record's automorphism group and its largest orbits."""
    service = service_of(request)
    return json_response(await service.symmetry(await service.find(id), options.top))


@router.get(
    "/records/{id}/drawing.svg",
    response_class=Response,
    responses={200: {"content": {SVG: {}}}, **_errors(400, 404, 422)},
)
async def draw(
    request: Request, id: Id, options: Annotated[schemas.DrawingOptions, Query()]
) -> Response:
    """A record as a picture."""
    service = service_of(request)
    return Response(await service.drawing(await service.find(id), options.orbits), media_type=SVG)


@router.get("/duplicates", response_model=list[Group], responses=_errors(400))
async def duplicates(
    request: Request, page: Annotated[schemas.DuplicatesPage, Query()]
) -> Response:
    """A page of the groups of equal records, largest first."""
    service = service_of(request)
    words = service.offered(page.ignore)
    groups = await service.duplicates(words, page.offset, page.limit, page.most_records)
    return Response(encoded_answers(groups), media_type=JSON)


@router.get("/stats", response_model=Stats)
async def stats(request: Request) -> Response:
    """The index's totals."""
    return json_response(await service_of(request).stats())
