"""Derives the looser keys of an index's entries, the first time that they are asked for."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial

from graphindex.canon import pack_certificates
from graphindex.errors import StoreError
from graphindex.index.handle import Index
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying
from graphindex.results import OnProgress, Progress, Record
from graphindex.store.classes import first_records
from graphindex.store.database import ReadOnlyError
from graphindex.store.loose_keys import (
    Loosening,
    begin_deriving,
    census,
    derived_up_to,
    entries_made,
    keep_loose_keys,
)
from graphindex.store.scans import entries_to_loosen


def catch_up(
    index: Index, loosening: Loosening, workforce: Workforce, progress: OnProgress = None
) -> list[Record]:
    """Gives each entry its loose key: in the index, or in ``loosening`` if that is read-only.

    Each page is committed on its own, so a killed run loses little. Returns a record of each entry
    that ran out of time now; ``loosening`` remembers those, and does not try them again.
    """
    database, words = index.database, loosening.name
    if not words:
        return []
    with database.read() as transaction:
        start, last = derived_up_to(transaction, loosening), entries_made(transaction)
        if last <= start:
            return []
        now = census(transaction, start)
    if now == loosening.census:
        return []
    try:
        last, can_keep = database.write(partial(begin_deriving, words=words), alone=True), True
    except ReadOnlyError:
        can_keep = False

    def keep(keys: dict[int, bytes], reached: int) -> None:
        if not can_keep:
            return loosening.remember(keys)
        complete = min([reached, *(entry - 1 for entry in loosening.set_aside)])
        database.write(partial(keep_loose_keys, words=words, keys=keys, complete_up_to=complete))

    done, slow = 0, []
    with closing(workforce.run(_tasks(index, loosening, start, last))) as results:
        for ids, outcome in results:
            for at, cause in outcome.errors.items():
                if at not in outcome.retryable or workforce.timeout is None:
                    raise StoreError(
                        f"{index.location}: an entry has no key under --ignore {words}: {cause}; "
                        "run `graphindex verify`"
                    )
                slow.append(ids[at])
            loosening.set_aside.update(slow)
            keep({id: key for id, key in zip(ids, outcome.keys, strict=True) if key}, ids[-1])
            done += len(ids)
            if progress:
                fraction = (ids[-1] - start) / (last - start)
                progress(Progress(f"keys under --ignore {words}", done, fraction))
    keep({}, last)
    if loosening.set_aside or not can_keep:
        loosening.census = now
    with database.read() as transaction:
        return first_records(transaction, slow)


def left_out(record: Record, loosening: Loosening) -> str:
    """What to tell of a record whose entry ran out of time."""
    return (
        f"{record.name} ({record.id}) ran out of time under --ignore {loosening.name}, and is left "
        "out of the answers; a longer --timeout brings it in"
    )


def _tasks(
    index: Index, loosening: Loosening, after: int, last: int
) -> Iterator[tuple[list[int], Keying]]:
    while True:
        with index.database.read() as transaction:
            page = entries_to_loosen(transaction, loosening.name, after, last)
        if not page:
            return
        after = page[-1].id
        certificates = {
            id: certificate
            for id, certificate, _ in page
            if id not in loosening.unkept and id not in loosening.set_aside
        }
        if certificates:
            records = list(certificates.values())
            yield (
                list(certificates),
                Keying(index.scheme, pack_certificates, records, loosening.words),
            )
