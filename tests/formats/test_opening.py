"""Compression, encodings, folders, standard input and detection, for every format alike."""

import bz2
import gzip
import hashlib
import io
import json
import lzma
import pickle
import sys
from dataclasses import asdict

import pytest
from format_samples import (
    SAMPLES,
    key,
    keys,
    notices,
    outcomes,
    saved,
    saved_collection,
    summary,
    tarred,
    zipped,
    zstd_compressed,
)

from graphindex.errors import InputError
from graphindex.formats import Layout, ReadOptions, open_sources, parse_one, read, text
from graphindex.formats.input import sources

every_sample = pytest.mark.parametrize("name", SAMPLES)


PACKERS = {
    ".gz": gzip.compress,
    ".bz2": bz2.compress,
    ".xz": lzma.compress,
    ".zst": zstd_compressed,
    ".tar.gz": lambda content: gzip.compress(tarred({"member": content})),
    ".zip": lambda content: zipped({"member": content}),
}

SAVERS = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be, no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last line end": lambda text: text.rstrip().encode(),
    "blank lines around": lambda text: f"\n\n{text}\n \n".encode(),
    "dos end": lambda text: text.encode() + b"\x1a",
}


@every_sample
def test_a_file_reads_alike_however_it_was_saved(tmp_path, name):
    clean = summary(saved(tmp_path, name, SAMPLES[name]))
    assert clean
    for way, save in SAVERS.items():
        assert summary(saved(tmp_path, name, save(SAMPLES[name]))) == clean, way


@every_sample
def test_content_alone_tells_format_and_compression(tmp_path, monkeypatch, name):
    content = SAMPLES[name].encode()
    expected = keys(saved(tmp_path, name, content))
    assert keys(saved(tmp_path, "data.txt", content)) == expected
    for suffix, pack in PACKERS.items():
        assert keys(saved(tmp_path, name + suffix, pack(content))) == expected
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(pack(content))))
        assert keys("-") == expected


@every_sample
def test_records_do_not_depend_on_where_blocks_end(tmp_path, monkeypatch, name):
    path = saved(tmp_path, name, SAMPLES[name].replace("\n", "\r\n"))
    copies = 400 if name.endswith((".smi", ".csv", ".sdf", ".g6", ".gspan", ".jsonl")) else 1
    path.write_bytes(path.read_bytes() * copies)

    def chunks():
        found = [c for source in open_sources(path, ReadOptions()) for c in source.chunks()]
        return [(chunk.first, chunk.texts, list(chunk.lines)) for chunk in found]

    expected = chunks()
    monkeypatch.setattr(text, "SAMPLE_BYTES", 1000)
    for size in (7, 64):
        monkeypatch.setattr(text, "BLOCK_BYTES", size)
        assert chunks() == expected


def test_a_stored_text_and_layout_give_the_record_again(tmp_path):
    for name, content in SAMPLES.items():
        saved(tmp_path, name, content)
    saved_collection(tmp_path)
    again = []
    for source in open_sources(tmp_path, ReadOptions()):
        layout = Layout(**json.loads(json.dumps(asdict(source.layout))))
        for chunk in pickle.loads(pickle.dumps(list(source.chunks()))):
            again += [parse_one(layout, record) for record in chunk.texts]
    assert len(again) > len(SAMPLES)
    assert all(item.graph.origin for item in again if item.graph.is_molecule)
    assert [(key(item.graph), item.graph.vertices, item.properties) for item in again] == [
        record[1:] for record in summary(tmp_path)
    ]


@pytest.mark.parametrize("suffix", PACKERS)
def test_a_truncated_archive_is_an_error(tmp_path, suffix):
    whole = PACKERS[suffix](b"Bw\nDqK\n" * 50)
    for length in range(len(whole)):
        with pytest.raises(InputError, match=r"graphs\.g6.*(cut short|damaged)"):
            outcomes(saved(tmp_path, "graphs.g6" + suffix, whole[:length]))


def test_folders_and_archives_skip_what_is_not_data(tmp_path):
    files = {
        "b/graph.dimacs": SAMPLES["graph.dimacs"],
        "a.g6.gz": gzip.compress(b"Bw\n"),
        "inner.zip": zipped({"c.g6": "CF\n"}),
        "README.md": "Some graphs\n",
        "notes.txt": "These are my graphs, all of them.\nEnjoy!\n",
        "logo.png": b"\x89PNG" + bytes(range(32)) * 9,
        "settings.json": '{"theme": "dark"}',
        "__MACOSX/._a.g6": b"\0\5\26\7",
    }
    for name, content in files.items():
        saved(tmp_path, f"folder/{name}", content)
    for path in (
        tmp_path / "folder",
        saved(tmp_path, "all.zip", zipped(files)),
        saved(tmp_path, "all.tar", tarred(files)),
    ):
        assert [item.name for item in read(path)] == ["a:1", "graph", "c:1"]
        assert all(name in notices(path) for name in ("notes.txt", "logo.png", "settings.json"))


def test_chunks_are_bounded_by_count_and_bytes(tmp_path):
    lines = [b"C"] * 5000 + [b"C" * 300_000] * 7 + [b"C" * 2_000_000, b"N"]
    path = saved(tmp_path, "long.smi", b"\n\n".join(lines))
    for source in open_sources(path, ReadOptions()):
        chunks = list(source.chunks())
        assert source.digest() == hashlib.sha256(path.read_bytes()).digest()
        assert source.fraction_read() == 1
    assert [len(chunk.texts) for chunk in chunks] == [4096, 907, 3, 1, 1, 1]
    assert [chunk.first for chunk in chunks] == [0, 4096, 5003, 5006, 5007, 5008]
    assert [line for chunk in chunks for line in chunk.lines] == list(range(1, 2 * len(lines), 2))
    assert sum(map(len, chunks[1].texts)) <= sources.CHUNK_BYTES


def test_encodings_that_need_a_word(tmp_path):
    path = saved(tmp_path, "names.smi", "CCO этанол\n".encode("cp1251"))
    assert "--encoding" in notices(path)
    assert [item.name for item in read(path, encoding="cp1251")] == ["этанол"]
    mixed = saved(tmp_path, "mixed.smi", "C café ".encode() + "crème".encode("cp1252"))
    assert [item.name for item in read(mixed)] == ["café crème"]
    declared = SAMPLES["graphs.graphml"].replace('"1.0"', '"1.0" encoding="koi8-r"')
    path = saved(tmp_path, "k.graphml", declared.replace("é", "ж").encode("koi8-r"))
    assert next(read(path)).graph.vertex_labels["a"] == "ж"


@pytest.mark.parametrize(
    ("name", "content", "options", "cause"),
    [
        ("a.smi", "CCO\n", {"format": "smile"}, "no format 'smile'"),
        ("a.smi", "CCO\n", {"encoding": "rot13"}, "--encoding"),
        ("a.smi", "CCO é\n", {"encoding": "ascii"}, "--encoding"),
        ("a.smi", "CCO\n", {"delimiter": "::"}, "--delimiter"),
        ("a.smi", "CCO\n", {"smile_column": "a"}, "no option 'smile_column'"),
        ("a.xls", b"\xd0\xcf\x11\xe0" + bytes(99), {}, "save it as .xlsx"),
        ("a.pkl", pickle.dumps({"a": 1}), {}, "pickle"),
        ("a.bin", bytes(range(256)), {}, "binary"),
        ("a.csv", "name,cas,mass\nwater,7732-18-5,18\n", {}, "--smiles-column"),
        ("a.zip", zipped({}), {}, "nothing"),
    ],
)
def test_an_unusable_file_gets_its_cause(tmp_path, name, content, options, cause):
    with pytest.raises(InputError, match=cause):
        outcomes(saved(tmp_path, name, content), **options)


def test_missing_and_empty_files(tmp_path):
    with pytest.raises(InputError, match=r"absent\.smi: No such file"):
        outcomes(tmp_path / "absent.smi")
    for name in ("a.smi", "a.csv", "a.sdf", "a.g6", "a.jsonl", "a.gspan", "a"):
        assert outcomes(saved(tmp_path, name, "")) == []


def test_read_warns_of_a_bad_record_unless_it_is_all_there_is(tmp_path):
    with pytest.warns(UserWarning, match=r"a\.g6:2: 4 vertices take"):
        assert [item.name for item in read(saved(tmp_path, "a.g6", "Bw\nC\nBw\n"))] == [
            "a:1",
            "a:3",
        ]
    with pytest.raises(InputError, match=r"a\.dimacs: the 'p' line declares 2 edges"):
        list(read(saved(tmp_path, "a.dimacs", "p edge 3 2\ne 1 2\n")))
