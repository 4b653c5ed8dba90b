"""The page: which view a link or a form asks for, and what that view's template needs.

All its links are relative, so it works under any path.
"""

import re
import time
from collections import Counter
from collections.abc import Awaitable, Mapping
from contextlib import aclosing, suppress
from io import BytesIO
from typing import Any, cast, get_args
from urllib.parse import parse_qsl, quote, urlencode

from fastapi import APIRouter, Request, Response
from starlette.concurrency import run_in_threadpool as in_thread
from starlette.datastructures import UploadFile
from starlette.responses import HTMLResponse, RedirectResponse

from graphindex.errors import GraphIndexError, InputError
from graphindex.index.lookup import Answer, Question
from graphindex.kinds import Words, with_shorthands
from graphindex.render.groups import COMPARED_RECORDS, Card
from graphindex.render.pages import environment, script_policy
from graphindex.serve import downloads, limits
from graphindex.serve.admission import take_turn
from graphindex.serve.batcher import NotReadyError
from graphindex.serve.dependencies import TheService, body_of
from graphindex.serve.findings import NOTATIONS, Finding, result_of, verdict_on
from graphindex.serve.guards import POLICY
from graphindex.serve.pastes import Paste
from graphindex.serve.queries import Notation
from graphindex.serve.responses import status_of
from graphindex.serve.service import Service

_LONGEST_LINK = 2000  # by default, nginx passes on only 4 kB of an answer's headers
_GROUPS, _RECORDS, _ORBITS, _STRUCTURES = 20, 100, 50, 12  # on one page

_FIELDS = "q", "format", "column", "by"  # of the form for pastes

Asked = Mapping[str, str]


def link(**asked: object) -> str:
    """The address of a view."""
    given = {
        name: value
        for name, value in asked.items()
        if value and (name, value) != ("format", "auto")
    }
    return "?" + urlencode(given, safe="@:,", errors="replace")


_TEMPLATES = environment("graphindex.serve")
_TEMPLATES.filters["words"] = lambda words: ",".join(with_shorthands(words))
_TEMPLATES.globals |= {
    "link": link,
    "drawing": lambda record: f"api/records/{quote(record.id, '@:')}/drawing.svg",
    "fields": _FIELDS,
    "limits": limits,
    "notations": NOTATIONS,
    "longest_link": _LONGEST_LINK,
}
_HEADERS = {"Content-Security-Policy": f"{POLICY}; {script_policy(_TEMPLATES, 'page.js')}"}

router = APIRouter(include_in_schema=False)


@router.get("/")
async def show(request: Request, service: TheService) -> Response:
    """The view that a link names."""
    asked = request.query_params
    for name, view in {"record": _record, "group": _group, "duplicates": _duplicates}.items():
        if name in asked:
            await take_turn(request)
            return await _or_error(view(service, asked), "layout.html", asked)
    return await _or_error(_lookup(request, service, asked), "lookup.html", asked)


@router.post("/")
async def submit(request: Request, service: TheService) -> Response:
    """A form. What was pasted becomes a link, unless it is too long for one."""
    if request.headers.get("content-type", "").startswith("multipart/"):
        await take_turn(request)
        return await _or_error(_upload(request, service), "lookup.html", {})
    if len(body := await body_of(request)) > limits.PASTED_BYTES:
        cause = f"the paste is past the limit of {limits.PASTED_BYTES:,} bytes; upload it as a file"
        return await _html("lookup.html", {}, 413, error=cause)
    fields = dict(await in_thread(parse_qsl, body.decode(errors="replace")))
    asked = {name: fields.get(name, "").replace("\r\n", "\n") for name in _FIELDS}
    if "download" in fields:
        await take_turn(request)
        return await _or_error(_download(request, service, asked), "lookup.html", asked)
    if len(asked["q"]) <= _LONGEST_LINK and len(address := link(**asked)) <= _LONGEST_LINK:
        return RedirectResponse(address, 303)
    return await _or_error(_lookup(request, service, asked), "lookup.html", asked)


async def _html(template: str, asked: Asked, status: int = 200, **values: Any) -> Response:
    page = await in_thread(_TEMPLATES.get_template(template).render, asked=asked, **values)
    return HTMLResponse(page, status, _HEADERS)


async def _or_error(view: Awaitable[Response], template: str, asked: Asked) -> Response:
    try:
        return await view
    except GraphIndexError as error:
        return await _html(template, asked, status_of(error), error=str(error))


async def _lookup(request: Request, service: Service, asked: Asked) -> Response:
    if not asked.get("q", "").strip():
        return await _html("home.html", asked, stats=await service.stats())
    paste, is_partial = await _paste(service, asked), False
    try:
        findings = await _findings(request, service, paste, asked)
    except NotReadyError:  # a large index needs minutes for its first loose keys
        findings, is_partial = await _findings(request, service, paste, asked, False), True
    shown: dict[str, Any] = {"paste": paste, "is_partial": is_partial}
    if len(findings) == 1:
        return await _one_query(request, service, findings[0], asked, **shown)
    deadline = service.deadline()
    for finding in findings:
        if finding.record and not finding.spelling and time.time() < deadline:
            with suppress(GraphIndexError):  # it was removed meanwhile
                _, finding.spelling = await service.description(finding.record)
    counts = Counter(finding.verdict for finding in findings)
    return await _html("table.html", asked, findings=findings, counts=counts, **shown)


async def _paste(service: Service, asked: Asked) -> Paste:
    column = asked.get("column", "").strip() or None
    return await service.read_paste(asked["q"], column, bool(asked.get("by", "").strip()))


async def _findings(
    request: Request, service: Service, paste: Paste, asked: Asked, closest: bool = True
) -> list[Finding]:
    if (format := asked.get("format") or "auto") not in get_args(Notation):
        raise InputError(f"there is no format {format!r}")
    if not paste.queries:
        raise InputError("there are no rows to look up")
    if len(paste.queries) > limits.SMALL_QUERIES:
        await take_turn(request)
    notation, found = cast(Notation, format), dict[str, Finding]()
    tiers, distinct = tuple(service.offers), list(dict.fromkeys(paste.queries))
    by = asked.get("by", "").strip() or None
    question = Question(
        closest=closest and not by, all_relatives=True, more_tiers=tiers, names=True, by=by
    )
    slices = service.lookup_many(distinct, question, notation, service.deadline())
    async with aclosing(slices):
        async for answers in slices:
            found |= {answer.query: Finding(answer, notation, by) for answer in answers}
    findings = [found[query] for query in paste.queries]
    for at, cause in paste.errors.items():
        findings[at] = Finding(Answer(paste.queries[at], None, error=cause), notation)
    return findings


async def _one_query(
    request: Request, service: Service, finding: Finding, asked: Asked, **shown: Any
) -> Response:
    matches, sketch = finding.answer.matches, None
    if finding.is_structure:
        with suppress(GraphIndexError):  # the answer stands without its drawing
            sketch = await service.sketch(finding.answer.query, finding.notation)
    if not all(match.members.is_whole for match in matches):
        await take_turn(request)
    by_key = {record.key: match for match in matches for record in match.members.records}
    cards = await service.cards_of(list(by_key)[:_STRUCTURES], finding.names)
    hits = [(verdict_on(by_key[card.key]), result_of(by_key[card.key]), card) for card in cards]
    more = max(len(by_key) - _STRUCTURES, 0)
    return await _html(
        "query.html", asked, finding=finding, sketch=sketch, hits=hits, more=more, **shown
    )


async def _download(request: Request, service: Service, asked: Asked) -> Response:
    paste = await _paste(service, asked)
    if paste.is_sd_file:
        file = BytesIO(asked["q"].encode(errors="replace"))
        return await downloads.annotated(service, file, "pasted.sdf", {})
    return await downloads.listed(paste, await _findings(request, service, paste, asked))


async def _upload(request: Request, service: Service) -> Response:
    async with request.form(max_files=1, max_fields=5) as form:
        if not (isinstance(file := form.get("file"), UploadFile) and file.filename):
            raise InputError("choose a file to upload")
        bring, column = (str(form.get(name, "")).strip() for name in ("bring", "column"))
        options = {"bring": bring, "smiles_column": column or None}
        return await downloads.annotated(service, file.file, file.filename, options)


async def _record(service: Service, asked: Asked) -> Response:
    record, symmetry, failure = await service.find(asked["record"]), None, None
    try:
        symmetry = await service.symmetry(record, _ORBITS)
    except GraphIndexError as error:
        failure = str(error)
    kind, spelling = await service.description(record)
    return await _html(
        "record.html",
        asked,
        record=record,
        kind=kind,
        spelling=spelling,
        text=await service.text(record),
        remark=await service.remark_on(record),
        cards=[card for card in await service.cards_of([record.key]) if card.size > 1],
        symmetry=symmetry,
        failure=failure,
    )


def _words_and_page(service: Service, asked: Asked, parameter: str) -> tuple[Words, int]:
    if not re.fullmatch("[1-9][0-9]{0,11}", number := asked.get(parameter, "1")):
        raise InputError("pages count from 1")
    return service.offered([asked.get("ignore", "")]), int(number)


async def _duplicates(service: Service, asked: Asked) -> Response:
    words, number = _words_and_page(service, asked, "duplicates")
    groups = await service.duplicates(words, (number - 1) * _GROUPS, _GROUPS, COMPARED_RECORDS)
    cards: list[Card] = await in_thread(list, map(service.cards().card, groups))
    total = await service.count_duplicates(words)
    return await _html(
        "duplicates.html",
        asked,
        cards=cards,
        total=total,
        number=number,
        pages=-(-total // _GROUPS),
        words=words,
        offers=service.offers,
    )


async def _group(service: Service, asked: Asked) -> Response:
    words, number = _words_and_page(service, asked, "page")
    first = await service.group(asked["group"], words, 0, COMPARED_RECORDS)
    records = (await service.group(first.key, words, (number - 1) * _RECORDS, _RECORDS)).records
    compared = [*first.records, *records * (number * _RECORDS > COMPARED_RECORDS)]
    unusual = await in_thread(service.cards().unusual_cells, compared)
    return await _html(
        "group.html",
        asked,
        group=first,
        records=records,
        unusual=unusual,
        properties=dict.fromkeys([*unusual, *(name for one in records for name in one.properties)]),
        number=number,
        pages=-(-first.size // _RECORDS),
        words=words,
    )
