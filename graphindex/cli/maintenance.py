"""The commands that look after an index."""

from typing import Annotated

from typer import Argument, Exit, Option

from graphindex.cli.index import print_report
from graphindex.cli.options import DEFAULT_DB, Db, Jobs, Json, Timeout, open_index
from graphindex.cli.output import counted, notice, print_json, print_table, progress_bar
from graphindex.cli.read_flags import Limit, limits


def remove(
    record: Annotated[str | None, Argument(help="A record's name or id.")] = None,
    key: Annotated[str | None, Option("--key", help="All records with this key.")] = None,
    source: Annotated[
        str | None, Option(metavar="NAME", help="All that came from this source.")
    ] = None,
    db: Db = DEFAULT_DB,
    json: Json = False,
) -> None:
    """Delete a record, an entry's records or a source."""
    with open_index(db) as repo:
        removed = repo.remove(record, key=key, source=source)
    if json:
        print_json({"removed": removed})
    else:
        print(f"removed {counted(removed, 'record')}")


def retry(
    db: Db = DEFAULT_DB,
    everything: Annotated[bool, Option("--all", help="Every rejected row.")] = False,
    jobs: Jobs = None,
    timeout: Timeout = None,
    limit: Limit = None,
    json: Json = False,
) -> None:
    """Try again the rows that timed out or killed their worker."""
    with open_index(db) as repo, progress_bar() as progress:
        report = repo.retry(
            everything=everything,
            jobs=jobs,
            timeout=timeout,
            limits=limits(limit),
            progress=progress,
        )
    print_report(report, json)


def merge(
    other: Annotated[str, Argument(metavar="PATH_OR_URL", help="The index to copy from.")],
    db: Db = DEFAULT_DB,
    json: Json = False,
) -> None:
    """Copy another index into this one."""
    with open_index(db, create=True) as repo, progress_bar() as progress:
        report = repo.merge(other, progress=progress)
    print_report(report, json)


def verify(db: Db = DEFAULT_DB, jobs: Jobs = None, json: Json = False) -> None:
    """Check every key, tree and labeling. Exit 1 if any is damaged."""
    from graphindex.index.verification import unreadable
    from graphindex.store.database import DamagedError

    try:
        with open_index(db) as repo, progress_bar() as progress:
            found = repo.verify(jobs=jobs, progress=progress)
    except DamagedError as error:  # too much so to be opened
        found = unreadable(error)
    if json:
        print_json({"ok": found.ok, **vars(found)})
    else:
        print_table(["place", "damage"], ([one.place, one.cause] for one in found.problems))
        print_table(["place", "outdated"], ([one.place, one.cause] for one in found.outdated))
        print(
            f"checked {counted(found.entries, 'entry', 'entries')} and "
            f"{counted(found.records, 'record')}: {counted(len(found.problems), 'problem')}"
        )
    if found.outdated:
        records = counted(len(found.outdated), "record is", "records are")
        notice(f"{records} outdated; run `graphindex migrate`")
    if not found.ok:
        raise Exit(1)


def migrate(
    db: Db = DEFAULT_DB,
    scheme: Annotated[
        str | None, Option("--scheme", metavar="NAME", help="Re-key every record with this scheme.")
    ] = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Upgrade an older index and correct its outdated records, or change its scheme."""
    from graphindex.repository import Repository

    with progress_bar() as progress:
        done = Repository.migrate(db, scheme=scheme, jobs=jobs, timeout=timeout, progress=progress)
    if json:
        print_json(done)
    elif done.upgraded or done.rekeyed or done.rejected:
        upgraded = "upgraded the tables; " if done.upgraded else ""
        print(f"{upgraded}re-keyed {counted(done.rekeyed, 'record')}; {done.rejected:,} rejected")
    else:
        print("the index is up to date")


COMMANDS = [remove, retry, merge, verify, migrate]
