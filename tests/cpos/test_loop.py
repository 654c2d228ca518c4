import itertools
import pickle

import numpy as np
import pytest

import moo_teach as mt
from moo_teach.cpos import ESSENTIAL, PRINTED, WORKING, Rules, degree, endpoint_error, reference_set, replay
from moo_teach.cpos.evolution import Evolution

EXAMPLES = {n: mt.problems.cpos_example(n) for n in (1, 2, 3)}
TROUGHS = EXAMPLES[2].pareto_segments
SHAPES = {
    "the whole domain": (["x", "-x"], (0, 1), [(0, 1)]),
    "one end": (["x", "x^2"], (1, 3), [(1, 1)]),
    "both ends": (["x", "Piecewise((-x, x < 1), (0, x < 3), (-x, True))"], (0, 4), [(0, 1), (3, 4)]),
    "interval and point": (
        ["min(x^2, 4|x - 5| - 1)", "min((x - 2)^2, 4|x - 5| + 6)"],
        (-4, 8),
        [(0, 2), (5, 5)],
    ),
    "widths 200 to 1": (
        ["min(x^2, 20(x - 7)^2 - 1)", "Piecewise(((x - 4)^2, x < 6), (20(x - 7.02)^2 + 17, True))"],
        (-2, 10),
        [(0, 4), (7, 7.02)],
    ),
    "crossing fronts": (
        [
            "Piecewise((x, x < 1.5), (0.25 + |x - 2|, True))",
            "Piecewise((|1 - x|, x < 1.5), (1.6 - x/2, True))",
        ],
        (0, 3),
        [(0, 0.25), (0.55, 1), (2, 2.3)],
    ),
    "a point that hides part of an interval": (
        [
            "Piecewise((x, x < 1.5), (x - 1.5 + 9max(0, 2 - x), True))",
            "Piecewise((|1 - x|, x < 1.5), (0.25 + |x - 2|, True))",
        ],
        (0, 3),
        [(0, 0.5), (0.75, 1), (2, 2)],
    ),
    "three objectives": (["x^2", "(x - 1)^2", "(x - 3)^2"], (-4, 6), [(0, 3)]),
    "wide": (["sin(x/1000)", "sin(x/1000 + 0.7)"], (-1e4, 1.3e4), TROUGHS * 1000),
    "narrow": (["sin(1000x)", "sin(1000x + 0.7)"], (-0.01, 0.013), TROUGHS / 1000),
    "constant": (["1", "2"], (-5, 5), [(-5, 5)]),
    "fixed": (["x", "-x"], (2, 2), [(2, 2)]),
}


@pytest.mark.parametrize("number", EXAMPLES)
def test_the_papers_examples(number):
    runs, true = [mt.cpos(EXAMPLES[number], 0.1, seed) for seed in range(5)], EXAMPLES[number].pareto_segments
    for run in runs:
        assert run.stopped == "stable" and endpoint_error(run.intervals, true) <= 1e-3
        assert run.intervals[0].is_point == (number == 3) and "heuristic" in repr(run)
    assert np.median([run.evaluations for run in runs]) < 150_000


@pytest.mark.parametrize("number, printed_error", [(1, 0.02), (2, 0.084), (3, 0.001)])
def test_five_repairs_are_as_accurate_as_the_paper(number, printed_error):
    runs = [mt.cpos(EXAMPLES[number], 0.1, seed, rules=ESSENTIAL) for seed in range(5)]
    errors = [endpoint_error(run.intervals, EXAMPLES[number].pareto_segments) for run in runs]
    assert np.median(errors) <= printed_error and {run.stopped for run in runs} == {"stable"}
    assert sum(vars(ESSENTIAL).values()) - sum(vars(PRINTED).values()) == 5


def test_a_history_is_plain_data_and_counts_evaluations_by_generation():
    run = mt.cpos(EXAMPLES[1], seed=0, max_generations=5)
    history = pickle.loads(pickle.dumps(run.history))
    assert list(replay(history.events)) == run.intervals
    shorter = [mt.cpos(EXAMPLES[1], seed=0, max_generations=n).evaluations for n in range(6)]
    assert list(history.evaluations) == shorter


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("shape", SHAPES)
def test_other_shapes_with_the_defaults(shape, seed):
    objectives, (low, high), true = SHAPES[shape]
    run = mt.cpos(mt.Problem(objectives, {"x": (low, high)}), seed=seed)
    assert run.stopped == "stable" and endpoint_error(run.intervals, true) <= 1e-4 * (high - low)


def test_maximising():
    run = mt.cpos(
        mt.Problem(["x^2", "-(x - 2)^2"], {"x": (-4, 6)}, [False, True]), seed=0, selection="tournament"
    )
    assert endpoint_error(run.intervals, [(0, 2)]) < 1e-3


@pytest.mark.parametrize("rules", [WORKING, PRINTED, *(Rules(**{name: False}) for name in vars(WORKING))])
def test_replaying_the_events_rebuilds_every_generation(rules):
    history, population = mt.cpos(EXAMPLES[2], 0.1, 0, rules=rules, max_generations=12).history, ()
    for generation, expected in enumerate(history.populations):
        population = replay([e for e in history.events if e.generation == generation], population)
        assert population == expected and all(-10 <= low <= high <= 13 for low, high in population)
    for event in history.events:
        judged = (
            event.offspring[0]
            if event.operator in ("start", "rescue", "mutate", "recombine")
            else event.parents[0]
        )
        assert event.degree == degree(judged, event.dominated) and event.why in str(event)
        assert judged.low <= event.samples.min() and event.samples.max() <= judged.high
        if event.operator == "merge":
            assert not event.other_dominated.any() and event.other_samples.max() <= event.parents[1].high
        assert (event.cut is not None) == (event.operator == "split")


def test_as_printed_it_does_not_settle():
    assert mt.cpos(EXAMPLES[1], 0.1, 0, rules=PRINTED, max_generations=150).stopped == "max_generations"


def test_literal_vanishing_spares_no_interval():
    history = mt.cpos(EXAMPLES[1], 0.1, 0, rules=Rules(spare_mixed=False), max_generations=5).history
    assert all(solution.is_point for population in history.populations[1:] for solution in population)


def test_evaluations_are_counted_and_the_known_answer_is_not_used(monkeypatch):
    plain, rows = mt.Problem(["sin(x)", "sin(x + 0.7)"], {"x": (-10, 13)}), []
    real = plain.model.values
    monkeypatch.setattr(plain.model, "values", lambda X: rows.append(len(X)) or real(X))
    run = mt.cpos(plain, seed=4, max_generations=30)
    assert run.evaluations == sum(rows)
    assert run.intervals == mt.cpos(EXAMPLES[2], seed=4, max_generations=30).intervals


def test_an_interrupted_run_keeps_its_whole_generations(monkeypatch):
    real, count = Evolution.merge, itertools.count()

    def interrupted(self):
        if next(count) == 3:
            raise KeyboardInterrupt
        real(self)

    monkeypatch.setattr(Evolution, "merge", interrupted)
    run = mt.cpos(EXAMPLES[2], seed=0)
    assert (run.stopped, run.generations) == ("interrupted", 3) and list(
        replay(run.history.events)
    ) == run.intervals


def test_scoring():
    assert endpoint_error(reference_set(EXAMPLES[1]), [(0, 2)]) < 1e-4
    assert endpoint_error(reference_set(EXAMPLES[2]), TROUGHS) < 2e-4
    assert endpoint_error([(0, 1)], [(0, 1), (2, 3)]) == np.inf


def test_bad_input():
    with pytest.raises(mt.MooTeachError, match="has 2. Use solve"):
        mt.cpos(mt.problems.pol())
    for options in ({"sigma": 0}, {"population": 0}, {"rules": "printed"}, {"selection": "best"}):
        with pytest.raises(mt.MooTeachError, match=next(iter(options))):
            mt.cpos(EXAMPLES[1], **options)
