"""Time and memory at the usual size and at ten times it, in rows, constraints and variables."""

import numpy as np

import moo_teach as mt
from tests.benchmarks.measure import heading, median_times, peak_megabytes, row, target

MOST_GROWTH = 20  # in time, for ten times the size. Quadratic growth would give 100
MOST_MEGABYTES = 1000


def polygon(sides):
    angles = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    rules = [f"{np.cos(a):.6f} x + {np.sin(a):.6f} y <= 1" for a in angles]
    return mt.Problem(["x", "y"], {"x": (-2, 2), "y": (-2, 2)}, constraints=rules)


def solve_under_constraints(count):
    assert mt.solve(polygon(count), 0.01, "branch_and_bound", progress=False).stopped == "finished"


def audit_rows(count):
    assert mt.audit(mt.problems.cpos_example(1), np.linspace(-1, 3, count)).converged


def feasible_rows(count):
    polygon(200).feasible(np.random.default_rng(0).uniform(-2, 2, (count, 2)))


def solve_in_variables(count):
    assert mt.solve(mt.problems.zdt1(count), 0.001, "branch_and_bound", progress=False).stopped == "finished"


def enclose_binary_designs(count):
    total = f"sum(2^i x[i], i, 1, {count})"
    names = [f"x{i}" for i in range(1, count + 1)]
    mt.pareto_boxes(mt.Problem([total, f"-{total}"], [(0, 1)] * count, integers=names), 0.5, progress=False)


TASKS = {
    "Branch and bound, by constraints": (solve_under_constraints, 40),
    "`audit`, by rows": (audit_rows, 1000),
    "`feasible` under 200 constraints, by rows": (feasible_rows, 10_000),
    "Branch and bound on ZDT1, by variables": (solve_in_variables, 20),
}


def memory(task, size):
    return peak_megabytes(f"from tests.benchmarks import growth; growth.{task.__name__}({size})")


def main():
    heading("Task", "Sizes", "Time (s)", "Growth in time", "Peak memory (MB)")
    for name, (task, size) in TASKS.items():
        usual, large = median_times(lambda: task(size), lambda: task(10 * size), repeats=3)  # noqa: B023
        most = memory(task, 10 * size)
        growth = f"{large / usual:.1f}×" + target(name, large / usual < MOST_GROWTH and most < MOST_MEGABYTES)
        row(
            name,
            f"{size:,}, {10 * size:,}",
            f"{usual:.2g}, {large:.2g}",
            growth,
            f"{memory(task, size):.0f}, {most:.0f}",
        )
    name = "`pareto_boxes` where all of 2ⁿ designs are optimal, by n"
    usual, large = (memory(enclose_binary_designs, size) for size in (4, 40))
    row(
        name,
        "4, 40",
        "",
        "stops at its limit",
        f"{usual:.0f}, {large:.0f}" + target(name, large < MOST_MEGABYTES),
    )
