"""The one route: records become a pack, and a Scheme turns the pack into rows.

It is the same for files, objects and stored entries, in this process, in a worker and on a cluster.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, fields, replace
from functools import partial
from typing import Any, NamedTuple, Self

from graphindex import formats
from graphindex.canon import Rows, Scheme
from graphindex.formats import NO_LIMITS, Layout, Limits
from graphindex.model.packs import Pack

Reader = Callable[[list[Any]], Pack]


def reader_of(layout: Layout, limits: Limits = NO_LIMITS) -> Reader:
    """The reader of the texts of a source."""
    return partial(formats.parse, layout, limits=limits)


@dataclass
class Outcome(Rows):
    """A Scheme's rows, and what else is known of each record."""

    names: list[str] = field(default_factory=list)  # "" where the record has none
    retryable: dict[int, bool] = field(default_factory=dict)  # errors that may not recur
    properties: list[Any] = field(default_factory=list)  # the rest as the task asks for them
    texts: list[Any] = field(default_factory=list)
    loose_keys: list[bytes | None] = field(default_factory=list)
    derived: list[Any] = field(default_factory=list)


@dataclass(frozen=True)
class Keying:
    """Some records, and how to key them."""

    scheme: Scheme
    read: Reader
    records: list[Any]  # texts, certificates or objects: whatever ``read`` takes
    ignore: tuple[str, ...] = ()
    stored: bool = False
    # What the consumer wants made of each record's properties and of the texts, by the worker.
    keep_properties: Callable[[dict[str, Any]], Any] | None = None
    keep_texts: Callable[[list[Any]], list[Any]] | None = None
    also_ignoring: tuple[str, ...] = ()  # asks for a second, looser key of each record
    derive: Callable[[Scheme, Pack], list[Any]] | None = None  # anything else, for each record
    needs_keys: bool = True  # False for a task that wants only what is derived

    def __len__(self) -> int:
        return len(self.records)

    def part(self, start: int, stop: int) -> Self:
        return replace(self, records=self.records[start:stop])

    def run(self) -> Outcome:
        return self._outcome(self.read(self.records))

    def failed(self, reason: str) -> Outcome:
        return replace(self._outcome(Pack([""], errors={0: reason})), retryable={0: True})

    def join(self, parts: list[Outcome]) -> Outcome:
        whole = Outcome([])
        for part in parts:
            offset = len(whole.keys)
            for name in (one.name for one in fields(Outcome)):
                gathered, more = getattr(whole, name), getattr(part, name)
                if isinstance(more, dict):
                    gathered.update({offset + index: value for index, value in more.items()})
                else:
                    gathered.extend(more)
        return whole

    def _outcome(self, pack: Pack) -> Outcome:
        if self.needs_keys:
            rows = self.scheme.rows(pack, self.ignore, self.stored)
        else:
            rows = Rows([None] * len(pack), dict(pack.errors))
        outcome = Outcome(**vars(rows), names=pack.names)
        if self.keep_properties and pack.properties:
            outcome.properties = list(map(self.keep_properties, pack.properties))
        elif self.keep_properties:
            outcome.properties = [self.keep_properties({})] * len(pack)
        if self.keep_texts:
            outcome.texts = self.keep_texts(self.records)
        if self.also_ignoring:
            outcome.loose_keys = self.scheme.rows(pack, self.also_ignoring).keys
        if self.derive:
            outcome.derived = self.derive(self.scheme, pack)
        return outcome


class Failure(NamedTuple):
    """The result for an item that ran out of time or killed its worker."""

    reason: str


@dataclass(frozen=True)
class EachItem:
    """Any other work that gives one result for each item, independently of the others."""

    scheme: Scheme
    work: Callable[[Scheme, list[Any]], list[Any]]
    items: list[Any]

    def __len__(self) -> int:
        return len(self.items)

    def part(self, start: int, stop: int) -> Self:
        return replace(self, items=self.items[start:stop])

    def run(self) -> list[Any]:
        return self.work(self.scheme, self.items)

    def failed(self, reason: str) -> list[Any]:
        return [Failure(reason)]

    def join(self, parts: list[list[Any]]) -> list[Any]:
        return [result for part in parts for result in part]
