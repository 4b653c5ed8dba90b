"""A hard or crashing graph costs only its own request."""

import asyncio
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import httpx2
import pytest
from index_support import HUNG_IN, LONG, Touchy
from serving import TOKEN, hard_graph, names

import graphindex as gi
from graphindex import canon
from graphindex.formats import Limits
from graphindex.serve.app import asgi_app
from graphindex.serve.queries import LATE, QueryReader

HANGS, CRASHES = "C" * 11, "C" * 13  # under the Touchy scheme


def outcomes(batch):
    return [answer.get("error") or names(answer) for answer in batch.json()]


@pytest.mark.slow
def test_a_hard_graph_runs_out_of_time_and_its_worker_is_replaced(strict):
    answers = strict.post("api/lookup", json={"queries": [hard_graph()]}, auth=("", TOKEN))
    assert outcomes(answers) == ["timed out after 0.5 s"]
    assert names(strict.get("api/lookup?q=IheA@GUAo", auth=("", TOKEN)).json()) == ["petersen"]


@pytest.mark.slow
def test_others_are_answered_meanwhile(tmp_path, monkeypatch):
    monkeypatch.setenv(HUNG_IN, str(tmp_path))

    async def ask(app):
        client = httpx2.AsyncClient(
            transport=httpx2.ASGITransport(app), base_url="http://localhost"
        )
        # These come at the same moment, so they first share a worker, and then each tries alone.
        held, *others = (
            asyncio.create_task(client.get("api/lookup", params={"q": query}))
            for query in (HANGS, "OCC", "C(")
        )
        try:
            good, bad = await asyncio.gather(*others)
            assert (names(good.json()), bad.status_code) == (["ethanol"], 400)
            answers = await client.post("api/lookup", json={"queries": [CRASHES, "OCC"]})
            assert outcomes(answers) == ["killed its worker (Killed)", ["ethanol"]]
            assert not held.done()
        finally:
            while not held.done():
                for hung in tmp_path.glob("*.hung"):
                    os.kill(int(hung.stem), signal.SIGALRM)  # as its timer would
                    hung.unlink()
                await asyncio.wait([held], timeout=0.1)
        return await held

    with gi.Repository(":memory:") as repo:
        repo.add("CCO", "ethanol")
        with monkeypatch.context() as patch:
            patch.setattr(canon, "scheme_named", lambda _: Touchy())
            app = asgi_app(repo, timeout=2 * LONG)
        answer = asyncio.run(ask(app))
        app.state.service.close()
    assert (answer.status_code, answer.json()) == (422, {"error": "timed out after 1200 s"})


def test_past_a_batch_s_deadline_nothing_more_is_read():
    assert QueryReader("auto", Limits(), deadline=0)(["C", "N"]).errors == {0: LATE, 1: LATE}


def test_requests_that_share_a_read_get_their_own_answers(client):
    def found(length):
        answer = client.get("api/lookup", params={"q": "S" + "C" * length}).json()
        return [record["position"] for record in answer["records"]]

    lengths = [*range(1, 31)] * 4
    with ThreadPoolExecutor(16) as threads:
        assert list(threads.map(found, lengths)) == [
            [2 * length - 1, 2 * length] if length <= 25 else [] for length in lengths
        ]
