"""The page: which view a link asks for, and what that view needs from the Service."""

import re
import time
from contextlib import suppress
from typing import cast, get_args
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool as in_thread
from starlette.responses import HTMLResponse, RedirectResponse

from graphindex.errors import GraphIndexError, InputError
from graphindex.formats.values import format_of
from graphindex.index.lookup import Question
from graphindex.render.markup import Markup
from graphindex.serve import limits, views
from graphindex.serve.dependencies import service_of
from graphindex.serve.queries import Notation
from graphindex.serve.responses import status_of
from graphindex.serve.service import Service

_LONGEST_LINK = 30_000  # servers refuse a URL of 64 kB
_GROUPS, _ORBITS = 20, 50

router = APIRouter(include_in_schema=False)


@router.get("/")
async def show(request: Request) -> Response:
    """The view that a link names."""
    return await _page(await service_of(request), dict(request.query_params))


@router.post("/")
async def submit(request: Request) -> Response:
    """The form. What was pasted becomes a link, unless it is too long for one."""
    fields = await in_thread(_fields, await request.body())
    asked = {"q": fields.get("q", "").replace("\r\n", "\n"), "format": fields.get("format", "auto")}
    if asked["format"] == "auto":
        del asked["format"]
    if len(asked["q"]) <= _LONGEST_LINK and len(link := views.link(**asked)) <= _LONGEST_LINK:
        return RedirectResponse(link, 303)
    return await _page(await service_of(request), asked)


def _fields(body: bytes) -> dict[str, str]:
    return dict(parse_qsl(body.decode(errors="replace")))


async def _page(service: Service, asked: dict[str, str]) -> Response:
    pasted, notation, status = asked.get("q", ""), asked.get("format", "auto"), 200
    try:
        if "record" in asked:
            title, view = await _record(service, asked["record"])
        elif "duplicates" in asked:
            title, view = "Duplicates", await _duplicates(service, asked)
        elif pasted.strip():
            title, view = "Lookup", await _lookup(service, pasted, notation)
        else:
            title, view = "Lookup", views.totals(await service.stats())
    except GraphIndexError as error:
        title, view, status = "Error", views.problem(str(error)), status_of(error)
    form = Markup() if {"record", "duplicates"} & set(asked) else views.form(pasted, notation)
    return HTMLResponse(views.document(title, form, view), status)


async def _record(service: Service, name: str) -> tuple[str, Markup]:
    record = await service.find(name)
    try:
        symmetry = views.symmetry(await service.symmetry(record, _ORBITS))
    except GraphIndexError as error:
        symmetry = views.problem(str(error))
    equal = await service.equal_to(record)
    return record.name, views.record(record, await service.text(record), symmetry, equal)


async def _duplicates(service: Service, asked: dict[str, str]) -> Markup:
    if not re.fullmatch("[1-9][0-9]{0,11}", asked["duplicates"]):
        raise InputError("the pages of duplicates count from 1")
    number, words = int(asked["duplicates"]), service.offered([asked.get("ignore", "")])
    offset = (number - 1) * _GROUPS
    groups = await in_thread(list, await service.duplicates(words, offset, _GROUPS + 1, 8))
    return views.duplicates(groups[:_GROUPS], number, len(groups) > _GROUPS, words, service.offers)


def queries_in(pasted: str) -> list[str]:
    """The structures in what was pasted: an SD file's records, one JSON object, or else lines.

    >>> queries_in("CCO ethanol\\n\\nCCN\\n")
    ['CCO ethanol', 'CCN']
    """
    notation, parts = format_of(pasted), pasted.splitlines()
    if notation == "sdf":
        parts = re.split(r"(?m)^\$\$\$\$.*\n?", pasted)
    elif notation == "json" and not re.search(r"\} *+\n\s*+\{", pasted):
        parts = [pasted]
    return [part for part in parts if part.strip()]


async def _lookup(service: Service, pasted: str, format: str) -> Markup:
    if format not in get_args(Notation):
        raise InputError(f"there is no format {format!r}")
    notation, queries = cast(Notation, format), queries_in(pasted)
    if len(queries) > limits.PASTED:
        raise InputError(
            f"these are {len(queries):,} structures, and the page takes {limits.PASTED:,} at a "
            "time; a program can send more to api/lookup"
        )
    deadline, findings = service.deadline(), {}
    question = Question(
        closest=True, all_relatives=True, more_tiers=tuple(service.offers), names=True
    )
    distinct = list(dict.fromkeys(queries))
    async for answers in service.lookup_many(distinct, question, notation, deadline):
        for answer in answers:
            findings[answer.query] = finding = views.Finding(answer)
            is_named = bool(answer.matches) and answer.matches[0].is_named
            if answer.key and not is_named and time.time() < deadline:
                with suppress(GraphIndexError):  # the answer stands without its drawing
                    finding.sketch = await service.sketch(answer.query, notation)
    return views.lookup([findings[query] for query in queries])
