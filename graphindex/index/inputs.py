"""What ``add`` and ``ingest`` are given: paths, or values."""

import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats import Item, objects
from graphindex.model.graph import Graph
from graphindex.pipeline.file_keys import PathName, is_path
from graphindex.store.values import dump_properties


class Given(NamedTuple):
    """An object, ready to be keyed and stored."""

    text: bytes
    name: str
    properties: str | None


def given(value: Any, name: Any = None, properties: Mapping[str, Any] | None = None) -> Given:
    """A Graph, SMILES or Item. What is wrong with it shows when its text is parsed."""
    if isinstance(value, Item):
        name = value.name if name is None else name
        value, properties = value.graph, value.properties if properties is None else properties
    name = "" if name is None else str(name)
    try:
        return Given(objects.text_of(value), name, dump_properties(properties))
    except InputError as error:
        return Given(objects.unusable(str(error)), name, None)


def paths_or_objects(data: Any) -> list[PathName] | Iterator[Any]:
    """The paths that ``data`` is or holds, or else its objects. The first value decides."""
    if isinstance(data, str | os.PathLike):
        return _existing([data])
    if isinstance(data, Graph | Item):
        return iter([data])
    # Iterating over a frame or a NetworkX graph would give its column names or its vertices.
    is_whole = (
        isinstance(data, bytes | Mapping) or hasattr(data, "columns") or hasattr(data, "edges")
    )
    if is_whole or not isinstance(data, Iterable):
        raise InputError(
            f"cannot ingest a {type(data).__name__}: give a path, or a list or column of paths, "
            "Graphs, Items or SMILES"
        )
    rest = iter(data)
    first = list(islice(rest, 1))
    return _existing([*first, *rest]) if first and is_path(first[0]) else chain(first, rest)


def _existing(paths: list[Any]) -> list[PathName]:
    for path in paths:  # now, so that a slip in the last name does not end a long run
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a {type(path).__name__} is among the paths; ingest it apart")
        if not os.fspath(path):
            raise InputError("an input's path is empty")
        if os.fspath(path) != "-" and not os.access(path, os.R_OK):
            cause = "Permission denied" if os.path.exists(path) else "No such file or directory"
            raise InputError(f"{os.fspath(path)}: {cause}")
    return paths
