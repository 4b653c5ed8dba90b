"""The arguments and flags that several commands share."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

if TYPE_CHECKING:
    from graphindex.repository import Repository

DEFAULT_DB = "graphindex.db"

Db = Annotated[
    str,
    Option("--db", envvar="GRAPHINDEX_DB", metavar="PATH_OR_URL", help="The index."),
]
Json = Annotated[bool, Option("--json", help="Print JSON, for programs.")]
Name = Annotated[str, Argument(metavar="NAME_OR_KEY", help="A record's name or id, or a key.")]
Output = Annotated[str, Option("--output", "-o", metavar="FILE", help="- is stdout.")]
Files = Annotated[
    list[str], Argument(metavar="FILE...", help="Files, folders or archives; - is stdin.")
]
Ignore = Annotated[
    list[str] | None,
    Option(
        metavar="WHAT,...",
        help="Match more loosely: stereo, isotopes, tautomers, salts, vertex-labels, "
        "edge-labels, direction.",
    ),
]
Jobs = Annotated[
    int | None, Option("--jobs", "-j", min=1, metavar="N", help="Processes; by default all cores.")
]
Timeout = Annotated[
    float | None, Option(metavar="SECONDS", help="Reject a record that takes longer than this.")
]


def open_index(db: str, create: bool = False) -> "Repository":
    """The index that ``--db`` names."""
    from graphindex.repository import Repository

    return Repository(db, create=create)


def files_of(repo: "Repository", db: str) -> list[str]:
    """What an output must not replace: the index, and the files that it was filled from."""
    from graphindex.store.location import locate

    return [str(locate(db).path or db), *(source.name for source in repo.stats().sources)]
