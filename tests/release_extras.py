"""Uses each extra once, as installed from the wheel. ``scripts/release`` runs it."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.request import urlopen


def main():
    from distributed import Client
    from private_postgres import PrivatePostgres

    import graphindex as gi

    Path("a.smi").write_text("CCO ethanol\nOCC alcohol\nc1ccccc1 benzene\n")
    server = PrivatePostgres()
    with (
        Client(n_workers=1, dashboard_address=None, host="127.0.0.1") as client,
        gi.Repository(server.address(), scheme="dvicl-traces-1") as repo,
    ):
        assert repo.ingest("a.smi", scheduler=client).new == 2
        assert repo.symmetry("benzene").order == 12 and repo.verify().ok
        repo.export("a.parquet")
        assert repo.register("CCO>>CC=O").new and repo.closest("Cl.OCC").match == "salt form"
    assert gi.dedup("a.parquet", "b.parquet").new == 2
    assert gi.annotate("a.smi", "c.xlsx", against="a.parquet", add="parent").exact == 3
    command = [sys.executable, "-m", "graphindex", "serve", "--db", server.address(), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as service:
        try:
            address = service.stdout.readline().split()[-1].rstrip("/")
            answer = json.load(urlopen(f"{address}/api/lookup?q=C(C)O"))
            assert b"ethanol" in urlopen(f"{address}/?q=C(C)O").read()  # the templates are there
        finally:
            service.terminate()
    assert [record["name"] for record in answer["records"]] == ["ethanol", "alcohol"]
    print("postgres, dask, traces, parquet and serve work")


if __name__ == "__main__":
    main()
