"""Branch and bound against pymoo's NSGA-II, and its growth with 1/ε and the number of variables."""

import numpy as np

import moo_teach as mt
from tests.benchmarks.measure import heading, median_time, peak_megabytes, row, target, timed


def certify(problem, epsilon, **options):
    return mt.solve(problem, epsilon, "branch_and_bound", progress=False, **options)


def race(name):
    make = getattr(mt.problems, name.lower())
    problem = make()
    # A finite reference can only understate NSGA-II's ε, which makes our side of the race harder.
    X = certify(problem, 0.005).X if problem.pareto_segments is None else problem.pareto_set(20_000)
    runs = [timed(lambda seed=seed: mt.nsga2(problem, seed=seed)) for seed in range(5)]
    epsilon = np.median(
        [mt.indicators.additive_epsilon(problem.evaluate(found), problem.evaluate(X)) for _, found in runs]
    )
    peer, ours = np.median([seconds for seconds, _ in runs]), median_time(lambda: certify(make(), epsilon), 9)
    result = certify(problem, epsilon)
    speed = f"{peer / ours:.0f}×" + target(f"{name} race", peer / ours >= 10 and result.stopped == "finished")
    row(name, f"{epsilon:.3g}", f"{peer:.2f} s", f"{ours * 1000:.0f} ms", f"{result.evaluations:,}", speed)


def cost(problem, epsilon):
    seconds, result = timed(lambda: certify(problem, epsilon))
    short = "" if result.stopped == "finished" else f"; stopped at ε = {result.epsilon[0]:.2g}"
    return f"{result.evaluations:,} ({seconds:.2g} s{short})"


def main():
    heading("Problem", "NSGA-II's additive ε", "NSGA-II", "Certifying that ε", "Evaluations", "Faster by")
    for name in ("SCH", "FON", "POL", "Kursawe"):
        race(name)
    epsilons = (0.1, 0.01, 0.001)
    heading("Evaluations (time)", *(f"ε = {epsilon}" for epsilon in epsilons))
    for n in (1, 2, 3, 4, 5, 6, 8):
        row(f"FON, n = {n}", *(cost(mt.problems.fon(n), epsilon) for epsilon in epsilons))
    row("Viennet, 3 objectives", *(cost(mt.problems.viennet(), epsilon) for epsilon in epsilons))
    memory = peak_megabytes(
        "assert mt.solve(mt.problems.fon(), 0.001, 'branch_and_bound', progress=False).stopped == 'finished'"
    )
    print(f"\nFON at ε = 0.001 peaks at {memory:.0f} MB" + target("FON memory", memory < 1000))
