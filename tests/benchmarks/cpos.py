"""CPOS on the paper's examples over seeds 0–99, against pymoo's NSGA-II for speed."""

import numpy as np

import moo_teach as mt
from moo_teach.cpos import PRINTED, WORKING, endpoint_error
from tests.benchmarks.measure import heading, median_time, row, target, timed


def scores(problem, rules):
    for seed in range(100):
        seconds, run = timed(lambda seed=seed: mt.cpos(problem, 0.1, seed, rules=rules, progress=False))
        error = endpoint_error(run.intervals, problem.pareto_segments)
        yield seconds, error, run.stopped == "stable", len(run.intervals) == 1 and run.intervals[0].is_point


def main():
    heading(
        "Example",
        "Rules",
        "Right number of regions",
        "Natural stop",
        "Ends as one point",
        "Median error",
        "Worst error",
        "Median time ÷ NSGA-II's",
    )
    for number in (1, 2, 3):
        problem = mt.problems.cpos_example(number)
        peer = median_time(lambda problem=problem: mt.nsga2(problem, seed=0), 3)
        for name, rules in (("working", WORKING), ("printed", PRINTED)):
            seconds, errors, stable, point = np.array(list(scores(problem, rules))).T
            right, error, ratio = np.isfinite(errors).sum(), np.median(errors), np.median(seconds) / peer
            met = (
                min(right, stable.sum()) >= 97
                and error <= 1e-3
                and ratio <= 1
                and (number != 3 or point.sum() >= 97)
            )
            note = target(f"CPOS example {number}", met or rules is PRINTED)
            row(
                number,
                name + note,
                right,
                int(stable.sum()),
                int(point.sum()),
                f"{error:.1e}",
                f"{errors.max():.1e}",
                f"{ratio:.2f}",
            )
