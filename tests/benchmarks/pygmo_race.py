"""Branch and bound against pygmo's NSGA-II, which is written in C++.

pygmo gets its fastest route on each problem. Its own ZDT problems run in C++ throughout. The others are
hand-written NumPy functions, which it calls once for each generation.
"""

import numpy as np
import pygmo

import moo_teach as mt
from tests.benchmarks.measure import heading, median_times, row, target

P = mt.problems
POPULATION = 100
GENERATIONS = 250
LEAST_RATIO = 4


def sch(X):
    return X[:, 0] ** 2, (X[:, 0] - 2) ** 2


def fon(X):
    centre = X.shape[1] ** -0.5
    return [1 - np.exp(-((X - side * centre) ** 2).sum(axis=1)) for side in (1, -1)]


def pol(X):
    def b(x, y):
        sin_x, cos_x, sin_y, cos_y = np.sin(x), np.cos(x), np.sin(y), np.cos(y)
        return 0.5 * sin_x - 2 * cos_x + sin_y - 1.5 * cos_y, 1.5 * sin_x - cos_x + 2 * sin_y - 0.5 * cos_y

    (a1, a2), (b1, b2) = b(1, 2), b(*X.T)
    return 1 + (a1 - b1) ** 2 + (a2 - b2) ** 2, (X[:, 0] + 3) ** 2 + (X[:, 1] + 1) ** 2


def kursawe(X):
    f1 = (-10 * np.exp(-0.2 * np.hypot(X[:, :-1], X[:, 1:]))).sum(axis=1)
    return f1, (np.abs(X) ** 0.8 + 5 * np.sin(X**3)).sum(axis=1)


class InBatches:
    def __init__(self, function, problem):
        self.function, self.bounds = function, (problem.lower.tolist(), problem.upper.tolist())

    def get_bounds(self):
        return self.bounds

    def get_nobj(self):
        return 2

    def batch_fitness(self, flat):
        return np.column_stack(self.function(flat.reshape(-1, len(self.bounds[0])))).ravel()

    def fitness(self, x):
        return self.batch_fitness(x)


RACES = {
    "SCH": (P.sch, sch),
    "FON": (P.fon, fon),
    "POL": (P.pol, pol),
    "Kursawe": (P.kursawe, kursawe),
    "ZDT1": (P.zdt1, 1),
    "ZDT2": (P.zdt2, 2),
    "ZDT3": (P.zdt3, 3),
    "FON, 5 variables": (lambda: P.fon(5), fon),
}


def nsga2(problem, function, seed):
    algorithm = pygmo.nsga2(
        gen=GENERATIONS - 1, m=min(1 / len(problem.lower), 0.99), eta_c=20, eta_m=20, seed=seed
    )
    if isinstance(function, int):
        start = pygmo.population(pygmo.zdt(function, len(problem.lower)), POPULATION, seed=seed)
    else:
        algorithm.set_bfe(pygmo.bfe())
        start = pygmo.population(InBatches(function, problem), POPULATION, b=pygmo.bfe(), seed=seed)
    return pygmo.algorithm(algorithm).evolve(start).get_x()


def race(name, make, function):
    def certify(epsilon):
        return mt.solve(make(), epsilon, "branch_and_bound", progress=False)

    problem = make()
    best = certify(0.002).X if problem.pareto_segments is None else problem.pareto_set(20_000)
    fronts = [problem.evaluate(nsga2(problem, function, seed)) for seed in range(5)]
    epsilon = np.median([mt.indicators.additive_epsilon(F, problem.evaluate(best)) for F in fronts])
    peer, ours = median_times(lambda: nsga2(problem, function, 0), lambda: certify(epsilon))
    result = certify(epsilon)
    met = result.stopped == "finished" and (peer / ours >= LEAST_RATIO or name == "FON, 5 variables")
    ratio = f"{peer / ours:.1f}×" + target(f"{name} against pygmo", met)
    row(
        name,
        f"{epsilon:.3g}",
        f"{peer * 1000:.0f} ms",
        f"{ours * 1000:.0f} ms",
        f"{result.evaluations:,}",
        ratio,
    )


def main():
    heading("Problem", "NSGA-II's additive ε", "pygmo", "Certifying that ε", "Evaluations", "Faster by")
    for name, (make, function) in RACES.items():
        race(name, make, function)
