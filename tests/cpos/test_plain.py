"""The plain loop that lesson 9 shows, against the full one."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.cpos import ESSENTIAL, endpoint_error
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.loop import random_intervals
from moo_teach.cpos.plain import plain_cpos
from moo_teach.cpos.settings import settings_for

RULES = replace(ESSENTIAL, rescue=False)


class LoadedDice:
    """Draws that do not depend on the order in which they are asked for, so that both loops get the same."""

    def __init__(self, rng):
        self.share, self.noise, self.kind = rng.random(), rng.standard_normal(2), rng.integers(3)

    def uniform(self, low, high, size=None):
        shares = self.share if size is None else (np.arange(size) + self.share) / size
        return low + shares * (high - low)

    def standard_normal(self, size):
        return self.noise

    def integers(self, count):
        return self.kind

    def random(self):
        return self.share

    def choice(self, options, p=None):
        return 0 if isinstance(options, int) else options[self.kind]


@pytest.mark.parametrize("number", [1, 2])
def test_with_the_same_draws_a_generation_is_the_same(number, monkeypatch):
    """The full loop saves a sampling when nothing splits, so only generations with a split must agree."""
    leftmost = lambda mates, degrees, rng: min(mates)  # noqa: E731
    monkeypatch.setitem(plain_cpos.__globals__, "proportional", leftmost)
    monkeypatch.setitem(Evolution.choose_mate.__globals__["SELECTIONS"], "proportional", leftmost)
    problem, fired = mt.problems.cpos_example(number), []
    settings = settings_for(problem, 0.1, RULES, samples=200)
    for seed in range(5):
        rng = np.random.default_rng(seed)
        population = set(random_intervals(settings.domain, 30, rng))
        for _ in range(12):
            dice = LoadedDice(rng)
            full = Evolution(settings, sorted(population), dice)
            full.step()
            population = next(
                plain_cpos(problem.evaluate, settings.domain, population, 0.1, settings.density, dice)
            )
            operators = {event.operator for event in full.events if event.applied}
            if "split" in operators:
                assert population == set(full.population)
                fired += operators
    assert all(fired.count(operator) >= 5 for operator in ("recombine", "mutate", "split", "merge", "vanish"))


def answers(problem):
    settings = settings_for(problem, 0.1, RULES, samples=200)
    for seed in range(5):
        rng = np.random.default_rng(seed)
        first = set(random_intervals(settings.domain, 30, rng))
        loop = plain_cpos(problem.evaluate, settings.domain, first, 0.1, settings.density, rng)
        history = list(islice(loop, 1000))
        assert len(history) < 1000 and history[-41:] == [history[-1]] * 41
        yield sorted(history[-1])


@pytest.mark.parametrize("number, printed_error", [(1, 0.02), (2, 0.084)])
def test_whole_runs_stop_by_themselves_and_are_as_accurate_as_the_paper(number, printed_error):
    problem = mt.problems.cpos_example(number)
    errors = [endpoint_error(answer, problem.pareto_segments) for answer in answers(problem)]
    assert np.median(errors) <= printed_error


def test_on_example_3_it_lives_on_as_one_point_without_a_rescue():
    for (solution,) in answers(mt.problems.cpos_example(3)):
        assert solution.is_point and abs(solution.low) < 0.01
