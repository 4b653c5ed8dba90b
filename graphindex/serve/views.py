"""The page's HTML, in the report's style. It has no script, and all its links are relative."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any, get_args
from urllib.parse import quote, urlencode

from graphindex.index.lookup import Answer, Match
from graphindex.kinds import Words
from graphindex.render.markup import Markup, image, shortened, tag
from graphindex.render.records import comparison_table, place
from graphindex.results import Group, Record, Stats
from graphindex.serve.queries import Notation

MOST_RECORDS, MOST_VARIANTS = 8, 12  # that are shown, of a structure and of a query
_MOST_IDS, _LONGEST_TEXT = 60, 20_000


@dataclass
class Finding:
    """The answer to one query, and the query as SVG."""

    answer: Answer
    sketch: str | None = None


def link(**asked: object) -> str:
    """The address of a view."""
    return "?" + urlencode({name: value for name, value in asked.items() if value}, safe="@:,")


@cache
def _style() -> Markup:
    sheets = ("graphindex.render", "report.css"), ("graphindex.serve", "page.css")
    return Markup("".join((resources.files(at) / name).read_text("utf-8") for at, name in sheets))


def document(title: str, *parts: Markup) -> str:
    """The whole page."""
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", f"{shortened(title, 80)} · graphindex"),
        Markup('<link rel="icon" href="data:,">'),
        tag("style", _style()),
    )
    places = {"Look up": "./", "Duplicates": link(duplicates=1), "API": "openapi.json"}
    links = (tag("a", name, href=address) for name, address in places.items())
    header = tag("header", tag("h1", "graphindex"), tag("nav", *links))
    return f"<!doctype html>\n{tag('html', head, tag('body', header, *parts), lang='en')}\n"


def _note(*parts: object) -> Markup:
    return tag("p", *parts, class_="note")


def problem(cause: str) -> Markup:
    """An error."""
    return tag("p", cause, class_="problem", role="alert")


def form(pasted: str, notation: str) -> Markup:
    """Where structures are pasted."""
    options = (
        tag("option", name, **({"selected": ""} if name == notation else {}))
        for name in get_args(Notation)
    )
    hint = "SMILES, InChI or graph6, one on each line; or molfiles, or node-link JSON"
    return tag(
        "form",
        tag("label", "Do we have this? Paste a structure, or a list.", for_="q"),
        # HTML drops the first line break, and a molfile may start with one.
        tag("textarea", "\n", pasted, id="q", name="q", placeholder=hint, spellcheck="false"),
        tag("button", "Look up"),
        tag("label", "format ", tag("select", *options, name="format")),
        method="post",
        action="./",
    )


def _tiles(counts: dict[str, object]) -> Markup:
    tiles = (
        tag("p", tag("b", f"{value:,}" if isinstance(value, int) else value), name, class_="card")
        for name, value in counts.items()
    )
    return tag("div", *tiles, id="totals")


def _rows(cells: dict[str, object]) -> Markup:
    rows = (
        tag("tr", tag("th", name, scope="row"), tag("td", cell)) for name, cell in cells.items()
    )
    return tag("table", *rows, class_="fields")


def totals(stats: Stats) -> Markup:
    """What the index holds."""
    counts: dict[str, object] = {
        "records": stats.records,
        "distinct": stats.entries,
        "exact duplicates": stats.records - stats.entries,
        "sources": len(stats.sources),
    }
    return tag("section", tag("h2", "In this index"), _tiles(counts))


def _drawing(record: Record, options: str = "?orbits=false") -> Markup:
    source = f"api/records/{quote(record.id, '@:')}/drawing.svg{options}"
    return tag("img", src=source, alt=f"drawing of {shortened(record.name, 60)}", loading="lazy")


def _opener(record: Record, *content: object) -> Markup:
    return tag("a", *content, href=link(record=record.id))


def _record_list(records: Sequence[Record], size: int) -> Markup:
    rows = [
        tag("tr", tag("td", _opener(one, shortened(one.name, 120))), place(one))
        for one in records[:MOST_RECORDS]
    ]
    if size > MOST_RECORDS:
        rows.append(tag("tr", tag("td", f"and {size - MOST_RECORDS:,} more", colspan=2)))
    return tag("table", *rows, class_="records")


def lookup(findings: list[Finding]) -> Markup:
    """A card for each query."""
    verdicts = list(map(_verdict, findings))
    counts = ", ".join(f"{verdicts.count(one):,} {one}" for one in dict.fromkeys(verdicts))
    return tag("section", tag("h2", counts), *map(_finding, findings))


def _verdict(finding: Finding) -> str:
    if matches := finding.answer.matches:
        return "found loosely" if matches[0].words else "found"
    return "not answered" if finding.answer.error else "not found"


def _finding(finding: Finding) -> Markup:
    answer, variants = finding.answer, finding.answer.matches
    parts = [*map(problem, filter(None, [answer.error])), *map(_variant, variants[:MOST_VARIANTS])]
    if len(variants) > MOST_VARIANTS:
        parts.append(_note(f"And {len(variants) - MOST_VARIANTS:,} more structures."))
    name = answer.query.partition("\n")[0].strip() or "(no name)"
    verdict = _verdict(finding)
    heading = tag(
        "h3",
        tag("span", verdict, class_=f"verdict {verdict.replace(' ', '-')}"),
        tag("code", shortened(name, 120)),
    )
    sketch = finding.sketch and (image(finding.sketch, "the query"), tag("figcaption", "the query"))
    return tag(
        "article",
        heading,
        tag("figure", *sketch) if sketch else "",
        tag("div", *parts or [_note("No record is this structure.")], class_="variants"),
        class_="card",
    )


def _variant(variant: Match) -> Markup:
    size, records, _ = variant.members
    first = records[0]
    return tag(
        "div",
        tag("h4", variant.match),
        tag("figure", _opener(first, _drawing(first))),
        _record_list(records, size),
        class_="variant loose" if variant.words else "variant",
    )


def record(record: Record, text: str, symmetry: Markup, equal: Group) -> Markup:
    """One record. ``equal`` are those that have its key."""
    line = "" if record.line is None else f", line {record.line:,}"
    facts: dict[str, object] = {
        "record": record.id,
        "source": record.source + line,
        "key": tag("code", record.key),
    }
    if text:
        facts["written as"] = tag("pre", shortened(text, _LONGEST_TEXT))
    properties: dict[str, object] = {
        name: shortened(value if isinstance(value, str) else _json(value), _LONGEST_TEXT)
        for name, value in record.properties.items()
    }
    others = [other for other in equal.records if other.id != record.id]
    figure = tag("figure", _drawing(record, ""), tag("figcaption", "a colour for each orbit"))
    return tag(
        "main",
        tag("h2", record.name),
        tag("article", figure, tag("div", _rows(facts)), class_="card", id="record"),
        _section("Properties", _rows(properties) if properties else None),
        _section("Duplicates", _record_list(others, equal.size - 1) if others else None),
        tag("section", tag("h2", "Symmetry"), symmetry, id="symmetry"),
    )


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=str)


def _section(title: str, table: Markup | None) -> Markup:
    content = tag("div", table, class_="card") if table else _note("There are none.")
    return tag("section", tag("h2", title), content, id=title.lower())


def symmetry(figures: dict[str, Any]) -> Markup:
    """The group's figures, and its orbits of two or more vertices."""
    order = int(figures["order"]) if figures["log10_order"] < 12 else None
    counts = {
        "automorphisms": order or f"about 10^{figures['log10_order']:,.0f}",
        "orbits": figures["orbits"],
        "vertices": figures["vertices"],
    }
    orbits = [orbit for orbit in figures["largest_orbits"] if len(orbit) > 1]
    rows = (
        tag(
            "tr",
            tag("th", f"{len(orbit):,} vertices", scope="row"),
            tag("td", ", ".join(map(str, orbit[:_MOST_IDS])), ", …" * (len(orbit) > _MOST_IDS)),
        )
        for orbit in orbits
    )
    shared = figures["orbits"] - figures["singleton_orbits"]
    note = f"The {len(orbits)} largest of {shared:,} orbits" if len(orbits) < shared else "Orbits"
    table = tag("div", tag("table", *rows, class_="fields"), class_="card")
    listed = (_note(f"{note} of two or more vertices:"), table) if orbits else ()
    return tag("div", _tiles(counts), *listed)


def duplicates(
    groups: list[Group], number: int, has_more: bool, words: Words, offers: list[Words]
) -> Markup:
    """The page of groups that has this number."""

    def to(text: str, number: int, words: Words, **attributes: object) -> Markup:
        return tag("a", text, href=link(duplicates=number, ignore=",".join(words)), **attributes)

    choices = [
        to(f"ignoring {', '.join(one)}" if one else "exact", 1, one, aria_current=current)
        for one in [(), *offers]
        for current in ["true" if one == words else "false"]
    ]
    pager = tag(
        "nav",
        to("← previous", number - 1, words, rel="prev") if number > 1 else "",
        tag("span", f"page {number:,}"),
        to("next →", number + 1, words, rel="next") if has_more else "",
        class_="pager",
    )
    note = "Largest first. Properties on which records disagree are shaded."
    return tag(
        "main",
        tag("h2", "Groups of duplicates"),
        _note(note if groups else "There are none." if number == 1 else "There are no more."),
        tag("nav", *choices, class_="choices") if offers else "",
        *map(_group, groups),
        pager if groups or number > 1 else "",
    )


def _group(group: Group) -> Markup:
    variants = {record.key: record for record in reversed(group.records)}
    figures = (
        tag("figure", _opener(one, _drawing(one)), tag("figcaption", shortened(one.name, 60)))
        for one in group.records
        if variants[one.key] is one
    )
    cut = f", the first {len(group.records)} shown" if len(group.records) < group.size else ""
    openers = tag("nav", "Open", *(_opener(one, one.id) for one in group.records), class_="note")
    return tag(
        "article",
        tag("h3", f"{group.size:,} records{cut} ", tag("code", group.key)),
        tag("div", *figures, class_="figures"),
        tag("div", comparison_table(group.records), openers, class_="columns"),
        class_="card",
    )
