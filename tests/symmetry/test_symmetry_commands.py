import json
import math

import pytest
from commands import graphindex

import graphindex as gi

EVENS = range(2, 13, 2)
TRIANGLES = [(2, 4), (4, 6), (6, 2), (8, 10), (10, 12), (12, 8)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("symmetry")
    with gi.Repository(folder / "graphindex.db") as repo:
        spokes = [edge for v in EVENS for edge in ((1, v), (v, v + 1))]
        repo.add(gi.Graph.from_edges(TRIANGLES + spokes), "mill")
        repo.add(gi.Graph.from_edges([(0, v) for v in range(1, 20_001)]), "star")
        repo.add(gi.Graph.from_edges([(1, "hub"), ("1", "hub"), ("\x1b[31m", "hub")]), "odd")
        for smiles in "CCO", "CCN":
            repo.add(smiles, "twice")
    return folder


@pytest.fixture
def run(folder):
    return lambda words, **options: graphindex(*words.split(), cwd=folder, **options)


@pytest.mark.slow
def test_symmetry_for_programs(run):
    found = json.loads(run("symmetry mill --json --generators").stdout)
    assert (found["order"], found["orbits"], found["singleton_orbits"]) == ("72", 3, 1)
    assert found["log10_order"] == pytest.approx(math.log10(72))
    assert found["tree"] == {
        "nodes": 22,
        "singleton_leaves": 13,
        "nonsingleton_leaves": 0,
        "mean_leaf_size": 0,
        "depth": 3,
    }
    assert sorted(found["largest_orbits"]) == [[1], list(EVENS), [v + 1 for v in EVENS]]
    assert all(dict(moves).keys() <= set(range(2, 14)) for moves in found["generators"])


@pytest.mark.slow
def test_long_answers_stay_short_unless_all_is_asked_for(run):
    short = run("symmetry star --tree --generators").stdout
    assert len(short) < 1500 and "about 1.819e+77337" in short and "19,980 more" in short
    assert len(run("symmetry star --all").stdout) > 77_337 + 100_000


@pytest.mark.slow
def test_between(run):
    found = json.loads(run("symmetry mill --between 3 13 --json").stdout)
    assert dict(found["automorphism"]).items() >= {(3, 13), (2, 12)}
    assert run("symmetry mill --between 3 2", expect=1).stdout == "not symmetric\n"
    assert run("symmetry odd --between 1 '1'").stdout == "symmetric: (1 1)\n"


@pytest.mark.slow
def test_match(run):
    assert run("match mill 3 2 6 --count").stdout == "12\n"
    found = json.loads(run("match mill 3 2 6 --json").stdout)
    assert found["count"] == len(found["matches"]) == 12 and [2, 3, 6] in found["matches"]
    page = run("match star 1 2 3 --top 5")
    assert page.stdout.startswith(f"{math.comb(20_000, 3):,} matches\n")
    assert len(page.stdout.splitlines()) == 6 and "--all" in page.stderr


def test_a_count_too_long_for_json_readers_is_text(run):
    done = run(f"match star {' '.join(map(str, range(1, 10_001)))} --count --json")
    assert len(json.loads(done.stdout)["count"]) == int(math.log10(math.comb(20_000, 10_000))) + 1


@pytest.mark.slow
def test_cluster(run):
    found = json.loads(run("cluster mill - --json", stdin="# sets\n2 4\n\n8,10\n2\t8\n").stdout)
    assert found == {"sets": 3, "clusters": 2, "largest_clusters": [[[2, 4], [8, 10]], [[2, 8]]]}
    assert run("cluster mill --triangles").stdout.startswith("8 sets in 2 clusters\n6: {1 ")
    assert run("cluster mill --max-cliques").stdout.startswith("2 sets in 1 cluster\n")


def test_quotient_and_anonymize_write_graphs(run, folder):
    run("quotient mill -o quotient.jsonl")
    quotient = next(gi.read(folder / "quotient.jsonl")).graph
    assert sorted(map(sorted, quotient.edges)) == [[1, 2], [2, 2], [2, 3]]
    assert "wrote 15 vertices" in run("anonymize mill -k 3 -o safe.graphml").stderr
    safe = next(gi.read(folder / "safe.graphml")).graph
    assert sorted(gi.canonize(safe).symmetry.orbits().sizes) == [3, 6, 6]


def test_control_characters_in_ids_do_not_reach_the_terminal(run):
    for command in "symmetry odd --tree --generators", "match odd 1":
        shown = run(command).stdout
        assert "\x1b" not in shown and r"\x1b[31m" in shown


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [
        ("symmetry nobody", 1, "'nobody'"),
        ("symmetry twice", 2, "several records are named 'twice'"),
        ("match mill 2 99", 2, "no vertex '99'"),
        ("cluster mill -", 2, "-:2: the graph has no vertex 'x'"),
        ("cluster mill", 2, "name one thing"),
        ("anonymize mill -k 0 -o out.graphml", 2, "at least 1, not 0"),
        ("quotient mill -o graphindex.db --format jsonl --db sqlite:///graphindex.db", 2, "input"),
    ],
)
def test_errors_name_their_cause(run, command, status, cause):
    done = run(command, expect=status, stdin="2\n3 x\n")
    assert cause in done.stderr and len(done.stderr.splitlines()) == 1 and not done.stdout


@pytest.mark.slow
def test_symmetry_in_time_and_out_of_it(run, folder):
    for flags in "--json", "--generators --tree":
        plain = run(f"symmetry c1ccccc1 {flags}").stdout
        assert run(f"symmetry c1ccccc1 {flags} --timeout 60").stdout == plain
    ring = "".join(f"{v} {(v + 1) % 50_000}\n" for v in range(50_000))
    (folder / "ring.edges").write_text(ring)
    late = run("symmetry ring.edges --timeout 0.001", expect=2)
    assert "timed out after 0.001 s" in late.stderr
