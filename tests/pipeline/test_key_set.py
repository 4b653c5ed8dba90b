import random

import pytest

from graphindex.pipeline._key_set import KeySet


def test_it_finds_new_what_a_python_set_does():
    rng = random.Random(0)
    keys = [rng.randbytes(32) for _ in range(20_000)]
    # Keys that share a slot's bytes, at both ends of the table, and differ only in their last.
    keys += [start * 31 + bytes([last]) for start in (b"\0", b"\xff") for last in range(200)]
    keys += [None] * 200
    ours, seen = KeySet(), {None}
    for size in [0, 1, 31, 1, 0, *(rng.randrange(3000) for _ in range(40))]:
        chunk, expected = rng.choices(keys, k=size), []
        for index, key in enumerate(chunk):
            expected += [] if key in seen else [index]
            seen.add(key)
        assert ours.add_new(chunk) == expected


def test_it_refuses_what_is_no_key():
    with pytest.raises(ValueError, match="32 bytes, not 3"):
        KeySet().add_new([b"abc"])
