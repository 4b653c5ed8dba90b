"""Excel workbooks. Each sheet is read as the CSV that it turns into."""

from __future__ import annotations

import csv
import datetime
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import IO, Any
from zipfile import ZipFile

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

from graphindex.errors import InputError

_MOST_ROWS = 1_048_576
_MOST_CHARACTERS = 32_767
_ESCAPED = re.compile(r"_x(00[01][0-9A-Fa-f])_")  # how a workbook spells a control character
_FLOAT = re.compile(r"-?[0-9]+(?:\.[0-9]+(?:e[-+][0-9]+)?|e-[0-9]+)").fullmatch
_ENDS_IN_ZERO = re.compile(r"(?!-0\.0*$)-?(?:0|[1-9][0-9]*)\.([0-9]*0)").fullmatch
_OUR_DECIMALS = re.compile(r"0\.(0+);-0\.\1").fullmatch  # the format that keeps such zeros


@contextmanager
def _reading() -> Iterator[None]:
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # openpyxl has no class for a damaged workbook
            cause = " ".join(str(error.__cause__ or error).split())[:200]
            raise InputError(f"the workbook is damaged ({cause})") from None


def sheets(
    stream: IO[bytes], stack: ExitStack, count: Callable[[int], None]
) -> dict[str, Callable[[IO[bytes]], None]]:
    """For each sheet, its title and a function that writes it as CSV.

    ``count`` is told each row's size: cells can share one long text, which a zip's sizes hide.
    """
    with _reading():
        with ZipFile(stream) as archive, archive.open("xl/workbook.xml") as part:
            if b"purl.oclc.org/ooxml/spreadsheetml" in part.read(4096):
                raise InputError(
                    "this is a Strict Open XML workbook; save it as Excel Workbook (.xlsx) or CSV"
                )
        workbook = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    stack.callback(workbook.close)
    return {sheet.title: partial(_write_csv, sheet, count) for sheet in workbook.worksheets}


def _write_csv(sheet: Any, count: Callable[[int], None], stream: IO[bytes]) -> None:
    out = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
    writer = csv.writer(out, lineterminator="\n")
    sheet.reset_dimensions()  # some programs state a wrong size, and rows would be lost
    with _reading():
        for number, cells in enumerate(sheet.iter_rows()):
            if number >= _MOST_ROWS:
                raise InputError(f"a sheet has more than {_MOST_ROWS:,} rows")
            row = [_as_shown(cell) for cell in cells]
            count(len(row) + sum(map(len, row)))
            while row and not row[-1]:
                row.pop()
            writer.writerow(row)
    out.detach()


def _as_shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and (decimals := _OUR_DECIMALS(cell.number_format)):
        shown = f"{value:.{len(decimals[1])}f}"
        if float(shown) == value:
            return shown
    if isinstance(value, int | float) and value % 1 == 0 and abs(value) < 1e15:
        is_padded = re.fullmatch("0+", cell.number_format)
        return str(int(value)).zfill(len(cell.number_format) if is_padded else 0)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return _ESCAPED.sub(_unescaped, str(value))


def _unescaped(escape: re.Match[str]) -> str:
    """A line break is CR and LF, or LF alone."""
    return chr(int(escape[1], 16)).replace("\r", "")


def write_rows(rows: Iterable[list[str]], stream: IO[bytes]) -> None:
    """Write a workbook of one sheet. A cell is a number if that keeps its spelling, else text."""
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()

    def cell(text: str) -> Any:
        if re.fullmatch(r"0|-?[1-9][0-9]{0,13}", text):
            return int(text)
        if _FLOAT(text) and repr(float(text)) == text and not text.endswith(".0"):
            return float(text)
        if len(text) < 15 and (padded := _ENDS_IN_ZERO(text)):
            number = WriteOnlyCell(sheet, float(text))
            number.number_format = "0.{0};-0.{0}".format("0" * len(padded[1]))
            return number
        if len(text) > _MOST_CHARACTERS:
            raise InputError(f"a cell holds at most {_MOST_CHARACTERS:,} characters; write CSV")
        written = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", text))
        written.data_type = "s"  # never a formula
        return written if text else None

    try:
        for number, row in enumerate(rows):
            if number >= _MOST_ROWS:
                raise InputError(f"a sheet holds at most {_MOST_ROWS:,} rows; write CSV")
            sheet.append([cell(text) for text in row])
    finally:
        workbook.save(stream)  # also releases the sheet's temporary file
