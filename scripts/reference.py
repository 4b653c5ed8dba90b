"""Writes docs/reference.md from the code, and adds new names to cases/interface.txt."""

import inspect
import re
from pathlib import Path

from interface import (
    COMMANDS,
    PROMISED,
    PUBLIC,
    RETURNED,
    attributes,
    call,
    flags,
    is_flag,
    json_outputs,
    members,
    metavar,
    promises,
)

import graphindex as gi

REFERENCE = Path(__file__).parent.parent / "docs" / "reference.md"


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
        "`scripts/reference` writes this page from the code.\n",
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


if __name__ == "__main__":
    outputs = json_outputs()
    names = promises(outputs) | set(PROMISED.read_text().splitlines())
    PROMISED.write_text("".join(f"{name}\n" for name in sorted(names)))
    REFERENCE.write_text(reference(outputs))
