"""The columns of ``--against`` and ``--bring``: each row's nearest record in other data."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from graphindex.errors import InputError
from graphindex.index import stored_graphs
from graphindex.index.columns import Columns as IndexColumns
from graphindex.index.lookup import Answer, Lookup, Match, Question, unanswered
from graphindex.kinds import Words, kind_of, with_shorthands
from graphindex.pipeline.tasks import Outcome, Reader
from graphindex.results import Record
from graphindex.store.queries import Selection
from graphindex.store.transaction import Transaction
from graphindex.tables.blocks import Columns

NONE, UNREADABLE = "none", "unreadable"
_STRUCTURE = "\tsmiles"  # among the columns to bring: the record's own structure


def headings(bring: Sequence[str]) -> list[str]:
    """The names of the columns. See ``free_headings`` for the tab."""
    return ["match", "match_name", "match_id", "match_count", *(f"{one}\tbrought" for one in bring)]


class Matcher:
    """Finds the nearest record in some indexes. Of equally near ones, the first index wins."""

    def __init__(self, lookups: list[Lookup], loosest: Words, bring: Sequence[str]) -> None:
        self._lookups, self.question = lookups, Question(loosest, closest=True)
        self._headings, self._bring = headings(bring), tuple(map(self._resolved, bring))

    def columns(
        self, texts: list[bytes], outcome: Outcome, read: Reader
    ) -> tuple[Columns, dict[int, str]]:
        """The columns for some records, and the errors by row."""
        best: list[tuple[Match, Lookup] | None] = [None] * len(texts)
        answers: list[Answer] = []
        for lookup in self._lookups:
            answers = lookup.complete(unanswered(texts, outcome), self.question, read, 1)
            for at, answer in enumerate(answers):
                if answer.matches and _is_nearer(answer.matches[0], best[at]):
                    best[at] = answer.matches[0], lookup
        errors = {at: one.error for at, one in enumerate(answers) if one.error and not best[at]}
        verdicts = [found[0].match if found else NONE for found in best]
        for at in errors:
            verdicts[at] = UNREADABLE
        records = [found and found[0].members.records[0] for found in best]
        names = [record and record.name for record in records]
        ids = [record and id_of(record) for record in records]
        counts = [found[0].members.size if found else 0 for found in best]
        columns: list[Sequence[Any]] = [verdicts, names, ids, counts, *self._brought(best)]
        return dict(zip(self._headings, columns, strict=True)), errors

    def _brought(self, best: list[tuple[Match, Lookup] | None]) -> list[Sequence[Any]]:
        if not self._bring:
            return []
        rows: list[Sequence[Any]] = [[None] * len(self._bring)] * len(best)
        for lookup in self._lookups:
            with lookup.index.database.read() as transaction:
                columns = IndexColumns(transaction)
                for at, found in enumerate(best):
                    if found and found[1] is lookup:
                        rows[at] = self._cells(transaction, columns, found[0].members.records[0])
        return list(zip(*rows, strict=True))

    def _cells(self, transaction: Transaction, columns: IndexColumns, record: Record) -> list[Any]:
        cells = columns.cells(record, self._bring)
        if _STRUCTURE in self._bring:
            for item in stored_graphs.items(transaction, Selection(record=record)):
                cells[self._bring.index(_STRUCTURE)] = kind_of(item.graph).spelling(item.graph)
        return cells

    def _resolved(self, column: str) -> str:
        for lookup in self._lookups:
            try:
                with lookup.index.database.read() as transaction:
                    return IndexColumns(transaction).resolved(column)
            except InputError:
                if lookup is self._lookups[-1] and column.casefold() != "smiles":
                    raise
        return _STRUCTURE


def id_of(record: Record) -> str:
    """What ``match_id`` shows of a record."""
    return record.permanent_id or record.id


def _is_nearer(match: Match, best: tuple[Match, Lookup] | None) -> bool:
    return not best or len(with_shorthands(match.words)) < len(with_shorthands(best[0].words))
