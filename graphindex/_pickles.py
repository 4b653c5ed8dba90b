"""Lets old pickles load. A pickle names the module that defined each class when it was written."""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

_MOVED = {
    "graphindex.labels": {"LabelColumn": "model.labels", "_DictLabel": "model.labels"},
    "graphindex.molecule": {"Atom": "model.molecule"},
    "graphindex.ingest": {},
    "graphindex.ingest.lookups": {"_Match": "index.hits"},
    "graphindex.index.lookups": {"_Match": "index.hits"},
}


class _MovedModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        homes = _MOVED[self.__name__]
        if name not in homes:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"graphindex.{homes[name]}"), name)


def forward_moved_modules() -> None:
    """Makes the old module names importable, without importing anything yet."""
    sys.modules.update({name: _MovedModule(name) for name in _MOVED})
