import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def data():
    """The folder of public data sets."""
    folder = os.environ.get("GRAPHINDEX_DATA")
    if not folder:
        pytest.skip("GRAPHINDEX_DATA is not set")
    return Path(folder)
