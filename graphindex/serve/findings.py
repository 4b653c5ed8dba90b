"""An answer in the page's words: how the query was read, and what it found."""

import re
from dataclasses import dataclass
from functools import cached_property

from graphindex.formats.molecules.columns import is_structure
from graphindex.formats.values import INCHIKEY, format_of, is_graph6
from graphindex.index.lookup import NAME, Answer, Match
from graphindex.index.names import as_text
from graphindex.results import Record
from graphindex.serve.queries import Notation

NOTATIONS = {
    "smiles": "SMILES",
    "inchi": "InChI",
    "molfile": "molfile",
    "graph6": "graph6",
    "json": "node-link JSON",
}
_REACTION = "reaction"
_TWO_ARROWS = re.compile("(?<!-)>.*(?<!-)>").search  # -> is a dative bond


@dataclass
class Finding:
    """The answer to one query."""

    answer: Answer
    notation: Notation
    by: str | None = None  # the column that the query is a value of
    spelling: str = ""  # of ``record``

    @property
    def nearest(self) -> Match | None:
        return next(iter(self.answer.matches), None)

    @property
    def record(self) -> Record | None:
        """The first of the nearest records."""
        return self.nearest.members.records[0] if self.nearest else None

    def names(self, record: Record) -> bool:
        """Whether the query is this record's name or id, or its value in the column asked about."""
        texts = [as_text(record.properties.get(self.by or "")), record.name, record.id]
        return self.answer.query.strip().casefold() in map(str.casefold, texts)

    @property
    def is_structure(self) -> bool:
        """Whether the query was taken as a structure, which can be drawn."""
        return self.read_as in (*NOTATIONS.values(), _REACTION) and not self.answer.error

    @cached_property
    def read_as(self) -> str:
        """Empty if nothing could be made of it."""
        answer, text = self.answer, self.answer.query.strip()
        if self.by:
            return f"value of {self.by}"
        if answer.registration:
            return "permanent id"
        if INCHIKEY.fullmatch(text):
            return "InChIKey"
        if self.nearest and self.nearest.is_named:
            if any(text == record.id for record in self.nearest.members.records) or text[0] == "@":
                return "record id"
            return "key" if self.nearest.key.hex().startswith(text.lower()) else "name"
        if answer.is_unreadable:
            return "" if answer.error else "key"
        return self._notation_used

    @property
    def _notation_used(self) -> str:
        """Of a query that gave a key."""
        word = self.answer.query.split()[0]
        format = format_of(self.answer.query) if self.notation == "auto" else self.notation
        if format == "rxn" or (format in (None, "smiles") and _TWO_ARROWS(word)):
            return _REACTION
        if format:
            return NOTATIONS.get(format, "molfile")
        if is_graph6(word) and not is_structure(word):
            # A word such as EDTA is graph6 too, but that is meant only if it finds a graph.
            return "graph6" if self.nearest else "name or graph6"
        return "SMILES"

    @property
    def verdict(self) -> str:
        """One of exact, similar, named, new, missing and unreadable."""
        if self.nearest:
            return verdict_on(self.nearest)
        if self.answer.error:
            return "unreadable"
        return "new" if self.is_structure else "missing"

    @property
    def result(self) -> str:
        """The verdict for people."""
        if self.nearest:
            return result_of(self.nearest)
        if self.answer.error:
            return "not understood" if self.answer.is_unreadable else "not answered"
        return "new" if self.is_structure else "not found"

    @property
    def remark(self) -> str:
        """Why nothing was found, or what else to know."""
        answer = self.answer
        if not self.nearest and answer.error and answer.is_unreadable and "\n" not in answer.query:
            is_text = bool(answer.query.strip())
            return f"no record has this name, id or key, and {answer.error}" if is_text else "empty"
        if sum(match.is_named for match in answer.matches) > 1:
            return f"several structures have this {'value' if self.by else 'name'}"
        if self.nearest and self.nearest.match == NAME and self._notation_used == "SMILES":
            return "it is also a valid SMILES, but no record has exactly that structure"
        return answer.error or answer.remark


def verdict_on(match: Match) -> str:
    """One of exact, similar and named."""
    return "named" if match.is_named else "similar" if match.words else "exact"


def result_of(match: Match) -> str:
    """How a match is related to its query."""
    return "found" if match.is_named else str(match.match)
