"""`pareto_front` on large linear and convex problems, beside an unproved sweep of 100 SciPy solves."""

import numpy as np
import sympy as sp
from scipy.optimize import linprog, minimize

import moo_teach as mt
from tests.benchmarks.measure import heading, peak_megabytes, row, target, timed
from tests.homework import linear_program, portfolio

SWEEP = 100
MOST_SECONDS = 10
MOST_MEGABYTES = 500


def sweep_portfolio(S, mu):
    n = len(mu)
    x = np.full(n, 1 / n)
    for mean in np.linspace(mu.min(), mu.max(), SWEEP):
        rules = [
            {"type": "eq", "fun": lambda x: x.sum() - 1, "jac": np.ones_like},
            {"type": "ineq", "fun": lambda x, mean=mean: mu @ x - mean, "jac": lambda x: mu},
        ]
        x = minimize(
            lambda x: (x @ S @ x, 2 * S @ x), x, jac=True, bounds=[(0, 1)] * n, constraints=rules, tol=1e-10
        ).x


def sweep_linear(C, A, b):
    for w in np.random.default_rng(0).dirichlet(np.ones(len(C)), SWEEP):
        linprog(w @ C, A_ub=A, b_ub=b)


CASES = {
    "A portfolio of 50 assets": (portfolio, (50,), sweep_portfolio),
    "A linear program: 30 variables, 20 rows, 2 objectives": (linear_program, (30, 2, 20), sweep_linear),
    "The same with 3 objectives": (linear_program, (30, 3, 20), sweep_linear),
}


def main():
    heading("At 1 %", "Stating it", "Certifying", "Points", "Peak memory", "Unproved sweep", "Ours ÷ sweep")
    for name, (make, sizes, sweep) in CASES.items():
        sp.core.cache.clear_cache()
        stating, (problem, *data) = timed(lambda: make(*sizes))  # noqa: B023
        ours, result = timed(lambda: mt.pareto_front(problem, progress=False))  # noqa: B023
        peer, _ = timed(lambda: sweep(*data))  # noqa: B023
        stated = f"homework.{make.__name__}(*{sizes})[0]"
        memory = peak_megabytes(f"from tests import homework; mt.pareto_front({stated}, progress=False)")
        met = result.stopped == "finished" and stating + ours < MOST_SECONDS and memory < MOST_MEGABYTES
        cells = [
            f"{stating:.2g} s",
            f"{ours:.2g} s" + target(name, met),
            f"{len(result.X):,}",
            f"{memory:.0f} MB",
        ]
        row(name, *cells, f"{peer:.2g} s", f"{ours / peer:.1f}")
