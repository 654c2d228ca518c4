"""The labs of lesson 9: every event can be seen, and what is said of runs holds over many seeds."""

import numpy as np
import pytest

import moo_teach as mt
from moo_teach import labs
from moo_teach.cpos import ESSENTIAL, PRINTED, endpoint_error
from moo_teach.labs.cpos import compare
from moo_teach.labs.cpos.accuracy import BOXES, GRID, error_within
from moo_teach.labs.cpos.lineage import phases_of
from moo_teach.labs.cpos.scenes import EXAMPLES, WAVES, true_set
from moo_teach.labs.cpos.small_run import SAMPLES
from moo_teach.labs.cpos.trials import distance, trials

JUMPS = {"split": "splits into", "merge": "merges into", "vanish": "vanishes"}


@pytest.fixture(scope="module")
def lab():
    return labs.RunLab()


def test_it_opens_on_six_named_intervals(lab):
    assert [life.name for life in lab.phases[1].before] == list("ABCDEF")
    assert lab.sentence.startswith("Generation 0: 6 intervals")


@pytest.mark.parametrize("operator", JUMPS)
def test_next_stops_on_every_event_of_its_kind(lab, operator):
    lab.move_controls({"phase": 0})
    for event in (e for e in lab.run.history.events if e.operator == operator and e.applied):
        lab.controls[operator].click()
        assert lab.shown.event is event and JUMPS[operator] in lab.sentence
    lab.controls[operator].click()
    assert f"no later {operator}" in lab.sentence


def test_previous_retraces_next(lab):
    lab.move_controls({"phase": 0})
    forwards = [lab.controls["event"].click() or lab.sentence for _ in range(14)]
    backwards = [lab.controls["previous"].click() or lab.sentence for _ in range(13)]
    assert backwards == forwards[-2::-1]
    lab.controls["previous"].click()
    assert lab.sentence.startswith("There is no earlier event.")


def test_the_reveal_shows_the_population_growing(lab):
    lab.prediction.reveal()
    assert "leaves a population of 11" in lab.sentence
    lab.move_controls({"phase": len(lab.phases) - 1})
    assert "Nothing has changed" in lab.sentence and len(lab.run.intervals) == 2


def test_for_a_reader_the_halves_part_and_end_where_a_jump_puts_them(lab, monkeypatch):
    lab.move_controls({"phase": 0})
    lab.controls["split"].click()
    jumped, shares, draw = lab.image.value, [], lab.draw
    lab.move_controls({"phase": 0})
    monkeypatch.setattr("moo_teach.labs.cpos.run.from_browser", lambda: True)
    monkeypatch.setattr(lab, "draw", lambda v: shares.append(lab.share) or draw(v))
    lab.controls["split"].click()
    assert shares == sorted(shares) and (shares[0], shares[-1]) == (0, 1) and lab.image.value == jumped


def test_the_story_that_the_lesson_tells_of_the_default_run(lab):
    changes = [change for phase in lab.phases for change in phase.changes]
    assert {life.name[0] for life in lab.phases[-1].before} == {"E"}
    assert {change.actor.name[0] for change in changes if change.event.operator == "merge"} == set("BDF")
    assert [half.name for half in changes[2].actor.halves] == ["C1", "C2"]
    (tip,) = (s for life, s in lab.phases[4].before.items() if life.name == "E2")
    assert 0 < tip.high - true_set(WAVES)[1, 0] < 0.1


@pytest.mark.parametrize(
    "problem, rules", [(EXAMPLES["Example 3"], ESSENTIAL), (EXAMPLES["Example 1"], PRINTED)]
)
def test_names_and_rows_are_never_shared(problem, rules):
    for seed in range(5):
        run = mt.cpos(problem, 0.1, seed, population=8, rules=rules, max_generations=40)
        for phase in (phases := phases_of(run)):
            assert len({life.row for life in phase.before}) == len(phase.before)
        lives = {life for phase in phases for life in phase.before}
        assert len({life.name for life in lives}) == len(lives)
        assert sorted(phases[-1].before.values()) == run.intervals


def test_small_runs_grow_then_shrink_and_mostly_polish():
    runs = [mt.cpos(WAVES, 0.1, seed, population=6, rules=ESSENTIAL, samples=SAMPLES) for seed in range(12)]
    polishing = []
    for run in runs:
        phases = phases_of(run)
        assert max(len(phase.before) for phase in phases) > 6 > len(run.intervals)
        polishing.append(max(p.generation for p in phases if p.line == "merge") < run.generations / 2)
    assert (
        sum(polishing) >= 9 and sum(endpoint_error(r.intervals, true_set(WAVES)) < 0.05 for r in runs) >= 10
    )


def around(number):
    """The last populations of the comparison lab's runs, without and with a repair."""
    presets = [compare.rules_after(n) for n in (number - 1, number)]
    runs = trials(compare.REPAIRS[number - 1].example, presets, compare.SEEDS, compare.GENERATIONS)
    return [[run.intervals for run in side] for side in runs]


def test_each_repair_has_the_effect_that_the_lesson_names():
    def regions(population):
        return sum(any(s.low - 0.5 < b and a < s.high + 0.5 for s in population) for a, b in troughs)

    troughs = true_set(EXAMPLES["Example 2"])
    assert compare.rules_after(0) == PRINTED and compare.rules_after(5) == ESSENTIAL
    heaps, cleared = around(1)
    assert (
        min(map(len, heaps)) > 20
        and max(map(len, cleared)) < 8
        and np.median(list(map(regions, cleared))) < 4
    )
    assert set(map(regions, around(2)[1])) == {4}
    old, new = ([abs(max(p, key=lambda s: s.length).high - 2) for p in side] for side in around(3))
    assert np.median(old) > 3 * np.median(new)
    old, new = (sum(s.is_point for p in side for s in p) for side in around(4))
    assert old > 0 == new
    old, new = around(5)
    assert not any(old) and all(distance(p, [(0, 0)]) < 1e-3 for p in new)


def test_only_the_working_rules_overtake_a_plain_grid():
    curves = labs.AccuracyLab().curves
    early, late = (
        {name: error_within(c, budget) for name, c in curves.items()} for budget in (30_000, 100_000)
    )
    assert max(early[GRID], early[BOXES]) < min(early["ESSENTIAL"], early["WORKING"]) / 100
    assert late["WORKING"] < late[GRID] < late["ESSENTIAL"] < late["PRINTED"]
    assert error_within(curves[GRID], 3_000) < 3 * late["ESSENTIAL"]


def test_the_distance_between_sets_against_dense_points():
    rng = np.random.default_rng(0)
    for _ in range(30):
        a, b = (np.sort(rng.random((rng.integers(1, 5), 2)) ** 3, axis=1) for _ in "ab")
        gaps = np.abs(np.linspace(*a.T, 200).reshape(-1, 1) - np.linspace(*b.T, 200).ravel())
        assert distance(a, b) == pytest.approx(max(gaps.min(0).max(), gaps.min(1).max()), abs=0.005)
