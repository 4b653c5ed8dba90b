"""Ingests on a local Dask cluster of real processes, and kills one of them on the way."""

import os
import signal
import sys
from pathlib import Path

import pytest
from index_support import (
    LONG,
    Drifted,
    Touchy,
    assert_whole,
    calm_contents,
    ingest_into,
    sql,
    wait_until,
    write_chains,
)

import graphindex as gi
from graphindex import canon
from graphindex.errors import InputError, SchemeError
from graphindex.formats.input import sources
from graphindex.index.committer import Committer
from graphindex.repository import Repository

TRACES = "dvicl-traces-1"


def keeps_its_scheme_and_loosens(location, folder, client):
    path = folder / "chiral.smi"
    path.write_text("C[C@H](N)O r\nC[C@@H](N)O s\n")
    with Repository(location, scheme=TRACES) as repo:
        repo.add("N")
    with Repository(location) as repo:
        repo.ingest(path, ignore="stereo", scheduler=client)
        assert [repo.find("r").key] == list(gi.keys(["C[C@H](N)O"], scheme=TRACES))
        assert sql(location, "SELECT count(*), count(DISTINCT key) FROM loose_keys") == [(3, 2)]
        assert repo.verify(jobs=1).ok


def main(location, other_location, folder):
    from distributed import Client, LocalCluster

    sources.CHUNK_BYTES = 1500
    many, deadly = folder / "many.smi", folder / "deadly.smi"
    write_chains(many, 1500, 1)
    deadly.write_text(f"C\n{'C' * 11}\n{'C' * 13}\nN\n")
    expected = calm_contents(many, deadly)
    through_driver = []
    Committer.add = lambda *given, add=Committer.add: through_driver.append(add(*given))
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=folder,
    )
    with cluster, Client(cluster) as client:
        victims = list(client.run(os.getpid).values())[:1]

        def kill_once(progress):
            while victims:
                os.kill(victims.pop(), signal.SIGKILL)

        ingest_into(location, many, scheduler=client, progress=kill_once)
        canon.SCHEMES["dvicl-1"], real = Drifted(), canon.scheme_named()
        with pytest.raises(SchemeError):
            ingest_into(location, deadly, scheduler=client)
        canon.SCHEMES["dvicl-1"] = Touchy()
        report = ingest_into(location, deadly, scheduler=cluster.scheduler_address, timeout=LONG)
        assert (report.records, report.rejected, victims) == (2, 2, [])
        with pytest.raises(InputError, match="an address or a Dask Client"):
            ingest_into(location, deadly, scheduler=cluster)
        canon.SCHEMES["dvicl-1"], notices = real, []
        keeps_its_scheme_and_loosens(other_location, folder, client)
        cluster.scale(0)
        wait_until(lambda: not client.nthreads())
        ingest_into(location, many, scheduler=client, notice=notices.append)
        assert notices[0] == "the cluster has no workers yet; waiting for one"
    print("rows passed through the driver:", bool(through_driver))
    with Repository(location) as repo:
        repo.retry()
    assert_whole(location, expected)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], Path(sys.argv[3]))
