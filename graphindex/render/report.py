"""An index as one HTML page that needs no other file and no network."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterable, Iterator, Sequence
from importlib import resources
from itertools import islice
from typing import TYPE_CHECKING, Protocol

from graphindex.errors import InputError
from graphindex.model.graph import Graph
from graphindex.render.markup import Markup, image, shortened, tag
from graphindex.render.orbits import is_drawable, structure_svg
from graphindex.render.records import comparison_table, reject_row

if TYPE_CHECKING:
    from graphindex.results import Group, Overlap, Record, Reject, Stats

_MOST_RECORDS, _MOST_SOURCES, _MOST_REJECTS = 8, 20, 1000


class Index(Protocol):
    """What a report asks of a Repository."""

    def stats(self) -> Stats: ...
    def overlap(self, most_sources: int) -> list[Overlap]: ...
    def rejects(self) -> Iterator[Reject]: ...
    def graph(self, record: Record) -> Graph: ...
    def duplicates(
        self, ignore: Iterable[str], *, limit: int, most_records: int
    ) -> Iterator[Group]: ...


def report_html(index: Index, title: str, ignore: Sequence[str], most_groups: int) -> str:
    """Totals, overlap, the largest groups of duplicates and the first rejected rows."""
    stats = index.stats()
    groups = list(index.duplicates(ignore, limit=most_groups + 1, most_records=_MOST_RECORDS))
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
        _totals(stats),
        _sources(stats, index.overlap(_MOST_SOURCES)),
        tag(
            "search",
            tag("input", id="filter", type="search", placeholder=hint, aria_label=hint),
            tag("label", tag("input", id="agreeing", type="checkbox"), " all properties"),
            tag("a", id="groups-shown", href="#groups"),
            tag("a", id="rejects-shown", href="#rejects"),
        ),
        _groups(index, groups, most_groups, ignore),
        _rejects(list(islice(index.rejects(), _MOST_REJECTS)), stats.rejected),
        tag("script", Markup(script)),
    )
    return f"<!doctype html>\n{tag('html', head, body, lang='en')}\n"


def _note(text: str) -> Markup:
    return tag("p", text, class_="note")


def _table(header: Sequence[object], rows: Iterable[Markup], kind: str) -> Markup:
    head = tag("tr", *(tag("th", name, scope="col") for name in header))
    return tag("div", tag("table", head, *rows, class_=kind), class_="card")


def _totals(stats: Stats) -> Markup:
    totals = {
        "records": stats.records,
        "distinct": stats.entries,
        "exact duplicates": stats.records - stats.entries,
        "rejected": stats.rejected,
    }
    tiles = (tag("p", tag("b", f"{n:,}"), " ", name, class_="card") for name, n in totals.items())
    return tag("div", *tiles, id="totals")


def _sources(stats: Stats, overlaps: list[Overlap]) -> Markup:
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
    header = ["source", "records", "distinct", "rejected"]
    header += [f"also in {number}" for number in range(1, len(others) + 1)]
    note = "Each shaded cell counts the distinct structures that two sources share." * bool(others)
    if len(sources) < len(stats.sources):
        note += f" These are the {len(sources)} largest of {len(stats.sources):,} sources."
    return tag(
        "section", tag("h2", "Sources"), _note(note), _table(header, rows, "counts"), id="sources"
    )


def _groups(index: Index, groups: list[Group], most: int, ignore: Sequence[str]) -> Markup:
    note = f"All {len(groups):,}, largest first." if groups else "There are none."
    if len(groups) > most:
        note = (
            f"Only the {most:,} largest groups are on this page. "
            "The command “graphindex duplicates” lists them all."
        )
    if groups:
        note += " Properties on which records disagree are shaded."
    heading = "Groups of duplicates" + (f", ignoring {', '.join(ignore)}" if ignore else "")
    cards = (_group(index, group) for group in groups[:most])
    return tag("section", tag("h2", heading), _note(note), *cards, id="groups")


def _group(index: Index, group: Group) -> Markup:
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
        figures.append(_note(f"Not drawn: {error}"))
    cut = f", the first {len(group.records)} shown" if len(group.records) < group.size else ""
    return tag(
        "article",
        tag("h3", f"{group.size:,} records{cut} ", tag("code", group.key)),
        tag("div", *figures, class_="figures"),
        tag("div", comparison_table(group.records, spellings), class_="columns"),
        class_="card item",
    )


def _spelling(molecule: Graph) -> str:
    """Its SMILES or InChI; a molfile is too long for a cell."""
    return molecule.origin.text if molecule.origin and "\n" not in molecule.origin.text else ""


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
