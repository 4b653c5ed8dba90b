"""Parquet, NumPy's files, tar archives and workbooks: what is not text."""

import datetime
import decimal
import gzip
import io
import tarfile
import zipfile

import openpyxl
import polars as pl
import pyarrow as pa
import pytest
from format_samples import (
    COMPOUNDS,
    SAMPLES,
    binary_samples,
    key,
    keys,
    notices,
    only_graph,
    outcomes,
    saved,
    summary,
    tarred,
    zipped,
    zstd_compressed,
)
from pyarrow import parquet

import graphindex as gi
from graphindex.errors import InputError
from graphindex.formats import Item, ReadOptions, export, open_sources

BINARY = binary_samples()
NOON = datetime.datetime(2024, 1, 31, 12, 0, 0, 5)


def test_a_copy_of_parquet_keeps_every_type(tmp_path):
    columns = {
        "SMILES": pa.array(["CCO", "OCC", "C(", "N"]).dictionary_encode(),
        "id": pa.array([7, 8, 9, None], pa.int16()),
        "mass": pa.array([46.07, 0, 0, float("inf")], pa.float32()),
        "note": ["", None, None, " two\r\nlines "],
        "when": pa.array([NOON] * 4, pa.timestamp("ns", "UTC")),
        "day": [NOON.date()] * 4,
        "time": [NOON.time()] * 4,
        "price": [decimal.Decimal("1.50")] * 4,
        "bits": [b"\0\xff", None, None, b""],
        "nested": [[{"a": NOON, "b": b"\xfe"}], [], None, [None]],
        "pairs": pa.array([[("k", 1)], [], None, []], pa.map_(pa.string(), pa.int8())),
        "fixed": pa.array([[1, 2]] * 4, pa.list_(pa.uint8(), 2)),
    }
    parquet.write_table(pa.table(columns), path := tmp_path / "a.parquet", row_group_size=3)
    found = gi.dedup(path, tmp_path / "b.parquet", jobs=1)
    assert (found.new, found.duplicates, found.rejected) == (2, 1, 1)
    expected = parquet.read_table(path).take([0, 3])
    copy = parquet.read_table(tmp_path / "b.parquet")
    assert (copy.schema, copy.to_pylist()) == (expected.schema, expected.to_pylist())
    first = next(gi.read(tmp_path / "b.parquet"))
    assert (first.name, first.properties["day"], first.properties["fixed"]) == (
        "7",
        "2024-01-31",
        [1, 2],
    )


def test_parquet_is_read_a_row_group_at_a_time(tmp_path):
    table = pa.table({"smiles": ["C"] * 15_000, "n": range(15_000)})
    parquet.write_table(table, path := tmp_path / "a.parquet", row_group_size=5000)
    last = parquet.read_metadata(path).row_group(2).column(1).dictionary_page_offset
    content = path.read_bytes()
    path.write_bytes(content[:last] + b"\xff" * 50 + content[last + 50 :])
    for source in open_sources(path, ReadOptions()):
        chunks = source.chunks()
        assert [len(next(chunks).texts) for _ in range(2)] == [4096, 4096]
        with pytest.raises(
            InputError, match=r"a\.parquet: the Parquet file is cut short or damaged"
        ):
            next(chunks)


def test_tables_are_copied_to_and_from_parquet(tmp_path):
    path = saved(tmp_path, "a.csv", SAMPLES["compounds.csv"])
    expected = summary(path)
    for name in ("b.parquet", "c.xlsx", "d.parquet", "e.tsv"):
        gi.dedup(path, path := tmp_path / name, jobs=1)
        assert summary(path) == expected


def test_an_export_to_parquet_is_read_by_polars(tmp_path):
    items = [Item(n, gi.Graph.from_smiles(s), {"lot": "=007"}) for n, s in COMPOUNDS.items()]
    export(items, path := tmp_path / "a.parquet")
    assert pl.read_parquet(path).drop("smiles").rows() == [(name, "=007") for name in COMPOUNDS]
    assert keys(path) == [key(item.graph) for item in items]
    pl.read_parquet(path).write_parquet(tmp_path / "b.parquet")
    gi.dedup(tmp_path / "b.parquet", tmp_path / "c.parquet", jobs=1)
    assert summary(tmp_path / "c.parquet") == summary(path)
    assert export([], path) == 0
    assert keys(path) == []


def test_edges_in_parquet(tmp_path):
    graph = only_graph(saved(tmp_path, "a.parquet", BINARY["links.parquet"]))
    assert (graph.edges, graph.edge_labels) == ([(1, 2), (2, 3)], [0.5, 2])
    with pytest.raises(InputError, match="under one header row"):
        gi.dedup(saved(tmp_path, "a.edges", SAMPLES["graph.edges"]), tmp_path / "b.parquet", jobs=1)


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_tar_has_the_limits_of_a_zip(tmp_path, pack):
    path = saved(tmp_path, "a.tar", pack(tarred({"a.g6": "Bw\n" * 5000, "b.g6": "CF\n" * 5000})))
    assert len(outcomes(path, limits={"decompressed_bytes": 50_000})) == 10_000
    with pytest.raises(InputError, match="--limit decompressed-bytes=N"):
        outcomes(path, limits={"decompressed_bytes": 29_999})
    nested = SAMPLES["graphs.g6"]
    for _ in range(4):
        nested = pack(tarred({"inner": nested}))
    with pytest.raises(InputError, match="nested more than 3 deep"):
        outcomes(saved(tmp_path, "a.tar", nested))


@pytest.mark.parametrize("name", BINARY)
def test_a_binary_file_is_known_in_any_wrapping_and_copied_and_stored(tmp_path, name):
    content = BINARY[name]
    expected = keys(path := saved(tmp_path, name, content))
    for wrapped in (content, gzip.compress(content), zstd_compressed(tarred({"x": content}))):
        assert keys(saved(tmp_path, "unnamed", wrapped)) == expected
    gi.dedup(path, tmp_path / f"copy-{name}", jobs=1)
    assert keys(tmp_path / f"copy-{name}") == expected
    with gi.Repository(":memory:") as repo:
        repo.ingest(path, jobs=1)
        assert [key(item.graph) for item in repo.items()] == expected


@pytest.mark.parametrize("name", ["all.tar", "all.tgz", "all.tar.zst"])
def test_copies_go_into_a_tar(tmp_path, name):
    inputs = [saved(tmp_path, one, SAMPLES[one]) for one in ("compounds.smi", "graph.metis")]
    gi.dedup(inputs, tmp_path / name, jobs=1)
    assert keys(tmp_path / name) == [found for path in inputs for found in keys(path)]


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_a_file_without_a_name_in_an_archive_is_read(tmp_path, pack):
    path = saved(tmp_path, "archive", pack({"": "Bw\nBw\n", "b.g6": "CF\n"}))
    assert [len(item.graph.ids) for item in gi.read(path)] == [3, 3, 4]


def test_names_and_links_in_a_tar_reach_nothing_on_disk(tmp_path):
    outside = saved(tmp_path, "outside.g6", "CF\n")
    path = saved(tmp_path, "in/a.tar", tarred({f"{tmp_path}/made.g6": "Bw\n", "../up.g6": "A_\n"}))
    with tarfile.open(path, "a") as archive:
        for name, kind, target in (
            ("soft.g6", tarfile.SYMTYPE, str(outside)),
            ("hard.g6", tarfile.LNKTYPE, "../up.g6"),
        ):
            link = tarfile.TarInfo(name)
            link.type, link.linkname = kind, target
            archive.addfile(link)
    assert [len(item.graph.ids) for item in gi.read(path)] == [2, 3, 2]
    assert "soft.g6: it is a link" in notices(path)
    assert sorted(file.name for file in tmp_path.rglob("*")) == ["a.tar", "in", "outside.g6"]


@pytest.mark.parametrize("length", [0, 300, 512, 514, 1024, 1200, 2048])
def test_a_tar_that_is_cut_short_loses_no_file_in_silence(tmp_path, length):
    whole = tarred({"a.g6": "Bw\n", "b.g6": "CF\n"})
    with pytest.raises(InputError, match="cut short"):
        outcomes(saved(tmp_path, "a.tar", whole[:length]))


def workbook_with(old, new):
    workbook = openpyxl.Workbook()
    workbook.active.append(["smiles", "note"])
    workbook.active.append(["CCO", "dry|cold"])
    workbook.save(plain := io.BytesIO())
    with zipfile.ZipFile(plain) as source:
        return zipped({name: source.read(name).replace(old, new) for name in source.namelist()})


def test_a_workbooks_escapes_and_its_strict_form(tmp_path):
    (item,) = gi.read(saved(tmp_path, "a.xlsx", workbook_with(b"|", b"_x000D__x000A_")))
    assert item.properties == {"note": "dry\ncold"}
    usual = b"schemas.openxmlformats.org/spreadsheetml/2006/main"
    strict = workbook_with(usual, b"purl.oclc.org/ooxml/spreadsheetml/main")
    with pytest.raises(InputError, match="Strict Open XML workbook; save it as"):
        outcomes(saved(tmp_path, "a.xlsx", strict))


@pytest.mark.parametrize("name", ["a.jsonl", "a.graphml"])
def test_an_integer_too_long_to_write_names_its_record(tmp_path, name):
    graph = gi.Graph.from_edges([(0, 1)], edge_labels=[10**5000])
    with pytest.raises(
        InputError, match="cannot write 'huge': it has an integer of too many digits"
    ):
        export([Item("huge", graph, {})], tmp_path / name)
