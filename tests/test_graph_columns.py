"""Orders, orbits and canonical lines of whole packs, beside nauty and NetworkX."""

import random
import shutil
import subprocess

import networkx as nx
import pytest
from nested_graphs import bliss_group, nested_graph, orbit_of

import graphindex as gi
from graphindex.canon import scheme_named
from graphindex.formats.values import ValueReader
from graphindex.model.packs import Pack
from graphindex.tables.graph_columns import canonical_lines, group_figures

SCHEME = scheme_named()


def nauty(program, *arguments, text=None):
    if not shutil.which(f"nauty-{program}"):
        pytest.skip("nauty is not installed")
    command = [f"nauty-{program}", "-q", *arguments]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def figures_by_bliss(graph):
    order, generators = bliss_group(graph)
    return order, len({frozenset(orbit_of([v], generators)) for v in graph.vertices})


def test_figures_of_flat_graphs():
    lines = nauty("geng", "6").split()
    pack = ValueReader("graph6")([*lines, "C"])
    assert pack.flat.present[:-1].all()
    expected = [figures_by_bliss(pack.graph(at)) for at in range(len(lines))]
    assert group_figures(SCHEME, pack) == [*expected, None]


def test_figures_of_other_graphs_and_of_molecules():
    graphs = [nested_graph(random.Random(seed), 20, labelled=True, rich=True) for seed in range(20)]
    assert group_figures(SCHEME, Pack.of(graphs)) == list(map(figures_by_bliss, graphs))
    # The last one's mark is silent, so it leaves the flat arrays.
    molecules = ValueReader()(["c1ccccc1", "C(", "CC(C)(C)O", "CC[C@H](O)CC"])
    assert group_figures(SCHEME, molecules) == [(12, 1), None, (6, 3), (2, 4)]
    assert canonical_lines(SCHEME, molecules) == [None] * 4


@pytest.mark.parametrize("directed", [False, True])
def test_lines_are_equal_exactly_for_isomorphic_graphs(directed):
    once = nauty("directg", text=nauty("geng", "4")) if directed else nauty("geng", "6")
    thrice = nauty("ranlabg", "-m3", "-S1", text=once).split()
    lines = canonical_lines(SCHEME, ValueReader("graph6")(thrice))
    assert lines[::3] == lines[1::3] == lines[2::3]
    assert nauty("labelg", text="\n".join(lines[::3]) + "\n") == nauty("labelg", text=once)


def test_which_notation_holds_a_graph():
    sizes = 0, 1, 62, 63, 1001
    paths = [nx.to_graph6_bytes(nx.path_graph(n), header=False).decode().strip() for n in sizes]
    flat = ValueReader("graph6")(paths)
    lines = canonical_lines(SCHEME, flat)
    assert lines == canonical_lines(SCHEME, Pack.of([flat.graph(at) for at in range(len(sizes))]))
    assert gi.keys(lines, format="graph6") == gi.keys(paths, format="graph6")
    assert [line[0] for line in lines] == ["?", "@", "}", "~", ":"]
    graphs = [
        gi.Graph.from_edges([(0, 1), (0, 1), (2, 2)]),
        gi.Graph.from_edges([(0, 0), (0, 1)], 70, directed=True),
        gi.Graph.from_edges([(0, 1), (0, 1)], directed=True),
        gi.Graph.from_edges([(0, 1)], vertex_labels="ab"),
    ]
    lines = canonical_lines(SCHEME, Pack.of(graphs))
    assert gi.keys(lines, format="graph6") == [*gi.keys(graphs[:2]), None, None]
