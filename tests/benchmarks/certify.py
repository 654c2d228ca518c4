"""Branch and bound against pymoo's NSGA-II and against its own plain loop, and what large problems cost."""

import numpy as np

import moo_teach as mt
from moo_teach.certify import generations
from tests.benchmarks.measure import heading, median_time, median_times, peak_megabytes, row, target, timed

P = mt.problems
RACES = {
    "SCH": P.sch,
    "FON": P.fon,
    "POL": P.pol,
    "Kursawe": P.kursawe,
    "Binh–Korn": P.binh_korn,
    "Tanaka": P.tanaka,
}
ZDT = {
    "ZDT1": ["g - sqrt(x1 g)", "g (1 - sqrt(x1/g))"],
    "ZDT2": ["g - x1^2/g", "g (1 - (x1/g)^2)"],
    "ZDT3": ["g - sqrt(x1 g) - x1 sin(10 pi x1)", "g (1 - sqrt(x1/g) - x1/g * sin(10 pi x1))"],
}


def certify(problem, epsilon, **options):
    return mt.solve(problem, epsilon, "branch_and_bound", progress=False, **options)


def race(name, make):
    problem = make()
    # A finite reference can only understate NSGA-II's ε, which makes our side of the race harder.
    X = certify(problem, 0.002).X if problem.pareto_segments is None else problem.pareto_set(20_000)
    runs = [timed(lambda seed=seed: mt.nsga2(problem, seed=seed, progress=False)) for seed in range(5)]
    epsilon = np.median(
        [mt.indicators.additive_epsilon(problem.evaluate(found), problem.evaluate(X)) for _, found in runs]
    )
    peer, ours = np.median([seconds for seconds, _ in runs]), median_time(lambda: certify(make(), epsilon), 9)
    result = certify(problem, epsilon)
    speed = f"{peer / ours:.0f}×" + target(f"{name} race", peer / ours >= 10 and result.stopped == "finished")
    row(name, f"{epsilon:.3g}", f"{peer:.2f} s", f"{ours * 1000:.0f} ms", f"{result.evaluations:,}", speed)


def cost(name, make, epsilon, most, peer=None, against="", least=1):
    """One row: at most `most` evaluations, and `least` times as fast as the peer or else under 1 GB."""
    result = certify(make(), epsilon)
    ours, *theirs = median_times(lambda: certify(make(), epsilon), *[peer] * bool(peer), repeats=3)
    if peer:
        extra = f"{theirs[0] / ours:.0f}× faster than {against}" + target(name, theirs[0] / ours >= least)
    else:
        call = (
            f"mt.problems.{make.__name__}(), {np.asarray(epsilon).tolist()}, 'branch_and_bound', "
            "progress=False"
        )
        memory = peak_megabytes(f"mt.solve({call})") if make.__name__ != "<lambda>" else 0
        extra = f"{memory:.0f} MB" * bool(memory) + target(name, memory < 1000)
    met = target(name, result.stopped == "finished" and result.evaluations < most)
    shown = ", ".join(f"{e:.2g}" for e in np.atleast_1d(epsilon))
    row(name, shown, f"{result.evaluations:,}{met}", f"{len(result.X):,}", f"{ours:.2g} s", extra)


def main():
    heading("Problem", "NSGA-II's additive ε", "NSGA-II", "Certifying that ε", "Evaluations", "Faster by")
    for name, make in RACES.items():
        race(name, make)

    heading("Problem", "ε", "Evaluations", "Points", "Time", "")
    cost("FON", P.fon, 0.001, 130_000, lambda: all(generations(P.fon(), 0.001)), "the plain loop", 5)
    cost("FON, 5 variables", lambda: P.fon(5), 0.01, 1_000_000)
    for name, texts in ZDT.items():
        for text in texts:

            def make(text=text):
                return mt.Problem(["x1", text], [(0, 1)] * 30, where={"g": "1 + 9 sum(x[i], i, 2, 30)/29"})

            cost(
                f"{name} as `{text}`",
                make,
                0.001,
                np.inf,
                lambda make=make: mt.nsga2(make(), seed=0, progress=False),
                "NSGA-II",
            )
    for make in (P.dtlz2, P.binh_korn, P.tanaka, P.osyczka_kundu, P.welded_beam):
        ranges = np.ptp(make().evaluate(mt.nsga2(make(), seed=0, progress=False)), axis=0)
        ranges = np.ptp(certify(make(), ranges / 50).F, axis=0)
        cost(f"`{make.__name__}`", make, ranges / 100, 2_000_000)
    cost("`viennet`", P.viennet, 0.001, np.inf)

    heading("Evaluations on FON", *(f"ε = {epsilon}" for epsilon in (0.1, 0.01, 0.001)))
    for n in (1, 2, 3, 4, 5, 6, 8):
        results = [certify(P.fon(n), epsilon, budget=3_000_000) for epsilon in (0.1, 0.01, 0.001)]
        cells = [
            f"{r.evaluations:,}" if r.stopped == "finished" else f"proves {r.epsilon[0]:.2g}" for r in results
        ]
        row(f"n = {n}", *cells)
