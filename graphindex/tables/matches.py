"""The columns of ``--against`` and ``--bring``: each row's nearest record in other data."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from graphindex.errors import InputError
from graphindex.index.columns import Columns as IndexColumns
from graphindex.index.lookup import Answer, Lookup, Match, Question, unanswered
from graphindex.kinds import Words, with_shorthands
from graphindex.pipeline.tasks import Outcome, Reader
from graphindex.results import Record
from graphindex.tables.blocks import Columns

NONE, UNREADABLE = "none", "unreadable"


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
        columns = {id(lookup): _columns_of(lookup) for lookup in self._lookups}
        rows = [
            columns[id(found[1])].cells(found[0].members.records[0], self._bring)
            if found
            else [None] * len(self._bring)
            for found in best
        ]
        return list(zip(*rows, strict=True))

    def _resolved(self, column: str) -> str:
        *others, last = self._lookups
        for lookup in others:
            with suppress(InputError), lookup.index.database.read() as transaction:
                return IndexColumns(transaction).resolved(column)
        with last.index.database.read() as transaction:
            return IndexColumns(transaction).resolved(column)


def id_of(record: Record) -> str:
    """What ``match_id`` shows of a record."""
    return record.permanent_id or record.id


def _is_nearer(match: Match, best: tuple[Match, Lookup] | None) -> bool:
    return not best or len(with_shorthands(match.words)) < len(with_shorthands(best[0].words))


def _columns_of(lookup: Lookup) -> IndexColumns:
    with lookup.index.database.read() as transaction:
        return IndexColumns(transaction)
