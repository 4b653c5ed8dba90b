"""The manual's session with a running server, as written but for the port."""

import doctest
import os
import re
import shlex
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from serving import served

PAGE = Path(__file__).parents[2] / "docs/service.md"
ADDRESS = "http://127.0.0.1:8000/"


@pytest.mark.slow
def test_the_curl_example(tmp_path, monkeypatch):
    monkeypatch.delenv("GRAPHINDEX_DB", raising=False)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    [session] = re.findall(r"(?ms)^```shell-session\n(.*?)^```$", PAGE.read_text())
    address = ADDRESS
    with ExitStack() as stack:
        for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", session):
            if command.startswith("graphindex serve"):
                client = stack.enter_context(served(tmp_path, "-j1", *shlex.split(command)[2:-1]))
                address = str(client.base_url)
                assert expected == f"serving on {ADDRESS}\n"
                continue
            printed = subprocess.check_output(
                ["bash", "-c", command.replace(ADDRESS, address)], cwd=tmp_path, text=True
            )
            checker = doctest.OutputChecker()
            assert checker.check_output(expected.strip(), printed.strip(), doctest.ELLIPSIS), (
                printed
            )
    assert address != ADDRESS
