"""The arguments and flags that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from graphindex.errors import InputError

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
Limit = Annotated[
    list[str] | None, Option(metavar="NAME=N", help="Change a limit, such as vertices=1e9.")
]
Reading = dict[str, Any]  # keywords for ``read`` and ``ingest``


def open_index(db: str, create: bool = False) -> "Repository":
    """The index that ``--db`` names."""
    from graphindex.repository import Repository

    return Repository(db, create=create)


def files_of(repo: "Repository", db: str) -> list[str]:
    """What an output must not replace: the index, and the files that it was filled from."""
    from graphindex.store.location import locate

    return [str(locate(db).path or db), *(source.name for source in repo.stats().sources)]


def _text(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help)


def _reading(
    format: Annotated[str | None, _text("NAME", "The input's format, if not plain to see.")] = None,
    simple: Annotated[
        bool, Option("--simple", help="Drop direction, loops and repeated edges.")
    ] = False,
    directed: Annotated[
        bool | None, Option("--directed/--undirected", help="Override what the file says.")
    ] = None,
    vertex_label: Annotated[
        str | None, _text("NAME,...", "The attributes that are vertex labels, or none.")
    ] = None,
    edge_label: Annotated[
        str | None, _text("NAME,...", "The attributes that are edge labels, or none.")
    ] = None,
    smiles_column: Annotated[str | None, _text("NAME", "The column of structures.")] = None,
    name_column: Annotated[str | None, _text("NAME", "The column or SD field of names.")] = None,
    encoding: Annotated[str | None, _text("NAME", "The input's text encoding.")] = None,
    delimiter: Annotated[str | None, _text("CHAR", "What parts a table's cells.")] = None,
    limit: Limit = None,
) -> Reading:
    return {
        "format": format,
        "simple": simple,
        "directed": directed,
        "vertex_label": _names(vertex_label),
        "edge_label": _names(edge_label),
        "smiles_column": smiles_column,
        "name_column": name_column,
        "encoding": encoding,
        "delimiter": delimiter,
        "limits": limits(limit),
    }


def _names(listed: str | None) -> list[str] | None:
    return None if listed is None else [name.strip() for name in listed.split(",")]


def limits(settings: Limit) -> dict[str, int]:
    """What ``--limit`` asks for."""
    return dict(map(_limit, settings or ()))


def _limit(setting: str) -> tuple[str, int]:
    name, _, number = setting.partition("=")
    try:
        return name.replace("-", "_"), int(float(number.replace(",", "")))
    except (ValueError, OverflowError):
        raise InputError(f"--limit takes NAME=NUMBER, not {setting!r}") from None


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the flags for reading files. It gets them as its ``reading`` argument."""
    flags = inspect.signature(_reading).parameters
    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in [*own, *flags.values()]]

    @wraps(command)
    def with_flags(**given: Any) -> None:
        reading = _reading(**{name: given.pop(name) for name in flags})
        command(reading=reading, **given)

    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_flags
