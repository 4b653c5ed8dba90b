"""What the page makes of pasted text and uploaded files."""

import gzip
import io

import openpyxl
import pytest
from rdkit import Chem
from serving import TOKEN, hard_graph

from graphindex.errors import InputError
from graphindex.serve import limits
from graphindex.serve.pastes import read_paste

INCHI = "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3"


@pytest.mark.parametrize(
    ("pasted", "queries"),
    [
        ("smiles\nCCO\nCCN", ["CCO", "CCN"]),
        ("SMILES name\nCCO ethyl alcohol\nCCN amine", ["CCO", "CCN"]),
        ("ethanol CCO\namine CCN", ["CCO", "CCN"]),
        ("ethyl alcohol\tCCO", ["CCO"]),
        ("CCO\tethanol\nCCN\t\n", ["CCO", "CCN"]),
        ('id;smiles\n"a;b";CCO\nc;\n', ["CCO", ""]),
        ('name,smiles\r\n"two\r\nlines",CCO\r\n', ["CCO"]),
        ("Nom\tStructure\néthanol\tCCO\n", ["CCO"]),
        (f"ethanol\t{INCHI}", [INCHI]),
    ],
)
def test_a_table(pasted, queries):
    assert read_paste(pasted).queries == queries


@pytest.mark.parametrize(
    "lines",
    [
        ["CCO ethanol", "CCN amine"],
        ["1,2-dichloroethane", "CCO", "1,4-dioxane"],
        ["Vitamin C", "Polymyxin B"],
        ["aspirin", "CCO", "@1:1"],
        [INCHI, INCHI],
        ["C[C@H](N)[C@H](C)O |&1:1,3|"] * 2,
        ["IheA@GUAo", "CF"],
        ["name"],
        ["Compound"],
        ["Compound 12"],
    ],
)
def test_a_list_that_is_no_table(lines):
    assert read_paste("\n".join(lines)).queries == lines


@pytest.mark.slow
def test_a_row_whose_cells_have_shifted_is_not_looked_up(client):
    pasted = "name,smiles\nethanol,CCO\nlabelled,C,CCN\n"
    assert list(read_paste(pasted).errors) == [1]
    assert "2 rows: 1 exact, 1 not understood" in client.get("", params={"q": pasted}).text


def test_many_names_in_another_letter_case(client):
    names = ["Alcohol", "PETERSEN", *(f"unknown{number}" for number in range(40))]
    assert "42 rows: 2 found, 40 not" in client.get("", params={"q": "\n".join(names)}).text


def test_a_download_says_what_the_page_showed(client):
    asked = {"q": "ours\tmatch\nalcohol\t1\nCCN\t2\n", "column": "ours"}
    assert "2 rows: 1 new, 1 found" in client.get("", params=asked).text
    assert client.post("", data=asked | {"download": "1"}).text.splitlines() == [
        "ours,match,match (2),match_name,match_id,match_count,error",
        "alcohol,1,exact,ethanol,@1:1,3,",
        "CCN,2,none,,,0,",
    ]


def test_two_columns_of_structures_need_a_choice():
    pasted = "from\tto\nCCCCCCCCCCCCO\tCCCCCCCCCCCCN\nCCCCCCCCCCCCCO\tCCCCCCCCCCCCCN\n"
    with pytest.raises(InputError, match="hold structures"):
        read_paste(pasted)
    assert read_paste(pasted, "to").queries[0] == "CCCCCCCCCCCCN"


@pytest.mark.parametrize(
    ("view", "status"),
    [
        ("?q=C&format=pdb", 400),
        ("?q=smiles%09name%0A", 400),
        ("?q=C&column=none", 400),
        ("?q=%00%ff", 200),
        ("?q=CF&format=graph6", 200),
        ("?q=odd&format=json", 200),
        ("?record=@4:1", 200),
        ("?record=petersen", 200),
        ("?group=abc", 400),
        (f"?group={'0' * 64}", 404),
        ("?duplicates=0", 400),
        ("?duplicates=999999999999", 200),
        ("?duplicates=1&ignore=isotopes", 400),
    ],
)
def test_an_odd_link_gets_a_page(client, view, status):
    answer = client.get(view)
    assert (answer.status_code, answer.text[:15]) == (status, "<!doctype html>")


def upload(client, name, content, **more):
    return client.post("", files={"file": (name, content)}, **more)


def test_a_workbook_and_an_sd_file_keep_their_formats(client):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in ["smiles"], ["OCC"]:
        book.active.append(row)
    book.save(saved)
    answer = upload(client, "../a.xlsx", saved.getvalue())
    assert answer.headers["Content-Disposition"] == 'attachment; filename="a-checked.xlsx"'
    rows = list(openpyxl.load_workbook(io.BytesIO(answer.content)).active.values)
    assert rows[1][:3] == ("OCC", "exact", "ethanol")
    molfile = Chem.MolToMolBlock(Chem.MolFromSmiles("OCC")) + "$$$$\n"
    answer = upload(client, "a.sdf.gz", gzip.compress(molfile.encode()))
    [mol] = Chem.ForwardSDMolSupplier(io.BytesIO(answer.content))
    assert mol.GetProp("match_name") == "ethanol"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("photo.png", bytes(range(256)), "photo.png: this is binary data"),
        ("long.smi", b"F\n" * (limits.QUERIES + 1), "past the limit of 100,000 rows"),
        ("bomb.smi.gz", gzip.compress(b" " * 50_000_000, 1), "past the limit"),
    ],
    ids=["binary", "rows", "unpacked"],
)
def test_a_file_that_cannot_be_taken(client, name, content, cause):
    answer = upload(client, name, content)
    assert answer.status_code == 400 and cause in answer.text and "graphindex-" not in answer.text


@pytest.mark.slow
def test_a_file_has_only_so_much_time(strict):
    answer = upload(strict, "hard.s6", hard_graph().encode() * 20, auth=("", TOKEN))
    assert answer.status_code == 422 and "timed out after 5 s" in answer.text
