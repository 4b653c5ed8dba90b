"""The entries that a text stands for, as a name, an id, a key or the value in a column."""

import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection
from typing import Any

from graphindex.errors import InputError
from graphindex.formats.base import shown
from graphindex.formats.values import INCHIKEY, format_of
from graphindex.index.columns import Columns
from graphindex.results import Record
from graphindex.store import classes, registrations
from graphindex.store.loose_keys import Loosening
from graphindex.store.properties import rows_mentioning
from graphindex.store.queries import entries_called, find_entry, structures_called
from graphindex.store.schema import STRIDE
from graphindex.store.transaction import Transaction

# Fewer digits may be a mistake in a SMILES, or a catalogue number, and would find a chance key.
_KEY_START = re.compile("[0-9a-f]{8,64}|[0-9a-fA-F]{16,64}").fullmatch
is_whole_key = re.compile("[0-9a-fA-F]{64}").fullmatch

# By a text in lower case: each way in which records spell it, with their entries in order.
Spellings = dict[str, dict[str, dict[int, None]]]


def structures(transaction: Transaction, text: str, loosening: Loosening) -> list[Record]:
    """A record of each structure that has this id or name, or else this key or start of one."""
    return structures_called(transaction, text) or classes.first_records(
        transaction, _entries_of_key(transaction, text, loosening)[:1]
    )


def _entries_of_key(transaction: Transaction, text: str, loosening: Loosening) -> list[int]:
    if not _KEY_START(text):
        return []
    if (entry := find_entry(transaction, text)) is not None:
        return [entry]
    keys = classes.loose_keys_starting(transaction, text, loosening)
    if len(keys) > 1:
        raise InputError(f"several keys start with {text!r}; give more digits")
    return next(iter(classes.entries_of_keys(transaction, keys, loosening).values()), [])


def entries_suggested(
    transaction: Transaction, text: str, loosening: Loosening, names: Callable[[], Spellings]
) -> list[int]:
    """For a text that is no structure, name or id: as the start of a key, else in another case."""
    if (entries := _entries_of_key(transaction, text, loosening)) or is_whole_key(text):
        return entries
    if not text.strip() or format_of(text) in ("sdf", "inchi", "json") or INCHIKEY.fullmatch(text):
        return []
    if found := _entries_of_ids(transaction, [text.strip(), text.strip().upper()]):
        return next(iter(found.values()))
    return of_best_spelling(text.strip(), names())


def names_in_any_case(transaction: Transaction, texts: Collection[str]) -> Spellings:
    """The records' names that are among the texts. It takes one scan for all of them."""
    wanted = {text.casefold() for text in texts}
    spellings: Spellings = defaultdict(lambda: defaultdict(dict))
    for _, name, _, entry in rows_mentioning(transaction, texts, with_properties=False):
        if name.casefold() in wanted:
            spellings[name.casefold()][name][entry] = None
    return spellings


def entries_by_column(transaction: Transaction, column: str, texts: Collection[str]) -> Spellings:
    """Where a column has one of the texts, in any letter case. A permanent id counts as a name."""
    columns = Columns(transaction)
    column, wanted = columns.resolved(column), {text.casefold() for text in texts}
    spellings: Spellings = defaultdict(lambda: defaultdict(dict))
    for id, name, properties, entry in rows_mentioning(transaction, texts, with_properties=True):
        is_name = column == "name" or column in columns.headings[id // STRIDE]
        cell = as_text(properties.get(column, name if is_name else ""))
        if cell and cell.casefold() in wanted:
            spellings[cell.casefold()][cell][entry] = None
    for text, entries in _entries_of_ids(transaction, texts if column == "name" else ()).items():
        spellings[text.casefold()][text] = dict.fromkeys(entries)
    return spellings


def _entries_of_ids(transaction: Transaction, texts: Collection[str]) -> dict[str, list[int]]:
    return entries_called(transaction, registrations.with_ids(transaction, texts))


def of_best_spelling(text: str, spellings: Spellings) -> list[int]:
    """The entries of the text as it is, or else of other spellings if those agree."""
    found = spellings.get(text.casefold(), {})
    if text in found or not found:
        return list(found.get(text, ()))
    if len({frozenset(entries) for entries in found.values()}) > 1:
        choices = " and ".join(map(shown, list(found)[:5]))
        raise InputError(f"{shown(text)} is not there as written, and {choices} differ; pick one")
    return list(next(iter(found.values())))


def as_text(cell: Any) -> str:
    """A cell as a user would type it. pandas makes floats of whole numbers with gaps."""
    if cell is None or isinstance(cell, str):
        return (cell or "").strip()
    cell = cell.item() if hasattr(cell, "item") else cell
    is_whole = isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15
    return json.dumps(int(cell) if is_whole else cell, ensure_ascii=False, default=str)
