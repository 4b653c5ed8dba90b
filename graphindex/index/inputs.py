"""What ``add`` and ``ingest`` are given: paths, or values."""

import os
from collections.abc import Iterator, Mapping
from itertools import chain, islice
from typing import Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats import Item, objects
from graphindex.formats.frames import Frame, is_frame
from graphindex.formats.values import ValueReader, is_value, values_of
from graphindex.pipeline.file_keys import PathName, as_paths, is_path
from graphindex.store.values import dump_properties

_ANY_FORMAT = ValueReader()


class Given(NamedTuple):
    """An object, ready to be keyed and stored."""

    text: bytes
    name: str
    properties: str | None


def given(
    value: Any,
    name: Any = None,
    properties: Mapping[str, Any] | None = None,
    reader: ValueReader = _ANY_FORMAT,
) -> Given:
    """A value or an Item. What is wrong with it shows when its text is parsed."""
    if isinstance(value, Given):
        return value
    if isinstance(value, Item):
        name = value.name if name is None else name
        properties = value.properties if properties is None else properties
    name = "" if name is None else str(name)
    try:
        return Given(objects.text_of(value, reader), name, dump_properties(properties))
    except InputError as error:
        return Given(objects.unusable(str(error)), name, None)


def paths_or_objects(data: Any) -> list[PathName] | Iterator[Any]:
    """The paths that ``data`` is or holds, or else its values. The first one decides."""
    if isinstance(data, str | os.PathLike) or is_frame(data):
        return _existing(as_paths(data))
    if is_value(data) and not isinstance(data, bytes):
        return iter([data])
    try:
        rest = values_of(data)
    except InputError:
        raise InputError(
            f"cannot ingest a {type(data).__name__}: give a path or a frame, or a list or column "
            "of paths, Items or structures"
        ) from None
    first = list(islice(rest, 1))
    if first and (is_frame(first[0]) or is_path(first[0])):
        return _existing(as_paths([*first, *rest]))
    return chain(first, rest)


def _existing(paths: list[Any]) -> list[PathName]:
    for path in paths:  # now, so that a mistake in the last name does not end a long run
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"a {type(path).__name__} is among the paths; ingest it apart")
        if not os.fspath(path):
            raise InputError("an input's path is empty")
        if os.fspath(path) != "-" and not isinstance(path, Frame) and not os.access(path, os.R_OK):
            cause = "Permission denied" if os.path.exists(path) else "No such file or directory"
            raise InputError(f"{os.fspath(path)}: {cause}")
    return paths
