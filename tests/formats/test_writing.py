"""Export, and the copies that dedup makes."""

import csv
import gzip
import json
import os
import tempfile
import zipfile
from pathlib import Path

import networkx as nx
import openpyxl
import pytest
from format_samples import SAMPLES, key, keys, node_link, saved, saved_collection, summary

from graphindex.errors import InputError
from graphindex.formats import CopyWriter, Item, ReadOptions, export, open_sources, read
from graphindex.model.graph import Graph, simplified

CASES = Path(__file__).parents[1] / "cases"
NAMES = ["=1+1", "smiles", 'a "b", c', "<é>&", "$$$$", "007", "CCCCCCCCCCCCCCCCCCCC", "# 1"]


def case_graphs():
    cases = json.loads((CASES / "graphs.json").read_text())
    return [graph for case in cases for group in case["groups"] for graph in group]


def copy(inputs, output, keep=lambda texts: texts):
    with CopyWriter(output, inputs) as writer:
        for path in inputs:
            for source in open_sources(path, ReadOptions()):
                writer.write(source, keep([t for chunk in source.chunks() for t in chunk.texts]))


@pytest.mark.parametrize("name", ["a.smi", "a.csv.gz", "a.tsv", "a.sdf.xz", "a.jsonl.bz2"])
def test_molecules_come_back_with_their_keys(tmp_path, name):
    spellings = ["C", "N[C@@H](C)C(=O)O", "F/C=C\\Cl", "CC=CC", "[2H]O[2H]", "[Na+].[Cl-]"]
    spellings += ["C[C@H](N)C(=O)O |&1:1|", "CC(N)C(=O)O"]
    items = [
        Item(title, Graph.from_smiles(smiles), {"lot": "007", "smiles": "x"})
        for title, smiles in zip(NAMES, spellings, strict=True)
    ]
    assert export(items, tmp_path / name) == len(items)
    back = list(read(tmp_path / name))
    assert [key(item.graph) for item in back] == [key(item.graph) for item in items]
    assert [item.name.removeprefix("'") for item in back] == NAMES
    assert name == "a.smi" or {item.properties["lot"] for item in back} == {"007"}


@pytest.mark.parametrize(
    ("name", "least_held"), [("a.jsonl", 1), ("a.graphml", 0.9), ("a.g6", 0.2)]
)
def test_graphs_come_back_with_their_keys_or_are_refused(tmp_path, name, least_held):
    lines = [json.dumps(graph) for graph in case_graphs()]
    lines += [node_link([(0, 1)], labels) for labels in (["", " a\r\n"], [2**80, 0.1], [None, "1"])]
    items = list(read(saved(tmp_path, "cases.jsonl", "\n".join(lines))))
    items.append(Item("long", Graph.from_networkx(nx.path_graph(70)), {}))
    held = []
    for item in items:
        try:
            export([item], tmp_path / name)
        except InputError as error:
            assert "cannot hold" in str(error)
        else:
            assert keys(tmp_path / name) == [key(item.graph)]
            held.append(item)
    assert len(held) >= least_held * len(items)
    export(held, tmp_path / name)
    assert keys(tmp_path / name) == [key(item.graph) for item in held]


def test_other_tools_read_what_we_export(tmp_path):
    petersen = nx.petersen_graph()
    items = [Item(name, Graph.from_networkx(petersen), {"k": "v"}) for name in NAMES]
    for name in ("a.g6", "a.graphml", "a.jsonl"):
        export(items, tmp_path / name)
    line = (tmp_path / "a.jsonl").read_text().splitlines()[0]
    for network in (
        nx.read_graph6(tmp_path / "a.g6")[0],
        nx.read_graphml(tmp_path / "a.graphml"),
        nx.node_link_graph(json.loads(line), edges="edges"),
    ):
        assert nx.is_isomorphic(network, petersen)
    for name in ("a.graphml", "a.jsonl"):
        back = [(item.name, item.properties) for item in read(tmp_path / name)]
        assert back == [(title, {"k": "v"}) for title in NAMES]


def test_no_cell_of_an_exported_csv_is_a_formula(tmp_path):
    item = Item("=1+1", Graph.from_smiles("C"), {"@a": "+x", "logP": "-1.5", "n": 3})
    export([item], tmp_path / "a.csv")
    with (tmp_path / "a.csv").open() as stream:
        assert list(csv.reader(stream)) == [
            ["smiles", "name", "'@a", "logP", "n"],
            ["C", "'=1+1", "'+x", "-1.5", "3"],
        ]


def test_a_refusal_leaves_the_old_output(tmp_path):
    merged = simplified(Graph.from_edges([(0, 1), (0, 1)], edge_labels="ab"))
    methane, plain = Graph.from_smiles("C"), Graph.from_edges([(0, 1)])
    for name, good, bad in (
        ("a.smi", methane, plain),
        ("a.csv", methane, plain),
        ("a.sdf", methane, plain),
        ("a.g6", plain, methane),
        ("a.graphml", plain, methane),
        ("a.jsonl", plain, merged),
    ):
        path = saved(tmp_path / name[2:], name, "old")
        with pytest.raises(InputError, match="cannot write 'second'"):
            export([Item("first", good, {}), Item("second", bad, {})], path)
        assert [(file.name, file.read_text()) for file in path.parent.iterdir()] == [(name, "old")]
    with pytest.raises(InputError, match="export writes"):
        export([], tmp_path / "a.gml")
    with pytest.raises(InputError, match="cannot be written"):
        export([], tmp_path / "absent" / "a.smi")


def test_standard_output(capsysbinary):
    export([Item("a", Graph.from_edges([(0, 1)]), {})], "-", "graph6")
    assert capsysbinary.readouterr().out == b"A_\n"


def test_no_output_replaces_an_input(tmp_path):
    path = saved(tmp_path, "a.g6", "Bw\n")
    (tmp_path / "link.g6").symlink_to(path)
    for output, source in ((path, path), (tmp_path / "link.g6", path), (path, tmp_path)):
        with pytest.raises(InputError, match="input"):
            CopyWriter(output, [source])
        with pytest.raises(InputError, match="input"):
            export([], output, inputs=[source])
    assert path.read_text() == "Bw\n"


@pytest.mark.parametrize("name", SAMPLES)
def test_a_copy_is_as_written(tmp_path, name):
    content = ("\ufeff" + SAMPLES[name].replace("t # -1\n", "").replace("\n", "\r\n")).encode()
    path = saved(tmp_path, name, content)
    copy([path], tmp_path / f"{name}.gz")
    assert gzip.decompress((tmp_path / f"{name}.gz").read_bytes()) == content
    copy([path], tmp_path / f"last-{name}", keep=lambda texts: texts[-1:])
    assert keys(tmp_path / f"last-{name}") == keys(path)[-1:]


def test_inputs_share_a_file_only_if_they_are_of_one_kind(tmp_path):
    table, lines, graph = (
        saved(tmp_path, name, SAMPLES[name])
        for name in ("compounds.csv", "compounds.smi", "graph.dimacs")
    )
    copy([table, table], tmp_path / "twice.csv")
    assert summary(tmp_path / "twice.csv") == 2 * summary(table)
    for inputs, name in (
        ([table, lines], "x.csv"),
        ([graph, graph], "x.dimacs"),
        ([lines], "x.sdf"),
    ):
        with pytest.raises(InputError, match=r"\.zip|\*\.smi"):
            copy(inputs, tmp_path / name)
        assert not (tmp_path / name).exists()
    inputs = [lines, table, graph, graph]
    for output in (tmp_path / "all.zip", f"{tmp_path}/all/"):
        copy(inputs, output)
        assert sorted(keys(output)) == sorted(found for path in inputs for found in keys(path))
    assert not list(tmp_path.glob(".*"))


def test_a_copy_of_graph6_has_one_header(tmp_path):
    first = saved(tmp_path, "a.g6", ">>graph6<<Bw\n>>graph6<<Bg\n")
    copy([first, saved(tmp_path, "b.g6", ">>graph6<<A_\n")], tmp_path / "all.g6")
    assert (tmp_path / "all.g6").read_text() == ">>graph6<<Bw\nBg\nA_\n"


def test_a_tu_collection_is_copied_as_one(tmp_path):
    folder = saved_collection(tmp_path)
    for output in (tmp_path / "kept", tmp_path / "kept.zip"):
        copy([folder], output, keep=lambda texts: texts[1:])
        assert keys(output) == keys(folder)[1:]
    assert zipfile.ZipFile(output).read("TOY_graph_labels.txt") == b"-1\n1\n"


def test_a_workbook_is_copied_as_one(tmp_path):
    rows = [("name", "smiles", "lot", "mass"), ("=1+1", "CCO", "007", 46.07), ("b", "C", None, 16)]
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.active["A2"].data_type = "s"
    workbook.create_sheet("Empty")
    workbook.save(path := tmp_path / "a.xlsx")
    copy([path], tmp_path / "b.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "b.xlsx").active
    assert (list(sheet.values), sheet["A2"].data_type) == (rows, "s")
    copy([path], tmp_path / "b.csv")
    assert summary(tmp_path / "b.csv") == summary(path)


@pytest.mark.skipif(not os.access("/dev/shm", os.W_OK), reason="there is no /dev/shm")
def test_a_file_under_dev_is_replaced_like_any_other():
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        output = saved(Path(folder), "out.smi", "CCN old\n")
        export([Item("new", Graph.from_smiles("C"), {})], output)
        assert [item.name for item in read(output)] == ["new"]


def test_a_descriptor_is_written_to_and_not_replaced(tmp_path):
    log = saved(tmp_path, "log.smi", "CCN old\n")
    with log.open("ab") as stream:
        (tmp_path / "link").symlink_to(f"/dev/fd/{stream.fileno()}")
        for output in (f"/dev/fd/{stream.fileno()}", tmp_path / "link"):
            export([Item("new", Graph.from_smiles("C"), {})], output, "smiles")
    assert [item.name for item in read(log)] == ["old", "new", "new"]
