"""Postgres addresses. libpq parses them, and only what it parsed is ever shown, never the text."""

import re
from urllib.parse import quote, urlencode

from psycopg import ProgrammingError, pq
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from sqlalchemy import make_url
from sqlalchemy.exc import ArgumentError

from graphindex.errors import StoreError

Settings = dict[str, str]

# Each keyword, and whether libpq marks its value as fit to show.
KEYWORDS = {option.keyword.decode(): not option.dispchar for option in pq.Conninfo.parse(b"")}

_URL = re.compile(r"postgres(ql)?(?P<driver>\+\w+)?://")
# libpq ends the credentials at the first @, and would take the rest of a password for the host.
_AT_IN_PASSWORD = re.compile(r"[\w+]+://([^/@]*:[^/@]*@[^/=]*@|[^/@]*password=[^/@]*@)")
_SLASH_IN_PASSWORD = re.compile(r"[\w+]+://[^/@]*:.*[@/].*@")  # a / ends them too
_QUERY = re.compile(r"\?\w+=.*")
_STRAY_PASSWORD = re.compile(r"(password|\bpwd)\s*=|://.*@", re.IGNORECASE)
_UNKNOWN_KEYWORD = re.compile(r'invalid (?:URI query parameter:|connection option) "(\w+)"')


def parse(text: str) -> Settings:
    """The settings of a URL or keyword string. A URL that libpq refuses may be SQLAlchemy's."""
    url = _URL.match(text)
    readers = [] if url and url["driver"] else [_as_libpq_reads]
    complaints = ""
    if not _AT_IN_PASSWORD.match(text):
        for read in [*readers, _as_sqlalchemy_reads] if url else readers:
            try:
                return read(text)
            except (ProgrammingError, ArgumentError, ValueError, TypeError) as error:
                complaints += str(error)
    if unknown := _UNKNOWN_KEYWORD.search(complaints):
        before, _, after = text.rpartition(unknown[1])
        if "password" not in before.lower() and "@" not in after:  # else it may be part of one
            raise StoreError(f"the index's address is malformed: {unknown[1]!r} is no setting")
    advice = (
        "a port is a number, and in a password @ is %40, / is %2F, & is %26 and % is %25"
        if url
        else "write keyword=value, with single quotes around a value that is empty or has spaces"
    )
    raise StoreError(f"the index's address is malformed; {advice}")


def _as_libpq_reads(text: str) -> Settings:
    settings = {name: str(value) for name, value in conninfo_to_dict(text).items()}
    has_port_in_host = re.fullmatch(r"[\w.-]+:\d+", settings.get("host", ""))
    if has_port_in_host or not re.fullmatch(r"[\d\s,+]*", settings.get("port", "")):
        raise ValueError("libpq would refuse this only when it connects, and quote it")
    return settings


def _as_sqlalchemy_reads(text: str) -> Settings:
    escaped = _QUERY.sub(lambda query: query[0].replace("@", "%40"), text)
    url = make_url(escaped).set(drivername="postgresql+psycopg")
    _, settings = url.get_dialect()().create_connect_args(url)
    return _as_libpq_reads(make_conninfo(**settings))


def may_hold_a_stray_password(text: str, settings: Settings) -> bool:
    """Whether a typo, such as ``host= password=x``, may have put a password in another setting."""
    hosts = settings.get("host", "").split(",")
    return (
        any(_STRAY_PASSWORD.search(value) for name, value in settings.items() if KEYWORDS[name])
        or any("@" in host for host in hosts if not host.startswith(("/", "@")))
        or bool(_SLASH_IN_PASSWORD.match(_QUERY.sub("", text)))
    )


def as_url(settings: Settings) -> str:
    """A URL that libpq reads as these settings."""
    return f"postgresql://{_query(settings)}"


def shown(settings: Settings) -> str:
    """The settings as a URL of the usual form, without their secrets."""
    rest = {name: value for name, value in settings.items() if KEYWORDS[name]}
    user = quote(rest.pop("user", ""), safe="") + ":***" * bool(settings.get("password"))
    server = rest.pop("host") if re.fullmatch(r"[\w.-]+", rest.get("host", "")) else ""
    if server and rest.get("port", "").isdigit():
        server += f":{rest.pop('port')}"
    database = quote(rest.pop("dbname", ""), safe="")
    return f"postgresql://{user}{'@' * bool(user)}{server}/{database}{_query(rest)}"


def _query(settings: Settings) -> str:
    return "?" * bool(settings) + urlencode(settings, safe="/,", quote_via=quote)
