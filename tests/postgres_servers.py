"""A real Postgres server for each test process, and what may stand in front of it.

With GRAPHINDEX_TEST_PGBOUNCER set to the path of ``pgbouncer``, every index that a test makes is
reached through that program in transaction mode.
"""

import atexit
import multiprocessing
import os
import select
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from threading import Thread
from uuid import uuid4

from private_postgres import PrivatePostgres

FORK = multiprocessing.get_context("fork")
PGBOUNCER = os.environ.get("GRAPHINDEX_TEST_PGBOUNCER")
_SOCKET = ".s.PGSQL.5432"


postgres_server = cache(PrivatePostgres)


def socket_folder():
    return postgres_server().folder


def administer(statement, address=None):
    """Runs statements outside any transaction."""
    import psycopg

    with psycopg.connect(address or postgres_server().address(), autocommit=True) as connection:
        connection.execute(statement)


def address_with(**settings):
    """A URL of the server at which sessions have these settings."""
    if PGBOUNCER:
        return _pooler().address_with(settings)
    options = "%20".join(f"-c{name}%3D{value}" for name, value in settings.items())
    return f"{postgres_server().address()}&options={options}"


class _Pooler:
    """PgBouncer passes on no ``options``, so each address gets a database name of its own."""

    def __init__(self):
        self.folder = Path(tempfile.mkdtemp(prefix="graphindex-pgbouncer-"))
        self.file = self.folder / "pgbouncer.ini"
        (self.folder / "users").write_text('"postgres" ""\n')
        self.file.write_text(
            f"[pgbouncer]\nunix_socket_dir = {self.folder}\nlisten_port = 5432\n"
            f"auth_type = trust\nauth_file = {self.folder}/users\nadmin_users = postgres\n"
            "pool_mode = transaction\nmin_pool_size = 0\ndefault_pool_size = 8\n"
            "server_round_robin = 1\nserver_idle_timeout = 1\nserver_login_retry = 1\n"
            "server_reset_query_always = 1\n"
            "server_reset_query = DISCARD TEMP; DEALLOCATE ALL; SELECT pg_advisory_unlock_all()\n"
            "[databases]\n"
        )
        user = postgres_server().user  # it will not run as root either
        if user:
            shutil.chown(self.folder, user)
        process = subprocess.Popen([PGBOUNCER, "--quiet", self.file], user=user)
        atexit.register(lambda: (process.kill(), process.wait(), shutil.rmtree(self.folder)))
        while not (self.folder / _SOCKET).exists():
            assert process.poll() is None, "PgBouncer did not start"
            time.sleep(0.01)

    def address_with(self, settings):
        name = f"pool_{uuid4().hex[:12]}"
        sets = "; ".join(f"SET {setting} = {value}" for setting, value in settings.items())
        with self.file.open("a") as file:
            file.write(f"{name} = host={socket_folder()} dbname=postgres connect_query='{sets}'\n")
        administer("RELOAD", f"host={self.folder} user=postgres dbname=pgbouncer")
        return f"postgresql://postgres:@/{name}?host={self.folder}"


_pooler = cache(_Pooler)


class Proxy:
    """Passes on what is said between a port of the loopback address and a server's socket.

    At the COMMIT of each write it asks ``lose``, with that write's number from 1, what to lose:
    None, "reply" or "request". After a lost request the server's end stays open, as it does when
    a network fails. ``then`` is called before the client learns of a loss.
    """

    def __init__(self, lose=lambda _: None, then=lambda: None):
        self._lose, self._then = lose, then
        self._listener = socket.create_server(("127.0.0.1", 0))
        self._writes, self._losses = FORK.Value("i"), FORK.Value("i")
        self.port = self._listener.getsockname()[1]

    @property
    def losses(self):
        return self._losses.value

    @contextmanager
    def before(self, location):
        """The address, by way of this proxy, of the server at ``location``."""
        from psycopg.conninfo import conninfo_to_dict, make_conninfo

        target = f"{conninfo_to_dict(location)['host']}/{_SOCKET}"
        process = FORK.Process(target=self._serve, args=[target])
        with self._listener:
            process.start()
        try:
            yield make_conninfo(location, host="127.0.0.1", port=self.port, sslmode="disable")
        finally:
            process.kill()
            process.join()

    def _serve(self, target):
        while True:
            client = self._listener.accept()[0]
            client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            Thread(target=self._relay, args=[client, target]).start()

    def _relay(self, client, target):
        is_writing = False
        with suppress(OSError), client, socket.socket(socket.AF_UNIX) as server:
            server.connect(target)
            while data := (end := select.select([client, server], [], [])[0][0]).recv(2**16):
                if end is server:
                    client.sendall(data)
                    continue
                if b"SET TRANSACTION" in data:
                    is_writing = b"READ ONLY" not in data
                if is_writing and b"COMMIT\0" in data and (lost := self._next_loss()):
                    if lost == "reply":
                        server.sendall(data)
                        server.recv(2**16)
                    self._then()
                    client.close()
                    while lost == "request" and server.recv(2**16):
                        pass
                    return
                server.sendall(data)

    def _next_loss(self):
        with self._writes.get_lock():
            self._writes.value += 1
            lost = self._lose(self._writes.value)
            self._losses.value += bool(lost)
        return lost
