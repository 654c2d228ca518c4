"""CPOS on the paper's examples over seeds 0–99, against pymoo's NSGA-II for speed."""

import numpy as np

import moo_teach as mt
from moo_teach.cpos import ESSENTIAL, PRINTED, WORKING, endpoint_error
from tests.benchmarks.measure import heading, median_time, row, target, timed

PAPER_ERRORS = {1: 0.02, 2: 0.084, 3: 0.001}  # of the results that it prints for σ = 0.1


def scores(problem, rules):
    for seed in range(100):
        seconds, run = timed(lambda seed=seed: mt.cpos(problem, 0.1, seed, rules=rules, progress=False))
        error = endpoint_error(run.intervals, problem.pareto_segments)
        point = len(run.intervals) == 1 and run.intervals[0].is_point
        yield seconds, error, run.stopped == "stable", point, run.evaluations


def main():
    counts = "Right number of regions", "Natural stop", "Ends as one point"
    medians = "Median error", "Worst error", "Median evaluations", "Median time ÷ NSGA-II's"
    heading("Example", "Rules", *counts, *medians)
    for number, paper_error in PAPER_ERRORS.items():
        problem = mt.problems.cpos_example(number)
        peer = median_time(lambda problem=problem: mt.nsga2(problem, seed=0, progress=False), 3)
        for name, rules in (("working", WORKING), ("essential", ESSENTIAL), ("printed", PRINTED)):
            seconds, errors, stable, point, spent = np.array(list(scores(problem, rules))).T
            right, stable, point = (int(flags.sum()) for flags in (np.isfinite(errors), stable, point))
            error, cost, ratio = np.median(errors), np.median(spent), np.median(seconds) / peer
            reliable = min(right, stable) >= 97 and (number != 3 or point >= 97)
            met = {
                "working": reliable and error <= 1e-3 and cost < 250_000 and ratio <= 1,
                "essential": error <= paper_error,
                "printed": True,
            }[name]
            figures = f"{error:.1e}", f"{errors.max():.1e}", f"{cost:,.0f}", f"{ratio:.2f}"
            row(number, name + target(f"CPOS example {number}, {name}", met), right, stable, point, *figures)
