"""The flags that say how to read files."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option

from graphindex.errors import InputError

Limit = Annotated[
    list[str] | None, Option(metavar="NAME=N", help="Change a limit, such as vertices=1e9.")
]
Reading = dict[str, Any]  # keywords for ``read`` and ``ingest``


def _text(metavar: str, help: str) -> Any:
    return Option(metavar=metavar, help=help)


def _reading(
    format: Annotated[
        str | None, _text("NAME", "The input's format, if its name and content do not show it.")
    ] = None,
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
    delimiter: Annotated[str | None, _text("CHAR", "The column delimiter.")] = None,
    header: Annotated[
        bool | None,
        Option("--header/--no-header", help="Whether the first row is a header or counts."),
    ] = None,
    bipartite: Annotated[
        bool, Option("--bipartite", help="Read rows and columns as different vertices.")
    ] = False,
    atom_maps: Annotated[
        bool, Option("--atom-maps", help="Count a reaction's atom mapping, though not its numbers.")
    ] = False,
    chiral_flag: Annotated[
        bool,
        Option("--chiral-flag", help="Read a chiral flag of 0, and CXSMILES r, as a racemate."),
    ] = False,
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
        "header": header,
        "bipartite": bipartite,
        "atom_maps": atom_maps,
        "chiral_flag": chiral_flag,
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
    own = [p for p in inspect.signature(command).parameters.values() if p.name != "reading"]
    # A command's own --format is that of its output, so the input's becomes --input-format.
    taken = {p.name for p in own}
    flags = {
        name: p.replace(name=f"input_{name}") if name in taken else p
        for name, p in inspect.signature(_reading).parameters.items()
    }
    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in [*own, *flags.values()]]

    @wraps(command)
    def with_flags(**given: Any) -> None:
        reading = _reading(**{name: given.pop(flag.name) for name, flag in flags.items()})
        command(reading=reading, **given)

    with_flags.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_flags.__annotations__ = {p.name: p.annotation for p in parameters}
    return with_flags
