"""Mutated input through the readers, the ignore words, the kernel and the decoders.

Any outcome but a result or an InputError ends the run, and so does a key that changes when its
graph is renumbered. Usage: fuzzing.py SECONDS SEED
"""

import random
import sys
import tempfile
import time
import warnings
from collections import Counter
from contextlib import suppress
from functools import cache
from pathlib import Path

import molecule_samples as samples
import networkx as nx
from format_samples import REACTIONS, SAMPLES, binary_samples, tarred, zipped, zstd_compressed
from rdkit import Chem
from small_graphs import cases, composed_graph, mixed_graph

import graphindex as gi
from graphindex import canon, chem
from graphindex.dvicl import decode_tree
from graphindex.formats.values import ValueReader
from graphindex.kinds import WORDS
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import induced
from graphindex.model.packs import Pack

LIMITS = {"vertices": 3000, "edges": 20_000}
SMILES = [
    text
    for name in ("molecules", "molecules-extended-stereo")
    for case in cases(name)
    for group in case["groups"]
    for text in group
]
# Reactions, polymers and metal compounds.
MIXED = [text for case in cases("metals-polymers-reactions") for g in case["groups"] for text in g]
MIXED += [
    *REACTIONS.values(),
    "([Na+].[H-]).[H:1][O:2]C>C~O>[H:1][H].C%10C%(123)[O-:2].C%10%(123)",
    "*.C[C@H](N)O>N->[Pt]>*C/C=C/[C@H](C)* |$hv;;;;;;;;;;;;;$,&1:2,11,f:0.1,r|",
]
INPUTS = Path(__file__).with_name("cases") / "inputs"


def mutated(rng, data):
    data = bytearray(data)
    for _ in range(rng.choice([0, 1, 1, 1, 2, 5])):
        at, source = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
        pieces = b"", rng.randbytes(1), data[source : source + rng.randrange(1, 9)], b"%d" % at
        data[at : at + rng.choice([0, 1, 1, 3])] = rng.choice(pieces)
    return bytes(data)


@cache
def molfiles():
    """V2000 and V3000, flat and solid."""
    molecules = list(filter(None, map(samples.rdkit_reads, SMILES[::7])))
    solid = list(filter(None, map(samples.solid_file, molecules[::4])))
    molecules += [Chem.MolFromMolBlock(block, removeHs=False) for block in solid]
    return [block for mol in molecules for block in samples.flat_files(mol).values()]


@cache
def stock_files():
    """A suffix and a sound content for every reader."""
    files = {name: text.encode() for name, text in SAMPLES.items()} | binary_samples()
    for case in cases("files") + cases("files-graph-tools"):
        files[case["file"]] = case["text"].encode()
    files |= {p.name: p.read_bytes() for p in INPUTS.iterdir() if b"M  END" in p.read_bytes()}
    files["two.tar"] = tarred({"a.g6": "Bw\n", "b" * 200: SAMPLES["graph.metis"]})[:4096]
    files["two.zip"] = zipped({"a.g6": "Bw\n", "b/c.smi": "CCO\n"})
    files["one.zst"] = zstd_compressed(files["compounds.smi"])
    return [(name.partition(".")[2], content) for name, content in files.items()]


def sample_file(rng):
    """A suffix, and the content of a sound file."""
    if rng.random() < 0.5:
        suffix, content = rng.choice(stock_files())
        return rng.choice([suffix, suffix, "txt"]), content
    graph = composed_graph(rng, rng.randrange(4))
    size, edges = len(graph.ids), graph.edges
    suffix = rng.choice(["smi", "smi", "sdf", "g6", "s6", "d6", "dimacs", "edges", "mtx"])
    if suffix in ("g6", "s6"):
        write = nx.to_graph6_bytes if suffix == "g6" else nx.to_sparse6_bytes
        return suffix, write(graph.to_networkx(), header=False)
    if suffix == "smi":
        text = "\n".join(rng.sample(SMILES, 3))
    elif suffix == "sdf":
        text = rng.choice(molfiles()) + "$$$$\n"
    elif suffix == "d6":
        text = "&E" + "".join(chr(rng.randrange(63, 127)) for _ in range(6))
    else:
        header, start = {
            "dimacs": (f"p edge {size} {len(edges)}\nn 1 2", "e "),
            "edges": ("# Directed graph", ""),
            "mtx": (
                f"%%MatrixMarket matrix coordinate pattern general\n{size} {size} {len(edges)}",
                "",
            ),
        }[suffix]
        text = "\n".join([header, *(f"{start}{a + 1} {b + 1}" for a, b in edges)])
    return suffix, text.encode()


def some_words(rng):
    return rng.sample(list(WORDS), rng.randrange(1, 4))


def exercise(rng, graph):
    form = canon.scheme_named().form(graph)
    order = frozen_ints(rng.sample(range(len(graph.ids)), len(graph.ids)))
    assert canon.scheme_named().form(induced(graph, order)).key == form.key
    words = some_words(rng)
    with suppress(gi.InputError):  # as when a step meets its cap
        loose = canon.scheme_named().form(graph, words).key
        assert canon.scheme_named().form(induced(graph, order), words).key == loose, words
    for decode, data in [
        (canon.decode_certificate, form.certificate),
        (canon.decode_labeling, form.labeling()),
        (decode_tree, form.tree()),
    ]:
        decode(data)
        with suppress(gi.InputError):
            decode(mutated(rng, data))


def mixed_round(rng, conventions):
    """The graphs of some of MIXED. Each must have the same key alone as in a pack."""
    texts = [mutated(rng, text.encode()).decode(errors="replace") for text in rng.sample(MIXED, 8)]
    texts = [samples.mutated(text, rng) if rng.random() < 0.3 else text for text in texts]
    words, graphs = some_words(rng), []
    pack = ValueReader(conventions=conventions)(texts)
    for text, key in zip(texts, canon.scheme_named().rows(pack, words).keys, strict=True):
        if key is not None:
            graphs.append(ValueReader(conventions=conventions).graph(text))
            assert canon.scheme_named().form(graphs[-1], words).key == key, (text, words)
    return graphs


def one_round(rng, folder, tally):
    lines = [mutated(rng, text.encode()) for text in rng.sample(SMILES, 20)]
    lines += [samples.mutated(text, rng).encode() for text in rng.sample(SMILES, 20)]
    pack = Pack([""] * len(lines), chem.pack_smiles(lines))
    canon.scheme_named().rows(pack, stored=True)
    canon.scheme_named().rows(pack, some_words(rng))
    tally["packed SMILES"] += len(lines)
    exercise(rng, mixed_graph(rng, rng.randrange(9)))
    tally["generated graphs"] += 1
    conventions = chem.Conventions(rng.random() < 0.5, rng.random() < 0.2)
    graphs = mixed_round(rng, conventions)
    tally["reactions, polymers and metal compounds"] += len(graphs)
    for block in rng.sample(molfiles(), 3):
        with suppress(gi.InputError):
            graphs.append(chem.from_molblock(samples.mutated_molblock(block, rng)))
        tally["molfiles"] += 1
    for mol in filter(
        None, (samples.rdkit_reads(samples.mutated(t, rng)) for t in rng.sample(SMILES, 4))
    ):
        with suppress(gi.InputError):
            graphs.append(chem.from_rdkit(mol))
        tally["RDKit Mols"] += 1
    with suppress(gi.InputError):
        suffix, content = sample_file(rng)
        path = Path(folder, f"sample.{suffix}")
        path.write_bytes(mutated(rng, content))
        tally["files"] += 1
        graphs += [item.graph for item in gi.read(path, limits=LIMITS, **conventions._asdict())]
    for graph in graphs:
        exercise(rng, graph)
        tally["graphs read"] += 1


def main(seconds, seed):
    warnings.simplefilter("ignore")
    tally, end = Counter(), time.monotonic() + seconds
    with tempfile.TemporaryDirectory() as folder:
        while time.monotonic() < end:
            name = f"{seed}/{tally['generated graphs']}"
            try:
                one_round(random.Random(name), folder, tally)
            except Exception as error:
                error.add_note(f"in round {name}")
                raise
    print(f"no fault in {Path(gi.__file__).parent}: {dict(tally)}")


if __name__ == "__main__":
    main(float(sys.argv[1]), sys.argv[2])
