import random
from collections import defaultdict
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import pytest
from commands import graphindex
from nested_graphs import nested_graph

import graphindex as gi
from graphindex.render.markup import PLAIN


def elements(svg, name):
    return list(ElementTree.fromstring(svg.encode()).iterfind(f".//{{*}}{name}"))


def texts(svg):
    return [element.text for element in elements(svg, "text")]


@pytest.mark.parametrize("seed", range(25))
def test_vertices_share_a_colour_exactly_within_an_orbit(seed):
    graph = nested_graph(random.Random(seed), 30, labelled=seed % 2, rich=seed % 3)
    svg, by_fill = graph._repr_svg_(), defaultdict(set)
    circles, frame = elements(svg, "circle"), ElementTree.fromstring(svg)
    for vertex, circle in zip(graph.vertices, circles, strict=True):
        by_fill[circle.get("fill")].add(vertex)
    drawn = [{vertex} for vertex in by_fill.pop(PLAIN, [])] + list(by_fill.values())
    assert set(map(frozenset, drawn)) == set(gi.canonize(graph).symmetry.orbits())
    assert len(elements(svg, "path")) == len(graph.edges)
    assert len(elements(svg, "polygon")) == len(graph.edges) * graph.directed
    centres = [complex(float(circle.get("cx")), float(circle.get("cy"))) for circle in circles]
    width, height = float(frame.get("width")), float(frame.get("height"))
    assert all(0 < centre.real < width and 0 < centre.imag < height for centre in centres)
    assert all(abs(a - b) > 2 * float(circles[0].get("r")) for a, b in combinations(centres, 2))


@pytest.mark.parametrize("smiles", ["Cc1ccccc1", "[H]C([H])([H])c1ccccc1"])
def test_a_molecule_highlights_its_equivalent_atoms(smiles):
    spots = elements(gi.Graph.from_smiles(smiles)._repr_svg_(), "ellipse")
    assert len(spots) == 4 and len({spot.get("style") for spot in spots}) == 2


def test_a_molecule_without_its_text_is_drawn_as_a_graph():
    svg = replace(gi.Graph.from_smiles("[13CH3]O"), origin=None)._repr_svg_()
    assert {"13CH3", "OH"} <= set(texts(svg))


def test_ids_and_labels_stay_text():
    graph = gi.Graph.from_edges([("<b>", "\0\ud800")], edge_labels=["</svg>&"])
    assert {"<b>", r"\x00\ud800", "</svg>&"} <= set(texts(graph._repr_svg_()))
    assert "<b>" in " ".join(texts(gi.canonize(graph).symmetry.tree._repr_svg_()))


def test_an_empty_graph_and_its_tree():
    graph = gi.Graph.from_edges([])
    assert not elements(graph._repr_svg_(), "circle")
    assert texts(gi.canonize(graph).symmetry.tree._repr_svg_()) == ["AutoTree. Nodes: 0. Depth: 0."]


def test_a_wide_tree_shows_its_largest_runs():
    edges = [((size, 0), (size, leaf)) for size in range(2, 17) for leaf in range(1, size + 1)]
    titles = texts(gi.canonize(gi.Graph.from_edges(edges)).symmetry.tree._repr_svg_())
    assert "16 \N{MULTIPLICATION SIGN} singleton" in titles and "20 more with 20 vertices" in titles


def test_a_hit_shows_its_query_and_records():
    with gi.Repository(":memory:") as repo:
        repo.add("CCO", "<i>ethanol", {"bp": 78})
        html = repo.lookup("OCC")._repr_html_()
    assert "<img" in html and "&lt;i&gt;ethanol" in html and "<td>78</td>" in html


@pytest.mark.slow
def test_draw(tmp_path):
    star = gi.Graph.from_edges([(0, leaf) for leaf in range(1, 1001)])
    assert star._repr_svg_() is None
    with gi.Repository(tmp_path / "graphindex.db") as repo:
        repo.add(star, "star")
        key = repo.add("OCCO").key
    graphindex("draw", key[:8], "-o", "glycol.svg", cwd=tmp_path)
    assert len(elements((tmp_path / "glycol.svg").read_text(), "ellipse")) == 4
    chart = graphindex("draw", "star", "-o", "-", cwd=tmp_path)
    assert "1,000 in 1 orbit" in texts(chart.stdout) and "too large to draw" in chart.stderr
    tree = graphindex("draw", "star", "--tree", "-o", "-", cwd=tmp_path)
    assert "1,000 \N{MULTIPLICATION SIGN} singleton" in texts(tree.stdout)
    assert ".svg" in graphindex("draw", "star", "-o", "a.png", cwd=tmp_path, expect=2).stderr
