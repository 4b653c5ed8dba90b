"""A molecule as chemists draw it, by RDKit."""

from __future__ import annotations

import re
from collections.abc import Hashable

from graphindex import chem
from graphindex.model.graph import Graph
from graphindex.render.markup import Markup, picture

_MARGIN = 12
_NEEDLESS = re.compile(  # half of the bytes, which tells in a report of a thousand pictures
    r" class='[^']*'|fill-rule:evenodd;|;stroke-linecap:butt;stroke-linejoin:miter;stroke-opacity:1"
)


def molecule_svg(graph: Graph, fills: dict[Hashable, str] | None) -> str:
    """The molecule as its input spelled it. With ``fills``, atoms show their colour and id."""
    from rdkit import Chem, rdBase
    from rdkit.Chem import rdDepictor
    from rdkit.Chem.Draw import rdMolDraw2D

    molecule = Chem.Mol(chem.to_rdkit(graph))
    for vertex in [] if fills is None else graph.vertices:
        molecule.GetAtomWithIdx(vertex).SetIntProp("atomNote", vertex)
    with rdBase.BlockLogs():
        molecule = Chem.RemoveHs(molecule, sanitize=False)
        Chem.FastFindRings(molecule)
        if not molecule.GetNumConformers() or molecule.GetConformer().Is3D():
            rdDepictor.Compute2DCoords(molecule, useRingTemplates=True)
        rdDepictor.NormalizeDepiction(molecule, canonicalize=0)
        highlights = {
            atom.GetIdx(): tuple(channel / 255 for channel in bytes.fromhex(fill[1:]))
            for atom in molecule.GetAtoms()
            if fills
            and atom.HasProp("atomNote")
            and (fill := fills.get(atom.GetIntProp("atomNote")))
        }
        canvas = rdMolDraw2D.MolDraw2DSVG(-1, -1)  # as large as the molecule needs
        options = canvas.drawOptions()
        options.clearBackground = False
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
    body = _NEEDLESS.sub("", body)
    moved = Markup(f'<g transform="translate({_MARGIN} {_MARGIN})">{body}</g>')
    return picture(canvas.Width() + 2 * _MARGIN, canvas.Height() + 2 * _MARGIN, [moved])
