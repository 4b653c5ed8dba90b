"""The ASGI application."""

from collections.abc import AsyncIterator, Iterable, Mapping
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException
from starlette.routing import Match

from graphindex import __version__, canon, formats
from graphindex.errors import GraphIndexError, InputError
from graphindex.kinds import Words
from graphindex.pipeline.pool import Workforce
from graphindex.repository import Repository
from graphindex.results import OnProgress
from graphindex.serve import page, routes
from graphindex.serve.admission import Admission
from graphindex.serve.guards import Guard, host_name
from graphindex.serve.limits import GRAPH, SECONDS, WORKERS
from graphindex.serve.responses import error_response, status_of
from graphindex.serve.service import Service


def asgi_app(
    repository: Repository,
    *,
    offer: str | Iterable[str] = (),
    token: str | None = None,
    write_token: str | None = None,
    hosts: str | Iterable[str] = (),
    jobs: int = WORKERS,
    timeout: float = SECONDS,
    limits: Mapping[str, int] | None = None,
    progress: OnProgress = None,
) -> FastAPI:
    """The service of ``graphindex serve``, to run in any ASGI server or mount in an application.

    It derives the loose keys that the index lacks before it returns. Its workers start with the
    server, or with the first request, so a server may fork after this call.

    Args:
        repository: The index. It must stay open while the application runs.
        offer: The choices of ``ignore`` that requests may make, such as ``["stereo", "parent"]``.
            Words that are to be ignored together are one choice, written with commas.
        token: A secret that every request must send.
        write_token: Another secret. It adds ``POST /api/register``, for requests that send it.
        hosts: The names to answer to, besides the loopback ones. ``"*"`` is any.
        jobs: The most worker processes.
        timeout: The seconds that one graph may take.
        limits: Changes to the limits on one graph, as for ``read``.
        progress: Called with a Progress while loose keys are derived.

    Returns:
        A FastAPI application.

    Raises:
        InputError: A word, limit or number cannot be used, or a token is empty or used twice.
        StoreError: The index cannot be read.

    >>> import graphindex as gi
    >>> app = asgi_app(gi.Repository(":memory:"), offer=["stereo"], jobs=1)
    >>> "/api/lookup" in app.openapi()["paths"]
    True
    """
    tokens = [one for one in (token, write_token) if one is not None]
    if not all(map(str.strip, tokens)):
        raise InputError("the token is empty")
    if token and token == write_token:
        raise InputError("the write token must differ from the token for reading")
    hosts = {host.lower() for host in _listed(hosts)}
    if faulty := [host for host in hosts if "/" in host]:
        raise InputError(f"{faulty[0]!r} is no host name; give one such as lab.example.org")
    Workforce(jobs, timeout)  # refuses numbers that make no sense
    graph_limits = formats.read_options(limits={**GRAPH, **(limits or {})}).limits
    offers = [words for words in dict.fromkeys(map(canon.ignore_words, _listed(offer))) if words]
    for words in offers:
        repository.loosen(words, progress=progress)
    service = Service(repository, offers, graph_limits, jobs, timeout)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        await service.start()
        yield
        service.close()  # a mounted application is not told; its workers end with the process

    app = _Application(
        title="graphindex",
        version=__version__,
        description=_description(offers),
        docs_url=None,  # these two pages load scripts from elsewhere
        redoc_url=None,
        lifespan=lifespan,
        generate_unique_id_function=lambda route: route.name,
        exception_handlers={
            GraphIndexError: _our_error,
            HTTPException: _http_error,
            RequestValidationError: _invalid_request,
        },
    )
    app.state.service, app.state.has_token = service, bool(token)
    app.include_router(routes.router)
    if write_token:
        app.state.write_token = write_token
        app.include_router(routes.writing_router)
    app.include_router(page.router)
    app.add_middleware(Admission)
    app.add_middleware(
        Guard, tokens=tokens if token else (), hosts={host_name(host) or host for host in hosts}
    )
    return app


def _listed(given: str | Iterable[str]) -> Iterable[str]:
    return [given] if isinstance(given, str) else given


def _description(offers: list[Words]) -> str:
    choices = "; ".join(f"`{','.join(words)}`" for words in offers) or "nothing"
    return f"Lookups in an index of graphs and chemical compounds. On offer to ignore: {choices}."


class _Application(FastAPI):
    def openapi(self) -> dict[str, Any]:
        """FastAPI's schema, with the token, and without the form of error that we never send."""
        schema = super().openapi()
        for path in schema["paths"].values():
            for operation in path.values():
                if "HTTPValidationError" in str(operation["responses"].get("422")):
                    del operation["responses"]["422"]
        for name in "HTTPValidationError", "ValidationError":
            schema["components"]["schemas"].pop(name, None)
        kinds = {"bearer": "bearer", "basic": "basic"} if self.state.has_token else {}
        if kinds:
            schema["security"] = [{name: []} for name in kinds]
        if "/api/register" in schema["paths"]:
            kinds["write"] = "bearer"
        if kinds:
            described = {name: {"type": "http", "scheme": kind} for name, kind in kinds.items()}
            schema["components"]["securitySchemes"] = described
        return schema


async def _our_error(_: Request, error: GraphIndexError) -> Response:
    return error_response(status_of(error), str(error))


async def _http_error(request: Request, error: HTTPException) -> Response:
    headers = {"Allow": _allowed(request)} if error.status_code == 405 else error.headers
    return error_response(error.status_code, error.detail, headers)


def _allowed(request: Request) -> str:
    """Starlette names the methods of only one of the routes that have a path."""

    def is_routed(method: str) -> bool:
        scope = {**request.scope, "method": method}
        return any(route.matches(scope)[0] is Match.FULL for route in request.app.routes)

    methods = {"GET": "GET, HEAD", "POST": "POST"}
    return ", ".join(listed for method, listed in methods.items() if is_routed(method))


async def _invalid_request(_: Request, error: RequestValidationError) -> Response:
    first = error.errors()[0]
    return error_response(400, f"{first['loc'][1]}: {first['msg']}")
