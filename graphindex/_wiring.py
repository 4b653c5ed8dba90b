"""Ties the package together from above, without importing any of it before it is used."""

import sys
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

from graphindex.model import hooks

# Pickles name the module that defined each class when they were written.
_MOVED = {
    "labels": {"LabelColumn": "model.labels", "_DictLabel": "model.labels"},
    "molecule": {"Atom": "model.molecule"},
    "ingest": {},
    "ingest.lookups": {"_Match": "index.lookups"},
}


def load(module: str, name: str) -> Any:
    """A name from one of the package's modules, which is imported now."""
    return getattr(import_module(f"graphindex.{module}"), name)


def _on_first_use(module: str, name: str) -> Callable[[Any], Any]:
    return lambda argument: load(module, name)(argument)


class _MovedModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        homes = _MOVED[self.__name__.removeprefix("graphindex.")]
        if name not in homes:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return load(homes[name], name)


def connect() -> None:
    """Sets the hooks, and leaves a forwarding address for each module that pickles may name."""
    hooks.read_smiles = _on_first_use("chem", "from_smiles")
    hooks.read_rdkit = _on_first_use("chem", "from_rdkit")
    hooks.graph_svg = _on_first_use("render.notebook", "graph_svg")
    hooks.tree_svg = _on_first_use("render.notebook", "tree_svg")
    hooks.hit_html = _on_first_use("render.notebook", "hit_html")
    for name in _MOVED:
        sys.modules[f"graphindex.{name}"] = _MovedModule(f"graphindex.{name}")
