"""The schemes of this release, by name. Only the public API and an index choose among them."""

from graphindex.canon.scheme import Scheme
from graphindex.errors import InputError

DEFAULT_SCHEME = "dvicl-1"
SCHEMES = {
    scheme.name: scheme
    for scheme in [
        Scheme("dvicl-1", small_leaf=64, solver="bliss"),
        Scheme("dvicl-traces-1", small_leaf=64, solver="Traces"),
    ]
}


def scheme_named(name: str | None = None) -> Scheme:
    """The scheme of that name, or the default one."""
    if name is not None and name not in SCHEMES:
        raise InputError(f"there is no scheme {name!r}: choose from {', '.join(SCHEMES)}")
    return SCHEMES[name or DEFAULT_SCHEME]
