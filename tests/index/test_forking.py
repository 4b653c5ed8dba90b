"""Workers are forks only where no other thread can hold a lock."""

import os
import subprocess
import sys

import pytest

PROGRAM = """
import ctypes, os
import numpy as np
import graphindex as gi
from graphindex.pipeline.forks import can_fork

square = np.ones((300, 300))
print(len(os.listdir("/proc/self/task")) > 1, can_fork(), (square @ square)[0, 0], can_fork())

libc, thread, gate = ctypes.CDLL(None), ctypes.c_ulong(), ctypes.create_string_buffer(64)
libc.sem_init(gate, 0, 0)
libc.pthread_create(ctypes.byref(thread), None, libc.sem_wait, gate)
print(can_fork(), can_fork(), gi.Repository(":memory:").ingest(["C"], timeout=600).new)
libc.sem_post(gate)
libc.pthread_join(thread, None)
print(can_fork())
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks its workers")
def test_native_threads_count_unless_they_stop_for_a_fork():
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    said = subprocess.check_output([sys.executable, "-c", PROGRAM], env=environment, text=True)
    has_blas_threads = len(os.sched_getaffinity(0)) > 1
    assert said.splitlines() == [f"{has_blas_threads} True 300.0 True", "False False 1", "True"]
