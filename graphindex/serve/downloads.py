"""Files that the page gives back: an upload or a paste, with each row's nearest record."""

import re
import shutil
from collections.abc import Generator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from starlette.concurrency import run_in_threadpool as in_thread
from starlette.responses import Response

from graphindex.formats.text import split_name
from graphindex.serve.findings import Finding
from graphindex.serve.pastes import Paste
from graphindex.serve.responses import BLOCK_BYTES, SpooledResponse
from graphindex.serve.service import Service
from graphindex.tables.blocks import Block, Columns
from graphindex.tables.matches import NONE, UNREADABLE, id_of
from graphindex.tables.writer import write_table

_KEPT_SUFFIXES = (".csv", ".tsv", ".xlsx", ".parquet", ".sdf")  # any other file comes back as CSV


async def annotated(
    service: Service, file: IO[bytes], name: str, options: dict[str, Any]
) -> Response:
    """The file as ``annotate --against`` writes it."""
    name = re.sub(r"[^A-Za-z0-9.]+", "-", name)[-100:].strip(".-") or "upload"
    stem, suffix, _ = split_name(name)
    output = f"{stem}-checked{suffix if suffix in _KEPT_SUFFIXES else '.csv'}"
    with TemporaryDirectory(prefix="graphindex-", ignore_cleanup_errors=True) as folder:
        with Path(folder, name).open("wb") as copy:
            await in_thread(shutil.copyfileobj, file, copy)
        await service.annotate(folder, name, output, options)
        return await _attachment(Path(folder, output))


async def listed(paste: Paste, findings: list[Finding]) -> Response:
    """What the page shows of a paste, in the columns of ``annotate``, which takes no names."""
    rows = [
        {
            "match": one.nearest.match if one.nearest else UNREADABLE if one.answer.error else NONE,
            "match_name": one.record and one.record.name,
            "match_id": one.record and id_of(one.record),
            "match_count": one.nearest.members.size if one.nearest else 0,
            "error": one.answer.error,
        }
        for one in findings
    ]
    own: Columns = dict(zip(paste.headings, zip(*paste.rows, strict=True), strict=True))
    block = Block(own, {name: [row[name] for row in rows] for name in rows[0]})
    with TemporaryDirectory(prefix="graphindex-") as folder:
        await in_thread(write_table, [block], output := Path(folder, "pasted-checked.csv"))
        return await _attachment(output)


async def _attachment(path: Path) -> Response:
    def blocks() -> Generator[bytes]:
        with path.open("rb") as file:
            yield from iter(lambda: file.read(BLOCK_BYTES), b"")

    headers = {"Content-Disposition": f'attachment; filename="{path.name}"'}
    await (response := SpooledResponse("application/octet-stream", headers)).write([blocks()])
    return response
