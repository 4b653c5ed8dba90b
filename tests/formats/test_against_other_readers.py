"""Seeded random graphs, written by other programs, and read both by them and by us."""

import random
import shutil
import subprocess

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from format_samples import key, keys, notices, only_graph, saved
from scipy import sparse

import graphindex as gi
from graphindex.errors import InputError
from graphindex.graph import Graph

KINDS = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]
TEXTS = ["a", "b c", "é", "\x85", "<&>", "\u2026", "x;y"]


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs {program}")


def run(command, text):
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout


def networks(kind, count=8, loops=True):
    """With isolated vertices, a label on each vertex, and a label and a weight on each edge."""
    for seed in range(count):
        rng = random.Random(seed)
        size, network = rng.randrange(5, 10), kind()
        network.add_nodes_from((n, {"element": rng.choice(TEXTS)}) for n in range(size))
        for weight in [2, *rng.choices([1, 2, 7], k=rng.randrange(2, 12))]:
            ends = rng.choices(range(size), k=2) if loops else rng.sample(range(size), 2)
            network.add_edge(*ends, weight=weight, label=rng.choice(TEXTS))
        yield network


def matrices(count=12):
    rng = np.random.default_rng(0)
    for seed in range(count):
        size = rng.integers(5, 9)
        matrix = rng.choice([[0, 0, 1], [0, 0, 0, 1, 2.5, -3]][seed % 2], (size, size))
        yield matrix if seed % 4 < 2 else np.maximum(matrix, matrix.T)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("suffix", ["gexf", "gml", "graphml"])
def test_attributes_as_networkx_reads_them(tmp_path, kind, suffix):
    for network in networks(kind):
        getattr(nx, f"write_{suffix}")(network, path := tmp_path / f"a.{suffix}")
        theirs = getattr(nx, f"read_{suffix}")(path)
        assert keys(path) == [key(Graph.from_networkx(theirs, "element", ["label", "weight"]))]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("delimiter", " ,\t")
def test_adjacency_lists_as_networkx_reads_them(tmp_path, kind, delimiter):
    for network in networks(kind):
        nx.write_adjlist(network, path := tmp_path / "a.adjlist", delimiter=delimiter)
        theirs = nx.read_adjlist(path, delimiter=delimiter, create_using=kind)
        expected = [key(Graph.from_networkx(theirs))]
        assert keys(path, directed=theirs.is_directed() or None) == expected
        assert keys(path.rename(tmp_path / "a.txt"), directed=theirs.is_directed()) == expected


WRITERS = {
    "numpy.txt": np.savetxt,
    "commas.csv": lambda path, matrix: np.savetxt(path, matrix, "%g", ",", header="a matrix"),
    "numbered.csv": lambda path, matrix: pd.DataFrame(matrix).to_csv(path),
    "columns.csv": lambda path, matrix: (
        pd.DataFrame(matrix).add_prefix("v").to_csv(path, index=False)
    ),
    "named.tsv": lambda path, matrix: named(matrix).to_csv(path, sep="\t"),
    "shuffled.csv": lambda path, matrix: (
        named(matrix).iloc[::-1].to_csv(path, sep=";", decimal=",")
    ),
    "sheet.xlsx": lambda path, matrix: named(matrix).to_excel(path),
    "dense.npy": np.save,
    "fortran.npy": lambda path, matrix: np.save(path, np.asfortranarray(matrix, ">f2")),
    "dense.npz": np.savez_compressed,
    **{
        f"{form}.npz": lambda path, matrix, form=form: sparse.save_npz(
            path, sparse.coo_array(matrix).asformat(form)
        )
        for form in ("csr", "csc", "coo", "bsr", "dia")
    },
}


def named(matrix):
    names = [f"gene {n}" for n in range(len(matrix))]
    return pd.DataFrame(matrix, names, names)


@pytest.mark.parametrize("name", WRITERS)
def test_matrices_as_scipy_takes_them(tmp_path, name):
    for matrix in matrices(4):
        WRITERS[name](tmp_path / name, matrix)
        options = {"header": True, "format": "matrix"} if name == "columns.csv" else {}
        assert keys(tmp_path / name, **options) == [key(Graph.from_scipy(matrix))]


def test_no_array_is_unpickled_and_no_index_trusted(tmp_path):
    np.save(tmp_path / "a.npy", np.array([[None, 1], [1, None]]))
    with pytest.raises(InputError, match="never loaded"):
        only_graph(tmp_path / "a.npy")
    parts = {"format": b"csr", "shape": (2, 2), "data": [1.0], "indptr": [0, 1, 1]}
    np.savez(tmp_path / "a.npz", indices=[10**9], **parts)
    with pytest.raises(InputError, match="damaged"):
        only_graph(tmp_path / "a.npz")


@pytest.mark.parametrize("flags", ["", "1", "10", "011", "110 2"])
def test_metis_by_its_manual(tmp_path, flags):
    has_size, has_weight, has_edge_weight = map(int, flags[:3].zfill(3))
    for network in networks(nx.Graph, loops=False):
        lines = [f"{len(network)} {network.size()} {flags}", "% a comment"]
        for vertex, data in network.nodes(data=True):
            weights = [vertex % 3, vertex % 2][: has_weight + has_size]
            data["weights"] = tuple(weights) if has_size else vertex % 3
            row = [9] * has_size + weights
            for other, edge in network[vertex].items():
                row += [other + 1, edge["weight"]][: 1 + has_edge_weight]
            lines.append(" ".join(map(str, row)))
        labels = "weights" if has_weight else None, "weight" if has_edge_weight else None
        for name in ("a.graph", "a.txt"):
            path = saved(tmp_path, name, "\n".join(lines) + "\n")
            assert keys(path) == [key(Graph.from_networkx(network, *labels))]


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_pajek_and_dot_as_igraph_writes_them(tmp_path, kind):
    for network in networks(kind):
        graph = igraph.Graph(len(network), list(network.edges()), network.is_directed())
        graph.es["label"] = [f"x {weight}" for *_, weight in network.edges(data="weight")]
        graph.write_pajek(str(tmp_path / "a.net"))
        graph.write_dot(str(tmp_path / "a.dot"))
        theirs = key(Graph.from_igraph(igraph.read(tmp_path / "a.net"), None, "label"))
        assert keys(tmp_path / "a.net") == keys(tmp_path / "a.dot") == [theirs]


def test_a_two_mode_matrix_as_igraph_reads_it(tmp_path):
    for matrix in matrices():
        rows = np.abs(matrix[:3]).tolist()
        lines = [
            f"*Vertices {3 + len(matrix)} 3",
            "*Matrix",
            *(" ".join(map(str, r)) for r in rows),
        ]
        path = saved(tmp_path, "a.net", "\n".join(lines) + "\n")
        theirs = igraph.read(path)
        theirs.vs["mode"] = [1 + second for second in theirs.vs["type"]]
        ours = keys(path, vertex_label="mode", edge_label="weight")
        assert ours == [key(Graph.from_igraph(theirs, "mode", "weight"))]
        assert "two-mode" in notices(path)


def random_dot(rng, sign, depth=0):
    def end():
        if depth < 2 and rng.random() < 0.25:
            opening = rng.choice(["", "subgraph", "SubGraph s"])
            return f"{opening} {{ {random_dot(rng, sign, depth + 1)} }}"
        return rng.choice(
            ["a", '"a"', "b:n", "1", "-.5", '"c" + "d"', "cd", "<e>", '"q\\""', "f,g"]
        )

    def statement():
        label = rng.choice(["", "[label=x]", '[color=red, label="y z"][shape=box]'])
        if label and rng.random() < 0.3:
            return f"{rng.choice(['node', 'edge'])} {label}"
        return f" {sign} ".join(end() for _ in range(rng.randrange(1, 4))) + label

    gaps = [";", "\n", " /* } */ ", " // {\n"]
    return "".join(statement() + rng.choice(gaps) for _ in range(rng.randrange(1, 4)))


@needs("gvpr")
def test_dot_as_graphviz_reads_it(tmp_path):
    rng = random.Random(0)
    kinds = rng.choices(["graph", "digraph", "strict graph", "strict digraph"], k=150)
    text = "".join(
        f"{kind} {{ {random_dot(rng, '->' if 'di' in kind else '--')} }}\n" for kind in kinds
    )
    program = (
        'BEG_G { print("@") } N { print(name, "|", aget($, "label")) } '
        'E { print(tail.name, "|", head.name, "|", aget($, "label")) }'
    )
    theirs = []
    for kind, listing in zip(kinds, run(["gvpr", program], text).split("@\n")[1:], strict=True):
        rows = [[cell or None for cell in line.split("|")] for line in listing.splitlines()]
        network = nx.MultiDiGraph() if "di" in kind else nx.MultiGraph()
        network.add_nodes_from((row[0], {"label": row[1]}) for row in rows if len(row) == 2)
        network.add_edges_from((*row[:2], {"label": row[2]}) for row in rows if len(row) == 3)
        theirs.append(network)
    items = gi.read(saved(tmp_path, "a.dot", text), vertex_label=())
    for item, network in zip(items, theirs, strict=True):
        labels = [label for *_, label in network.edges(data="label")]
        expected = Graph.from_networkx(network, None, "label" if any(labels) else None)
        assert (key(item.graph), {*item.graph.vertices}) == (key(expected), {*network})


def test_dot_defaults_hold_for_later_nodes_in_their_scope(tmp_path):
    text = 'graph { a; node [label=C]; b; { node [label=N]; a; c } d; e [label="\\N"] }'
    labels = only_graph(saved(tmp_path, "a.dot", text)).vertex_labels
    assert labels == {"a": None, "b": "C", "c": "N", "d": "C", "e": None}


@needs("dreadnaut")
def test_scripts_as_dreadnaut_reads_them(tmp_path):
    rng, script, origin, size = random.Random(0), [], 0, 0
    for _ in range(60):
        commands = [rng.choice(["", "", "d", "-d"])]
        if not size or rng.random() < 0.6:
            size, origin = rng.randrange(3, 8), rng.randrange(2)
            commands.append(f"n={size} $={origin}")
        commands.append("g")
        for _ in range(rng.randrange(8)):
            tail, head = (n + origin for n in rng.sample(range(size), 2))
            commands.append(f"{tail} : {rng.choice(['', '', '', '-'])}{head}, ! note\n")
        commands += [".", rng.choice(["", "-f", f"f=[{origin + 2}|{origin}:{origin + 1}]", "f=1"])]
        script.append(" ".join(commands) + " x\n")
    asked = "".join(line[:-3] + ' "@" t "=" & "=" ? x "=";\n' for line in script)
    printed = run(["dreadnaut"], "l=0 -a -m\n" + asked).split("@")[1:]
    items = gi.read(saved(tmp_path, "a.dre", "".join(script)))
    for item, answer in zip(items, printed, strict=True):
        lists, cells, options = answer.split("=", 2)
        rows = [row.split(":") for row in lists.split(";")[:-1]]
        arcs = {(int(tail), int(head)) for tail, heads in rows for head in heads.split()}
        graph = item.graph
        assert graph.directed == ("+d" in options)
        assert {*graph.edges, *(edge[::-1] for edge in graph.edges if not graph.directed)} == arcs
        assert graph.vertices == [int(tail) for tail, _ in rows]
        colours = {
            vertex: colour
            for colour, cell in enumerate(
                cells.replace("unit partition", "").strip(" []\n").split("|")
            )
            for span in cell.split()
            for vertex in range(int(span.split(":")[0]), int(span.split(":")[-1]) + 1)
        }
        assert graph.vertex_labels == (colours if any(colours.values()) else None)


def test_gml_lists_and_nodes_without_ids(tmp_path):
    network = nx.path_graph(2)
    nx.set_node_attributes(network, {0: ["C"], 1: ["C", "N"]}, "element")
    nx.write_gml(network, path := tmp_path / "a.gml")
    assert keys(path) == [key(Graph.from_networkx(nx.read_gml(path), "element"))]
    saved(tmp_path, "a.gml", "graph [ node [ ] node [ id 0 ] node [ ] edge [ source 0 target 0 ] ]")
    assert keys(path) == [key(Graph.from_igraph(igraph.read(path)))]


def test_foreign_xml_inside_graphml_data(tmp_path):
    foreign = (
        '<data key="d"><x:graph xmlns:x="urn:x"><x:node id="z"/><x:hyperedge/></x:graph></data>'
    )
    body = f'{foreign}<node id="a">{foreign}</node><node id="b"/><edge source="a" target="b"/>'
    text = (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><key id="d" attr.name="d" '
        f'attr.type="string"/><graph edgedefault="undirected">{body}</graph></graphml>'
    )
    path = saved(tmp_path, "a.graphml", text)
    assert keys(path) == [key(Graph.from_networkx(nx.read_graphml(path)))]


def test_matrix_market_indices_and_repeats(tmp_path):
    opening = "%%MatrixMarket matrix coordinate integer general\n3 3 2\n"
    path = saved(tmp_path, "a.mtx", opening + "01 02 5\n2 003 4\n")
    assert keys(path) == [key(Graph.from_scipy(scipy.io.mmread(path)))]
    assert "repeated" not in notices(path)
    path = saved(tmp_path, "a.mtx", opening + "1 2 5\n1 2 4\n")
    assert only_graph(path).edge_labels == [5, 4]
    assert "the entry 1 2 is repeated" in notices(path)
