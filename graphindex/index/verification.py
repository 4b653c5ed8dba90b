"""Checks every entry, record and permanent id of an index against what it was made from."""

from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, Self

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.index.checks import check_entries, check_records
from graphindex.index.outdated import find_outdated
from graphindex.index.registered_keys import check_registrations
from graphindex.pipeline.pool import Workforce
from graphindex.results import OnProgress, Problem, Progress, Verification
from graphindex.store import scans
from graphindex.store.database import DamagedError, Database
from graphindex.store.queries import count, public_id
from graphindex.store.schema import entries, records


def verify(
    database: Database, scheme: Scheme, workforce: Workforce, progress: OnProgress
) -> Verification:
    """All the damage in one snapshot of the index, or that the engine cannot read it through."""
    problems: list[Problem] = []
    try:
        return _verify(database, scheme, workforce, progress, problems)
    except DamagedError as error:
        problems += unreadable(error).problems
    return Verification(0, 0, problems)


def unreadable(error: DamagedError) -> Verification:
    """The verdict on an index that the engine cannot read."""
    return Verification(0, 0, [Problem("database", str(error))])


def _verify(
    database: Database,
    scheme: Scheme,
    workforce: Workforce,
    progress: OnProgress,
    problems: list[Problem],
) -> Verification:
    with database.read() as transaction:
        problems.extend(scans.broken_references(transaction))
        totals = count(transaction, entries), count(transaction, records)
        of_entries = (
            Audit(scheme, check_entries, [(f"entry {row.key.hex()}", row) for row in page])
            for page in scans.entries_to_verify(transaction)
        )
        of_records = (
            Audit(
                scheme,
                partial(check_records, page.layout),
                [(f"record {public_id(row.id)}", row) for row in page.rows],
            )
            for page in scans.records_to_verify(transaction)
        )
        tasks = ((len(audit), audit) for audit in chain(of_entries, of_records))
        done = 0
        with closing(workforce.run(tasks)) as results:
            for size, found in results:
                problems += found
                done += size
                if progress:
                    progress(Progress("entries and records", done, done / sum(totals)))
        damaged_ids, outdated_ids = check_registrations(transaction, scheme, workforce)
    outdated = () if _is_unsound(problems) else tuple(find_outdated(database, scheme, workforce))
    # Such a record's labeling fits what was made of its text then, not what is made of it now.
    excused = {one.place for one in outdated}
    damaged = [one for one in problems if one.place not in excused]
    return Verification(*totals, damaged + damaged_ids, (*outdated, *outdated_ids))


def _is_unsound(problems: list[Problem]) -> bool:
    """Whether more is wrong than single records, so that none can be called merely outdated."""
    return any(one.place == "database" or one.cause.endswith("is missing") for one in problems)


@dataclass(frozen=True)
class Audit:
    """Rows to check. Each comes after the name of its place."""

    scheme: Scheme
    check: Callable[[Scheme, list[Any]], Iterator[str]]
    rows: list[tuple[str, Any]]

    def __len__(self) -> int:
        return len(self.rows)

    def part(self, start: int, stop: int) -> Self:
        return replace(self, rows=self.rows[start:stop])

    def run(self) -> list[Problem]:
        """Checks all rows at once, and then each half of them if something is wrong."""
        causes, half = self._causes(), len(self) // 2
        if causes and half:
            return self.part(0, half).run() + self.part(half, len(self)).run()
        return [Problem(self.rows[0][0], cause) for cause in causes]

    def _causes(self) -> list[str]:
        causes: list[str] = []
        try:
            causes += self.check(self.scheme, [row for _, row in self.rows])
        except InputError as error:
            causes.append(str(error))
        except (LookupError, TypeError, AttributeError) as error:  # as from a damaged layout
            causes.append(f"it cannot be read ({error!r})")
        return causes

    def failed(self, reason: str) -> list[Problem]:
        return [Problem(self.rows[0][0], f"its check {reason}")]

    def join(self, parts: list[list[Problem]]) -> list[Problem]:
        return list(chain.from_iterable(parts))
