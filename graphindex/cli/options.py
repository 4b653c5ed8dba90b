"""The arguments and flags that several commands share."""

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from graphindex.cli.output import notice
from graphindex.errors import InputError

if TYPE_CHECKING:
    from graphindex.repository import Repository

DEFAULT_DB = "graphindex.db"


def advise_on_words(words: list[str] | None) -> list[str]:
    """The callback of a flag that takes ignore words."""
    if words:
        from graphindex.kinds import advice_on

        for advice in advice_on(words):
            notice(advice)
    return words or []  # Typer before 0.19 fails on None


Db = Annotated[
    str,
    Option("--db", envvar="GRAPHINDEX_DB", metavar="PATH_OR_URL", help="The index."),
]
Json = Annotated[bool, Option("--json", help="Print JSON, for programs.")]
Subject = Annotated[
    str,
    Argument(
        metavar="GRAPH",
        help="A stored record's name, id or key; or a SMILES, or a file with one record.",
    ),
]
Output = Annotated[str, Option("--output", "-o", metavar="FILE", help="- is stdout.")]
Files = Annotated[
    list[str], Argument(metavar="FILE...", help="Files, folders or archives; - is stdin.")
]
Ignore = Annotated[
    list[str] | None,
    Option(
        metavar="WHAT,...",
        callback=advise_on_words,
        help="Match more loosely. Molecules: parent (counterions and charges), prototropy, stereo, "
        "isotopes, metals, frame (of a polymer), and the older salts and tautomers. Reactions "
        "also: agents, stoichiometry, direction. Graphs: vertex-labels, edge-labels, direction.",
    ),
]
Scheme = Annotated[
    str | None,
    Option(
        "--scheme",
        metavar="NAME",
        help="dvicl-1, or dvicl-traces-1 for hard graphs. An index keeps the one it was made with.",
    ),
]
Tolerance = Annotated[
    float, Option(min=0, metavar="SPREAD", help="Numbers this far apart still agree.")
]
Decimal = Annotated[
    str | None,
    Option("--decimal", metavar="MARK", help="point or comma, if the file leaves 1,234 open."),
]
Add = Annotated[
    list[str] | None,
    Option(
        "--add",
        metavar="COLUMN,...",
        help="Add key, copies (both under --ignore), parent, canonical, vertices, edges, order or "
        "orbits.",
    ),
]
Rejects = Annotated[
    str | None, Option("--rejects", metavar="FILE", help="Copy the unreadable rows to this file.")
]
Jobs = Annotated[
    int | None, Option("--jobs", "-j", min=1, metavar="N", help="Processes; by default all cores.")
]
Timeout = Annotated[
    float | None, Option(metavar="SECONDS", help="Reject a record that takes longer than this.")
]


def open_index(db: str, create: bool = False, scheme: Scheme = None) -> "Repository":
    """The index that ``--db`` names."""
    from graphindex.repository import Repository

    return Repository(db, create=create, scheme=scheme)


def columns(listed: list[str] | None) -> list[str]:
    """The columns of a flag that takes them with commas, and may be given again."""
    from graphindex.model.cells import column_names

    return [name for names in listed or () for name in column_names(names)]


def check_json(json: bool, output: str) -> None:
    """Raises if both the JSON and the output are to go to stdout."""
    if json and output == "-":
        raise InputError("--json and -o - cannot share stdout")
