"""Every kind of value gives the same answer at every door."""

import json
import warnings

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from commands import graphindex, json_lines
from fastapi.testclient import TestClient
from rdkit import Chem
from rdkit.Chem import rdChemReactions
from scipy import sparse

import graphindex as gi
from graphindex import Graph

SMILES = "C[C@H](N)C(=O)O"
MOL, NETWORK = Chem.MolFromSmiles("OC(=O)[C@@H](N)C"), nx.petersen_graph()
REACTION = rdChemReactions.ReactionFromSmarts("OC>[Cu]>O=C", useSmiles=True)
RACEMATE = "C[C@H](N)C(=O)O |&1:1|"
# What each value must equal, made by a constructor that takes nothing else.
EXPECTED = {
    "alanine": Graph.from_smiles(SMILES),
    "racemate": Graph.from_smiles(RACEMATE),
    "oxidation": Graph.from_reaction("CO>[Cu]>C=O"),
    "petersen": Graph.from_edges(NETWORK.edges),
    "star": Graph.from_edges([(0, 1), (0, 2), (0, 3)]),
}
VALUES = {
    "Graph": (EXPECTED["alanine"], None, "alanine"),
    "SMILES": ("N[C@@H](C)C(O)=O", None, "alanine"),
    "padded SMILES": (f" {SMILES}\n", None, "alanine"),
    "bytes": (SMILES.encode(), None, "alanine"),
    "NumPy text": (np.str_(SMILES), None, "alanine"),
    "CXSMILES": ("C[C@@H](N)C(=O)O |&1:1|", None, "racemate"),
    "InChI": (Chem.MolToInchi(MOL), None, "alanine"),
    "V2000": (Chem.MolToMolBlock(MOL), None, "alanine"),
    "V3000 with CRLF": (Chem.MolToV3KMolBlock(MOL).replace("\n", "\r\n"), None, "alanine"),
    "SD record": (Chem.MolToMolBlock(MOL) + "> <a>\n1\n\n$$$$\n", None, "alanine"),
    "Mol": (MOL, None, "alanine"),
    "RWMol": (Chem.RWMol(MOL), None, "alanine"),
    "reaction SMILES": ("[OH:1][CH3:2]>[Cu]>[O:1]=[CH2:2]", None, "oxidation"),
    "RXN": (rdChemReactions.ReactionToRxnBlock(REACTION, separateAgents=True), None, "oxidation"),
    "RDKit reaction": (REACTION, None, "oxidation"),
    "NetworkX": (NETWORK, None, "petersen"),
    "igraph": (igraph.Graph.Famous("Petersen"), None, "petersen"),
    "dense matrix": (nx.to_numpy_array(NETWORK), None, "petersen"),
    "sparse matrix": (sparse.csr_array(nx.to_numpy_array(NETWORK)), None, "petersen"),
    "graph6": ("IheA@GUAo", None, "petersen"),
    "sparse6": (nx.to_sparse6_bytes(NETWORK).decode(), None, "petersen"),
    "graph6 like a SMILES": ("CF", "graph6", "star"),
    "JSON": (json.dumps(nx.node_link_data(NETWORK, edges="links")), None, "petersen"),
}
TEXTS = {name: row for name, row in VALUES.items() if type(row[0]) is str}
KEYS = {name: gi.canonize(graph).key for name, graph in EXPECTED.items()}


@pytest.fixture(scope="module")
def index(tmp_path_factory):
    path = tmp_path_factory.mktemp("values") / "graphindex.db"
    with gi.Repository(path) as repo:
        repo.ingest(gi.Item(name, graph, {}) for name, graph in EXPECTED.items())
        yield repo, path.parent


@pytest.mark.parametrize(("value", "format", "name"), VALUES.values(), ids=VALUES)
def test_every_function_agrees(index, value, format, name):
    repo, how = index[0], {"format": format}
    keys = [gi.key(value, **how), *gi.keys([value], **how), gi.canonize(value, **how).key]
    hits = [repo.lookup(value, **how), repo.closest(value, **how)]
    hits += repo.lookup_many([value], **how) + repo.closest_many([value], **how)
    with gi.Repository(":memory:") as new:
        new.add(value, **how)
        assert new.ingest([value], **how).records == 1
        keys += [record.key for record in new.records()]
        keys += [gi.key(item.graph) for item in new.items()]
    assert set(keys) | {hit.key for hit in hits} == {KEYS[name]}
    assert {(hit.match, hit.records[0].name) for hit in hits} == {("exact", name)}
    assert len(hits[0].mapping(hits[0].records[0])) == len(EXPECTED[name].vertices)
    assert gi.compare(value, EXPECTED[name], **how).same
    assert gi.draw(value, **how).startswith("<svg")


@pytest.mark.slow
@pytest.mark.parametrize("format", [None, "graph6"])
def test_the_command_and_the_service_agree(index, format):
    repo, folder = index
    texts = {text: KEYS[name] for text, its, name in TEXTS.values() if its == format}
    flags = ["--format", format] * bool(format)
    printed = json_lines(graphindex("lookup", *texts, *flags, "--json", cwd=folder))
    assert [(one["found"], one["key"]) for one in printed] == [(True, k) for k in texts.values()]
    with TestClient(gi.asgi_app(repo, jobs=1), "http://localhost") as client:
        asked = {"format": format or "auto"}
        assert [client.get("api/lookup", params={"q": q, **asked}).json() for q in texts] == printed
        assert client.post("api/lookup", json={"queries": [*texts], **asked}).json() == printed


CELLS = ["CCO", None, "C(", "OCC"]
COLUMNS = {
    "tuple": lambda: tuple(CELLS),
    "generator": lambda: iter(CELLS),
    "NumPy objects": lambda: np.array(CELLS, object),
    "NumPy bytes": lambda: np.array([cell or "" for cell in CELLS], "S"),
    "pandas": lambda: pd.Series(CELLS, [9, 8, 7, 6]),
    "pandas strings": lambda: pd.Series(CELLS, dtype="string[pyarrow]"),
    "pandas categories": lambda: pd.Series(CELLS, dtype="category"),
    "Polars": lambda: pl.Series(CELLS),
    "Arrow": lambda: pa.array(CELLS),
    "Arrow chunks": lambda: pa.chunked_array([CELLS[:1], CELLS[1:]]),
    "Arrow dictionary": lambda: pa.array(CELLS).dictionary_encode(),
}


@pytest.mark.parametrize("column", COLUMNS.values(), ids=COLUMNS)
def test_every_kind_of_column(column):
    ethanol = gi.key("CCO")
    with warnings.catch_warnings(action="error"), gi.Repository(":memory:") as repo:
        assert gi.keys(column()) == [ethanol, None, None, ethanol]
        assert repo.ingest(column()) == gi.results.IngestReport(2, 1, 1, 2)
        assert [hit and hit.size for hit in repo.closest_many(column())] == [2, None, None, 2]


def test_an_array_of_matrices_is_a_column():
    graphs = [nx.gnp_random_graph(6, 0.5, seed, directed=seed > 20) for seed in range(30)]
    matrices = np.array(list(map(nx.to_numpy_array, graphs)))
    assert gi.keys(matrices) == gi.keys(matrices > 0) == gi.keys(graphs)
    assert None not in gi.keys(graphs)


def test_what_can_be_no_structure_draws_a_warning_or_an_error():
    with pytest.warns(UserWarning, match="type int is no structure"):
        assert gi.keys([7, "C"]) == [None, gi.key("C")]
    with pytest.warns(UserWarning, match="format='graph6'"):
        gi.keys(["CF", "Bw", "C~"])
    for value in 7, None, "", "Bw", "CC O", "CCO\nCCN", ["C"], np.ones((2, 3)):
        with pytest.raises(gi.InputError):
            gi.key(value)
    for column in "CCO", NETWORK, MOL, pd.DataFrame({"smiles": CELLS}), np.eye(3):
        with pytest.raises(gi.InputError, match="expected a list or a column"):
            gi.keys(column)


def test_a_rejected_text_is_kept():
    cut_short = Chem.MolToMolBlock(MOL).replace("  6  5", "  7  5")
    with gi.Repository(":memory:") as repo:
        repo.ingest([cut_short, "InChI=1S/nonsense"])
        assert [reject.text for reject in repo.rejects()] == [cut_short, "InChI=1S/nonsense"]


TABLE = {"smiles": ["CCO", "OCC", "N", None], "name": ["a", "b", "c", "d"], "pKa": [1, 2, 3, 4]}
FRAMES = {
    "pandas": lambda: pd.DataFrame(TABLE),
    "pandas with Mols": lambda: pd.DataFrame(TABLE).assign(
        smiles=[text and Chem.MolFromSmiles(text) for text in TABLE["smiles"]]
    ),
    "Polars": lambda: pl.DataFrame(TABLE),
    "lazy Polars": lambda: pl.LazyFrame(TABLE),
    "Arrow": lambda: pa.table(TABLE),
    "Arrow stream": lambda: pa.table(TABLE).to_reader(),
}


@pytest.mark.slow
@pytest.mark.parametrize("frame", FRAMES.values(), ids=FRAMES)
def test_frames_work_wherever_files_do(frame, tmp_path):
    assert [one.key for one in gi.key_files(frame())] == gi.keys(TABLE["smiles"])
    assert [one.values for one in gi.conflicts(frame(), "pKa")] == [{"pKa": [1, 2]}]
    assert [pair.entries for pair in gi.overlap([frame(), frame()])] == [2]
    assert gi.dedup(frame(), tmp_path / "a.csv").new == 2
    assert (tmp_path / "a.csv").read_text().split() == ["smiles,name,pKa", "CCO,a,1", "N,c,3"]
    assert gi.dedup(tmp_path / "a.csv", tmp_path / "b.csv", against=frame()).new == 0
    assert gi.report(frame(), tmp_path / "a.html").records == 3
    with pytest.warns(UserWarning, match="frame:4"):
        assert [item.name for item in gi.read(frame())] == ["a", "b", "c"]
    with gi.Repository(":memory:") as repo:
        repo.ingest(frame(), source="stock")
        assert [(r.source, r.properties) for r in repo.lookup("N").records] == [
            ("stock", {"pKa": 3})
        ]
        assert repo.ingest(pa.table(TABLE)[:1], source="stock", replace=True).went == 1


def test_unopened_brackets_are_rejected_without_backtracking():
    with gi.Repository(":memory:") as repo:
        assert repo.ingest(["CC]" * 200 + " x", "CCO"], jobs=1).rejected == 1
