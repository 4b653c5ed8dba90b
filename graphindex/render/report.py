"""An index as one HTML page that needs no other file and no network."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import Any

from graphindex.errors import InputError
from graphindex.render.groups import COMPARED_RECORDS, Cards, Index
from graphindex.render.orbits import is_drawable, structure_svg
from graphindex.render.pages import environment, script_policy
from graphindex.results import Record

_MOST_SOURCES, _MOST_REJECTS = 20, 1000


def report_html(
    index: Index,
    title: str,
    ignore: Sequence[str],
    most_groups: int,
    on: Sequence[str],
    find_conflicts: Callable[..., Iterator[Any]],  # ``Repository.conflicts``, with its tolerance
) -> str:
    """Totals, overlap, the first groups of duplicates and the first rejected rows.

    The groups that disagree in the columns ``on`` come first, and then the largest.
    """
    stats, card = index.stats(), Cards(index).card
    found = find_conflicts(on, ignore, most_records=COMPARED_RECORDS) if on else iter(())
    cards = {one.key: card(one, on) for one in islice(found, most_groups + 1)}
    conflicts = len(cards) + sum(1 for _ in found)
    for group in index.duplicates(ignore, limit=most_groups + 1, most_records=COMPARED_RECORDS):
        if group.key not in cards and len(cards) <= most_groups:
            cards[group.key] = card(group, on)

    pairs = index.overlap(_MOST_SOURCES, ignore)
    shared = {(pair.first, pair.second): pair.entries for pair in pairs}
    shared |= {(second, first): entries for (first, second), entries in shared.items()}
    sources = sorted(stats.sources, key=lambda one: ((one.name,) * 2 in shared, one.records))

    def drawing(record: Record) -> tuple[str | None, str]:
        """The SVG, or else what to say in its place."""
        try:
            graph = index.graph(record)
            return structure_svg(graph) if is_drawable(graph) else None, repr(graph)
        except InputError as error:
            return None, f"Not drawn: {error}"

    templates = environment()
    return templates.get_template("report.html").render(
        title=title,
        script_policy=script_policy(templates, "report.js"),
        stats=stats,
        ignore=ignore,
        on=on,
        conflicts=conflicts,
        sources=sources[::-1][:_MOST_SOURCES],
        shared=shared,
        cards=list(cards.values())[:most_groups],
        has_more=len(cards) > most_groups,
        drawing=drawing,
        rejects=list(islice(index.rejects(), _MOST_REJECTS)),
    )
