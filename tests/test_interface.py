"""The public names, arguments, flags and JSON fields, which later releases must keep.

Run this file after adding to them: it extends cases/interface.txt and rewrites docs/reference.md.
"""

import dataclasses
import inspect
import re
import tempfile
from functools import cached_property
from pathlib import Path

import pytest
import typer
from commands import graphindex, json_lines

import graphindex as gi
from graphindex import results, symmetry
from graphindex.cli import app

PROMISED = Path(__file__).with_name("cases") / "interface.txt"
REFERENCE = Path(__file__).parent.parent / "docs" / "reference.md"

RETURNED = [symmetry.Partition, symmetry.Tree, symmetry.Node] + [
    getattr(results, name)
    for name in (
        *("IngestReport", "Progress", "Group", "Reject", "Stats", "SourceTotals", "Overlap"),
        *("Verification", "Problem", "Migration"),
        *(
            "Replacement",
            "Deduplication",
            "KeyedRecord",
            "Conflict",
            "NameConflict",
            "ListedOverlap",
        ),
    )
]
PUBLIC = [getattr(gi, name) for name in [*gi.__all__, "asgi_app"]] + RETURNED
# Where they are not the fields of a dataclass.
ATTRIBUTES = {
    gi.Graph: ["directed"],
    symmetry.Node: [],
    symmetry.Tree: ["nodes", "singleton_leaves", "nonsingleton_leaves", "mean_leaf_size", "depth"],
}
JSON_RUNS = [
    *("ingest a.smi", "lookup CC", "duplicates", "rejects", "stats", "key a.smi"),
    *("dedup a.smi -o b.smi", "compare CC CC", "symmetry ethane", "match ethane 0"),
    *("cluster ethane sets.txt", "retry", "merge graphindex.db", "verify", "migrate"),
    *("conflicts lots.csv --on lot", "overlap a.smi lots.csv --list", "report -o r.html"),
    *("draw CC -o a.svg", "quotient CC -o q.jsonl", "anonymize path.g6 -k 2 -o k.jsonl"),
    *("ingest a.smi --replace", "dedup lots.csv -o c.csv --drop-conflicts lot"),
    *("conflicts lots.csv --names", "remove ethane"),
]
COMMANDS = typer.main.get_command(app).commands


def attributes(owner):
    fields = dataclasses.fields(owner) if dataclasses.is_dataclass(owner) else ()
    return ATTRIBUTES.get(owner, [field.name for field in fields])


def members(owner):
    """(name, function or property) of each that has no underscore."""
    found = {name: value for name, value in vars(owner).items() if not name.startswith("_")}
    kinds = property, cached_property, staticmethod
    return [
        (name, getattr(owner, name))
        for name, value in found.items()
        if inspect.isfunction(value) or isinstance(value, kinds)
    ]


def parameters(function):
    listed = inspect.signature(function).parameters.values()
    return [one.replace(annotation=one.empty) for one in listed if one.name != "self"]


def call(name, member):
    return f"{name}{inspect.Signature(parameters(member))}" if callable(member) else name


def public_callables():
    yield "Repository", gi.Repository
    for owner in PUBLIC:
        found = members(owner) if inspect.isclass(owner) else [("", owner)]
        yield from ((f"{owner.__name__}.{name}", one) for name, one in found if callable(one))


def python_promises():
    callables = [("Repository", gi.Repository)]
    for owner in PUBLIC:
        yield owner.__name__
        if inspect.isclass(owner):
            yield from (f"{owner.__name__}.{name}" for name in attributes(owner))
            callables += [(f"{owner.__name__}.{name}", one) for name, one in members(owner)]
        else:
            callables.append((owner.__name__, owner))
    for name, member in callables:
        yield name
        for place, one in enumerate(parameters(member) if callable(member) else ()):
            yield f"{name}({'' if one.kind >= one.KEYWORD_ONLY else f'{place}: '}{one})"


def is_flag(parameter):
    return parameter.param_type_name == "option"


def flags(parameter):
    return [*parameter.opts, *parameter.secondary_opts]


def metavar(parameter):
    return parameter.metavar or parameter.name.upper()


def command_promises():
    for name, command in COMMANDS.items():
        yield f"graphindex {name}"
        for one in command.params:
            yield from (f"graphindex {name} {word}" for word in flags(one) if is_flag(one))


def json_fields(value, prefix=""):
    if isinstance(value, list):
        for item in value[:1]:
            yield from json_fields(item, prefix.removesuffix(".") + "[].")
    elif isinstance(value, dict) and not prefix.endswith(("properties.", "values.")):
        for name, item in value.items():
            yield prefix + name
            yield from json_fields(item, f"{prefix}{name}.")


def json_outputs():
    """The fields that each command prints."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.smi").write_text("CC ethane\nCC again\nC( broken\n")
        Path(folder, "sets.txt").write_text("0\n1\n")
        Path(folder, "path.g6").write_text("Bg\n")
        Path(folder, "lots.csv").write_text("smiles,name,lot\nCC,a,1\nCC,b,2\nN,a,3\n")
        outputs = {}
        for name, *arguments in map(str.split, JSON_RUNS):
            finds = int(name in ("conflicts", "overlap"))
            done = graphindex(name, *arguments, "--json", cwd=folder, expect=finds)
            fields = [*outputs.get(name, ()), *json_fields(json_lines(done)[0])]
            outputs[name] = list(dict.fromkeys(fields))
        return outputs


def promises(outputs):
    fields = [f"graphindex {name} --json: {one}" for name in outputs for one in outputs[name]]
    return {*python_promises(), *command_promises(), *fields}


def summary(thing):
    """A docstring without its examples: its prose on one line, then its sections as a list."""
    text = inspect.getdoc(thing).split(">>>")[0].replace("``", "`")
    prose, *sections = re.split(r"^(Args|Returns|Raises):\n", text, flags=re.MULTILINE)
    lines = [" ".join(prose.split())]
    for heading, body in zip(sections[::2], sections[1::2], strict=True):
        entries = [body] if heading == "Returns" else re.split(r"^    (?=\S)", body, flags=re.M)[1:]
        for entry in (" ".join(entry.split()) for entry in entries):
            name, _, meaning = entry.partition(": ")
            forms = {"Args": f"`{name}`: {meaning}", "Raises": f"Raises `{name}`: {meaning}"}
            lines.append(f"  - {forms.get(heading, f'Returns: {entry}')}")
    return "\n".join(lines)


def flag_row(parameter):
    value = "" if parameter.is_flag else f" {metavar(parameter)}"
    return f"| `{'`, `'.join(flags(parameter))}{value}` | {parameter.help} |"


def command_reference(outputs):
    users = {}
    for name, command in COMMANDS.items():
        for one in filter(is_flag, command.params):
            users.setdefault(flag_row(one), []).append(name)
    shared = [row for row, names in users.items() if len(names) > 2]
    yield from ("| flag | meaning |", "|---|---|", *shared)
    for name, command in COMMANDS.items():
        arguments = [metavar(one) for one in command.params if not is_flag(one)]
        options = [one for one in command.params if is_flag(one)]
        yield f"\n### {name}\n\n`{' '.join(['graphindex', name, *arguments])}`\n"
        yield " ".join(command.help.split())
        if common := [f"`{one.opts[0]}`" for one in options if flag_row(one) in shared]:
            yield f"\nShared flags: {', '.join(common)}."
        if own := [row for row in map(flag_row, options) if row not in shared]:
            yield from ("\n| flag | meaning |", "|---|---|", *own)
        if name in outputs:
            yield f"\nJSON: {', '.join(f'`{field}`' for field in outputs[name])}."


def python_reference():
    for owner in sorted(PUBLIC, key=lambda one: (inspect.isclass(one), one in RETURNED)):
        yield f"\n### {owner.__name__}\n"
        if owner is gi.Repository or not inspect.isclass(owner):
            yield f"`gi.{call(owner.__name__, owner)}`\n"
        yield summary(owner)
        if not inspect.isclass(owner):
            continue
        if names := attributes(owner):
            yield f"\nAttributes: {', '.join(f'`{name}`' for name in names)}."
        if rows := [f"- `{call(name, one)}`: {summary(one)}" for name, one in members(owner)]:
            yield from ("", *rows)


def reference(outputs):
    lines = [
        "# Reference\n",
        "`python tests/test_interface.py` writes this page from the code.\n",
        "## Commands\n",
        "Results go to stdout, and progress and notices to stderr. The exit status is 0 for",
        'success, 1 for "not found" or a finding (a difference, conflict, overlap or damage),',
        "and 2 for an error. With",
        "`--json`, a listing is one object a line. `-` is stdin or stdout. The index is `--db`,",
        "else `GRAPHINDEX_DB`, else `graphindex.db`. A record is picked by its name, its id (such",
        "as `@1:7`), its key or a unique prefix of that. Several commands share these flags:\n",
        *command_reference(outputs),
        "\n## Python\n",
        "`import graphindex as gi`. Each docstring has an example. The classes from Partition on",
        "are what methods return. Whatever is not listed here is internal.",
        *python_reference(),
    ]
    return "\n".join(lines) + "\n"


def test_the_interface_is_as_promised_and_as_documented():
    outputs = json_outputs()
    promised, offered = set(PROMISED.read_text().splitlines()), promises(outputs)
    assert sorted(promised - offered) == [], "a released name is gone"
    assert sorted(offered - promised) == [], f"run {__file__} to promise these"
    assert REFERENCE.read_text() == reference(outputs), f"run {__file__}"
    assert {name for name in COMMANDS if f"graphindex {name} --json" in offered} == set(outputs)


@pytest.mark.parametrize("name", [name for name, _ in public_callables()])
def test_a_public_docstring_names_each_parameter(name):
    function = dict(public_callables())[name]
    arguments = inspect.getdoc(function).partition("Args:")[2]
    described = re.findall(r"\w+", " ".join(re.findall(r"^    (\S[^:]*):", arguments, re.M)))
    assert [one.name for one in parameters(function) if one.name not in described] == []


if __name__ == "__main__":
    outputs = json_outputs()
    names = promises(outputs) | set(PROMISED.read_text().splitlines())
    PROMISED.write_text("".join(f"{name}\n" for name in sorted(names)))
    REFERENCE.write_text(reference(outputs))
