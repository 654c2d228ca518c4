"""Bad arguments get an error that names the limit."""

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.dominance import nondominated


@pytest.mark.parametrize(
    "call, limit",
    [
        (lambda: mt.indicators.hypervolume(np.zeros((2, 32)), np.ones(32)), "31"),
        (lambda: nondominated(np.zeros((2, 256))), "255"),
        (lambda: mt.solve(mt.Problem(["x1"], [(0, 1)] + [(0, 0)] * 64), 1, "genetic"), "63"),
        (lambda: mt.genetic.population_vector([], 3), "one or more"),
        (lambda: mt.genetic.population_vector([[0], [1, 2]], 3), "equal length"),
        (lambda: mt.genetic.selection([1], 3), "one row"),
        (lambda: mt.genetic.selection([], []), "one row"),
        (lambda: mt.genetic.crossover([1], None, 0.5), "whole number"),
    ],
)
def test_limits_are_named(call, limit):
    with pytest.raises(mt.MooTeachError, match=limit):
        call()
