"""How the service reads queries: as ``graphindex.key`` does, but only until a deadline."""

import math
import re
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from graphindex.errors import InputError
from graphindex.formats.values import ValueReader
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

Notation = Literal["auto", "smiles", "inchi", "molfile", "graph6", "json"]

LATE = "was not reached before the batch ran out of time"
_SPACE_IN_AN_ATOM = re.compile(r"[^\s]*\[[^][\s]++ ++[\d:]*+\]").match


@dataclass(frozen=True)
class QueryReader(ValueReader):
    """Reads the queries of one request."""

    guesses_graph6: bool = True
    deadline: float = math.inf  # by ``time.time``, which all processes share

    def __call__(self, values: Sequence[Any]) -> Pack:
        if time.time() > self.deadline:
            return Pack([""] * len(values), errors=dict.fromkeys(range(len(values)), LATE))
        return super().__call__(values)

    def graph(self, value: Any) -> Graph:
        try:
            return super().graph(value)
        except InputError as error:
            if isinstance(value, str) and _SPACE_IN_AN_ATOM(value):
                raise InputError(f"{error}; it has a space, so in a URL write + as %2B") from None
            raise
