"""Reactions: molecules whose atoms have roles (``model/reaction.py``)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphindex.kinds.kind import Structure
from graphindex.kinds.molecule import Molecules
from graphindex.model.arrays import frozen_ints
from graphindex.model.packs import FlatGraphs
from graphindex.model.reaction import are_links


class _Reactions(Molecules):
    name = "reaction"
    tag = 24
    words = ()
    has_inchikeys = False

    def without_links(self, structure: Structure) -> Structure:
        assert structure.atoms is not None
        ends = structure.ends
        if isinstance(structure, FlatGraphs):
            firsts = np.repeat(structure.vertex_starts[:-1], np.diff(structure.edge_starts))
            ends = ends + firsts[:, np.newaxis]
        is_link = are_links(structure.atoms, ends)
        if not is_link.any():
            return structure
        structure = replace(structure, ends=structure.ends[~is_link])
        if isinstance(structure, FlatGraphs):
            starts = np.concatenate([[0], np.cumsum(~is_link)])[structure.edge_starts]
            return replace(structure, edge_starts=frozen_ints(starts))
        return structure


REACTION = _Reactions()
