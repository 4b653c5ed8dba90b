"""The command that answers lookups over HTTP."""

import os
from importlib.util import find_spec
from typing import Annotated

from typer import Option

from graphindex.cli.options import DEFAULT_DB, Db, open_index
from graphindex.cli.output import notice, progress_bar
from graphindex.cli.read_flags import Limit, limits
from graphindex.errors import GraphIndexError, InputError
from graphindex.serve.limits import SECONDS, WORKERS


def serve(
    db: Db = DEFAULT_DB,
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="0 is any free one.")] = 8000,
    host: Annotated[
        str,
        Option(metavar="ADDRESS", help="Any but loopback needs a token in GRAPHINDEX_TOKEN."),
    ] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        Option(
            metavar="NAME",
            help="Answer to this name in the Host header, as behind a proxy. Repeat it for each.",
        ),
    ] = None,
    offer: Annotated[
        list[str] | None,
        Option(
            metavar="WHAT,...",
            help="Let requests ignore these words together. Repeat it for each such choice.",
        ),
    ] = None,
    jobs: Annotated[
        int, Option("--jobs", "-j", min=1, metavar="N", help="The most worker processes.")
    ] = WORKERS,
    timeout: Annotated[
        float, Option(metavar="SECONDS", help="Give up on a graph that takes longer than this.")
    ] = SECONDS,
    limit: Limit = None,
    writable: Annotated[
        bool,
        Option(
            "--writable",
            help="Register structures for requests that send the token in GRAPHINDEX_WRITE_TOKEN.",
        ),
    ] = False,
) -> None:
    """Answer lookups over HTTP and in a browser, until Ctrl-C."""
    if not all(map(find_spec, ("fastapi", "uvicorn", "python_multipart"))):
        raise GraphIndexError('serve needs its extra: in the clone, run pip install ".[serve]"')
    from graphindex.serve import server
    from graphindex.serve.app import asgi_app
    from graphindex.serve.guards import is_loopback

    token, write_token = (  # workers need neither
        os.environ.pop(name, "").strip() or None
        for name in (server.TOKEN_VARIABLE, server.WRITE_TOKEN_VARIABLE)
    )
    if writable and not write_token:
        raise InputError(f"--writable needs a long secret in {server.WRITE_TOKEN_VARIABLE}")
    with server.listen(host, port, bool(token)) as listener, open_index(db, writable) as repo:
        with progress_bar() as progress:
            app = asgi_app(
                repo,
                offer=offer or (),
                token=token,
                write_token=write_token if writable else None,
                hosts=allow_host or (() if is_loopback(host) else "*"),
                jobs=jobs,
                timeout=timeout,
                limits=limits(limit),
                progress=progress,
            )
        if not offer:
            notice("to let requests ignore something, add, say, --offer stereo --offer parent")
        print(f"serving on {server.address_of(listener)}", flush=True)
        server.run(app, listener)


COMMANDS = [serve]
