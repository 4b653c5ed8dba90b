"""Every way to say where an index is."""

import random
import sys
from pathlib import Path
from urllib.parse import quote

import pytest
from index_support import new_postgres_database, sql
from postgres_servers import Proxy, address_with, administer, postgres_server, socket_folder
from psycopg.conninfo import conninfo_to_dict
from sqlalchemy import URL

from graphindex.errors import StoreError
from graphindex.repository import Repository
from graphindex.store.location import locate

PASSWORD = "s3+cr t@/'"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def parts():
    """Those of the address of an index with one record, whose user must give a password."""
    address = new_postgres_database()
    with Repository(address) as repo:
        repo.add("CCO", "ethanol")
    administer(f'CREATE ROLE "ann@lab" LOGIN SUPERUSER PASSWORD $${PASSWORD}$$')
    rules = postgres_server().folder / "pg_hba.conf"
    rules.write_text(f'local all "ann@lab" scram-sha-256\n{rules.read_text()}')
    administer("SELECT pg_reload_conf()")
    with (proxy := Proxy()).before(address):
        yield {
            "db": conninfo_to_dict(address)["dbname"],
            "folder": socket_folder(),
            "encoded": quote(str(socket_folder()), safe=""),
            "port": proxy.port,
            "login": "ann%40lab:s3+cr%20t%40%2F'",
            "keywords": r"user=ann@lab password='s3+cr t@/\''",
        }


@pytest.mark.parametrize(
    "address",
    [
        "host=127.0.0.1 port={port} dbname={db} {keywords}",
        "  dbname = {db}  host = '{folder}' {keywords} application_name=a://b",
        "hostaddr=127.0.0.1 port={port} dbname={db} user=postgres",
        "host={folder}/none,127.0.0.1 port=1,{port} dbname={db} {keywords}",
        "postgresql://{login}@{encoded}/{db}",
        "postgres://{login}@{encoded}%2Fnone:1,127.0.0.1:{port}/{db}?target_session_attrs=any",
        "postgresql://127.0.0.1:{port}/{db}?user=ann@lab&password=s3+cr%20t@/'",
        "postgresql://{login}@127.0.0.1:{port}/{db}?application_name=me@home",
        "postgresql://?host={folder}&dbname={db}&user=postgres",
        # SQLAlchemy's spellings
        "postgresql+psycopg2://{login}@/{db}?host={folder}&options=-c+search_path%3Dpublic",
        "postgresql://{login}@/{db}?host={folder}&options=-csearch_path=public",
        "postgresql://{login}@/{db}?host={folder}/none&host=127.0.0.1:{port}",
        "postgresql://ann@lab:s3+cr%20t%40/'@127.0.0.1:{port}/{db}",
    ],
)
def test_an_address_connects(address, parts):
    with Repository(address.format(**parts), create=False) as repo:
        assert repo.lookup("OCC").records[0].name == "ethanol"
        assert parts["db"] in repr(repo) and "s3" not in repr(repo).replace(
            str(parts["folder"]), ""
        )
    assert list(Path().iterdir()) == []


def test_a_service_file_and_a_url_object_connect(parts, monkeypatch):
    Path("services").write_text(
        "[lab]\nhost={folder}\ndbname={db}\nuser=postgres\n".format(**parts)
    )
    monkeypatch.setenv("PGSERVICEFILE", "services")
    monkeypatch.setenv("PGHOST", str(Path.cwd()))
    url = URL.create("postgresql", "ann@lab", PASSWORD, "127.0.0.1", parts["port"], parts["db"])
    for address in "service=lab", url:
        with Repository(address, create=False) as repo:
            assert "OCC" in repo


def test_a_wrong_password_is_refused_and_not_shown(parts):
    with pytest.raises(StoreError, match="password authentication failed") as caught:
        Repository("host={folder} dbname={db} user=ann@lab password=XYZZY".format(**parts))
    assert "XYZZY" not in str(caught.value)


def test_a_password_that_slips_into_another_setting_is_not_shown(parts):
    for slip in "dbname= password=XYZZY", "dbname=postgresql://ann:XYZZY@db/compounds":
        with pytest.raises(StoreError, match="may quote a password") as caught:
            Repository(f"host={parts['folder']} user=postgres {slip}")
        assert "XYZZY" not in str(caught.value)


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://ann:{}@db/compounds",
        "postgresql+psycopg://ann:{}@db:5433/compounds",
        "postgresql://db:5433/compounds?password={}",
        "postgresql://db?password={}",
        "postgresql://db/compounds&password={}",
        "postgresql:/ann:{}@db/compounds",
        "jdbc:postgresql://db/compounds?password={}",
        "host=db password={} dbname=compounds",
        "host= password={}",
        "sslpassword='{}' host=db",
        "Server=db;Pwd={}",
        "./host=db password={}",
        "sqlite:///host=db password={}",
    ],
)
def test_no_password_is_shown_or_taken_for_a_file(form):
    chance = random.Random(0)
    for _ in range(400):
        password = "".join(chance.choices([*"@/:?&=%+#' \\,", "QQ", "QQ", "QQ", "77"], k=5))
        try:
            location = locate(form.format(password))
        except StoreError as error:
            shown = str(error)
        else:
            shown = location.shown
            assert location.url, password
        assert "QQ" not in shown and "77" not in shown, password


def test_a_keyword_string_is_no_file_even_without_psycopg(monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "graphindex.store.addresses", raising=False)
    monkeypatch.delattr("graphindex.store.addresses", raising=False)
    with pytest.raises(StoreError, match="extra 'postgres'"):
        locate("host=db dbname=compounds")
    assert locate("run=3.db").path == Path("run=3.db").resolve()


def test_a_file_named_like_a_keyword_string():
    with Repository("./user=ann.db") as repo:
        repo.add("C")
    with pytest.raises(StoreError, match=r"put \./ before it"):
        locate("user=ann.db")


@pytest.mark.parametrize(
    ("address", "file"),
    [
        ("sqlite:///file:x?mode=memory&uri=true", None),
        ("sqlite:///file::memory:?cache=shared&uri=true", None),
        ("sqlite:///file:/x?vfs=memdb&uri=true", None),
        ("file:x?mode=memory", None),
        ("sqlite://", None),
        ("sqlite:///:memory:", None),
        ("sqlite:///a%20b.db", "a b.db"),
        ("sqlite+pysqlite:///a+b%2520.db?timeout=5", "a+b%20.db"),
        ("sqlite:///file:a%2520b.db?uri=true", "a%20b.db"),
        ("sqlite:///file://localhost{folder}/a.db?uri=true", "a.db"),
        ("sqlite:///{folder}/a.db", "a.db"),
        ("a%20b.db", "a%20b.db"),
        ("run=3.db", "run=3.db"),
        (URL.create("sqlite", database="a%20b?.db"), "a%20b?.db"),
    ],
)
def test_a_sqlite_address_means_one_file_or_none(address, file, tmp_path):
    with Repository(address.format(folder=tmp_path) if type(address) is str else address) as repo:
        repo.add("C")
    assert [path.name for path in tmp_path.iterdir()] == [file] * bool(file)


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("sqlite:///a%20b.db", "plain path"),
        ("sqlite:///file:new.db?mode=rw&uri=true", "no such index"),
        ("sqlite:///file:new.db?mode=r&uri=true", "mode is ro, rw"),
        ("sqlite:///file:a%2520b.db?immutable=1&uri=true", "read-only"),
        ("sqlite:///a%00.db", "NUL"),
    ],
)
def test_a_sqlite_address_that_allows_no_write(address, cause, tmp_path):
    with Repository("a%20b.db") as repo:
        repo.add("C")
    with pytest.raises(StoreError, match=cause):
        Repository(address).add("N")
    assert [path.name for path in tmp_path.iterdir()] == ["a%20b.db"]


@pytest.mark.slow
def test_other_schemas_on_the_search_path_are_left_alone():
    administer("CREATE SCHEMA early; CREATE SCHEMA ours; CREATE SCHEMA late")
    administer("CREATE TABLE late.settings (colour text)")
    with Repository(address_with(search_path="ours,late")) as repo:
        repo.add("C", "a")
    administer("CREATE TABLE early.records (song text); CREATE TABLE early.settings (size int)")
    with Repository(everything := address_with(search_path="early,ours,late")) as repo:
        repo.add("N", "b")
        assert [record.name for record in repo.records()] == ["a", "b"] and repo.verify().ok
    assert sql(everything, "SELECT count(*) FROM ours.records") == [(2,)]
    assert sql(everything, "SELECT * FROM early.records, late.settings") == []


def test_a_writer_needs_only_the_privileges_that_the_manual_names():
    address = new_postgres_database()
    with Repository(address) as repo:
        repo.add("C")
    administer(
        f"""REVOKE TEMP ON DATABASE {conninfo_to_dict(address)["dbname"]} FROM PUBLIC;
        CREATE ROLE loader;
        GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA public TO loader;
        GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO loader""",
        address,
    )
    with Repository(f"{address}&options=-crole%3Dloader") as repo:
        assert repo.ingest(["C", "C[C@H](N)O", "C("]).new == 1
        assert repo.remove(repo.lookup("CC(N)O", "stereo").records[0]) == 1
        with pytest.raises(StoreError, match="barred"):
            repo.register("N")  # the first one makes tables
        with Repository(address) as owner:
            owner.register("C")
        assert repo.lookup("C").records[0].permanent_id == "GI-000001"
        assert repo.register("N", tag="x").id == "GI-000002"
