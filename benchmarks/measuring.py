"""Timing two things fairly, and printing a row of the table."""

from __future__ import annotations

import statistics
import time
from collections.abc import Callable
from pathlib import Path


def seconds(work: Callable[[], object]) -> float:
    time.sleep(
        0.25
    )  # NumPy and SciPy each have a BLAS, whose threads spin on for a while and would slow the other
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(
    ours: Callable[[], object], baseline: Callable[[], object], rounds: int = 7
) -> tuple[float, float]:
    """Alternating, after a warm-up, so that the machine's moods fall on both."""
    pairs = [(seconds(ours), seconds(baseline)) for _ in range(rounds + 1)][1:]
    return statistics.median(a for a, _ in pairs), statistics.median(b for _, b in pairs)


def ms(duration: float) -> str:
    return f"{1000 * duration:.{1 if duration < 0.1 else 0}f} ms"


def row(work: str, ours: str, baseline: str, ratio: float, target: str, met: bool) -> None:
    print(
        f"| {work} | {ours} | {baseline} | {ratio:.3g} | {target} | {'met' if met else 'missed'} |",
        flush=True,
    )


def memory(field: str = "VmRSS") -> int:
    """Resident bytes now, or with "VmHWM" at their peak. Linux only."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return 1024 * int(next(line for line in lines if line.startswith(field)).split()[1])
