"""Lesson 5's population breeds by the library's model, and its well deceives over many seeds."""

import numpy as np
import pytest

from moo_teach import genetic, labs
from moo_teach.labs.search import breeding, well
from moo_teach.labs.search.genetic import SHAPE, START, F
from tests.support import brute_force_minimal


def test_the_children_follow_the_exact_chances():
    rng, count = np.random.default_rng(0), 5000
    children = [breeding.give_birth(breeding.FIRST, 0.2, rng).child for _ in range(count)]
    shares = np.bincount(np.ravel_multi_index(np.transpose(children), SHAPE), minlength=16) / count
    exact = genetic.heuristic(START, F, SHAPE, breeding.CROSSOVER_RATE, 0.2)
    assert (abs(shares - exact) < 4 * np.sqrt(exact / count)).all()


def test_without_mutation_no_child_reaches_a_star():
    lab = labs.BreedLab()
    lab.move_controls({"rate": 0})
    assert all(birth.child[1] > 0 for birth in lab.births)
    assert len(set(lab.populations[-1])) < len(set(lab.populations[0]))


def test_the_well_is_the_only_minimal_point():
    assert np.flatnonzero(brute_force_minimal(well.F)).tolist() == [well.WELL]


@pytest.mark.parametrize("seed", range(3))
def test_breeding_leaves_the_well_to_luck(seed):
    bred, blind = (well.have_seen_the_well(rate, seed).mean(axis=0) for rate in (0.05, 1.0))
    assert bred[0] == blind[0] == 0 and bred[30] < 0.2 and blind[30] > 0.9
    bound = 1 - (1 - (0.05 / 12) ** 2) ** (20 * 100)
    assert abs(bred[100] - bound) < (blind[100] - bred[100]) / 3
    in_the_valley = well.F[well.populations(0.05, seed)[:, 8]].sum(axis=2) < 6
    assert in_the_valley.mean() > 0.7
