"""annotate, dedup --aggregate, split and export --add, through to the files that they write."""

import csv
import gzip
import json
from functools import partial

import duckdb
import networkx as nx
import openpyxl
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from commands import graphindex, json_lines
from index_support import chains
from pyarrow import parquet
from rdkit import Chem

import graphindex as gi
from graphindex.results import Annotation

STOCK = "smiles,name,Lot,key\nCCN.Cl,amine,007,k1\nCCO,ethanol,012,k2\nOCC,alcohol,013,k3\n"
VENDOR = 'Price,SMILES,Match,note\n-1.5,NCC,a,=1+1\n2,C(C)O,b,"x,\ny"\n3,C1C,c,@sum(A1)\n4,O,d,\n'
LOOSEST = "parent,prototropy,stereo,isotopes"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "stock.csv").write_text(STOCK)
    (tmp_path / "vendor.csv").write_text(VENDOR)
    return tmp_path


def rows_of(path, delimiter=","):
    """A table's rows as text, read by another library than ours."""
    if path.suffix == ".xlsx":
        cells = list(openpyxl.load_workbook(path).active.iter_rows())
        assert not any(cell.data_type == "f" for row in cells for cell in row)
        header, *rest = ([cell.value for cell in row] for row in cells)
        rows = [dict(zip(header, row, strict=True)) for row in rest]
    elif path.suffix == ".parquet":
        rows = parquet.read_table(path).to_pylist()
    elif path.suffix == ".jsonl":
        rows = list(map(json.loads, path.read_text().splitlines()))
    else:
        with path.open(newline="") as stream:
            rows = list(
                csv.DictReader(stream, delimiter="\t" if path.suffix == ".tsv" else delimiter)
            )
    return [{name: "" if cell is None else str(cell) for name, cell in row.items()} for row in rows]


def column(rows, name):
    return [row[name] for row in rows]


@pytest.mark.slow
@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx", ".parquet", ".jsonl"])
def test_annotate_keeps_every_row_and_column(folder, suffix):
    output = folder / f"out{suffix}"
    done = gi.annotate(
        "vendor.csv", output, against="stock.csv", bring="lot,key", add="key", jobs=1
    )
    assert done == Annotation(rows=4, exact=1, looser=1, none=1, unreadable=1)
    rows = rows_of(output)
    assert list(rows[0]) == [
        *("Price", "SMILES", "Match", "note", "match (2)", "match_name", "match_id", "match_count"),
        *("lot", "key", "key (2)", "error"),
    ]
    assert [list(row.values())[4:10] for row in rows] == [
        ["salt form", "amine", "@1:1", "1", "007", "k1"],
        ["exact", "ethanol", "@1:2", "2", "012", "k2"],
        ["unreadable", "", "", "0", "", ""],
        ["none", "", "", "0", "", ""],
    ]
    assert column(rows, "key (2)") == [key or "" for key in gi.keys(column(rows, "SMILES"))]
    assert ["ring" in cause for cause in column(rows, "error")] == [False, False, True, False]
    guard = "'" * (suffix in (".csv", ".tsv"))
    assert column(rows, "note") == [f"{guard}=1+1", "x,\ny", f"{guard}@sum(A1)", ""]
    assert column(rows, "Price") == ["-1.5", "2", "3", "4"]


@pytest.mark.slow
def test_the_command_against_an_index(folder):
    graphindex("ingest", "stock.csv", cwd=folder)
    flags = "--against", "graphindex.db", "--add", "copies,parent", "--ignore", "parent", "-o", "-"
    done = graphindex("annotate", "-", *flags, stdin="NCC a\nCCN.Br b\nO=c1cccc[nH]1\n", cwd=folder)
    assert done.stdout.splitlines() == [
        "smiles,name,match,match_name,match_id,match_count,copies,parent,error",
        "NCC,a,salt form,amine,@1:1,1,2,CCN,",
        "CCN.Br,b,salt form,amine,@1:1,1,2,CCN,",
        "O=c1cccc[nH]1,,none,,,0,1,O=c1cccc[nH]1,",
    ]
    assert "3 rows: 0 exact, 2 looser, 1 with no match" in done.stderr


@pytest.mark.parametrize(
    ("output", "options", "cause"),
    [
        ("out.smi", {"add": "key"}, "a table is written as"),
        ("out.sdf", {"add": "key"}, "only an SD file"),
        ("stock.csv", {"against": "stock.csv"}, "also an input"),
        ("out.csv", {"add": "colour"}, "cannot add 'colour'"),
        ("out.csv", {"add": "key", "bring": "Lot"}, "--against"),
        ("out.csv", {"against": "stock.csv", "bring": "Shelf"}, "column 'Shelf'.*'Lot'"),
        ("out.csv", {}, "nothing to add"),
    ],
)
def test_annotate_refuses(folder, output, options, cause):
    with pytest.raises(gi.InputError, match=cause):
        gi.annotate("vendor.csv", output, jobs=1, **options)
    assert sorted(path.name for path in folder.iterdir()) == ["stock.csv", "vendor.csv"]


def write_sd(path, records):
    with Chem.SDWriter(str(path)) as writer:
        for smiles, fields in records:
            molecule = Chem.MolFromSmiles(smiles)
            for name, value in fields.items():
                molecule.SetProp(name, value)
            writer.write(molecule)


def sd_fields(path):
    molecules = Chem.SDMolSupplier(str(path))
    return [{name: one.GetProp(name) for name in one.GetPropNames()} for one in molecules]


def test_an_sd_file_gets_new_fields(folder):
    write_sd(folder / "a.sdf", [("OCC", {"_Name": "a", "key": "mine"}), ("N", {})])
    gi.annotate("a.sdf", "out.sdf", against="stock.csv", add="key", jobs=1)
    assert [(one.get("key"), one["key (2)"], one["match"]) for one in sd_fields("out.sdf")] == [
        *(("mine", gi.key("CCO"), "exact"), (None, gi.key("N"), "none"))
    ]
    gi.annotate("a.sdf", "out.csv", add="vertices,edges")
    assert (folder / "out.csv").read_text().split() == [
        *("smiles,name,key,vertices,edges,error", "OCC,a,mine,3,2,", "N,a:2,,1,0,")
    ]


def test_parquet_keeps_its_types(folder):
    days = pa.array([1, None], pa.date32())
    parquet.write_table(pa.table({"smiles": ["CC", "C("], "day": days, "n": [1, 2]}), "a.parquet")
    gi.annotate("a.parquet", "out.parquet", add="order")
    written = parquet.read_table("out.parquet")
    assert written.select([0, 1, 2]).equals(parquet.read_table("a.parquet"))
    assert written["order"].to_pylist() == [2, None]


@pytest.mark.slow
@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def test_a_frame_comes_back_as_its_own_kind(folder, make):
    frame = make({"smiles": ["NCC", None, "OCC", "C(C)O"], "match": [1, 2, 3, 4]})
    if make is pd.DataFrame:
        frame.index = [7, 7, 5, 3]
    found = gi.annotate(frame, against="stock.csv", add="copies", jobs=1)
    with pytest.warns(UserWarning, match="left out: 1"):
        parts = gi.split(frame, parts={"a": 0.5, "b": 0.5})
    assert {type(found), *map(type, parts.values())} == {type(frame)}
    table = gi.formats.frames.Frame(found).table().to_pydict()
    assert (table["match"], table["copies"]) == ([1, 2, 3, 4], [1, None, 2, 2])
    assert table["match (2)"] == ["salt form", "unreadable", "exact", "exact"]
    taken = [gi.formats.frames.Frame(one).table()["match"].to_pylist() for one in parts.values()]
    assert sorted([*taken[0], *taken[1]]) == [1, 3, 4] and any({3, 4} <= set(one) for one in taken)


@pytest.mark.slow
@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pl.LazyFrame, pa.table])
def test_dedup_gives_a_frame_its_rows_back(make):
    smiles = ["CCN.Cl", "C(", "CCO", "NCC", "OCC", "CCN"]
    frame = make({"x": [None, 9, 1, 4, 2, 7], "smiles": smiles, "Title": [*"abcdef"]})
    before = gi.formats.frames.Frame(frame).table()
    with pytest.warns(UserWarning, match="left out: 1"):
        plain = gi.dedup(frame, jobs=1)
    rules = {"x": "mean", "name": "list"}
    merged = gi.dedup(frame, ignore="parent", aggregate=rules, jobs=1, notice=lambda _: None)
    assert type(plain) is type(merged) is type(frame)
    assert gi.formats.frames.Frame(plain).table()["Title"].to_pylist() == [*"acd"]
    assert list(gi.formats.frames.Frame(merged).table().to_pydict().items()) == [
        ("x", [5.5, 1.5]),
        ("smiles", ["CCN.Cl", "CCO"]),
        ("Title", ["a; d; f", "c; e"]),
    ]
    assert gi.formats.frames.Frame(frame).table() == before


def test_another_library_s_frame_comes_back_as_arrow():
    found = gi.annotate(duckdb.sql("SELECT unnest(['CCO', 'OCC']) AS smiles"), add="copies")
    assert found["copies"].to_pylist() == [2, 2]


@pytest.mark.parametrize("function", [partial(gi.annotate, add="order"), gi.dedup, gi.split])
@pytest.mark.parametrize("graphs", [[1, 1, 2], [3, 2, 1], None])
def test_a_frame_of_edges_is_not_given_back_row_by_row(function, graphs):
    edges = {"source": [0, 1, 0], "target": [1, 2, 2]} | ({"graph_id": graphs} if graphs else {})
    with pytest.raises(gi.InputError, match="rows are edges"):
        function(pa.table(edges), jobs=1)


def test_a_frame_with_a_graph_in_each_row_is_given_back():
    path, other_path, edge = [[0, 1], [1, 2]], [[2, 0], [0, 1]], [[0], [1]]
    frame = pa.table({"edge_index": [path, other_path, edge], "y": [1, 2, 3]})
    assert gi.annotate(frame, add="copies", jobs=1)["copies"].to_pylist() == [2, 2, 1]
    assert gi.dedup(frame, jobs=1)["y"].to_pylist() == [1, 3]
    assert gi.dedup(frame, aggregate="y=mean", jobs=1)["y"].to_pylist() == [1.5, 3]
    assert gi.split(frame, parts="all=1", jobs=1)["all"] == frame


def test_graphs_get_their_canonical_form_and_group(folder):
    graphs = [nx.petersen_graph(), nx.path_graph(4), nx.empty_graph(25)]
    (folder / "a.g6").write_bytes(b"".join(nx.to_graph6_bytes(g, header=False) for g in graphs))
    gi.annotate("a.g6", "out.csv", add="canonical,order,orbits,edges")
    rows = rows_of(folder / "out.csv")
    assert [(row["order"], row["orbits"], row["edges"]) for row in rows] == [
        *(("120", "1", "15"), ("2", "2", "3"), ("15511210043330985984000000", "1", "0"))
    ]
    for row, graph in zip(rows, graphs, strict=True):
        assert nx.is_isomorphic(nx.from_graph6_bytes(row["canonical"].encode()), graph)
    (folder / "a.jsonl").write_text('{"nodes": [0, 1], "edges": [[0, 1]], "y": 1}\n')
    gi.annotate("a.jsonl", "out.jsonl", add="edges")
    [item] = gi.read("out.jsonl")
    assert (item.graph.edges, item.properties["y"], item.properties["edges (2)"]) == (
        [(0, 1)],
        1,
        1,
    )


@pytest.mark.slow
def test_bbbp_against_tox21(data, tmp_path):
    bbbp, tox21 = (data / "molecules" / f"{name}.csv.gz" for name in ("BBBP", "tox21"))
    done = gi.annotate(bbbp, tmp_path / "out.csv", against=tox21, bring="NR-AR")
    assert done == Annotation(2050, 688, 278, 1073, 11)
    with gzip.open(bbbp, "rt") as stream:
        assert column(rows_of(tmp_path / "out.csv"), "smiles") == column(
            csv.DictReader(stream), "smiles"
        )


ASSAY = """smiles,id,x,label
CCN.Cl,a,,yes
NCC,b,6.5,no
CCN,c,7.0,no
CCN.Br,d,9,
CCO,e,>10,yes
OCC,f,1,no
O,g,>10,yes
C1C,h,1,no
"""


@pytest.mark.parametrize(
    ("rule", "amine", "alcohol"),
    [
        ("mean", "7.5", ">10; 1"),
        ("median", "7", ">10; 1"),
        ("min", "6.5", ">10; 1"),
        ("max", "9", ">10; 1"),
        ("first", "6.5", ">10"),
        ("list", "6.5; 7.0; 9", ">10; 1"),
    ],
)
def test_aggregate(folder, rule, amine, alcohol):
    (folder / "a.csv").write_text(ASSAY)
    notices, rules = [], {"x": rule, "label": "majority", "id": "list"}
    done = gi.dedup("a.csv", "out.csv", ignore="parent", aggregate=rules, notice=notices.append)
    assert [list(row.values()) for row in rows_of(folder / "out.csv")] == [
        ["CCN.Cl", "a; b; c; d", amine, "no"],
        ["CCO", "e; f", alcohol, "yes; no"],
        ["O", "g", ">10", "yes"],
    ]
    is_numeric = rule not in ("first", "list")
    assert done.unsettled == 1 + is_numeric
    assert any("a.csv:6: 'label' has no majority, as the values are tied" in one for one in notices)
    assert any("'>10' is not a number" in one for one in notices) == is_numeric


def test_aggregate_in_other_formats(folder):
    (folder / "a.csv").write_text("smiles;x\nCCO;0,5\nOCC;1,25\n")
    gi.dedup("a.csv", "out.csv", aggregate="x=mean")
    assert (folder / "out.csv").read_text() == "smiles;x\nCCO;0,875\n"
    gi.dedup(
        pa.table({"smiles": ["CCO", "OCC", "N"], "x": [1, 2, 5]}), "out.parquet", aggregate="x=mean"
    )
    assert parquet.read_table("out.parquet")["x"].to_pylist() == [1.5, 5]
    write_sd(folder / "a.sdf", [("CCO", {"lot": "1"}), ("OCC", {"x": "1"}), ("CCO", {"x": "2"})])
    gi.dedup("a.sdf", "out.sdf", aggregate="x=mean")
    assert sd_fields("out.sdf") == [{"lot": "1", "x": "1.5"}]
    lines = (json.dumps({"nodes": [0, 1], "edges": [[0, 1]], "y": y}) for y in (1, 2, 2))
    (folder / "a.jsonl").write_text("\n".join(lines))
    gi.dedup("a.jsonl", "out.jsonl", aggregate="y=majority")
    assert [(item.graph.edges, item.properties) for item in gi.read("out.jsonl")] == [
        ([(0, 1)], {"y": 2})
    ]
    with pytest.warns(UserWarning, match="tied"):
        gi.dedup("a.csv", "out.csv", aggregate="x=majority")
    for rules, cause in ("x=sum", "the rules are"), ("x", "COLUMN=RULE"), ("z=mean", "column 'z'"):
        with pytest.raises(gi.InputError, match=cause):
            gi.dedup("a.csv", "out.csv", aggregate=rules)


def test_dedup_counts_what_it_drops_and_keeps_its_rejects(folder):
    (folder / "a.csv").write_text(ASSAY)
    flags = "--ignore", "parent", "--rejects", "bad.csv", "-o", "out.csv"
    assert "dropped 7 filled cells" in graphindex("dedup", "a.csv", *flags, cwd=folder).stderr
    assert (folder / "bad.csv").read_text() == "smiles,id,x,label\nC1C,h,1,no\n"
    notices = []
    gi.dedup("a.csv", "out.csv", ignore="parent", against="stock.csv", notice=notices.append)
    assert not any("dropped" in one for one in notices)


@pytest.mark.parametrize(
    ("name", "text", "output", "expected"),
    [
        ("m.csv", "id,smiles,x\na b,CCO,1\n", "m.smi", "CCO\ta b\n"),
        ("m.csv", "id,smiles\na,CCO\n", "m.tsv", "id\tsmiles\na\tCCO\n"),
        ("m.tsv", "id\tsmiles\na,b\tCCO\n", "m.csv", 'id,smiles\n"a,b",CCO\n'),
        ("m.smi", "CCO ethyl alcohol\n", "m.csv", "smiles,name\nCCO,ethyl alcohol\n"),
        ("m.smi", "CCO\n", "m.inchi", None),
        ("m.g6", "Bw\n", "m.s6", None),
        ("m.jsonl", '{"nodes": [0], "edges": []}\n' * 2, "m.json", None),
    ],
)
def test_an_output_s_suffix_decides_its_format(folder, name, text, output, expected):
    (folder / name).write_text(text)
    if expected is None:
        with pytest.raises(gi.InputError, match=rf"name the output \*{name[1:]}"):
            gi.dedup(name, output)
    else:
        gi.dedup(name, output)
        assert (folder / output).read_text() == expected


def test_split_keeps_relatives_together_and_rows_in_place(folder):
    texts = list(chains(600, "split"))
    rows = [f"{text}{salt},{at}" for at, text in enumerate(texts) for salt in ("", ".Cl")]
    (folder / "some.csv").write_text("\n".join(["smiles,row", *rows[:700], "C1C,bad"]))
    (folder / "all.csv").write_text("\n".join(["smiles,row", *reversed(rows)]))
    flags = "--parts", "train=0.7,valid=0.1,test=0.2", "--rejects", "bad.csv", "--json"
    [done] = json_lines(graphindex("split", "some.csv", "-o", "some/", *flags, cwd=folder))
    shares = {"train": 70, "valid": 10, "test": 20}
    sizes = gi.split("all.csv", "all", parts=shares).parts
    assert (sum(done["parts"].values()), done["rejected"], sum(sizes.values())) == (700, 1, 1200)
    assert all(abs(sizes[name] / 12 - share) < 8 for name, share in shares.items())
    for name in shares:
        some, more = ((folder / at / f"{name}.csv").read_text().split() for at in ("some", "all"))
        assert set(some) < set(more)
    parts = sorted((folder / "all").iterdir())
    assert [pair.entries for pair in gi.overlap(parts, ignore=LOOSEST)] == [0, 0, 0]
    assert gi.split("all.csv", "other", parts=shares, seed=1).parts != sizes
    for parts in "a=0.5,b=0.4", "a=0.5,../b=0.5", "a,b", "a=0.5,A=0.5":
        with pytest.raises(gi.InputError, match="--parts"):
            gi.split("all.csv", "bad", parts=parts)


def test_overlap_checks_a_split_that_is_a_column(folder):
    (folder / "a.csv").write_text("smiles,split\nCCN,train\nO,train\nNCC.Cl,test\nO,\nS,valid\n")
    graphindex("overlap", "a.csv", "--by", "split", cwd=folder)
    pairs = gi.overlap("a.csv", by="split", ignore="parent", records=True)
    assert [(one.first, one.second, [r.line for r in one.records]) for one in pairs] == [
        *(("train", "test", [2, 4]), ("train", "valid", []), ("test", "valid", []))
    ]
    with pytest.raises(gi.InputError, match=r"column 'Split'.*'split'"):
        gi.overlap("a.csv", by="Split")


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.parquet", "out.sdf"])
def test_export_takes_the_same_columns(folder, name):
    with gi.Repository("index.db") as repo:
        repo.ingest("stock.csv", jobs=1)
        assert repo.export(name, unique=True, add="parent,copies,key,order", ignore="parent") == 2
        with pytest.raises(gi.InputError, match="no room for columns"):
            repo.export("out.smi", add="key")
    rows = sd_fields(name) if name.endswith(".sdf") else rows_of(folder / name)
    assert [(row["parent"], row["copies"], row["key"], row["key (2)"]) for row in rows] == [
        *(("CCN", "1", "k1", gi.key("CCN", "parent")), ("CCO", "2", "k2", gi.key("CCO", "parent")))
    ]
    assert [one.key for one in gi.key_files(name)] == gi.keys(["CCN.Cl", "CCO"])


@pytest.mark.parametrize(
    ("heading", "hinted"), [("CMPD_CHEMBLID", 1), ("Catalog No", 1), ("Acid", 0)]
)
def test_a_heading_like_an_identifier_gets_a_hint(folder, heading, hinted):
    (folder / "a.csv").write_text(f"smiles,{heading}\nCCO,A-1\n")
    notices = []
    list(gi.key_files("a.csv", notice=notices.append))
    assert sum(f"--name-column '{heading}'" in one for one in notices) == hinted


@pytest.mark.parametrize(
    ("name", "spellings"),
    [
        ("a.g6", ["Bg\nBw\nBo\n", "BW\nBw\n"]),
        ("a.d6", ["&AO\n", "&AG\n&AO\n"]),
        ("a.smi", ["OCC a\nC(C)O b\n", "CCO a\n"]),
        (
            "a.jsonl",
            [
                f'{{"nodes": [{{"id": {at}, "label": "x"}}, {{"id": {1 - at}}}], "edges": []}}'
                for at in (0, 1)
            ],
        ),
    ],
)
def test_dedup_writes_canonical_forms(folder, name, spellings):
    written, output = set(), folder / name.replace("a.", "out.")
    for text in spellings:
        (folder / name).write_text(text)
        gi.dedup(name, output, canonical=True)
        assert [one.key for one in gi.key_files(output)] == list(
            {one.key: 0 for one in gi.key_files(name)}
        )
        written.add(output.read_text())
    assert len(written) == 1
    with pytest.raises(gi.InputError, match="--canonical writes"):
        gi.dedup(name, "out.xlsx", canonical=True)


def test_simple_graphs_get_canonical_sparse6_if_the_output_asks_for_it(folder):
    graphs = [nx.path_graph(4), nx.Graph([(0, 2), (2, 1), (1, 3)]), nx.star_graph(3)]
    written = []
    for at in 0, 1:
        lines = (nx.to_sparse6_bytes(graph, header=False) for graph in graphs[at:])
        (folder / "a.s6").write_bytes(b"".join(lines))
        gi.dedup("a.s6", "out.s6", canonical=True, jobs=1)
        written.append((folder / "out.s6").read_bytes())
    assert written[0] == written[1]
    pairs = zip(map(nx.from_sparse6_bytes, written[0].split()), graphs[1:], strict=True)
    assert all(nx.is_isomorphic(*pair) for pair in pairs)


@pytest.mark.parametrize("name", ["out.csv", "out.tsv", "out.xlsx", "out.parquet"])
def test_a_column_of_graph6_is_not_taken_for_smiles_or_edges(folder, name):
    (folder / "a.g6").write_text("CF\nCN\nCC\n")
    gi.annotate("a.g6", name, add="order", jobs=1)
    with pytest.raises(gi.InputError, match="graph6 is not read from a table"):
        list(gi.read(name))


@pytest.mark.parametrize(
    ("text", "vertices"), [("graph6,smiles\nBw,CCO\n", 3), ("graph6,graph7\ngraph7,graph6\n", 2)]
)
def test_the_word_graph6_alone_does_not_refuse_a_table(folder, text, vertices):
    (folder / "a.csv").write_text(text)
    assert [len(item.graph.vertices) for item in gi.read("a.csv")] == [vertices]


def test_numbers_are_numbers_in_a_workbook_and_keep_their_spelling(folder):
    numbers = ["6.10", "5.0", "-0.50", "6.233333333333333", "2.5e-08", "1e-05", "12"]
    texts = ["007", "1e5", "2E10", "01.50", "-0.0"]
    rows = "".join(f"{'C' * size},{cell}\n" for size, cell in enumerate(numbers + texts, 1))
    (folder / "a.csv").write_text("smiles,value\n" + rows)
    gi.annotate("a.csv", "a.xlsx", add="copies")
    [column] = openpyxl.load_workbook("a.xlsx").active.iter_cols(2, 2, 2, values_only=True)
    assert list(column) == [*map(float, numbers), *texts]
    assert [item.properties["value"] for item in gi.read("a.xlsx")] == numbers + texts


def test_the_matched_structure_can_be_brought(folder):
    gi.annotate("vendor.csv", "out.csv", against="stock.csv", bring="smiles,Lot")
    rows = rows_of(folder / "out.csv")
    found = [(row["smiles (2)"], row["Lot"]) for row in rows]
    assert found == [("CCN.Cl", "007"), ("CCO", "012"), ("", ""), ("", "")]


def test_aggregating_one_column_still_counts_the_cells_dropped_from_others(folder):
    (folder / "a.csv").write_text("smiles,pIC50,assay\nCCN.Cl,,\nCCN,6.5,kinase\n")
    notices = []
    gi.dedup("a.csv", "b.csv", ignore="parent", aggregate="pIC50=mean", notice=notices.append)
    assert notices[-1].startswith("dropped 1 filled cell of duplicates, in 'assay';")


def test_further_cells_of_lines_get_headings(folder):
    (folder / "a.smi").write_text("CCO a\t5.1\tx\nCCN b\t6.2\ty\n")
    gi.dedup("a.smi", "a.csv")
    assert rows_of(folder / "a.csv")[0] == {
        "smiles": "CCO", "name": "a", "column 3": "5.1", "column 4": "x"
    }  # fmt: skip


@pytest.mark.parametrize("output", ["out.xls", "out.mol2"])
def test_dedup_refuses_the_suffix_of_a_format_that_it_cannot_write(folder, output):
    with pytest.raises(gi.InputError, match="does not write"):
        gi.dedup("stock.csv", output)
    assert not (folder / output).exists()


def test_split_says_what_it_cannot_do(folder):
    with pytest.warns(UserWarning, match="left out: 2"):
        gi.split(pd.DataFrame({"smiles": ["CCO", "C(", None]}))
    with pytest.raises(gi.InputError, match="one at a time"):
        gi.split(["stock.csv", "vendor.csv"], "parts", parts="all=1")


def test_the_index_that_a_filter_leaves_is_no_column(folder):
    gi.annotate(pd.DataFrame({"smiles": ["C", "N", "O"]}, index=[9, 2, 4]), "a.csv", add="copies")
    assert list(rows_of(folder / "a.csv")[0]) == ["smiles", "copies", "error"]
