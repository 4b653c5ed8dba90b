"""Each way in gives the same molecule, or a clear refusal."""

import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import molecule_samples as samples
import numpy as np
import pytest
from molecule_samples import key, molfile
from rdkit import Chem
from rdkit.Chem import AllChem

from graphindex import chem
from graphindex.errors import InputError
from graphindex.model._columns import FIRST_SLOT

SEEDS = r"""
C[S@]1CCCO1 C[S@](=O)CC c1ccccc1 c1cc[nH]c1 O=c1cc[nH]cc1 C/C=C/C=C\C C1=C/C=C\C=C/C=C\1 *C=*
C[C@H]1CC[N@]1C CN(=O)=O F[P-](F)(F)(F)(F)F c1ccc2ncccc2c1 c1ccsc1-c1ccco1 C/1=C/CCCCCC1 O=I(=O)O
C[N+](C)(C)[Fe] C/C=C=C=C/C C/C=N(=O)C [H]/N=C/C c1cc[n+]([O-])cc1 [C@]12(F)CC1O2 c1cc2cccccc2c1
c1c[Fe]2c(ccc[O-]2)nc1 c1c[Sn]2c(ccc[S-]2)nc1
""".split()  # noqa: SIM905
CHIRAL = ["C[C@H](N)C(=O)O", "C/C=C/[C@@H](O)/C=C\\F", "C[S@](=O)CC", "C[P@](CC)c1ccccc1"]


def with_substituent(symbol, *lines, order=1):
    return molfile([("O", 0, 0, 0), (symbol, 1, 0, 0)], [(1, 2, order, 0)], *lines)


def contracted(label):
    return "M  STY  1   1 SUP", "M  SAL   1  1   2", f"M  SMT   1 {label}"


def test_compiled_reader_agrees_with_rdkit_on_mutations():
    rng = random.Random(1)
    texts = sorted({samples.mutated(rng.choice(SEEDS), rng).strip() for _ in range(40_000)})
    differing, left = samples.smiles_disagreements(texts)
    assert differing == []
    assert len(texts) - left > 2_000


def test_rejects_what_rdkit_rejects_in_one_line_and_prints_nothing(capfd):
    rng = random.Random(2)
    for _ in range(4_000):
        text = samples.mutated(rng.choice(SEEDS), rng, [*samples.PIECES[:40], "é", "\0", " |"])
        try:
            chem.from_smiles(text)
        except InputError as error:
            assert "\n" not in str(error)
            is_our_own = any(word in str(error) for word in ("cannot hold", "mark", "no atoms"))
            assert is_our_own or samples.rdkit_reads(text.strip()) is None
        else:
            assert samples.rdkit_reads(text.strip()) is not None
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
def test_compiled_reader_agrees_with_rdkit_on_real_molecules(data):
    rng = random.Random(3)
    names = ["HIV.csv.gz", "chembl_20_chiral.smi.gz", "znp.50k.smi.gz"]
    texts = [text for name in names for text in samples.smiles_in(data / "molecules" / name)]
    assert chem.pack_smiles([text.encode() for text in texts]).present.mean() > 0.999
    texts = rng.sample(texts, 600)
    texts += [each for text in texts[:200] for each in samples.respellings(text, rng, 3)]
    assert samples.smiles_disagreements(texts)[0] == []


@pytest.mark.slow
def test_compiled_molfile_reader_agrees_with_rdkit_on_mutations(capfd):
    rng = random.Random(4)
    mols = [Chem.MolFromSmiles(text) for text in [*CHIRAL, "[13CH3][N+](=O)[O-]", "c1ccccc1"]]
    blocks = [*map(Chem.MolToMolBlock, mols), *map(samples.solid_file, mols)]
    blocks += [Chem.MolToV3KMolBlock(Chem.MolFromMolBlock(b, removeHs=False)) for b in blocks]
    blocks += [samples.mutated_molblock(rng.choice(blocks), rng) for _ in range(2_500)]
    assert samples.molblock_disagreements(blocks) == []
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
@pytest.mark.parametrize("depth", [0, 1.5])
def test_compiled_molfile_reader_agrees_with_rdkit_on_any_shape_of_centre(depth):
    rng = random.Random(5)
    blocks = [samples.random_centre(rng, depth) for _ in range(1_500)]
    assert samples.molblock_disagreements(blocks) == []


def test_a_pack_holds_lines_with_names_and_leaves_extensions():
    lines = [b"CCO ethanol", b"", b"C[C@H](N)O |&1:1|", b"[Na+].[Cl-]\tsalt", b"C" * 5_000]
    packed = chem.pack_smiles(lines)
    assert packed.present.tolist() == [1, 0, 0, 1, 1]
    assert np.diff(packed.vertex_starts).tolist() == [3, 0, 0, 2, 5_000]
    assert len(chem.pack_smiles([])) == 0


def test_huge_molecules_need_no_recursion():
    assert len(chem.from_smiles("C(" * 200_000 + "C" + ")" * 200_000).ends) == 200_000
    assert len(chem.from_smiles("c1" + "c" * 200_000 + "c1").ends) == 200_002


def test_threads_do_not_share_a_workspace():
    texts = [*SEEDS, "C[C@H](N)O |&1:1|"] * 20
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(samples.rows_or_none, [chem.from_smiles] * len(texts), texts))
    assert found == [samples.rows_or_none(chem.from_smiles, text) for text in texts]


def test_an_everyday_smiles_does_not_import_rdkit():
    code = (
        "import sys, graphindex as gi; gi.Graph.from_smiles('C/C=C/c1ccccc1'); print(*sys.modules)"
    )
    assert b"rdkit" not in subprocess.check_output([sys.executable, "-c", code])


@pytest.mark.parametrize("legacy", [True, False])
@pytest.mark.parametrize("text", CHIRAL)
def test_every_notation_gives_one_key(text, legacy):
    before = Chem.GetUseLegacyStereoPerception()
    Chem.SetUseLegacyStereoPerception(legacy)
    try:
        mol = Chem.MolFromSmiles(text)
        blocks = [*samples.flat_files(mol).values(), samples.solid_file(mol)]
        graphs = [*map(chem.from_molblock, blocks), chem.from_inchi(Chem.MolToInchi(mol))]
        graphs += [chem.from_rdkit(mol), chem.from_rdkit(Chem.AddHs(mol))]
    finally:
        Chem.SetUseLegacyStereoPerception(before)
    for graph in graphs:
        assert key(graph) == key(text)
        notation, source = graph.origin
        assert samples.rows(chem.NOTATIONS[notation](source)) == samples.rows(graph)


@pytest.mark.parametrize("model", ["AROMATICITY_RDKIT", "AROMATICITY_MDL", "AROMATICITY_SIMPLE"])
def test_the_aromaticity_model_does_not_matter_and_the_mol_is_untouched(model):
    text = "O=C1C=CNC=C1/C=C/C1=CC2=CC=CC=CC2=C1"
    mol = Chem.MolFromSmiles(text)
    Chem.Kekulize(mol, clearAromaticFlags=True)
    Chem.SetAromaticity(mol, getattr(Chem, model))
    before = mol.ToBinary(Chem.PropertyPickleOptions.AllProps)
    assert key(chem.from_rdkit(mol)) == key(text)
    assert mol.ToBinary(Chem.PropertyPickleOptions.AllProps) == before


def test_molfiles_of_chembl_have_the_key_of_their_smiles(data):
    texts = samples.smiles_in(data / "molecules/chembl_20_chiral.smi.gz")
    solids = 0
    for smiles in map(Chem.CanonSmiles, texts[::50]):
        mol = Chem.MolFromSmiles(smiles)
        blocks = list(samples.flat_files(mol).values())
        if mol.GetNumAtoms() < 22 and samples.is_fully_specified(mol):
            blocks.append(samples.solid_file(mol))
            solids += 1
        for block in filter(None, blocks):
            assert "UNEXPLAINED" not in (samples.cause_of_difference(smiles, block) or "")
    assert solids > 10


@pytest.mark.parametrize(
    ("last", "codes", "smiles"),
    [
        ((3, 1, 0), (0, 0), "C/C=C\\F"),
        ((3, -1, 0), (0, 0), "C/C=C/F"),
        ((3, 0, 0), (0, 0), "CC=CF"),  # in line
        ((3, 1, 0), (3, 0), "CC=CF"),  # crossed
        ((3, 1, 0), (0, 4), "CC=CF"),  # wavy
    ],
)
def test_drawn_double_bond(last, codes, smiles):
    atoms = [("C", 0, 1, 0), ("C", 1, 0, 0), ("C", 2, 0, 0), ("F", *last)]
    block = molfile(atoms, [(1, 2, 1, 0), (2, 3, 2, codes[0]), (3, 4, 1, codes[1])])
    assert key(chem.from_molblock(block)) == key(smiles)


def test_an_allene_turns_like_the_centre_that_it_stretches():
    """With its ligands where a centre's are, the allene has that centre's @ or @@."""
    places = [(-1, 0, 1), (-1, 0, -1), (1, 1, 0), (1, -1, 0)]
    ligands = [
        (symbol, *place) for symbol, place in zip(["N", "Br", "O", "F"], places, strict=True)
    ]
    centre = molfile([*ligands, ("C", 0, 0, 0)], [(5, ligand, 1, 0) for ligand in (1, 2, 3, 4)])
    assert key(chem.from_molblock(centre)) == key("N[C@@](Br)(O)F")

    def allene(ligands, wedge):
        bonds = [
            (5, 1, 1, wedge),
            (5, 2, 1, 0),
            (7, 3, 1, 0),
            (7, 4, 1, 0),
            (5, 6, 2, 0),
            (6, 7, 2, 0),
        ]
        return molfile([*ligands, *(("C", x, 0, 0) for x in (-0.5, 0, 0.5))], bonds)

    flat = [("N", -1, 1, 0), ("Br", -1, -1, 0), *ligands[2:]]
    for block, mark in [
        (allene(ligands, 0), "@@"),
        (allene(flat, 1), "@@"),
        (allene(flat, 6), "@"),
    ]:
        assert key(chem.from_molblock(block)) == key(f"NC(Br)=[C{mark}]=C(O)F")
    assert key(chem.from_molblock(allene(flat, 0))) == key("NC(Br)=C=C(O)F")
    assert key(chem.from_rdkit(Chem.MolFromMolBlock(allene(flat, 6)))) == key("NC(Br)=[C@]=C(O)F")


@pytest.mark.parametrize("way", "UD")
def test_an_atropisomers_mark_matches_its_conformer(way):
    text = f"Cc1cccc(F)c1-c1c(C)cccc1Cl |w{way}:7.7|"
    mol = Chem.MolFromSmiles(text)
    for block in samples.flat_files(mol).values():
        assert key(chem.from_molblock(block)) == key(text)
    mol = Chem.AddHs(mol)
    AllChem.EmbedMolecule(mol, randomSeed=1)
    graph = chem.from_molblock(Chem.MolToMolBlock(mol))
    (mark,) = graph.marks.tolist()
    ligands = mol.GetConformer().GetPositions()[graph.ids[mark[FIRST_SLOT + 2 : FIRST_SLOT + 6]]]
    assert np.linalg.det(ligands[1:] - ligands[0]) < 0  # anticlockwise


@pytest.mark.parametrize("text", ["Cl[Pt@SP1](Cl)(F)Br", "F[P@TB5](Cl)(Br)(I)C"])
def test_a_conformer_states_a_centre_that_is_not_tetrahedral(text):
    assert key(chem.from_molblock(samples.solid_file(Chem.MolFromSmiles(text)))) == key(text)


@pytest.mark.parametrize("text", ["c1ccc2c(c1)CN1CN2Cc2ccccc21", "CP(CC)c1ccccc1"])
def test_mirrored_conformers_of_a_lone_pair_centre_differ(text):
    mol = Chem.MolFromMolBlock(samples.solid_file(Chem.MolFromSmiles(text)), False, False)
    blocks = [Chem.MolToMolBlock(mol, includeStereo=False)]
    mol.GetConformer().SetPositions(-mol.GetConformer().GetPositions())
    blocks.append(Chem.MolToMolBlock(mol, includeStereo=False))
    assert len({key(text), *(key(chem.from_molblock(block)) for block in blocks)}) == 3


def test_tags_set_on_a_mol_win_over_its_wavy_drawing():
    atoms = [("C", 0, 1, 0), ("C", 1, 0, 0), ("C", 2, 0, 0), ("C", 3, 1, 0)]
    atoms += [("O", 3, 2, 0), ("F", 4, 0, 0)]
    block = molfile(atoms, [(1, 2, 1, 0), (2, 3, 2, 3), (3, 4, 1, 0), (4, 5, 1, 4), (4, 6, 1, 0)])
    assert key(chem.from_molblock(block)) == key("CC=CC(O)F")
    mol = Chem.MolFromMolBlock(block)
    assert key(chem.from_rdkit(mol)) == key("CC=CC(O)F")
    mol.GetAtomWithIdx(3).SetChiralTag(Chem.ChiralType.CHI_TETRAHEDRAL_CW)
    mol.GetBondWithIdx(1).SetStereoAtoms(0, 3)
    mol.GetBondWithIdx(1).SetStereo(Chem.BondStereo.STEREOTRANS)
    assert key(chem.from_rdkit(mol)) == key("C/C=C/[C@@H](O)F")


def test_an_octahedron_in_space_turns_as_smiles_says():
    """@OH1: seen from the first ligand the next four run anticlockwise, and the last is behind."""
    places = [(0, 0, 2), (2, 0, 0), (0, 2, 0), (-2, 0, 0), (0, -2, 0), (0, 0, -2), (0, 0, 0)]
    atoms = [(s, *p) for s, p in zip(["F", "Cl", "Br", "I", "O", "S", "Co"], places, strict=True)]
    block = molfile(atoms, [(7, ligand, 1, 0) for ligand in range(1, 7)])
    assert key(chem.from_molblock(block)) == key("F[Co@OH1](Cl)(Br)(I)(O)S")


def test_a_molfile_without_coordinates_is_read_by_its_parities():
    atoms = [(symbol, 0, 0, 0) for symbol in ("N", "C", "O", "F", "Cl")]
    block = molfile(atoms, [(2, ligand, 1, 0) for ligand in (1, 3, 4, 5)])
    # Parity 1: with the last ligand at the back, the others run clockwise.
    for parity, mark in (("1", "@@"), ("2", "@")):
        marked = block.replace("C   0  0  0", f"C   0  0  {parity}")
        assert key(chem.from_molblock(marked)) == key(f"N[C{mark}](O)(F)Cl")


@pytest.mark.parametrize("write", [Chem.MolToMolBlock, Chem.MolToV3KMolBlock])
@pytest.mark.parametrize(
    "text", ["CC[C@H](N)C(=O)O", "NS(=O)(=O)c1ccccc1", "COP(=O)(O)OC/C=C/C", "C[S@](=O)C(C)C"]
)
def test_a_drawing_with_stray_heights_or_a_3d_header_is_still_a_drawing(text, write):
    block = write(Chem.MolFromSmiles(text))
    heights = iter(np.linspace(1, 1.05, 30))
    lifted = re.sub(r"(?m)^(.{20})    0\.0000", lambda x: f"{x[1]}{next(heights):10.4f}", block)
    lifted = re.sub(r"(?m)^(M  V30 \d+ [A-Z] \S+ \S+) 0\.0+", r"\1 1.5", lifted)
    assert lifted != block
    for each in (lifted, block.replace("2D", "3D")):
        assert key(chem.from_molblock(each)) == key(text)


def test_a_flat_counter_ion_beside_a_conformer():
    solid = Chem.MolFromMolBlock(samples.solid_file(Chem.MolFromSmiles(CHIRAL[0])), removeHs=False)

    def beside(text):
        flat = Chem.MolFromMolBlock(Chem.MolToMolBlock(Chem.MolFromSmiles(text)))
        return Chem.MolToMolBlock(Chem.CombineMols(solid, flat))

    assert key(chem.from_molblock(beside("CS(=O)(=O)O"))) == key(f"{CHIRAL[0]}.CS(=O)(=O)O")
    wedged = re.sub(r"(?m)^( 15 16  1)  0", r"\1  1", beside("CC(O)F"))
    with pytest.raises(InputError, match="atom 14 is drawn flat with a wedge"):
        chem.from_molblock(wedged)


@pytest.mark.parametrize("wedge", [1, 6])
@pytest.mark.parametrize(("symbol", "like", "ligands"), [("Se", "S", 3), ("As", "P", 4)])
def test_a_wedge_beside_a_double_bond_counts_on_heavier_atoms_too(symbol, like, ligands, wedge):
    around = [("C", 1.3, 0.75, 0), ("O", -1.3, 0.75, 0), ("N", 0.5, -1.4, 0), ("F", -0.5, -1.4, 0)]
    bonds = [(1, 2, 1, wedge), (1, 3, 2, 0), (1, 4, 1, 0), (1, 5, 1, 0)][:ligands]
    block = molfile([("X", 0, 0, 0), *around[:ligands]], bonds)
    smiles = Chem.MolToSmiles(Chem.MolFromMolBlock(block.replace("X ", f"{like} ")))
    smiles = smiles.replace(like, symbol)
    assert "@" in smiles
    assert key(chem.from_molblock(block.replace("X ", symbol))) == key(smiles)
    assert key(chem.from_molblock(chem.to_molblock(chem.from_smiles(smiles)))) == key(smiles)


@pytest.mark.parametrize("labels", ["N1;4a;*;;OH", "N;CA;CB;CG;OD1", "H2N;;CH2;;", ";a;;C:3;"])
def test_labels_that_only_name_atoms_are_ignored(labels):
    assert key(f"NCCCO |${labels}$|") == key("NCCCO")


def test_stereo_groups_of_real_molfiles(data):
    blocks = [(data / f"formats/two_centers_{kind}.mol").read_text() for kind in ("and", "or")]
    keys = [key(chem.from_molblock(block)) for block in blocks]
    assert keys == [key(Chem.MolToCXSmiles(Chem.MolFromMolBlock(block))) for block in blocks]
    assert keys[0] != keys[1]


@pytest.mark.parametrize(
    ("block", "smiles"),
    [
        (with_substituent("R#", "M  RGP  1   2   3"), "O[3*]"),
        (with_substituent("R3"), "O[3*]"),
        (with_substituent("R"), "O*"),
        (with_substituent("*"), "O*"),
        (with_substituent("D"), "O[2H]"),
        (with_substituent("C", "M  RAD  1   2   2"), "O[CH2]"),
        (with_substituent("C").replace("C   0  0", "C   0  4"), "O[CH2]"),
        (with_substituent("C", *contracted("Me")), "OC"),
        (with_substituent("*", *contracted("R2")), "O[2*]"),
        (with_substituent("C").replace("\n", "\r\n"), "OC"),
    ],
)
def test_molfile_atoms(block, smiles):
    assert key(chem.from_molblock(block)) == key(smiles)


@pytest.mark.parametrize(
    ("read", "source", "cause"),
    [
        (chem.from_smiles, "", "no atoms"),
        (chem.from_smiles, "C1CC", "never closed"),
        (chem.from_smiles, "CC(C", "unbalanced"),
        (chem.from_smiles, "CCé", "cannot hold"),
        (chem.from_smiles, "CC |oops", "CXSMILES"),
        (chem.from_smiles, "C(C)(C)(C)(C)C", "valence"),
        (chem.from_smiles, "c1cccc1", "kekulize"),
        (chem.from_smiles, "C~C", "query"),
        (chem.from_smiles, "*C |$Q_e;$|", "query"),
        (chem.from_smiles, "*C |$Ph;$|", "'Ph'"),
        (chem.from_smiles, "*CC* |Sg:n:1,2::ht|", "polymer"),
        (chem.from_smiles, "OC1CC1 |LN:2:1.3|", "link node"),
        (chem.from_smiles, "C*.c1ccncc1 |m:1:2.3|", "query|set of atoms"),
        (chem.from_smiles, "F[Co@](F)(Cl)(Cl)(Br)Br", "does not fit"),
        (chem.from_smiles, "F[Pt@SP1](F)(Cl)(Cl)Br", "does not fit"),
        (chem.from_smiles, None, "text"),
        (chem.from_molblock, "nonsense", "cannot parse"),
        (chem.from_molblock, molfile([], []), "no atoms"),
        (chem.from_molblock, with_substituent("A"), "query"),
        (chem.from_molblock, with_substituent("L", "M  ALS   2  2 F C   N   "), "query"),
        (chem.from_molblock, with_substituent("C", order=8), "query"),
        (chem.from_molblock, with_substituent("C", "A    2", "Boc"), "'Boc'"),
        (chem.from_molblock, with_substituent("N", "A    2", "NHBoc"), "'NHBoc'"),
        (chem.from_molblock, with_substituent("C", *contracted("Boc")), "'Boc'"),
        (chem.from_molblock, with_substituent("*", *contracted("PEG")), "'PEG'"),
        (chem.from_molblock, with_substituent("C", "M  APO  1   2   1"), "attachment point"),
        (chem.from_smiles, "OC |$;Boc$|", "'Boc'"),
        (chem.from_smiles, "CCC |$;SO2;$|", "'SO2'"),
        (chem.from_inchi, "InChI=1S/C2H6O/c1-2-3", "another formula"),
        (chem.from_molblock, with_substituent("Pol"), "'Pol'"),
        (chem.from_inchi, "InChI=1S/nonsense", "cannot parse"),
        (chem.from_inchi, "InChI=1S/C5H8/c1-3-5-4-2/h3-4H,1-2H3/t5-/m0/s1", "loses"),
        (chem.from_inchi, "InChI=1/C4H10O/c1-3-4(2)5/h4-5H,3H2,1-2H3/t4-/s3", "racemic"),
        (chem.from_rdkit, None, "NoneType"),
        (chem.from_rdkit, Chem.MolFromSmarts("[C,N]"), "query"),
        (chem.from_rdkit, samples.as_written("CC=[C@]=CC"), "give the SMILES"),
        (chem.from_rdkit, Chem.MolFromSmiles("OC1CC1 |LN:2:1.3|"), "link node"),
        (chem.from_rdkit, Chem.MolFromSmiles("*CC* |Sg:n:1,2::ht|"), "polymer"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(read, source, cause, capfd):
    with pytest.raises(InputError, match=cause):
        read(source)
    assert capfd.readouterr() == ("", "")
