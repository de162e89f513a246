"""Timing shared by the benchmarks."""

import os
import platform
import time
from importlib.metadata import version


def race(*runners, rounds=3):
    """The best time and the result of each runner. They take turns, so that load hits all alike."""
    best = [(float("inf"), None)] * len(runners)
    for _ in range(rounds):
        for i, run in enumerate(runners):
            start = time.perf_counter()
            result = run()
            best[i] = min(best[i][0], time.perf_counter() - start), result
    return best


def describe_machine(*packages):
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {versions}")
