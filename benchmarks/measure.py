"""Clocks and scales. Everything runs on one core unless it asks for all."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

PEERS = Path(__file__).with_name("peers.py")

# A child inherits its parent's peak memory, so a small process stands between.
_WEIGH = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024)"
)


class Row(NamedTuple):
    work: str
    ours: str
    beside: str
    ratio: str
    target: str


@dataclass(frozen=True)
class Bench:
    data: Path
    folder: Path
    cores: set[int]

    def run(self, *command: object, all_cores: bool = False, timeout: float | None = None) -> str:
        """A command's output. It runs in the scratch folder."""
        done = subprocess.run(
            list(map(str, command)),
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=timeout,
            preexec_fn=(lambda: os.sched_setaffinity(0, self.cores)) if all_cores else None,
        )
        if done.returncode:
            raise SystemExit(f"{command} failed: {done.stderr}")
        return done.stdout

    def race(
        self, *commands: Sequence[object], runs: int = 3, all_cores: bool = False
    ) -> list[float]:
        """``race`` of whole commands. ``fresh.db`` is removed before each run."""
        works = [partial(self.run, *command, all_cores=all_cores) for command in commands]
        return race(*works, runs=runs, before=self.clear)

    def peak_bytes(self, *command: object, all_cores: bool = False) -> int:
        """The peak resident memory of a command's largest process."""
        self.clear()
        return int(self.run(sys.executable, "-c", _WEIGH, *command, all_cores=all_cores))

    def clear(self) -> None:
        for path in self.folder.glob("fresh.db*"):
            path.unlink()


def peer(*arguments: object) -> list[object]:
    """The command that runs a function of ``peers.py``."""
    return [sys.executable, PEERS, *arguments]


def race(
    *works: Callable[[], object], runs: int = 9, before: Callable[[], None] = lambda: None
) -> list[float]:
    """The least wall time of each. They take turns, so that a slow spell hits all alike."""
    least = [float("inf")] * len(works)
    for _ in range(runs):
        for index, work in enumerate(works):
            before()
            start = time.perf_counter()
            work()
            least[index] = min(least[index], time.perf_counter() - start)
    return least


def cpu_medians(*works: Callable[[], object], runs: int = 5) -> list[float]:
    """The median CPU time of each. They take turns, after one call each that is not timed."""
    times: list[list[float]] = [[] for _ in works]
    for _ in range(1 + runs):
        for work, taken in zip(works, times, strict=True):
            start = time.process_time()
            work()
            taken.append(time.process_time() - start)
    return [median(taken[1:]) for taken in times]


def best(work: Callable[[], object], runs: int = 5) -> float:
    """The least wall time of several calls."""
    return race(work, runs=runs)[0]


def duration(seconds: float) -> str:
    for unit, size in ("s", 1), ("ms", 1e-3), ("µs", 1e-6):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def faster(work: str, ours: float, name: str, theirs: float, target: str) -> Row:
    return Row(
        work, duration(ours), f"{name}: {duration(theirs)}", f"{theirs / ours:.1f}x as fast", target
    )


def slower(work: str, ours: float, name: str, theirs: float, target: str) -> Row:
    return Row(
        work,
        duration(ours),
        f"{name}: {duration(theirs)}",
        f"{ours / theirs:.2f}x the time",
        target,
    )
