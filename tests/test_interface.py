"""The public names, arguments, flags and JSON fields, which later releases must keep."""

import inspect
import re

import pytest
from interface import COMMANDS, PROMISED, json_outputs, parameters, promises, public_callables


@pytest.mark.slow
def test_the_interface_is_as_promised():
    outputs = json_outputs()
    promised, offered = set(PROMISED.read_text().splitlines()), promises(outputs)
    # A required argument may become optional. A default may neither change nor go.
    as_required = {re.sub(r"=.*\)$", ")", one) for one in offered}
    assert sorted(promised - offered - as_required) == [], "a released name is gone"
    assert sorted(offered - promised) == [], "run scripts/reference to promise these"
    assert {name for name in COMMANDS if f"graphindex {name} --json" in offered} == set(outputs)


@pytest.mark.parametrize("name", [name for name, _ in public_callables()])
def test_a_public_docstring_names_each_parameter(name):
    function = dict(public_callables())[name]
    arguments = inspect.getdoc(function).partition("Args:")[2]
    described = re.findall(r"\w+", " ".join(re.findall(r"^    (\S[^:]*):", arguments, re.M)))
    assert [one.name for one in parameters(function) if one.name not in described] == []
