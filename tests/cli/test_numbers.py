"""Numbers are compared as their file spells them."""

import pytest
from commands import graphindex

import graphindex as gi


def table(folder, first, second, other="1", beside="x"):
    path = folder / "a.csv"
    path.write_text(f"smiles;logp;note\nCCO;{first};\nOCC;{second};\nN;{other};{beside}\n")
    return path


@pytest.mark.parametrize(
    ("cells", "options", "agree"),
    [
        (["-0,31", "\N{MINUS SIGN}0,30"], {}, True),
        (["0,31", "0,50"], {}, False),
        (["1,5", "1.5"], {"tolerance": 0}, True),
        (["1.234,5", "1 234,55"], {}, True),
        (["1,234.5", "1234.55"], {}, True),
        (["1,234", "1,250", "0,5"], {}, True),
        (["1,234", "1,250", "0.5"], {}, False),
        (["1,234", "1,250", "1", "0,5"], {}, True),
        (["1.234", "1.250"], {}, True),
        (["1.234", "1.250", "0,5"], {}, False),
        (["1,234", "1,250"], {"decimal": "comma"}, True),
        (["1,234", "1,250"], {"decimal": "point"}, False),
        (["1,234", "5,678"], {"tolerance": 0}, False),
        (["1,234", "1,250"], {}, None),
        (["1,234", "1234"], {"tolerance": 0}, None),
        (["1.234", "1.250", "1", "0,5"], {}, None),
    ],
)
def test_dedup_and_conflicts_read_numbers_alike(tmp_path, cells, options, agree):
    path, options = table(tmp_path, *cells), {"tolerance": 0.1, **options}
    questions = [
        lambda: gi.dedup(path, tmp_path / "b.csv", drop_conflicts="logp", **options).new == 2,
        lambda: not list(gi.conflicts(path, "logp", jobs=1, **options)),
    ]
    for question in questions:
        if agree is None:
            with pytest.raises(gi.InputError, match=r"a\.csv: '1.234' in .* 'logp'.*--decimal"):
                question()
        else:
            assert question() == agree


def test_the_flag(tmp_path):
    flags = "--drop-conflicts", "logp", "--tolerance", 0.1, "--decimal", "comma", "-o", "-"
    done = graphindex("dedup", table(tmp_path, "1,234", "1,250"), *flags, cwd=tmp_path)
    assert done.stdout.splitlines()[1:] == ["CCO;1,234;", "N;1;x"]
