"""Reactions in the commands, in an index and over HTTP."""

import base64
import csv
import re
import xml.etree.ElementTree as ET

import pytest
from commands import graphindex, json_lines
from fastapi.testclient import TestClient
from format_samples import REACTIONS, SAMPLES, rxn_block, saved
from index_support import engine, location  # noqa: F401

import graphindex as gi

ESTER = "CCO.CC(=O)O>[H+]>CCOC(C)=O"
TABLE = f"""name,reaction,yield
ester,{ESTER},80
again,OC(C)=O.OCC>[H+]>O=C(C)OCC,75
reduction,CC(=O)CC>[Pd]>C[C@H](O)CC,60
Grignard,C[Mg]Br.C=O>>CCO,50
template,[C;H2:1]>>[C:1],
"""
QUERIES = {
    "OCC.OC(C)=O>[H+]>CCOC(C)=O": ("exact", "ester"),
    "CCO.CC(=O)O>>CCOC(C)=O": ("agents", "ester"),
    "CCO.CCO.CC(=O)O>[H+]>CCOC(C)=O": ("stoichiometry", "ester"),
    "CC(=O)CC>[Pd]>C[C@@H](O)CC": ("stereoisomer", "reduction"),
    "[CH3-].[Mg+2].[Br-].C=O>>CCO": ("metal bonding", "Grignard"),
}
MAPPED = "[CH3:1][CH2:2]O>>[CH2:1]=[CH2:2]", "[CH3:1]CO>>[CH2:1]=C", "C[CH2:1]O>>[CH2:1]=C"


def shows_a_reaction(page):
    pictures = re.findall(r"image/svg\+xml;base64,([\w+/=]+)", page)
    return any(b">+</text>" in base64.b64decode(picture) for picture in pictures)


def rows(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.slow
@pytest.mark.parametrize("schemes", [("dvicl-1", "dvicl-traces-1"), ("dvicl-traces-1", "dvicl-1")])
def test_an_index_keeps_reactions_through_a_change_of_scheme(location, tmp_path, schemes):  # noqa: F811
    with gi.Repository(location, scheme=schemes[0]) as repo:
        report = repo.ingest(saved(tmp_path, "a.csv", TABLE), jobs=1)
        assert report == gi.results.IngestReport(4, 3, 1, 1)
        repo.ingest(saved(tmp_path, "a.rdf", SAMPLES["reactions.rdf"]), atom_maps=True, jobs=1)
        repo.ingest(MAPPED, atom_maps=True, jobs=1)
        repo.add("CCO.CC(=O)O", name="mixture")
        id = repo.register(ESTER, prefix="RX").id
        assert repo.register("CCO.CC(=O)O>O>CCOC(C)=O").related == {id: "agents"}
    for scheme in schemes:
        gi.Repository.migrate(location, scheme=scheme, jobs=1)
        with gi.Repository(location) as repo:
            assert not repo.verify(jobs=1).problems
            assert repo.register("OCC.OC(C)=O>[H+]>CCOC(C)=O").id == id
            hits = repo.closest_many(list(QUERIES))
            assert [(hit.match, hit.records[0].name) for hit in hits[2:]] == [*QUERIES.values()][2:]
            assert repo.lookup(ESTER).key == gi.key(ESTER, scheme=scheme)
            assert repo.lookup("CCO>>C[Mg]Br.C=O", "direction").records[0].name == "Grignard"
            for text in *MAPPED, REACTIONS["oxidation"]:
                assert repo.lookup(text) is None
                assert repo.lookup(gi.Graph.from_reaction(text, atom_maps=True)).size == 1


@pytest.mark.slow
def test_the_commands_on_files(tmp_path):
    def run(*arguments, expect=0):
        return graphindex(*arguments, cwd=tmp_path, expect=expect)

    saved(tmp_path, "a.csv", TABLE)
    saved(tmp_path, "queries.smi", "\n".join(QUERIES))
    assert run("key", "a.csv").stdout.split()[:2] == [gi.key(ESTER), "ester"]
    assert "kept 3 of 4 records; 1 rejected" in run("dedup", "a.csv", "-o", "b.csv").stderr
    assert "disagree on yield" in run("conflicts", "a.csv", "--on", "yield", expect=1).stdout
    shared = run("overlap", "a.csv", "queries.smi", "--ignore", "stereo", "--json", expect=1)
    assert json_lines(shared)[0]["entries"] == 2
    run("annotate", "queries.smi", "--against", "a.csv", "--add", "canonical", "-o", "c.csv")
    found = rows(tmp_path / "c.csv")
    assert [(row["match"], row["match_name"]) for row in found] == [*QUERIES.values()]
    assert gi.keys(row["canonical"] for row in found) == gi.keys(list(QUERIES))
    run("split", "queries.smi", "--parts", "a=0.5,b=0.5", "-o", "parts/")
    counts = [path.read_text().count(">CCOC(C)=O") for path in (tmp_path / "parts").iterdir()]
    assert max(counts) == 3
    differing = run("compare", ESTER, ESTER.replace("CCO.", "CO."), expect=1)
    assert differing.stdout == "they differ in the reactants\n"
    assert json_lines(run("compare", *MAPPED[1:], "--json"))[0]["same"]
    differing = run("compare", *MAPPED[1:], "--atom-maps", "--json", expect=1)
    assert json_lines(differing)[0]["roles"] == ["atom maps"]


@pytest.mark.slow
def test_the_commands_on_an_index(tmp_path):
    def run(*arguments, expect=0):
        return graphindex(*arguments, cwd=tmp_path, expect=expect)

    saved(tmp_path, "a.csv", TABLE)
    saved(tmp_path, "b.rxn", rxn_block(ESTER))
    run("ingest", "a.csv")
    assert [one["found"] for one in json_lines(run("lookup", ESTER, "b.rxn", "--json"))] == [
        True
    ] * 2
    assert "again" in run("duplicates").stdout and "template, with query" in run("rejects").stdout
    assert json_lines(run("symmetry", "CC.CC>>CCCC", "--json"))[0]["order"] == "16"
    assert json_lines(run("register", "b.rxn", "--prefix", "RX", "--json"))[0]["id"] == "RX-000001"
    run("export", "--unique", "-o", "out.smi")
    assert len({gi.key(item.graph) for item in gi.read(tmp_path / "out.smi")}) == 3
    assert "sdf cannot hold a reaction" in run("export", "-o", "out.sdf", expect=2).stderr
    run("draw", "ester", "-o", "ester.svg")
    assert [text.text for text in ET.parse(tmp_path / "ester.svg").iterfind(".//{*}text")] == ["+"]
    run("report", "-o", "report.html")
    assert shows_a_reaction((tmp_path / "report.html").read_text())


@pytest.mark.slow
def test_one_command_scores_a_mapper(tmp_path):
    saved(tmp_path, "reference.smi", f"{MAPPED[0]}\n[CH3:1][OH:2].O>>[CH2:1]=[O:2]\n")
    saved(
        tmp_path,
        "mapper.smi",
        "O[CH2:5][CH3:9]>>[CH2:5]=[CH2:9]\n[CH3:1]O.[OH2:2]>>[CH2:1]=[O:2]\n",
    )
    arguments = "mapper.smi", "--against", "reference.smi", "--atom-maps", "-o", "scored.csv"
    graphindex("annotate", *arguments, cwd=tmp_path)
    assert [row["match"] for row in rows(tmp_path / "scored.csv")] == ["exact", "none"]


@pytest.mark.slow
def test_the_service(tmp_path):
    with gi.Repository(tmp_path / "graphindex.db") as repo:
        repo.ingest(saved(tmp_path, "a.csv", TABLE), jobs=1)
        with TestClient(
            gi.asgi_app(repo, offer=["direction"], jobs=1), "http://localhost"
        ) as client:
            asked = {"queries": [*QUERIES, rxn_block(ESTER)], "closest": True}
            answers = client.post("api/lookup", json=asked).json()
            found = [(one["match"], one["records"][0]["name"]) for one in answers]
            assert found == [*QUERIES.values(), ("exact", "ester")]
            loose = {"q": "CCO>>C[Mg]Br.C=O", "ignore": "direction"}
            assert client.get("api/lookup", params=loose).json()["found"]
            page = client.get("", params={"q": ESTER}).text
            assert "again" in page and shows_a_reaction(page)
