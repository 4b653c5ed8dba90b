"""Writes a page or a picture whole or not at all, and never over an input."""

from collections.abc import Iterable

from graphindex.formats.writing.output import PathName, refuse_overwriting, staged


def write_text(text: str, output: str, inputs: Iterable[PathName]) -> None:
    """``output`` may be "-" for standard output."""
    refuse_overwriting(output, inputs)
    with staged(output) as draft:
        draft.write_text(text, "utf-8")
