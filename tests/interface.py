"""Lists the public names, arguments, flags and JSON fields, for a test and for the reference."""

import dataclasses
import inspect
import tempfile
from functools import cached_property
from pathlib import Path

import typer
from commands import graphindex, json_lines

import graphindex as gi
from graphindex import results, symmetry
from graphindex.cli import app

PROMISED = Path(__file__).with_name("cases") / "interface.txt"

RETURNED = [symmetry.Partition, symmetry.Tree, symmetry.Node] + [
    getattr(results, name)
    for name in (
        *("IngestReport", "Progress", "Group", "Reject", "Stats", "SourceTotals", "Overlap"),
        *("Verification", "Problem", "Migration", "Replacement", "Deduplication", "Annotation"),
        *("Split", "KeyedRecord", "Conflict", "NameConflict", "ListedOverlap"),
        *("Registered", "Registration"),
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
    *("annotate a.smi --add key -o n.csv", "split a.smi -o parts", "lookup CC.Cl --closest"),
    *("dedup lots.csv -o c.csv --aggregate lot=mean", "register CO CN"),
    *("supersede GI-000001 GI-000002", "lookup GI-000001"),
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
