"""Files that other tools wrote, and their published counts."""

import csv
import gzip

import pytest
from format_samples import keys, only_graph, outcomes

from graphindex.formats import ReadOptions, open_sources, parse


@pytest.mark.parametrize(
    ("name", "rows", "rejected"),
    [
        ("molecules/nci_first_5K.smi.gz", 4999, 8),
        ("molecules/BBBP.csv.gz", 2050, 11),
        ("molecules/tox21.csv.gz", 7831, 8),
        ("molecules/HIV.csv.gz", 41127, 7),
        ("molecules/chembl_20_chiral.smi.gz", 10000, 0),
        ("molecules/znp.50k.smi.gz", 50000, 1),
        ("molecules/pubchem.200.sdf.gz", 200, 0),
        ("formats/cdk2.sdf", 47, 0),
        ("formats/first_200.props.sdf", 200, 0),
        ("formats/two_centers_and.mol", 1, 0),
        ("formats/graph.data.5", 5, 0),
        ("formats/graphs-with-header.g6", 1894, 0),
        ("formats/mz.s6.gz", 25, 0),
        ("hard/graph8c.g6", 11117, 0),
        ("hard/sr351668.g6", 3854, 0),
    ],
)
def test_rows_and_rejects(data, name, rows, rejected):
    found = [
        parse(source.layout, chunk.texts)
        for source in open_sources(data / name, ReadOptions())
        for chunk in source.chunks()
    ]
    assert sum(len(parsed.names) for parsed in found) == rows
    assert sum(len(parsed.errors) for parsed in found) == rejected


def test_rows_with_line_breaks_match_the_csv_module(data):
    path = data / "molecules/casn_to_smiles.csv.gz"
    with gzip.open(path, "rt", encoding="cp1252", errors="replace", newline="") as stream:
        expected = [row["Structure_SMILES"].strip() for row in csv.DictReader(stream)]
    sources = open_sources(path, ReadOptions())
    found = [parse(s.layout, chunk.texts).smiles for s in sources for chunk in s.chunks()]
    assert [smiles for chunk in found for smiles in chunk] == expected


@pytest.mark.parametrize(
    ("name", "simple", "vertices", "edges", "directed"),
    [
        ("networks/wiki-Vote.txt.gz", False, 7115, 103689, True),
        ("networks/wiki-Vote.txt.gz", True, 7115, 100762, False),
        ("networks/soc-Epinions1.txt.gz", True, 75879, 405740, False),
        ("networks/web-NotreDame.txt.gz", True, 325729, 1090108, False),
        ("networks/ca-GrQc.txt.gz", True, 5242, 14484, False),
        ("networks/email-Enron.txt.gz", True, 36692, 183831, False),
        ("hard/cfi-200.dimacs.gz", False, 2000, 3000, False),
        ("formats/celegansneural.gml", False, 297, 2359, True),
        ("formats/miserables.json", False, 77, 254, False),
        ("formats/west0067.mtx", False, 67, 294, True),
        ("formats/links.net", False, 4, 7, True),
        ("formats/utf8_with_bom.net", False, 10, 6, False),
        ("formats/graphml-default-attrs.xml", False, 3, 2, True),
    ],
)
def test_sizes(data, name, simple, vertices, edges, directed):
    graph = only_graph(data / name, simple=simple)
    assert (len(graph.ids), len(graph.ends), graph.directed) == (vertices, edges, directed)


def test_every_sample_of_another_tool_is_read(data):
    for path in sorted((data / "formats").iterdir()):
        found = outcomes(path)
        assert found and not any(record.error for record in found), path
    assert keys(data / "formats/karate.gml") == keys(data / "formats/karate.mtx")


@pytest.mark.parametrize(
    ("name", "graphs", "distinct"),
    [
        ("MUTAG", 188, [139, 175, 188]),
        ("PTC_MR", 344, [258, 328, 337]),
        ("IMDB-BINARY", 1000, [537, 537, 537]),
        ("PROTEINS", 1113, [996, 1069, 1069]),
    ],
)
def test_tu_table(data, name, graphs, distinct):
    choices = [{"vertex_label": (), "edge_label": ()}, {"edge_label": ()}, {}]
    found = [keys(data / "tu" / f"{name}.zip", **choice) for choice in choices]
    assert [len(column) for column in found] == [graphs] * 3
    assert [len(set(column)) for column in found] == distinct
