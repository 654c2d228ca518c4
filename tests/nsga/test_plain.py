from itertools import islice

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.nsga.operators import crossover, mutate
from moo_teach.nsga.plain import plain_nsga2


@pytest.mark.parametrize(
    "make", [mt.problems.fon, mt.problems.pol, mt.problems.kursawe, lambda: mt.problems.zdt3(10)]
)
def test_its_fronts_are_as_good_as_those_of_pymoo(make):
    """The medians over 15 seeds. Two sets of 15 runs of one program differ by up to about a tenth."""
    problem = make()
    front = mt.solve(problem, 0.005, "branch_and_bound").F
    ours, theirs = [], []
    for seed in range(15):
        run = plain_nsga2(problem.evaluate, problem.lower, problem.upper, 40, np.random.default_rng(seed))
        ours.append(mt.indicators.igd_plus(list(islice(run, 50))[-1][1], front))
        theirs.append(mt.indicators.igd_plus(problem.evaluate(mt.nsga2(problem, 40, 50, seed)), front))
    assert np.median(ours) < 1.15 * np.median(theirs)


@pytest.mark.parametrize("elitism", [True, False])
def test_each_generation_costs_one_population_and_stays_in_the_box(elitism):
    pol, costs = mt.problems.pol(), []

    def f(X):
        costs.append(len(X))
        return pol.evaluate(X)

    for X, F in islice(plain_nsga2(f, pol.lower, pol.upper, 7, np.random.default_rng(0), elitism=elitism), 9):
        assert X.shape == (7, 2) and pol.feasible(X).all() and np.array_equal(F, pol.evaluate(X))
    assert costs == [7] * 9


def test_crossover_has_the_law_of_simulated_binary_crossover():
    genes = crossover(np.ones(200_000), -np.ones(200_000), np.random.default_rng(0))
    assert (genes > 0).mean() == pytest.approx(0.5, abs=0.005)
    assert (abs(genes) < 0.9).mean() == pytest.approx(0.9**16 / 2, abs=0.003)
    assert (abs(genes) > 1.1).mean() == pytest.approx(1.1**-16 / 2, abs=0.003)


def test_mutation_has_the_law_that_the_lesson_states():
    rng = np.random.default_rng(0)
    steps = np.array([mutate(np.zeros(2), np.full(2, -5), np.full(2, 5), rng) for _ in range(20_000)])
    assert (steps != 0).mean() == pytest.approx(0.5, abs=0.01)
    assert (steps > 1).mean() == pytest.approx(0.9**21 / 4, abs=0.003)
    assert np.median(abs(steps[steps != 0])) / 10 == pytest.approx(0.03, abs=0.005)
