"""Runs the command line as a user does: in a process of its own."""

import json
import os
import subprocess
import sys


def graphindex(*arguments, cwd, expect=0, stdin=None, env=None):
    """The finished process, once its exit status is as expected and it showed no traceback."""
    inherited = {name: value for name, value in os.environ.items() if name != "GRAPHINDEX_DB"}
    done = subprocess.run(
        [sys.executable, "-m", "graphindex", *map(str, arguments)],
        cwd=cwd,
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env=inherited | (env or {}),
        timeout=300,
    )
    assert "Traceback" not in done.stderr, done.stderr
    assert done.returncode == expect, done.stderr
    return done


def json_lines(done):
    return [json.loads(line) for line in done.stdout.splitlines()]
