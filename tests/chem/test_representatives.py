"""One SMILES for each key: ``parent_smiles`` and ``canonical_smiles``."""

import os
import random

import pytest
from molecule_samples import molblocks_in, rdkit_reads, respellings, smiles_in

from graphindex import canon, chem
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack
from graphindex.representatives import canonical_smiles, parent_smiles

SCHEME = canon.scheme_named()
STEP = int(os.environ.get("GRAPHINDEX_STEP", "25"))  # 1 takes every molecule, and twenty minutes
WRITERS = [(parent_smiles, "parent"), (canonical_smiles, "")]
PARENTS = {
    "CC(=O)Oc1ccccc1C(=O)O": ["CC(=O)OC1=CC=CC=C1C(=O)O[Na]", "[K+].[O-]C(=O)c1ccccc1OC(C)=O.O"],
    "C[C@H](N)C(=O)O": ["C[C@H]([NH3+])C([O-])=O", "Cl.N[C@@H](C)C(O)=O"],
    "C/C=C/CN": ["[NH3+]C/C=C/C.[Br-]"],
    "O=[N+]([O-])c1ccc(O)cc1": ["O=N(=O)c1ccc([O-])cc1", "O=C1C=CC(C=C1)=[N+]([O-])[O-]"],
    "[O-][n+]1ccccc1": ["O=N1=CC=CC=C1"],
    "C[N+](C)(C)[O-]": ["C[N+](C)(C)O.[Cl-]"],
    "[C-]#[N+]C": ["CN=[C]"],
    "CN=[N+]=[N-]": ["C[N-][N+]#N"],
    "O=S=O": ["O=[S+][O-]"],
    "C[S@](=O)c1ccccc1": ["C[S@+]([O-])c1ccccc1"],
    "C[N+](C)(C)CC(=O)O": ["C[N+](C)(C)CC(=O)[O-]"],
    "C[n+]1ccc(-c2cc[n+](C)cc2)cc1": ["[Cl-].[Cl-].C[N+]1=CC=C(C=C1)C1=CC=[N+](C)C=C1"],
    "CN(C)c1cc[n+](C)cc1": ["CN1C=CC(=[N+](C)C)C=C1.[I-]"],
    "CC1(C)CCCC(C)(C)N1[O]": ["CC1(C)CCCC(C)(C)[N+]1[O-]"],
    "[Cu+2].[O-2]": ["[Cu+2].[OH-]"],
    "[Na+].[OH-]": ["O[Na]"],
}
UNUSUAL = [
    "CC(=O)I(=O)(=O)=O",
    *["CC=[C@]=CC", "C/C=C=C=C/C", "Cl[Pt@SP1](Cl)([NH3])[NH3]", "C[C@H](O)CC |&1:1|", "[H+]"],
    *["C[C@H]1CC[C@@H](C)CC1", "[H]/N=C(C)/CC", "O/N=C1/CC[C@H](CC1)C", "[1*]c1ccccc1[2*]", "[HH]"],
    *["*=C(C)C", "[CH2-][CH-]C", "C[NH+]O", "[2H]O[2H]", "[O-][Cr]([O-])(=O)=O", "[CH3]", "[He]"],
    *[
        "C[CH-][Ge]([CH-]C)([CH-]C)[OH+]C(C)=O",
        "[Fe+2].c1cc[cH-]c1.c1cc[cH-]c1",
        "C[n+]1cc([O-])on1",
    ],
]
# Its carbon gains one proton, which silences the mark on Bi=C. Read again, it would gain another.
WITHOUT_PARENT = SCHEME.form(
    chem.from_smiles(r"[BiH]/C=C\[Bi]=[C-]\[H]." * 2 + "[Zr+4].[Cl-].[Cl-]")
).key


def smiles_pack(texts):
    pack = Pack([""] * len(texts), chem.pack_smiles([text.encode() for text in texts]))
    return pack.completed(lambda index: chem.from_smiles(texts[index]))


def check(pack, write, words, text_of_key):
    """All that the texts promise. ``text_of_key`` carries them from one pack to the next."""
    keys, texts = SCHEME.rows(pack, words).keys, write(SCHEME, pack)
    for index, (key, text) in enumerate(zip(keys, texts, strict=True)):
        if key and not text:
            assert (words, SCHEME.form(pack.graph(index)).key) == ("parent", WITHOUT_PARENT)
            keys[index] = None
    assert [text is None for text in texts] == [key is None for key in keys]
    assert [text_of_key.setdefault(*pair) for pair in zip(keys, texts, strict=True)] == texts
    keys, texts = list(filter(None, keys)), list(filter(None, texts))
    again = smiles_pack(texts)
    assert SCHEME.rows(again, words).keys == keys
    assert write(SCHEME, again) == texts
    return texts


@pytest.mark.parametrize("parent", PARENTS)
def test_every_form_gives_the_parent_that_a_chemist_would_write(parent):
    forms = [parent, *PARENTS[parent]]
    assert parent_smiles(SCHEME, smiles_pack(forms)) == [parent] * len(forms)


def test_the_canonical_text_keeps_salts_and_charges():
    forms = ["[Na+].CC([O-])=CC(=O)CC", "CC(=O)C=C([O-])CC.[Na+]", "OC1=CC=CC=C1"]
    one, other, phenol = canonical_smiles(SCHEME, smiles_pack(forms))
    assert one == other and "[Na+]" in one and "[O-]" in one
    assert phenol == "Oc1ccccc1"


@pytest.mark.parametrize(("write", "words"), WRITERS)
def test_unusual_molecules_in_any_spelling(write, words):
    rng = random.Random(0)
    texts = [*UNUSUAL, *(other for text in UNUSUAL for other in respellings(text, rng, 3))]
    assert all(map(rdkit_reads, check(smiles_pack(texts), write, words, {})))


@pytest.mark.parametrize("write", [parent_smiles, canonical_smiles])
def test_errors_and_plain_graphs_get_none(write):
    pack = Pack.of([Graph.from_edges([(0, 1)]), chem.from_smiles("OCC")])
    assert write(SCHEME, pack) == [None, "CCO"]
    assert write(SCHEME, smiles_pack(["C1CC", "OCC", ""])) == [None, "CCO", None]
    assert write(SCHEME, Pack([])) == []


@pytest.mark.parametrize("step", [400, pytest.param(STEP, marks=pytest.mark.slow)])
@pytest.mark.parametrize(("write", "words"), WRITERS)
def test_the_public_molecules(data, write, words, step):
    text_of_key = {}
    for path in sorted((data / "molecules").iterdir()):
        is_sd = ".sdf" in path.suffixes
        records = (molblocks_in if is_sd else smiles_in)(path)[::step]
        for start in range(0, len(records), 2000):
            some = records[start : start + 2000]
            if is_sd:
                pack = Pack([""] * len(some)).completed(lambda i, s=some: chem.from_molblock(s[i]))
            else:
                pack = smiles_pack(some)
            texts = check(pack, write, words, text_of_key)
            assert [text for text in texts if not rdkit_reads(text)] == []
