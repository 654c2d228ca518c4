import pytest

import moo_teach as mt
from moo_teach.cpos import ESSENTIAL, PRINTED, WORKING, Rules, endpoint_error, reference_set

PARABOLAS = ["x^2", "(x - 2)^2"]


@pytest.mark.parametrize(
    "objectives, constraint, true",
    [
        (PARABOLAS, "x >= 1", [(1, 2)]),
        (PARABOLAS, "|x - 1| >= 0.5", [(0, 0.5), (1.5, 2)]),
        (PARABOLAS, "x >= 5.99", [(5.99, 5.99)]),
        (["sqrt(x)", "(x - 2)^2"], "x >= 1", [(1, 2)]),
    ],
)
def test_an_infeasible_sample_is_dominated_and_dominates_nothing(objectives, constraint, true):
    problem = mt.Problem(objectives, {"x": (-4, 6)}, constraints=[constraint])
    assert endpoint_error(reference_set(problem, 2001), true) < 0.006
    for seed in range(2):
        run = mt.cpos(problem, seed=seed)
        assert run.stopped == "stable" and endpoint_error(run.intervals, true) < 1e-3
        assert problem.feasible([end for solution in run.intervals for end in solution]).all()
    assert run.plot().axes


@pytest.mark.parametrize("rules", [WORKING, ESSENTIAL, PRINTED])
def test_nothing_feasible(rules):
    problem = mt.Problem(PARABOLAS, {"x": (-4, 6)}, constraints=["x >= 7"])
    run = mt.cpos(problem, seed=0, rules=rules, max_generations=5)
    assert run.stopped == "nothing_feasible" and "no sample was feasible" in repr(run)
    assert run.intervals == reference_set(problem, 100) == []


def test_integers_are_refused():
    with pytest.raises(mt.MooTeachError, match="CPOS cannot take integer"):
        mt.cpos(mt.Problem(PARABOLAS, {"x": (-4, 6)}, integers=["x"]))


def test_an_infeasible_end_that_was_not_sampled_needs_no_rival():
    problem = mt.Problem(PARABOLAS, {"x": (-4, 6)}, constraints=["|x - 1| >= 0.5"])
    run = mt.cpos(problem, seed=3, population=6, rules=Rules(end_samples=False), max_generations=25)
    assert run.generations == 25 and run.intervals
