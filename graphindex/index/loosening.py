"""Derives the looser keys of an index's entries, the first time that they are asked for."""

from collections.abc import Iterator
from contextlib import closing
from functools import partial

from graphindex.canon import Scheme, pack_certificates
from graphindex.errors import StoreError
from graphindex.keying.pool import Workforce
from graphindex.keying.tasks import Keying
from graphindex.store.classes import (
    Loosening,
    begin_deriving,
    census,
    derived_up_to,
    keep_loose_keys,
)
from graphindex.store.database import Database, ReadOnlyError
from graphindex.store.inserting import entries_made
from graphindex.store.scanning import entries_between


def catch_up(database: Database, scheme: Scheme, loosening: Loosening) -> None:
    """Gives each entry its loose key: in the index, or in ``loosening`` if that is read-only."""
    with database.read() as transaction:
        after, last = derived_up_to(transaction, loosening), entries_made(transaction)
        if last <= after:
            return
        now = census(transaction, after)
    if now == loosening.census:
        return
    try:
        last = database.write(partial(begin_deriving, loosening=loosening), alone=True)
        can_keep = True
    except ReadOnlyError:
        can_keep = False

    def tasks(after: int) -> Iterator[tuple[list[int], Keying]]:
        while True:
            with database.read() as transaction:
                page = entries_between(transaction, after, last)
            if not page:
                return
            after = page[-1].id
            if page := [row for row in page if can_keep or row.id not in loosening.unkept]:
                certificates = [row.certificate for row in page]
                task = Keying(scheme, pack_certificates, certificates, loosening.words)
                yield [row.id for row in page], task

    with closing(Workforce().run(tasks(after))) as results:
        for ids, outcome in results:
            for cause in outcome.errors.values():
                raise StoreError(f"{database.location}: {cause}; run `graphindex verify`")
            keys = dict(zip(ids, filter(None, outcome.keys), strict=True))
            if can_keep:
                database.write(partial(keep_loose_keys, loosening=loosening, keys=keys))
            else:
                loosening.remember(keys)
    if not can_keep:
        loosening.census = now
