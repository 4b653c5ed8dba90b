"""The one place that decodes: every format that wants text sees UTF-8 with LF line ends."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain
from typing import IO

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions, Records, UnknownFormatError
from graphindex.formats.compression import (
    BLOCK_BYTES,
    COMPRESSIONS,
    check_expansion,
    decompressed,
    unpacking,
)

SAMPLE_BYTES = 1 << 16  # what detection looks at

_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save it as .xlsx or CSV",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or rar archive; unpack it first",
    rb"SQLite format 3\0": "a database, not an input file",
    rb"\x80[\x02-\x05]": "a pickle, which is never loaded",
}
_WINDOWS_1252 = {  # from the stand-ins that "surrogateescape" leaves for bytes
    0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)
}
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def split_name(name: str) -> tuple[str, str, str]:
    """A file's stem, its suffix and its compression's suffix, the last two in lower case.

    >>> split_name("data/wiki-Vote.TXT.gz")
    ('wiki-Vote', '.txt', '.gz')
    """
    stem = re.split(r"[/\\]", name)[-1]
    suffixes = []
    for pattern in ("|".join(map(re.escape, COMPRESSIONS)), r"\.\d?[a-z][a-z\d]*"):
        found = re.search(f"(?i)(?<=.)(?:{pattern})$", stem)
        suffixes.append(found[0].lower() if found else "")
        stem = stem[: found.start()] if found else stem
    return stem, suffixes[1], suffixes[0]


class Text:
    """A file's text, read once from start to end, in blocks of whole lines."""

    def __init__(self, stream: IO[bytes], name: str, options: ReadOptions) -> None:
        _, self.suffix, self._compression = split_name(name)
        self.notices: list[str] = []
        self.line = 1  # the number of the next line
        self.newline = b""  # the file's own line end, and its UTF-8 byte-order mark, for copies
        self.mark = b""
        self.is_format_stated = False  # by the user, or by a suffix that leaves no doubt
        self._options = options
        self._blocks = map(self._cleaned, self._whole_lines(self._recoded(self._unpacked(stream))))
        self.head = b""  # the first block that is still unread
        for block in self._blocks:
            self.head += block
            if len(self.head) >= SAMPLE_BYTES:
                break

    def blocks(self) -> Iterator[bytes]:
        """The rest of the text. Each block ends with LF, and starts at line ``self.line``."""
        head, self.head = self.head, b""
        for block in chain([head] if head else [], self._blocks):
            yield block
            # Several times as fast as bytes.count.
            self.line += int(np.count_nonzero(np.frombuffer(block, np.uint8) == ord("\n")))

    def take_lines(self, count: int) -> str:
        """Remove that many lines of ``head``, and return them."""
        rest = self.head.split(b"\n", count)[-1]
        taken, self.head = self.head[: len(self.head) - len(rest)], rest
        self.line += count
        return taken.decode()

    def whole(self) -> bytes:
        """The rest as one record."""
        buffer = io.BytesIO()  # grows in place, where a join would hold the text twice
        for block in self.blocks():
            self.check_record(buffer.tell() + len(block) - 1)
            buffer.write(block)
        buffer.truncate(max(buffer.tell() - 1, 0))
        return buffer.getvalue()

    def read_ahead(self) -> bytes:
        """Make ``head`` all the rest, for a format that the first lines cannot prove."""
        line, whole = self.line, self.whole()
        self.line, self.head = line, whole + b"\n"
        return whole

    def lines(self, skipped: bytes = rb"[^\S\n]*") -> Iterator[Records]:
        """The rest as a record a line, without the lines that the pattern matches in full."""
        for block in self.blocks():
            yield split_lines(block, self.line, skipped)

    def check_record(self, size: int) -> None:
        """Refuse to gather a record of this many bytes."""
        self._options.limits.check("record_bytes", size, "a record has {} bytes or more")

    def _unpacked(self, stream: IO[bytes]) -> Iterator[bytes]:
        file = stream
        with unpacking():
            stream, start = decompressed(file)
            cut_in_signature = len(start) < 4 and re.match(rb"$|\x1f|\xfd|B$|BZ|\(", start)
            if stream is file and self._compression and cut_in_signature:
                raise EOFError("it ends before its header does")
            for magic, kind in _FOREIGN.items():
                if re.match(magic, start):
                    raise UnknownFormatError(f"this is {kind}")
            size = 0
            while block := stream.read(BLOCK_BYTES):
                size += len(block)
                if stream is not file:
                    check_expansion(self._options.limits, size, file.tell())
                yield block

    def _recoded(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        first = next(blocks, b"")
        self.mark = codecs.BOM_UTF8 if first.startswith(codecs.BOM_UTF8) else b""
        encoding = self._options.encoding or _stated_encoding(first)
        if encoding in (None, "utf-8") and not self._options.encoding:
            yield from chain([first], blocks)
            return
        try:
            b" ".decode(str(encoding), "ignore")  # refuses codecs that are not for text
            decoder = codecs.getincrementaldecoder(str(encoding))()
            for block in chain([first], blocks):
                yield decoder.decode(block).encode()
            yield decoder.decode(b"", final=True).encode()
        except LookupError:
            raise InputError(f"the encoding {encoding!r} is unknown; see --encoding") from None
        except UnicodeError as error:
            raise InputError(f"the text is not {encoding} ({error}); see --encoding") from None

    def _whole_lines(self, blocks: Iterator[bytes]) -> Iterator[bytes]:
        unfinished: list[bytes] = []
        for block in blocks:
            # A CR at the very end may be half of a CRLF.
            cut = block.rfind(b"\n") + 1 or block.rstrip(b"\r").rfind(b"\r") + 1
            if cut:
                yield b"".join([*unfinished, memoryview(block)[:cut]])
                unfinished.clear()
            else:
                self.check_record(sum(map(len, unfinished)))
            unfinished.append(block[cut:])
        if last := b"".join(unfinished).removesuffix(b"\x1a"):  # DOS's end-of-file mark
            unfinished.clear()
            yield last if last.endswith(b"\r") else last + b"\n"

    def _cleaned(self, block: bytes) -> bytes:
        if not self.newline and (found := re.search(rb"\r\n|\r(?!\r\n)|\n", block[:SAMPLE_BYTES])):
            self.newline = found[0]
        if b"\r" in block:
            block = block.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if block.isascii():
            return block
        # Files that were joined end to end have byte-order marks in the middle too.
        block = re.sub(rb"(?m)^(?:\xef\xbb\xbf)+", b"", block)
        try:
            block.decode()
        except UnicodeDecodeError:
            notice = "text that is not UTF-8 was read as Windows-1252; see --encoding"
            if notice not in self.notices:
                self.notices.append(notice)
            return block.decode(errors="surrogateescape").translate(_WINDOWS_1252).encode()
        return block


def split_lines(block: bytes, first_line: int, skipped: bytes) -> Records:
    """A block's lines and their numbers, without those that ``skipped`` matches in full."""
    texts = block.split(b"\n")
    texts.pop()
    numbers = range(first_line, first_line + len(texts))
    if not (re.search(rb"\n(?:%s)\n" % skipped, b"\n" + block) if skipped else b"" in texts):
        return Records(texts, numbers)
    is_skipped = re.compile(skipped).fullmatch
    kept = [index for index, line in enumerate(texts) if line and not is_skipped(line)]
    return Records([texts[index] for index in kept], [numbers[index] for index in kept])


def _stated_encoding(start: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    sample = start[:200]
    for encoding, high, low in (("utf-16-le", 1, 0), ("utf-16-be", 0, 1)):
        if sample[high::2].count(0) > len(sample) // 3 and 0 not in sample[low::2][:8]:
            return encoding
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""", sample)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith((b"utf", b"us-ascii")):
        return declared[1].decode()
    return None
