import shutil

import pytest
from headless_chromium import new_page
from rdkit import Chem
from serving import IMAGE, SCRIPT


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with new_page(chromium, tmp_path_factory.mktemp("profile")) as page:
        yield page


@pytest.fixture
def page(browser, client):
    browser.open(str(client.base_url))
    return browser


def look_up(page, text):
    page.evaluate("document.getElementById('q').select()")
    page.call("Input.insertText", text=text)
    page.click("button")


def assert_whole(page, client):
    """Every picture shows, nothing came from elsewhere, and the browser has no complaint."""
    decoded = "[...document.images].map(image => (image.loading = 'eager', image.decode()))"
    assert page.evaluate(f"Promise.all({decoded}).then(all => all.length)") > 0
    urls = [event["request"]["url"] for event in page.reported("Network.requestWillBeSent")]
    assert all(url.startswith(("data:", str(client.base_url))) for url in urls)
    assert not page.reported("Log.entryAdded", "Runtime.exceptionThrown")
    assert page.evaluate("document.scripts.length") == 0


def test_a_list_gets_its_exact_and_looser_hits_and_a_link(page, client):
    assert page.shown("#totals b") == ["60", "33", "27", "4"]
    pasted = f"C[C@H](N)C(=O)O\nCC(N)C(=O)O\n\nCCN\nC1CC {SCRIPT}</textarea>\nIheA@GUAo"
    look_up(page, pasted)
    for _ in "as it was sent", "from its link":
        assert page.shown(".verdict") == [
            "found",
            "found loosely",
            "not found",
            "not answered",
            "found",
        ]
        assert list(zip(page.shown("h4"), page.shown(".records a"), strict=True)) == [
            ("exact", "L-alanine"),
            ("salt form", "sodium L-alaninate"),
            ("stereoisomer", "D-alanine"),
            ("stereoisomer (unspecified in the query)", "L-alanine"),
            ("stereoisomer (unspecified in the query)", "D-alanine"),
            ("salt form, stereoisomer (unspecified in the query)", "sodium L-alaninate"),
            ("exact", "petersen"),
        ]
        assert page.evaluate("document.getElementById('q').value") == pasted
        assert page.evaluate("document.images.length") == 4 + 7
        assert_whole(page, client)
        page.open(page.evaluate("location.href"))


def test_molfiles_even_if_too_long_for_a_link(page):
    molfile = Chem.MolToMolBlock(Chem.MolFromSmiles("OCC"))
    for text, verdicts in (molfile, 1), (f"{molfile}> <a>\n{'x' * 20_000}\n\n$$$$\n" * 2, 2):
        look_up(page, text)
        assert page.shown(".verdict") == ["found"] * verdicts
        assert page.evaluate("document.getElementById('q').value") == text


def test_a_record_with_its_properties_and_orbits_stays_text(page, client):
    look_up(page, "C1=CC=CC=C1")
    assert page.shown(".records a") == [SCRIPT]
    page.click(".records a")
    assert page.evaluate("location.search") == "?record=@1:7"
    assert page.shown("h2")[0] == SCRIPT
    assert page.shown("#properties :is(th, td)") == ["melting point", IMAGE]
    assert page.shown("#symmetry :is(b, td)") == ["12", "1", "6", "0, 1, 2, 3, 4, 5"]
    assert_whole(page, client)
    page.open(f"{client.base_url}?record=@9:9")
    assert "@9:9" in page.shown(".problem")[0]


def test_paging_through_the_duplicates(page, client):
    page.click("nav a[href*=duplicates]")
    assert page.shown("article:first-of-type th[scope=col]") == ["ethanol", "alcohol", "spirit"]
    assert page.shown(".differs td") == ["-114", "-117", ""]
    assert (len(page.shown("article")), page.shown(".pager a")) == (20, ["next →"])
    page.click(".choices a[href$=stereo]")
    assert page.shown("article:nth-of-type(2) figcaption") == ["L-alanine", "D-alanine"]
    page.click("[rel=next]")
    assert page.evaluate("location.search") == "?duplicates=2&ignore=stereo"
    assert (len(page.shown("article")), page.shown(".pager a")) == (7, ["← previous"])
    assert_whole(page, client)
