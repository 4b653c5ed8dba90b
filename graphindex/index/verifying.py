"""Checks every entry and record of an index against what it was made from."""

import json
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from typing import Any, Self

import numpy as np

from graphindex import canon, formats
from graphindex.canon import Scheme
from graphindex.dvicl import decode_tree
from graphindex.errors import InputError
from graphindex.formats import NO_LIMITS, Layout
from graphindex.keying.pool import Workforce
from graphindex.results import OnProgress, Problem, Progress, Verification
from graphindex.store import scanning
from graphindex.store.database import DamagedError, Database
from graphindex.store.finding import count, public_id
from graphindex.store.scanning import StoredEntry, StoredRecord
from graphindex.store.schema import entries, records
from graphindex.store.values import inflated
from graphindex.symmetry.generators import permutations_to_verify


def verify(
    database: Database, scheme: Scheme, workforce: Workforce, progress: OnProgress
) -> Verification:
    """All the damage in one snapshot of the index, or that the engine cannot read it through."""
    problems: list[Problem] = []
    try:
        return _verify(database, scheme, workforce, progress, problems)
    except DamagedError as error:
        problems += unreadable(error).problems
    except (TypeError, AttributeError):  # in a damaged file any column may be NULL
        if not any(problem.place == "database" for problem in problems):
            raise
    return Verification(0, 0, problems)


def unreadable(error: DamagedError) -> Verification:
    """The verdict on an index that the engine cannot read."""
    return Verification(0, 0, [Problem("database", str(error))])


def _verify(
    database: Database,
    scheme: Scheme,
    workforce: Workforce,
    progress: OnProgress,
    problems: list[Problem],
) -> Verification:
    with database.read() as transaction:
        problems.extend(scanning.loose_ends(transaction))
        totals = count(transaction, entries), count(transaction, records)
        of_entries = (
            Audit(scheme, _check_entry, [(f"entry {row.key.hex()}", row) for row in page])
            for page in scanning.entries_to_verify(transaction)
        )
        of_records = (
            Audit(
                scheme,
                partial(_check_record, page.layout),
                [(f"record {public_id(row.id)}", row) for row in page.rows],
            )
            for page in scanning.records_to_verify(transaction)
        )
        tasks = ((len(audit), audit) for audit in chain(of_entries, of_records))
        done = 0
        with closing(workforce.run(tasks)) as results:
            for size, found in results:
                problems += found
                done += size
                if progress:
                    progress(Progress("entries and records", done, done / sum(totals)))
    return Verification(*totals, problems)


@dataclass(frozen=True)
class Audit:
    """Rows to check. Each comes after the name of its place."""

    scheme: Scheme
    check: Callable[[Scheme, Any], Iterator[str]]
    rows: list[tuple[str, Any]]

    def __len__(self) -> int:
        return len(self.rows)

    def part(self, start: int, stop: int) -> Self:
        return replace(self, rows=self.rows[start:stop])

    def run(self) -> list[Problem]:
        problems = []
        for place, row in self.rows:
            try:
                for cause in self.check(self.scheme, row):
                    problems.append(Problem(place, cause))
            except InputError as error:
                problems.append(Problem(place, str(error)))
            except (LookupError, TypeError, AttributeError) as error:  # as from a damaged layout
                problems.append(Problem(place, f"it cannot be read ({error!r})"))
        return problems

    def failed(self, reason: str) -> list[Problem]:
        return [Problem(self.rows[0][0], f"its check {reason}")]

    def join(self, parts: list[list[Problem]]) -> list[Problem]:
        return list(chain.from_iterable(parts))


def _check_entry(scheme: Scheme, entry: StoredEntry) -> Iterator[str]:
    key, tree, certificate, loose = entry
    if scheme.key(certificate) != key:
        yield "its key does not match its certificate"
        return
    graph = canon.decode_certificate(certificate)
    form = scheme.form(graph)
    if form.certificate != certificate:
        yield "its certificate is not canonical"
    elif form.tree() != tree:
        yield "its tree is not that of its certificate"
    elif not all(
        canon.is_isomorphism(graph, graph, permutation)
        for permutation in permutations_to_verify(decode_tree(tree))
    ):
        yield "a generator in its tree is not an automorphism"
    for words, loose_key in loose.items():
        if scheme.form(graph, words).key != loose_key:
            yield f"its key under --ignore {words} is {'wrong' if loose_key else 'missing'}"


def _check_record(layout: Layout, scheme: Scheme, record: StoredRecord) -> Iterator[str]:
    _, text, properties, labeling, certificate = record
    try:
        json.loads(properties or "{}")
    except ValueError:
        yield "its properties are damaged"
    graph = formats.parse_one(layout, inflated(text), NO_LIMITS).graph
    ids = canon.decode_labeling(labeling)
    new_of_id = {id: new for new, id in enumerate(list(ids))}
    old_to_new = np.array([new_of_id.get(id, -1) for id in graph.vertices], dtype=np.int32)
    if len(ids) != len(graph.ids) or not canon.is_isomorphism(
        scheme.without_silent_marks(graph), canon.decode_certificate(certificate), old_to_new
    ):
        yield "its labeling is not an isomorphism onto its entry"
