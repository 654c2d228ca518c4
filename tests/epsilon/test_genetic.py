import itertools
from collections import Counter

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import genetic
from moo_teach.epsilon.genetic import breed

SHAPE, POPULATION = (2, 3), np.array([0, 5, 4])
F = np.array([[0, 3], [1, 1], [2, 2], [3, 0], [1, 2], [2, 4]])


@pytest.mark.parametrize("crossover, mutation", [(0.9, 0.2), (0, 0.05), (1, 1)])
def test_8_and_9_match_simulated_frequencies(crossover, mutation):
    rng, trials = np.random.default_rng(0), 12_000
    children = np.array(
        [breed(POPULATION, F[POPULATION], SHAPE, crossover, mutation, rng) for _ in range(trials)]
    )
    G = genetic.heuristic(genetic.population_vector(POPULATION, 6), F, SHAPE, crossover, mutation)
    assert (np.abs(genetic.population_vector(children, 6) - G) <= 4.5 * np.sqrt(G / children.size)).all()
    seen, total = Counter(tuple(sorted(row)) for row in children), 0
    for members in itertools.combinations_with_replacement(range(6), 3):
        chance = genetic.transition_probability(G, genetic.population_vector(members, 6), 3)
        assert abs(seen[members] - trials * chance) <= 4.5 * np.sqrt(trials * chance) + 1
        total += chance
    assert total == pytest.approx(1)


@pytest.mark.parametrize("shape", [(4,), (2, 3), (3, 1, 2)])
def test_beta_is_the_least_entry_of_u_and_a_floor_under_g(shape):
    U, beta = genetic.mutation_matrix(shape, 0.3), float(genetic.mutation_floor(shape, 0.3))
    assert U.min() == pytest.approx(beta) and U.sum(axis=1) == pytest.approx(1)
    for p in np.eye(len(U)):
        assert genetic.heuristic(p, F[: len(U)], shape, 0.9, 0.3).min() >= beta * (1 - 1e-12)


def test_beta_sets_t_min_and_theorem_3_holds():
    result = mt.solve(mt.problems.fon(), 0.6, "genetic", mutation_rate=0.5, seed=0)
    assert result.iterations == mt.t_min(1331, 200, 0.99, 0.5**3 / 1331)
    assert (mt.solve(mt.problems.fon(), 0.6, "exhaustive").X == result.X).all()
    short = mt.solve(mt.problems.fon(), 0.6, "genetic", iterations=450, seed=0)
    assert short.confidence == pytest.approx(1 - 1331 * (1 - 0.125 / 1331) ** 90_000)


def test_bad_vectors():
    with pytest.raises(mt.MooTeachError, match="summing to 1"):
        genetic.selection([0.5] * 6, F)
    with pytest.raises(mt.MooTeachError, match="multiple of 1/3"):
        genetic.transition_probability([0.5, 0.5], [0.5, 0.5], 3)
