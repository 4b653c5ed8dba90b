"""Molecules and reactions, read under the options that the user chose."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from itertools import compress, product
from typing import Any, NamedTuple

from graphindex.chem.read import notations
from graphindex.chem.read.chiral_flag import as_flagged
from graphindex.chem.read.mixtures import MIXTURES, origin_of_rdkit
from graphindex.chem.read.reactions import pack_reactions, read_reaction
from graphindex.model.graph import Graph, Origin
from graphindex.model.packs import FlatGraphs, Pack

_IS_REACTION = re.compile(r"\s*+\S*?(?<!-)>").match
_MERE_GROUPING = re.compile(r" \|f:[\d.,]*\|$")


class Conventions(NamedTuple):
    """The reading options that can change a molecule's or a reaction's key."""

    atom_maps: bool = False  # the atoms of a reaction that share a number are linked
    chiral_flag: bool = False  # a chiral flag of 0, or the CXSMILES flag r, means a racemate

    @property
    def chosen(self) -> list[str]:
        """The names of those that are on."""
        return list(compress(self._fields, self))

    def pack(self, texts: list[str], names: list[str], longest: int = 2**62) -> Pack:
        """The texts that the compiled reader can read: the molecules, or else the reactions.

        ``Pack.completed`` reads the others, and those longer than ``longest``.
        """
        lines, together = texts, "".join(texts)
        if ">" in together and "|" in together:
            lines = [_MERE_GROUPING.sub("", text) if ">" in text else text for text in texts]
        if not _is_one_word(together) or len(together) > longest:
            lines = [line if _is_one_word(line) and len(line) <= longest else "" for line in lines]
        flat, notation = self.flat(list(map(str.encode, lines)))
        return Pack(names, flat, smiles=texts, notation=notation)

    def flat(self, words: list[bytes]) -> tuple[FlatGraphs, str]:
        """The molecules or the reactions, whichever are more, and their notation."""
        together = b"".join(words)
        if b">" not in together or together.count(b">") <= len(words) - words.count(b""):
            return notations.pack_smiles(words), "smiles"
        return pack_reactions(words, self.atom_maps), "reaction" + "+atom_maps" * self.atom_maps

    def smiles(self, text: str) -> Graph:
        """A molecule or a reaction, from SMILES or CXSMILES."""
        return self.read("reaction" if _IS_REACTION(text) else "smiles", text.strip())

    def reaction(self, value: Any) -> Graph:
        """A reaction from its SMILES, an RXN file's text or an RDKit reaction."""
        if not isinstance(value, str):
            return self.read(*origin_of_rdkit(value))
        if value.lstrip().startswith("$RXN"):
            return self.read("rxn", value)
        return self.read("reaction", value.strip())

    def read(self, notation: str, text: str) -> Graph:
        """A structure in a known notation."""
        if notation in MIXTURES:
            return read_reaction(Origin(notation, text), *self)
        molecule = notations.NOTATIONS[notation](text)
        return as_flagged(molecule) if self.chiral_flag else molecule


def _is_one_word(text: str) -> bool:
    """The compiled reader would take what follows white space for a name."""
    return text.isascii() and " " not in text and "\t" not in text


# An Origin names the conventions that its text needs, as in "rxn+atom_maps".
NOTATIONS: dict[str, Callable[[str], Graph]] = {
    "+".join([notation, *conventions.chosen]): partial(conventions.read, notation)
    for notation in [*notations.NOTATIONS, *MIXTURES]
    for conventions in map(Conventions._make, product([False, True], repeat=2))
}
