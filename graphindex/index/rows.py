"""From a chunk's Outcome to the rows that are stored."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any

from graphindex.canon import Scheme
from graphindex.formats import NO_LIMITS, Layout, Limits, default_names
from graphindex.formats.objects import DAMAGED_TEXT
from graphindex.pipeline.tasks import Keying, Outcome, reader_of
from graphindex.store import values
from graphindex.store.inserts import Span, StoredRows
from graphindex.store.scans import Page
from graphindex.store.schema import STRIDE
from graphindex.store.transaction import Columns, picked

TOO_LARGE = "it is too large for a row of the index"


def storing(
    scheme: Scheme,
    layout: Layout,
    texts: list[bytes],
    limits: Limits = NO_LIMITS,
    words: tuple[str, ...] = (),
) -> Keying:
    """The task of making all that is stored of some texts, and their keys under ``words``."""
    read = reader_of(layout, limits)
    return Keying(scheme, read, texts, (), True, values.dump_properties, values.deflated, words)


@dataclass(frozen=True)
class Places:
    """Where a chunk's rows belong, and what is known of them besides their texts."""

    source: str
    layout: Layout
    ids: Sequence[int]
    lines: Sequence[int | None]
    names: list[str] | None = None  # None takes them from the texts; so too for the properties
    properties: list[str | None] | None = None
    damaged: Sequence[int] = ()  # rows that are rejects, whatever their bytes may be taken for

    @staticmethod
    def of_stored(page: Page, as_given: bool) -> "Places":
        """The places of stored rows, with their names and properties if ``as_given``."""
        return Places(
            page.name,
            page.layout,
            [row.id for row in page.rows],
            [row.line for row in page.rows],
            [values.unescaped(row.name) for row in page.rows] if as_given else None,
            [row.properties for row in page.rows] if as_given else None,
            [at for at, row in enumerate(page.rows) if not values.salvaged(row.text)[1]],
        )

    def place(self, index: int) -> str:
        """A row's file and line, or an object's source and position."""
        if self.layout.is_whole_file:
            return self.source
        return f"{self.source}:{self.lines[index] or self.ids[index] % STRIDE}"

    def filled(self, outcome: Outcome, words: str = "") -> StoredRows:
        """A record or a reject for each place."""
        positions = (id % STRIDE for id in self.ids)
        names = default_names(self.names or outcome.names, self.source, self.layout, positions)
        errors = outcome.errors | dict.fromkeys(self.damaged, DAMAGED_TEXT)
        texts = outcome.texts
        if too_large := _too_large(outcome):
            errors = errors | dict.fromkeys(too_large, TOO_LARGE)
            texts = [b"" if index in too_large else text for index, text in enumerate(texts)]
        given: Columns = {
            "id": self.ids,
            "line": self.lines,
            "name": values.all_escaped(names),
            "properties": self.properties or outcome.properties,
            "text": texts,
        }
        bad = sorted(errors)
        rejects = picked(given, bad)
        rejects["reason"] = [values.escaped(errors[at]) for at in bad]
        rejects["retryable"] = [at in outcome.retryable for at in bad]
        records = given | {
            "labeling": outcome.labelings,
            "key": outcome.keys,
            "tree": outcome.trees,
            "certificate": outcome.certificates,
        }
        if words:
            records["loose_key"] = outcome.loose_keys
        if bad:
            good = [index not in errors for index in range(len(texts))]
            records = {name: list(compress(column, good)) for name, column in records.items()}
        return StoredRows(records, rejects, words)


def ids_of(span: Span) -> range:
    """The ids of a chunk's rows."""
    first = span.source * STRIDE + span.start + 1
    return range(first, first + span.length)


def weight(*columns: Sequence[Any]) -> int:
    """About how many bytes some columns of bytes, text or None hold."""
    return sum(sum(map(len, filter(None, column))) for column in columns)


def _too_large(outcome: Outcome) -> set[int]:
    columns = outcome.texts, outcome.labelings, outcome.certificates, outcome.trees
    if weight(outcome.texts, outcome.certificates) < values.MAX_ROW_BYTES // 10:
        return set()
    rows = enumerate(zip(*columns, strict=True))
    return {index for index, row in rows if weight(row) > values.MAX_ROW_BYTES}
