"""A small file of every format, and ways to look at what is read from a file."""

import io
import json
import tarfile
import zipfile
from importlib import import_module
from typing import NamedTuple

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdChemReactions

from graphindex.canon import scheme_named
from graphindex.formats import open_sources, parse, read, read_options
from graphindex.formats.compression import COMPRESSIONS
from graphindex.graph import Graph

COMPOUNDS = {"ethanol": "CCO", "café": "c1ccccc1O", "alanine": "C[C@H](N)C(=O)O"}
REACTIONS = {
    "oxidation": "[CH3:1][OH:2]>[Cu]>[CH2:1]=[O:2]",
    "réduction": "CC(=O)CC.[Na+].[BH4-]>>C[C@H](O)CC",
}


def molblock(name, v3000=False):
    molecule = Chem.MolFromSmiles(COMPOUNDS[name])
    molecule.SetProp("_Name", name)
    return Chem.MolToMolBlock(molecule, forceV3000=v3000)


def sd_record(name, v3000=False):
    return f"{molblock(name, v3000)}>  <lot>  (1)\n007\n\n$$$$\n"


def rxn_block(text, v3000=False):
    reaction = rdChemReactions.ReactionFromSmarts(text, useSmiles=True)
    rdChemReactions.Compute2DCoordsForReaction(reaction)
    return rdChemReactions.ReactionToRxnBlock(reaction, True, v3000)


def rd_record(name, v3000=False):
    fields = f"$DTYPE name\n$DATUM {name}\n$DTYPE lot\n$DATUM 007\n"
    return f"$RFMT\n{rxn_block(REACTIONS[name], v3000)}{fields}"


def node_link(edges, labels, **more):
    nodes = [{"id": vertex, "label": label} for vertex, label in enumerate(labels)]
    links = [{"source": tail, "target": head} for tail, head in edges]
    return json.dumps({"directed": False, "nodes": nodes, "edges": links, **more})


GRAPHML_GRAPH = """<graph id="{}" edgedefault="directed">
  <node id="a"><data key="d0">é</data></node><node id="b"/><node id="c"/>
  <edge source="a" target="b"><data key="d1">2.5</data></edge>
  <edge source="b" target="{}"/>
</graph>
"""

SAMPLES = {
    "compounds.smi": "".join(f"{smiles} {name}\n" for name, smiles in COMPOUNDS.items()),
    "compounds.csv": "name,smiles,lot\n"
    + "".join(f'{name},{smiles},"0,07"\n' for name, smiles in COMPOUNDS.items()),
    "compounds.tsv": "ID\tCanonical_SMILES\n"
    + "".join(f"{name}\t{smiles}\n" for name, smiles in COMPOUNDS.items()),
    "compounds.inchi": "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3 ethanol\nInChI=1S/CH4/h1H4 methane\n",
    "compounds.sdf": sd_record("ethanol") + sd_record("café", True) + sd_record("alanine"),
    "reactions.rsmi": "".join(f"{text} {name}\n" for name, text in REACTIONS.items()),
    "reactions.rxn": rxn_block(REACTIONS["oxidation"]) + rxn_block(REACTIONS["réduction"], True),
    "reactions.rdf": "$RDFILE 1\n$DATM 01/01/26 12:00\n"
    + rd_record("oxidation", True)
    + rd_record("réduction"),
    "graphs.g6": ">>graph6<<Bw\nDqK\nIheA@GUAo\n",
    "graphs.s6": ":An\n:Fa@x^\n:CcKI\n",
    "graphs.d6": "&DI?AO?\n&AO\n",
    "graph.dimacs": "c a path\np edge 4 2\nn 1 5\ne 1 2\ne 2 3\n",
    "graph.edges": "# Directed graph\n10\t20\t1.5\n20\t30\t1\n30\t10\t1\n",
    "links.csv": 'Source,Target,Weight\n"Ng, é",bo,2\nbo,cy,3\n',
    "graph.mtx": "%%MatrixMarket matrix coordinate real general\n% note\n3 3 2\n1 2 .5\n3 1 2\n",
    "graphs.graphml": '<?xml version="1.0"?>\n<graphml>\n'
    '<key id="d0" for="node" attr.name="label" attr.type="string"/>\n'
    '<key id="d1" for="edge" attr.name="weight" attr.type="double"/>\n'
    f"{GRAPHML_GRAPH.format('one', 'c')}{GRAPHML_GRAPH.format('two', 'a')}</graphml>\n",
    "graph.gml": 'Creator "me"\ngraph [\n directed 1\n node [ id 1 label "é" graphics [ x 1.5 ] ]\n'
    ' node [ id 2 label "b" ]\n edge [ source 1 target 2 value 3 ]\n]\n',
    "graph.net": '*Vertices 4\n1 "é a" 0.1 0.2 box\n2 "b"\n*Arcs\n1 2 3 c Red\n*Edgeslist\n2 3 4\n',
    "graph.json": node_link([(0, 1), (1, 2)], "HOH") + "\n",
    "graphs.json": f"[\n{node_link([(0, 1)], 'CO')},\n{node_link([(0, 1)], 'NO')}\n]\n",
    "graphs.jsonl": f"{node_link([(0, 1)], [1, '1'], name='mixed')}\n{node_link([], [[1, 2]])}\n",
    "counted.edges": "5 2\n0 1\n1 2\n",
    "graph.adjlist": "# a comment\né b c d\nb c\nc\nd\n",
    "graph.metis": "% weights\n4 3 11\n5 2 7\n6 1 7 3 8 4 9\n5 2 8\n5 2 9\n",
    "matrix.csv": ",é,b,c\né,0,2.5,1\nb,0,0,1\nc,1,0,0\n",
    "graph.matrix": "0 1 0 1\n1 0 1 0\n0 1 0 1\n1 0 1 0\n",
    "graphs.dot": 'digraph one {\n  node [label=é]; a -> {b "c c"} [weight=2] // note\n}\n'
    "strict graph { subgraph s { a:n -- b } -- c; a -- b [label=<<b>x</b>>] }\n",
    "graph.gexf": '<?xml version="1.0"?>\n<gexf><graph defaultedgetype="directed">\n'
    '<attributes class="node"><attribute id="0" title="element" type="string"/></attributes>\n'
    '<nodes><node id="a"><attvalues><attvalue for="0" value="é"/></attvalues></node>\n'
    '<node id="b"/></nodes><edges><edge source="a" target="b" weight="2"/></edges>\n'
    "</graph></gexf>\n",
    "graphs.dre": "! two graphs\nn=4 g 1 3; 2; 3. f=[0|1:2] x\nn=3 $=1 d g\n1: 2 3;\n3: 1. x\n",
    "graph.sif": "é\tpp\tb\tc\nb\tpd\tc\nd\n",
    "graph.tgf": "1 é\n2 é\n3 c\n#\n1 2 x\n2 3\n",
    "relationships.csv": ":START_ID(P),:END_ID(M),:TYPE\n1,1,é\n2,1,IN\n",
    "incidence.matrix": ",é,b,c\nx,1,1,0\ny,0,1,1\n",
    "cytoscape.json": '{"elements": [{"data": {"id": "é"}},'
    ' {"data": {"source": "é", "target": "é"}}]}\n',
    "edge_index.jsonl": '{"edge_index": [[0, 1], [1, 0]], "x": [[6], [8], [8]]}\n' * 2,
    "graphs.gspan": "t # 0\nv 0 2\nv 1 3\ne 0 1 2\nt # 1\nv 0 C\nv 1 O\ne 1 0 1\nt # -1\n",
}


def binary_samples():
    """A small file of every format that is not text."""
    import pyarrow as pa
    from pyarrow import parquet
    from scipy import sparse

    matrix = np.array([[0, 2, 0], [2, 0, 1], [0, 1, 0]])
    table = pa.table({"name": [*COMPOUNDS], "smiles": [*COMPOUNDS.values()], "n": [1, None, 3]})
    writers = {
        "graph.npy": lambda out: np.save(out, matrix),
        "rows.npz": lambda out: sparse.save_npz(out, sparse.csr_array(matrix), compressed=False),
        "diagonals.npz": lambda out: sparse.save_npz(out, sparse.dia_array(matrix)),
        "compounds.parquet": lambda out: parquet.write_table(table, out, row_group_size=2),
        "links.parquet": lambda out: parquet.write_table(
            pa.table({"source": [1, 2], "target": [2, 3], "weight": [0.5, 2]}), out
        ),
    }
    samples = {}
    for name, write in writers.items():
        write(out := io.BytesIO())
        samples[name] = out.getvalue()
    return samples


def zipped(files):
    with zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def tarred(files):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content := content.encode() if isinstance(content, str) else content)
            archive.addfile(entry, io.BytesIO(content))
    return out.getvalue()


def zstd_compressed(content):
    return import_module(COMPRESSIONS[".zst"].module).compress(content)


TU_PARTS = {
    "A": "1, 2\n2, 1\n2, 3\n3, 2\n4, 5\n5, 4\n6, 7\n7, 6\n",
    "graph_indicator": "1\n1\n1\n2\n2\n3\n3\n",
    "node_labels": "0\n1\n0\n0\n2\n2\n0\n",
    "edge_labels": "1\n1\n2\n2\n1\n1\n1\n1\n",
    "graph_labels": "1\n-1\n1\n",
}


class Outcome(NamedTuple):
    line: int
    name: str
    graph: Graph | None
    error: str | None


def key(graph):
    return scheme_named().form(graph).key


def saved(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def saved_collection(folder):
    for part, text in TU_PARTS.items():
        saved(folder, f"TOY/TOY_{part}.txt", text)
    return folder / "TOY"


def keys(path, **options):
    return [key(item.graph) for item in read(path, **options)]


def summary(path, **options):
    """All that a user sees of each record."""
    return [
        (item.name, key(item.graph), item.graph.vertices, item.properties)
        for item in read(path, **options)
    ]


def only_graph(path, **options):
    (item,) = read(path, **options)
    return item.graph


def outcomes(path, **options):
    """Every record, the bad ones too."""
    settled = read_options(**options)
    found = []
    for source in open_sources(path, settled):
        for chunk in source.chunks():
            parsed = parse(source.layout, chunk.texts, settled.limits)
            for index, line in enumerate(chunk.lines):
                error = parsed.errors.get(index)
                graph = None if error else parsed.graph(index)
                found.append(Outcome(line, parsed.names[index], graph, error))
    return found


def notices(path, **options):
    sources = open_sources(path, read_options(**options))
    return " ".join(notice for source in sources for notice in source.notices)
