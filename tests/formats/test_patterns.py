"""The package's regular expressions must mean the same on every Python that it supports.

Before Python 3.11.5, ``(?:...)*+`` keeps what its last, failed repetition consumed (CPython's
gh-106052). ``(?>...)*+`` means the same, takes the same time and memory, and is matched correctly.
So is a possessive repeat of one character.
"""

import ast
import re
from pathlib import Path

import pytest

import graphindex as gi

_INSERTED = "\ue000"  # stands for a field of an f-string, which may be a group
_TOKEN = re.compile(r"\\.|\[\^?\]?(?:\\.|[^]\\])*\]|%[sb]|\(\?>|.", re.DOTALL)
_POSSESSIVE = re.compile(r"(?:[*+?]|\{[\d,]+\})\+")


def is_affected(pattern):
    """Whether a group that is not atomic is repeated possessively."""
    openings = []
    for token in _TOKEN.finditer(pattern):
        is_plain_group = token[0] in (_INSERTED, "%s", "%b")
        if token[0] in ("(", "(?>"):
            openings.append(token[0])
        elif token[0] == ")":
            is_plain_group = not openings or openings.pop() == "("
        if is_plain_group and _POSSESSIVE.match(pattern, token.end()):
            return True
    return False


def strings_in(node):
    if isinstance(node, ast.JoinedStr):
        yield "".join(p.value if isinstance(p, ast.Constant) else _INSERTED for p in node.values)
    elif isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
        yield node.value if isinstance(node.value, str) else node.value.decode("latin-1")
    else:
        for child in ast.iter_child_nodes(node):
            yield from strings_in(child)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ('"(?:ab?c)*+"', True),
        ('b"(?>(a|b){0,9}+)"', True),
        ('f"(?:{cell},)++"', True),
        ('f"{cell}*+"', True),
        ('"(?>ab?c)*+"', False),
        (r'r"\)*+[()]++(?>[(]x)?+"', False),
    ],
)
def test_the_affected_form_is_recognized(source, expected):
    assert any(map(is_affected, strings_in(ast.parse(source)))) == expected


def test_no_pattern_has_the_affected_form():
    sources = {path: path.read_text("utf-8") for path in Path(gi.__file__).parent.rglob("*.py")}
    trees = {path: ast.parse(text) for path, text in sources.items() if _POSSESSIVE.search(text)}
    assert len(trees) > 10
    found = [(p.name, s) for p, tree in trees.items() for s in strings_in(tree) if is_affected(s)]
    assert found == []


@pytest.mark.parametrize("name", ["note-of-three-lines.csv", "cell-of-two-lines.csv"])
def test_a_cell_of_several_lines_is_one_cell(name):
    items = gi.read(Path(__file__).parents[1] / "cases" / "inputs" / name)
    assert gi.keys([item.graph for item in items]) == gi.keys(["CCO", "CCN", "CCC"])
