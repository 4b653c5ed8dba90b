"""The page in Chromium, as a chemist uses it."""

import csv
import shutil
from collections import Counter

import pytest
from headless_chromium import new_page
from rdkit import Chem
from rdkit.Chem import rdChemReactions, rdDistGeom
from serving import IMAGE, SCRIPT, served

import graphindex as gi

pytestmark = pytest.mark.slow

PURINE = "CC(C)C(=O)COc1nc(N)nc2[nH]cnc12"
ESTERIFICATION = "CC(=O)O.OCC>OS(=O)(=O)O>CC(=O)OCC.O"
NAMED = {
    "Propanolol": "CC(C)NCC(O)COc1cccc2ccccc12",
    "DDT": "Clc1ccc(cc1)C(c1ccc(Cl)cc1)C(Cl)(Cl)Cl",
    "EDTA": "OC(=O)CN(CCN(CC(O)=O)CC(O)=O)CC(O)=O",
}
# The index has the first 25 thiols.
VENDOR = [(f"thiol no. {n}", "S" + "C" * n, f"{n}.50") for n in range(1, 31)]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with new_page(chromium, tmp_path_factory.mktemp("profile")) as page:
        yield page


@pytest.fixture
def page(browser, client):
    browser.resize(1200)
    browser.open(str(client.base_url))
    return browser


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """A client of an index with named compounds, a conformer, batches and permanent ids."""
    folder = tmp_path_factory.mktemp("lab")
    conformer = Chem.AddHs(Chem.MolFromSmiles(PURINE))
    rdDistGeom.EmbedMolecule(conformer, randomSeed=1)
    (folder / "conformer.sdf").write_text(f"purine{Chem.MolToMolBlock(conformer)}$$$$\n")
    rows = [("CCCF", f"batch {n}", 91 if n == 12 else 99) for n in range(1, 13)]
    rows += [("CCCI", f"lot {n}", 80 if n == 205 else 99) for n in range(1, 206)]
    lines = (f"{at},{smiles},{name},{purity}\n" for at, (smiles, name, purity) in enumerate(rows))
    (folder / "batches.csv").write_text("serial,smiles,name,purity\n" + "".join(lines))
    with gi.Repository(folder / "graphindex.db") as repo:
        repo.ingest([gi.Item(name, gi.Graph.from_smiles(s), {}) for name, s in NAMED.items()])
        repo.ingest([folder / "conformer.sdf", folder / "batches.csv"], jobs=1)
        repo.add(ESTERIFICATION, "Fischer", {"CAS": "141-78-6"})
        repo.add("C1CCN(CC1)C1(CCCCC1)c1ccccc1", "PCP", {"CAS": "77-10-1"})
        wrong, right = repo.register("Oc1ccccn1", "pyridinol", prefix="GRP"), repo.register("CO")
        repo.register("OC", "methanol")
        repo.supersede(wrong.id, right.id)
    with served(folder, "-j2") as client:
        yield client


@pytest.fixture
def lab_page(page, lab):
    page.open(str(lab.base_url))
    return page


def look_up(page, text):
    page.type("#q", text)
    page.click("#paste button")


def as_pasted(rows):
    return "".join("\t".join(row) + "\n" for row in rows)


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines()))


def assert_whole(page, client):
    """Every picture shows, nothing came from elsewhere, and the browser has no complaint."""
    decoded = "[...document.images].map(image => (image.loading = 'eager', image.decode()))"
    assert page.evaluate(f"Promise.all({decoded}).then(() => 'shown')") == "shown"
    urls = [event["request"]["url"] for event in page.reported("Network.requestWillBeSent")]
    assert all(url.startswith(("data:", str(client.base_url))) for url in urls)
    assert not page.reported("Log.entryAdded", "Runtime.exceptionThrown")


def test_a_name_an_id_or_a_key_finds_the_record(lab_page):
    ddt = gi.key(NAMED["DDT"])
    for query, name, reading in [
        *((name, name, "a name") for name in NAMED),
        ("propanolol", "Propanolol", "a name"),
        ("Edta", "EDTA", "a name"),  # which is graph6 too
        ("@1:2", "DDT", "a record id"),
        (ddt, "DDT", "a key"),
        (ddt[:10], "DDT", "a key"),
        (Chem.MolToInchiKey(Chem.MolFromSmiles(NAMED["DDT"])), "DDT", "InChIKey"),
        (NAMED["DDT"], "DDT", "SMILES"),
    ]:
        look_up(lab_page, query)
        assert lab_page.shown("th a, #reading") == [f"Read as {reading}.", name]
        assert lab_page.shown(".spelling td") == [NAMED[name]]
    look_up(lab_page, "Atenolol")
    assert "no record has this name" in lab_page.shown(".problem")[0]
    look_up(lab_page, "DMF")
    assert lab_page.shown(".verdict, #reading") == ["not found", "Read as a name or graph6."]


def test_a_name_that_is_a_smiles_too(lab_page):
    look_up(lab_page, "PCP")
    assert lab_page.shown("#reading, th a") == ["Read as a name.", "PCP"]
    assert "also a valid SMILES" in lab_page.shown(".remark")[0]


def test_values_of_one_of_our_columns(lab_page):
    lab_page.type("#paste [name=by]", "CAS")
    look_up(lab_page, "77-10-1\n50-00-0\nCO")
    assert lab_page.shown(".verdict") == ["found", "not found", "not found"]
    lab_page.click(".verdict")
    assert lab_page.shown("#reading, th a") == ["Read as a value of CAS.", "PCP"]


def test_a_reaction(lab_page, lab):
    rxn = rdChemReactions.ReactionFromSmarts("OCC.OC(C)=O>>O.CCOC(C)=O", useSmiles=True)
    for query, verdict in (
        (ESTERIFICATION, "exact"),
        (rdChemReactions.ReactionToRxnBlock(rxn), "agents"),
    ):
        look_up(lab_page, query)
        assert lab_page.shown("#reading, th a") == ["Read as a reaction.", "Fischer"]
        assert verdict in lab_page.shown(".verdict")[0]
        assert lab_page.evaluate("document.images.length") == 2
        assert_whole(lab_page, lab)


def test_permanent_ids_stand_beside_names(lab_page):
    look_up(lab_page, "O=c1cccc[nH]1")
    assert lab_page.shown(".verdict, .permanent-id") == ["tautomer", "GRP-000001"]
    lab_page.click("th a")
    assert lab_page.shown("h2")[0] == "pyridinol GRP-000001"
    assert lab_page.shown(".remark") == ["GRP-000001 is superseded by GRP-000002"]
    lab_page.click("nav a")
    look_up(lab_page, "GRP-000002")
    assert lab_page.shown("#reading") == ["Read as a permanent id."]
    assert lab_page.shown(".permanent-id") == ["GRP-000002"] * 2
    look_up(lab_page, "CO\nEDTA")
    assert lab_page.shown("td.id") == ["GRP-000002", "@1:3"]


def test_a_structure_gets_its_exact_and_related_records_and_a_link(page, client):
    assert page.shown("#totals b") == ["60", "33", "27", "4"]
    look_up(page, "C[C@H](N)C(=O)O")
    for _ in "as it was sent", "from its link":
        assert page.shown(".verdict") == ["exact", "salt form", "stereoisomer"]
        assert page.shown("th a") == ["L-alanine", "sodium L-alaninate", "D-alanine"]
        assert page.shown(".id") == ["@1:4", "@1:6", "@1:5"]
        assert page.evaluate("document.images.length") == 4
        assert_whole(page, client)
        page.open(page.evaluate("location.href"))


def test_a_conformer_is_drawn_as_its_smiles_is(lab_page, lab):
    look_up(lab_page, PURINE)
    assert_whole(lab_page, lab)
    query, hit = lab_page.evaluate("[...document.images].map(image => image.src)")
    lab_page.open(query)
    strokes = "[...document.querySelectorAll('path')].map(path => getComputedStyle(path))"
    styles = f"{strokes}.map(one => [one.fill, one.stroke, one.strokeDasharray].join())"
    expected = Counter(lab_page.evaluate(styles))
    lab_page.open(hit)
    assert Counter(lab_page.evaluate(styles)) == expected and expected.total() > 20


def test_a_mixed_list(page, client, tmp_path):
    pasted = f"CC(N)C(=O)O\n\nCCN\nC1CC {SCRIPT}</textarea>\nIheA@GUAo\nsodium L-alaninate\n=1+1"
    look_up(page, pasted)
    assert page.shown(".verdict") == [
        "stereoisomer (unspecified in the query)",
        "new",
        "not understood",
        "exact",
        "found",
        "not understood",
    ]
    assert page.shown(".name a") == ["L-alanine", "petersen", "sodium L-alaninate"]
    assert page.evaluate("document.getElementById('q').value") == pasted
    assert_whole(page, client)
    rows = rows_of(page.download("[name=download]", tmp_path))
    assert [row["match_id"] for row in rows] == ["@1:4", "", "", "@2:1", "@1:6", ""]
    assert rows[-1]["query"] == "'=1+1"


@pytest.mark.parametrize("header", [[("Name", "SMILES", "price")], []], ids=["header", "none"])
def test_rows_of_a_spreadsheet_to_filter_copy_and_download(page, client, tmp_path, header):
    look_up(page, as_pasted(header + VENDOR))
    assert page.shown("h2") == ["30 rows: 5 new, 25 exact"]
    assert page.shown("tbody th") == [name for name, *_ in VENDOR]
    assert page.evaluate("document.documentElement.scrollHeight") < 2000
    colours = "[...results.tBodies[0].rows].map(row => getComputedStyle(row).backgroundColor)"
    assert list(Counter(page.evaluate(colours)).values()) == [25, 5]
    assert_whole(page, client)

    page.evaluate("verdict.value = 'new'; verdict.dispatchEvent(new Event('change'))")
    page.type("#filter", "NO. 2 26.5")
    assert page.shown("tbody th") == ["thiol no. 26"]
    page.click("tr:not([hidden]) .verdict")
    assert page.shown(".verdict") == ["new"]
    page.back()
    assert page.shown("tbody th") == ["thiol no. 26"]

    page.press("#copy")
    page.type("#q", "")
    page.call("Input.dispatchKeyEvent", type="keyDown", commands=["paste"])
    copied = page.evaluate("document.getElementById('q').value")
    [row] = csv.DictReader(copied.splitlines(), delimiter="\t")
    assert [cell for cell in row.values() if cell] == [
        "thiol no. 26",
        "new",
        "S" + "C" * 26,
        "SMILES",
        "26.50",
    ]

    rows = rows_of(page.download("[name=download]", tmp_path))
    assert [tuple(row.values())[:4] for row in rows] == [
        (*row, "exact" if at < 25 else "none") for at, row in enumerate(VENDOR)
    ]


def test_molfiles_even_if_too_long_for_a_link(page):
    molfile = Chem.MolToMolBlock(Chem.MolFromSmiles("OCC"))
    for text, verdicts in (molfile, 1), (f"{molfile}> <a>\n{'x' * 20_000}\n\n$$$$\n" * 2, 2):
        look_up(page, text)
        assert page.shown(".verdict") == ["exact"] * verdicts
        assert page.evaluate("document.getElementById('q').value") == text


def test_an_uploaded_file_comes_back_annotated(page, tmp_path):
    (tmp_path / "vendor list.csv").write_text("code,smiles\nA,OCC\nB,CCO.Cl\nC,CCN\nD,C(\n")
    page.choose_file("[name=file]", tmp_path / "vendor list.csv")
    page.type("[name=bring]", "melting point")
    output = page.download("#upload button", tmp_path)
    assert output.name == "vendor-list-checked.csv"
    assert [(row["code"], row["match"], row["melting point"]) for row in rows_of(output)] == [
        ("A", "exact", "-114"),
        ("B", "salt form", "-114"),
        ("C", "none", ""),
        ("D", "unreadable", ""),
    ]


def test_a_record_with_its_properties_and_equivalent_atoms_stays_text(page, client):
    look_up(page, "C1=CC=CC=C1")
    assert page.shown("th a") == [SCRIPT]
    page.click("th a")
    assert page.evaluate("location.search") == "?record=@1:7"
    assert page.shown("h2")[0] == SCRIPT
    assert page.shown("#properties :is(th, td)") == ["melting point", IMAGE]
    assert page.shown("#symmetry :is(b, th, td)") == ["12", "1", "6", "6 atoms", "0, 1, 2, 3, 4, 5"]
    assert "orbit" not in page.shown("main")[0]
    assert_whole(page, client)
    page.open(f"{client.base_url}?record=@9:9")
    assert "@9:9" in page.shown(".problem")[0]


def test_twelve_batches_are_within_reach_and_the_last_one_s_purity_differs(lab_page, lab):
    for view in "?q=FCCC", "?record=batch 3", "?duplicates=1":
        lab_page.open(f"{lab.base_url}{view}")
        card = f"article:has([href*='{gi.key('CCCF')}'])"
        assert lab_page.shown(f"{card} .differs > *")[:3] == ["purity", "99", "91"]
        assert lab_page.shown(f"{card} .agrees th") == ["serial"]
        lab_page.click(f"{card} .all")
        assert lab_page.shown("tbody th") == [f"batch {n}" for n in range(1, 13)]
        assert lab_page.shown(".differs") == ["purity", "91"]


def test_a_large_group_has_pages(lab_page):
    look_up(lab_page, "lot 150")
    assert lab_page.shown("th a")[0] == "lot 150"
    assert lab_page.shown(".differs td")[:2] == ["99", "80"]
    lab_page.click(".all")
    assert lab_page.shown(".pager > *") == ["1", "2", "3", "next →"]
    lab_page.click(".pager [href$='=3']")
    assert lab_page.shown("tbody th") == [f"lot {n}" for n in range(201, 206)]


def test_paging_through_the_duplicates(page, client):
    page.click("nav a[href*=duplicates]")
    assert page.shown("h2") == ["26 groups of duplicates"]
    assert page.shown("article:first-of-type th a") == ["ethanol", "alcohol", "spirit"]
    assert page.shown(".differs td") == ["-114", "-117", ""]
    assert (len(page.shown("article")), page.shown(".pager > *")) == (20, ["1", "2", "next →"])
    page.click(".choices a[href$='=stereo']")
    assert page.shown("h2") == ["27 groups of duplicates"]
    assert page.shown("article:nth-of-type(2) figcaption") == ["L-alanine", "D-alanine"]
    page.click("[rel=next]")
    assert page.evaluate("location.search") == "?duplicates=2&ignore=stereo"
    assert (len(page.shown("article")), page.shown(".pager a")) == (7, ["← previous", "1"])
    assert_whole(page, client)


@pytest.mark.parametrize("view", ["?duplicates=1", "?q=CCCF%0ADDT", "?record=batch 1"])
def test_at_phone_width_a_table_scrolls_beside_its_row_labels(lab_page, lab, view):
    lab_page.resize(390)
    lab_page.open(f"{lab.base_url}{view}")
    assert lab_page.evaluate("document.documentElement.scrollWidth") <= 390
    scrolled, left = lab_page.evaluate("""{
        const table = document.querySelector('.columns');
        table.scrollLeft = 1000;
        [table.scrollLeft, table.querySelector('[scope=row]').getBoundingClientRect().left]
    }""")
    assert scrolled > 100 and 0 <= left < 40
    lines = "[...document.querySelectorAll('.place-in-file')].map(e => e.getClientRects().length)"
    assert set(lab_page.evaluate(lines)) <= {1}
