"""``POST /api/register``, and who may use it."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import schemathesis
from commands import graphindex
from fastapi.testclient import TestClient
from index_support import new_location
from serving import TOKEN, names, served

import graphindex as gi

pytestmark = pytest.mark.slow

WRITE_TOKEN = "staple-for-writing"
WRITER = {"Authorization": f"Bearer {WRITE_TOKEN}"}


@pytest.fixture(scope="module")
def writable(tmp_path_factory):
    """A client of a service whose index does not exist at first."""
    folder = tmp_path_factory.mktemp("registry")
    with served(folder, "--writable", "-j2", write_token=WRITE_TOKEN) as client:
        yield client


def register(client, *structures, headers=WRITER, **options):
    return client.post("api/register", json={"structures": structures, **options}, headers=headers)


def test_a_repeated_request_makes_no_second_id(writable):
    salt = {"structure": "CCN.Cl", "name": "batch 1", "properties": {"purity": 99}}
    assert register(writable, "CCN", dry_run=True).json()[0]["id"] is None
    first = register(writable, "CCN", "C(", salt, prefix="GRP").json()
    assert [one["id"] for one in first] == ["GRP-000001", None, "GRP-000002"]
    assert first[1]["error"] and first[2]["related"] == {"GRP-000001": "salt form"}
    with ThreadPoolExecutor(4) as threads:
        again = list(threads.map(lambda _: register(writable, salt, "CCS").json(), range(4)))
    assert {(a["id"], a["new"], b["id"]) for a, b in again} == {("GRP-000002", False, "GRP-000003")}
    assert sum(new["new"] for _, new in again) == 1
    found = writable.get("api/lookup?q=GRP-000002").json()
    assert names(found) == ["batch 1"] * 5 and found["records"][0]["properties"] == {"purity": 99}
    assert register(writable, "CCN", tag="peak 1").json()[0]["id"] == "GRP-000004"
    assert register(writable, "C", prefix="OTHER").status_code == 400


def test_only_a_program_with_the_write_token_may_write(writable):
    before, body = writable.get("api/stats").json(), '{"structures": ["CCBr"]}'
    refusals = [
        register(writable, "CCBr", headers={}),
        register(writable, "CCBr", headers={"Authorization": f"Bearer {TOKEN}"}),
        writable.post("api/register", json={"structures": ["CCBr"]}, auth=("", WRITE_TOKEN)),
        register(writable, "CCBr", headers=WRITER | {"Origin": "https://example.org"}),
        register(writable, "CCBr", headers=WRITER | {"Origin": "null"}),
        writable.post(
            "api/register", content=body, headers=WRITER | {"Content-Type": "text/plain"}
        ),
        writable.options("api/register", headers={"Origin": "https://example.org"}),
    ]
    assert [one.status_code for one in refusals] == [401, 401, 401, 403, 403, 400, 405]
    assert "Access-Control-Allow-Origin" not in refusals[-1].headers
    assert writable.get("api/stats").json() == before


def test_a_value_is_no_path_and_keeps_to_the_limits(writable, stock):
    answers = register(writable, str(stock / "stock.csv"), ":~~??O???", "EDTA", "").json()
    assert [one["id"] for one in answers] == [None] * 4
    assert "past the limit" in answers[1]["error"]


def test_the_schema_describes_it(writable):
    schema = schemathesis.openapi.from_url(f"{writable.base_url}openapi.json")
    schema.validate()
    body = {"structures": [{"structure": "CCI"}, "C("], "dry_run": True}
    case = schema["/api/register"]["POST"].Case(body=body, headers=WRITER)
    checks = [schemathesis.checks.response_schema_conformance]
    assert case.call_and_validate(checks=checks).status_code == 200


@pytest.mark.parametrize("engine", ["postgres", "memory"])
def test_the_token_for_reading_does_not_write(engine, tmp_path):
    with gi.Repository(
        ":memory:" if engine == "memory" else new_location(engine, tmp_path)
    ) as repo:
        app = gi.asgi_app(repo, token=TOKEN, write_token=WRITE_TOKEN, jobs=1)
        with TestClient(app, "http://localhost") as client:
            reader = {"Authorization": f"Bearer {TOKEN}"}
            assert register(client, "CCO", headers=reader).status_code == 401
            assert register(client, "CCO").json()[0]["id"] == "GI-000001"
        assert repo.lookup("OCC").records[0].permanent_id == "GI-000001"


def test_the_flag_and_the_token_need_each_other(stock):
    for write_token, cause in ("", "GRAPHINDEX_WRITE_TOKEN"), (TOKEN, "must differ"):
        tokens = {"GRAPHINDEX_TOKEN": TOKEN, "GRAPHINDEX_WRITE_TOKEN": write_token}
        done = graphindex("serve", "--writable", "--port", "0", cwd=stock, env=tokens, expect=2)
        assert cause in done.stderr
    with served(stock, "-j1", write_token=WRITE_TOKEN) as client:
        assert register(client, "CCO").status_code == 404
