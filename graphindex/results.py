"""What a Repository answers with. Lists of these go straight into a pandas or Polars DataFrame."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, fields
from itertools import islice
from typing import Any, Protocol

from graphindex.errors import NotFoundError
from graphindex.model.graph import Graph


@dataclass(frozen=True)
class Record:
    """One occurrence of a graph.

    >>> from graphindex.repository import Repository
    >>> record = Repository(":memory:").add("CCO", "ethanol", {"bp": 78})
    >>> record.id, record.name, record.source, record.properties
    ('@1:1', 'ethanol', 'added', {'bp': 78})
    """

    id: str  # "@SOURCE:POSITION"; picks this record wherever a name is taken
    key: str
    name: str
    source: str
    position: int  # in its source, from 1
    line: int | None  # where it starts in its file
    properties: dict[str, Any] = field(hash=False)
    permanent_id: str | None = field(default=None, compare=False)  # if its structure is registered

    @property
    def new(self) -> bool | None:
        """From ``add``, whether the index did not have the structure before; otherwise None."""
        return vars(self).get("_new")


@dataclass(frozen=True)
class Registered:
    """The answer to one input of ``register``.

    >>> from graphindex.repository import Repository
    >>> repo = Repository(":memory:")
    >>> base, salt = repo.register("CCN", prefix="GRP"), repo.register("CCN.Cl")
    >>> salt.id, salt.new, salt.related
    ('GRP-000002', True, {'GRP-000001': 'salt form'})
    """

    id: str | None  # None if the input has an error, or a dry run found it unregistered
    new: bool
    related: dict[str, str] = field(hash=False)  # how each related id differs, nearest first
    name: str
    key: str | None = None
    tag: str | None = None
    replaced_by: str | None = None  # if ``id`` is superseded
    error: str | None = None


@dataclass(frozen=True)
class Registration:
    """What a permanent id stands for. It stays when the records are removed."""

    id: str
    key: str
    tag: str | None
    time: str  # in UTC, such as "2026-01-31T09:30:00Z"
    text: str  # as it was first registered; empty for an object that is no molecule
    replaced_by: str | None


class Match(Protocol):
    """What a Hit keeps of its lookup, so that it can still answer once the index is closed."""

    words: tuple[str, ...]

    def query(self) -> Graph: ...

    def difference(self) -> str: ...

    def mapping(self, index: int) -> dict[Any, Any]: ...


@dataclass(frozen=True, init=False)
class Hit:
    """The records that are the graph looked up, or are nearest to it, oldest source first.

    ``ignore`` has the words under which they equal the query, and ``match`` says how the nearest of
    them differs: "exact", or some of "salt form", "tautomer", "stereoisomer" and "isotopologue".
    It is "name" for a text that is a valid SMILES, but was found only as a record's name.

    >>> from graphindex.repository import Repository
    >>> repo = Repository(":memory:")
    >>> ethanol = repo.add("CCO", "ethanol")
    >>> hit = repo.lookup("OCC")
    >>> hit.records == [ethanol], hit.mapping(ethanol)
    (True, {0: 2, 1: 1, 2: 0})
    """

    key: str  # the looser key, if something was ignored
    records: list[Record] = field(hash=False)
    ignore: tuple[str, ...]
    match: str

    def __init__(
        self,
        key: str,
        records: list[Record],
        match: Match,
        ignore: tuple[str, ...] = (),
        difference: str | None = None,
        size: int | None = None,
    ) -> None:
        # These two are no fields, so that they are no columns of a frame.
        self._match: Match
        self._as_found: tuple[Record, ...]  # the user may sort ``records``
        vars(self).update(key=key, records=records, ignore=ignore, _size=size)
        vars(self).update(_match=match, _as_found=tuple(records))
        if difference is not None:
            vars(self)["match"] = difference

    def __getattr__(self, name: str) -> Any:
        """Works out a field that a loose lookup left for later, or that an old pickle lacks."""
        if name == "match":
            return vars(self).setdefault(name, self._match.difference())
        if name == "ignore":
            return self._match.words
        raise AttributeError(f"'Hit' object has no attribute {name!r}")

    @property
    def size(self) -> int:
        """How many records there are, even if ``most_records`` cut ``records`` short."""
        return vars(self).get("_size") or len(self._as_found)

    @property
    def query(self) -> Graph:
        """The graph that was looked up."""
        return self._match.query()

    def mapping(self, record: Record) -> dict[Any, Any]:
        """An isomorphism from the query's vertex ids to those of one of ``records``.

        Vertices that an ``ignore`` word drops, such as a counter-ion's, are left out.

        Args:
            record: One of ``records``.

        Raises:
            NotFoundError: If it is not.
        """
        # Not by ==, as a NaN among the properties would make a record differ from its copy.
        for index, ours in enumerate(self._as_found):
            if (ours.id, ours.key) == (record.id, record.key):
                return self._match.mapping(index)
        raise NotFoundError(f"{record.id} is not a record of this hit")

    def _repr_html_(self) -> str:
        from graphindex.render.notebook import hit_html

        return hit_html(self)


@dataclass(frozen=True)
class Group:
    """Records that are duplicates of each other.

    >>> from graphindex.repository import Repository
    >>> repo = Repository(":memory:")
    >>> _ = repo.ingest(["CO", "OC"])
    >>> [group.size for group in repo.duplicates()]
    [2]
    """

    key: str
    size: int  # how many there are, even if ``records`` was cut short
    records: list[Record] = field(hash=False)


@dataclass(frozen=True)
class Conflict(Group):
    """Equal records that disagree. ``values`` has the distinct values of each such column."""

    values: dict[str, list[Any]] = field(hash=False)


@dataclass(frozen=True)
class NameConflict:
    """The records of one name, which are ``structures`` different structures."""

    name: str
    structures: int
    records: list[Record] = field(hash=False)


@dataclass(frozen=True)
class KeyedRecord:
    """A record of a file, with its key. The key is None if the record was rejected."""

    key: str | None
    name: str
    source: str
    line: int


@dataclass(frozen=True)
class Reject:
    """A row that gave no graph.

    >>> from graphindex.repository import Repository
    >>> repo = Repository(":memory:")
    >>> _ = repo.ingest(["C1C"])
    >>> [(reject.text, reject.retryable) for reject in repo.rejects()]
    [('C1C', False)]
    """

    id: str
    name: str
    source: str
    position: int
    line: int | None
    reason: str
    retryable: bool  # it ran out of time or killed its worker, so may yet succeed
    text: str


@dataclass(frozen=True)
class IngestReport:
    """What one ``ingest``, ``retry`` or ``merge`` stored. ``records == new + duplicates``.

    >>> from graphindex.repository import Repository
    >>> Repository(":memory:").ingest(["CO", "OC"]).duplicates
    1
    """

    records: int = 0
    new: int = 0
    duplicates: int = 0
    rejected: int = 0
    skipped: int = 0  # rows that the index had taken in before

    def __add__(self, other: "IngestReport") -> "IngestReport":
        names = (one.name for one in fields(IngestReport))
        return IngestReport(*(getattr(self, name) + getattr(other, name) for name in names))


@dataclass(frozen=True)
class Replacement(IngestReport):
    """What an ``ingest`` with ``replace`` stored, and how the new version differs from the old.

    >>> from graphindex.repository import Repository
    >>> repo = Repository(":memory:")
    >>> _ = repo.ingest(["C", "N"], source="stock")
    >>> done = repo.ingest(["N", "O", "S"], source="stock", replace=True)
    >>> done.came, done.went, done.stayed
    (2, 1, 1)
    """

    came: int = 0  # distinct structures
    went: int = 0
    stayed: int = 0


@dataclass(frozen=True)
class Deduplication:
    """What ``dedup`` read. It wrote the ``new``; ``records == new + duplicates + conflicting``."""

    records: int
    new: int
    duplicates: int  # of an earlier record, or of one in ``against``
    rejected: int
    conflicting: int = 0  # records of the groups that were dropped
    unsettled: int = field(default=0, repr=False)  # aggregated cells that list all their values


@dataclass(frozen=True)
class Annotation:
    """How many rows ``annotate`` wrote, and how they matched if it had other data."""

    rows: int
    exact: int
    looser: int
    none: int
    unreadable: int


@dataclass(frozen=True)
class Split:
    """How many records ``split`` put in each part, and how many rows it could not read."""

    parts: dict[str, int] = field(hash=False)
    rejected: int


@dataclass(frozen=True)
class Progress:
    """How far a long call has come.

    >>> from graphindex.repository import Repository
    >>> _ = Repository(":memory:").ingest(["C", "N"], progress=print)
    Progress(subject='objects', done=2, fraction=None)
    """

    subject: str  # a source's name, or the step under way
    done: int  # rows so far, in the whole call
    fraction: float | None  # of the subject, if known


OnProgress = Callable[[Progress], object] | None


@dataclass(frozen=True)
class SourceTotals:
    """What came from the sources of one name."""

    name: str
    records: int
    rejected: int


@dataclass(frozen=True)
class Stats:
    """An index's totals.

    >>> from graphindex.repository import Repository
    >>> repo = Repository(":memory:")
    >>> _ = repo.ingest(["CO", "OC"], source="vendor")
    >>> repo.stats().entries, repo.stats().sources
    (1, [SourceTotals(name='vendor', records=2, rejected=0)])
    """

    records: int
    entries: int
    rejected: int
    sources: list[SourceTotals] = field(hash=False)
    scheme: str


@dataclass(frozen=True)
class Overlap:
    """How many entries two sources share. A source shares all of its entries with itself."""

    first: str
    second: str
    entries: int


@dataclass(frozen=True)
class ListedOverlap(Overlap):
    """An Overlap with the records of both files that have the shared keys, key by key."""

    records: list[KeyedRecord] = field(hash=False)


@dataclass(frozen=True)
class Problem:
    """One piece of damage, or one outdated record."""

    place: str  # "entry KEY", "record ID", "id ID", "ids PREFIX" or "database"
    cause: str


@dataclass(frozen=True)
class Verification:
    """What ``verify`` checked and found.

    >>> from graphindex.repository import Repository
    >>> Repository(":memory:").verify().ok
    True
    """

    entries: int
    records: int
    problems: list[Problem] = field(hash=False)
    outdated: tuple[Problem, ...] = ()  # records that are sound, but that ``migrate`` would re-key

    @property
    def ok(self) -> bool:
        """Whether nothing is damaged."""
        return not self.problems


@dataclass(frozen=True)
class Migration:
    """What one run of ``migrate`` did. All is zero or false for an index that was up to date."""

    upgraded: bool  # whether the tables changed
    rekeyed: int  # records
    rejected: int  # records that can no longer be read; they are kept as rejects


def as_json(value: Any) -> Any:
    """A result as the commands print it: dataclasses become dicts, and NaN and infinities None.

    >>> as_json([SourceTotals("a.smi", 2, 0), float("nan")])
    [{'name': 'a.smi', 'records': 2, 'rejected': 0}, None]
    """
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {name: as_json(item) for name, item in value.items()}
    if isinstance(value, list | tuple):
        return list(map(as_json, value))
    if hasattr(value, "__dataclass_fields__"):
        return {name: as_json(getattr(value, name)) for name in value.__dataclass_fields__}
    return as_json(value.tolist()) if hasattr(value, "tolist") else str(value)


def json_pieces(value: Any, encode: Callable[[Any], str]) -> Iterator[str]:
    """One JSON text. A dict's ``records`` may be an iterator, which is then never held whole.

    >>> import json
    >>> print(*json_pieces({"records": iter([1, 2]), "size": 2}, json.dumps), sep="")
    {"size": 2, "records": [1, 2]}
    """
    if not (isinstance(value, dict) and isinstance(records := value.get("records"), Iterator)):
        yield encode(value)
        return
    rest = {name: item for name, item in value.items() if name != "records"}
    yield encode(rest)[:-1] + ', "records": ['
    for number, page in enumerate(iter(lambda: list(islice(records, 1000)), [])):
        yield ", " * bool(number) + encode(page)[1:-1]
    yield "]}"
