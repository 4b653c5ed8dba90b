"""Flat molfiles. RDKit lays the atoms out and formats the lines; the wedges are chosen here."""

from __future__ import annotations

from typing import Any

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import rdCoordGen, rdDepictor

from graphindex.chem.read.rdkit_parsers import Mol
from graphindex.chem.write.base import SINGLE, Mark, Writer
from graphindex.errors import InputError
from graphindex.model._columns import AXIAL, LONE_PAIR, PLANAR, TETRAHEDRAL
from graphindex.model.graph import Graph

Wedges = dict[tuple[int, int], Any]
_WAYS = (Chem.BondDir.BEGINWEDGE, Chem.BondDir.BEGINDASH)
_PERCEPTION = (
    Chem.SANITIZE_CLEANUP_ORGANOMETALLICS
    | Chem.SANITIZE_SYMMRINGS
    | Chem.SANITIZE_FINDRADICALS
    | Chem.SANITIZE_SETCONJUGATION
    | Chem.SANITIZE_SETHYBRIDIZATION
)


class MolfileWriter(Writer):
    notation, title = "molblock", "a flat molfile"

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        if any(mark.kind > AXIAL for mark in self.marks):
            raise InputError(
                "a flat molfile cannot hold a square planar, bipyramidal or octahedral centre: "
                "export to SMILES"
            )
        self.centres = {centre for mark in self.marks for centre in mark.centres}
        self.layout = self._mol({})
        with rdBase.BlockLogs():
            self.places = self._lay_out()

    def shows_hydrogen(self, mark: Mark, centre: int) -> bool:
        ligands = mark.ligands(centre)
        if mark.kind != TETRAHEDRAL or LONE_PAIR in ligands:
            return LONE_PAIR in ligands
        # Among branched neighbours, as at a ring fusion, a wedge to hydrogen is the clear one.
        return sum(len(self.neighbours[a]) > 2 for a in ligands if a >= 0) > 1 and all(
            len(self.neighbours[a]) > 1 for a in ligands if a >= 0
        )

    def text(self) -> tuple[str, list[int]]:
        mol = self._mol(self._wedges())
        conformer = Chem.Conformer(len(self.atoms))
        conformer.Set3D(False)
        conformer.SetPositions(self.places)
        mol.AddConformer(conformer)
        kinds = Chem.StereoGroupType
        groups = [
            Chem.CreateStereoGroup(kinds.STEREO_AND if group > 0 else kinds.STEREO_OR, mol, anchors)
            for group, anchors in self.groups().items()
        ]
        mol.SetStereoGroups(groups)
        text = Chem.MolToMolBlock(mol, kekulize=False, forceV3000=bool(groups))
        return text, list(range(len(self.atoms)))

    def _wedges(self) -> Wedges:
        wedges: Wedges = {}
        for mark in self.marks:
            options = sorted(
                (ligand in self.centres, self._in_ring(centre, ligand), degree, centre, ligand)
                for centre in mark.centres
                for ligand in self.drawn_ligands(mark, centre)
                if self.bond_type(centre, ligand) == SINGLE and (ligand, centre) not in wedges
                for degree in [len(self.neighbours[ligand])]
            )
            if options and mark.kind != PLANAR:
                option, way = divmod(self.spelling[mark], 2)
                wedges[options[option % len(options)][-2:]] = _WAYS[way]
        return wedges

    def _in_ring(self, atom: int, other: int) -> bool:
        return bool(self.layout.GetBondBetweenAtoms(atom, other).IsInRing())

    def _mol(self, wedges: Wedges) -> Mol:
        mol = Chem.RWMol()
        for element, isotope, hydrogens, charge in self.atoms:
            atom = Chem.Atom(element)
            atom.SetNoImplicit(True)
            atom.SetNumExplicitHs(hydrogens)
            atom.SetFormalCharge(charge)
            if element:
                atom.SetIsotope(isotope)
            elif isotope:
                atom.SetUnsignedProp("_MolFileRLabel", isotope)
            mol.AddAtom(atom)
        for ends, bond_type in self.bonds.items():
            mol.AddBond(*(ends[::-1] if ends[::-1] in wedges else ends), bond_type)
        mol.UpdatePropertyCache(False)
        Chem.SanitizeMol(mol, _PERCEPTION)
        for ends, way in wedges.items():
            mol.GetBondBetweenAtoms(*ends).SetBondDir(way)
        for ends in self.unstated:
            mol.GetBondBetweenAtoms(*ends).SetStereo(Chem.BondStereo.STEREOANY)
        for mark in self.marks:
            if mark.kind == PLANAR and (bond := mol.GetBondBetweenAtoms(*mark.centres)):
                first, second, is_cis = self._reference(mark)
                is_forward = bond.GetBeginAtomIdx() == mark.slots[0]
                bond.SetStereoAtoms(*((first, second) if is_forward else (second, first)))
                bond.SetStereo(Chem.BondStereo.STEREOCIS if is_cis else Chem.BondStereo.STEREOTRANS)
        return mol

    def _reference(self, mark: Mark) -> tuple[int, int, bool]:
        """An atom on each end of a double bond, and whether the two are cis."""
        near, far = (self.drawn_ligands(mark, end) for end in mark.centres)
        return max(near), max(far), near.index(max(near)) == far.index(max(far))

    def _lay_out(self) -> Any:
        """Coordinates that show each double bond's configuration, if either engine finds any."""
        for engine in (rdDepictor.Compute2DCoords, rdCoordGen.AddCoords):
            mol = Chem.Mol(self.layout)
            engine(mol)
            places = mol.GetConformer().GetPositions()
            if all([self._set_side(mark, places) for mark in self.marks if mark.kind == PLANAR]):  # noqa: C419
                break
        return places

    def _set_side(self, mark: Mark, places: Any) -> bool:
        """Flip one end of a chain that is drawn the wrong way, unless a ring forbids that."""
        (a, b), (first, second, is_cis) = mark.centres, self._reference(mark)
        along = places[b] - places[a]
        across = np.array([-along[1], along[0], 0]) / max(float(np.linalg.norm(along)), 1e-9)
        heights = (places - places[a]) @ across
        if (heights[first] * heights[second] > 0) == is_cis:
            return True
        before = self.axis(mark)[-2]
        if self._in_ring(before, b):
            return False
        side = [before, b]
        for atom in side:
            side += [o for o in self.neighbours[atom] if atom != before and o not in side]
        places[side[1:]] -= 2 * np.outer(heights[side[1:]], across)
        return True
