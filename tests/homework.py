"""Seeded problems of the kinds that courses set, with their data, for tests and benchmarks."""

import numpy as np
import sympy as sp

import moo_teach as mt


def portfolio(assets, seed=0):
    """The problem, the covariances and the means."""
    rng = np.random.default_rng(seed)
    returns = 0.1 * rng.normal(size=(2 * assets, assets)) + 0.1 * rng.normal(size=(2 * assets, 1))
    S, mu = np.cov(returns.T), rng.uniform(0, 0.2, assets)
    x = sp.Matrix(sp.symbols(f"x1:{assets + 1}"))
    problem = mt.Problem(
        [sp.sqrt(x.T * sp.Matrix(S) * x), f"sum(mu[i] x[i], i, 1, {assets})"],
        bounds=[(0, None)] * assets,
        maximize=[False, True],
        where={"mu": mu},
        constraints=sp.Eq(sum(x), 1),
    )
    return problem, S, mu


def linear_program(variables, objectives, rows, seed=0, equalities=0):
    """The problem of the least C·x with A·x ≤ b and x ≥ 0; then C, A and b. The first rows are equalities."""
    rng = np.random.default_rng(seed)
    C = rng.uniform(-2, 1, (objectives, variables)).round(2)
    A = rng.uniform(0.05, 1, (rows, variables)).round(2)
    b = (A @ rng.uniform(0, 1, variables)).round(2) + np.where(np.arange(rows) < equalities, 0, 1)
    relations = ["="] * equalities + ["<="] * (rows - equalities)
    problem = mt.Problem(
        [f"sum(C[{k}, j] x[j], j, 1, {variables})" for k in range(1, objectives + 1)],
        bounds=[(0, None)] * variables,
        where={"A": A, "b": b, "C": C},
        constraints=[
            f"sum(A[{k}, j] x[j], j, 1, {variables}) {sign} b[{k}]" for k, sign in enumerate(relations, 1)
        ],
    )
    return problem, C, A, b
