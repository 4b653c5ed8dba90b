"""Derives the loose keys and InChIKeys of an index's entries, on first use."""

from collections.abc import Iterator
from contextlib import closing
from functools import cache, partial
from typing import Any

from graphindex.canon import pack_certificates
from graphindex.errors import StoreError
from graphindex.index import inchikeys
from graphindex.index.handle import Index
from graphindex.kinds import kind_of_certificate
from graphindex.pipeline.pool import Task, Workforce
from graphindex.pipeline.tasks import EachItem, Failure, Keying, Outcome
from graphindex.results import OnProgress, Progress, Record
from graphindex.store.classes import first_records, first_texts, keys_of_entries
from graphindex.store.database import ReadOnlyError
from graphindex.store.loose_keys import (
    INCHIKEYS,
    Loosening,
    begin_deriving,
    census,
    derived_up_to,
    entries_made,
    keep_loose_keys,
)
from graphindex.store.scans import entries_to_loosen
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_layout, salvaged

_INCHIKEYS_AT_ONCE = 1024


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

    kept_up_to = start

    def keep(keys: dict[int, list[bytes]], exact: dict[int, bytes], reached: int) -> None:
        nonlocal kept_up_to
        # Resonance forms are one entry, but may have different InChIKeys: see ``INCHIKEYS``.
        first, *further = (
            {id: some[at] for id, some in keys.items() if at < len(some)}
            for at in range(max([1, *map(len, keys.values())]))
        )
        if not can_keep:
            for layer in first, *further:
                loosening.remember(layer)
            return
        complete = min([reached, *(entry - 1 for entry in loosening.set_aside)])

        def work(transaction: Transaction) -> int:
            # A standby that takes over may lack the last commits, and give their ids out again.
            now = keys_of_entries(transaction, list(exact), Loosening(()))
            if derived_up_to(transaction, loosening) < kept_up_to or now.items() - exact.items():
                raise StoreError(f"{index.location}: the index has lost commits; ask again")
            for number, layer in enumerate(further, 2):
                keep_loose_keys(transaction, f"{words} {number}", layer)
            keep_loose_keys(transaction, words, first, min(complete, entries_made(transaction)))
            return derived_up_to(transaction, loosening)

        kept_up_to = database.write(work)

    done, slow = 0, []
    with closing(workforce.run(_tasks(index, loosening, start, last))) as results:
        for exact, result in results:
            ids = list(exact)
            outcome = result if isinstance(result, Outcome) else Outcome([])
            for at, cause in outcome.errors.items():
                if at not in outcome.retryable or workforce.timeout is None:
                    raise StoreError(
                        f"{index.location}: an entry has no key under --ignore {words}: {cause}; "
                        "run `graphindex verify`"
                    )
                slow.append(ids[at])
            loosening.set_aside.update(slow)
            keep(dict(zip(ids, _keys_in(result), strict=True)), exact, ids[-1])
            done += len(ids)
            if progress:
                fraction = (ids[-1] - start) / (last - start)
                progress(Progress(_subject(loosening), done, fraction))
    keep({}, {}, last)
    if loosening.set_aside or not can_keep:
        loosening.census = now
    with database.read() as transaction:
        return first_records(transaction, slow)


def left_out(record: Record, loosening: Loosening) -> str:
    """What to tell of a record whose entry ran out of time."""
    return (
        f"{record.name} ({record.id}) ran out of time for its {_subject(loosening)}, and is left "
        "out of the answers; a longer --timeout brings it in"
    )


def _subject(loosening: Loosening) -> str:
    return "InChIKeys" if loosening.words == INCHIKEYS else f"keys under --ignore {loosening.name}"


def _keys_in(result: Outcome | list[Any]) -> list[list[bytes]]:
    """Each entry's keys. One that crashes the InChI library has none, like one that it refuses."""
    if isinstance(result, Outcome):
        return [[key] if key else [] for key in result.keys]
    return [[] if isinstance(keys, Failure) else keys for keys in result]


def _tasks(
    index: Index, loosening: Loosening, after: int, last: int
) -> Iterator[tuple[dict[int, bytes], Task[Any]]]:
    """Each task comes after the exact keys of its entries."""
    while True:
        with index.database.read() as transaction:
            page = entries_to_loosen(transaction, loosening.name, after, last)
        if not page:
            return
        after = page[-1].id
        certificates = {
            id: certificate
            for id, _, certificate, _ in page
            if id not in loosening.unkept and id not in loosening.set_aside
        }
        keys = {row.id: row.key for row in page if row.id in certificates}
        if loosening.words == INCHIKEYS:
            yield from _inchikey_tasks(index, certificates, keys)
        elif certificates:
            records = list(certificates.values())
            task = Keying(index.scheme, pack_certificates, records, loosening.words)
            yield keys, task


def _inchikey_tasks(
    index: Index, certificates: dict[int, bytes], keys: dict[int, bytes]
) -> Iterator[tuple[dict[int, bytes], Task[Any]]]:
    """An InChI needs the bond orders, which only the text of a record has."""
    ids = [id for id, one in certificates.items() if kind_of_certificate(one).has_inchikeys]
    for start in range(0, len(ids), _INCHIKEYS_AT_ONCE):
        with index.database.read() as transaction:
            texts = first_texts(transaction, ids[start : start + _INCHIKEYS_AT_ONCE])
        load = cache(load_layout)
        if some := sorted(texts):
            records = [[(load(how), salvaged(text)[0]) for how, text in texts[id]] for id in some]
            yield (
                {id: keys[id] for id in some},
                EachItem(index.scheme, inchikeys.of_entries, records),
            )
