"""Molecules to try, and comparisons between readers. The tests and scripts/agreement share them."""

import csv
import gzip

import numpy as np
from rdkit import Chem, rdBase
from rdkit.Chem import AllChem

import graphindex as gi
from graphindex import chem
from graphindex.canon import scheme_named
from graphindex.chem.read.notations import read_with_rdkit
from graphindex.chem.rules.elements import SYMBOLS, VALENCES
from graphindex.errors import InputError
from graphindex.graph import Origin
from graphindex.model.molecule import GEOMETRIES, slots_of

PIECES = [
    *"CCCcccNnOoSsPpFIB*()()[]==#-+//\\\\.1122330%:@H $~b",
    *["Cl", "Br", "[H]", "[2H]", "[nH]", "[n+]", "[N+]", "[O-]", "[o+]", "[c-]", "[cH-]", "[se]"],
    *["[C@H]", "[C@@]", "[S@]", "[P@@]", "[N@]", "[S@+]", "[Fe]", "[Na]", "[H+]", "[*:1]", "[S-]"],
    *["(=O)", "([H])", "%10", "/C=C/", "/C=C\\", "=C=", "@@", "H2", "+2", "[B-]", "[P-]", "[Sn]"],
]


def key(molecule, ignore=()):
    graph = chem.from_smiles(molecule) if isinstance(molecule, str) else molecule
    return scheme_named().form(graph, ignore).key


def checked_key(text, ignore=(), atom_maps=False):
    """The key, which one call and a column must agree on."""
    one = gi.key(text, ignore, atom_maps=atom_maps)
    assert gi.keys([text, text], ignore, atom_maps=atom_maps) == [one, one]
    return one


def assert_groups(groups, ignore=(), atom_maps=False):
    keys = [{checked_key(text, ignore, atom_maps) for text in group} for group in groups]
    assert [len(found) for found in keys] == [1] * len(groups)
    assert len(set().union(*keys)) == len(groups)


def smiles_in(path):
    with (gzip.open if path.suffix == ".gz" else open)(
        path, "rt", newline="", errors="replace"
    ) as f:
        if ".csv" not in path.suffixes:
            return [line.split()[0] for line in f]
        rows = csv.DictReader(f)
        column = "smiles" if "smiles" in rows.fieldnames else "Structure_SMILES"
        return [(row[column] or "").strip() for row in rows]


def molblocks_in(path):
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", errors="replace") as file:
        return [r.partition("M  END")[0] + "M  END\n" for r in file.read().split("$$$$\n")[:-1]]


def as_written(smiles):
    """A Mol with every atom and tag of a SMILES, which RDKit's clean-up has not seen."""
    options = Chem.SmilesParserParams()
    options.sanitize = options.removeHs = False
    return Chem.MolFromSmiles(smiles, options)


def rdkit_reads(smiles):
    with rdBase.BlockLogs():
        return Chem.MolFromSmiles(smiles)


def respellings(smiles, rng, count):
    """The same molecule from other first atoms: aromatic or Kekule, some with all hydrogens."""
    if (mol := rdkit_reads(smiles)) is None:
        return []
    style = rng.random()
    mol = Chem.AddHs(mol) if style < 0.15 else mol
    if style % 0.1 < 0.04:
        Chem.Kekulize(mol, clearAromaticFlags=True)
    seed = rng.randrange(1, 2**31)
    return list(Chem.MolToRandomSmilesVect(mol, count, seed, allHsExplicit=style > 0.9))


def mutated(text, rng, pieces=PIECES):
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        start = rng.randrange(len(text) + 1)
        piece = rng.choice(pieces) if rng.random() < 0.85 else ""
        text = text[:start] + piece + text[start + rng.choice([0, 1, 1, len(piece)]) :]
    return text


def mutated_molblock(block, rng):
    """Mostly with its columns kept in place, so that it stays readable."""
    lines = block.split("\n")
    for _ in range(rng.choice([1, 1, 2, 4])):
        number = rng.randrange(3, len(lines))
        line = lines[number]
        if rng.random() < 0.1:
            line = mutated(line, rng, "0123456789 -.\nMé")
        elif line.startswith("M  V30"):
            words = line.split(" ")
            place = rng.randrange(3, len(words) + 1)
            words[place : place + 1] = [rng.choice(_V3000_WORDS)]
            line = " ".join(words)
        elif len(line) > 60:
            column, values = rng.choice(_ATOM_FIELDS)
            value = rng.choice(values)
            line = line[:column] + value + line[column + len(value) :]
        else:
            column = rng.choice([5, 8, 8, 11, 11, 11, 16])
            line = line[:column] + rng.choice("01112234468") + line[column + 1 :]
        lines[number] = line
    return "\n".join(lines)


_V3000_WORDS = [
    *"0112234CNOSPH-",
    "Fe",
    "0.5",
    "CHG=1",
    "CHG=-1",
    "MASS=2",
    "CFG=1",
    "CFG=2",
    "CFG=3",
]
_SYMBOLS = [*"CNOSPHBIDR*Q", "Cl", "Na", "Mg", "Al", "Fe", "Sn", "Se", "As", "Xe"]
_ATOM_FIELDS = [
    (31, [f"{symbol:2}" for symbol in _SYMBOLS]),
    (38, "1234567"),
    (25, [".5", ".9"]),
    *((column, "12") for column in (35, 41, 44, 50)),
]


def molfile(atoms, bonds, *lines):
    """From rows of symbol, x, y, z, and rows of tail, head, order, stereo code."""
    return "\n".join(
        [
            f"\n\n\n{len(atoms):3}{len(bonds):3}  0  0  0  0  0  0  0  0999 V2000",
            *(f"{x:10.4f}{y:10.4f}{z:10.4f} {symbol:3} 0  0  0" for symbol, x, y, z in atoms),
            *("".join(f"{field:3}" for field in bond) for bond in bonds),
            *lines,
            "M  END\n",
        ]
    )


def random_centre(rng, depth):
    """One atom with three or four ligands in any direction, on bonds with any wedges."""
    symbols = rng.sample(["F", "Cl", "Br", "I", "H"], rng.choice([3, 4]))
    atoms = [(s, *(rng.uniform(-size, size) for size in (1.5, 1.5, depth))) for s in symbols]
    atoms.append((rng.choice(["C", "C", "C", "Si", "P", "S"]), 0, 0, 0))
    bonds = [
        (
            *rng.choice([(len(atoms), ligand)] * 5 + [(ligand, len(atoms))]),
            1,
            rng.choice([0, 0, 0, 1, 6]),
        )
        for ligand in range(1, len(atoms))
    ]
    return molfile(atoms, bonds)


def random_complex(rng):
    """Any atom, with any charge, radical, isotope and stated valence, among ligands and metals."""
    symbols = [rng.choice(SYMBOLS[1:] if rng.random() < 0.3 else [*VALENCES])]
    ligands = [*"CCCCNOOFHS", "Cl", "Fe", "Na", "Sn", "Al", "Ge", "Sb", "Be", "Po", "Te"]
    symbols += rng.choices(ligands, k=rng.choice([0, 1, 2, 2, 3, 3, 4, 4, 5, 6, 7]))
    size = rng.choice([0, 1.5])  # no coordinates, or a drawing
    atoms = [(s, size * np.cos(n), size * np.sin(n), 0) for n, s in enumerate(symbols[1:])]
    bonds = [
        (1, ligand, rng.choice([1] * 9 + [2, 2, 3]), rng.choice([0] * 20 + [1, 3, 4, 6]))
        for ligand in range(2, len(symbols) + 1)
    ]
    lines = [
        f"M  {name}  1{rng.choice([1, 1, len(symbols)]):4}{rng.choice(values):4}"
        for name, values in [("CHG", range(-3, 5)), ("RAD", range(4)), ("ISO", [2, 13, 80])]
        if rng.random() < 0.3
    ]
    rng.shuffle(lines)
    difference, *fields = (
        rng.choice(values) if rng.random() < 0.2 else 0
        for values in (range(-3, 5), range(8), range(4), [0], [0], [*range(8), 15])
    )
    written = f"{difference:2}" + "".join(f"{field:3}" for field in fields)
    return molfile([(symbols[0], 0, 0, 0), *atoms], bonds, *lines).replace(
        " 0  0  0\n", written + "\n", 1
    )


def rows(graph):
    """All that a molecule's Graph holds, in a form that the order of its bonds does not touch."""
    marks = [(*m[:2], GEOMETRIES[m[0]].least_rotation(slots_of(m))) for m in graph.marks.tolist()]
    return graph.vertices, graph.atoms.tolist(), sorted(np.sort(graph.ends).tolist()), sorted(marks)


def rows_or_none(read, source):
    try:
        return rows(read(source))
    except InputError:
        return None


def smiles_disagreements(texts):
    """The texts on which the compiled reader and RDKit differ, and how many it left to RDKit.

    Equal rows, atom for atom, are a stronger claim than equal keys.
    """
    packed = chem.pack_smiles([text.encode() for text in texts])
    differing = [
        text
        for index, text in enumerate(texts)
        if packed.present[index]
        and rows(packed.graph(index)) != rows_or_none(read_with_rdkit, Origin("smiles", text))
    ]
    return differing, len(texts) - int(packed.present.sum())


def molblock_disagreements(blocks):
    """The molfiles that are read otherwise in a pack, or one at a time, than by RDKit alone."""
    packed = chem.pack_molblocks([block.encode() for block in blocks])
    differing = []
    for index, block in enumerate(blocks):
        expected = rows_or_none(read_with_rdkit, Origin("molblock", block))
        in_pack = rows(packed.graph(index)) if packed.present[index] else expected
        if not expected == in_pack == rows_or_none(chem.from_molblock, block):
            differing.append(block)
    return differing


def flat_files(mol):
    return {"V2000": Chem.MolToMolBlock(mol), "V3000": Chem.MolToV3KMolBlock(mol)}


def is_fully_specified(mol):
    found = Chem.FindPotentialStereo(Chem.Mol(mol))
    return all(each.specified == Chem.StereoSpecified.Specified for each in found)


def solid_file(mol):
    """A molfile of one conformer, or None if RDKit finds none."""
    mol = Chem.AddHs(mol)
    with rdBase.BlockLogs():
        found = AllChem.EmbedMolecule(mol, randomSeed=1, maxAttempts=3) == 0
    return Chem.MolToMolBlock(mol) if found else None


def cause_of_difference(smiles, block):
    """Why a molfile has another key than its SMILES; None if it has not."""
    written, drawn = chem.from_smiles(smiles), chem.from_molblock(block)
    if key(written) == key(drawn):
        return None
    if key(written, "stereo") != key(drawn, "stereo"):
        return "UNEXPLAINED: the atoms differ"
    # The file's atoms are in the order of the SMILES, so marks can be compared by their centres.
    ours, theirs = _marks_by_centre(written), _marks_by_centre(drawn)
    if any(ours[centres] != theirs.get(centres) for centres in ours):
        if Chem.MolToSmiles(Chem.MolFromMolBlock(block)) != smiles:
            return "the file does not show a configuration of the SMILES, by RDKit's reading too"
        return "UNEXPLAINED: a mark is lost"
    kinds = {"double bond" if len(centres) == 2 else "centre" for centres in theirs.keys() - ours}
    return f"the file states a {' and a '.join(sorted(kinds))} that the SMILES leaves open"


def _marks_by_centre(graph):
    marks = {}
    for mark in graph.marks.tolist():
        geometry = GEOMETRIES[mark[0]]
        slots = tuple(graph.vertices[s] if s >= 0 else s for s in slots_of(mark))
        marks[frozenset(slots[: geometry.centres])] = geometry.least_rotation(slots)
    return marks
