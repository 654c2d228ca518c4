"""What the lessons tell a student to try has the effect that they describe."""

import numpy as np
import pytest

from moo_teach import labs, solve
from moo_teach.labs import scenes
from moo_teach.labs.search.paper import SETTINGS, paper_run
from moo_teach.labs.search.race import finishing_times
from tests.support import positions


def after(lab, **values):
    for name, value in values.items():
        lab.controls[name].value = value
    return lab.sentence


def test_a_dominated_point_can_be_epsilon_efficient():
    lab = labs.DominanceLab()
    assert "not ε-efficient" in after(lab, x1=0, x2=0.8, epsilon=0.6) and "0.64" in lab.sentence
    assert "still ε-efficient" in after(lab, epsilon=0.7)


def test_touching_balls_do_not_cover():
    lab = labs.CoveringLab()
    assert "Not both" in after(lab, k1=5, eta=0.3) and "balls cover" in after(lab, k1=6)


def test_only_mutation_brings_in_the_minimal_individuals():
    lab = labs.GeneticLab()
    assert "hold 0.0%" in after(lab, stage=2) and "hold 0.0%" not in after(lab, stage=3)
    assert after(lab, stage=2) != after(lab, crossover=0)


@pytest.mark.parametrize(
    "name, giveaway",
    [
        ("DominanceLab", "Pareto set"), ("WeightedSumLab", "winner"), ("DualNormLab", "best step"),
        ("SpikeLab", "an estimate"), ("CoveringLab", "2η"), ("ProofLab", "guarantee"),
        ("GeneticLab", "mutation"), ("MutationCostLab", "genetic algorithm"), ("ArchiveLab", "last change"),
        ("TripLab", "best compromises"), ("LuckLab", "best play gains"), ("PileLab", "exact chance"),
        ("RaceLab", "median"),
    ],
)  # fmt: skip
def test_the_opening_frame_keeps_the_answer_back(name, giveaway):
    lab = getattr(labs, name)()
    assert giveaway not in lab.sentence + lab.image.description
    lab.prediction.reveal()
    assert giveaway in lab.sentence + lab.image.description


def test_halving_epsilon_makes_four_times_the_grid():
    results = labs.PipelineLab().results
    assert results[3].plan.grid.size / results[6].plan.grid.size == pytest.approx(4, rel=0.1)


def test_the_spike_is_as_wide_as_is_said_and_the_run_on_show_is_typical():
    lab, x = labs.SpikeLab(), np.linspace(0.599, 0.601, 20_001)
    slopes = np.diff(lab.problem.evaluate(x)[:, 0]) / np.diff(x)
    assert 0.002 * np.mean(abs(slopes - 1) > 1e-3) == pytest.approx(lab.values.width, rel=0.01)
    lab.prediction.reveal()
    assert 500 <= lab.values.samples <= 2000 and "has slope 1." not in lab.sentence


def test_the_settled_boxes_tile_the_domain_in_the_end():
    lab = labs.BracketLab()
    low, high = lab.settled(lab.controls["round"].max)
    assert (high - low).prod(axis=1).sum() == pytest.approx((2 * np.pi) ** 2)


@pytest.mark.parametrize(
    "name, words",
    [
        ("CornerLab", "NOT ε-efficient"), ("SupposeLab", "CONTRADICTION"), ("CheatLab", "YOU WIN"),
        ("ProofLab", "gains 1.07 in f₁ and gains 0.53"), ("LuckLab", "K = 2 gives"),
        ("CoveringLab", "Not both"), ("ConeLab", "leaves the cone"), ("WeightedSumLab", "and, equally,"),
        ("PromiseLab", "BROKEN"), ("BoundaryLab", "covers part of the road"), ("LimitLab", "has 37.6 k€"),
        ("BalanceLab", "and yet the site is not optimal"), ("AspirationLab", "beats the wish"),
        ("ReadOffLab", "t_min = 39"), ("OneStarLab", "is 0.360"), ("PipelineLab", "With ε = 3 "),
        ("StackLab", "covers the tail at every t"),
    ],
)  # fmt: skip
def test_a_reveal_shows_the_case_that_was_asked_wherever_the_reader_has_been(name, words):
    lab = getattr(labs, name)()
    lab.move_controls({key: positions(control)[0] for key, control in lab.controls.items()})
    lab.prediction.ask()
    lab.prediction.reveal()
    assert words in lab.sentence


def test_a_hundred_times_fewer_failures_cost_a_third_more():
    lab = labs.StoppingLab()
    stops = [int(after(lab, delta=delta).split("t_min = ")[1].split(".")[0]) for delta in (0.99, 0.9999)]
    assert stops[1] / stops[0] == pytest.approx(4 / 3, rel=0.01)


@pytest.mark.parametrize("name", SETTINGS)
def test_the_archive_typically_settles_a_third_of_the_way(name):
    runs = [paper_run(name, seed) for seed in range(10)]
    assert 0.25 < np.median([run.history.last_change / run.iterations for run in runs]) < 0.42


def test_four_tickets_are_sensible():
    lab = labs.TripLab()
    assert sum("It is empty" in after(lab, trip=trip) for trip in range(1, 8)) == int(lab.prediction.right)


def test_the_lower_end_of_the_bracket_settles_first():
    history = labs.BracketLab().bound.history
    lower, upper = np.array([(step.lower, step.upper) for step in history]).T
    assert np.argmax(lower > 0.99 * lower[-1]) < np.argmax(upper < 1.01 * upper[-1])


@pytest.mark.parametrize("name", ["BracketLab", "DrawsLab", "PileLab", "ArchiveLab"])
def test_play_starts_at_the_beginning(name):
    lab = getattr(labs, name)()
    assert lab.controls[lab.playable].value == lab.controls[lab.playable].min


@pytest.mark.parametrize("seed", range(3))
def test_neither_search_is_much_sooner_over_many_runs(seed):
    blind, bred = finishing_times(1.0, seed), finishing_times(0.5, seed)
    assert 0.3 < np.mean(bred[:, None] < blind) < 0.7
    assert 0.75 < np.median(bred) / np.median(blind) < 1.33


def test_the_race_is_for_the_librarys_minimal_points():
    result = solve(scenes.named("POL"), 4, "exhaustive", progress=False)
    assert (result.plan.grid.size, len(result.X)) == (1444, 28)
    assert [stop for _, stop in labs.RaceLab().rows] == [86, 4 * 86]
