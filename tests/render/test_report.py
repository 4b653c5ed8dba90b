import re
import shutil

import pytest
from commands import graphindex
from headless_chromium import new_page

import graphindex as gi
from graphindex.render.report import report_html

SCRIPT = "<script>alert(1)</script>"
IMAGE = "'><img src=x onerror=alert(2)>"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "ours.csv").write_text(
        "smiles,name,melting point,form\n"
        "CCO,ethanol,-114,liquid\n"
        f"c1ccccc1,{SCRIPT},5.5,{IMAGE}\n"
        "C[C@H](N)C(=O)O,L-alanine,,\n"
        f"C1CC,broken {SCRIPT},,\n"
    )
    (folder / "theirs.csv").write_text(
        "smiles,name,melting point,form\n"
        "OCC,alcohol,-117,liquid\n"
        "C(C)O,spirit,,liquid\n"
        "C1=CC=CC=C1,benzene,5.5,liquid\n"
        "C[C@@H](N)C(=O)O,D-alanine,,\n"
    )
    with gi.Repository(folder / "graphindex.db") as repo:
        repo.ingest([folder / "ours.csv", folder / "theirs.csv"], jobs=1)
    graphindex("report", "-o", "report.html", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def page(folder):
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not on PATH")
    with new_page(chromium, folder / "profile") as page:
        yield page


@pytest.mark.slow
def test_the_report_in_a_browser(page, folder):
    page.open(folder / "report.html")
    assert page.shown("#totals b") == ["7", "4", "3", "1"]
    assert page.shown("#sources td") == ["4", "3", "0", "·", "2", "3", "3", "1", "2", "·"]
    assert page.shown("article th[scope=col]") == [
        "ethanol",
        "alcohol",
        "spirit",
        SCRIPT,
        "benzene",
    ]
    assert page.shown(".differs td") == ["-114", "-117", "", IMAGE, "liquid"]
    assert not page.shown(".agrees")
    page.evaluate("document.getElementById('agreeing').click()")
    assert page.shown(".agrees td") == ["liquid"] * 3 + ["5.5"] * 2
    assert f"broken {SCRIPT}" in page.shown("#rejects td")
    assert page.evaluate("[...document.images].map(i => i.naturalWidth > 0)") == [True, True]

    for typed, groups, rejects in ("SPIRIT -114", 1, 0), ("<script>", 1, 1), ("absent", 0, 0):
        page.evaluate("document.getElementById('filter').select()")
        page.call("Input.insertText", text=typed)
        assert (len(page.shown("article")), len(page.shown("tr.item"))) == (groups, rejects)
        assert page.shown("search a") == [f"{groups} of 2 groups", f"{rejects} of 1 rejected rows"]

    urls = [event["request"]["url"] for event in page.reported("Network.requestWillBeSent")]
    assert [url for url in urls if not url.startswith("data:")] == [
        (folder / "report.html").as_uri()
    ]
    assert not page.reported(
        "Log.entryAdded", "Runtime.exceptionThrown", "Runtime.consoleAPICalled"
    )


@pytest.mark.slow
def test_the_filter_survives_back_and_matches_only_the_start_of_a_key(page, folder):
    page.open(folder / "report.html")
    key = gi.key("CCO")
    for typed, groups in (key[20:30], 0), (key[:7], 0), (key[:8], 1), (key, 1):
        page.type("#filter", typed)
        assert len(page.shown("article")) == groups
    page.open("about:blank")
    page.back()
    assert page.shown("article .key") == [key]


@pytest.mark.slow
def test_a_looser_report_draws_each_variant(folder):
    html = graphindex("report", "-o", "-", "--ignore", "stereo", cwd=folder).stdout
    assert "ignoring stereo" in html
    assert re.findall("<figcaption>(.*?)<", html) == ["L-alanine", "D-alanine"]


def test_a_large_index_shows_its_largest_groups_and_says_so():
    with gi.Repository(":memory:") as repo:
        repo.ingest(["C", "C", *["N"] * 30, *["O"] * 3, *["C("] * 1001], jobs=1)
        html = report_html(repo, "many", (), 2, (), repo.conflicts)
    assert re.findall(r"<h3>\s*<span>(.*?)<", html) == ["30 records, 8 shown", "3 records"]
    assert "Only the 2 largest groups" in html and "first 1,000 of 1,001" in html


def test_an_empty_index():
    repo = gi.Repository(":memory:")
    assert report_html(repo, "empty", (), 10, (), repo.conflicts).count("There are none.") == 2


@pytest.mark.slow
def test_the_report_never_replaces_an_input(folder):
    for output in "ours.csv", "graphindex.db":
        assert "also an input" in graphindex("report", "-o", output, cwd=folder, expect=2).stderr


@pytest.mark.slow
def test_conflicts_come_first_and_can_be_shown_alone(page, tmp_path):
    rows = ["C,1,7", "C,1.0,8", "C,,9", "N,0,1", "N,1,1", "O,0,2", "O,0,2"]
    lines = [f"{number},{row}\n" for number, row in enumerate(rows)]
    (tmp_path / "assay.csv").write_text("serial,smiles,active,lot\n" + "".join(lines))
    graphindex("report", "assay.csv", "--on", "active", "-o", "report.html", cwd=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["assay.csv", "report.html"]
    page.open(tmp_path / "report.html")
    assert page.shown("#totals b") == ["7", "3", "4", "1", "0"]
    assert page.shown(".spelling td") == [*"NNCCCOO"]
    assert page.shown(".differs th") == ["active", "lot"]  # and not the row numbers
    page.evaluate("document.getElementById('conflicting').click()")
    assert page.shown(".spelling td") == ["N", "N"]
    assert page.shown("search a")[0] == "1 of 3 groups"


@pytest.mark.slow
def test_a_record_past_those_shown_can_be_the_one_that_differs(page, tmp_path):
    with gi.Repository(":memory:") as repo:
        for number in range(1, 13):
            repo.add("CCO", f"batch {number}", {"purity": 91 if number == 12 else 99})
        repo.report(tmp_path / "report.html")
    page.open(tmp_path / "report.html")
    assert page.shown(".differs td") == ["99", "91", *["99"] * 6]
