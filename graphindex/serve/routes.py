"""The JSON routes. Each answers with the fields of the command of its name."""

import json
from collections.abc import Iterator
from contextlib import aclosing
from itertools import chain, groupby, repeat
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request, Response

from graphindex.errors import InputError
from graphindex.index.lookup import Question
from graphindex.results import Group, Record, Registered, Stats
from graphindex.serve import limits, schemas
from graphindex.serve.admission import take_turn
from graphindex.serve.dependencies import TheRecord, TheService, json_in, service_of, validated
from graphindex.serve.guards import may_write
from graphindex.serve.responses import (
    JSON,
    Piece,
    SpooledResponse,
    answer_pieces,
    encoded_answers,
    json_response,
)
from graphindex.serve.service import Service

SVG = "image/svg+xml"

_ERRORS = {
    400: "The request cannot be used as given.",
    401: "The token is missing or wrong.",
    403: "The Host header is foreign, or a web page tried to write.",
    404: "There is no such record.",
    408: "The body stopped coming.",
    413: "The body or the answer is past its limit.",
    422: "The graph ran out of time, or killed its worker.",
    503: "The index cannot be read just now.",
}


def _errors(*statuses: int) -> dict[int | str, dict[str, Any]]:
    content = {JSON: {"schema": schemas.Error.model_json_schema()}}
    return {status: {"description": _ERRORS[status], "content": content} for status in statuses}


router = APIRouter(prefix="/api", responses=_errors(401, 403, 503))
writing_router = APIRouter(
    prefix="/api", responses=router.responses, dependencies=[Depends(may_write)]
)


@router.get(
    "/lookup",
    response_model=schemas.Answer,
    responses=_errors(400, 422),
    openapi_extra={"parameters": schemas.query_parameters(schemas.Lookup)},
)
async def lookup(request: Request) -> Response:
    """Find the records that are this structure. If there are none, `found` is false."""
    # ``Depends`` and FastAPI's reading of the parameters would take a quarter of a lookup's time.
    service, asked = await service_of(request), _asked(request)
    question = _question(service, asked, names=True)
    answer = await service.lookup(asked.q, question, asked.format)
    fields = service.lookups.fields(asked.q, answer, answer.nearest(), asked.closest)
    if isinstance(piece := answer_pieces(fields), bytes):
        return Response(piece, media_type=JSON)
    await take_turn(request)
    await (response := SpooledResponse(JSON)).write([piece])
    return response


def _question(service: Service, asked: schemas.Lookup | schemas.Batch, names: bool) -> Question:
    words, by = service.offered(asked.ignore), asked.by or None
    return Question(words, asked.closest and not by, names=names, by=by)


def _asked(request: Request) -> schemas.Lookup:
    given = request.query_params
    if len(given.getlist("q")) > 1:
        raise InputError("q is given more than once; send a list by POST")
    return validated(schemas.Lookup, {**given, "ignore": given.getlist("ignore")})


@router.post(
    "/lookup",
    response_model=list[schemas.Answer | schemas.Rejection],
    responses=_errors(400, 408, 413),
    openapi_extra={"requestBody": schemas.json_body(schemas.Batch)},
)
async def lookup_many(request: Request, service: TheService) -> Response:
    """Look up each query. The answers are in order, and a bad query has `error` in its place."""
    batch = validated(schemas.Batch, await json_in(request))
    queries = list(map(_as_text, batch.queries))
    if len(queries) > limits.SMALL_QUERIES:
        await take_turn(request)
    question, records = _question(service, batch, names=False), 0
    response, separators = SpooledResponse(JSON), chain([b""], repeat(b","))
    await response.write([b"["])
    slices = service.lookup_many(queries, question, batch.format, service.deadline())
    async with aclosing(slices):
        async for answers in slices:
            matches = [answer.nearest() for answer in answers]
            records += sum([match.members.size for match in matches if match])
            if records > limits.RECORDS:
                cause = f"the answer is past the limit of {limits.RECORDS:,} records"
                raise HTTPException(413, f"{cause}; send fewer queries")
            if not all(match.members.is_whole for match in matches if match):
                await take_turn(request)
            fields = [
                service.lookups.fields(answer.query, answer, match, batch.closest)
                for answer, match in zip(answers, matches, strict=True)
            ]
            for piece in _listed(fields):
                await response.write([next(separators), piece])
    await response.write([b"]"])
    return response


def _listed(answers: list[dict[str, Any]]) -> Iterator[Piece]:
    """The JSON of the answers, to be joined by commas. Those that are whole are encoded at once."""
    for is_whole, run in groupby(answers, lambda one: isinstance(one["records"], list)):
        some = list(run)
        yield from [encoded_answers(some)[1:-1]] if is_whole else map(answer_pieces, some)


@writing_router.post(
    "/register",
    response_model=list[Registered],
    responses=_errors(400, 408, 413, 422),
    openapi_extra={
        "requestBody": schemas.json_body(schemas.Registrations),
        "security": [{"write": []}],
    },
    dependencies=[Depends(take_turn)],
)
async def register(request: Request, service: TheService) -> Response:
    """Give each structure a permanent id, or find the one it has, and store it as a record."""
    asked = validated(schemas.Registrations, await json_in(request))
    values = [
        (one, None, {})
        if isinstance(one, str)
        else (_as_text(one.structure), one.name, one.properties)
        for one in asked.structures
    ]
    options = asked.model_dump(include={"tag", "prefix", "dry_run"})
    return json_response(await service.register(values, asked.format, **options))


def _as_text(query: Any) -> str:
    return query if isinstance(query, str) else "" if query is None else json.dumps(query)


@router.get("/records/{id}", response_model=Record, responses=_errors(400, 404))
async def find(record: TheRecord) -> Response:
    """One record, with its properties."""
    return json_response(record)


@router.get(
    "/records/{id}/symmetry",
    response_model=schemas.SymmetryFigures,
    responses=_errors(400, 404, 422),
)
async def symmetry(
    service: TheService, record: TheRecord, options: Annotated[schemas.SymmetryOptions, Query()]
) -> Response:
    """A record's automorphism group and its largest orbits."""
    return json_response(await service.symmetry(record, options.top))


@router.get(
    "/records/{id}/drawing.svg",
    response_class=Response,
    responses={200: {"content": {SVG: {}}}, **_errors(400, 404, 422)},
)
async def draw(
    service: TheService, record: TheRecord, options: Annotated[schemas.DrawingOptions, Query()]
) -> Response:
    """A record as a picture."""
    return Response(await service.drawing(record, options.orbits), media_type=SVG)


@router.get(
    "/duplicates",
    response_model=list[Group],
    responses=_errors(400),
    dependencies=[Depends(take_turn)],
)
async def duplicates(
    service: TheService, page: Annotated[schemas.DuplicatesPage, Query()]
) -> Response:
    """A page of the groups of equal records, largest first."""
    words = service.offered(page.ignore)
    groups = await service.duplicates(words, page.offset, page.limit, page.most_records)
    listed = (b"," * bool(at) + encoded_answers(group) for at, group in enumerate(groups))
    await (response := SpooledResponse(JSON)).write([b"[", listed, b"]"])
    return response


@router.get("/stats", response_model=Stats)
async def stats(service: TheService) -> Response:
    """The index's totals."""
    return json_response(await service.stats())
