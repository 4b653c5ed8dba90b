"""An index as one HTML page that needs no other file and no network."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterable, Sequence
from importlib import resources
from itertools import islice
from typing import TYPE_CHECKING

from graphindex.render.groups import FindConflicts, Index, groups_section
from graphindex.render.markup import Markup, tag
from graphindex.render.records import reject_row

if TYPE_CHECKING:
    from graphindex.results import Overlap, Reject, Stats

_MOST_SOURCES, _MOST_REJECTS = 20, 1000


def report_html(
    index: Index,
    title: str,
    ignore: Sequence[str],
    most_groups: int,
    on: Sequence[str],
    find_conflicts: FindConflicts,
) -> str:
    """Totals, overlap, the first groups of duplicates and the first rejected rows.

    The groups that disagree in the columns ``on`` come first, and then the largest.
    """
    stats = index.stats()
    groups, conflicts = groups_section(index, ignore, most_groups, on, find_conflicts)
    conflict_filter = tag(
        "label", tag("input", id="conflicting", type="checkbox"), " only conflicts"
    )
    style, script = (
        resources.files("graphindex.render").joinpath(name).read_text("utf-8")
        for name in ("report.css", "report.js")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    policy += f"script-src 'sha256-{digest}'"
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=policy),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"Duplicates in {title}"),
        tag("style", Markup(style)),
    )
    hint = "Filter by name, source, key, property or reason"
    body = tag(
        "body",
        tag("h1", f"Duplicates in {title}"),
        _note(f"Made by graphindex, scheme {stats.scheme}."),
        _totals(stats, {f"conflicts on {', '.join(on)}": conflicts} if on else {}),
        _sources(stats, index.overlap(_MOST_SOURCES, ignore), ignore),
        tag(
            "search",
            tag("input", id="filter", type="search", placeholder=hint, aria_label=hint),
            conflict_filter if on else "",
            tag("label", tag("input", id="agreeing", type="checkbox"), " all properties"),
            tag("a", id="groups-shown", href="#groups"),
            tag("a", id="rejects-shown", href="#rejects"),
        ),
        groups,
        _rejects(list(islice(index.rejects(), _MOST_REJECTS)), stats.rejected),
        tag("script", Markup(script)),
    )
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _note(text: str) -> Markup:
    return tag("p", text, class_="note")


def _table(header: Sequence[object], rows: Iterable[Markup], kind: str) -> Markup:
    head = tag("tr", *(tag("th", name, scope="col") for name in header))
    return tag("div", tag("table", head, *rows, class_=kind), class_="card")


def _totals(stats: Stats, more: dict[str, int]) -> Markup:
    totals = {
        "records": stats.records,
        "distinct": stats.entries,
        "exact duplicates": stats.records - stats.entries,
        **more,
        "rejected": stats.rejected,
    }
    tiles = (tag("p", tag("b", f"{n:,}"), " ", name, class_="card") for name, n in totals.items())
    return tag("div", *tiles, id="totals")


def _sources(stats: Stats, overlaps: list[Overlap], ignore: Sequence[str]) -> Markup:
    shared = {(pair.first, pair.second): pair.entries for pair in overlaps}
    shared |= {(second, first): entries for (first, second), entries in shared.items()}
    largest = sorted(stats.sources, key=lambda one: ((one.name,) * 2 in shared, one.records))
    sources = largest[::-1][:_MOST_SOURCES]
    others = [source.name for source in sources] if len(sources) > 1 else []

    def cell(source: str, other: str) -> Markup:
        if source == other:
            return tag("td", "·")
        entries = shared.get((source, other), 0)
        share = entries / shared.get((source, source), 1)
        tint = f"background: rgb(79 127 217 / {0.12 + 0.5 * share if entries else 0:.2f})"
        return tag("td", f"{entries:,}", style=tint, title=f"{share:.1%} of {source} is in {other}")

    rows = (
        tag(
            "tr",
            tag("th", f"{number}. " * bool(others) + one.name, scope="row"),
            tag("td", f"{one.records:,}"),
            tag("td", f"{shared.get((one.name, one.name), 0):,}"),
            tag("td", f"{one.rejected:,}"),
            *(cell(one.name, other) for other in others),
        )
        for number, one in enumerate(sources, 1)
    )
    heading = "Sources" + (f", ignoring {', '.join(ignore)}" if ignore else "")
    header = ["source", "records", "distinct", "rejected"]
    header += [f"also in {number}" for number in range(1, len(others) + 1)]
    note = "Each shaded cell counts the distinct structures that two sources share." * bool(others)
    if len(sources) < len(stats.sources):
        note += f" These are the {len(sources)} largest of {len(stats.sources):,} sources."
    return tag(
        "section", tag("h2", heading), _note(note), _table(header, rows, "counts"), id="sources"
    )


def _rejects(rejects: list[Reject], total: int) -> Markup:
    note = "" if rejects else "There are none."
    if len(rejects) < total:
        note = (
            f"Only the first {len(rejects):,} of {total:,} are on this page. "
            "The command “graphindex rejects” lists them all."
        )
    rows = map(reject_row, rejects)
    table = _table(["place", "name", "reason", "text"], rows, "rejects") if rejects else ""
    return tag("section", tag("h2", "Rejected rows"), _note(note), table, id="rejects")
