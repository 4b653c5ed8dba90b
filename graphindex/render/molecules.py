"""A molecule or a reaction as chemists draw it, by RDKit."""

from __future__ import annotations

import re
from collections.abc import Hashable
from itertools import combinations
from typing import Any

import numpy as np

from graphindex import canon, chem
from graphindex.model._columns import HYDROGEN, KIND, LONE_PAIR, TETRAHEDRAL
from graphindex.model.graph import Graph
from graphindex.model.molecule import GEOMETRIES, Slots, slots_of
from graphindex.model.reaction import ROLE_NAMES
from graphindex.render.markup import Markup, picture
from graphindex.render.reactions import Figure, reaction_svg

_MARGIN = 12
_NEEDLESS = re.compile(  # half of the bytes, which matters in a report of a thousand pictures
    r" class='[^']*'|fill-rule:evenodd;|;stroke-linecap:butt;stroke-linejoin:miter;stroke-opacity:1"
)


def drawn_molecule(graph: Graph, numbered: bool = False) -> Any:
    """The RDKit Mol that is drawn: flat, with its wedges chosen, and only stereo that counts."""
    from rdkit import Chem, rdBase
    from rdkit.Chem import rdDepictor
    from rdkit.Chem.Draw import rdMolDraw2D

    molecule = Chem.Mol(chem.to_rdkit(graph))
    for vertex in graph.vertices if numbered else ():
        molecule.GetAtomWithIdx(vertex).SetIntProp("atomNote", vertex)
    with rdBase.BlockLogs():
        Chem.KekulizeIfPossible(molecule, clearAromaticFlags=True)
        _restore_single_bonds(molecule, graph)
        molecule.UpdatePropertyCache(False)
        _keep_marked_stereo(molecule, graph)
        options = Chem.RemoveHsParameters()
        options.updateExplicitCount = True  # or NH2 would be drawn as N
        molecule = Chem.RemoveHs(molecule, options, sanitize=False)
        molecule.UpdatePropertyCache(False)
        Chem.GetSymmSSSR(molecule)
        if not _has_layout(molecule):
            rdDepictor.Compute2DCoords(molecule, useRingTemplates=True)
        molecule = rdMolDraw2D.PrepareMolForDrawing(molecule)
        rdDepictor.NormalizeDepiction(molecule, canonicalize=0)
    return molecule


def _has_layout(molecule: Any) -> bool:
    """A molfile may be 3D, or have all its atoms at one point."""
    if not molecule.GetNumConformers() or molecule.GetConformer().Is3D():
        return False
    return bool(np.ptp(molecule.GetConformer().GetPositions(), axis=0).any())


def _restore_single_bonds(molecule: Any, graph: Graph) -> None:
    """Sanitizing makes some bonds to a metal dative, and an arrow cannot be a wedge."""
    from rdkit import Chem

    from graphindex.chem.read.rdkit_parsers import parse

    dative = [bond for bond in molecule.GetBonds() if bond.GetBondType() == Chem.BondType.DATIVE]
    written = parse(graph.origin) if dative and graph.origin else molecule
    for bond in dative:
        if written.GetBondWithIdx(bond.GetIdx()).GetBondType() == Chem.BondType.SINGLE:
            for atom in bond.GetBeginAtom(), bond.GetEndAtom():
                atom.SetNumExplicitHs(atom.GetTotalNumHs())
                atom.SetNoImplicit(True)
            bond.SetBondType(Chem.BondType.SINGLE)


def _keep_marked_stereo(molecule: Any, graph: Graph) -> None:
    """From 3D coordinates RDKit tags even a CH2. A double bond without stereo is drawn crossed."""
    from rdkit import Chem

    ids, marks = graph.vertices, canon.scheme_named().without_silent_marks(graph).marks.tolist()
    centres = {ids[at] for row in marks for at in slots_of(row)[: GEOMETRIES[row[KIND]].centres]}
    for atom in molecule.GetAtoms():
        if atom.GetIdx() not in centres:
            atom.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
    for row in marks:
        atom = molecule.GetAtomWithIdx(ids[slots_of(row)[0]])
        if row[KIND] == TETRAHEDRAL and atom.GetChiralTag() == Chem.ChiralType.CHI_UNSPECIFIED:
            atom.SetChiralTag(_tag(atom, slots_of(row)[1:], ids))  # from a molfile's parity
    for found in Chem.FindPotentialStereo(Chem.Mol(molecule)):
        if found.type == Chem.StereoType.Bond_Double:
            bond = molecule.GetBondWithIdx(found.centeredOn)
            if not {bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()} <= centres:
                bond.SetStereo(Chem.BondStereo.STEREOANY)
                bond.SetBondDir(Chem.BondDir.EITHERDOUBLE)


def _tag(atom: Any, ligands: Slots, ids: list[Any]) -> Any:
    """RDKit's tag refers to the atom's bonds in order, and then to what has no bond."""
    from rdkit import Chem

    order = [bond.GetOtherAtomIdx(atom.GetIdx()) for bond in atom.GetBonds()]
    order = [ids.index(one) if one in ids else HYDROGEN for one in order] + [HYDROGEN, LONE_PAIR]
    swaps = sum(order.index(a) > order.index(b) for a, b in combinations(ligands, 2))
    return Chem.ChiralType.CHI_TETRAHEDRAL_CW if swaps % 2 else Chem.ChiralType.CHI_TETRAHEDRAL_CCW


def molecule_svg(graph: Graph, fills: dict[Hashable, str] | None) -> str:
    """A molecule or reaction as it was spelled. With ``fills``, atoms show their colour and id."""
    if graph.is_reaction:
        return reaction_svg(_components_by_role(graph, fills))
    figure = _figure(drawn_molecule(graph, numbered=fills is not None), fills)
    moved = figure.at(_MARGIN, _MARGIN)
    return picture(figure.width + 2 * _MARGIN, figure.height + 2 * _MARGIN, [moved])


def _components_by_role(reaction: Graph, fills: dict[Hashable, str] | None) -> list[list[Figure]]:
    """Map numbers are shown only where they count."""
    from rdkit import Chem
    from rdkit.Chem import rdDepictor

    from graphindex.chem.write.reactions import as_mixture

    mixture, roles, maps = as_mixture(reaction)
    whole = drawn_molecule(mixture, numbered=True)
    figures: list[list[Figure]] = [[] for _ in ROLE_NAMES]
    for component in Chem.GetMolFrags(whole, asMols=True, sanitizeFrags=False):
        for atom in (atom for atom in component.GetAtoms() if atom.HasProp("atomNote")):
            vertex = atom.GetIntProp("atomNote")
            atom.SetAtomMapNum(maps[vertex])
            if fills is None:
                atom.ClearProp("atomNote")
        Chem.GetSymmSSSR(component)
        rdDepictor.NormalizeDepiction(component, canonicalize=0)
        figures[roles[vertex]].append(_figure(component, fills))
    return figures


def _figure(molecule: Any, fills: dict[Hashable, str] | None) -> Figure:
    from rdkit import rdBase
    from rdkit.Chem.Draw import rdMolDraw2D

    with rdBase.BlockLogs():
        highlights = {
            atom.GetIdx(): tuple(channel / 255 for channel in bytes.fromhex(fill[1:]))
            for atom in molecule.GetAtoms()
            if fills
            and atom.HasProp("atomNote")
            and (fill := fills.get(atom.GetIntProp("atomNote")))
        }
        canvas = rdMolDraw2D.MolDraw2DSVG(-1, -1)  # as large as the molecule needs
        options = canvas.drawOptions()
        options.clearBackground = options.prepareMolsBeforeDrawing = False
        options.scalingFactor = 20 if fills is None else 32
        options.bondLineWidth = 1.6
        options.highlightRadius = 0.42
        options.atomHighlightsAreCircles = True
        options.setAtomNoteColour((0.2, 0.24, 0.32))
        options.annotationFontScale = 0.6
        if fills is not None:
            options.useBWAtomPalette()
        canvas.DrawMolecule(
            molecule,
            highlightAtoms=[*highlights],
            highlightAtomColors=highlights,
            highlightBonds=[],
        )
        canvas.FinishDrawing()
    body = canvas.GetDrawingText().partition("<!-- END OF HEADER -->")[2].removesuffix("</svg>\n")
    return Figure(canvas.Width(), canvas.Height(), Markup(_NEEDLESS.sub("", body)))
