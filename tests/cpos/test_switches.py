"""Each switch of `Rules`, by what it does: the same situation with the switch on and off."""

from dataclasses import replace

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.cpos import PRINTED, WORKING, Solution
from moo_teach.cpos.evolution import Evolution
from moo_teach.cpos.settings import settings_for

PARABOLAS, WAVES = mt.problems.cpos_example(1), mt.problems.cpos_example(2)
SEEDS = range(20)


def started(intervals, rules, seed, problem=PARABOLAS):
    first = [Solution(*ends) for ends in intervals]
    return Evolution(settings_for(problem, 0.1, rules, samples=200), first, np.random.default_rng(seed))


def off_and_on(switch, effect, **others):
    """The mean of an effect over the seeds, without the switch and with it."""
    presets = [replace(PRINTED, **others, **{switch: on}) for on in (False, True)]
    return [np.mean([effect(rules, seed) for seed in SEEDS]) for rules in presets]


def flaw_is_seen(*intervals, problem=PARABOLAS):
    return lambda rules, seed: started(intervals, rules, seed, problem).survey.degrees[intervals[0]] < 1


def population_after(operator, *intervals):
    def result(rules, seed):
        evolution = started(intervals, rules, seed)
        getattr(evolution, operator)()
        return evolution.population

    return result


def test_every_switch_has_a_test():
    assert all(any(name.startswith(f"test_{switch}_") for name in globals()) for switch in vars(WORKING))


def test_end_samples_show_a_small_overshoot():
    off, on = off_and_on("end_samples", flaw_is_seen((1, 2.01), (1.995, 1.995)))
    assert off < 0.4 and on == 1


def test_probes_show_an_overshoot_that_is_far_smaller_than_the_samples_spacing():
    off, on = off_and_on("probes", flaw_is_seen((1, 2.001)), end_samples=True)
    assert off < 0.2 and on > 0.8


def test_rivals_find_the_one_point_of_another_region_that_beats_an_end():
    # The point 2 has the image (0.5, 0.25), and so dominates (0.5, 0.75) of the first region, and no more.
    objectives = [
        "Piecewise((x, x < 1.5), (x - 1.5 + 9max(0, 2 - x), True))",
        "Piecewise((|1 - x|, x < 1.5), (0.25 + |x - 2|, True))",
    ]
    effect = flaw_is_seen((0, 0.5001), (1.9, 2.1), problem=mt.Problem(objectives, {"x": (0, 3)}))
    off, on = off_and_on("rivals", effect, end_samples=True)
    assert off < 0.2 and on == 1


def test_scouts_expose_a_lone_interval_on_a_crest():
    assert off_and_on("scouts", flaw_is_seen((0.9, 1.55), problem=WAVES)) == [0, 1]


def test_keep_better_holds_on_to_good_ground():
    def shrinks(rules, seed):
        return population_after("vary", (0.5, 1.5))(rules, seed)[0].length < 1

    off, on = off_and_on("keep_better", shrinks)
    assert off > 0.25 and on == 0


def test_shrink_sigma_takes_small_steps_beside_bad_ground():
    def step(rules, seed):
        (child,) = population_after("vary", (0, 2))(rules, seed)
        return abs(child.low) + abs(child.high - 2)

    off, on = off_and_on("shrink_sigma", step, probes=True, end_samples=True)
    assert off > 0.05 and 0 < on < 0.001


def test_clip_lets_an_end_reach_the_edge_of_the_domain():
    def on_the_edge(rules, seed):
        return population_after("vary", (5, 5.99))(rules, seed)[0].high == 6

    off, on = off_and_on("clip", on_the_edge)
    assert off == 0 and on > 0.1


def test_split_all_cuts_every_bad_interval_at_once():
    result = population_after("split", (0, 2), (3, 4), (4, 5), (5, 6))
    off, on = off_and_on("split_all", lambda rules, seed: len(result(rules, seed)))
    assert 4 < off <= 5 and on == 7


def test_aim_cuts_hit_a_narrow_flaw():
    result = population_after("split", (0, 2.3))
    off, on = off_and_on("aim_cuts", lambda rules, seed: len(result(rules, seed)) == 2)
    assert off < 0.35 and on == 1


@pytest.mark.parametrize("operator, point", [("merge", (1, 1)), ("vanish", (4, 4))])
def test_tidy_removes_useless_points(operator, point):
    result = population_after(operator, (0, 2), point)
    assert off_and_on("tidy", lambda rules, seed: point in result(rules, seed)) == [1, 0]


def test_rescue_settles_a_region_that_only_a_scout_has_seen():
    def newcomers(rules, seed):
        evolution = started([(4.1, 4.6)], rules, seed, WAVES)
        evolution.step()
        return any(s.is_point and not 3 < s.low < 6 for s in evolution.population)

    off, on = off_and_on("rescue", newcomers, scouts=True)
    assert off == 0 and on > 0.8


def test_spare_mixed_keeps_an_interval_that_has_good_samples():
    result = population_after("vanish", (1, 3))
    assert off_and_on("spare_mixed", lambda rules, seed: len(result(rules, seed))) == [0, 1]
