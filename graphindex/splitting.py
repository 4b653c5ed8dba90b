"""Parts of a data set that share no structure, nor any salt form, tautomer or stereoisomer."""

import math
import os
import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from contextlib import ExitStack, closing, suppress
from hashlib import sha256
from itertools import accumulate
from typing import Any

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import CopyWriter
from graphindex.formats.frames import Frame, is_frame
from graphindex.formats.writing.copies import suffix_of_copy
from graphindex.kinds import kind_of
from graphindex.model.packs import Pack
from graphindex.pipeline.file_keys import FileKeyer, OnNotice, PathName, as_paths
from graphindex.results import OnProgress, Split
from graphindex.tables.frames import Rows, positions_of, warn_of_rejects
from graphindex.tables.selection import picked, saving_rejects

_APART = "split them one at a time, with the same --seed"


def split(
    files: Any,
    output: PathName | None = None,
    *,
    parts: str | Mapping[str, float] = "train=0.8,test=0.2",
    seed: int = 0,
    rejects: PathName | None = None,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Any:
    """Copies each record, as it was written, into one of several parts.

    A record's part depends only on its loosest key and the seed. So relatives stay together, and a
    record keeps its part when the data grows.

    Args:
        files: A file, folder, archive or frame, or a list of them.
        output: The folder for the files ``NAME.SUFFIX``. A frame needs none.
        parts: Each part's name and share, as a dict or as ``NAME=SHARE,...``.
        seed: Another seed gives another split.
        rejects: A file for the rows that cannot be read, which are in no part.
        ignore: What relatives may differ in. By default that is parent, prototropy, stereo and
            isotopes for a molecule, and nothing for a graph.
        scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Returns:
        A Split with the totals; without ``output``, a dict of frames of the same library.

    Raises:
        InputError: If a file cannot be read, a part would replace it, or the shares do not add up.

    >>> import pyarrow as pa
    >>> frame = pa.table({"smiles": ["CCN", "NCC.Cl", "CCO"]})
    >>> [part["smiles"].to_pylist() for part in split(frame, parts="a=50,b=50", seed=9).values()]
    [['CCN', 'NCC.Cl'], ['CCO']]
    """
    shares = _shares(parts)
    if output is None and not is_frame(files):
        raise InputError("name an output folder; only a frame is given back as frames")
    if output is not None and (os.fspath(output) == "-" or os.path.isfile(output)):
        raise InputError(f"{os.fspath(output)}: split writes several files, so name a folder")
    frame = Rows(files) if output is None else None
    paths: list[PathName] = [Frame(frame.data)] if frame else as_paths(files)
    keyer = FileKeyer.of(ignore, scheme, jobs, timeout, progress, notice, options)
    bounds, salt = list(accumulate(shares.values()))[:-1], f"{seed}\0".encode()
    names, rejected = list(shares), 0
    counts, positions = dict.fromkeys(names, 0), {name: list[int]() for name in names}
    writers: dict[str, CopyWriter] = {}
    with ExitStack() as stack:
        chunks = stack.enter_context(
            closing(keyer.chunks(paths, derive=None if keyer.words else _loosest_keys))
        )
        for keyed in saving_rejects(chunks, rejects, paths, stack):
            chosen: dict[str, list[int]] = {name: [] for name in names}
            for at, key in enumerate(keyed.keys if keyer.words else keyed.outcome.derived):
                if key is None:
                    rejected += 1
                    continue
                fraction = int.from_bytes(sha256(salt + key).digest()[:8]) / 2**64
                chosen[names[bisect_right(bounds, fraction)]].append(at)
            if output is not None and not writers:
                _make_folder(output, stack)
                for name in names:
                    path = os.path.join(output, name + suffix_of_copy(keyed.source))
                    writers[name] = stack.enter_context(CopyWriter(path, paths, apart=_APART))
            for name, indices in chosen.items():
                counts[name] += len(indices)
                if frame:
                    positions[name] += positions_of(keyed, indices)
                else:
                    writers[name].write(keyed.source, picked(keyed.chunk.texts, indices))
    if frame:
        warn_of_rejects(rejected, rejects, notice)
        return {name: frame.taken(rows) for name, rows in positions.items()}
    return Split(counts, rejected)


def _shares(parts: str | Mapping[str, float]) -> dict[str, float]:
    pairs = (
        list(parts.items())
        if isinstance(parts, Mapping)
        else [tuple(map(str.strip, part.partition("=")[::2])) for part in parts.split(",")]
    )
    try:
        shares = {str(name): float(str(share).removesuffix("%")) for name, share in pairs}
    except ValueError:
        raise InputError(f"--parts is like train=0.8,test=0.2, not {parts!r}") from None
    for name, share in shares.items():
        if not re.fullmatch(r"\w[\w .-]*", name) or not share > 0:
            raise InputError(f"--parts: {name!r} needs a plain name, and a share above 0")
    if len({name.casefold() for name in shares}) < len(pairs):
        raise InputError("--parts has one name twice")
    total = sum(shares.values())
    if not any(math.isclose(total, whole, rel_tol=0.011) for whole in (1, 100)):
        raise InputError(f"the shares of --parts add up to {total:g}, not to 1")
    return {name: share / total for name, share in shares.items()}


def _loosest_keys(scheme: Scheme, pack: Pack) -> list[bytes | None]:
    """Each record's key under the loosest words of its own kind."""
    usual = kind_of(pack.flat) if pack.flat else None
    kinds = {index: kind_of(graph) for index, graph in pack.graphs.items()}
    keys = {kind: scheme.rows(pack, kind.loosest).keys for kind in {usual, *kinds.values()} if kind}
    return [keys[kind][at] if (kind := kinds.get(at, usual)) else None for at in range(len(pack))]


def _make_folder(folder: PathName, stack: ExitStack) -> None:
    """A new folder goes again if nothing comes to be in it."""
    if not os.path.isdir(folder):
        os.makedirs(folder)

        @stack.callback
        def remove_if_empty() -> None:
            with suppress(OSError):
                os.rmdir(folder)
