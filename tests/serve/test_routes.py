import json
import shlex
from xml.etree import ElementTree

import networkx as nx
import pytest
from commands import json_lines
from rdkit import Chem
from serving import names
from typer.testing import CliRunner

from graphindex.cli import app

ETHANOL = ["ethanol", "alcohol", "spirit"]
MOLFILE = Chem.MolToMolBlock(Chem.MolFromSmiles("OCC"))
PETERSEN = nx.node_link_data(nx.relabel_nodes(nx.petersen_graph(), str), edges="links")


def command(stock, *arguments):
    return CliRunner().invoke(app, [*arguments, "--db", str(stock / "graphindex.db")])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("route", "arguments"),
    [
        ("lookup?q=OCC", "lookup OCC"),
        ("lookup?q=CCN", "lookup CCN"),
        ("lookup?q=CC(N)C(=O)O&ignore=stereo", "lookup CC(N)C(=O)O --ignore stereo"),
        ("lookup?q=NCC&ignore=parent&ignore=stereo", "lookup NCC --ignore stereo,parent"),
        ("lookup?q=CCO.Cl&closest=true", "lookup CCO.Cl --closest"),
        ("lookup?q=CCO.Cl&closest=true&ignore=stereo", "lookup CCO.Cl --closest --ignore stereo"),
        ("lookup?q=CC(N)C(=O)O&closest=true", "lookup CC(N)C(=O)O --closest"),
        ("lookup?q=297&by=melting point", "lookup 297 --by 'melting point'"),
        ("lookup?q=SPIRIT&by=name", "lookup SPIRIT --by name"),
        ("lookup?q=alcohol", "lookup alcohol"),
        ("lookup?q=LFQSCWFLJHTTHZ-UHFFFAOYSA-N", "lookup LFQSCWFLJHTTHZ-UHFFFAOYSA-N"),
        ("records/@2:1/symmetry", "symmetry petersen"),
        ("records/@4:1/symmetry?top=1", "symmetry @4:1 --top 1"),
        ("stats", "stats"),
    ],
)
def test_a_route_answers_as_its_command(client, stock, route, arguments):
    answer = client.get(f"api/{route}")
    assert answer.status_code == 200
    assert [answer.json()] == json_lines(command(stock, *shlex.split(arguments), "--json"))


@pytest.mark.parametrize(("ignore", "count"), [("", 26), ("stereo", 27)])
def test_the_pages_of_duplicates_add_up_to_the_command(client, stock, ignore, count):
    pages = [
        client.get("api/duplicates", params={"ignore": ignore, "limit": 10, "offset": at}).json()
        for at in (0, 10, 20, 30)
    ]
    assert list(map(len, pages)) == [10, 10, count - 20, 0]
    whole = json_lines(command(stock, "duplicates", "--json", "--ignore", ignore))
    assert [group for page in pages for group in page] == whole
    [cut] = client.get("api/duplicates?limit=1&most_records=2").json()
    assert (cut["size"], names(cut)) == (3, ETHANOL[:2])


def test_a_record_and_its_drawing(client, stock):
    assert client.get("api/records/@1:1").json()["properties"] == {"melting point": "-114"}
    drawing = client.get("api/records/petersen/drawing.svg")
    assert drawing.headers["content-type"] == "image/svg+xml"
    command(stock, "draw", "petersen", "-o", str(stock / "petersen.svg"))
    assert drawing.text + "\n" == (stock / "petersen.svg").read_text()
    for route in "", "/symmetry", "/drawing.svg":
        missing = client.get(f"api/records/@9:9{route}")
        assert missing.status_code == 404 and "@9:9" in missing.json()["error"]


def test_odd_names_and_values_survive(client):
    record = client.get("api/records/@4:1").json()
    assert record["name"] == "odd \udc80"
    assert record["properties"] == {"ratio": None, "nested": {"list": [1, None]}}
    graph = {"nodes": [{"id": 0, "label": "<script>"}, {"id": 1}], "edges": [[0, 1]]}
    assert client.post("api/lookup", json={"queries": [graph]}).json()[0]["records"] == [record]
    drawing = ElementTree.fromstring(client.get("api/records/@4:1/drawing.svg").text)
    assert "<script>" in drawing.itertext() and drawing.find(".//{*}script") is None


@pytest.mark.parametrize(
    ("query", "format", "found"),
    [
        ("OCC with a name", "auto", ETHANOL),
        ("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", "auto", ETHANOL),
        (MOLFILE, "auto", ETHANOL),
        (MOLFILE.replace("\n", "\r\n") + "> <a>\r\n1\r\n\r\n$$$$\r\n", "molfile", ETHANOL),
        ("IheA@GUAo", "auto", ["petersen"]),
        (nx.to_sparse6_bytes(nx.petersen_graph()).decode(), "auto", ["petersen"]),
        (json.dumps(PETERSEN, indent=1), "auto", ["petersen"]),
        ("CF", "auto", []),
        ("CF", "graph6", ["star"]),
        (">>graph6<<CF", "auto", ["star"]),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_each_notation(client, query, format, found):
    answer = client.get("api/lookup", params={"q": query, "format": format}).json()
    assert (answer["query"], names(answer)) == (query, found)
    assert client.post("api/lookup", json={"queries": [query], "format": format}).json() == [answer]


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({}, "q: Field required"),
        ({"q": " "}, "empty"),
        ({"q": "C1CC"}, "C1CC"),
        ({"q": "?"}, "SMILES"),
        ({"q": "Cu"}, "[Cu]"),
        ({"q": "CCO\nCCN"}, "several lines"),
        ({"q": ["CCO", "CCN"]}, "more than once"),
        ({"q": f"{MOLFILE}$$$$\n{MOLFILE}"}, "one structure, not 2"),
        ({"q": "InChI=1S/H3N/h1H3/p 1"}, "%2B"),
        ({"q": "C[N ](C)(C)C"}, "%2B"),
        ({"q": "[Cl-].[Ca 2].[Cl-]"}, "%2B"),
        ({"q": '{"nodes": 1}'}, "a list 'nodes'"),
        ({"q": ":~~??O???"}, "past the limit of 1,000,000"),
        ({"q": "CCO", "format": "inchi"}, "InChI="),
        ({"q": "CCO", "format": "tu"}, "format: "),
        ({"q": "CCO", "by": "colour"}, "colour"),
        ({"q": "CCO", "ignor": "stereo"}, "ignor: "),
        ({"q": "CCO", "ignore": "colour"}, "cannot ignore 'colour'"),
        ({"q": "CCO", "ignore": "isotopes"}, "--offer isotopes"),
    ],
)
def test_a_bad_query_gets_400_and_its_cause(client, parameters, cause):
    answer = client.get("api/lookup", params=parameters)
    assert answer.status_code == 400 and cause in answer.json()["error"]


def test_a_query_never_names_a_file_or_a_url(client, stock):
    path = stock / "chains.smi"
    places = ["chains.smi", str(path), path.as_uri(), "-", f"{client.base_url}api/stats"]
    for format in "auto", "smiles", "inchi", "molfile", "graph6", "json":
        answers = client.post("api/lookup", json={"queries": places, "format": format}).json()
        assert [(answer["key"], "error" in answer) for answer in answers] == [(None, True)] * 5


def test_a_batch_keeps_its_order_and_its_errors_in_place(client):
    kinds = {"OCC": ETHANOL, "CCN": [], "C(": None, "\ud800": None, "IheA@GUAo": ["petersen"]}
    queries = [*["OCC", "CCN", "CCN"] * 800, *kinds, *["CCN", "OCC"] * 400]
    body = json.dumps({"queries": [*queries, None, 5]})
    answers = client.post("api/lookup", content=body, headers={"Content-Type": "application/json"})
    assert [
        (answer["query"], None if "error" in answer else names(answer)) for answer in answers.json()
    ] == [*((query, kinds[query]) for query in queries), ("", None), ("5", None)]
    assert client.post("api/lookup", json={"queries": []}).json() == []


def test_a_batch_of_relatives_and_one_of_values(client):
    asked = {"queries": ["OCC", "CCO.Cl", "CCN"], "closest": True}
    answers = client.post("api/lookup", json=asked).json()
    assert [(one["match"], one["ignore"], names(one)) for one in answers] == [
        ("exact", [], ETHANOL),
        ("salt form", ["parent"], ETHANOL),
        (None, None, []),
    ]
    answers = client.post("api/lookup", json={"queries": [291, "CCO"], "by": "melting point"})
    assert list(map(names, answers.json())) == [["D-alanine"], []]


def test_a_body_that_is_no_batch(client):
    assert "Content-Type" in client.post("api/lookup", data={"queries": "C"}).json()["error"]
    for body in "{", "[]", '{"queries": "C"}', "[" * 100_000, b"\xff":
        answer = client.post(
            "api/lookup", content=body, headers={"Content-Type": "application/json"}
        )
        assert (answer.status_code, list(answer.json())) == (400, ["error"])
