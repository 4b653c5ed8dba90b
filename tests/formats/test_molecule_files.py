"""SMILES files, tables, workbooks and SD files, as people save them."""

import datetime

import openpyxl
import pytest
from format_samples import COMPOUNDS, key, molblock, notices, outcomes, saved, sd_record

from graphindex.errors import InputError
from graphindex.formats import read
from graphindex.graph import Graph

TWO = {"ethanol": "CCO", "phenol": "c1ccccc1O"}


def named_keys(path, **options):
    found = outcomes(path, **options)
    return [(record.name, record.error or key(record.graph)) for record in found]


def expected(compounds):
    return [(name, key(Graph.from_smiles(smiles))) for name, smiles in compounds.items()]


@pytest.mark.parametrize("name", ["a.csv", "a.smi", "a.txt"])
@pytest.mark.parametrize(
    "content",
    [
        "SMILES Name\nCCO ethanol\nc1ccccc1O phenol",
        "# from the lab\n  CCO \t ethanol \n\nc1ccccc1O\tphenol\n",
        "id smiles\nethanol CCO\nphenol c1ccccc1O\n",
        "ethanol\tCCO\nphenol\tc1ccccc1O\n",
        "CCO,ethanol\nc1ccccc1O,phenol\n",
        "NAME;Smiles;pKa\nethanol;CCO;15,9\nphenol;c1ccccc1O;9,95\n",
        "sep=|\nname|smiles\nethanol|CCO\nphenol|c1ccccc1O\n",
        "SMILES export, May,\n,,\nname,smiles,\n\nethanol,CCO,\n,,\nphenol,c1ccccc1O,\n",
        ' name , smiles \n "ethanol" ,\xa0CCO \n phenol , c1ccccc1O\n',
        '"name","smiles"\n"1","ethanol","CCO"\n"2","phenol","c1ccccc1O"\n',
        "Compound ID,Structure\nethanol,CCO\nphenol,c1ccccc1O\n",
        '"ChEMBL ID";"Name";"Smiles"\n"ethanol";"";"CCO"\n"phenol";"";"c1ccccc1O"\n',
        "name,Formel\nethanol,CCO\nphenol,c1ccccc1O\n",
        "name,canonical_smiles,isomeric_smiles\nethanol,C,CCO\nphenol,C,c1ccccc1O\n",
        "name,SMILES,Isomeric SMILES\nethanol,C,CCO\nphenol,C,c1ccccc1O\n",
        "name,SMILES,CXSMILES\nethanol,C,CCO\nphenol,C,c1ccccc1O\n",
        "name,Isomeric SMILES,SMILES\nethanol,,CCO\nphenol,C,c1ccccc1O\n",
        "name,non_isomeric_smiles,canonical_smiles\nethanol,C,CCO\nphenol,C,c1ccccc1O\n",
        'name,InChI\nethanol,"InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3"\n'
        'phenol,"InChI=1S/C6H6O/c7-6-4-2-1-3-5-6/h1-5,7H"\n',
        'name,smiles,note\nethanol,CCO,"two\nlines, ""quoted"""\nphenol,c1ccccc1O,5" vial\n',
    ],
)
def test_tables_read_like_a_clean_one(tmp_path, name, content):
    assert named_keys(saved(tmp_path, name, content)) == expected(TWO)


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("a.smi", "C1CC bad"),
        ("a.smi", "not_a_smiles bad"),
        ("a.smi", "xyz"),
        ("a.csv", "C1CC,bad"),
        ("a.csv", "oops,bad smiles"),
        ("a.csv", ",nothing"),
    ],
)
def test_a_bad_first_row_is_no_header(tmp_path, name, first):
    mark = "," if name.endswith("csv") else " "
    found = outcomes(saved(tmp_path, name, f"{first}\nCCO{mark}a\nCCN{mark}b\n"))
    assert [(row.line, bool(row.error)) for row in found] == [(1, True), (2, False), (3, False)]


@pytest.mark.parametrize(
    ("broken", "cause"),
    [
        ('oops,"CCC', """SMILES '"CCC'"""),
        ("2,N,N-dimethyl,CCC", "4 cells, not 2"),
        ("oops", "there is no SMILES"),
        ("oops,CC O", "white space"),
        ("oops,", "there is no SMILES"),
    ],
)
def test_a_broken_row_takes_no_neighbour(tmp_path, broken, cause):
    content = f'name,smiles\n{broken}\nethanol,CCO\n"phenol",c1ccccc1O\nwater,O\n'
    first, *others = named_keys(saved(tmp_path, "a.csv", content))
    assert others == expected({**TWO, "water": "O"})
    assert cause in first[1]


def test_a_quote_that_is_never_closed_is_part_of_the_name(tmp_path):
    content = 'name,smiles\n"oops,CCC\nethanol,CCO\n"phenol",c1ccccc1O\n'
    assert named_keys(saved(tmp_path, "a.csv", content)) == expected({'"oops': "CCC", **TWO})


def test_an_inchi_that_lacks_its_quotes_is_not_read_in_part(tmp_path):
    path = saved(tmp_path, "a.csv", "inchi,name\nInChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3,ethanol\n")
    assert "is a quote missing" in outcomes(path)[0].error


def test_two_stray_quotes_do_not_swallow_the_rows_between(tmp_path):
    path = saved(tmp_path, "a.csv", 'smiles,name\nC,"big\nCC,b\nCCC,c\nCCCC,5"\n')
    assert [len(item.graph.ids) for item in read(path)] == [1, 2, 3, 4]


@pytest.mark.parametrize("between", ["", "oops(,bad\n"])
def test_two_stray_quotes_do_not_join_their_rows(tmp_path, between):
    path = saved(tmp_path, "a.csv", f'smiles,name\nC,"big\n{between}CC,5"\nCCC,c\n')
    found = outcomes(path)
    assert [len(row.graph.ids) for row in found if not row.error] == [1, 2, 3]
    assert len(found) == 3 + bool(between)


@pytest.mark.parametrize("mark", ",;|")
def test_cxsmiles_needs_no_quotes(tmp_path, mark):
    racemate = "*[C@H](O)[C@H](C)N |$_R1;;;;;$,&1:1,3|"
    path = saved(tmp_path, "a.csv", f"smiles{mark}name\n{racemate}{mark}rac\nCCO{mark}ethanol\n")
    assert named_keys(path) == expected({"rac": racemate, "ethanol": "CCO"})


@pytest.mark.parametrize("rest", ["|&1:1 name", "|&1:1|name"])
def test_a_damaged_cxsmiles_part_is_no_name(tmp_path, rest):
    found = outcomes(saved(tmp_path, "a.smi", f"CCO ethanol\nC[C@H](N)O {rest}\n"))
    assert [bool(row.error) for row in found] == [False, True]


def test_properties_stay_as_written(tmp_path):
    content = 'id,smiles,lot,lot,,note\n007,CCO,007,1e3,,"a\nb"\n'
    (item,) = read(saved(tmp_path, "a.csv", content))
    assert item.name == "007"
    assert item.properties == {"lot": "007", "lot (2)": "1e3", "note": "a\nb"}


def test_columns_can_be_chosen(tmp_path):
    path = saved(tmp_path, "a.csv", "acid_smiles,base_smiles,code\nCC(=O)O,CCN,k1\n")
    with pytest.raises(InputError, match=r"'acid_smiles' and 'base_smiles'.*--smiles-column"):
        outcomes(path)
    chosen = named_keys(path, smiles_column="Base_SMILES", name_column="code")
    assert chosen == expected({"k1": "CCN"})
    assert named_keys(path, smiles_column="2", name_column="3") == chosen
    assert "names from 'code'" in notices(path, smiles_column="2", name_column="3")
    with pytest.raises(InputError, match=r"--smiles-column 'smi'.*'acid_smiles'"):
        outcomes(path, smiles_column="smi")
    with pytest.raises(InputError, match="--name-column 'id'"):
        outcomes(path, smiles_column="2", name_column="id")


def test_names_follow_cxsmiles_and_may_look_like_anything(tmp_path):
    racemate = "C[C@H](N)C(=O)O |&1:1|"
    path = saved(tmp_path, "a.smi", f"{racemate} dl form\nC CCCCCCCCCCCC\nCC 1,2;3\nCCC\n")
    assert named_keys(path) == expected(
        {"dl form": racemate, "CCCCCCCCCCCC": "C", "1,2;3": "CC", "": "CCC"}
    )
    assert [item.name for item in read(path)][-1] == "a:4"


def test_lines_that_are_both_smiles_and_graph6(tmp_path):
    path = saved(tmp_path, "both", "CC\nCF\n")
    assert all(item.graph.is_molecule for item in read(path))
    assert "--format graph6" in notices(path)
    assert not any(item.graph.is_molecule for item in read(path, format="graph6"))


def test_workbooks(tmp_path):
    workbook = openpyxl.Workbook()
    workbook.active.append(["Read this first"])
    sheet = workbook.create_sheet("Data")
    for row in (["Screen 4"], [], [None, "Name", "SMILES", "Lot", "Code", "Day", "Mass"]):
        sheet.append(row)
    sheet.append([None, "ethanol", "CCO", "007", 7, datetime.date(2024, 2, 1), 46.07])
    sheet.append([None, "phenol", "c1ccccc1O"])
    sheet["E4"].number_format = "0000"
    workbook.create_sheet("Notes").append(["Price list"])
    workbook.create_sheet("Readings").append([1, 2, 0.5])
    workbook.save(path := tmp_path / "book.xlsx")
    assert named_keys(path) == expected(TWO)
    assert [record.line for record in outcomes(path)] == [4, 5]
    assert next(read(path, smiles_column="smiles", format="xlsx")).name == "ethanol"
    cells = {"Lot": "007", "Code": "0007", "Day": "2024-02-01", "Mass": "46.07"}
    assert next(read(path)).properties == cells
    assert "skipped" in notices(path)


def test_a_table_with_a_column_of_molfiles_is_no_sd_file(tmp_path):
    rows = [f'{name},"{molblock("ethanol")}",{smiles}\n' for name, smiles in TWO.items()]
    path = saved(tmp_path, "a.csv", "".join(["Name,Molfile,SMILES\n", *rows]))
    assert named_keys(path) == expected(TWO)


ETHANOL, CAFE, ALANINE = (sd_record(name) for name in COMPOUNDS)


@pytest.mark.parametrize(
    "content",
    [
        ETHANOL + CAFE + ALANINE.removesuffix("\n$$$$\n"),
        ETHANOL + CAFE.replace("$$$$\n", "") + ALANINE,
        "".join(map(molblock, COMPOUNDS)),
        f"{ETHANOL}\n\n{CAFE}$$$$\n{ALANINE}".replace("$$$$", "$$$$ "),
        ETHANOL + sd_record("café", v3000=True) + ALANINE,
    ],
)
def test_sd_files_read_like_a_clean_one(tmp_path, content):
    assert named_keys(saved(tmp_path, "a.sdf", content)) == expected(COMPOUNDS)


@pytest.mark.parametrize(
    "broken",
    [CAFE.replace("M  END\n", ""), CAFE[: CAFE.index("M  END") - 40] + "\n", "junk\n$$$$\n"],
)
def test_a_broken_sd_record_takes_no_neighbour(tmp_path, broken):
    path = saved(tmp_path, "a.sdf", ETHANOL + broken + ALANINE)
    first, middle, last = outcomes(path)
    assert (first.name, last.name) == ("ethanol", "alanine")
    assert (first.error, last.error) == (None, None)
    assert "no END line" in middle.error
    assert (middle.line, last.line) == (ETHANOL.count("\n") + 1, (ETHANOL + broken).count("\n") + 1)


def test_molfiles_that_cannot_be_parted_are_not_read_as_one(tmp_path):
    joined = "".join(map(molblock, COMPOUNDS)).replace("V2000", "")
    assert "run together" in outcomes(saved(tmp_path, "a.sdf", joined))[0].error


def test_sd_fields(tmp_path):
    fields = "> <ID>\nX-1\n\n> 25 <note> (a)\n two\n> lines\n> <empty>\n\n"
    fields += f"> <drawn>\n{molblock('café')}\n"
    untitled = molblock("ethanol").removeprefix("ethanol")
    path = saved(tmp_path, "a.sdf", untitled + fields + "$$$$\n")
    (item,) = read(path)
    assert (item.name, item.properties["note"], item.properties["empty"]) == (
        "X-1",
        " two\n> lines",
        "",
    )
    assert next(read(path, name_column="note")).name == "two\n> lines"
    assert next(read(saved(tmp_path, "spirit.mol", untitled.lstrip()))).name == "spirit"
