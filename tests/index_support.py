"""What the tests of an index share: both engines, inputs with known answers, and odd schemes."""

import os
import random
import signal
import time
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from uuid import uuid4

import psutil
import pytest
from postgres_servers import FORK, address_with, administer, postgres_server
from sqlalchemy import text

from graphindex import canon
from graphindex.errors import SchemeError
from graphindex.formats.input import sources
from graphindex.index import committer
from graphindex.repository import Repository
from graphindex.store.engines import open_database
from graphindex.store.location import locate

ENGINES = ("sqlite", "postgres")
LONG = 600  # a timeout that no busy machine reaches, and that a Touchy hang cuts short
HUNG_IN = "GRAPHINDEX_TEST_HUNG_IN"  # the folder in which a Touchy hang leaves PID.hung


def new_location(engine, folder):
    """A place without an index."""
    name = f"index_{uuid4().hex[:12]}"
    if engine == "sqlite":
        return str(folder / f"{name}.db")
    administer(f"CREATE SCHEMA {name}")
    return address_with(search_path=name)


def schema_of(location):
    """The schema of a new location on Postgres."""
    return sql(location, "SELECT current_schema()")[0][0]


def new_postgres_database():
    """The URL of a whole empty database, which is slower to make than a schema."""
    name = f"index_{uuid4().hex[:12]}"
    administer(f"CREATE DATABASE {name}")
    return postgres_server().address(name)


@pytest.fixture(params=ENGINES)
def engine(request):
    return request.param


@pytest.fixture
def location(engine, tmp_path):
    return new_location(engine, tmp_path)


@pytest.fixture
def repo(location):
    with Repository(location) as opened:
        yield opened


@pytest.fixture
def small_chunks(monkeypatch):
    """Chunks of some 50 rows, each committed on its own."""
    monkeypatch.setattr(sources, "CHUNK_BYTES", 700)
    monkeypatch.setattr(committer, "_MOST_SECONDS", 0)


def sql(location, statement, **values):
    """Runs a statement behind the Repository's back."""
    database = open_database(locate(location), None)
    with closing(database), database.engine.begin() as connection:
        result = connection.execute(text(statement), values)
        return result.all() if result.returns_rows else None


def has_index(location):
    with closing(open_database(locate(location), None)) as database:
        return database.exists()


def chains(count, seed, length=6):
    """SMILES of unbranched chains: the same molecule exactly if equal or each other's reverse."""
    chance = random.Random(seed)
    return ["".join(chance.choices("CCNOS", k=length)) for _ in range(count)]


def classes(smiles):
    """How many molecules there are among some ``chains``."""
    return len({min(one, one[::-1]) for one in smiles})


def write_chains(path, count, seed, length=6):
    """A SMILES file in which every hundredth row is bad. Returns the good ones."""
    rows = chains(count, seed, length)
    rows[99::100] = ["C1C"] * (count // 100)
    path.write_text("".join(f"{row} {path.stem}-{n}\n" for n, row in enumerate(rows, 1)))
    return [row for row in rows if row != "C1C"]


def contents(repo):
    """All that an index holds, apart from the order in which its sources came."""
    rows = [*repo.records(), *repo.rejects()]
    return repo.stats().entries, sorted(repr(replace(row, id="")) for row in rows)


def calm_contents(*paths):
    """What one undisturbed ingest stores."""
    with Repository(":memory:") as repo:
        repo.ingest(paths, jobs=1)
        return contents(repo)


def assert_whole(location, expected):
    with Repository(location, create=False) as repo:
        assert contents(repo) == expected
        assert repo.verify().problems == []


def ingest_into(location, paths, **options):
    with Repository(location) as repo:
        return repo.ingest(paths, **options)


@contextmanager
def running(function, *arguments, **options):
    """A process that runs a function, and is gone afterwards."""
    process = FORK.Process(target=function, args=arguments, kwargs=options)
    process.start()
    try:
        yield process
    finally:
        process.kill()
        process.join()


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.01)
    return outcome


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class _OneByOne(canon.Scheme):
    def key_of(self, graph, words=()):
        return self.form(graph, words).key

    def rows(self, pack, ignore=(), stored=False):
        graphs = {at: pack.graph(at) for at in range(len(pack)) if at not in pack.errors}
        return super().rows(replace(pack, flat=None, graphs=graphs), ignore, stored)


@dataclass(frozen=True)
class Touchy(_OneByOne):
    """The real scheme, but a graph of 11 vertices hangs it and one of 13 kills it."""

    name: str = canon.scheme_named().name
    small_leaf: int = canon.scheme_named().small_leaf

    def rows(self, pack, ignore=(), stored=False):
        for at in range(len(pack)) if ignore else ():  # loose keys are made in bulk, without form
            if at not in pack.errors:
                self.form(pack.graph(at))
        return super().rows(pack, ignore, stored)

    def form(self, graph, ignore=()):
        if len(graph.ids) == 11:
            if LONG / 2 < signal.getitimer(signal.ITIMER_REAL)[0] <= LONG:
                signal.setitimer(signal.ITIMER_REAL, 0.05)
            if HUNG_IN in os.environ:
                Path(os.environ[HUNG_IN], f"{os.getpid()}.hung").touch()
            sum(range(10**18))  # a loop in C, deaf to Python's signal handlers
        if len(graph.ids) == 13:
            os.kill(os.getpid(), signal.SIGKILL)
        return super().form(graph, ignore)


class Drifted(Touchy):
    """The real scheme, but in a worker a library gives other answers."""

    def __reduce__(self):
        return _Refusing, ()


class _Refusing(Touchy):
    def check(self, *_):
        raise SchemeError("the probes differ")

    form = check


@dataclass(frozen=True)
class Mistaken(_OneByOne):
    """A scheme that joins enantiomers, and splits spellings that open with different atoms."""

    name: str = "mistaken"
    small_leaf: int = 0

    def form(self, graph, ignore=()):
        form = super().form(graph, ["stereo", *ignore])
        opening = graph.atoms[:1].tobytes() if graph.is_molecule else b""
        return replace(form, key=self.key(form.certificate + opening))
