"""An exact deduplication index for graphs and chemical compounds.

The names below are the whole public interface. Each loads on first use, so that a command pays
only for the libraries it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from graphindex._pickles import forward_moved_modules

if TYPE_CHECKING:
    from graphindex.annotation import annotate, parents
    from graphindex.auditing import conflicts, overlap, report
    from graphindex.canonical import Canonical, canonize
    from graphindex.comparison import Comparison, compare
    from graphindex.deduplication import dedup, key_files
    from graphindex.errors import (
        GraphIndexError,
        InputError,
        NotFoundError,
        SchemeError,
        StoreError,
    )
    from graphindex.formats import Item, export, read
    from graphindex.graph import Graph
    from graphindex.pictures import draw
    from graphindex.repository import Repository
    from graphindex.results import Hit, Record
    from graphindex.serve.app import asgi_app as asgi_app
    from graphindex.splitting import split
    from graphindex.symmetry import Symmetry
    from graphindex.value_keys import key, keys

__version__ = "1.2.0"

__all__ = [
    "Canonical",
    "Comparison",
    "Graph",
    "GraphIndexError",
    "Hit",
    "InputError",
    "Item",
    "NotFoundError",
    "Record",
    "Repository",
    "SchemeError",
    "StoreError",
    "Symmetry",
    "annotate",
    "canonize",
    "compare",
    "conflicts",
    "dedup",
    "draw",
    "export",
    "key",
    "key_files",
    "keys",
    "overlap",
    "parents",
    "read",
    "report",
    "split",
]

_HOMES = {
    "annotation": "annotate parents",
    "splitting": "split",
    "auditing": "conflicts overlap report",
    "canonical": "Canonical canonize",
    "comparison": "Comparison compare",
    "errors": "GraphIndexError InputError NotFoundError SchemeError StoreError",
    "formats": "Item export read",
    "pictures": "draw",
    "graph": "Graph",
    "deduplication": "dedup key_files",
    "repository": "Repository",
    "results": "Hit Record",
    "serve.app": "asgi_app",  # not in __all__, as it needs an extra
    "symmetry": "Symmetry",
    "value_keys": "key keys",
}

forward_moved_modules()


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(import_module(f"graphindex.{home}"), name)
            return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "asgi_app", "__version__"]
