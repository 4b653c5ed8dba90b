"""Chosen records, copied as they were written into a file of their own kind."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import Any, Self

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import Layout
from graphindex.formats.opening.sources import Source
from graphindex.formats.tables.rows import SPACES, cells, split_rows
from graphindex.formats.text import split_name
from graphindex.formats.writing.output import (
    PathName,
    open_compressed,
    refuse_overwriting,
    staged,
    zip_folder,
)

# Formats whose files may go by each other's suffixes.
_KIN = (
    {"smiles", "inchi"},
    {"smiles", "csv", "tsv", "excel"},
    {"edgelist", "csv", "tsv", "excel"},
    {"graph6", "sparse6", "digraph6"},
    {"json", "jsonl"},
)
_APART = "write to a folder (NAME/) or a .zip, which gets a file for each input"


class CopyWriter:
    """Writes ``dedup``'s output: one file, or a folder or zip with a file for each source.

    Use it in a ``with`` block; the output appears only if that ends well.
    """

    def __init__(self, output: PathName, inputs: Iterable[PathName] = ()) -> None:
        self._output = os.fspath(output)
        refuse_overwriting(self._output, inputs)
        self._suffix = split_name(self._output)[1]
        self._is_folder = self._output.endswith(("/", os.sep)) or os.path.isdir(self._output)
        if os.path.isdir(self._output) and os.listdir(self._output):
            raise InputError(f"{self._output}: the folder is not empty")
        self._stack = ExitStack()
        self._source: Source | None = None
        self._copy: _Copy | None = None
        self._names: set[str] = set()

    def __enter__(self) -> Self:
        self._draft = self._stack.enter_context(staged(self._output))
        self._folder = self._draft.with_name(self._draft.name + ".files")
        self._stack.push(self._finish)
        return self

    def __exit__(self, *failure: Any) -> None:
        self._stack.__exit__(*failure)

    def write(self, source: Source, texts: list[bytes]) -> None:
        """Add records of ``source``. All calls for one source follow each other."""
        if source is not self._source and (texts or self._copy is None):
            self._start(source)
        if self._copy and texts:
            if not self._is_many and not self._copy.count:
                self._check_suffix(source)
            self._copy.add(texts)

    @property
    def _is_many(self) -> bool:
        return self._is_folder or self._suffix == ".zip"

    def _start(self, source: Source) -> None:
        self._source = source
        if source.layout.format == "tu" and not self._suffix and self._output != "-":
            self._is_folder |= self._copy is None
        if self._is_many:
            self._close_copy()
            self._folder.mkdir(exist_ok=True)
            self._copy = _Copy(source, self._folder / self._member_name(source))
        elif self._copy is None or not self._copy.count:
            self._close_copy()
            self._copy = _Copy(source, self._draft)
        elif _kind(source.layout) != _kind(self._copy.layout):
            raise InputError(
                f"{source.name} differs from {self._copy.name} in format or columns; {_APART}"
            )

    def _check_suffix(self, source: Source) -> None:
        found, named = source.layout.format, registry.name_for_suffix(self._suffix)
        if found == "tu":
            raise InputError(f"{source.name} is a TU collection; {_APART}")
        is_kin = named in (None, found) or any({found, named} <= kin for kin in _KIN)
        if not is_kin or (named == "excel" and found == "smiles"):
            raise InputError(
                f"{self._output}: records are copied as written, and {source.name} is {found}; "
                f"name the output *{registry.usual_suffix(found)}"
            )

    def _member_name(self, source: Source) -> str:
        stem, suffix, compression = split_name(source.name)
        if source.layout.format == "tu":
            stem, suffix, compression = re.split(r"[/\\]", source.name)[-1], "", ""
        stem = re.sub(r"[\0-\x1f:]|^\.", "_", stem)
        suffix = (suffix or registry.usual_suffix(source.layout.format)) + compression
        name, number = stem + suffix, 1
        while name.casefold() in self._names:
            number += 1
            name = f"{stem}-{number}{suffix}"
        self._names.add(name.casefold())
        return name

    def _close_copy(self) -> None:
        if self._copy:
            self._copy.close()
            if self._is_many and not self._copy.count:
                self._copy.path.unlink(missing_ok=True)

    def _finish(
        self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None
    ) -> None:
        if kind is not None:
            if self._copy:
                self._copy.abandon()
            return
        self._close_copy()
        if not self._is_many:
            if self._copy is None:
                open_compressed(self._draft).close()
            return
        self._folder.mkdir(exist_ok=True)
        if self._is_folder:
            self._folder.rename(self._draft)
        else:
            zip_folder(self._folder, self._draft)


def _kind(layout: Layout) -> Any:
    """What two sources must share for their records to stand in one file."""
    keys = " ".join(layout.header.split()) if layout.format == "graphml" else None
    columns = [layout.settings.get(key) for key in ("delimiter", "columns", "structure")]
    return layout.format, keys, columns


class _Copy:
    """One file in the making."""

    def __init__(self, source: Source, path: Path) -> None:
        self.name, self.layout = source.name, source.layout
        self.path, self._newline = path, source.newline
        self._format = registry.load(self.layout.format)
        self.count = 0
        # A workbook and a TU collection are made from all their records at once.
        self._is_gathered = self.layout.format == "tu" or path.suffix.lower() == ".xlsx"
        self._gathered: list[bytes] = []
        self._is_single = self.layout.is_whole_file and self.layout.format not in ("sdf", "graphml")
        if not self._is_gathered:
            self._stream = open_compressed(path)
            self._put(source.mark + self.layout.header.encode())

    def add(self, texts: list[bytes]) -> None:
        if self._is_single and self.count + len(texts) > 1:
            raise InputError(f"a file like {self.name} holds one graph; {_APART}")
        if self._is_gathered:
            self._gathered += texts
        else:
            between = self._format.between
            self._put(between * bool(self.count) + between.join(texts))
        self.count += len(texts)

    def close(self) -> None:
        if self._is_gathered:
            self._write_gathered()
            return
        with self._stream:
            if self.count or self.layout.format in ("json", "graphml"):
                self._put(b"\n" if self._is_single else self._format.end)

    def abandon(self) -> None:
        if not self._is_gathered:
            self._stream.close()

    def _put(self, text: bytes) -> None:
        self._stream.write(text.replace(b"\n", self._newline))

    def _write_gathered(self) -> None:
        if self.layout.format == "tu":
            from graphindex.formats.graphs import tu

            for part, text in tu.write_parts(self._gathered).items() if self.count else ():
                self.path.with_name(f"{self.path.name}_{part}.txt").write_bytes(text)
            return
        from graphindex.formats.tables import excel

        delimiter = self.layout.settings.get("delimiter", SPACES)
        texts = self._gathered
        whole = self.layout.header.encode() + (
            texts.pop() + b"\n" if self._is_single and texts else b""
        )
        above = [row for batch in split_rows(iter([whole]), 1, delimiter) for row in batch.texts]
        with self.path.open("wb") as stream:
            excel.write_rows((cells(row.decode(), delimiter) for row in above + texts), stream)
