"""A throwaway server from the machine's own installation of PostgreSQL."""

import atexit
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from unittest import SkipTest


def _programs():
    if on_path := shutil.which("initdb"):
        return Path(on_path).resolve().parent
    # Debian keeps the server's programs off the PATH, in a folder for each version.
    found = Path("/usr/lib/postgresql").glob("*/bin/initdb")
    if newest := max(found, key=lambda path: float(path.parts[-3]), default=None):
        return newest.parent
    raise SkipTest("PostgreSQL's initdb is not installed")


class PrivatePostgres:
    """It listens only on a socket in its own folder, and is deleted when this process ends."""

    def __init__(self, copy_of=None):
        """With ``copy_of``, it is a standby of that server."""
        self.programs = _programs()
        self.folder = Path(tempfile.mkdtemp(prefix="graphindex-postgres-"))
        self.user = "nobody" if os.geteuid() == 0 else None  # it refuses to run as root
        self._owner = os.getpid()
        atexit.register(self.discard)
        if self.user:
            shutil.chown(self.folder, self.user)
        if copy_of:
            source = f"--host={copy_of.folder}"
            self._run("pg_basebackup", source, "-Upostgres", "-R", "-cfast", "--no-sync")
            (self.folder / ".s.PGSQL.5432.lock").unlink()
        else:
            self._run("initdb", "-Upostgres", "-Atrust", "-EUTF8", "--no-locale", "--no-sync")
        self.start()

    def address(self, database="postgres"):
        return f"postgresql://postgres:@/{database}?host={self.folder}"

    def start(self):
        options = f"-h '' -p 5432 -k '{self.folder}'"
        self._run("pg_ctl", "start", "--log", self.folder / "server.log", "-o", options)

    def stop(self, mode="fast"):
        self._run("pg_ctl", "stop", "--mode", mode)

    def promote(self):
        self._run("pg_ctl", "promote")

    def discard(self):
        if os.getpid() != self._owner:  # a forked child
            return
        if (self.folder / "postmaster.pid").exists():
            self.stop("immediate")
        shutil.rmtree(self.folder, ignore_errors=True)

    def _run(self, program, *arguments):
        command = [self.programs / program, "--pgdata", self.folder, *arguments]
        done = subprocess.run(command, cwd="/", user=self.user, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
