"""Limits, and files damaged at random: a result or a one-line cause, never a crash or a hang."""

import bz2
import gzip
import io
import os
import random
import re
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from format_samples import (
    SAMPLES,
    TU_PARTS,
    binary_samples,
    outcomes,
    saved,
    saved_collection,
    tarred,
    zipped,
    zstd_compressed,
)

from graphindex.errors import InputError

MUTATIONS = int(os.environ.get("GRAPHINDEX_MUTATIONS", 150))
DEEP = 100_000
ENTITIES = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
MANY = "{" + " ".join(map(str, range(20_000))) + "}"

BOMBS = {
    "a.dimacs": ("p edge 4000000000 1\ne 1 2\n", "--limit vertices=N"),
    "b.dimacs": ("p edge 90000000 1\ne 1 2\n", "--limit isolated-vertices=N"),
    "c.dimacs": ("p edge 5 4000000000\n", "--limit edges=N"),
    "a.net": ("*Vertices 4000000000\n", "--limit vertices=N"),
    "a.mtx": (
        "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 0\n",
        "--limit vertices=N",
    ),
    "b.mtx": ("%%MatrixMarket matrix array real general\n900000 900000\n1\n", "entries"),
    "a.s6": (":~~BmYq_?\n", "--limit vertices=N"),
    "a.g6": ("~~BmYq_?\n", "vertices take"),
    "a.mol": ("\n\n\n  0  0  0     0  0            999 V3000\nM  V30 BEGIN CTAB\n"
              "M  V30 COUNTS 4000000000 0 0 0 0\nM  END\n", "--limit vertices=N"),
    "a.json": ('{"nodes": ' + "[" * DEEP + "]" * DEEP + "}", "--limit nesting=N"),
    "b.json": ("[" * DEEP + "]" * DEEP, "--limit nesting=N"),
    "a.jsonl": ('{"a":' * DEEP, "--limit nesting=N"),
    "a.gml": ("graph [ " + "a [ " * DEEP + "]" * DEEP + " ]", "--limit nesting=N"),
    "a.graphml": ("<graphml><graph>" + "<a>" * DEEP, "--limit nesting=N"),
    "b.graphml": (
        f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{ENTITIES}]><graphml><graph id="&e10;"/></graphml>',
        "entities",
    ),
    "a.metis": ("4000000000 0\n", "--limit vertices=N"),
    "a.dre": ("n=4000000000 g.", "--limit vertices=N"),
    "a.edges": ("90000000 2\n0 1\n1 3\n", "--limit isolated-vertices=N"),
    "a.dot": ("graph " + "{" * DEEP, "--limit nesting=N"),
    "b.dot": (f"graph {{ {MANY} -- {MANY} }}", "--limit expansion=N"),
    "a.gexf": ("<gexf><graph>" + "<a>" * DEEP, "--limit nesting=N"),
    "b.gexf": (f'<!DOCTYPE gexf [<!ENTITY e0 "ha">{ENTITIES}]><gexf a="&e10;"/>', "entities"),
    "a.npy": (
        b"\x93NUMPY\1\0\x46\0"
        + b"{'descr': '<f8', 'fortran_order': False, 'shape': (900000, 900000)}".ljust(70),
        "not that of one array",
    ),
    "a.smi.zst": (zstd_compressed(b"C" * 2**24) * 500, "--limit expansion=N"),
    "a.tar.zst": (
        zstd_compressed(tarred({"a.smi": ""})) + zstd_compressed(bytes(2**24)) * 500,
        "--limit expansion=N",
    ),
    "a.smi.gz": (gzip.compress(b"C" * 2**24) * 500, "--limit expansion=N"),
    "a.smi.bz2": (bz2.compress(b"\n" * 2**22) * 2000, "--limit expansion=N"),
}  # fmt: skip

READ_WITH_CAP = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
from graphindex.errors import InputError
from graphindex.formats import read
for path in sys.argv[1:]:
    try:
        print(list(read(path)))
    except InputError as error:
        print(error)
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="caps the address space")
@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="the sanitizer needs more")
def test_tiny_files_that_ask_for_much_are_refused_within_4_gb(tmp_path):
    paths = [saved(tmp_path, name, content) for name, (content, _) in BOMBS.items()]
    command = [sys.executable, "-c", READ_WITH_CAP, *paths]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=300)
    for line, (name, (_, cause)) in zip(done.stdout.splitlines(), BOMBS.items(), strict=True):
        assert name in line and cause in line


@pytest.mark.parametrize(
    ("name", "limit", "enough"),
    [
        ("graphs.g6", "vertices", 10),
        ("graphs.g6", "edges", 15),
        ("graphs.s6", "vertices", 7),
        ("compounds.smi", "vertices", 7),
        ("compounds.smi", "record_bytes", 23),
        ("graph.edges", "edges", 3),
        ("graph.edges", "vertices", 3),
        ("graph.dimacs", "record_bytes", len(SAMPLES["graph.dimacs"]) - 1),
        ("graph.json", "nesting", 3),
        ("graph.gml", "nesting", 3),
        ("graphs.graphml", "nesting", 4),
        ("graph.metis", "edges", 3),
        ("graph.adjlist", "edges", 4),
        ("graph.matrix", "vertices", 4),
        ("graphs.dot", "nesting", 2),
        ("graph.gexf", "nesting", 6),
        ("graphs.dre", "vertices", 4),
        ("graphs.g6", "decompressed_bytes", len(SAMPLES["graphs.g6"])),
    ],
)
def test_a_limit_is_exact_and_names_its_flag(tmp_path, name, limit, enough):
    path = saved(tmp_path, name + ".gz", gzip.compress(SAMPLES[name].encode()))
    assert not causes(path, limits={limit: enough})
    refusals = causes(path, limits={limit: enough - 1})
    assert refusals and all(f"--limit {limit.replace('_', '-')}=N" in cause for cause in refusals)


def test_a_workbook_whose_cells_lie_far_apart_is_refused(tmp_path):
    workbook = openpyxl.Workbook()
    for row in range(1, 100):
        workbook.active.cell(row, 16_000, "C")
    workbook.save(path := tmp_path / "a.xlsx")
    assert "--limit decompressed-bytes=N" in causes(path, limits={"decompressed_bytes": 10**5})[0]


def causes(path, **options):
    try:
        return [record.error for record in outcomes(path, **options) if record.error]
    except InputError as error:
        return [str(error)]


INSERTS = [
    *(bytes([byte]) for byte in b"\0\xff\n\r\t \"',;[]{}<>&#*-~:|%0"),
    *b"-1 4000000000 1e999 NaN null true \xc2\xb2 $$$$ \\ud800 [] {} t # e n".split(),
    b"9" * 5000,
]


def mutated(content, rng):
    data = bytearray(content)
    for _ in range(rng.choice([1, 1, 2, 5])):
        spans = [m.span() for m in re.finditer(rng.choice([rb"(?s).", rb"\w+", rb".*\n"]), data)]
        if not spans:
            break
        start, end = rng.choice(spans)
        other = data[slice(*rng.choice(spans))]
        insert = rng.choice(INSERTS)
        data[start:end] = rng.choice(
            [b"", other, insert, insert + data[start:end], rng.randbytes(1), data[start:end] * 3]
        )
        if rng.random() < 0.05:
            del data[start:]
    return bytes(data)


def check_causes(path):
    for cause in causes(path):
        assert cause.strip() and len(cause.splitlines()) == 1


@pytest.mark.slow
@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_files(tmp_path, name):
    rng = random.Random(name)
    for _ in range(MUTATIONS):
        content = mutated(SAMPLES[name].encode(), rng)
        check_causes(saved(tmp_path, rng.choice([name, name, "unnamed"]), content))


@pytest.mark.slow
def test_mutated_binary_files(tmp_path):
    rng = random.Random(0)
    samples = binary_samples() | {"a.g6.zst": zstd_compressed(b"Bw\n" * 9)}
    samples["a.tar"] = tarred({"a.g6": "Bw\n", "b" * 200: "CF\n"})[:4096]
    for name, content in samples.items():
        for _ in range(MUTATIONS // 3):
            changed = bytearray(content)
            changed[rng.randrange(len(content))] = rng.randrange(256)
            check_causes(saved(tmp_path, name, rng.choice([changed, mutated(content, rng)])))


@pytest.mark.slow
def test_mutated_collections(tmp_path):
    rng = random.Random(0)
    for _ in range(MUTATIONS):
        folder = saved_collection(tmp_path)
        part, text = rng.choice(list(TU_PARTS.items()))
        saved(folder, f"TOY_{part}.txt", mutated(text.encode(), rng))
        check_causes(folder)


@pytest.mark.slow
def test_mutated_archives_and_workbooks(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["smiles", "n"])
    workbook.active.append(["CCO", 1])
    workbook.save(book := io.BytesIO())
    with zipfile.ZipFile(book) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    rng = random.Random(0)
    for _ in range(MUTATIONS // 3):
        damaged = rng.choice([name for name in parts if "theme" not in name])
        changed = parts | {damaged: mutated(parts[damaged], rng)}
        check_causes(saved(tmp_path, "a.xlsx", zipped(changed)))
        plain = zipped({"a.g6": "Bw\n", "b.g6": "CF\n"})
        check_causes(saved(tmp_path, "a.zip", mutated(plain, rng)))
        check_causes(saved(tmp_path, "a.gz", mutated(gzip.compress(b"Bw\n", mtime=0), rng)))
