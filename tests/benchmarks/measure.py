"""Timing, memory and tables."""

import statistics
import subprocess
import sys
import time

import psutil

missed = []


def timed(function):
    start = time.perf_counter()
    result = function()
    return time.perf_counter() - start, result


def median_times(*functions, repeats=9):
    """Time the functions in turn, so that a slow spell of the machine falls on all of them alike."""
    rounds = [[timed(function)[0] for function in functions] for _ in range(repeats)]
    return [statistics.median(times) for times in zip(*rounds)]


def median_time(function, repeats=5):
    return median_times(function, repeats=repeats)[0]


def peak_megabytes(statement):
    """The peak resident memory of a fresh Python that runs the statement, sampled every millisecond."""
    with subprocess.Popen([sys.executable, "-c", f"import moo_teach as mt; {statement}"]) as child:
        process, peak = psutil.Process(child.pid), 0
        while child.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.001)
    assert child.returncode == 0
    return peak / 1e6


def target(name, met):
    if not met:
        missed.append(name)
    return "" if met else " (missed)"


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*cells):
    print()
    row(*cells)
    print("|---" * len(cells) + "|")
