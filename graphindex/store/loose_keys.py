"""The keys of entries under ``ignore`` words.

Every entry up to ``loosenings.derived_up_to`` has its loose key for those words, and later ones may
have. Entry ids only rise, so the entries that still lack one are found without a scan of all.
"""

from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import case, func, select

from graphindex.store.schema import entries, loose_keys, loosenings
from graphindex.store.transaction import Transaction, among

# In place of words, for the digests of InChIKeys. Only some entries have one, and a few have
# further ones, under "inchikey 2" and so on.
INCHIKEYS = ("inchikey",)

_HELD_ENTRIES = (
    select(entries.c.id).where(among(entries.c.id)).with_for_update(read=True, key_share=True)
)
_WORDS_OF_ENTRIES = select(loose_keys.c.entry, loose_keys.c.words).where(among(loose_keys.c.entry))


@dataclass
class Loosening:
    """Some ``ignore`` words, and the keys under them that a read-only index could not keep."""

    words: tuple[str, ...]
    unkept: dict[int, bytes] = field(default_factory=dict)  # by entry
    unkept_entries: dict[bytes, set[int]] = field(default_factory=dict)  # the reverse
    set_aside: set[int] = field(default_factory=set)  # entries that ran out of time
    census: tuple[Any, ...] | None = (
        None  # of the entries, when each was last kept or in one of these
    )

    @property
    def name(self) -> str:
        """The words as they are stored."""
        return ",".join(self.words)

    def remember(self, keys: dict[int, bytes]) -> None:
        """Holds the loose keys of some entries in memory."""
        for entry, key in keys.items():
            self.unkept_entries.setdefault(key, set()).add(entry)
        self.unkept.update(keys)


def census(transaction: Transaction, after: int) -> tuple[Any, ...]:
    """Figures that change when entries come or go beyond ``after``, in whatever order."""
    query = select(func.count(), func.sum(entries.c.id)).where(entries.c.id > after)
    return tuple(transaction.execute(query).one())


def derived_up_to(transaction: Transaction, loosening: Loosening) -> int:
    """The entry up to which all have their loose keys stored."""
    query = select(loosenings.c.derived_up_to).where(loosenings.c.words == loosening.name)
    return transaction.scalar(query) or 0


def entries_made(transaction: Transaction) -> int:
    """The highest id of an entry."""
    return transaction.scalar(select(func.max(entries.c.id))) or 0


def begin_deriving(transaction: Transaction, words: str) -> int:
    """The last entry. For a writer that is alone, so that no earlier one is yet to commit."""
    keep_loose_keys(transaction, words, {})
    return entries_made(transaction)


def keep_loose_keys(
    transaction: Transaction, words: str, keys: dict[int, bytes], complete_up_to: int = 0
) -> None:
    """Stores loose keys, by entry, where the entry is still there and has none yet."""
    transaction.execute(transaction.insert_if_new(loosenings), {"words": words, "derived_up_to": 0})
    reached = loosenings.c.derived_up_to
    # This also locks the row, so that processes that store keys under the same words take turns.
    transaction.execute(
        loosenings.update()
        .where(loosenings.c.words == words)
        .values(derived_up_to=case((reached < complete_up_to, complete_up_to), else_=reached))
    )
    ids = sorted(keys)
    held = {id for (id,) in transaction.each(_HELD_ENTRIES, ids)}
    held -= {id for id, theirs in transaction.each(_WORDS_OF_ENTRIES, ids) if theirs == words}
    if new := sorted(held):
        columns: Any = {"entry": new, "words": [words] * len(new), "key": [keys[id] for id in new]}
        transaction.insert(loose_keys, columns)


def forget_loose_keys(transaction: Transaction) -> None:
    """Removes all loose keys."""
    transaction.execute(loose_keys.delete())
    transaction.execute(loosenings.delete())
