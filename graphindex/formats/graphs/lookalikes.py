"""Files that are no edge list, although their first two columns could be read as one."""

from __future__ import annotations

import re
from itertools import pairwise

from graphindex.formats.base import shown
from graphindex.formats.graphs.edge_table import Shape
from graphindex.formats.graphs.fields import typed
from graphindex.formats.graphs.first_row import QUANTITY, Row, is_numbering, twin_ends
from graphindex.formats.molecules.columns import is_number
from graphindex.formats.tables.rows import SAMPLE_ROWS
from graphindex.formats.text import Text

# Formats that we do not read: their suffixes, and a pattern for a line near the start.
_OTHER_FORMATS = {
    "a GDF file": (".gdf", rb"nodedef>"),
    "a LEDA graph": (".gw .lgr .leda", rb"LEDA\.GRAPH"),
    "an LGL file": (".lgl", rb"\A# \d+\n[^#]++# \d+$"),
    "a UCINET DL file": (".dl", rb"(?i:dl[ ,]+n *=)"),
    "a Netdraw VNA file": (".vna", rb"(?i:\*(?:node|tie) data)"),
    "a Tulip file": (".tlp", rb"\(tlp "),
    "an hMETIS hypergraph": (".hgr", None),
    "a TSPLIB instance": (".tsp .hcp", rb"DIMENSION *: *\d"),
    "the output of nauty's showg or listg": ("", rb"Graph \d+, order \d+\."),
    "RDF": (".nt .ttl .n3", rb"@prefix |<https?://\S++ <"),
    "XML or HTML": (".xgmml .gxl", rb"<\?xml |(?i:<!doctype|<html)"),
    "a table of Cytoscape's attributes": ("", rb'\A"?SUID"?,'),
    "a mesh": (".obj .off .ply", rb"OFF$|ply$"),
    "a file of atomic coordinates": (".xyz .pdb .mol2 .cif", rb"@<TRIPOS>|(?:ATOM  |HETATM) +\d"),
}
_ID_HEADING = re.compile(r"(?i)(?:node|vertex)?[ _]?(?:id|name)|node|vertex|.*:ID(?:\(.*\))?")
_VALUE_HEADING = re.compile(r"(?i):?(?:label|name|class|type|group|community|colou?r|degree|x)")
_VERTEX_HEADING = re.compile(r"(?i).|.*(?:id|node|vertex|user|item|parent|child|row|col|\d)")


def seems_to_be(text: Text, shape: Shape) -> str | None:
    """What a file seems to be, if there is evidence that it is not a list of edges."""
    for kind, (suffixes, line) in _OTHER_FORMATS.items():
        if text.suffix in suffixes.split() or (
            line and re.search(rb"(?m)^(?:%b)" % line, text.head[:1000])
        ):
            return f"{kind}, which graphindex does not read"
    rows = [row for row in shape.rows if len(row) > max(shape.ends)]
    if not rows:
        return None
    tails, heads = ([row[end] for row in rows] for end in shape.ends)
    if 2 * sum(tail.endswith(":") for tail in tails) > len(rows) or set(heads) == {":"}:
        return "an adjacency list (--format adjlist)"
    if set(heads) <= {"->", "--", "<->", "-", "=>"}:
        return f"a list of edges with {heads[0]!r} between their ends, which has to be removed"
    if len(shape.header) > 4 and list(map(typed, tails + heads)).count(0) > 1.25 * len(rows):
        return "a matrix (--bipartite)"
    is_chained = not set(tails).isdisjoint(heads)
    if not is_chained and _are_triples(rows):
        return "a list of triples, each a vertex, a relation and a vertex (--format sif)"
    if len(set(tails)) == len(tails) and _describes_vertices(shape.header, tails, heads):
        return "a table of vertices (pass the folder that also has the table of edges)"
    if not is_chained and any(map(_are_fractions, (tails, heads))):
        return "a table of measurements or coordinates"
    if len(shape.header) > max(shape.ends) and _are_figures(shape, tails, heads):
        return (
            f"a table of figures, under {' and '.join(shown(shape.header[e]) for e in shape.ends)}"
        )
    if not shape.header and _are_sets(rows):
        return "a list of sets, such as the blocks of a design (see Graph.from_sets)"
    if not shape.header and _has_several_graphs(shape):
        return "several edge lists (give each a file, or add a column named graph_id)"
    return None


def _are_triples(rows: list[Row]) -> bool:
    """Whether a few words stand between two columns that share their values."""
    if any(len(row) < 3 or is_number(row[1]) for row in rows):
        return False
    sources, relations, targets = ({row[column] for row in rows} for column in range(3))
    return len(relations) < len(targets) <= 2 * len(sources & targets)


def _describes_vertices(header: tuple[str, ...], firsts: list[str], seconds: list[str]) -> bool:
    if header[1:]:
        is_class = header[1] == "target" and 2 * len(set(seconds)) <= len(seconds)  # as in SNAP
        is_value = is_class or _VALUE_HEADING.fullmatch(header[1]) or QUANTITY.fullmatch(header[1])
        return bool(_ID_HEADING.fullmatch(header[0]) and is_value)
    return len(firsts) > 2 and is_numbering(firsts) and not any(map(is_number, seconds))


def _are_figures(shape: Shape, tails: list[str], heads: list[str]) -> bool:
    """Whether an end is headed as a quantity, or neither headings nor values suggest vertices."""
    words = [shape.header[end] for end in shape.ends]
    if any(map(QUANTITY.fullmatch, words)):
        return True
    if shape.has_twins or twin_ends(words, [[]]) or any(map(_VERTEX_HEADING.fullmatch, words)):
        return False
    is_chained = not set(tails).isdisjoint(heads) and not _are_fractions(heads)
    if is_chained or not all(map(is_number, heads)):
        return False
    is_matching = 2 < len(tails) == len(set(tails)) == len(set(heads)) < SAMPLE_ROWS - 1
    return is_matching or any(map(QUANTITY.fullmatch, shape.header[: shape.ends[1]]))


def _are_fractions(column: list[str]) -> bool:
    fractions = [value for value in map(typed, column) if isinstance(value, float) and value % 1]
    return 2 * len(fractions) > len(column)


def _are_sets(rows: list[Row]) -> bool:
    """Whether each row is three or four rising numbers, and most of the last ones are vertices."""
    if len(rows) < 4 or not all(3 <= len(row) == len(rows[0]) <= 4 for row in rows):
        return False
    if not all(cell.isdecimal() and len(cell) < 19 for row in rows for cell in row):
        return False
    lasts, others = {row[-1] for row in rows}, {cell for row in rows for cell in row[:-1]}
    is_rising = all(int(a) < int(b) for row in rows for a, b in pairwise(row))
    return is_rising and 2 * len(lasts & others) >= len(lasts) > 1


def _has_several_graphs(shape: Shape) -> bool:
    """Whether counts come again after their edges, or a later paragraph starts the graph again."""
    rows = shape.rows
    place = graphs = 0
    while place < len(rows) and (size := _counted_edges(rows, place)):
        place, graphs = place + 1 + size, graphs + 1
    if graphs > 1 and place >= len(rows):
        return True
    gaps = [at for at, (a, b) in enumerate(pairwise(shape.lines), 1) if b > a + 1]
    blocks = [{tuple(row[:2]) for row in rows[a:b]} for a, b in pairwise([0, *gaps, len(rows)])]
    restarts = all(any(rows[0][0] in edge for edge in block) for block in blocks)
    return restarts and sum(map(len, blocks)) > len(set().union(*blocks))


def _counted_edges(rows: list[Row], place: int) -> int:
    """How many edges the row at ``place`` announces, if the rows after it fit; else 0."""
    match [typed(cell) for cell in rows[place]]:
        case [int(vertices), int(edges)] if edges > 1:
            block = rows[place + 1 : place + 1 + edges]
            is_whole = len(block) == edges or len(rows) >= SAMPLE_ROWS
            fits = len({cell for row in block for cell in row[:2]}) == vertices
            return edges if is_whole and (fits or (place and len(block) < edges)) else 0
    return 0
