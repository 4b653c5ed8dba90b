"""Records by key, for many requests at once."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

from graphindex.errors import StoreError
from graphindex.repository import Repository
from graphindex.results import Record
from graphindex.serve.batcher import Shared

Keys = list[str | None]
Found = list[list[Record]]

# Any timeout moves the work out of this process. This one spares a stored graph that is hard.
_CATCH_UP_SECONDS = 3600


class KeyReader:
    """Looks up keys under one choice of words. A transaction costs as much as thirty keys."""

    def __init__(self, repository: Repository, words: tuple[str, ...], read_timeout: float) -> None:
        self._repository, self._words, self._read_timeout = repository, words, read_timeout
        self._thread = ThreadPoolExecutor(1, "graphindex-reader")
        self._reads = Shared(self._read_together)

    async def records(self, keys: Keys) -> Found:
        """The records of each key."""
        try:
            async with asyncio.timeout(self._read_timeout):
                return await self._reads.result(keys)
        except TimeoutError:
            cause = (
                "new entries are still getting their loose keys" if self._words else "it is slow"
            )
            raise StoreError(f"the index has not answered, as {cause}; try again") from None

    async def _read_together(self, lists: list[Keys]) -> list[Found]:
        keys = [key for some in lists for key in some]
        found = iter(await asyncio.wrap_future(self._thread.submit(self._read, keys)))
        return [list(islice(found, len(some))) for some in lists]

    def _read(self, keys: Keys) -> Found:
        # With a timeout, entries that have come since the last read are keyed in a worker.
        return self._repository.lookup_keys(keys, self._words, timeout=_CATCH_UP_SECONDS)
