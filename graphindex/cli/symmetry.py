"""The commands that ask an AutoTree: symmetry, match, cluster, quotient and anonymize."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, cast

from typer import Argument, Exit, Option

from graphindex.cli.arguments import Target, target
from graphindex.cli.options import (
    DEFAULT_DB,
    Db,
    Ignore,
    Json,
    Output,
    Scheme,
    Subject,
    Timeout,
    check_json,
)
from graphindex.cli.output import counted, notice, print_fields, print_json, visible
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.errors import InputError

if TYPE_CHECKING:
    from graphindex.model.graph import Graph
    from graphindex.symmetry import Partition, Symmetry

PAGE = 20
_SETS_SHOWN = 4  # of one cluster

Top = Annotated[int, Option(min=0, metavar="N", help="How many to list.")]
All = Annotated[bool, Option("--all", help="List everything, in full.")]
GraphFormat = Annotated[
    str | None, Option(metavar="NAME", help="graphml, jsonl or graph6; else by suffix.")
]


@reads_files
def symmetry(
    name: Subject,
    reading: Reading,
    tree: Annotated[bool, Option("--tree", help="Print the AutoTree, folded.")] = False,
    generators: Annotated[bool, Option("--generators", help="List generators.")] = False,
    between: Annotated[
        tuple[str, str] | None,
        Option(metavar="U V", help="Only an automorphism that takes U to V. Exit 1 if none does."),
    ] = None,
    top: Top = PAGE,
    everything: All = False,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Print a graph's automorphism group, its largest orbits and its AutoTree's figures."""
    from graphindex.symmetry.integers import brief
    from graphindex.symmetry.summary import summary
    from graphindex.symmetry.tree import lines

    with target(name, db, reading, ignore, scheme) as it:
        group = _in_time(it, timeout, with_generators=generators or bool(between))
    if between:
        return _print_automorphism(group, between, json)
    most, orbits = None if everything else top, group.orbits()
    moves = group.generators() if generators else []
    if json:
        fields = summary(group, most)
        if tree:
            fields["tree"]["lines"] = list(lines(group.tree, most))
        if generators:
            fields["generators"] = [list(each.items()) for each in moves]
        return print_json(fields)
    totals = summary(group, 0, str if everything else brief)
    del totals["largest_orbits"]
    totals |= {f"tree {key}": value for key, value in totals.pop("tree").items()}
    print_fields({key.replace("_", " "): _rounded(value) for key, value in totals.items()})
    shared = int((orbits.sizes > 1).sum())
    rows = (_listed(orbit, everything) for orbit in islice(_largest_first(orbits), shared))
    _print_page(f"\n{counted(shared, 'orbit')} of two or more vertices", rows, shared, most)
    if generators:
        rows = (_cycles(each, everything) for each in moves)
        _print_page(f"\n{counted(len(moves), 'generator')}", rows, len(moves), most)
    if tree:
        print("", *map(visible, lines(group.tree, most)), sep="\n")


def _in_time(it: Target, timeout: float | None, with_generators: bool) -> "Symmetry":
    """With a timeout, another process finds a group that is not stored."""
    from graphindex.canon import scheme_named
    from graphindex.pipeline.pool import Workforce
    from graphindex.pipeline.tasks import EachItem, Failure

    workforce = Workforce(1, timeout)
    if timeout is None or (it.stored and not it.ignore):
        return it.symmetry
    work = partial(_solved, it.ignore or (), with_generators)
    [group] = workforce.result(EachItem(scheme_named(it.scheme), work, [it.graph]))
    if isinstance(group, Failure):
        raise InputError(f"{it.name}: {group.reason}")
    return cast("Symmetry", group)


def _solved(
    ignore: Sequence[str], with_generators: bool, scheme: Any, graphs: list["Graph"]
) -> list["Symmetry"]:
    from graphindex.canonical import canonize

    groups = [canonize(graph, ignore, scheme.name).symmetry for graph in graphs]
    for group in groups:
        group._solve(with_generators)
    return groups


def _print_automorphism(group: "Symmetry", between: tuple[str, str], json: bool) -> None:
    moves = group.automorphism(*map(_vertex_reader(group), between))
    if json:
        pairs = None if moves is None else list(moves.items())
        print_json({"symmetric": moves is not None, "automorphism": pairs})
    else:
        print("not symmetric" if moves is None else visible(f"symmetric: {_cycles(moves, True)}"))
    if moves is None:
        raise Exit(1)


@reads_files
def match(
    name: Subject,
    vertices: Annotated[list[str], Argument(metavar="VERTEX...", help="The graph's own ids.")],
    reading: Reading,
    count: Annotated[bool, Option("--count", help="Only count the matches.")] = False,
    top: Top = PAGE,
    everything: All = False,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    json: Json = False,
) -> None:
    """Count and list the vertex sets that are symmetric to the given one."""
    from graphindex.symmetry.names import in_order

    with target(name, db, reading, ignore, scheme) as it:
        group = it.symmetry
    chosen = list(map(_vertex_reader(group), vertices))
    total, most = group.count_matches(chosen), None if everything else top
    if json:
        # JSON readers refuse or round a number this long.
        fields: dict[str, Any] = {"count": total if total < 10**4300 else str(total)}
        if not count:
            fields["matches"] = list(map(in_order, islice(group.matches(chosen), most)))
        print_json(fields)
    elif count:
        print(total)
    else:
        rows = (_listed(found, True) for found in group.matches(chosen))
        _print_page(counted(total, "match", "matches"), rows, total, most)


@reads_files
def cluster(
    name: Subject,
    reading: Reading,
    file: Annotated[
        str | None, Argument(metavar="[FILE]", help="A set of vertex ids on each line; - is stdin.")
    ] = None,
    triangles: Annotated[bool, Option("--triangles", help="Take all triangles.")] = False,
    max_cliques: Annotated[bool, Option("--max-cliques", help="Take the largest cliques.")] = False,
    top: Top = PAGE,
    everything: All = False,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    json: Json = False,
) -> None:
    """Group vertex sets by symmetry, and list the largest clusters."""
    from graphindex.symmetry.names import in_order

    if (file is not None) + triangles + max_cliques != 1:
        raise InputError("name one thing to cluster: a FILE, --triangles or --max-cliques")
    with target(name, db, reading, ignore, scheme) as it:
        group = it.symmetry
    if file is None:
        sets: Sequence[Any] = group.triangles() if triangles else group.max_cliques()
    else:
        sets = _read_sets(file, group)
    clusters, most = group.cluster(sets), None if everything else top
    if json:
        largest = [list(map(in_order, each)) for each in islice(_largest_first(clusters), most)]
        return print_json(
            {"sets": len(sets), "clusters": len(clusters), "largest_clusters": largest}
        )

    def row(index: int) -> str:
        size = int(clusters.sizes[index])
        shown = clusters.first(index, size if everything else _SETS_SHOWN)
        more = f" and {size - len(shown):,} more" if size > len(shown) else ""
        return f"{size:,}: " + " ".join(f"{{{_listed(one, True)}}}" for one in shown) + more

    rows = map(row, (-clusters.sizes).argsort(kind="stable"))
    heading = f"{counted(len(sets), 'set')} in {counted(len(clusters), 'cluster')}"
    _print_page(heading, rows, len(clusters), most)


def _read_sets(file: str, group: "Symmetry") -> list[list[Any]]:
    content = sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes()
    vertex, sets = _vertex_reader(group), []
    for number, line in enumerate(content.decode("utf-8-sig", "replace").splitlines(), 1):
        # Tabs, where a line has them, leave room for ids with spaces and commas.
        words = line.strip().split("\t") if "\t" in line.strip() else line.replace(",", " ").split()
        try:
            if words and not line.startswith("#"):
                sets.append(list(map(vertex, words)))
        except InputError as error:
            raise InputError(f"{file}:{number}: {error}") from None
    return sets


@reads_files
def quotient(
    name: Subject,
    output: Output,
    reading: Reading,
    format: GraphFormat = None,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    json: Json = False,
) -> None:
    """Write the graph that has a vertex for each orbit."""
    check_json(json, output)
    with target(name, db, reading, ignore, scheme) as it:
        _write_derived(it, it.symmetry.quotient(), "quotient", output, format, json)


@reads_files
def anonymize(
    name: Subject,
    k: Annotated[int, Option("-k", metavar="K", help="The least size of an orbit.")],
    output: Output,
    reading: Reading,
    format: GraphFormat = None,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    json: Json = False,
) -> None:
    """Write the graph, extended until each vertex has K-1 that are symmetric to it."""
    check_json(json, output)
    with target(name, db, reading, ignore, scheme) as it:
        _write_derived(it, it.symmetry.anonymize(k), f"{k}-symmetric", output, format, json)


def _write_derived(
    origin: Target, graph: "Graph", kind: str, output: str, format: str | None, json: bool
) -> None:
    from graphindex.formats import Item, export

    export([Item(f"{origin.name} {kind}", graph, {})], output, format, origin.inputs)
    vertices, edges = len(graph.ids), len(graph.ends)
    if json:
        print_json({"vertices": vertices, "edges": edges})
    else:
        notice(f"wrote {counted(vertices, 'vertex', 'vertices')} and {counted(edges, 'edge')}")


def _vertex_reader(group: "Symmetry") -> Callable[[str], Any]:
    """From what the user typed to an id. Where both 1 and "1" are ids, the text needs quotes."""
    ids = [vertex for root in islice(group.tree.walk(), 1) for vertex in root.vertices]
    known = {repr(vertex): vertex for vertex in ids if isinstance(vertex, str)}
    known |= {str(vertex): vertex for vertex in sorted(ids, key=lambda v: not isinstance(v, str))}

    def vertex(text: str) -> Any:
        if text not in known:
            raise InputError(f"the graph has no vertex {text!r}")
        return known[text]

    return vertex


def _largest_first(groups: "Partition[Any]") -> Iterator[Any]:
    return (groups[index] for index in (-groups.sizes).argsort(kind="stable"))


def _print_page(heading: str, rows: Iterable[str], total: int, most: int | None) -> None:
    print(heading)
    for row in islice(rows, most):
        print(visible(row))
    if most is not None and total > most:
        notice(f"listed the first {most:,}; --top N or --all lists more")


def _rounded(value: object) -> object:
    return f"{value:,.3f}" if isinstance(value, float) else value


def _joined(texts: Iterable[str], whole: bool) -> str:
    words = list(texts)
    if whole or len(words) <= PAGE:
        return " ".join(words)
    return f"{' '.join(words[:PAGE])} and {len(words) - PAGE:,} more"


def _listed(vertices: Iterable[Any], whole: bool) -> str:
    from graphindex.symmetry.names import in_order

    return _joined(map(str, in_order(vertices)), whole)


def _cycles(moves: dict[Any, Any], whole: bool) -> str:
    """A permutation in cycle notation.

    >>> _cycles({5: 4, 1: 3, 3: 2, 2: 1, 4: 5}, True)
    '(1 3 2) (4 5)'
    """
    from graphindex.symmetry.names import in_order

    left, cycles = dict(moves), []
    for vertex in in_order(moves):
        cycle = []
        while vertex in left:
            cycle.append(str(vertex))
            vertex = left.pop(vertex)
        if cycle:
            cycles.append(f"({_joined(cycle, whole)})")
    return _joined(cycles, whole) or "()"


COMMANDS = [symmetry, match, cluster, quotient, anonymize]
