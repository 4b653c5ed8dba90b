"""conflicts, overlap, and dedup against other data."""

import csv
import gzip
import random
from collections import defaultdict

import pytest
from commands import graphindex, json_lines
from index_support import chains, engine, location, repo  # noqa: F401

import graphindex as gi
from graphindex.errors import InputError

ASSAY = """smiles,ID,active,ic50
CCO,a,1,0.1
OCC,b,1.0,0.4
C(C)O,c,,
CCN,d,0,5
NCC,e,1,5
C[C@H](N)O,f,0,1
C[C@@H](N)O,f,1,1
CCC,g,yes,1
CCC,h,no,1e0
"""


@pytest.fixture
def assay(tmp_path):
    (tmp_path / "assay.csv").write_text(ASSAY)
    return tmp_path / "assay.csv"


def names(conflicts):
    return ["".join(record.name for record in conflict.records) for conflict in conflicts]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ({"on": "active"}, ["de", "gh"]),
        ({"on": "active", "tolerance": 1}, ["gh"]),
        ({"on": "active", "ignore": "stereo"}, ["de", "ff", "gh"]),
        ({"on": "ic50"}, ["abc"]),
        ({"on": "ic50", "tolerance": 0.29}, ["abc"]),
        ({"on": "ic50", "tolerance": 0.3}, []),
        ({"on": ["ic50", "active"]}, ["abc", "de", "gh"]),
        ({"on": "ID", "ignore": "stereo"}, ["abc", "de", "gh"]),
        ({"names": True}, ["ff"]),
        ({"names": True, "ignore": "stereo"}, []),
    ],
)
def test_conflicts_in_files_and_in_an_index(assay, repo, question, expected):  # noqa: F811
    repo.ingest(assay)
    assert names(repo.conflicts(**question)) == names(gi.conflicts(assay, **question)) == expected


def test_a_misspelt_column_is_no_clean_bill(assay):
    with pytest.raises(InputError, match=r"no record has a value in the column 'Active'.*'active'"):
        gi.conflicts(assay, "Active")
    with pytest.raises(InputError, match="no record has a value in the column 'Active'"):
        gi.dedup(assay, assay.with_name("out.csv"), drop_conflicts="Active")
    assert not assay.with_name("out.csv").exists()


def test_made_up_names_conflict_with_nothing(tmp_path):
    for folder, smiles in ("a", "C\nCO\n"), ("b", "N\nOC\n"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "train.smi").write_text(smiles)
    assert list(gi.conflicts(tmp_path, names=True)) == list(gi.conflicts(tmp_path, "name")) == []


def test_the_conflicts_command_leaves_nothing_behind(assay, tmp_path):
    (scratch := tmp_path / "scratch").mkdir()
    arguments = ["conflicts", "-", "--on", "active,ic50", "--json"]
    done = graphindex(*arguments, cwd=tmp_path, stdin=ASSAY, expect=1, env={"TMPDIR": str(scratch)})
    assert [conflict["values"] for conflict in json_lines(done)] == [
        {"ic50": ["0.1", "0.4"]},
        {"active": ["0", "1"]},
        {"active": ["yes", "no"]},
    ]
    graphindex("conflicts", assay, "--on", "ic50", "--tolerance", 1, cwd=tmp_path)
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["assay.csv", "scratch"]


@pytest.mark.slow
def test_audits_agree_with_counting_chains(tmp_path, repo):  # noqa: F811
    chance, labels, rows = random.Random(1), defaultdict(set), {}
    for name, count in ("train", 5000), ("test", 700):
        rows[name] = [(text, chance.choice("1112")) for text in chains(count, name)]
        lines = [f"{text},{label}\n" for text, label in rows[name]]
        (tmp_path / f"{name}.csv").write_text("smiles,label\n" + "".join(lines))
    for text, label in rows["train"]:
        labels[min(text, text[::-1])].add(label)
    agreeing = {text for text, found in labels.items() if len(found) == 1}
    tested = {min(text, text[::-1]) for text, _ in rows["test"]}
    train, test, output = (tmp_path / f"{name}.csv" for name in ("train", "test", "kept"))

    def kept(**options):
        done = gi.dedup(train, output, **options)
        texts = [line.partition(",")[0] for line in output.read_text().splitlines()[1:]]
        assert (done.new, done.new + done.duplicates + done.conflicting) == (len(texts), 5000)
        return sorted(min(text, text[::-1]) for text in texts)

    repo.ingest(test)
    assert kept(against=test) == kept(against=repo) == sorted(labels.keys() - tested)
    assert kept(drop_conflicts="label") == sorted(agreeing)
    assert kept(drop_conflicts="label", against=[repo]) == sorted(agreeing - tested)
    assert len(list(gi.conflicts(train, "label"))) == len(labels) - len(agreeing)
    [pair] = gi.overlap([train, test], records=True)
    shared = labels.keys() & tested
    assert pair.entries == len(shared)
    everything = [*rows["train"], *rows["test"]]
    assert len(pair.records) == sum(min(text, text[::-1]) in shared for text, _ in everything)


def test_overlap_guards_a_split(tmp_path):
    for name, text in {"a": "C[C@H](N)O\nC\n", "b": "C[C@@H](N)O d\n", "c": "C methane\n"}.items():
        (tmp_path / f"{name}.smi").write_text(text)
    graphindex("overlap", "a.smi", "b.smi", cwd=tmp_path)
    graphindex("overlap", "a.smi", "b.smi", "--ignore", "stereo", cwd=tmp_path, expect=1)
    done = graphindex("overlap", "a.smi", "b.smi", "c.smi", "--json", cwd=tmp_path, expect=1)
    assert json_lines(done) == [
        {"first": "a.smi", "second": "b.smi", "entries": 0},
        {"first": "a.smi", "second": "c.smi", "entries": 1},
        {"first": "b.smi", "second": "c.smi", "entries": 0},
    ]
    listed = graphindex("overlap", "a.smi", "c.smi", "--list", cwd=tmp_path, expect=1).stdout
    assert "a.smi:2" in listed and "methane" in listed


@pytest.mark.slow
def test_dedup_against_an_index_by_its_address(location, tmp_path):  # noqa: F811
    with gi.Repository(location) as index:
        index.add("C[C@H](N)O")
    (tmp_path / "new.smi").write_text("C[C@@H](N)O\nN\n")
    arguments = ["dedup", "new.smi", "--against", location, "-o", "out.smi", "--json"]
    assert json_lines(graphindex(*arguments, cwd=tmp_path))[0]["new"] == 2
    assert json_lines(graphindex(*arguments, "--ignore", "stereo", cwd=tmp_path))[0]["new"] == 1
    assert (tmp_path / "out.smi").read_text() == "N\n"


def test_what_dedup_is_checked_against_is_not_overwritten(assay, tmp_path):
    with gi.Repository(tmp_path / "index.db") as index:
        index.add("C")
    (tmp_path / "known.csv").write_text(ASSAY)
    for known in tmp_path / "index.db", tmp_path / "known.csv":
        with pytest.raises(InputError, match="is also an input"):
            gi.dedup(assay, known, against=known)


def test_audits_of_graphs(tmp_path):
    lines = [
        '{"nodes": [0, 1, 2], "edges": [[0, 1], [1, 2]], "class": 1}',
        '{"nodes": [0, 1, 2], "edges": [[0, 2], [1, 0]], "class": 2}',
    ]
    (tmp_path / "paths.jsonl").write_text("\n".join(lines))
    (tmp_path / "small.g6").write_text("Bg\nBw\n")
    [conflict] = gi.conflicts(tmp_path / "paths.jsonl", "class")
    assert conflict.values == {"class": [1, 2]}
    assert gi.overlap([tmp_path / "paths.jsonl", tmp_path / "small.g6"])[0].entries == 1


@pytest.mark.slow
def test_bbbp_and_tox21_as_rdkit_counts_them(data, tmp_path):
    from rdkit import Chem, rdBase

    bbbp, tox21 = (data / "molecules" / f"{name}.csv.gz" for name in ("BBBP", "tox21"))
    labels, structures = defaultdict(set), defaultdict(set)
    with gzip.open(bbbp, "rt") as stream, rdBase.BlockLogs():
        for row in csv.DictReader(stream):
            if molecule := Chem.MolFromSmiles(row["smiles"]):
                labels[Chem.MolToSmiles(molecule)].add(row["p_np"])
                structures[row["name"].strip()].add(Chem.MolToSmiles(molecule))
    assert len(list(gi.conflicts(bbbp, "p_np"))) == sum(len(s) > 1 for s in labels.values()) == 10
    clashing = {name for name, found in structures.items() if len(found) > 1}
    assert {one.name for one in gi.conflicts(bbbp, names=True)} == clashing and len(clashing) == 9
    # RDKit's canonical SMILES gives these two as well.
    assert gi.overlap([bbbp, tox21])[0].entries == 653
    assert gi.dedup(bbbp, tmp_path / "new.csv", against=tox21).new == 1322


def test_spellings_and_gaps_are_no_conflicts(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("id,smiles,name,ok,most\nA1,CCO,ethanol,TRUE,inf\nA2,OCC,,True,Infinity\n")
    assert list(gi.conflicts(path, "name,ok,most", name_column="id")) == []
    assert gi.dedup(path, tmp_path / "b.csv", drop_conflicts="name", name_column="id").new == 1


def test_an_index_counts_its_overlap_under_the_words(repo):  # noqa: F811
    repo.ingest(["Oc1ccccc1", "[O-]c1ccccc1"], source="a")
    repo.ingest(["[Na+].[O-]c1ccccc1"], source="b")
    assert [pair.entries for pair in repo.overlap()] == [2, 1]
    assert [pair.entries for pair in repo.overlap(ignore="parent")] == [1, 1, 1]
