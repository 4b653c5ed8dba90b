import os
from pathlib import Path

import pytest

from graphindex.pipeline import forks


@pytest.fixture(autouse=True)
def forked_workers(monkeypatch):
    """Workers are forks here as in a command, despite the native threads of xdist and Polars.

    Those hold no lock that a worker needs. ``test_forking.py`` tests the rule in its own process.
    """
    monkeypatch.setattr(forks, "_other_threads", set)


@pytest.fixture(scope="session")
def data():
    """The folder of public data sets."""
    folder = os.environ.get("GRAPHINDEX_DATA")
    if not folder:
        pytest.skip("GRAPHINDEX_DATA is not set")
    return Path(folder)
