"""The indexes and files that data is checked against."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from graphindex.errors import InputError, SchemeError
from graphindex.formats.frames import is_frame
from graphindex.pipeline.file_keys import File, PathName, as_paths
from graphindex.pipeline.places import is_index

if TYPE_CHECKING:
    from graphindex.repository import Repository


def indexes_and_files(
    against: Any, scheme: str | None, stack: ExitStack
) -> tuple[list[Repository], list[PathName], str | None]:
    """The indexes among ``against``, opened; the rest of it; and the scheme that all must have."""
    given = as_paths(against if isinstance(against, Iterable) or is_frame(against) else [against])
    indexes = []
    for place in filter(is_index, given):
        from graphindex.repository import Repository

        repo: Any = place
        if not isinstance(repo, Repository):
            repo = stack.enter_context(Repository(place, create=False, scheme=scheme))
        if scheme not in (None, repo.scheme):
            raise SchemeError(f"{repo} has the scheme {repo.scheme!r}, not {scheme!r}")
        scheme = repo.scheme
        indexes.append(repo)
    return indexes, [one for one in given if not is_index(one)], scheme


@contextmanager
def temporary_index(files: Any, scheme: str | None, **ingest: Any) -> Iterator[Repository]:
    """The files in an index on disk, so that their records need not fit in memory."""
    from graphindex.repository import Repository

    with Repository(":memory:", scheme=scheme) as repo:
        paths = [File(path) if isinstance(path, str) else path for path in as_paths(files)]
        done = repo.ingest(paths, **ingest)
        if done.rejected and not done.records:
            raise InputError("no record could be read")
        yield repo
