"""Stating a black box, and what its function may and may not return."""

import math
import pickle
import traceback
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest

import moo_teach as mt
from moo_teach.cpos import reference_set

UNIT = {"x": (0, 1)}
Pair = namedtuple("Pair", "cost gain")


def pair(x):
    return [x[0], 1 - x[0]]


@pytest.mark.parametrize(
    "function, vectorized",
    [
        (lambda x: [x[0], 2 * x[0]], False),
        (lambda x: (x, 2 * x[0]), False),
        (lambda x: np.array([x, 2 * x]), False),
        (lambda x: {"gain": 2 * x, "cost": x[0], "note": "ignored"}, False),
        (lambda x: Pair(x[0], 2 * x[0]), False),
        (lambda x: pd.Series({"gain": 2 * x[0], "cost": x[0]}), False),
        (lambda X: np.hstack([X, 2 * X]), True),
        (lambda X: [[x, 2 * x] for (x,) in X], True),
        (lambda X: {"gain": 2 * X[:, 0], "cost": X[:, 0]}, True),
        (lambda X: pd.DataFrame({"gain": 2 * X[:, 0], "cost": X[:, 0]}), True),
    ],
)
def test_every_usual_form_of_answer(function, vectorized):
    box = mt.BlackBox(
        function, UNIT, {"gain": True, "cost": False}, labels=["cost", "gain"], vectorized=vectorized
    )
    assert box.evaluate([0.25, 0.5, 1]).tolist() == [[0.25, 0.5], [0.5, 1], [1, 2]]
    assert box.maximize == (False, True)


def test_the_objectives_are_learnt_when_first_needed():
    calls = []
    box = mt.BlackBox(
        lambda x: calls.append(x.tolist()) or Pair(1, 2), {"wing span": (1, "2pi")}, [False, True]
    )
    assert "1 ≤ wing span ≤ 6.28319" in repr(box) and not calls
    assert box.labels == ("cost", "gain") and "maximise gain" in repr(box) and calls == [[1]]
    assert mt.BlackBox(lambda x: 3, UNIT).labels == ("f1",)
    assert mt.BlackBox(lambda X: X[:, 0], UNIT, vectorized=True).evaluate([0, 1]).tolist() == [[0], [1]]


def test_points_are_read_by_their_labels_and_the_function_may_spoil_its_argument():
    def spoiling(x):
        x *= 2
        return x

    box = mt.BlackBox(spoiling, {"a": (0, 5), "b": (0, 5)})
    assert box.evaluate({"b": [1], "a": [2]}).tolist() == [[4, 2]]
    assert mt.solve(box, 9, "exhaustive", lipschitz=2).X.tolist() == [[0, 0]] and box.upper.tolist() == [5, 5]


@pytest.mark.parametrize("vectorized", [False, True])
@pytest.mark.parametrize(
    "run",
    [
        lambda box: box.evaluate(np.linspace(0, 1, 50)),
        lambda box: mt.solve(box, 0.01, lipschitz=1, seed=0),
        lambda box: mt.cpos(box, seed=0),
        lambda box: mt.nsga2(box, seed=0),
        lambda box: mt.sampled_lipschitz_estimate(box, seed=0),
    ],
)
def test_a_failure_names_its_point_and_keeps_its_traceback(run, vectorized):
    def simulate(x):
        if (x > 0.9).any():
            raise OverflowError("it blew up")
        return np.concatenate([x, -x], axis=-1)

    with pytest.raises(mt.MooTeachError, match="OverflowError at x = (0.9|1.0).*it blew up") as caught:
        run(mt.BlackBox(simulate, UNIT, vectorized=vectorized))
    assert traceback.extract_tb(caught.value.__cause__.__traceback__)[-1].name == "simulate"

    def hole(x):
        return np.concatenate([x, np.where(x > 0.9, np.nan, -x)], axis=-1)

    with pytest.raises(mt.MooTeachError, match="nan for f2 at x = (0.9|1.0)"):
        run(mt.BlackBox(hole, UNIT, vectorized=vectorized))


@pytest.mark.parametrize(
    "answer, message",
    [
        (None, "returned None"),
        ([1, None], r"returned \[1, None\]"),
        (["1", "2"], "one real number"),
        ([1j, 2], "one real number"),
        ([1, [2, 3]], "one real number"),
        ([], "shape"),
        ([[1, 2], [3, 4]], r"shape \(2, 2\)"),
        ([1, 2, 3], "3 values"),
        ([1, math.inf], "inf for f2"),
        (np.ma.log([-0.5, 1]), "nan for f1"),
        ([1, np.ma.log([-0.5])], "nan for f2"),
        ({"f1": 1, "f2": np.ma.masked}, "nan for f2"),
        ({"cost": 1, "gain": 2}, "has the names cost, gain"),
        ({1, 2}, "one real number"),
    ],
)
def test_a_bad_answer_names_its_point(answer, message):
    box = mt.BlackBox(lambda x: answer if x[0] == 0.5 else [0, 0], UNIT)
    with pytest.raises(mt.MooTeachError, match=message) as caught:
        box.evaluate([0, 0.5])
    assert "at x = 0.5" in str(caught.value)


@pytest.mark.parametrize("labels", [None, ["a", "b"]])
def test_columns_are_never_taken_for_rows(labels):
    box = mt.BlackBox(lambda X: [X[:, 0], 5 * X[:, 0]], UNIT, labels=labels, vectorized=True)
    with pytest.raises(mt.MooTeachError, match="column_stack"):
        box.evaluate([0.25, 0.5])


@pytest.mark.parametrize(
    "make, message",
    [
        (lambda: mt.BlackBox("x^2", UNIT), "use Problem"),
        (lambda: mt.BlackBox([abs, abs], UNIT), "lambda x: "),
        (lambda: mt.BlackBox(lambda x, y: 0, UNIT), r"function\(\*x\)"),
        (lambda: mt.BlackBox(pair, {"x": (0, None)}), "two finite numbers"),
        (lambda: mt.BlackBox(pair, {"x": {1, 2}}), "two finite numbers"),
        (lambda: mt.BlackBox(pair, {"x": (1, 0)}), "reversed"),
        (lambda: mt.BlackBox(pair, {"x": (0, "y")}), "A bound of x"),
        (lambda: mt.BlackBox(pair, UNIT, labels=[]), "labels must"),
        (lambda: mt.BlackBox(pair, UNIT, vectorized="yes"), "True or False"),
        (lambda: mt.BlackBox(pair, UNIT, [True] * 3).labels, "maximize has length 3"),
        (lambda: mt.Problem(pair, UNIT), "BlackBox"),
        (lambda: mt.Problem([abs, "x"], UNIT), "BlackBox"),
        (lambda: mt.solve(pair, 1), "BlackBox"),
        (lambda: mt.cpos(mt.BlackBox(pair, [(0, 1), (0, 2)])), "nsga2"),
        (lambda: mt.solve(mt.BlackBox(pair, UNIT), 1e-12, lipschitz=1), "Use nsga2"),
    ],
)
def test_a_refusal_gives_the_remedy(make, message):
    with pytest.raises(mt.MooTeachError, match=message):
        make()


@pytest.mark.parametrize(
    "call",
    [
        mt.pareto_front,
        mt.lipschitz_bounds,
        mt.paper_lipschitz_recipe,
        lambda box: mt.pareto_boxes(box, 0.1),
        lambda box: mt.audit(box, [0.5]),
        lambda box: mt.solve(box, 0.1, "branch_and_bound"),
        lambda box: mt.solve(box, 0.1),
        lambda box: mt.plan(box, 0.1),
    ],
)
def test_what_needs_formulas_refuses_before_any_evaluation(call):
    box = mt.BlackBox(lambda x: pytest.fail("it was called"), UNIT)
    with pytest.raises(mt.MooTeachError, match="formulas.*lipschitz=K") as caught:
        call(box)
    assert "nsga2(box)" in str(caught.value)


@pytest.mark.parametrize("variables", [1, 2])
def test_cpos_is_suggested_only_where_it_would_run(variables):
    with pytest.raises(mt.MooTeachError) as caught:
        mt.pareto_front(mt.BlackBox(pair, [(0, 1)] * variables))
    assert ("cpos(box)" in str(caught.value)) == (variables == 1)


def test_a_result_is_drawn_chosen_from_and_saved_without_further_calls():
    calls = []
    box = mt.BlackBox(
        lambda x: calls.append(1) or [x[0], x[0]], UNIT, [False, True], labels=["$\\bad{$", "=gain"]
    )
    result = mt.solve(box, 0.3, "exhaustive", lipschitz=1)
    assert result.plot()._repr_png_() and result.choose(weights=[1, 2]) == 2
    assert result.to_csv() == "x,$\\bad{$,'=gain\n0.0,0.0,0.0\n0.5,0.5,0.5\n1.0,1.0,1.0\n"
    assert len(calls) == 3


def test_the_other_calls_that_need_only_values():
    box = mt.BlackBox(pair, UNIT)
    assert reference_set(box, 11) == [(0, 1)]
    assert mt.to_pymoo(box).evaluate(np.array([[0.25]])).tolist() == [[0.25, 0.75]]
    assert mt.cpos(box, seed=0, max_generations=1).plot()._repr_png_()
    for sides in (2, 3):
        wide = mt.BlackBox(np.sin, [(0, 1)] * sides, True)
        result = pickle.loads(pickle.dumps(mt.solve(wide, 1, "exhaustive", lipschitz=1)))
        assert result.X.tolist() == [[1] * sides] and result.plot()._repr_png_()


@pytest.mark.parametrize("norm", ["inf", 1, 2])
def test_the_estimate_agrees_with_that_from_formulas(norm):
    pol = mt.problems.pol()
    box = mt.BlackBox(pol.evaluate, list(zip(pol.lower, pol.upper)), vectorized=True)
    estimates = [mt.sampled_lipschitz_estimate(problem, norm, seed=1) for problem in (box, pol)]
    assert estimates[0] == pytest.approx(estimates[1], rel=1e-4)


def test_the_estimate_stays_in_the_box():
    box = mt.BlackBox(lambda x: math.sqrt(x[0]) ** 2 + math.sqrt(1e-9 - x[0]) * 0 + x[1], [(0, 1e-9), (0, 0)])
    assert mt.sampled_lipschitz_estimate(box, seed=0) == pytest.approx([1])
