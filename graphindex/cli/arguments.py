"""What an argument stands for: a SMILES, a file, or a stored record."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from graphindex.cli.options import Ignore, Scheme, open_index
from graphindex.cli.output import notice
from graphindex.cli.read_flags import Reading
from graphindex.errors import InputError, NotFoundError

if TYPE_CHECKING:
    from graphindex.formats import Item
    from graphindex.formats.values import ValueReader
    from graphindex.graph import Graph
    from graphindex.repository import Repository
    from graphindex.results import Record
    from graphindex.symmetry import Symmetry


def is_file(argument: str) -> bool:
    """Whether there is something to read under that name."""
    return argument == "-" or os.path.exists(argument)


def value_reader(reading: Reading) -> "ValueReader":
    """The reader of arguments. Only graph6 needs --format, which may be meant for a file."""
    from graphindex.formats import registry
    from graphindex.formats.values import ValueReader

    format = reading.get("format") and registry.format_name(reading["format"])
    format = format if format in ("graph6", "sparse6", "digraph6") else None
    return ValueReader.taking({**reading, "format": format})


def neither(argument: str, error: object, or_record: bool) -> str:
    """Why an argument stands for nothing, given what is wrong with it as a SMILES."""
    from graphindex.pipeline.file_keys import is_path

    if is_path(argument):
        return f"{argument}: No such file or directory"
    kinds = "a file, a valid SMILES or a record's name" if or_record else "a file or a valid SMILES"
    return f"{argument!r} is not {kinds} ({error})"


def given_item(argument: str, reading: Reading, or_record: bool = False) -> "Item":
    """The one record of a file, or a SMILES."""
    from graphindex.formats import Item, read_options
    from graphindex.pipeline.file_keys import only_record

    if is_file(argument):
        return only_record(argument, read_options(**reading), notice)
    try:
        return Item(argument, value_reader(reading).graph(argument), {})
    except InputError as error:
        raise InputError(neither(argument, error, or_record)) from None


@dataclass
class Target:
    """The graph that a symmetry command is about: a stored record, or else an item."""

    stored: "tuple[Repository, Record] | None"
    item: "Item | None"
    ignore: Ignore
    scheme: Scheme
    inputs: list[str]  # what an output must not replace

    @property
    def name(self) -> str:
        return self.stored[1].name if self.stored else self._item.name

    @cached_property
    def graph(self) -> "Graph":
        return self.stored[0].graph(self.stored[1]) if self.stored else self._item.graph

    @cached_property
    def symmetry(self) -> "Symmetry":
        from graphindex.canonical import canonize

        if self.stored and not self.ignore:
            return self.stored[0].symmetry(self.stored[1])
        return canonize(self.graph, self.ignore or (), self.scheme).symmetry

    @property
    def _item(self) -> "Item":
        assert self.item is not None
        return self.item


@contextmanager
def target(
    argument: str, db: str, reading: Reading, ignore: Ignore, scheme: Scheme
) -> Iterator[Target]:
    """A record's name or id wins; then come a file, a SMILES, and last the start of a key."""
    from graphindex.pipeline.places import is_index

    if not (os.path.exists(db) or is_index(db)):
        try:
            item = given_item(argument, reading)
        except InputError as error:
            hint = "" if is_file(argument) else f"; nor a record, as {db}: there is no such index"
            raise InputError(f"{error}{hint}") from None
        yield Target(None, item, ignore, scheme, [argument])
        return
    with open_index(db) as repo:
        found, inputs = _in_or_beside(repo, argument, reading), [*repo._files(), argument]
        if isinstance(found, tuple):
            if scheme not in (None, repo.scheme):
                open_index(db, scheme=scheme)  # which says how to change an index's scheme
            yield Target(found, None, ignore, repo.scheme, inputs)
        else:
            yield Target(None, found, ignore, scheme or repo.scheme, inputs)


def _in_or_beside(
    repo: "Repository", argument: str, reading: Reading
) -> "tuple[Repository, Record] | Item":
    registration = None
    with suppress(NotFoundError):
        registration = repo.registration(argument)
    if registration:
        if registration.replaced_by:
            notice(f"{argument} is superseded by {registration.replaced_by}")
        return repo, repo.find(argument)
    if argument.startswith("@") or next(repo.records(name=argument), None):
        with suppress(NotFoundError):
            return repo, repo.find(argument)
    try:
        return given_item(argument, reading, or_record=True)
    except InputError as error:
        if is_file(argument):
            raise
        with suppress(NotFoundError):
            return repo, repo.find(argument)
        raise NotFoundError(str(error)) from None
