"""Files that other tools wrote, read both by us and by an independent reader."""

import csv
import gzip
import json
import zipfile
from collections import defaultdict

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from format_samples import key, keys, only_graph, outcomes
from rdkit import Chem, rdBase

from graphindex.formats import ReadOptions, open_sources, parse
from graphindex.graph import Graph


def opened(path):
    return gzip.open(path) if path.suffix == ".gz" else path.open("rb")


def lines_of(path):
    with opened(path) as stream:
        return stream.read().decode().splitlines()


def packs(path):
    sources = open_sources(path, ReadOptions())
    return [parse(source.layout, chunk.texts) for source in sources for chunk in source.chunks()]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "step"),
    [
        ("nci_first_5K.smi.gz", 1),
        ("BBBP.csv.gz", 1),
        ("tox21.csv.gz", 10),
        ("HIV.csv.gz", 50),
        ("chembl_20_chiral.smi.gz", 50),
        ("znp.50k.smi.gz", 50),
    ],
)
def test_rows_and_rejects_are_those_of_the_csv_module_and_rdkit(data, name, step):
    """RDKit judges every row that we reject, and every ``step``-th of the others."""
    lines = lines_of(data / "molecules" / name)
    if ".csv" in name:
        expected = [row["smiles"].strip() for row in csv.DictReader(lines)]
    else:
        expected = [line.split()[0] for line in lines if line.split()[0].lower() != "smiles"]
    found = packs(data / "molecules" / name)
    assert [smiles for pack in found for smiles in pack.smiles] == expected
    rejected = [index in pack.errors for pack in found for index in range(len(pack))]
    judged = [row for row, is_rejected in enumerate(rejected) if is_rejected or row % step == 0]
    with rdBase.BlockLogs():
        theirs = [Chem.MolFromSmiles(expected[row]) is None for row in judged]
    assert [rejected[row] for row in judged] == theirs


@pytest.mark.parametrize(
    "name",
    [
        "molecules/pubchem.200.sdf.gz",
        "formats/cdk2.sdf",
        "formats/first_200.props.sdf",
        "formats/two_centers_and.mol",
    ],
)
def test_sd_records_are_those_of_rdkit(data, name):
    with opened(data / name) as stream:
        expected = [mol.GetNumHeavyAtoms() for mol in Chem.ForwardSDMolSupplier(stream)]
    assert [len(record.graph.ids) for record in outcomes(data / name)] == expected


@pytest.mark.parametrize(
    ("name", "decode", "step"),
    [
        ("formats/graphs-with-header.g6", nx.from_graph6_bytes, 20),
        ("formats/mz.s6.gz", nx.from_sparse6_bytes, 5),
        ("hard/graph8c.g6", nx.from_graph6_bytes, 50),
        ("hard/sr351668.g6", nx.from_graph6_bytes, 50),
    ],
)
def test_graph6_lines_are_those_of_networkx(data, name, decode, step):
    lines, found = lines_of(data / name), outcomes(data / name)
    assert [record.error for record in found] == [None] * len(lines)
    for line, record in zip(lines[::step], found[::step], strict=True):
        theirs = decode(line.encode()).edges()
        assert sorted(map(sorted, record.graph.edges)) == sorted(map(sorted, theirs))


def test_a_gspan_file_has_a_graph_for_each_title(data):
    lines = lines_of(path := data / "formats/graph.data.5")
    titles = sum(line.startswith("t") and "-1" not in line for line in lines)
    graphs = [record.graph for record in outcomes(path)]
    assert len(graphs) == titles
    assert sum(len(graph.ends) for graph in graphs) == sum(line[:1] == "e" for line in lines)


def test_rows_with_line_breaks_match_the_csv_module(data):
    path = data / "molecules/casn_to_smiles.csv.gz"
    with gzip.open(path, "rt", encoding="cp1252", errors="replace", newline="") as stream:
        expected = [row["Structure_SMILES"].strip() for row in csv.DictReader(stream)]
    sources = open_sources(path, ReadOptions())
    found = [parse(s.layout, chunk.texts).smiles for s in sources for chunk in s.chunks()]
    assert [smiles for chunk in found for smiles in chunk] == expected


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["wiki-Vote", "soc-Epinions1", "web-NotreDame", "ca-GrQc", "email-Enron"]
)
def test_networks_are_those_of_numpy_and_igraph(data, name):
    path = data / "networks" / f"{name}.txt.gz"
    ids, ends = np.unique(arcs := np.loadtxt(path, int), return_inverse=True)
    graph = only_graph(path)
    assert np.array_equal(graph.ids, ids)
    assert np.array_equal(ids[graph.ends], arcs)
    assert graph.directed == lines_of(path)[0].startswith("# Directed")
    theirs = igraph.Graph(len(ids), ends.reshape(-1, 2)).simplify()
    simple = only_graph(path, simple=True)
    assert (len(simple.ids), len(simple.ends)) == (theirs.vcount(), theirs.ecount())


def node_link(path):
    content = json.loads(path.read_text())
    places = {node.get("id", place): place for place, node in enumerate(content["nodes"])}
    ends = [(places[link["source"]], places[link["target"]]) for link in content["links"]]
    return igraph.Graph(len(places), ends)


def dimacs(path):
    rows = [line.split() for line in lines_of(path)]
    (size,) = (int(row[2]) for row in rows if row[:1] == ["p"])
    return igraph.Graph(size, [(int(r[1]) - 1, int(r[2]) - 1) for r in rows if r[:1] == ["e"]])


def matrix_market(path):
    return igraph.Graph.Adjacency((scipy.io.mmread(path).toarray() != 0).tolist())


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # igraph's, of attributes that it skips
@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("formats/cfi-20.dimacs", dimacs),
        ("formats/celegansneural.gml", igraph.Graph.Read_GML),
        ("formats/miserables.json", node_link),
        ("formats/west0067.mtx", matrix_market),
        ("formats/links.net", igraph.Graph.Read_Pajek),
        ("formats/utf8_with_bom.net", igraph.Graph.Read_Pajek),
        ("formats/graphml-default-attrs.xml", igraph.Graph.Read_GraphML),
    ],
)
def test_graphs_are_those_of_another_reader(data, name, read):
    theirs = read(str(data / name) if name.endswith(("ml", "net")) else data / name)
    assert keys(data / name, vertex_label=(), edge_label=()) == [key(Graph.from_igraph(theirs))]


def test_every_sample_of_another_tool_is_read(data):
    for path in sorted((data / "formats").iterdir()):
        found = outcomes(path)
        assert found and not any(record.error for record in found), path
    assert keys(data / "formats/karate.gml") == keys(data / "formats/karate.mtx")


def classes(forms):
    """For each form, the place of its first occurrence."""
    first = {}
    return [first.setdefault(form, place) for place, form in enumerate(forms)]


def bliss_forms(path, vertex_labels, edge_labels):
    """Each graph's canonical form. A labelled edge becomes a coloured vertex between its ends."""
    with zipfile.ZipFile(path) as archive:

        def part(suffix):
            names = [name for name in archive.namelist() if name.endswith(f"_{suffix}.txt")]
            return np.loadtxt(archive.open(names[0]), int, delimiter=",").tolist() if names else []

        owners, arcs = part("graph_indicator"), part("A")
        node_colours = (vertex_labels and part("node_labels")) or [0] * len(owners)
        arc_colours = (edge_labels and part("edge_labels")) or [None] * len(arcs)
    colours, edges = defaultdict(dict), defaultdict(set)
    for node, (owner, colour) in enumerate(zip(owners, node_colours, strict=True), 1):
        colours[owner][node] = 2 * colour
    for arc, colour in zip(arcs, arc_colours, strict=True):
        pair, owner = tuple(sorted(arc)), owners[arc[0] - 1]
        if colour is None:
            edges[owner].add(pair)
        else:
            colours[owner][pair] = 2 * colour + 1
            edges[owner].update((end, pair) for end in pair)
    for owner, colour_of in sorted(colours.items()):
        place = {vertex: place for place, vertex in enumerate(colour_of)}
        graph = igraph.Graph(len(place), [(place[a], place[b]) for a, b in edges[owner]])
        graph.vs["colour"] = list(colour_of.values())
        graph = graph.permute_vertices(graph.canonical_permutation(color=graph.vs["colour"]))
        yield tuple(graph.vs["colour"]), frozenset(graph.get_edgelist())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kinds_of_labels"), [("MUTAG", 2), ("PTC_MR", 2), ("IMDB-BINARY", 0), ("PROTEINS", 1)]
)
def test_tu_classes_are_those_of_bliss(data, name, kinds_of_labels):
    path = data / "tu" / f"{name}.zip"
    for labels in [(False, False), (True, False), (True, True)][: 1 + kinds_of_labels]:
        vertex_label, edge_label = (None if is_used else () for is_used in labels)
        found = keys(path, vertex_label=vertex_label, edge_label=edge_label)
        assert classes(found) == classes(bliss_forms(path, *labels))
