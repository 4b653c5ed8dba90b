"""The application inside another, on an index that others change meanwhile."""

import threading

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient
from index_support import new_location, sql
from serving import names

import graphindex as gi
from graphindex.index.derived_keys import catch_up
from graphindex.serve import limits
from graphindex.serve.app import asgi_app

L_ALANINE, D_ALANINE = "C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O"


def mounted(repo, **options):
    site = FastAPI()
    site.mount("/compounds", asgi_app(repo, hosts="Lab.example.org", jobs=1, **options))
    return TestClient(site, "http://lab.example.org/compounds/")


@pytest.mark.parametrize(("engine", "scheme"), [("sqlite", "dvicl-traces-1"), ("postgres", None)])
@pytest.mark.slow
def test_it_sees_what_others_ingest(engine, scheme, tmp_path):
    location = new_location(engine, tmp_path)
    with gi.Repository(location, scheme=scheme) as theirs, gi.Repository(location) as ours:
        theirs.add(L_ALANINE, "L")
        with mounted(ours, offer="stereo") as client:
            assert sql(location, "SELECT words FROM loose_keys") == [("stereo",)]

            def found(ignore):
                asked = {"q": D_ALANINE, "ignore": ignore}
                return client.get("api/lookup", params=asked).json()

            assert (names(found("")), names(found("stereo"))) == ([], ["L"])
            theirs.add(D_ALANINE, "D")
            assert (names(found("")), names(found("stereo"))) == (["D"], ["L", "D"])
            assert "not on offer" in found("isotopes")["error"]
            assert sql(location, "SELECT words FROM loosenings") == [("stereo",)]

            sent = client.post("", data={"q": D_ALANINE}, follow_redirects=True)
            assert sent.url.path == "/compounds/" and "stereoisomer" in sent.text
            assert client.get("openapi.json").json()["servers"] == [{"url": "/compounds"}]
            assert client.get("", headers={"Host": "example.org"}).status_code == 403


@pytest.mark.slow
def test_a_long_catch_up_holds_up_only_loose_requests(monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 0)
    monkeypatch.setattr(limits, "RECORDS", 2)
    may_go_on = threading.Event()
    with gi.Repository(":memory:") as repo:
        repo.add("CCO", "ethanol")
        with mounted(repo, offer="stereo", timeout=1) as client:

            def held_up(index, loosening, *more):
                assert not loosening.words or may_go_on.wait(60)
                return catch_up(index, loosening, *more)

            monkeypatch.setattr("graphindex.index.lookup.catch_up", held_up)
            held = client.get("api/lookup?q=CCO&ignore=stereo")
            assert held.status_code == 503 and "loose keys" in held.json()["error"]
            assert client.get("api/lookup?q=CCO").json()["found"]
            page = client.get("?q=CCO").text
            assert "ethanol" in page and "Only exact matches" in page
            assert client.post("", data={"q": "CCO", "download": "1"}).status_code == 503
            may_go_on.set()
            assert client.get("api/lookup?q=CCO&ignore=stereo").json()["found"]
            sizes = [client.post("api/lookup", json={"queries": ["CCO"] * n}) for n in (2, 3)]
            assert [answer.status_code for answer in sizes] == [200, 413]


@pytest.mark.parametrize(
    "options", [{"token": ""}, {"offer": "colour"}, {"timeout": 0}, {"limits": {"size": 1}}]
)
def test_options_that_make_no_sense(options):
    with pytest.raises(gi.InputError):
        asgi_app(gi.Repository(":memory:"), **options)
