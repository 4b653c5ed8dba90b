import re

import pytest
from serving import TOKEN

from graphindex.errors import InputError
from graphindex.serve import limits, server

ROUTES = ["", "openapi.json", "api/stats", "api/lookup?q=C", "api/records/@1:1/drawing.svg", "none"]


@pytest.mark.parametrize("host", ["localhost", "LOCALHOST:80", "127.0.0.1:8000", "[::1]:8000"])
def test_a_loopback_host_header_is_answered(client, host):
    assert client.get("api/stats", headers={"Host": host}).status_code == 200


@pytest.mark.parametrize(
    "host",
    ["example.org", "localhost.example.org", "127.0.0.1.example.org:80", "localhost:1@a", ""],
)
def test_a_foreign_host_header_is_refused(client, host):
    assert {client.get(route, headers={"Host": host}).status_code for route in ROUTES} == {403}


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "example.org"])
def test_another_host_is_refused_without_a_token(host):
    with pytest.raises(InputError, match="GRAPHINDEX_TOKEN"):
        server.listen(host, 0, has_token=False)


def test_with_a_token_every_route_needs_it(strict):
    for wrong in "", "Bearer", f"Bearer {TOKEN}x", f"Token {TOKEN}", "Basic a", b"Bearer \xff":
        answers = [strict.get(route, headers={"Authorization": wrong}) for route in ROUTES]
        assert {answer.status_code for answer in answers} == {401}
    challenges = answers[0].headers.get_list("WWW-Authenticate")
    assert [challenge.split()[0] for challenge in challenges] == ["Basic", "Bearer"]
    assert strict.get("", auth=(TOKEN, "wrong")).status_code == 401
    assert strict.get("", params={"token": TOKEN}).status_code == 401
    assert strict.get("", auth=("anyone", TOKEN)).status_code == 200
    schema = strict.get("openapi.json", headers={"Authorization": f"Bearer {TOKEN}"})
    assert {"bearer": []} in schema.json()["security"] and TOKEN not in schema.text


def test_a_port_that_is_taken(client):
    with pytest.raises(
        InputError, match=f"port {client.base_url.port} .*: Address already in use$"
    ):
        server.listen("127.0.0.1", client.base_url.port, has_token=False)


def test_nothing_can_be_written(client):
    for method in "POST", "PUT", "PATCH", "DELETE":
        assert client.request(method, "api/records/@1:1").status_code == 405
    assert client.post("api/register", json={"structures": ["C"]}).status_code == 404


@pytest.mark.parametrize("route", [*ROUTES, "api/duplicates"])
def test_head_is_get_without_the_body(client, route):
    head, get = client.head(route), client.get(route)
    assert (head.status_code, head.content) == (get.status_code, b"")
    assert int(head.headers["Content-Length"]) == len(get.content)


def test_allow_names_every_method_of_a_path(client):
    allowed = [client.put(route).headers["Allow"] for route in ("", "api/lookup", "api/stats")]
    assert allowed == ["GET, HEAD, POST", "GET, HEAD, POST", "GET, HEAD"]


def test_the_limits_of_a_body_and_of_a_batch(client):
    undeclared = (b" " * 1_000_000 for _ in range(limits.BODY_BYTES // 1_000_000 + 1))
    for route, body in ("api/lookup", undeclared), ("", b" " * (limits.BODY_BYTES + 1)):
        answer = client.post(route, content=body)
        assert answer.status_code == 413 and "32,000,000 bytes" in answer.json()["error"]
    answer = client.post("api/lookup", json={"queries": ["C"] * (limits.QUERIES + 1)})
    assert answer.status_code == 400 and "at most 100000" in answer.json()["error"]
    answer = client.post("", data={"q": "C\n" * (limits.PASTED + 1)}, follow_redirects=True)
    assert answer.status_code == 400 and "takes 500 at a time" in answer.text


def test_a_browser_may_run_no_script_but_the_page_s_own(client):
    for route, scripts in ("", 1), ("api/records/@1:1/drawing.svg", 0):
        headers = client.get(route).headers
        assert headers["Content-Security-Policy"].startswith("default-src 'none';")
        sources = re.findall("script-src ([^;]*)", headers["Content-Security-Policy"])
        assert [bool(re.fullmatch(r"'sha256-\S+'", one)) for one in sources] == [True] * scripts
        assert headers["X-Content-Type-Options"] == "nosniff"
