"""Tolerances that are numbers, or shares of each objective's range over the front."""

import re
from typing import Any, NamedTuple

import numpy as np

from moo_teach import arguments, display
from moo_teach.arrays import Array
from moo_teach.calculus.model import Model
from moo_teach.comparing import undominated
from moo_teach.errors import MooTeachError
from moo_teach.problem import Problem, objective_names

NEARLY = 1e-6  # of a range: what the search's nudges and tolerances may have cost it
SAMPLES = 64  # random points of the box, which give the objectives' scales
FLAT = 1e-7  # of its scale: an objective's range over the front counts as at least this,
ROUNDING = 1e-10  # and as at least this share of its size


class Tolerance(NamedTuple):
    """For each objective, one of `numbers` and `shares` is 0. `scales` are the spreads over the whole box."""

    numbers: Array
    shares: Array
    scales: Array

    def _least_ranges(self, F: Array) -> Array:
        return np.asarray(FLAT * self.scales + ROUNDING * np.abs(F).max(axis=0))

    def without_tails(self, F: Array, steepest: float) -> Array:
        """Flags on a front's rows, except at an end that trades off more steeply than `steepest` to 1.

        Each objective is measured by its range. In a search, such a tail is mostly points not yet beaten.
        """
        in_ranges = (F - F.min(axis=0)) / np.maximum(np.ptp(F, axis=0), self._least_ranges(F))
        return undominated(in_ranges + in_ranges.sum(axis=1, keepdims=True) / steepest, keep_equal=True)

    def for_front(self, F: Array, steepest: float = np.inf) -> Array:
        """The ε that is asked for, if these minimised values, without their tails, are the front."""
        if not len(F):
            return np.asarray(self.numbers + self.shares * self.scales)
        least = self._least_ranges(F)
        ranges = np.ptp(F[self.without_tails(F, steepest)], axis=0)
        from_shares = np.where(ranges > least, self.shares * ranges, least)
        wanted = [
            rounded_down(e) if share > 0 else number
            for e, share, number in zip(from_shares, self.shares, self.numbers)
        ]
        return np.array(wanted)


def rounded_down(value: float) -> float:
    """To three digits, so that a tolerance can be read and typed again. 0.19999999 still gives 0.2."""
    return float(display.rounded_down(value * (1 + NEARLY), digits=3))


def _share(text: str) -> float:
    match = re.fullmatch(r"\s*([0-9]*\.?[0-9]+(?:[eE]-?[0-9]+)?)\s*%\s*", text)
    if match is None or not 0 < float(match[1]) <= 100:
        raise MooTeachError(
            "epsilon must be a number such as 0.05, or a percentage above 0 and up to 100 such as '1%', "
            f"but is {arguments.shown(text)}."
        )
    return float(match[1]) / 100


def _scales(model: Model) -> Array:
    X = np.random.default_rng(0).uniform(model.lower, model.upper, (SAMPLES, len(model.lower)))
    F = model.program.evaluate(np.where(model.integers, X.round(), X))[:, : len(model.signs)]
    scales = []
    for column in F.T:
        values = column[np.isfinite(column)]
        spread = np.subtract(*np.percentile(values, [90, 10])) if len(values) else 0  # a pole must not count
        scales.append(spread if 1e-250 < spread < 1e250 else 1.0)
    return np.array(scales)


def read_tolerance(problem: Problem, model: Model, epsilon: Any) -> Tolerance:
    given = objective_names(problem).each(epsilon, "epsilon")
    numbers = [0.0 if isinstance(e, str) else arguments.positive(e, "epsilon") for e in given]
    shares = [_share(e) if isinstance(e, str) else 0.0 for e in given]
    return Tolerance(np.array(numbers), np.array(shares), _scales(model))
