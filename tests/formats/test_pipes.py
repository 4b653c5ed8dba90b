"""Input from a pipe is read as it comes, and gives what the same file would."""

import gzip
import io
import select
import subprocess
import sys
from types import SimpleNamespace

import pytest
from format_samples import binary_samples, keys, saved, zipped

from graphindex.formats import ReadOptions, open_sources
from graphindex.formats.compression import BLOCK_BYTES

MANY = b"".join(b"CCO ethanol%d\n" % number for number in range(200_000))  # several blocks


def pipe_in(monkeypatch, content):
    monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=(stream := io.BytesIO(content))))
    return stream


@pytest.mark.parametrize("with_digest", [False, True])
@pytest.mark.parametrize("pack", [bytes, lambda text: gzip.compress(text, 0)])
def test_a_pipe_has_the_chunks_and_digest_of_the_file(tmp_path, monkeypatch, pack, with_digest):
    def seen(path):
        sources = open_sources(path, ReadOptions())
        return [(with_digest and one.digest(), [c.texts for c in one.chunks()]) for one in sources]

    pipe_in(monkeypatch, content := pack(MANY))
    assert seen("-") == seen(saved(tmp_path, "a.txt", content))


def test_archives_and_binary_files_come_through_a_pipe(tmp_path, monkeypatch):
    for content in (zipped({"a.g6": "Bw\n", "b.smi": "C\n"}), *binary_samples().values()):
        pipe_in(monkeypatch, content)
        assert keys("-") == keys(saved(tmp_path, "file", content))


@pytest.mark.slow
@pytest.mark.parametrize("command", ["key -", "dedup - -o -"])
def test_answers_come_before_the_input_ends(command):
    arguments = [sys.executable, "-m", "graphindex", *command.split(), "--jobs", "1"]
    with subprocess.Popen(arguments, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b"Bw\nBg\n" * (BLOCK_BYTES // 6 + 100))
        process.stdin.flush()
        ready = select.select([process.stdout], [], [], 60)[0]
        process.terminate()
        assert ready and process.stdout.read(2)
