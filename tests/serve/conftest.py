import pytest
from serving import STOCK, TOKEN, served

import graphindex as gi


@pytest.fixture(scope="session")
def stock(tmp_path_factory):
    """A folder with an index of a few compounds and graphs, and 25 pairs of equal chains."""
    folder = tmp_path_factory.mktemp("served")
    (folder / "stock.csv").write_text(STOCK)
    (folder / "graphs.g6").write_text("IheA@GUAo petersen\nCF star\n")
    (folder / "chains.smi").write_text("".join(f"S{'C' * n}\n{'C' * n}S\n" for n in range(1, 26)))
    with gi.Repository(folder / "graphindex.db") as repo:
        repo.ingest([folder / name for name in ("stock.csv", "graphs.g6", "chains.smi")], jobs=1)
        odd = gi.Graph.from_edges([("<a>", ("b", 1))], vertex_labels={"<a>": "<script>"})
        repo.add(odd, "odd \udc80", {"ratio": float("nan"), "nested": {"list": [1, None]}})
    return folder


@pytest.fixture(scope="session")
def client(stock):
    """A client of ``graphindex serve`` on that index."""
    with served(stock, "--offer", "stereo", "--offer", "stereo,parent") as client:
        yield client


@pytest.fixture(scope="session")
def strict(stock):
    """A client, without the token, of a server that wants one and gives a graph half a second."""
    with served(stock, "--timeout", "0.5", "--jobs", "1", token=TOKEN) as client:
        yield client
