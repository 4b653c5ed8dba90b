"""Writes a release's frozen indexes: ``python tests/frozen/freeze.py``.

They go to a folder named after the version. Once that is released, the folder never changes.
"""

import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from base64 import b64decode, b64encode
from contextlib import closing
from dataclasses import asdict
from io import BytesIO
from pathlib import Path

import networkx as nx
import numpy as np
import pyarrow as pa
from pyarrow.parquet import write_table
from rdkit import Chem
from rdkit.Chem import rdChemReactions

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from index_support import Touchy, new_postgres_database, postgres_server

from graphindex import __version__, canon
from graphindex.formats import Item
from graphindex.graph import Graph
from graphindex.repository import Repository

LOOSE = ("stereo", "salts,stereo", "direction", "parent", "prototropy,stereo")
LOOSE += ("metals", "frame", "agents,stoichiometry")
MOLFILE = Chem.MolToMolBlock(Chem.MolFromSmiles("C[C@H](N)C(=O)O"))
REACTION = rdChemReactions.ReactionFromSmarts("[CH3:1][OH:2]>>[CH2:1]=[O:2]", useSmiles=True)
RXN = rdChemReactions.ReactionToRxnBlock(REACTION)
FILES = {
    "amines.smi": "C[C@@H](N)C(=O)O D-alanine\nCl.NC(C)C(=O)O salt\nC1C broken\nc1ccccc1\n",
    "table.csv": 'name;smiles;lot\n"a; b";OCC;007\nethanol;CCO;\U0001f9ea\n',
    "vendor.sdf": f"L-alanine{MOLFILE}> <price>\n1.50\n\n$$$$\n",
    "named.inchi": "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3 from-inchi\n",
    "small.g6": "IheA@GUAo\nBw\n",
    "small.s6": ":Fa@x^\n",
    "small.d6": "&DI?AO?\n",
    "ring.edges": "".join(f"v{v} v{(v + 1) % 70}\n" for v in range(70)),
    "coloured.dimacs": "p edge 3 2\nn 1 5\ne 1 2\ne 2 3\n",
    "matrix.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n",
    "path.graphml": "\n".join(nx.generate_graphml(nx.path_graph(3))),
    "star.gml": "\n".join(nx.generate_gml(nx.star_graph(3))),
    "arcs.net": '*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2\n',
    "links.jsonl": '{"nodes": [{"id": "x"}, {"id": 2}], "links": [{"source": "x", "target": 2}]}\n',
    "mined.gspan": "t # 0\nv 0 1\nv 1 2\ne 0 1 3\n",
    "forms.smi": "CC(C)=O ketone\nCC(O)=C enol\n[Na]OC(C)=O bonded\nCC(O)=O acid\nFCl(F)F\n",
    "counted.txt": "5 5\n0 1\n1 2\n2 3\n3 4\n4 0\n",
    "genes.csv": "Gene A,Gene B\nTP53,MDM2\nMDM2,ATM\n",
    "square.graph": "4 4\n2 4\n1 3\n2 4\n1 3\n",
    "fan.adjlist": "0 1 2\n1 2 3\n",
    "frame.csv": ",a,b,c\na,0,1,1\nb,1,0,0\nc,1,0,0\n",
    "ring.dot": "digraph { a -> b -> c -> a }\n",
    "path.gexf": '<gexf><graph><nodes><node id="0"/><node id="1"/></nodes>'
    '<edges><edge source="0" target="1"/></edges></graph></gexf>\n',
    "square.dre": "n=4 g\n0: 1 3;\n1: 2;\n2: 3.\n",
    "pair/PAIR_A.txt": "1, 2\n2, 1\n",
    "pair/PAIR_graph_indicator.txt": "1\n1\n",
    "steps.smi": "CO>>C=O bare\nOC>[Pt]>O=C catalysed\nC=O>>CO reverse\nCO.CO>>C=O twice\n",
    "step.rxn": RXN,
    "steps.rdf": f"$RDFILE 1\n$DATM 1\n$RFMT\n{RXN}$DTYPE yield\n$DATUM 80\n",
    "units.smi": "*CCO* one\n*COC* shifted\nC[Mg]Br bonded\n[CH3-].[Mg+2].[Br-] ionic\n",
    "binds.sif": "1 pp 2 3\n",
    "design.mtx": "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 2\n2 3\n",
    "gephi/nodes.csv": "Id,Label\n1,a\n2,b\n3,c\n",
    "gephi/edges.csv": "Source,Target\n1,2\n",
}


def binary_files():
    """In Base64, as another release of their libraries may write other bytes."""
    matrix, parquet = BytesIO(), BytesIO()
    np.save(matrix, np.array([[0, 2], [2, 0]]))
    write_table(pa.table({"smiles": ["CCS", "SCC"], "name": ["a", "b"], "lot": [1, None]}), parquet)
    found = {"matrix.npy": matrix, "thiols.parquet": parquet}
    return {name: b64encode(stream.getvalue()).decode() for name, stream in found.items()}


def register(repo):
    """Ids of each kind, with a tag, a successor, and one whose records are gone."""
    values = ["CCO", "CCN.Cl", "CO>>C=O", Graph.from_edges([(0, 1)]), MOLFILE]
    ids = [one.id for one in repo.register_many(values, prefix="GRP")]
    ids += [repo.register("CCO", tag="peak 1").id, repo.register("P", "gone").id]
    repo.supersede(ids[1], ids[0])
    repo.remove("gone")
    return ids


def fill(location, scheme, with_ids):
    """An index with every kind of row. Returns what it must go on holding."""
    with Repository(location, scheme=scheme) as repo:
        repo.ingest(sorted({name.partition("/")[0] for name in [*FILES, *binary_files()]}))
        labelled = Graph.from_edges(
            [("a", (1, 2)), ("a", "a"), ("a", (1, 2))], None, True, {"a": 1.5}, ["x", None, b"y"]
        )
        repo.add(labelled, "nul\0 and 'quotes'", {"nan": float("nan"), "list": [1, None]})
        repo.add(Graph.from_rdkit(Chem.MolFromSmiles("F/C=C/F")), "from RDKit")
        repo.ingest([Item("allene", Graph.from_smiles("FC=[C@]=CF"), {}), "N", "C(", None])
        repo.remove(repo.add("O"))
        Path("mapped.rxn").write_text(RXN)
        repo.ingest("mapped.rxn", atom_maps=True)
        Path("racemate.mol").write_text(MOLFILE)
        repo.ingest("racemate.mol", chiral_flag=True)
        assert repo.lookup("LFQSCWFLJHTTHZ-UHFFFAOYSA-N")
        ids = register(repo) if with_ids else []
    real = canon.scheme_named(scheme)
    canon.SCHEMES[real.name] = Touchy(real.name, real.small_leaf, real.solver)
    with Repository(location) as repo:
        repo.ingest(["C" * 11], source="slow", timeout=0.5)
    canon.SCHEMES[real.name] = real
    with Repository(location) as repo:
        return {
            "scheme": real.name,
            "files": FILES,
            "binary files": binary_files(),
            "records": [
                asdict(record)
                | {"text": repo.text(record), "order": str(repo.symmetry(record).order)}
                for record in repo.records()
            ],
            "registrations": [asdict(repo.registration(id)) | {"time": None} for id in ids],
            "rejects": list(map(asdict, repo.rejects())),
            "duplicates": {
                words: [[record.id for record in group.records] for group in repo.duplicates(words)]
                for words in ("", *LOOSE)
            },
        }


def postgres_dump(address):
    command = [postgres_server().programs / "pg_dump", "--inserts", "--no-owner", address]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split("\n")
    return [line for line in lines if line and not line.startswith(("--", "\\", "SET "))]


def freeze(folder, scheme, with_ids=False):
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name, content in FILES.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(content, encoding="utf-8")
        for name, content in binary_files().items():
            Path(name).write_bytes(b64decode(content))
        address = new_postgres_database()
        expected = json.dumps(fill("index.db", scheme, with_ids), indent=1)
        assert json.dumps(fill(address, scheme, with_ids), indent=1) == expected
        with closing(sqlite3.connect("index.db")) as connection:
            dumps = {"sqlite": list(connection.iterdump()), "postgres": postgres_dump(address)}
        os.chdir(folder)
    for engine, lines in dumps.items():
        Path(f"{engine}.sql").write_text("\n".join(lines) + "\n", encoding="utf-8")
    Path("expected.json").write_text(expected + "\n")


if __name__ == "__main__":
    release = Path(__file__).resolve().with_name(__version__)
    freeze(release, "dvicl-1")
    freeze(release / "traces", "dvicl-traces-1")
    freeze(release / "registered", "dvicl-1", with_ids=True)
