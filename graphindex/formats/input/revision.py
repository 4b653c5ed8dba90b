"""Records that an earlier release stored, and may have misread."""

from dataclasses import replace
from io import BytesIO
from typing import Any

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import NO_LIMITS, SEVERAL_GRAPHS, Layout, ReadOptions, Records, Scan
from graphindex.formats.input.detection import scan_text
from graphindex.formats.text import Text, split_name

_PINNED = "pinned"  # a setting: flags overruled the content, so this reading is never revised


def may_be_misread(layout: Layout, text: bytes) -> bool:
    """Whether an earlier release can have given this stored record another graph than today's."""
    return registry.of_layout(layout).was_misread(text)


def current_layout(source_name: str, layout: Layout, text: bytes) -> Layout:
    """The layout under which today's readers would parse a stored record.

    Args:
        source_name: The name of the record's file, whose suffix may show its format.
        layout: The stored layout. The user's choices in it, such as direction and labels, are kept.
        text: The record's stored text.

    Returns:
        ``layout`` itself, unless the record is a whole file that is now read in another way. If
        that way gives several records, the layout rejects the text and says why. A file that would
        now be refused keeps its layout, so that its record is not lost.
    """
    if not (_is_revisable(layout) and may_be_misread(layout, text)):
        return layout
    settings = layout.settings
    labels: dict[str, Any] = {key: settings.get(key) for key in ("vertex_label", "edge_label")}
    options = ReadOptions(directed=settings.get("directed"), encoding="utf-8", limits=NO_LIMITS)
    options = replace(options, bipartite="bipartite" in settings, **labels)
    named = registry.name_for_suffix(split_name(source_name)[1])
    if named == "parquet":  # the record is the CSV that the table turned into
        source_name, options = "table.csv", replace(options, header=True)

    def scanned(delimiter: str | None) -> tuple[Layout, list[bytes]]:
        content = BytesIO(layout.header.encode() + text + b"\n")
        chosen = replace(options, delimiter=delimiter)
        scan = scan_text(Text(content, source_name, chosen), chosen)
        texts = [one for batch in scan.records for one in batch.texts]
        return replace(scan.layout, simple=layout.simple), texts

    try:
        found, texts = scanned(None)
        if found.settings.get("delimiter") not in (None, settings.get("delimiter")):
            found, texts = scanned(settings.get("delimiter"))  # which the user must have given
    except InputError:
        return layout
    if found == layout or registry.of_layout(found).parse(found, texts, NO_LIMITS).errors:
        return layout
    if len(texts) > 1 and registry.of_layout(found).has_rows_and_columns:
        return replace(layout, settings={**settings, SEVERAL_GRAPHS: len(texts)})
    return found if found.is_whole_file and texts == [text] else layout


def pinned(source_name: str, scan: Scan, options: ReadOptions) -> Scan:
    """``scan``, marked if it owes its reading to flags that ``current_layout`` would not know."""
    if (options.format is None and options.header is None) or not _is_revisable(scan.layout):
        return scan
    layout, batches = scan.layout, list[Records](scan.records)
    if current_layout(source_name, layout, batches[0].texts[0]) != layout:
        layout = replace(layout, settings={**layout.settings, _PINNED: True})
    return replace(scan, layout=layout, records=iter(batches))


def _is_revisable(layout: Layout) -> bool:
    """Only a file whose format was guessed can have been taken for another format."""
    is_guessed = layout.is_whole_file and registry.of_layout(layout).recognition.was_fallback
    return is_guessed and _PINNED not in layout.settings
