"""The rows that ``register`` read, given back with their permanent ids."""

from collections.abc import Iterable
from dataclasses import replace

from graphindex.formats import Layout
from graphindex.index.registry import Batch, related_text
from graphindex.pipeline.file_keys import OnNotice, PathName
from graphindex.pipeline.tasks import Keying
from graphindex.store.values import load_properties
from graphindex.tables import blocks
from graphindex.tables.blocks import Block, Columns
from graphindex.tables.writer import write_table

_HEADINGS = "id", "new", "related", "replaced_by", "error"


def with_spellings(task: Keying, layout: Layout) -> Keying:
    """The task, made to give what a record needs to become a row."""
    return replace(task, derive=blocks.spellings) if blocks.needs_spellings(layout) else task


def write_with_ids(
    batches: Iterable[Batch], output: PathName, inputs: Iterable[PathName], notice: OnNotice
) -> None:
    """Writes every row. The output's name is checked before the first batch is asked for."""
    write_table(map(_block, batches), output, inputs, added=_HEADINGS, notice=notice)


def _block(batch: Batch) -> Block:
    answers, keyed = batch
    added: Columns = {name: [getattr(one, name) for one in answers] for name in _HEADINGS}
    added["related"] = [related_text(one) or None for one in answers]
    if keyed is None:
        return Block({"name": [one.name for one in answers]}, added)
    outcome = keyed.outcome
    if blocks.needs_spellings(keyed.source.layout):
        outcome = replace(outcome, properties=list(map(load_properties, outcome.properties)))
    return replace(blocks.block_of(replace(keyed, outcome=outcome), outcome.derived), added=added)
