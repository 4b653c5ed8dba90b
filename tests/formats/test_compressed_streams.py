"""A compressed file of several streams gives all its records, or an error."""

import bz2
import gzip
import lzma
from importlib import import_module
from pathlib import Path

import pytest
from format_samples import saved, tarred, zstd_compressed

from graphindex import InputError, read
from graphindex.formats.compression import COMPRESSIONS

INPUTS = Path(__file__).parents[1] / "cases" / "inputs"
COMPRESS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd_compressed}
FIRST, SECOND = b"CCO a\nCCN b\n", b"CCC c\nCCS d\n"
each_kind = pytest.mark.parametrize("kind", COMPRESS)


def names(path):
    return "".join(item.name for item in read(path))


@each_kind
def test_streams_are_joined_wherever_they_are_cut(tmp_path, kind):
    parts = [b"", FIRST[:2], b"", FIRST[2:], SECOND, b""]
    assert names(saved(tmp_path, f"a.smi.{kind}", b"".join(map(COMPRESS[kind], parts)))) == "abcd"
    archive = tarred({"a.smi": FIRST, "b.smi": SECOND})
    halves = b"".join(map(COMPRESS[kind], [archive[:100], archive[100:]]))
    assert names(saved(tmp_path, f"a.tar.{kind}", halves)) == "abcd"


@pytest.mark.parametrize("kind", ["gz", "bz2", "xz"])
@pytest.mark.parametrize("zeros", [4, 20_000])
def test_padding_is_passed_over(tmp_path, kind, zeros):
    content = b"".join(COMPRESS[kind](part) + bytes(zeros) for part in (FIRST, SECOND))
    assert names(saved(tmp_path, f"a.smi.{kind}", content)) == "abcd"


@each_kind
def test_a_damaged_later_stream_is_an_error(tmp_path, kind):
    first, second = map(COMPRESS[kind], (FIRST, SECOND))
    tails = [second[:cut] for cut in range(1, len(second))]
    tails += [b"X" + second[1:], b"garbage\n", second + b"\n", second + bytes(4) + b"x"]
    tails += [bytes(3) + second] * (kind in ("xz", "zst"))
    for tail in tails:
        with pytest.raises(InputError, match="damaged"):
            names(saved(tmp_path, f"a.smi.{kind}", first + tail))


def test_the_reported_files():
    assert len(list(read(INPUTS / "padded.smi.xz"))) == 4
    with pytest.raises(InputError, match="damaged"):
        list(read(INPUTS / "damaged.smi.bz2"))


def test_zstd_with_the_longest_window(tmp_path):
    zstd = import_module(COMPRESSIONS[".zst"].module)
    compressor = zstd.ZstdCompressor()
    frame = bytearray(compressor.compress(FIRST) + compressor.flush())
    frame[5] = (31 - 10) << 3  # the window descriptor, as --long=31 writes it for a pipe
    with pytest.raises(zstd.ZstdError, match="too much memory"):
        zstd.decompress(frame)
    assert names(saved(tmp_path, "a.smi.zst", frame)) == "ab"
