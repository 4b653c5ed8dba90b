"""The report's groups of duplicates, each drawn beside a table of its records."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing
from functools import cache
from itertools import islice
from typing import Any, Protocol

from graphindex.errors import InputError
from graphindex.model.graph import Graph
from graphindex.render.markup import Markup, image, shortened, tag
from graphindex.render.orbits import is_drawable, structure_svg
from graphindex.render.records import comparison_table
from graphindex.render.row_numbers import row_number_columns
from graphindex.results import Conflict, Group, Overlap, Record, Reject, Stats

_MOST_RECORDS = 8
_SAMPLED_ROWS = 200

FindConflicts = Callable[..., Iterator[Any]]  # ``Repository.conflicts``, told how to read numbers


class Index(Protocol):
    """What a report asks of a Repository."""

    def stats(self) -> Stats: ...
    def overlap(self, most_sources: int, ignore: Iterable[str]) -> list[Overlap]: ...
    def rejects(self) -> Iterator[Reject]: ...
    def graph(self, record: Record) -> Graph: ...
    def duplicates(
        self, ignore: Iterable[str], *, limit: int, most_records: int
    ) -> Iterator[Group]: ...
    def records(self, *, source: str) -> Iterator[Record]: ...


def groups_section(
    index: Index, ignore: Sequence[str], most: int, on: Sequence[str], find_conflicts: FindConflicts
) -> tuple[Markup, int]:
    """The section with up to ``most`` groups, and how many conflict in the columns ``on``."""
    found = find_conflicts(on, ignore, most_records=_MOST_RECORDS) if on else iter(())
    conflicts: dict[str, Group] = {one.key: one for one in islice(found, most + 1)}
    conflict_count = len(conflicts) + sum(1 for _ in found)
    largest = index.duplicates(ignore, limit=most + 1, most_records=_MOST_RECORDS)
    groups = [*conflicts.values(), *(group for group in largest if group.key not in conflicts)]

    @cache
    def row_numbers(source: str) -> set[str]:
        with closing(index.records(source=source)) as records:  # type: ignore[type-var]
            return row_number_columns(list(islice(records, _SAMPLED_ROWS)))

    def card(group: Group) -> Markup:
        numbering = set().union(*(row_numbers(record.source) for record in group.records))
        return _group(index, group, numbering.union(on))

    order = "conflicts first and then the largest" if on else "largest first"
    note = f"All {len(groups):,}, {order}." if groups else "There are none."
    if len(groups) > most:
        which = f"{most:,} groups are on this page, {order}"
        note = (
            f"Only {which if on else f'the {most:,} largest groups are on this page'}. "
            "The command “graphindex duplicates” lists them all."
        )
    if groups:
        note += " Properties on which records disagree are shaded."
    heading = "Groups of duplicates" + (f", ignoring {', '.join(ignore)}" if ignore else "")
    parts = tag("h2", heading), tag("p", note, class_="note"), *map(card, groups[:most])
    return tag("section", *parts, id="groups"), conflict_count


def _group(index: Index, group: Group, agreeing: Collection[str]) -> Markup:
    variants: dict[str, Record] = {}  # several, where something is ignored
    for record in group.records:
        variants.setdefault(record.key, record)
    figures, spellings = [], []
    try:
        for record in variants.values():
            graph = index.graph(record)
            drawing = (
                image(structure_svg(graph), record.name) if is_drawable(graph) else repr(graph)
            )
            caption = tag("figcaption", shortened(record.name, 60)) if len(variants) > 1 else ""
            figures.append(tag("figure", drawing, caption))
        if graph.is_molecule:
            spellings = [_spelling(index.graph(record)) for record in group.records]
    except InputError as error:
        figures.append(tag("p", f"Not drawn: {error}", class_="note"))
    which = "" if isinstance(group, Conflict) else "the first "
    cut = f", {which}{len(group.records)} shown" if len(group.records) < group.size else ""
    conflicting = list(group.values) if isinstance(group, Conflict) else []
    badge = tag("mark", f"conflict on {', '.join(conflicting)}") if conflicting else ""
    return tag(
        "article",
        tag("h3", f"{group.size:,} records{cut} ", badge, tag("code", group.key)),
        tag("div", *figures, class_="figures"),
        tag(
            "div",
            comparison_table(group.records, spellings, conflicting, agreeing),
            class_="columns",
        ),
        class_="card item conflict" if conflicting else "card item",
    )


def _spelling(molecule: Graph) -> str:
    """Its SMILES or InChI; a molfile is too long for a cell."""
    return molecule.origin.text if molecule.origin and "\n" not in molecule.origin.text else ""
