"""How the service reads queries: as ``graphindex.key`` does, but only until a deadline."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from graphindex.formats.values import ValueReader
from graphindex.model.packs import Pack

Notation = Literal["auto", "smiles", "inchi", "molfile", "graph6", "json"]

LATE = "was not reached before the batch ran out of time"


@dataclass(frozen=True)
class QueryReader(ValueReader):
    """Reads the queries of one request."""

    guesses_graph6: bool = True
    deadline: float = math.inf  # by ``time.time``, which all processes share

    def __call__(self, values: Sequence[Any]) -> Pack:
        if time.time() > self.deadline:
            return Pack([""] * len(values), errors=dict.fromkeys(range(len(values)), LATE))
        return super().__call__(values)
